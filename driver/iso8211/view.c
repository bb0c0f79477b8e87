#include "iso8211/view.h"

#include <string.h>

enum { UNWANTED = UINT8_MAX, MOST_DIGITS = 18 };

static size_t find_label(const iso8211_definition *definition, const char *label)
{
    for (size_t i = 0; i < definition->subfield_count; i++)
        if (strcmp(definition->subfields[i].label, label) == 0)
            return i;
    return UNWANTED;
}

/* A subfield is known by its label or, since standards and producers misspell some (FIND for
 * FIDN, NOPT for NFPT), by its place. */
static size_t find_subfield(const iso8211_view *view, size_t slot)
{
    const size_t labelled = find_label(&view->found, view->expected.subfields[slot].label);
    if (labelled != UNWANTED || view->found.subfield_count != view->expected.subfield_count)
        return labelled;
    return find_label(&view->expected, view->found.subfields[slot].label) == UNWANTED ? slot
                                                                                      : UNWANTED;
}

ienc_status iso8211_view_open(iso8211_view *view, const iso8211_reader *reader,
                              const iso8211_spec *spec, ienc_error *error)
{
    IENC_TRY(iso8211_definition_of_spec(&view->expected, spec, error));
    IENC_TRY(iso8211_reader_definition(reader, spec->tag, &view->found, error));
    memset(view->slots, UNWANTED, sizeof view->slots);
    view->as_expected = view->found.subfield_count == view->expected.subfield_count;
    if (view->found.spare_formats)
        IENC_TRY(iso8211_reader_forgive(
            reader, view->as_expected ? reader->repairs : NULL,
            "a field is described with more formats than labels; the spare formats are ignored",
            error));

    for (size_t slot = 0; slot < view->expected.subfield_count; slot++) {
        const iso8211_subfield *expected = &view->expected.subfields[slot];
        const size_t at = find_subfield(view, slot);
        if (at == UNWANTED && expected->format != ISO8211_TEXT)
            return ienc_fail(error, IENC_MALFORMED, "field %s has no subfield %s", spec->tag,
                             expected->label);
        if (at == UNWANTED) {
            view->as_expected = false;
            continue;
        }
        const iso8211_subfield *found = &view->found.subfields[at];
        view->slots[at] = (uint8_t)slot;
        view->as_expected &=
            at == slot && found->format == expected->format && found->width == expected->width;
    }
    return IENC_OK;
}

/* A blank is 0. */
static bool parse_decimal(ienc_bytes text, int64_t *number)
{
    while (text.size > 0 && text.data[0] == ' ')
        ienc_bytes_skip(&text, 1);
    const bool negative = text.size > 0 && text.data[0] == '-';
    ienc_bytes_skip(&text, negative || (text.size > 0 && text.data[0] == '+'));
    if (text.size > MOST_DIGITS)
        return false;

    *number = 0;
    for (size_t i = 0; i < text.size; i++) {
        if (text.data[i] < '0' || text.data[i] > '9')
            return false;
        *number = *number * 10 + (text.data[i] - '0');
    }
    *number = negative ? -*number : *number;
    return true;
}

static bool parse_number(iso8211_format format, ienc_bytes bytes, int64_t *number)
{
    if (format == ISO8211_TEXT || format == ISO8211_INTEGER)
        return parse_decimal(bytes, number);
    if (format == ISO8211_OPAQUE)
        return false;
    const uint64_t sign = format == ISO8211_SIGNED ? (uint64_t)1 << (8 * bytes.size - 1) : 0;
    *number = (int64_t)((iso8211_load(bytes.data, bytes.size) ^ sign) - sign);
    return true;
}

ienc_status iso8211_view_read(const iso8211_view *view, ienc_bytes *rows, iso8211_value *values,
                              ienc_error *error)
{
    if (!view->as_expected)
        for (size_t slot = 0; slot < view->expected.subfield_count; slot++)
            values[slot] = (iso8211_value){0, {rows->data, 0}};

    for (size_t i = 0; i < view->found.subfield_count; i++) {
        const iso8211_subfield *found = &view->found.subfields[i];
        ienc_bytes bytes = {rows->data, found->width};
        if (found->width > rows->size)
            return ienc_fail(error, IENC_MALFORMED, "field %s ends within subfield %s",
                             view->found.tag, found->label);
        if (found->width == 0)
            while (bytes.size < rows->size && bytes.data[bytes.size] != ISO8211_UNIT_TERMINATOR)
                bytes.size++;
        ienc_bytes_skip(rows, bytes.size + (found->width == 0));
        if (view->slots[i] == UNWANTED)
            continue;

        if (found->width > 0 && (found->format == ISO8211_TEXT || found->format == ISO8211_INTEGER))
            while (bytes.size > 0 && bytes.data[bytes.size - 1] == ' ')
                bytes.size--;
        const iso8211_subfield *expected = &view->expected.subfields[view->slots[i]];
        iso8211_value *value = &values[view->slots[i]];
        value->bytes = bytes;
        if (expected->format == ISO8211_TEXT)
            continue;
        if (!parse_number(found->format, bytes, &value->number) ||
            !(view->as_expected || iso8211_subfield_holds(expected, value->number)))
            return ienc_fail(error, IENC_MALFORMED, "field %s: subfield %s is no number in range",
                             view->found.tag, found->label);
    }
    return IENC_OK;
}
