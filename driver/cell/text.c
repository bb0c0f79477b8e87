#include "cell/text.h"

#include "cpl_string.h"

#include "base/limits.h"
#include "cell/charset.h"
#include "iso8211/view.h"

enum { CODE_SIZE = 2 };

/* How a NATF field spells a terminator. */
typedef enum framing { FRAMING_BYTE, FRAMING_LITTLE, FRAMING_BIG, FRAMING_COUNT } framing;

typedef struct settler {
    ienc_cell *cell;
    const ienc_decode_options *options;
    ienc_decode_report *report;
    const char *chosen; /* by the user, or NULL */
    ienc_raw_texts national;
} settler;

static bool keep_copy(ienc_pending_text *pending, ienc_bytes *bytes)
{
    return (bytes->data = ienc_arena_copy(&pending->copies, bytes->data, bytes->size)) != NULL;
}

bool ienc_text_store(ienc_pending_text *pending, ienc_arena *arena, ienc_bytes bytes,
                     const char **place)
{
    char *text = ienc_arena_alloc(arena, bytes.size + 1);
    if (text == NULL)
        return false;
    *place = text;
    for (size_t i = 0; i < bytes.size; i++) {
        if (bytes.data[i] == 0 || bytes.data[i] > INT8_MAX) {
            text[0] = '\0';
            return keep_copy(pending, &bytes) &&
                   ienc_array_push(&pending->plain, (ienc_raw_text){bytes, place});
        }
        text[i] = (char)bytes.data[i];
    }
    text[bytes.size] = '\0';
    return true;
}

bool ienc_text_store_national(ienc_pending_text *pending, ienc_bytes content, size_t feature)
{
    return keep_copy(pending, &content) &&
           ienc_array_push(&pending->national, (ienc_national_field){content, feature});
}

static bool ends_with(ienc_bytes bytes, const char *tail, size_t size)
{
    return bytes.size >= size && memcmp(bytes.data + bytes.size - size, tail, size) == 0;
}

/* Headers misstate the lexical level, but the ends of the fields show it. */
static framing find_framing(const ienc_pending_text *pending, const ienc_header *header)
{
    size_t votes[FRAMING_COUNT] = {0};
    ienc_array_for (const ienc_national_field, field, &pending->national) {
        const ienc_bytes content = field->content;
        votes[FRAMING_LITTLE] +=
            ends_with(content, "\x1e\0", 2) || ends_with(content, "\x1f\0\x1e", 3);
        votes[FRAMING_BIG] += ends_with(content, "\0\x1f\0\x1e", 4) && content.size % 2 == 0;
        votes[FRAMING_BYTE] += ends_with(content, "\x1f\x1e", 2);
    }
    /* A big-endian end also reads as a little-endian one with a short field terminator. */
    votes[FRAMING_LITTLE] -= votes[FRAMING_BIG];

    framing best = header->national_level == IENC_LEVEL_UCS2 ? FRAMING_LITTLE : FRAMING_BYTE;
    for (framing other = 0; other < FRAMING_COUNT; other++)
        best = votes[other] > votes[best] ? other : best;
    return best;
}

static bool is_terminator(const uint8_t *at, framing framing, uint8_t terminator)
{
    return framing == FRAMING_BYTE
               ? at[0] == terminator
               : at[framing == FRAMING_BIG] == terminator && at[framing != FRAMING_BIG] == 0;
}

/* Takes the next attribute of a NATF field. In UCS-2 the terminators' bytes occur inside
 * characters too (О is 041E, П is 041F), so the search goes by whole characters. */
static bool take_national(ienc_bytes *rest, framing framing, uint16_t *code, ienc_bytes *value)
{
    const size_t unit = framing == FRAMING_BYTE ? 1 : 2;
    if (rest->size <= CODE_SIZE)
        return false;
    *code = (uint16_t)iso8211_load(rest->data, CODE_SIZE);
    ienc_bytes_skip(rest, CODE_SIZE);
    *value = (ienc_bytes){rest->data, 0};
    while (value->size + unit <= rest->size &&
           !is_terminator(rest->data + value->size, framing, ISO8211_UNIT_TERMINATOR) &&
           !(value->size + unit == rest->size &&
             is_terminator(rest->data + value->size, framing, ISO8211_FIELD_TERMINATOR)))
        value->size += unit;
    ienc_bytes_skip(rest, value->size + unit);
    return true;
}

