/* Where a cell's layer stands among those of all cells. QGIS draws the first on top. */
#ifndef IENC_MERGE_LAYER_ORDER_H
#define IENC_MERGE_LAYER_ORDER_H

#include "gdal.h"
#include "ogr_api.h"

#include "style/styler.h"

CPL_C_START

/* Set the first two members, and zero the rest. */
typedef struct ienc_layer_order {
    GDALDatasetH cell;
    const char *profile_folder;
    const ienc_profile *profile;
    ienc_styler *styler;
} ienc_layer_order;

/* Layers rank as their styles do, and the header is last.
 * It resets the reading of `layer`. */
ienc_status ienc_layer_order_rank(ienc_layer_order *order, OGRLayerH layer, int *rank,
                                  ienc_error *error);

void ienc_layer_order_free(ienc_layer_order *order);

CPL_C_END

#endif
