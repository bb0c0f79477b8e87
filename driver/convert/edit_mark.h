/* Tells whether a GeoPackage has been edited since it was written. Its metadata holds a checksum of
 * the file itself, since plain SQL changes no time stamp in it and copying changes the file's. */
#ifndef IENC_CONVERT_EDIT_MARK_H
#define IENC_CONVERT_EDIT_MARK_H

#include "gdal.h"

#include "base/error.h"

CPL_C_START

/* Makes room for the checksum in a GeoPackage that is being written. */
void ienc_edit_mark_reserve(GDALDatasetH geopackage);

/* Fills it in, once the file is closed. */
ienc_status ienc_edit_mark_seal(const char *path, ienc_error *error);

/* Merely viewing the file is no edit. One that has no checksum counts as not edited. */
bool ienc_edit_mark_is_broken(const char *path);

CPL_C_END

#endif
