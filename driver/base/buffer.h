/* Bytes that are borrowed, and bytes that are being put together. */
#ifndef IENC_BASE_BUFFER_H
#define IENC_BASE_BUFFER_H

#include <string.h>

#include "base/error.h"

CPL_C_START

typedef struct ienc_bytes {
    const uint8_t *data;
    size_t size;
} ienc_bytes;

static inline ienc_bytes ienc_bytes_of_text(const char *text)
{
    const ienc_bytes bytes = {(const uint8_t *)text, strlen(text)};
    return bytes;
}

/* Drops the first `count` bytes, or all if there are fewer. */
static inline void ienc_bytes_skip(ienc_bytes *bytes, size_t count)
{
    count = MIN(count, bytes->size);
    bytes->data += count;
    bytes->size -= count;
}

/* A zeroed buffer is empty. An append that finds no memory sets `failed` and later ones do
 * nothing, so that a run of appends needs one check, ienc_buffer_check(), at its end. */
typedef struct ienc_buffer {
    uint8_t *data;
    size_t size, capacity;
    bool failed;
} ienc_buffer;

/* Appends `size` uninitialised bytes and returns them, or NULL if the buffer has failed. */
uint8_t *ienc_buffer_extend(ienc_buffer *buffer, size_t size);

void ienc_buffer_append(ienc_buffer *buffer, const void *data, size_t size);
void ienc_buffer_byte(ienc_buffer *buffer, uint8_t byte);
void ienc_buffer_puts(ienc_buffer *buffer, const char *text);

/* Appends formatted text, with a decimal point whatever the locale. */
void ienc_buffer_printf(ienc_buffer *buffer, const char *format, ...) CPL_PRINT_FUNC_FORMAT(2, 3);

/* The content as a string, valid until the next change; "" if the buffer has failed. */
const char *ienc_buffer_text(ienc_buffer *buffer);

static inline ienc_bytes ienc_buffer_bytes(const ienc_buffer *buffer)
{
    const ienc_bytes bytes = {buffer->data, buffer->size};
    return bytes;
}

ienc_status ienc_buffer_check(const ienc_buffer *buffer, ienc_error *error);
void ienc_buffer_free(ienc_buffer *buffer);

CPL_C_END

#endif
