#include "base/stream.h"

#include <errno.h>

#include "base/limits.h"

/* Small enough to stay in the processor's cache. */
enum { USUAL_WINDOW = 1 << 16 };

/* The C library needs two system calls for a read that is not of whole blocks. */
enum { BLOCK = 1 << 12 };

ienc_status ienc_stream_open(ienc_stream *stream, const char *path, ienc_error *error)
{
    *stream = (ienc_stream){0};
    VSIStatBufL about;
    errno = 0;
    if (VSIStatL(path, &about) != 0)
        return ienc_fail_io(error, NULL, "opened");
    if (VSI_ISDIR(about.st_mode))
        return ienc_fail(error, IENC_IO, "a folder, where a file was expected");
    if (about.st_size < 0 || about.st_size > IENC_MAX_FILE_SIZE)
        return ienc_fail(error, IENC_TOO_LARGE, "%lld bytes is past the limit of %d MiB",
                         (long long)about.st_size, IENC_MAX_FILE_SIZE >> 20);
    stream->size = (size_t)about.st_size;
    stream->file = VSIFOpenL(path, "rb");
    return stream->file != NULL ? IENC_OK : ienc_fail_io(error, NULL, "opened");
}

void ienc_stream_close(ienc_stream *stream)
{
    if (stream->file != NULL)
        VSIFCloseL(stream->file);
    ienc_buffer_free(&stream->buffer);
    *stream = (ienc_stream){0};
}

ienc_status ienc_stream_read(ienc_stream *stream, size_t size, ienc_buffer *out, ienc_error *error)
{
    uint8_t *end = ienc_buffer_extend(out, size);
    if (end == NULL)
        return ienc_out_of_memory(error);
    errno = 0;
    return VSIFReadL(end, 1, size, stream->file) == size
               ? IENC_OK
               : ienc_fail_io(error, NULL, "read in full");
}

ienc_status ienc_stream_fill(ienc_stream *stream, size_t size, ienc_error *error)
{
    const size_t kept = stream->window.size;
    const size_t wanted = MAX(size, USUAL_WINDOW - BLOCK) - kept;
    const size_t more = MIN((wanted + BLOCK - 1) / BLOCK * BLOCK, ienc_stream_left(stream) - kept);
    if (stream->file == NULL || more == 0)
        return IENC_OK;
    if (kept > 0)
        memmove(stream->buffer.data, stream->window.data, kept);
    stream->buffer.size = kept;
    const ienc_status status = ienc_stream_read(stream, more, &stream->buffer, error);
    stream->window = (ienc_bytes){stream->buffer.data, status == IENC_OK ? kept + more : kept};
    return status;
}
