#include "ogr/register.h"

#include "gdal.h"

#include "ogr/ais_driver.h"
#include "ogr/driver.h"

void RegisterOGRInlandENC()
{
    // The C++ classes of GDAL change with each minor version.
    if (!GDAL_CHECK_VERSION("The InlandENC plugin"))
        return;
    inlandenc::RegisterCellDriver();
    inlandenc::RegisterAISDriver();
}
