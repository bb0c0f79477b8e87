#include "profile/table_text.h"

#include <string.h>

#include "base/utf8.h"

enum {
    NO_BREAK_SPACE = 0xA0,
    BYTE_ORDER_MARK = 0xFEFF,
    SWAPPED_MARK = 0xFFFE,
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    SURROGATE_BITS = 10,
    FIRST_SUPPLEMENTARY = 0x10000,
};

typedef enum text_encoding { UTF8, UTF16_LITTLE, UTF16_BIG } text_encoding;

typedef struct text_reader {
    const uint8_t *next, *end;
    text_encoding encoding;
} text_reader;

/* Without a mark, UTF-16 shows in the zero byte of the first character, which is ASCII. */
static text_encoding find_encoding(ienc_bytes content)
{
    if (content.size < 2)
        return UTF8;
    const unsigned first = (unsigned)content.data[0] << 8 | content.data[1];
    if (first == BYTE_ORDER_MARK || content.data[0] == 0)
        return UTF16_BIG;
    return first == SWAPPED_MARK || content.data[1] == 0 ? UTF16_LITTLE : UTF8;
}

static int32_t next_unit(text_reader *reader)
{
    if (reader->end - reader->next < 2)
        return IENC_UTF8_INVALID;
    const uint8_t *unit = reader->next;
    reader->next += 2;
    return reader->encoding == UTF16_BIG ? unit[0] << 8 | unit[1] : unit[1] << 8 | unit[0];
}

static bool is_surrogate(int32_t unit, int32_t first)
{
    return unit >= first && unit < first + (1 << SURROGATE_BITS);
}

static int32_t next_utf16(text_reader *reader)
{
    const int32_t unit = next_unit(reader);
    if (!is_surrogate(unit, HIGH_SURROGATE))
        return is_surrogate(unit, LOW_SURROGATE) ? IENC_UTF8_INVALID : unit;
    const int32_t low = next_unit(reader);
    if (!is_surrogate(low, LOW_SURROGATE))
        return IENC_UTF8_INVALID;
    return FIRST_SUPPLEMENTARY + ((unit - HIGH_SURROGATE) << SURROGATE_BITS) + low - LOW_SURROGATE;
}

static int32_t next_utf8(text_reader *reader)
{
    if (*reader->next <= INT8_MAX)
        return *reader->next++;
    char bytes[IENC_UTF8_MAX + 1] = {0};
    memcpy(bytes, reader->next, MIN((size_t)(reader->end - reader->next), IENC_UTF8_MAX));
    const char *after = bytes;
    const int32_t character = ienc_utf8_next(&after);
    reader->next += after - bytes;
    return character;
}

ienc_status ienc_table_text(ienc_bytes content, const ienc_table *table, ienc_arena *arena,
                            char **text, ienc_error *error)
{
    const text_encoding encoding = find_encoding(content);
    /* Two bytes of UTF-16 give at most three of UTF-8. */
    char *out =
        ienc_arena_alloc(arena, content.size + (encoding == UTF8 ? 0 : content.size / 2) + 1);
    if (out == NULL)
        return ienc_out_of_memory(error);
    *text = out;
    *out = '\0';
    if (content.size == 0)
        return IENC_OK;

    text_reader reader = {content.data, content.data + content.size, encoding};
    ienc_table_row place = {.line = 1};
    for (int32_t previous = 0; reader.next < reader.end;) {
        const int32_t character = encoding == UTF8 ? next_utf8(&reader) : next_utf16(&reader);
        if (character <= 0)
            return ienc_table_fail(table, &place, error,
                                   "not UTF-8 or UTF-16 text; save the table as one of them");
        if (character == '\r' || (character == '\n' && previous != '\r')) {
            *out++ = '\n';
            place.line++;
        } else if (character != '\n' && character != BYTE_ORDER_MARK) {
            out = ienc_utf8_put(out, character == NO_BREAK_SPACE ? ' ' : (uint32_t)character);
        }
        previous = character;
    }
    *out = '\0';
    return IENC_OK;
}
