#include "base/utf8.h"

#include <string.h>

/* By the number of continuation bytes: the marker of the first byte, and the least character. */
static const uint8_t MARKERS[IENC_UTF8_MAX] = {0x00, 0xC0, 0xE0, 0xF0};
static const uint32_t LEAST[IENC_UTF8_MAX] = {0, 0x80, 0x800, 0x10000};

int32_t ienc_utf8_next(const char **text)
{
    const uint8_t *bytes = (const uint8_t *)(*text)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < MARKERS[1] || bytes[0] >= 0xF8)
        return IENC_UTF8_INVALID;

    const int more = bytes[0] >= MARKERS[3] ? 3 : bytes[0] >= MARKERS[2] ? 2 : 1;
    uint32_t character = bytes[0] - MARKERS[more];
    for (int i = 1; i <= more; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return IENC_UTF8_INVALID;
        character = character << 6 | (bytes[i] & 0x3F);
    }
    const bool surrogate = character >= 0xD800 && character <= 0xDFFF;
    if (character < LEAST[more] || character > 0x10FFFF || surrogate)
        return IENC_UTF8_INVALID;
    *text += more;
    return (int32_t)character;
}

char *ienc_utf8_put(char *out, uint32_t character)
{
    int more = (character >= LEAST[1]) + (character >= LEAST[2]) + (character >= LEAST[3]);
    *out++ = (char)(MARKERS[more] | character >> 6 * more);
    while (more-- > 0)
        *out++ = (char)(0x80 | (character >> 6 * more & 0x3F));
    return out;
}

void ienc_utf8_repair(char *text)
{
    for (const char *at = text; *at != '\0';)
        if (ienc_utf8_next(&at) == IENC_UTF8_INVALID)
            text[at - text - 1] = '?';
}

static int32_t take_unit(ienc_bytes *text, bool big_endian)
{
    const int32_t unit =
        text->size < 2 ? IENC_UTF8_INVALID : text->data[big_endian] | text->data[!big_endian] << 8;
    ienc_bytes_skip(text, 2);
    return unit;
}

int32_t ienc_utf16_next(ienc_bytes *text, bool big_endian)
{
    enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATE_MASK = 0xFC00 };
    const int32_t unit = take_unit(text, big_endian);
    if ((unit & SURROGATE_MASK) != HIGH_SURROGATE)
        return (unit & SURROGATE_MASK) == LOW_SURROGATE ? IENC_UTF8_INVALID : unit;

    ienc_bytes rest = *text;
    const int32_t low = take_unit(&rest, big_endian);
    const bool is_pair = (low & SURROGATE_MASK) == LOW_SURROGATE;
    if (is_pair || low == IENC_UTF8_INVALID)
        *text = rest;
    return is_pair ? 0x10000 + ((unit - HIGH_SURROGATE) << 10) + low - LOW_SURROGATE
                   : IENC_UTF8_INVALID;
}

const char *ienc_utf8_trim(const char *text, size_t *length)
{
    static const char *const spaces[] = {" ", "\t", "\r", "\n", "\xC2\xA0", "\xE3\x80\x80"};
    for (size_t i = 0; i < IENC_COUNT(spaces);) {
        const size_t size = strlen(spaces[i]);
        const bool leads = *length >= size && memcmp(text, spaces[i], size) == 0;
        const bool trails = *length >= size && memcmp(text + *length - size, spaces[i], size) == 0;
        text += leads ? size : 0;
        *length -= leads || trails ? size : 0;
        i = leads || trails ? 0 : i + 1;
    }
    return text;
}

static int32_t fold(int32_t c)
{
    enum {
        CASE_STEP = 0x20,
        CYRILLIC_A = 0x410,
        CYRILLIC_YA = 0x42F,
        YE = 0x435,
        CAPITAL_YO = 0x401,
        YO = 0x451
    };
    enum { A_GRAVE = 0xC0, THORN = 0xDE };
    if ((c >= 'A' && c <= 'Z') || (c >= A_GRAVE && c <= THORN) ||
        (c >= CYRILLIC_A && c <= CYRILLIC_YA))
        return c + CASE_STEP;
    return c == CAPITAL_YO || c == YO ? YE : c;
}

bool ienc_utf8_same_words(const char *first, size_t first_length, const char *second,
                          size_t second_length)
{
    first = ienc_utf8_trim(first, &first_length);
    second = ienc_utf8_trim(second, &second_length);
    const char *const end = first + first_length;
    bool is_same = first_length == second_length && first_length > 0;
    while (is_same && first < end)
        is_same = fold(ienc_utf8_next(&first)) == fold(ienc_utf8_next(&second));
    return is_same;
}
