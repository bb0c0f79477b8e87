/* Zips from Chinese Windows, which have their names in GBK and do not say so. */
#ifndef IENC_EXCHANGE_ZIP_NAMES_H
#define IENC_EXCHANGE_ZIP_NAMES_H

#include <stdbool.h>

/* GDAL takes such names for CP437. Where the second byte of a character is a backslash, it then
 * cuts the name there, and may leave the entry out. If the zip at `path` has such a name, this
 * makes GDAL list it, as `folder`, in GBK. GDAL keeps the first listing of a zip for all later
 * calls, so call this before any other. A setting of CPL_ZIP_ENCODING other than UTF-8 comes first.
 * False if memory is short. */
bool ienc_zip_settle_names(const char *path, const char *folder);

#endif