/* Adds to their feature the attributes of `count` fields, all of that one feature. */
static ienc_status add_national(settler *s, const ienc_national_field *fields, size_t count,
                                framing framing, ienc_error *error)
{
    ienc_feature *feature = &s->cell->features.items[fields->feature];
    uint16_t code;
    ienc_bytes value;
    size_t total = feature->attribute_count;
    for (size_t i = 0; i < count; i++)
        for (ienc_bytes rest = fields[i].content; take_national(&rest, framing, &code, &value);)
            total++;
    if (total > IENC_MAX_ATTRIBUTES)
        return ienc_fail(error, IENC_TOO_LARGE, "feature %u is past the limit of %d attributes",
                         feature->id, IENC_MAX_ATTRIBUTES);

    ienc_attribute *attributes = ienc_arena_new(&s->cell->arena, ienc_attribute, total);
    if (attributes == NULL)
        return ienc_out_of_memory(error);
    for (size_t i = 0; i < feature->attribute_count; i++)
        attributes[i] = feature->attributes[i];
    feature->attributes = attributes;
    for (size_t i = 0; i < count; i++)
        for (ienc_bytes rest = fields[i].content; take_national(&rest, framing, &code, &value);) {
            ienc_attribute *added = &attributes[feature->attribute_count++];
            *added = (ienc_attribute){"", code, true};
            if (!ienc_array_push(&s->national, (ienc_raw_text){value, &added->value}))
                return ienc_out_of_memory(error);
        }
    return IENC_OK;
}

/* Alphabets, CJK and their punctuation. These are a quarter of all codes, so text with swapped
 * bytes mostly falls outside them. */
static bool is_usual(uint32_t unit)
{
    return unit < 0x0700 || (unit >= 0x2010 && unit <= 0x2122) ||
           (unit >= 0x3000 && unit <= 0x30FF) || (unit >= 0x4E00 && unit <= 0x9FFF) ||
           (unit >= 0xAC00 && unit <= 0xD7A3) || (unit >= IENC_BYTE_ORDER_MARK && unit < 0xFFF0);
}

/* Some producers write big-endian text between little-endian terminators. */
static bool looks_big_endian(const ienc_raw_texts *texts)
{
    size_t units = 0, little = 0, big = 0;
    ienc_array_for (const ienc_raw_text, text, texts)
        for (size_t i = 0; i + 1 < text->bytes.size; i += 2, units++) {
            little += is_usual(text->bytes.data[i] | text->bytes.data[i + 1] << 8);
            big += is_usual(text->bytes.data[i + 1] | text->bytes.data[i] << 8);
        }
    return big * 10 >= units * 9 && little * 10 < units * 7;
}

static bool is_latin_letter(ienc_bytes text, size_t at)
{
    return at < text.size && (text.data[at] | ' ') >= 'a' && (text.data[at] | ' ') <= 'z';
}

/* Cyrillic and Chinese words are runs of high bytes. In Latin-1 those stand alone, or two within
 * a word, as in the Dutch "één". */
static bool looks_non_latin(const ienc_raw_texts *texts)
{
    size_t latin = 0, other = 0;
    ienc_array_for (const ienc_raw_text, text, texts)
        for (size_t first = 0, end = 0; first < text->bytes.size; first = ++end) {
            while (end < text->bytes.size && text->bytes.data[end] > INT8_MAX)
                end++;
            const bool in_word =
                is_latin_letter(text->bytes, first - 1) || is_latin_letter(text->bytes, end);
            *(end - first > 1U + in_word ? &other : &latin) += end - first;
        }
    return other > latin;
}

/* Whether the texts have high bytes, and at least nine in ten of those that do are UTF-8. A
 * producer that cuts values to a length leaves a few broken. */
static bool looks_like_utf8(const ienc_raw_texts *texts)
{
    size_t high = 0, valid = 0;
    ienc_array_for (const ienc_raw_text, text, texts) {
        size_t i = 0;
        while (i < text->bytes.size && text->bytes.data[i] <= INT8_MAX)
            i++;
        high += i < text->bytes.size;
        valid += i < text->bytes.size &&
                 CPLIsUTF8((const char *)text->bytes.data, (int)text->bytes.size);
    }
    return high > 0 && valid * 10 >= high * 9;
}

