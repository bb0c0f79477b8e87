/* Where a cell's layer stands among those of all cells. QGIS draws the first on top. */
#ifndef IENC_CONVERT_RANKER_H
#define IENC_CONVERT_RANKER_H

#include "gdal.h"
#include "ogr_api.h"

#include "style/styler.h"

CPL_C_START

/* Set the first two members, and zero the rest. */
typedef struct ienc_ranker {
    GDALDatasetH cell;
    const char *profile_folder;
    const ienc_profile *profile;
    ienc_styler *styler;
} ienc_ranker;

/* Layers rank as their styles do, and the header is last.
 * It resets the reading of `layer`. */
ienc_status ienc_ranker_rank(ienc_ranker *ranker, OGRLayerH layer, int *rank, ienc_error *error);

void ienc_ranker_free(ienc_ranker *ranker);

CPL_C_END

#endif
