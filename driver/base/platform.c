#define _XOPEN_SOURCE 700

#include "base/platform.h"

#include "cpl_conv.h"
#include "cpl_string.h"
#include "cpl_vsi.h"

#ifdef _WIN32

#include <io.h>
#include <windows.h>

void ienc_platform_resolve(const char *path, ienc_buffer *resolved)
{
    wchar_t *name = CPLRecodeToWChar(path, CPL_ENC_UTF8, CPL_ENC_UCS2);
    wchar_t *full = STARTS_WITH(path, "/vsi") ? NULL : _wfullpath(NULL, name, 0);
    char *text = full != NULL ? CPLRecodeFromWChar(full, CPL_ENC_UCS2, CPL_ENC_UTF8) : NULL;
    for (char *slash = text; slash != NULL && (slash = strchr(slash, '\\')) != NULL;)
        *slash = '/';
    ienc_buffer_puts(resolved, text != NULL ? text : path);
    CPLFree(text);
    free(full);
    CPLFree(name);
}

/* Windows can flush no folder, and needs no such thing. */
bool ienc_platform_sync(const char *path)
{
    wchar_t *name = CPLRecodeToWChar(path, CPL_ENC_UTF8, CPL_ENC_UCS2);
    HANDLE file = CreateFileW(name, GENERIC_WRITE, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL);
    CPLFree(name);
    if (file == INVALID_HANDLE_VALUE)
        return true;
    const bool synced = FlushFileBuffers(file);
    return CloseHandle(file) && synced;
}

/* ReplaceFileW() keeps the target's ACL, and fails if there is no target. */
bool ienc_platform_rename(const char *source, const char *target)
{
    wchar_t *from = CPLRecodeToWChar(source, CPL_ENC_UTF8, CPL_ENC_UCS2);
    wchar_t *to = CPLRecodeToWChar(target, CPL_ENC_UTF8, CPL_ENC_UCS2);
    const bool moved = ReplaceFileW(to, from, NULL, REPLACEFILE_IGNORE_MERGE_ERRORS, NULL, NULL) ||
                       MoveFileExW(from, to, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH);
    CPLFree(from);
    CPLFree(to);
    return moved;
}

bool ienc_platform_is_terminal(FILE *stream)
{
    return _isatty(_fileno(stream));
}

#else

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

void ienc_platform_resolve(const char *path, ienc_buffer *resolved)
{
    char *real = realpath(path, NULL);
    ienc_buffer_puts(resolved, real != NULL ? real : path);
    free(real);
}

bool ienc_platform_sync(const char *path)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    /* A file system that cannot sync says EINVAL. */
    const bool synced = fsync(file) == 0 || errno == EINVAL || errno == ENOTSUP;
    return close(file) == 0 && synced;
}

bool ienc_platform_rename(const char *source, const char *target)
{
    return rename(source, target) == 0;
}

bool ienc_platform_is_terminal(FILE *stream)
{
    return isatty(fileno(stream));
}

#endif
