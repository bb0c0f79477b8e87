#include "validate/rules/geometry.h"

#include <math.h>

/* Up to so many areas are cut off a target one by one; more are joined first. */
enum { FEW_AREAS = 8 };

static bool is_near_other(const ienc_search *search, ienc_position at)
{
    return ienc_ask_around(search->both->judge, search->both->other, GEOSPreparedIntersects_r, at);
}

/* A prepared geometry is indexed and the other is walked, so the larger is prepared. */
static ienc_truth intersect(const ienc_pair *both)
{
    if (both->target.vector == IENC_NONE && GEOSGetNumCoordinates_r(both->geos, both->mine) >
                                                GEOSGetNumCoordinates_r(both->geos, both->theirs))
        return ienc_ask(both->judge, both->target.feature, GEOSPreparedIntersects_r, both->theirs);
    return ienc_ask(both->judge, both->other, GEOSPreparedIntersects_r, both->mine);
}

ienc_truth ienc_pair_meets(const ienc_pair *both)
{
    const ienc_truth truth = intersect(both);
    if (truth != IENC_NO || both->my_dimension != IENC_POINTS ||
        both->their_dimension == IENC_POINTS)
        return truth;
    const ienc_search search = {both, IENC_POINTS, is_near_other, {0}};
    return ienc_truth_of(ienc_search_in(&search, both->mine));
}

ienc_truth ienc_pair_nears(const ienc_pair *both)
{
    const ienc_truth meets = ienc_pair_meets(both);
    if (meets != IENC_NO || both->my_dimension != IENC_LINES)
        return meets;
    const GEOSCoordSequence *points;
    return ienc_truth_of(ienc_geos_vertices(both->geos,
                                            GEOSGetGeometryN_r(both->geos, both->mine, 0),
                                            &points) > 0 &&
                         ienc_ask_around(both->judge, both->other, GEOSPreparedIntersects_r,
                                         ienc_geos_vertex(both->geos, points, 0)));
}

/* Of a position that the two have in common: whether it is clear of the boundary of an area. */
static bool is_interior(const ienc_search *search, ienc_position at)
{
    const ienc_pair *both = search->both;
    return (both->their_dimension != IENC_AREAS ||
            ienc_ask_around(both->judge, both->other, GEOSPreparedContainsProperly_r, at)) &&
           (both->my_dimension != IENC_AREAS ||
            ienc_ask_around(both->judge, both->target.feature, GEOSPreparedContainsProperly_r, at));
}

/* Tells, for the commonest cases and without an overlay, that two which meet only touch. */
static bool plainly_touch(const ienc_pair *both)
{
    if (both->their_dimension != IENC_AREAS)
        return false;
    if (both->my_dimension == IENC_LINES)
        return ienc_pair_shares_all_edges(both);
    return ienc_ask_about_core(both->judge, both->other, GEOSPreparedIntersects_r, both->mine) ==
               IENC_NO ||
           ienc_ask_about_core(both->judge, both->target.feature, GEOSPreparedIntersects_r,
                               both->theirs) == IENC_NO;
}

ienc_truth ienc_pair_overlaps(const ienc_pair *both)
{
    const ienc_search search = {
        both, MIN(both->my_dimension, both->their_dimension), is_interior, {0}};
    const ienc_truth meets = search.dimension == IENC_POINTS && both->their_dimension != IENC_AREAS
                                 ? ienc_pair_meets(both)
                                 : intersect(both);
    if (meets != IENC_YES)
        return meets;
    if (search.dimension == IENC_POINTS)
        return ienc_truth_of(
            ienc_search_in(&search, both->my_dimension == IENC_POINTS ? both->mine : both->theirs));
    if (both->their_dimension == IENC_AREAS &&
        ienc_ask(both->judge, both->other, GEOSPreparedContainsProperly_r, both->mine) == IENC_YES)
        return ienc_truth_of(ienc_search_in(&search, both->mine));
    if (plainly_touch(both))
        return IENC_NO;
    return ienc_search_in_result(&search, GEOSIntersection_r(both->geos, both->mine, both->theirs));
}

ienc_truth ienc_pair_touches(const ienc_pair *both)
{
    const ienc_truth meets = ienc_pair_meets(both);
    return meets == IENC_YES ? IENC_YES - ienc_pair_overlaps(both) : meets;
}

ienc_truth ienc_pair_straddles(const ienc_pair *both)
{
    const ienc_truth overlaps = ienc_pair_overlaps(both);
    if (overlaps != IENC_YES)
        return overlaps;
    return IENC_YES -
           ienc_target_covered(both->judge, both->target, (ienc_indexes){&both->other, 1});
}

/* The directions in which a line leaves a position on it. False unless there are two. */
static bool find_arms(GEOSContextHandle_t geos, const GEOSGeometry *lines, ienc_position at,
                      double arms[2])
{
    const double nothing = 1e-3;
    int found = 0;
    for (int part = 0; part < GEOSGetNumGeometries_r(geos, lines); part++) {
        const GEOSCoordSequence *points;
        const unsigned count =
            ienc_geos_vertices(geos, GEOSGetGeometryN_r(geos, lines, part), &points);
        for (unsigned i = 1; i < count && found < 2; i++) {
            const ienc_position a = ienc_geos_vertex(geos, points, i - 1),
                                b = ienc_geos_vertex(geos, points, i);
            const double ax = a.x - at.x, ay = a.y - at.y, bx = b.x - at.x, by = b.y - at.y;
            if (ax * bx + ay * by > 0 ||
                fabs(ax * by - ay * bx) > nothing * hypot(bx - ax, by - ay))
                continue;
            if (hypot(ax, ay) > nothing)
                arms[found++] = atan2(ay, ax);
            if (hypot(bx, by) > nothing && found < 2)
                arms[found++] = atan2(by, bx);
        }
    }
    return found == 2;
}

