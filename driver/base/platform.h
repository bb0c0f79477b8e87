/* The few things that neither C11 nor GDAL does alike on POSIX and on Windows. */
#ifndef IENC_BASE_PLATFORM_H
#define IENC_BASE_PLATFORM_H

#include <stdio.h>

#include "base/buffer.h"

CPL_C_START

/* Appends to `resolved` the path with symbolic links followed, or as it is if it names nothing
 * on a real file system. */
void ienc_platform_resolve(const char *path, ienc_buffer *resolved);

/* Renames `source` over `target` in one step, with the permissions that `target` had. */
bool ienc_platform_replace(const char *source, const char *target);

bool ienc_platform_is_terminal(FILE *stream);

CPL_C_END

#endif
