// The driver InlandAIS.
#ifndef IENC_OGR_AIS_DRIVER_H
#define IENC_OGR_AIS_DRIVER_H

namespace inlandenc
{

// Does nothing if the driver is registered already.
void RegisterAISDriver();

} // namespace inlandenc

#endif
