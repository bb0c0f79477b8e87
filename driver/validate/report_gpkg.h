/* Findings as a GeoPackage, to lay over the chart. GDAL's drivers must be registered. */
#ifndef IENC_VALIDATE_REPORT_GPKG_H
#define IENC_VALIDATE_REPORT_GPKG_H

#include "validate/validator.h"

CPL_C_START

typedef struct ienc_report_gpkg ienc_report_gpkg;

/* Nothing is at `path`, which must end in .gpkg, until the report is published. A file that
 * is there already must be an earlier report. */
ienc_status ienc_report_gpkg_begin(const char *path, ienc_report_gpkg **gpkg, ienc_error *error);

/* Adds a point for each finding. The layer takes the CRS of the first outcome, or else WGS 84. */
ienc_status ienc_report_gpkg_add(ienc_report_gpkg *gpkg, const ienc_validation_result *outcome,
                                 ienc_error *error);

/* Makes or replaces the file. */
ienc_status ienc_report_gpkg_publish(ienc_report_gpkg *gpkg, ienc_error *error);

/* Discards a report that was not published. It may be NULL. */
void ienc_report_gpkg_free(ienc_report_gpkg *gpkg);

CPL_C_END

#endif