/* GEOS takes lines that only touch at a vertex for crossing, and contours often touch. */
static bool is_crossing(const ienc_search *search, ienc_position at)
{
    const ienc_pair *both = search->both;
    double mine[2], theirs[2];
    if (!find_arms(both->geos, both->mine, at, mine) ||
        !find_arms(both->geos, both->theirs, at, theirs))
        return false;
    const double low = fmin(mine[0], mine[1]), high = fmax(mine[0], mine[1]);
    return (theirs[0] > low && theirs[0] < high) != (theirs[1] > low && theirs[1] < high);
}

ienc_truth ienc_pair_crosses(const ienc_pair *both)
{
    if (both->my_dimension != IENC_LINES || both->their_dimension != IENC_LINES)
        return IENC_NO;
    const ienc_truth meets = intersect(both);
    if (meets != IENC_YES)
        return meets;
    const ienc_search search = {both, IENC_POINTS, is_crossing, {0}};
    return ienc_search_in_result(&search, GEOSIntersection_r(both->geos, both->mine, both->theirs));
}

ienc_truth ienc_pair_covers(const ienc_pair *both)
{
    return both->target.vector == IENC_NONE
               ? ienc_ask(both->judge, both->target.feature, GEOSPreparedCovers_r, both->theirs)
               : ienc_truth_from_geos(GEOSCovers_r(both->geos, both->mine, both->theirs));
}

ienc_truth ienc_pair_equals(const ienc_pair *both)
{
    return ienc_truth_from_geos(GEOSEquals_r(both->geos, both->mine, both->theirs));
}

static bool is_uncovered(const ienc_search *search, ienc_position at)
{
    for (size_t i = 0; i < search->others.count; i++)
        if (ienc_ask_around(search->both->judge, search->others.items[i], GEOSPreparedIntersects_r,
                            at))
            return false;
    return true;
}

static GEOSGeometry *union_of(ienc_run *run, ienc_indexes features)
{
    ienc_geometries areas = {0};
    for (size_t i = 0; i < features.count; i++) {
        const GEOSGeometry *geometry =
            ienc_spatial_index_geometry(run->spatial_index, features.items[i]);
        if (GEOSGeom_getDimensions_r(run->geos, geometry) == IENC_AREAS)
            ienc_geos_add_part(run, &areas, GEOSGeom_clone_r(run->geos, geometry));
    }
    return ienc_geos_unite(run, GEOS_GEOMETRYCOLLECTION, &areas);
}

/* Replaces `rest` by what `cut` leaves of it; by NULL if GEOS fails. */
static void subtract(const ienc_pair *both, GEOSGeometry **rest, const GEOSGeometry *cut)
{
    GEOSGeometry *before = *rest;
    *rest = before != NULL && cut != NULL ? GEOSDifference_r(both->geos, before, cut) : NULL;
    GEOSGeom_destroy_r(both->geos, before);
}

static GEOSGeometry *uncovered_part(const ienc_pair *both, ienc_indexes others)
{
    GEOSGeometry *rest = GEOSGeom_clone_r(both->geos, both->mine);
    const bool join = others.count > FEW_AREAS;
    if (join) {
        GEOSGeometry *joined = union_of(both->judge->run, others);
        subtract(both, &rest, joined);
        GEOSGeom_destroy_r(both->geos, joined);
    }
    for (size_t i = 0; i < others.count; i++) {
        const GEOSGeometry *cut =
            ienc_spatial_index_geometry(both->judge->run->spatial_index, others.items[i]);
        const int dimension = GEOSGeom_getDimensions_r(both->geos, cut);
        if (dimension >= both->my_dimension && !(join && dimension == IENC_AREAS))
            subtract(both, &rest, cut);
    }
    return rest;
}

/* Tells, for the commonest cases and without an overlay, that the other covers the target. */
static bool plainly_covered(const ienc_pair *both)
{
    if (ienc_ask(both->judge, both->other, GEOSPreparedContainsProperly_r, both->mine) == IENC_YES)
        return true;
    if (both->my_dimension == IENC_LINES)
        return ienc_pair_shares_all_edges(both);
    return ienc_ask_about_core(both->judge, both->other, GEOSPreparedContainsProperly_r,
                               both->mine) == IENC_YES;
}

ienc_truth ienc_target_covered(ienc_judge *judge, ienc_target target, ienc_indexes others)
{
    ienc_pair both;
    if (!ienc_pair_up(&both, judge, target, others.items[0]))
        return IENC_UNDECIDED;
    const ienc_search search = {&both, both.my_dimension, is_uncovered, others};
    if (both.my_dimension == IENC_POINTS)
        return ienc_truth_of(GEOSGetNumGeometries_r(both.geos, both.mine) == 1 ||
                             !ienc_search_in(&search, both.mine));
    for (size_t i = 0; i < others.count; i++)
        if (ienc_pair_up(&both, judge, target, others.items[i]) && plainly_covered(&both))
            return IENC_YES;
    return IENC_YES - ienc_search_in_result(&search, uncovered_part(&both, others));
}
