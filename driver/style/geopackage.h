/* Styles for a GeoPackage, so that QGIS shows it as a chart with no plugin. */
#ifndef IENC_STYLE_GEOPACKAGE_H
#define IENC_STYLE_GEOPACKAGE_H

#include "style/source.h"

CPL_C_START

/* Adds the table layer_styles to a GeoPackage that is open for writing and holds the layers of one
 * cell or of many. Each class layer, and EDGE_ATTRS, gets a default style with symbols, labels
 * and a form. Call it once, after the last feature, with a source that is not yet open. It starts
 * no transaction. */
ienc_status ienc_style_geopackage(ienc_style_source source, ienc_error *error);

CPL_C_END

#endif
