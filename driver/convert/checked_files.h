/* A virtual file system that passes each call on, and reports a failed write with CPLError().
 * GDAL's writers of GeoJSON, GML, KML and the like do not look at whether a write succeeds, so a
 * full disk would leave a file that is cut short and no error. */
#ifndef IENC_CONVERT_CHECKED_FILES_H
#define IENC_CONVERT_CHECKED_FILES_H

#include "base/error.h"

CPL_C_START

/* Put before a path, it makes the writes to that file, or to the files in that folder, checked. */
#define IENC_CHECKED_PREFIX "/vsiienc_checked/"

/* Makes the prefix known to GDAL, if it is not. Call it before any thread is started. */
void ienc_checked_files_install(void);

/* Whether an errno says that data did not reach the disk. */
bool ienc_is_write_failure(int cause);

CPL_C_END

#endif
