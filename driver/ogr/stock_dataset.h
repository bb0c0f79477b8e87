// LAYOUT=S57: a cell as GDAL's S57 driver shows it, with what that driver loses.
#ifndef IENC_OGR_STOCK_DATASET_H
#define IENC_OGR_STOCK_DATASET_H

#include <string>

#include "gdal_priv.h"

#include "exchange/listing.h"

namespace inlandenc
{

// Whether the options or the configuration name a layout other than GIS or, naming none, ask for
// something that only GDAL's reader does.
bool WantsStockLayout(CSLConstList openOptions);

// Null, after a CPLError, on failure.
GDALDataset *OpenStockLayout(const char *path, CSLConstList openOptions, ienc_listing *listing);

// The <Option> elements of the S57 driver's open options, less UPDATES.
std::string StockOpenOptions();

} // namespace inlandenc

#endif
