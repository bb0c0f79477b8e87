#include "base/file.h"

#include <errno.h>
#include <string.h>

#include "cpl_conv.h"
#include "cpl_multiproc.h"
#include "cpl_vsi.h"

#include "base/limits.h"
#include "base/platform.h"

static ienc_status fail_io(ienc_error *error, const char *path, const char *action)
{
    return ienc_fail(error, IENC_IO, "%s: cannot be %s%s%s", path, action, errno != 0 ? ": " : "",
                     errno != 0 ? VSIStrerror(errno) : "");
}

static ienc_status read_all(VSILFILE *file, const char *path, ienc_buffer *content,
                            ienc_error *error)
{
    VSIStatBufL about;
    if (VSIStatL(path, &about) != 0)
        return fail_io(error, path, "read");
    if (VSI_ISDIR(about.st_mode))
        return ienc_fail(error, IENC_IO, "%s: a folder, where a file was expected", path);
    if (about.st_size < 0 || about.st_size > IENC_MAX_FILE_SIZE)
        return ienc_fail(error, IENC_TOO_LARGE, "%s: %lld bytes is past the limit of %d MiB", path,
                         (long long)about.st_size, IENC_MAX_FILE_SIZE >> 20);

    const size_t size = (size_t)about.st_size;
    uint8_t *data = ienc_buffer_extend(content, size);
    if (data == NULL)
        return ienc_fail(error, IENC_NO_MEMORY, "%s: out of memory", path);
    errno = 0;
    return VSIFReadL(data, 1, size, file) == size ? IENC_OK : fail_io(error, path, "read in full");
}

ienc_status ienc_file_read(const char *path, ienc_buffer *content, ienc_error *error)
{
    errno = 0;
    VSILFILE *file = VSIFOpenL(path, "rb");
    if (file == NULL)
        return fail_io(error, path, "opened");
    const ienc_status status = read_all(file, path, content, error);
    VSIFCloseL(file);
    return status;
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
    if (!VSISupportsRandomWrite(path, TRUE))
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
        status = fail_io(error, path, "written");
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
