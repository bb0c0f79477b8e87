/* Making CRSs from text and from codes. */
#ifndef IENC_TRANSFORM_CRS_H
#define IENC_TRANSFORM_CRS_H

#include "ogr_srs_api.h"

#include "base/error.h"

CPL_C_START

/* A new CRS in longitude, latitude order, from what OSRSetFromUserInput() takes. One that is
 * neither geographic nor projected is IENC_INVALID. Release it with OSRRelease(). */
ienc_status ienc_crs_parse(const char *text, OGRSpatialReferenceH *crs, ienc_error *error);
ienc_status ienc_crs_from_epsg(int epsg, OGRSpatialReferenceH *crs, ienc_error *error);

/* Formats store a CRS in the older WKT, whose parameters can lead only to WGS 84. For a CRS with
 * parameters to another datum, gives a new one without them; for any other, NULL. */
OGRSpatialReferenceH ienc_crs_new_storable(OGRSpatialReferenceH crs);

CPL_C_END

#endif
