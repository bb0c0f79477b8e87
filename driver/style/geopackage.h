/* Styles for a GeoPackage, so that QGIS shows it as a chart with no plugin. */
#ifndef IENC_STYLE_GEOPACKAGE_H
#define IENC_STYLE_GEOPACKAGE_H

#include "gdal.h"

#include "profile/profile.h"

CPL_C_START

/* Adds the table layer_styles to a GeoPackage that is open for writing and holds the layers of one
 * cell or of many. Each class layer, and EDGE_ATTRS, gets a default style with symbols, labels,
 * field aliases, and a value map for each field that has a domain. Call it once, after the last
 * feature; it starts no transaction.
 *
 * `profiles` are those of the cells, at least one. A layer takes the first that has its class. */
ienc_status ienc_style_geopackage(GDALDatasetH geopackage, const ienc_profile *const *profiles,
                                  size_t profile_count, ienc_language language, ienc_error *error);

CPL_C_END

#endif
