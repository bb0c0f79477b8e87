#include "base/buffer.h"

#include <stdarg.h>
#include <string.h>

#include "cpl_string.h"

#include "base/array.h"
#include "base/platform.h"

uint8_t *ienc_buffer_extend(ienc_buffer *buffer, size_t size)
{
    /* One byte more is always there, for the NUL of ienc_buffer_text(). */
    if (!buffer->failed && size >= buffer->capacity - buffer->size)
        buffer->failed = size > SIZE_MAX / 2 || !ienc_array_grow(&buffer->data, &buffer->capacity,
                                                                 buffer->size + size + 1, 1);
    if (buffer->failed)
        return NULL;
    buffer->size += size;
    return buffer->data + buffer->size - size;
}

void ienc_buffer_append(ienc_buffer *buffer, const void *data, size_t size)
{
    uint8_t *end = ienc_buffer_extend(buffer, size);
    if (end != NULL && size > 0)
        memcpy(end, data, size);
}

void ienc_buffer_byte(ienc_buffer *buffer, uint8_t byte)
{
    ienc_buffer_append(buffer, &byte, 1);
}

void ienc_buffer_puts(ienc_buffer *buffer, const char *text)
{
    ienc_buffer_append(buffer, text, strlen(text));
}

void ienc_buffer_printf(ienc_buffer *buffer, const char *format, ...)
{
    const size_t start = buffer->size;
    for (size_t room = 64; ienc_buffer_extend(buffer, room) != NULL; room *= 4) {
        va_list arguments;
        va_start(arguments, format);
        const int length =
            ienc_platform_format((char *)buffer->data + start, room, format, arguments);
        va_end(arguments);
        buffer->size = start;
        buffer->failed = length < 0;
        if (length >= 0 && (size_t)length < room) {
            buffer->size += (size_t)length;
            return;
        }
    }
}

const char *ienc_buffer_text(ienc_buffer *buffer)
{
    if (buffer->failed || buffer->data == NULL)
        return "";
    buffer->data[buffer->size] = '\0';
    return (const char *)buffer->data;
}

ienc_status ienc_buffer_check(const ienc_buffer *buffer, ienc_error *error)
{
    return buffer->failed ? ienc_out_of_memory(error) : IENC_OK;
}

void ienc_buffer_free(ienc_buffer *buffer)
{
    free(buffer->data);
    *buffer = (ienc_buffer){0};
}
