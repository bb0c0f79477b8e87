/* Findings as a GeoPackage, to lay over the chart. GDAL's drivers must be registered. */
#ifndef IENC_VALIDATE_OVERLAY_H
#define IENC_VALIDATE_OVERLAY_H

#include "validate/validator.h"

CPL_C_START

typedef struct ienc_overlay ienc_overlay;

/* Nothing is at `path`, which must end in .gpkg, until the overlay is published. A file that
 * is there already must be an earlier report. */
ienc_status ienc_overlay_begin(const char *path, ienc_overlay **overlay, ienc_error *error);

/* Adds a point for each finding. The layer takes the CRS of the first outcome, or else WGS 84. */
ienc_status ienc_overlay_add(ienc_overlay *overlay, const ienc_outcome *outcome, ienc_error *error);

/* Makes or replaces the file. */
ienc_status ienc_overlay_publish(ienc_overlay *overlay, ienc_error *error);

/* Discards an overlay that was not published. It may be NULL. */
void ienc_overlay_free(ienc_overlay *overlay);

CPL_C_END

#endif
