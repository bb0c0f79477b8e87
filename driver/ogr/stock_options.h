// The open options of GDAL's S57 driver.
#ifndef IENC_OGR_STOCK_OPTIONS_H
#define IENC_OGR_STOCK_OPTIONS_H

#include "cpl_string.h"

namespace inlandenc
{

// LAYOUT, else the INLANDENC_LAYOUT setting, else null.
const char *NamedLayout(CSLConstList openOptions);

// The options that GDAL's reader uses: OGR_S57_OPTIONS, overridden by its own in `openOptions`.
CPLStringList EffectiveStockOptions(CSLConstList openOptions);

// Those of `openOptions` that GDAL's driver declares.
CPLStringList OwnStockOptions(CSLConstList openOptions);

} // namespace inlandenc

#endif
