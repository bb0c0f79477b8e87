/* Whole files, through GDAL's virtual file systems. Every error names the file. */
#ifndef IENC_BASE_FILE_H
#define IENC_BASE_FILE_H

#include "base/arena.h"
#include "base/array.h"
#include "base/buffer.h"

CPL_C_START

typedef IENC_ARRAY(const char *) ienc_file_paths;

/* Appends the file to `content`. Refuses one that is larger than IENC_MAX_FILE_SIZE. */
ienc_status ienc_file_read(const char *path, ienc_buffer *content, ienc_error *error);

/* Makes or replaces the file by way of ienc_replace(), so a failure leaves what was there.
 * A symbolic link keeps pointing at it. */
ienc_status ienc_file_write(const char *path, ienc_bytes content, ienc_error *error);

/* Writes a file of a draft directly, not atomically. The error does not name it. */
ienc_status ienc_file_create(const char *path, ienc_bytes content, ienc_error *error);

/* Makes a folder and those above it, unless they are there. */
ienc_status ienc_folder_make(const char *path, ienc_error *error);

bool ienc_file_exists(const char *path);
bool ienc_file_is_folder(const char *path);

typedef enum ienc_presence {
    IENC_FILE_PRESENT,
    IENC_FILE_ABSENT,
    IENC_FILE_UNREACHABLE
} ienc_presence;

/* Distinguishes a file that is absent from one that a server or the system failed to look up. Only
 * for the latter does it fill in `error`, with the cause alone. */
ienc_presence ienc_file_probe(const char *path, ienc_error *error);

/* The names in a folder ("" is the current one), less "." and "..", for CSLDestroy(). NULL if it
 * cannot be listed. */
char **ienc_folder_list(const char *path);

/* Whether there is nothing at `path`, or only an empty folder. */
bool ienc_path_is_vacant(const char *path);

/* Whether it is in one of GDAL's virtual file systems, such as /vsizip/. */
bool ienc_path_is_virtual(const char *path);

/* The length of the part before the file's name, with its slash. */
size_t ienc_path_folder_length(const char *path);

/* Whether two paths lead to one file. */
bool ienc_path_is_same(const char *first, const char *second);

/* An absolute copy of the path, in `arena`. NULL if memory is short. */
const char *ienc_path_absolute(const char *path, ienc_arena *arena);

/* The path with symbolic links followed, in `arena`; as it is if it names nothing on a real file
 * system. NULL if memory is short. */
char *ienc_path_resolve(const char *path, ienc_arena *arena);

CPL_C_END

#endif
