/* Visiting the files under a folder or in a zip, within the limits of exchange/inventory.h. */
#ifndef IENC_EXCHANGE_WALK_H
#define IENC_EXCHANGE_WALK_H

#include "base/arena.h"

CPL_C_START

/* `identity` is the same for all paths to one file. Both texts last for the call only. */
typedef ienc_status (*ienc_visitor)(void *context, const char *path, const char *identity,
                                    ienc_error *error);

/* Whether `path` is a file whose name ends in .zip. */
bool ienc_file_is_zip(const char *path);

/* The path by which GDAL sees a zip as a folder, in `arena`. NULL if memory is short. */
const char *ienc_zip_folder(const char *path, ienc_arena *arena);

/* Visits each file under the folder or zip at `path` in order of name, but for hidden ones, and
 * enters the zips among them. A folder that several symbolic links lead to is entered once.
 * A zip inside that cannot be listed is visited as a file. */
ienc_status ienc_walk(const char *path, ienc_visitor visit, void *context, ienc_error *error);

CPL_C_END

#endif
