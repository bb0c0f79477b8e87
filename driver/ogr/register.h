/* What the plugin exports. */
#ifndef IENC_OGR_REGISTER_H
#define IENC_OGR_REGISTER_H

#include "cpl_port.h"

#ifdef _WIN32
#define IENC_EXPORT __declspec(dllexport)
#else
#define IENC_EXPORT __attribute__((visibility("default")))
#endif

CPL_C_START

/* Registers the drivers InlandENC and InlandAIS, unless they are there already. GDAL derives
 * this name from that of the plugin's file. */
IENC_EXPORT void RegisterOGRInlandENC(void);

CPL_C_END

#endif
