#include "base/file.h"

#include <errno.h>
#include <string.h>

#include "cpl_conv.h"
#include "cpl_multiproc.h"
#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/platform.h"
#include "base/stream.h"

ienc_status ienc_file_read(const char *path, ienc_buffer *content, ienc_error *error)
{
    ienc_stream stream;
    ienc_status status = ienc_stream_open(&stream, path, error);
    if (status == IENC_OK)
        status = ienc_stream_read(&stream, stream.size, content, error);
    ienc_stream_close(&stream);
    return status == IENC_OK ? IENC_OK : ienc_error_locate(error, "%s", path);
}

static bool write_new(const char *path, ienc_bytes content)
{
    VSILFILE *file = VSIFOpenL(path, "wb");
    if (file == NULL)
        return false;
    const bool written =
        content.size == 0 || VSIFWriteL(content.data, 1, content.size, file) == content.size;
    return VSIFCloseL(file) == 0 && written;
}

static bool replace(const char *path, const char *temporary, ienc_bytes content)
{
    /* Archives and streams cannot rename, and take a file only once. */
    if (!VSISupportsRandomWrite(path, TRUE) || STARTS_WITH(path, "/vsistdout"))
        return write_new(path, content);
    if (write_new(temporary, content) && ienc_platform_replace(temporary, path))
        return true;
    const int cause = errno;
    VSIUnlink(temporary);
    errno = cause;
    return false;
}

ienc_status ienc_file_write(const char *path, ienc_bytes content, ienc_error *error)
{
    ienc_buffer target = {0}, temporary = {0};
    ienc_platform_resolve(path, &target);
    ienc_buffer_printf(&temporary, "%s.%d-%lld.tmp", ienc_buffer_text(&target),
                       CPLGetCurrentProcessID(), (long long)CPLGetPID());

    ienc_status status = IENC_OK;
    errno = 0;
    if (target.failed || temporary.failed)
        status = ienc_fail(error, IENC_NO_MEMORY, "%s: out of memory", path);
    else if (!replace(ienc_buffer_text(&target), ienc_buffer_text(&temporary), content))
        status = ienc_fail_io(error, path, "written");
    ienc_buffer_free(&target);
    ienc_buffer_free(&temporary);
    return status;
}

/* VSIMkdirRecursive() fails on a relative path, and if another process is making the same. */
ienc_status ienc_folder_make(const char *path, ienc_error *error)
{
    const long anyone_may_use = 0777;
    if (path[0] == '\0' || ienc_file_is_folder(path))
        return IENC_OK;
    char *above = VSIStrdup(CPLGetPath(path));
    if (above == NULL)
        return ienc_out_of_memory(error);
    const ienc_status status =
        strlen(above) < strlen(path) ? ienc_folder_make(above, error) : IENC_OK;
    VSIFree(above);
    IENC_TRY(status);
    errno = 0;
    if (VSIMkdir(path, anyone_may_use) == 0 || (errno == EEXIST && ienc_file_is_folder(path)))
        return IENC_OK;
    return ienc_fail(error, IENC_IO, "%s: this folder cannot be made: %s", path,
                     VSIStrerror(errno));
}

bool ienc_file_exists(const char *path)
{
    VSIStatBufL about;
    return VSIStatExL(path, &about, VSI_STAT_EXISTS_FLAG) == 0;
}

bool ienc_file_is_folder(const char *path)
{
    VSIStatBufL about;
    return VSIStatExL(path, &about, VSI_STAT_EXISTS_FLAG | VSI_STAT_NATURE_FLAG) == 0 &&
           VSI_ISDIR(about.st_mode);
}
