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
    ienc_buffer_puts(resolved, path);
}

bool ienc_platform_replace(const char *source, const char *target)
{
    if (STARTS_WITH(target, "/vsi"))
        return VSIRename(source, target) == 0;
    wchar_t *from = CPLRecodeToWChar(source, CPL_ENC_UTF8, CPL_ENC_UCS2);
    wchar_t *to = CPLRecodeToWChar(target, CPL_ENC_UTF8, CPL_ENC_UCS2);
    const bool moved = MoveFileExW(from, to, MOVEFILE_REPLACE_EXISTING);
    CPLFree(from);
    CPLFree(to);
    return moved;
}

bool ienc_platform_is_terminal(FILE *stream)
{
    return _isatty(_fileno(stream));
}

#else

#include <sys/stat.h>
#include <unistd.h>

void ienc_platform_resolve(const char *path, ienc_buffer *resolved)
{
    char *real = realpath(path, NULL);
    ienc_buffer_puts(resolved, real != NULL ? real : path);
    free(real);
}

bool ienc_platform_replace(const char *source, const char *target)
{
    /* A file system without permissions refuses chmod, and then there are none to keep. */
    struct stat about;
    if (stat(target, &about) == 0)
        (void)chmod(source, about.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
    return VSIRename(source, target) == 0;
}

bool ienc_platform_is_terminal(FILE *stream)
{
    return isatty(fileno(stream));
}

#endif
