// An exchange set as one dataset, whose layers are those of its cells merged.
#ifndef IENC_OGR_SET_DATASET_H
#define IENC_OGR_SET_DATASET_H

#include "gdal_priv.h"

namespace inlandenc
{

// Whether `info` is the folder, the catalogue file or a zip of a set that we should open.
bool IdentifyExchangeSet(GDALOpenInfo *info);

// Null, after a CPLError, if the set does not open.
GDALDataset *OpenExchangeSet(GDALOpenInfo *info);

} // namespace inlandenc

#endif
