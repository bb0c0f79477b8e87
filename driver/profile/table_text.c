#include "profile/table_text.h"

#include <string.h>

#include "base/utf8.h"

enum { NO_BREAK_SPACE = 0xA0, BYTE_ORDER_MARK = 0xFEFF, SWAPPED_MARK = 0xFFFE };

typedef enum text_encoding { UTF8, UTF16_LITTLE, UTF16_BIG } text_encoding;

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

static int32_t next_utf8(ienc_bytes *text)
{
    char bytes[IENC_UTF8_MAX + 1] = {0};
    const char *after = bytes + 1;
    int32_t character = text->data[0];
    if (character > INT8_MAX) {
        after = memcpy(bytes, text->data, MIN(text->size, IENC_UTF8_MAX));
        character = ienc_utf8_next(&after);
    }
    ienc_bytes_skip(text, (size_t)(after - bytes));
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

    ienc_table_row place = {.line = 1};
    for (int32_t previous = 0; content.size > 0;) {
        const int32_t character = encoding == UTF8
                                      ? next_utf8(&content)
                                      : ienc_utf16_next(&content, encoding == UTF16_BIG);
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
