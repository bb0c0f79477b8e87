// The driver InlandENC: which files it takes, and which kind of dataset each becomes.
#ifndef IENC_OGR_DRIVER_H
#define IENC_OGR_DRIVER_H

#include "gdal_priv.h"

namespace inlandenc
{

// Whether the caller allows no other driver than ours.
bool IsOnlyDriver(const GDALOpenInfo &info);

void RegisterCellDriver();

} // namespace inlandenc

#endif
