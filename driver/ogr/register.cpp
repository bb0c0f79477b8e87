#include "ogr/register.h"

#include "gdal.h"

#if __has_include("ogr/driver.h")
#include "ogr/driver.h"
#endif
#if __has_include("ogr/ais_driver.h")
#include "ogr/ais_driver.h"
#endif

void RegisterOGRInlandENC()
{
    // The C++ classes of GDAL change with each minor version.
    if (!GDAL_CHECK_VERSION("The InlandENC plugin"))
        return;
#if __has_include("ogr/driver.h")
    inlandenc::RegisterCellDriver();
#endif
#if __has_include("ogr/ais_driver.h")
    inlandenc::RegisterAISDriver();
#endif
}
