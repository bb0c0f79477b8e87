/* The few things that neither C11 nor GDAL does alike on POSIX and on Windows. */
#ifndef IENC_BASE_PLATFORM_H
#define IENC_BASE_PLATFORM_H

#include <stdarg.h>
#include <stdio.h>

#include "base/buffer.h"

CPL_C_START

/* Appends to `resolved` the path with symbolic links followed, or as it is if it names nothing
 * on a real file system. */
void ienc_platform_resolve(const char *path, ienc_buffer *resolved);

/* The two steps of ienc_replace() that differ: the first waits until a file or a folder is on the
 * disk, and the second renames a file over another in one step. */
bool ienc_platform_sync(const char *path);
bool ienc_platform_rename(const char *source, const char *target);

/* vsnprintf() with a decimal point, whatever the locale. GDAL's CPLvsnprintf() falls back to the
 * locale for formats that it does not know, such as "%.*f". */
int ienc_platform_format(char *text, size_t size, const char *format, va_list arguments)
    CPL_PRINT_FUNC_FORMAT(3, 0);

bool ienc_platform_is_terminal(FILE *stream);

/* Seconds since some moment, by a clock that nobody can set. */
double ienc_platform_seconds(void);

/* Calls `run` with the words after the program's name, which end in NULL, and gives its result.
 * On Windows the words are in UTF-8, as GDAL wants its paths, and so is the console meanwhile. */
int ienc_platform_run(int (*run)(char **words), int argc, char **argv);

CPL_C_END

#endif
