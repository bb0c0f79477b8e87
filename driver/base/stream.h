/* A window that moves once through a file, so that reading a large file touches little memory.
 * Over bytes that are in memory already, the window is all of them. */
#ifndef IENC_BASE_STREAM_H
#define IENC_BASE_STREAM_H

#include "cpl_vsi.h"

#include "base/buffer.h"

CPL_C_START

typedef struct ienc_stream {
    ienc_bytes window;
    size_t offset; /* of the window in the file */
    size_t size;   /* of the file */
    VSILFILE *file;
    ienc_buffer buffer;
} ienc_stream;

static inline ienc_stream ienc_stream_of_bytes(ienc_bytes bytes)
{
    const ienc_stream stream = {bytes, 0, bytes.size, NULL, {NULL, 0, 0, false}};
    return stream;
}

/* Refuses a file that is larger than IENC_MAX_FILE_SIZE. Close the stream whatever this returns.
 * No error of a stream names the file. */
ienc_status ienc_stream_open(ienc_stream *stream, const char *path, ienc_error *error);
void ienc_stream_close(ienc_stream *stream);

/* The bytes from the start of the window to the end of the file. */
static inline size_t ienc_stream_left(const ienc_stream *stream)
{
    return stream->size - stream->offset;
}

/* Appends the next `size` bytes of the file to `out`, bypassing the window. */
ienc_status ienc_stream_read(ienc_stream *stream, size_t size, ienc_buffer *out, ienc_error *error);

/* Reads more. Call it through ienc_stream_need(). */
ienc_status ienc_stream_fill(ienc_stream *stream, size_t size, ienc_error *error);

/* Makes the window hold `size` bytes, or all that are left. It may move in memory. */
static inline ienc_status ienc_stream_need(ienc_stream *stream, size_t size, ienc_error *error)
{
    return size <= stream->window.size ? IENC_OK : ienc_stream_fill(stream, size, error);
}

/* Steps over bytes of the window. They stay where they are until it next moves. */
static inline void ienc_stream_skip(ienc_stream *stream, size_t size)
{
    stream->window.data += size;
    stream->window.size -= size;
    stream->offset += size;
}

CPL_C_END

#endif
