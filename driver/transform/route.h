/* The way from one CRS to another: which operations it takes, and what to tell the user of them.
 * For transform/ only. */
#ifndef IENC_TRANSFORM_ROUTE_H
#define IENC_TRANSFORM_ROUTE_H

#include "transform/plate_shift.h"
#include "transform/projector.h"

/* How an axis of a geometry maps to one of its CRS, as OSRGetDataAxisToSRSAxisMapping() says. */
typedef struct ienc_axes {
    int index[2];
    double sign[2];
} ienc_axes;

/* Most routes have only the middle step. One between two frames of frames.tsv may have all three:
 * to longitude and latitude in the first frame, to those in the second, and on to the target. */
enum { IENC_STEP_IN, IENC_STEP_DATUM, IENC_STEP_OUT, IENC_STEP_COUNT };

typedef struct ienc_route {
    const char *title; /* names both CRSs */
    ienc_transform_request request;
    ienc_axes source, target;
    double time; /* for PROJ's own operations that depend on it; HUGE_VAL if it is not known */
    PJ *steps[IENC_STEP_COUNT];

    ienc_frame_tables tables;
    const ienc_frame *frames[2]; /* on each side of the middle step, or NULL */
    ienc_plate_shift shift;      /* with an epoch, this is the middle step */
    bool is_latitude_first[2];   /* before and after the shift */

    ienc_crs_area *source_area, *target_area; /* to check the user's own operation */
    ienc_arena arena;
} ienc_route;

/* The two CRSs of a route, source first, as GDAL has them and as WKT. */
typedef struct ienc_crs_pair {
    OGRSpatialReferenceH crs[2];
    char *wkt[2];
} ienc_crs_pair;

/* route_plan.c: fills in a zeroed route, which must not move. Close it even after a failure. */
ienc_status ienc_route_open(ienc_route *route, PJ_CONTEXT *context, const ienc_crs_pair *pair,
                            const ienc_transform_request *request, ienc_error *error);
void ienc_route_close(ienc_route *route);

/* Whether positions stay as they are. */
bool ienc_route_is_empty(const ienc_route *route);

/* After an error the position is as it was. */
ienc_status ienc_route_apply(const ienc_route *route, double xy[2], ienc_error *error);

/* Refuses a result of the user's own operation that cannot be right. */
ienc_status ienc_route_check(const ienc_route *route, const double from[2], const double to[2],
                             ienc_error *error);

/* Tells the listener of each operation that a position of the source goes through. */
ienc_status ienc_route_describe(const ienc_route *route, PJ_CONTEXT *context, const double xy[2],
                                ienc_operation_listener listener, void *listener_context,
                                ienc_error *error);

#endif