static const char *legacy_encoding(const settler *s)
{
    const ienc_decode_options *options = s->options;
    return options->legacy_encoding == NULL ? NULL
                                            : options->legacy_encoding(s->cell, options->context);
}

static bool chose_utf16(const settler *s)
{
    return s->chosen != NULL && STARTS_WITH(s->chosen, "UTF-16");
}

static const char *national_charset(settler *s, framing framing)
{
    if (s->chosen != NULL && chose_utf16(s) == (framing != FRAMING_BYTE))
        return s->chosen;
    if (framing != FRAMING_BYTE)
        return framing == FRAMING_BIG || looks_big_endian(&s->national) ? IENC_UTF16BE
                                                                        : IENC_UTF16LE;
    if (looks_like_utf8(&s->national))
        return IENC_UTF8;
    if (!looks_non_latin(&s->national))
        return IENC_LATIN1;
    const char *legacy = legacy_encoding(s);
    s->report->doubtful = legacy == NULL;
    return legacy != NULL ? legacy : IENC_LATIN1;
}

/* Other text is Latin-1 by every standard. Only producers with a code page of their own are
 * suspected of using that, or UTF-8, there too. */
static const char *plain_charset(const settler *s, const ienc_raw_texts *texts)
{
    if (s->chosen != NULL && !chose_utf16(s))
        return s->chosen;
    const bool utf8 = looks_like_utf8(texts);
    const char *legacy = utf8 || looks_non_latin(texts) ? legacy_encoding(s) : NULL;
    return legacy == NULL ? IENC_LATIN1 : utf8 ? IENC_UTF8 : legacy;
}

static ienc_status convert(settler *s, const ienc_raw_texts *texts, const char *charset,
                           bool national, ienc_error *error)
{
    if (texts->count == 0)
        return IENC_OK;
    if (strcmp(charset, IENC_LATIN1) != 0 && strcmp(charset, IENC_UTF16LE) != 0) {
        if (!ienc_charset_is_known(charset))
            return ienc_fail(error, IENC_INVALID, "this system cannot decode %s text", charset);
        CPLStrlcpy(s->report->encoding, charset, sizeof s->report->encoding);
    }
    ienc_array_for (const ienc_raw_text, text, texts) {
        bool damaged = false;
        const char *value = ienc_charset_decode(charset, text->bytes, &s->cell->arena, &damaged);
        if (damaged && !national && strcmp(charset, IENC_LATIN1) != 0) {
            /* This value is Latin-1 after all, such as a degree sign in a cell of GBK text. */
            damaged = false;
            value = ienc_charset_decode(IENC_LATIN1, text->bytes, &s->cell->arena, &damaged);
        }
        if (value == NULL)
            return ienc_out_of_memory(error);
        *text->place = value;
        s->report->damaged_texts += damaged;
    }
    return IENC_OK;
}

static ienc_status settle(settler *s, const ienc_pending_text *pending, ienc_error *error)
{
    if (s->chosen != NULL && !ienc_charset_is_known(s->chosen))
        return ienc_fail(error, IENC_INVALID, "unknown encoding \"%s\"", s->chosen);

    /* First, since adding national attributes moves the others. */
    IENC_TRY(convert(s, &pending->plain, plain_charset(s, &pending->plain), false, error));

    const framing framing = find_framing(pending, &s->cell->header);
    const ienc_national_field *fields = pending->national.items;
    for (size_t first = 0, end = 0; first < pending->national.count; first = end) {
        while (end < pending->national.count && fields[end].feature == fields[first].feature)
            end++;
        IENC_TRY(add_national(s, fields + first, end - first, framing, error));
    }
    return convert(s, &s->national, national_charset(s, framing), true, error);
}

ienc_status ienc_text_settle(ienc_pending_text *pending, ienc_cell *cell,
                             const ienc_decode_options *options, ienc_decode_report *report,
                             ienc_error *error)
{
    settler s = {.cell = cell, .options = options, .report = report};
    if (options->encoding != NULL)
        s.chosen = ienc_charset_canonical(options->encoding);
    const ienc_status status = settle(&s, pending, error);
    ienc_array_free(&s.national);
    return status;
}
