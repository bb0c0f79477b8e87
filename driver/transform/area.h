/* The area of use of a CRS, and whether positions in that CRS can be meant. */
#ifndef IENC_TRANSFORM_AREA_H
#define IENC_TRANSFORM_AREA_H

#include "ogr_api.h"
#include "ogr_srs_api.h"

#include "base/error.h"

CPL_C_START

/* In degrees. It crosses the 180th meridian if `west` is greater than `east`. */
typedef struct ienc_degree_box {
    double west, south, east, north;
} ienc_degree_box;

bool ienc_degree_box_contains(ienc_degree_box box, const double degrees[2]);

/* How far a longitude and latitude lie outside the box, in degrees of arc; 0 inside. */
double ienc_degree_box_distance(ienc_degree_box box, const double degrees[2]);

/* Whether the two can be a longitude and a latitude. */
bool ienc_degrees_in_range(double longitude, double latitude);

/* What a message adds if swapping a position's two numbers would mend it. */
#define IENC_SWAP_HINT                                                                             \
    "it would fit with X and Y swapped: X must be the easting or longitude here, though "          \
    "surveyors call the northing X"

/* For one thread at a time. */
typedef struct ienc_crs_area ienc_crs_area;

/* Positions will be in the axis order that `crs` has for data. A CRS may have no area of use. */
ienc_status ienc_crs_area_new(OGRSpatialReferenceH crs, ienc_crs_area **area, ienc_error *error);
void ienc_crs_area_free(ienc_crs_area *area);

/* Whether a position is not far outside the area. Gives its longitude and latitude, or NaN. */
bool ienc_crs_area_holds(const ienc_crs_area *area, const double xy[2], double degrees[2]);

/* Refuses a position that is nowhere on the earth, or far outside the area of use. One that is
 * only some degrees outside is taken, since people use a zone beyond its edge. */
ienc_status ienc_crs_area_check(const ienc_crs_area *area, double x, double y, ienc_error *error);

/* The same for each vertex. */
ienc_status ienc_crs_area_check_geometry(const ienc_crs_area *area, OGRGeometryH geometry,
                                         ienc_error *error);

CPL_C_END

#endif
