#include "topology/validity.h"

#include <geos_c.h>
#include <math.h>

#include "cpl_string.h"

enum { MIN_RING_POINTS = 4, GEOS_EXCEPTION = 2 };

static GEOSGeometry *make_ring(ienc_polygon_checker *checker, const ienc_path *ring)
{
    if (!ienc_array_reserve(&checker->coordinates, 2 * (size_t)ring->count))
        return NULL;
    double *next = checker->coordinates.items;
    for (uint32_t i = 0; i < ring->count; i++) {
        *next++ = ring->points[i].x;
        *next++ = ring->points[i].y;
    }
    GEOSCoordSequence *sequence = GEOSCoordSeq_copyFromBuffer_r(
        checker->geos, checker->coordinates.items, ring->count, false, false);
    return sequence != NULL ? GEOSGeom_createLinearRing_r(checker->geos, sequence) : NULL;
}

static GEOSGeometry *make_polygon(ienc_polygon_checker *checker, const ienc_path *rings,
                                  size_t count)
{
    if (!ienc_array_reserve(&checker->rings, count))
        return NULL;
    GEOSGeometry **made = checker->rings.items;
    for (size_t i = 0; i < count; i++)
        if ((made[i] = make_ring(checker, &rings[i])) == NULL) {
            while (i > 0)
                GEOSGeom_destroy_r(checker->geos, made[--i]);
            return NULL;
        }
    return GEOSGeom_createPolygon_r(checker->geos, made[0], made + 1, (unsigned)count - 1);
}

static bool find_fault(GEOSContextHandle_t geos, const GEOSGeometry *polygon,
                       ienc_polygon_fault *fault)
{
    char *reason = NULL;
    GEOSGeometry *place = NULL;
    const char verdict = GEOSisValidDetail_r(geos, polygon, 0, &reason, &place);
    if (verdict != 0)
        return verdict != GEOS_EXCEPTION;

    double x = 0, y = 0;
    GEOSGeomGetX_r(geos, place, &x);
    GEOSGeomGetY_r(geos, place, &y);
    fault->place = (ienc_point){(int32_t)lround(x), (int32_t)lround(y)};
    CPLStrlcpy(fault->reason, reason, sizeof fault->reason);
    GEOSFree_r(geos, reason);
    GEOSGeom_destroy_r(geos, place);

    /* GEOS looks for a disconnected interior last, when all else is in order. */
    reason = NULL;
    place = NULL;
    fault->only_touches =
        GEOSisValidDetail_r(geos, polygon, GEOSVALID_ALLOW_SELFTOUCHING_RING_FORMING_HOLE, &reason,
                            &place) == 1 ||
        (reason != NULL && EQUAL(reason, "Interior is disconnected"));
    GEOSFree_r(geos, reason);
    GEOSGeom_destroy_r(geos, place);
    return true;
}

ienc_status ienc_polygon_check(ienc_polygon_checker *checker, const ienc_path *rings, size_t count,
                               ienc_polygon_fault *fault, ienc_error *error)
{
    *fault = (ienc_polygon_fault){0};
    for (size_t i = 0; i < count; i++)
        if (rings[i].count < MIN_RING_POINTS) {
            *fault = (ienc_polygon_fault){"Too few points in a ring", rings[i].points[0], false};
            return IENC_OK;
        }
    if (checker->geos == NULL && (checker->geos = GEOS_init_r()) == NULL)
        return ienc_out_of_memory(error);

    GEOSGeometry *polygon = make_polygon(checker, rings, count);
    if (polygon == NULL)
        return ienc_out_of_memory(error);
    const bool judged = find_fault(checker->geos, polygon, fault);
    GEOSGeom_destroy_r(checker->geos, polygon);
    return judged ? IENC_OK : ienc_out_of_memory(error);
}

void ienc_polygon_checker_free(ienc_polygon_checker *checker)
{
    if (checker->geos != NULL)
        GEOS_finish_r(checker->geos);
    checker->geos = NULL;
    ienc_array_free(&checker->coordinates);
    ienc_array_free(&checker->rings);
}
