/* Looks at sketched cells through OGR. The texts are valid until the next call. */
#ifndef IENC_TESTS_READING_H
#define IENC_TESTS_READING_H

#include "gdal.h"
#include "ogr_api.h"
#include "ogr_srs_api.h"

#include "support/sketch.h"
#include "support/test.h"

#define READING_PATH TEST_FOLDER "/cell.000"

/* Saves and frees the cell, and opens it with options that spaces separate. May be NULL. */
GDALDatasetH reading_try(ienc_cell *cell, const char *options);

/* The same, but it must open. */
GDALDatasetH reading_open(ienc_cell *cell, const char *options);

OGRLayerH reading_layer(GDALDatasetH dataset, const char *name);
OGRFieldDefnH reading_field(OGRLayerH layer, const char *name);

/* A field of each feature, joined by '|'; "null" or "unset" if it is that. "FID" and "WKT" stand
 * for the feature's number and geometry. */
const char *reading_column(OGRLayerH layer, const char *name);

#endif
