/* Families of projected CRSs, from which a position picks the zone: `auto:utm` and the like. */
#ifndef IENC_TRANSFORM_ZONE_H
#define IENC_TRANSFORM_ZONE_H

#include "base/error.h"

CPL_C_START

typedef struct ienc_zone_family ienc_zone_family;

/* Sets `*family` to NULL if `name` does not start with "auto:". An unknown family is an error
 * that lists the known ones. */
ienc_status ienc_zone_family_find(const char *name, const ienc_zone_family **family,
                                  ienc_error *error);

/* The EPSG code of the zone that holds a position. A meridian between two zones belongs to the
 * eastern one. A position outside all zones is IENC_INVALID. */
ienc_status ienc_zone_pick(const ienc_zone_family *family, double longitude, double latitude,
                           int *epsg, ienc_error *error);

/* The EPSG code of the usual zone for a position in the CRS with the code `geographic` (or 0):
 * Gauss-Krüger on CGCS2000, GSK-2011 and Pulkovo 1942, and else UTM. 0 for no valid position. */
int ienc_zone_local(int geographic, double longitude, double latitude);

CPL_C_END

#endif
