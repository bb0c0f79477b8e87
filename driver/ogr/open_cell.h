/* A cell's dataset without the way through GDAL's list of drivers. */
#ifndef IENC_OGR_OPEN_CELL_H
#define IENC_OGR_OPEN_CELL_H

#include "gdal.h"

#include "exchange/listing.h"

CPL_C_START

/* An ienc_cell_opener (merge/set.h), for either layout. `listing` may be NULL. */
GDALDatasetH ienc_ogr_open_cell(const char *path, CSLConstList options, ienc_listing *listing);

CPL_C_END

#endif
