#include "base/json.h"

#include "base/utf8.h"

void ienc_json_put_string(ienc_buffer *out, const char *text)
{
    if (text == NULL) {
        ienc_buffer_puts(out, "null");
        return;
    }
    ienc_buffer_byte(out, '"');
    while (*text != '\0') {
        const char *start = text;
        const int32_t character = ienc_utf8_next(&text);
        if (character == IENC_UTF8_INVALID)
            ienc_buffer_puts(out, "\\ufffd");
        else if (character == '"' || character == '\\')
            ienc_buffer_printf(out, "\\%c", (char)character);
        else if (character < ' ')
            ienc_buffer_printf(out, "\\u%04x", (unsigned)character);
        else
            ienc_buffer_append(out, start, (size_t)(text - start));
    }
    ienc_buffer_byte(out, '"');
}
