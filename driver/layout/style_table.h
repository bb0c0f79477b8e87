/* The table of a GeoPackage in which QGIS looks for each layer's default style. */
#ifndef IENC_LAYOUT_STYLE_TABLE_H
#define IENC_LAYOUT_STYLE_TABLE_H

#include "gdal.h"
#include "ogr_api.h"

#include "base/error.h"

CPL_C_START

/* Makes `qml` the default style of `layer`, and creates the table if this is the first. No other
 * layer may be added after that. */
ienc_status ienc_style_table_add(GDALDatasetH geopackage, OGRLayerH layer, const char *name,
                                 const char *description, const char *qml, ienc_error *error);

/* Adds a field to any layer. False, after a CPLError, on failure. */
bool ienc_layer_create_field(OGRLayerH layer, const char *name, OGRFieldType type,
                             OGRFieldSubType subtype);

CPL_C_END

#endif
