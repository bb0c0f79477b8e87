/* Horizontal datums. Nothing here asks PROJ. */
#ifndef IENC_PROFILE_DATUM_H
#define IENC_PROFILE_DATUM_H

#include "cell/header.h"
#include "profile/profile.h"

CPL_C_START

/* The EPSG code of the geographic CRS that the header's HDAT and comments mean, or 0. */
int ienc_profile_epsg(const ienc_profile *profile, const ienc_header *header);

CPL_C_END

#endif
