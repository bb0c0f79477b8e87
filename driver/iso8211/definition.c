#include "iso8211/definition.h"

#include <string.h>

enum { MAX_NESTING = 8, MAX_WIDTH = 99999 };

typedef struct parser {
    const uint8_t *at, *end;
    iso8211_definition *definition;
} parser;

/* Steps over `wanted` if it comes next, spaces aside. */
static bool take(parser *p, char wanted)
{
    while (p->at < p->end && *p->at == ' ')
        p->at++;
    if (p->at == p->end || *p->at != (uint8_t)wanted)
        return false;
    p->at++;
    return true;
}

/* 0 if no digit comes next; above MAX_WIDTH for any larger number. */
static uint32_t take_number(parser *p, int most_digits)
{
    uint32_t number = 0;
    take(p, ' ');
    for (; most_digits-- > 0 && p->at < p->end && *p->at >= '0' && *p->at <= '9'; p->at++)
        number = number > MAX_WIDTH ? number : number * 10 + (*p->at - '0');
    return number;
}

static bool take_width(parser *p, uint32_t *width)
{
    *width = 0;
    if (!take(p, '('))
        return true;
    *width = take_number(p, INT8_MAX);
    return *width <= MAX_WIDTH && take(p, ')');
}

static bool take_format(parser *p, iso8211_subfield *subfield)
{
    if (take(p, 'b')) {
        const uint32_t form = take_number(p, 1);
        subfield->width = take_number(p, 2);
        subfield->format = subfield->width > sizeof(int64_t) ? ISO8211_OPAQUE
                           : form == 1                       ? ISO8211_UNSIGNED
                           : form == 2                       ? ISO8211_SIGNED
                                                             : ISO8211_OPAQUE;
        return subfield->width > 0;
    }
    if (take(p, 'B')) {
        uint32_t bits;
        if (!take_width(p, &bits))
            return false;
        subfield->width = (bits + 7) / 8;
        subfield->format = subfield->width > sizeof(int64_t) ? ISO8211_OPAQUE : ISO8211_UNSIGNED;
        return subfield->width > 0;
    }
    if (take(p, 'I'))
        subfield->format = ISO8211_INTEGER;
    else if (take(p, 'A') || take(p, 'R') || take(p, 'S') || take(p, 'C'))
        subfield->format = ISO8211_TEXT;
    else
        return false;
    return take_width(p, &subfield->width);
}

/* A list such as "b11,2A(8),2(b12,A))", with its opening bracket taken already. */
static bool take_list(parser *p, int depth)
{
    iso8211_subfield *subfields = p->definition->subfields;
    size_t *count = &p->definition->subfield_count;
    do {
        const uint32_t times = take_number(p, INT8_MAX);
        const size_t first = *count;
        if (take(p, '(')) {
            if (depth == MAX_NESTING || !take_list(p, depth + 1))
                return false;
        } else if (*count == ISO8211_MAX_SUBFIELDS || !take_format(p, &subfields[(*count)++])) {
            return false;
        }

        const size_t group = *count - first;
        for (uint32_t i = 1; i < times; i++, *count += group) {
            if (*count + group > ISO8211_MAX_SUBFIELDS)
                return false;
            memcpy(subfields + *count, subfields + first, group * sizeof *subfields);
        }
    } while (take(p, ','));
    return take(p, ')');
}

/* Gives the subfields their labels, and returns how many labels there are. */
static size_t take_labels(parser *p)
{
    iso8211_definition *definition = p->definition;
    definition->repeats = take(p, '*');
    size_t index = 0, length = 0;
    for (; p->at < p->end; p->at++) {
        if (*p->at == '!') {
            index++;
            length = 0;
        } else if (*p->at != ' ' && index < definition->subfield_count &&
                   length < ISO8211_LABEL_SIZE - 1) {
            definition->subfields[index].label[length++] = (char)*p->at;
        }
    }
    return index + 1;
}

ienc_status iso8211_definition_parse(iso8211_definition *definition, const char *tag,
                                     ienc_bytes labels, ienc_bytes formats, ienc_error *error)
{
    *definition = (iso8211_definition){0};
    memcpy(definition->tag, tag, ISO8211_TAG_SIZE);

    parser p = {formats.data, formats.data + formats.size, definition};
    if (!take(&p, '(') || !take_list(&p, 0))
        return ienc_fail(error, IENC_MALFORMED, "field %s: cannot read the formats \"%.*s\"",
                         definition->tag, (int)MIN(formats.size, 80), (const char *)formats.data);

    p = (parser){labels.data, labels.data + labels.size, definition};
    const size_t label_count = take_labels(&p);
    /* In a table, a format without a label would leave the width of a row in doubt. */
    definition->spare_formats = label_count < definition->subfield_count && !definition->repeats;
    if (definition->spare_formats)
        definition->subfield_count = label_count;
    if (label_count != definition->subfield_count)
        return ienc_fail(error, IENC_MALFORMED, "field %s: %zu labels for %zu formats",
                         definition->tag, label_count, definition->subfield_count);
    return IENC_OK;
}

ienc_status iso8211_definition_of_spec(iso8211_definition *definition, const iso8211_spec *spec,
                                       ienc_error *error)
{
    return iso8211_definition_parse(definition, spec->tag, ienc_bytes_of_text(spec->labels),
                                    ienc_bytes_of_text(spec->formats), error);
}

bool iso8211_subfield_holds(const iso8211_subfield *subfield, int64_t number)
{
    if (subfield->format != ISO8211_UNSIGNED && subfield->format != ISO8211_SIGNED)
        return subfield->format == ISO8211_INTEGER;
    if (subfield->width == sizeof number)
        return true;
    const int64_t range = (int64_t)1 << 8 * subfield->width;
    const int64_t least = subfield->format == ISO8211_SIGNED ? -range / 2 : 0;
    return number >= least && number < least + range;
}
