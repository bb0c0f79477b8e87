#define _XOPEN_SOURCE 700

#include "base/platform.h"

#include <locale.h>

#include "cpl_conv.h"
#include "cpl_string.h"
#include "cpl_vsi.h"

#ifdef _WIN32

#include <io.h>
#include <windows.h>

#include <shellapi.h> /* after windows.h */

/* Free the results of these two with CPLFree(). GDAL's own UCS-2 lacks the rarer Chinese
 * characters, which take two units. */
static wchar_t *to_utf16(const char *text)
{
    const int count = MultiByteToWideChar(CP_UTF8, 0, text, -1, NULL, 0);
    wchar_t *wide = CPLCalloc((size_t)count + 1, sizeof *wide);
    MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, count);
    return wide;
}

static char *to_utf8(const wchar_t *wide)
{
    const int size = WideCharToMultiByte(CP_UTF8, 0, wide, -1, NULL, 0, NULL, NULL);
    char *text = CPLCalloc((size_t)size + 1, 1);
    WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, size, NULL, NULL);
    return text;
}

/* In the form \\?\C:\folder or \\?\UNC\server\folder; NULL if there is no such file. */
static char *final_path(const char *path)
{
    wchar_t *name = to_utf16(path);
    HANDLE file = CreateFileW(name, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                              OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    CPLFree(name);
    if (file == INVALID_HANDLE_VALUE)
        return NULL;
    const DWORD room = GetFinalPathNameByHandleW(file, NULL, 0, 0) + 1;
    name = CPLCalloc(room, sizeof *name);
    const DWORD length = GetFinalPathNameByHandleW(file, name, room, 0);
    char *found = length > 0 && length < room ? to_utf8(name) : NULL;
    CPLFree(name);
    CloseHandle(file);
    return found;
}

/* Gives C:/folder or //server/folder, since the callers look for forward slashes. */
void ienc_platform_resolve(const char *path, ienc_buffer *resolved)
{
    static const char local[] = "\\\\?\\", remote[] = "\\\\?\\UNC";
    char *real = final_path(path);
    if (real == NULL || !STARTS_WITH(real, local)) {
        ienc_buffer_puts(resolved, path);
    } else {
        const bool is_remote = STARTS_WITH(real, remote);
        ienc_buffer_puts(resolved, is_remote ? "/" : "");
        for (const char *at = real + strlen(is_remote ? remote : local); *at != '\0'; at++)
            ienc_buffer_byte(resolved, *at == '\\' ? '/' : *at);
    }
    CPLFree(real);
}

/* Windows cannot flush a folder, and does not need to. */
bool ienc_platform_sync(const char *path)
{
    wchar_t *name = to_utf16(path);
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
    wchar_t *from = to_utf16(source);
    wchar_t *to = to_utf16(target);
    const bool moved = ReplaceFileW(to, from, NULL, REPLACEFILE_IGNORE_MERGE_ERRORS, NULL, NULL) ||
                       MoveFileExW(from, to, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH);
    CPLFree(from);
    CPLFree(to);
    return moved;
}

int ienc_platform_format(char *text, size_t size, const char *format, va_list arguments)
{
    if (strcmp(localeconv()->decimal_point, ".") == 0)
        return vsnprintf(text, size, format, arguments);
    const int scope = _configthreadlocale(_ENABLE_PER_THREAD_LOCALE);
    char *own = CPLStrdup(setlocale(LC_NUMERIC, NULL));
    setlocale(LC_NUMERIC, "C");
    const int length = vsnprintf(text, size, format, arguments);
    setlocale(LC_NUMERIC, own);
    CPLFree(own);
    _configthreadlocale(scope);
    return length;
}

bool ienc_platform_is_terminal(FILE *stream)
{
    return _isatty(_fileno(stream));
}

double ienc_platform_seconds(void)
{
    LARGE_INTEGER ticks, per_second;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&per_second);
    return (double)ticks.QuadPart / (double)per_second.QuadPart;
}

/* main() gets arguments in the system's code page, which cannot hold both Russian and Chinese. */
int ienc_platform_run(int (*run)(char **words), int argc, char **argv)
{
    (void)argv;
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &argc);
    char **words = CPLCalloc((size_t)argc + 1, sizeof *words);
    for (int i = 1; wide != NULL && i < argc; i++)
        words[i - 1] = to_utf8(wide[i]);
    LocalFree(wide);

    const UINT code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    const int result = run(words);
    SetConsoleOutputCP(code_page);
    CSLDestroy(words);
    return result;
}

#else

#include <errno.h>
#include <fcntl.h>
#include <time.h>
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

int ienc_platform_format(char *text, size_t size, const char *format, va_list arguments)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (plain == (locale_t)0)
        return CPLvsnprintf(text, size, format, arguments);
    const locale_t own = uselocale(plain);
    const int length = vsnprintf(text, size, format, arguments);
    uselocale(own);
    freelocale(plain);
    return length;
}

bool ienc_platform_is_terminal(FILE *stream)
{
    return isatty(fileno(stream));
}

double ienc_platform_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

int ienc_platform_run(int (*run)(char **words), int argc, char **argv)
{
    return run(argv + (argc > 0));
}

#endif
