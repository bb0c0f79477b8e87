/* Whether a polygon is valid in the sense of OGC Simple Features, as GEOS judges it. */
#ifndef IENC_TOPOLOGY_VALIDITY_H
#define IENC_TOPOLOGY_VALIDITY_H

#include "topology/path.h"

CPL_C_START

enum { IENC_FAULT_SIZE = 64 };

typedef struct ienc_polygon_fault {
    char reason[IENC_FAULT_SIZE]; /* "" for a valid polygon */
    ienc_point place;
    bool only_touches; /* no rings cross or overlap, so inside and outside are still clear */
} ienc_polygon_fault;

/* A zeroed checker is ready, and serves for many polygons. */
typedef struct ienc_polygon_checker {
    struct GEOSContextHandle_HS *geos;
    IENC_ARRAY(double) coordinates;
    IENC_ARRAY(struct GEOSGeom_t *) rings;
} ienc_polygon_checker;

/* Checks the polygon made of a shell and the `count` - 1 holes that follow it. */
ienc_status ienc_polygon_check(ienc_polygon_checker *checker, const ienc_path *rings, size_t count,
                               ienc_polygon_fault *fault, ienc_error *error);

void ienc_polygon_checker_free(ienc_polygon_checker *checker);

CPL_C_END

#endif
