/* Whole files, through GDAL's virtual file systems. Every error names the file. */
#ifndef IENC_BASE_FILE_H
#define IENC_BASE_FILE_H

#include "base/buffer.h"

CPL_C_START

/* Appends the file to `content`. Refuses one that is larger than IENC_MAX_FILE_SIZE. */
ienc_status ienc_file_read(const char *path, ienc_buffer *content, ienc_error *error);

/* Makes or replaces the file, through a temporary one beside it: a failure leaves what was
 * there. A replaced file keeps its permissions, and a symbolic link keeps pointing at it. */
ienc_status ienc_file_write(const char *path, ienc_bytes content, ienc_error *error);

/* Makes a folder and those above it, unless they are there. */
ienc_status ienc_folder_make(const char *path, ienc_error *error);

bool ienc_file_exists(const char *path);
bool ienc_file_is_folder(const char *path);

CPL_C_END

#endif
