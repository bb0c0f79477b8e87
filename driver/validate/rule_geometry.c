#include "validate/rule_geometry.h"

#include <math.h>

/* In units of the cell's coordinates. A vertex put on a line misses it by less. */
enum { TOLERANCE = 2 };

/* Up to so many areas are cut off a target one by one; more are joined first. */
enum { FEW_AREAS = 8 };

enum { POINTS, LINES, AREAS }; /* dimensions */

typedef struct position {
    double x, y;
} position;

/* A target and another feature. */
typedef struct pair {
    ienc_judge *judge;
    GEOSContextHandle_t geos;
    ienc_target target;
    uint32_t other;
    const GEOSGeometry *mine, *theirs;
    int my_dimension, their_dimension;
} pair;

static ienc_truth truth_from_geos(char result)
{
    return result == 0 || result == 1 ? ienc_truth_of(result) : IENC_UNDECIDED;
}

static int32_t clamped(int64_t coordinate)
{
    return (int32_t)MAX(INT32_MIN, MIN(INT32_MAX, coordinate));
}

ienc_box ienc_target_reach(const ienc_judge *judge, ienc_target target)
{
    const ienc_cell *cell = judge->run->cell;
    ienc_box box = ienc_box_empty();
    if (target.sounding != IENC_NONE)
        box = ienc_box_of_point(cell->vectors.items[target.vector].points[target.sounding]);
    else if (target.vector != IENC_NONE)
        box = ienc_box_of_vector(cell, &cell->vectors.items[target.vector]);
    else if (target.feature != IENC_NONE)
        box = ienc_scene_box(judge->run->scene, target.feature);
    if (ienc_box_is_empty(box))
        return box;
    return (ienc_box){
        clamped((int64_t)box.west - TOLERANCE), clamped((int64_t)box.south - TOLERANCE),
        clamped((int64_t)box.east + TOLERANCE), clamped((int64_t)box.north + TOLERANCE)};
}

static GEOSGeometry *edge_geometry(ienc_judge *judge, const ienc_vector *edge)
{
    GEOSContextHandle_t geos = ienc_scene_geos(judge->run->scene);
    ienc_error error;
    const ienc_status status = ienc_shape_build_edge(&judge->shape, judge->run->cell, edge, &error);
    if (!ienc_run_allocated(judge->run, status != IENC_NO_MEMORY) || status != IENC_OK)
        return NULL;
    GEOSCoordSequence *line = GEOSCoordSeq_create_r(geos, judge->shape.points.count, 2);
    if (line == NULL)
        return NULL;
    for (size_t i = 0; i < judge->shape.points.count; i++)
        GEOSCoordSeq_setXY_r(geos, line, i, judge->shape.points.items[i].x,
                             judge->shape.points.items[i].y);
    return GEOSGeom_createLineString_r(geos, line);
}

/* Only the judge's own target is ever a part of a feature. */
static const GEOSGeometry *geometry_of(ienc_judge *judge, ienc_target target)
{
    ienc_scene *scene = judge->run->scene;
    if (target.vector == IENC_NONE)
        return ienc_scene_geometry(scene, target.feature);
    if (judge->own_part != NULL)
        return judge->own_part;
    const ienc_vector *vector = &judge->run->cell->vectors.items[target.vector];
    if (vector->kind == IENC_RECORD_EDGE) {
        judge->own_part = edge_geometry(judge, vector);
    } else if (vector->point_count > 0) {
        const ienc_point point = vector->points[target.sounding != IENC_NONE ? target.sounding : 0];
        judge->own_part = GEOSGeom_createPointFromXY_r(ienc_scene_geos(scene), point.x, point.y);
    }
    return judge->own_part;
}

/* False if either has no geometry. */
static bool pair_up(pair *both, ienc_judge *judge, ienc_target target, uint32_t other)
{
    ienc_scene *scene = judge->run->scene;
    *both =
        (pair){.judge = judge, .geos = ienc_scene_geos(scene), .target = target, .other = other};
    both->mine = geometry_of(judge, target);
    both->theirs = ienc_scene_geometry(scene, other);
    if (both->mine == NULL || both->theirs == NULL)
        return false;
    both->my_dimension = GEOSGeom_getDimensions_r(both->geos, both->mine);
    both->their_dimension = GEOSGeom_getDimensions_r(both->geos, both->theirs);
    return true;
}

typedef char prepared_predicate(GEOSContextHandle_t, const GEOSPreparedGeometry *,
                                const GEOSGeometry *);

static ienc_truth ask(ienc_judge *judge, uint32_t feature, prepared_predicate *predicate,
                      const GEOSGeometry *geometry)
{
    ienc_scene *scene = judge->run->scene;
    const GEOSPreparedGeometry *prepared = ienc_scene_prepared(scene, feature);
    return prepared != NULL && geometry != NULL
               ? truth_from_geos(predicate(ienc_scene_geos(scene), prepared, geometry))
               : IENC_UNDECIDED;
}

/* Asks about the square that the tolerance makes of a position. */
static bool ask_around(ienc_judge *judge, uint32_t feature, prepared_predicate *predicate,
                       position at)
{
    GEOSContextHandle_t geos = ienc_scene_geos(judge->run->scene);
    GEOSGeometry *square = GEOSGeom_createRectangle_r(geos, at.x - TOLERANCE, at.y - TOLERANCE,
                                                      at.x + TOLERANCE, at.y + TOLERANCE);
    const ienc_truth truth = ask(judge, feature, predicate, square);
    GEOSGeom_destroy_r(geos, square);
    return truth == IENC_YES;
}

static position vertex(GEOSContextHandle_t geos, const GEOSCoordSequence *points, unsigned index)
{
    position at = {0, 0};
    GEOSCoordSeq_getXY_r(geos, points, index, &at.x, &at.y);
    return at;
}

/* Of a point or a line. */
static unsigned vertices(GEOSContextHandle_t geos, const GEOSGeometry *geometry,
                         const GEOSCoordSequence **points)
{
    unsigned count = 0;
    *points = GEOSGeom_getCoordSeq_r(geos, geometry);
    return *points != NULL && GEOSCoordSeq_getSize_r(geos, *points, &count) ? count : 0;
}

/* A search through a geometry for a position of some kind. */
typedef struct search {
    const pair *both;
    int dimension; /* of the parts to try */
    bool (*wanted)(const struct search *, position);
    ienc_indexes others;
} search;

static bool try_position(const search *hunt, position at)
{
    ienc_judge *judge = hunt->both->judge;
    if (!hunt->wanted(hunt, at))
        return false;
    if (hunt->both->target.feature == judge->own.feature) {
        judge->has_place = true;
        judge->place = (ienc_point){(int32_t)lround(at.x), (int32_t)lround(at.y)};
    }
    return true;
}

static bool try_area(const search *hunt, const GEOSGeometry *area)
{
    GEOSContextHandle_t geos = hunt->both->geos;
    GEOSGeometry *point = GEOSPointOnSurface_r(geos, area);
    const GEOSCoordSequence *points;
    const bool found = point != NULL && vertices(geos, point, &points) == 1 &&
                       try_position(hunt, vertex(geos, points, 0));
    GEOSGeom_destroy_r(geos, point);
    return found;
}

/* Tries each point, the middle of each segment of a line, and a point inside each area. */
static bool find_in(const search *hunt, const GEOSGeometry *geometry)
{
    GEOSContextHandle_t geos = hunt->both->geos;
    if (GEOSGeomTypeId_r(geos, geometry) >= GEOS_MULTIPOINT) {
        for (int i = 0; i < GEOSGetNumGeometries_r(geos, geometry); i++)
            if (find_in(hunt, GEOSGetGeometryN_r(geos, geometry, i)))
                return true;
        return false;
    }
    if (GEOSGeom_getDimensions_r(geos, geometry) != hunt->dimension)
        return false;
    if (hunt->dimension == AREAS)
        return try_area(hunt, geometry);
    const GEOSCoordSequence *points;
    const unsigned count = vertices(geos, geometry, &points), step = hunt->dimension == LINES;
    for (unsigned i = step; i < count; i++) {
        const position from = vertex(geos, points, i - step), to = vertex(geos, points, i);
        if (try_position(hunt, (position){(from.x + to.x) / 2, (from.y + to.y) / 2}))
            return true;
    }
    return false;
}

/* Searches the result of an overlay, and frees it. */
static ienc_truth find_in_result(const search *hunt, GEOSGeometry *result)
{
    const ienc_truth truth = result != NULL ? ienc_truth_of(find_in(hunt, result)) : IENC_UNDECIDED;
    GEOSGeom_destroy_r(hunt->both->geos, result);
    return truth;
}

static bool is_near_other(const search *hunt, position at)
{
    return ask_around(hunt->both->judge, hunt->both->other, GEOSPreparedIntersects_r, at);
}

/* A prepared geometry is indexed and the other is walked, so the larger is prepared. */
static ienc_truth intersect(const pair *both)
{
    if (both->target.vector == IENC_NONE && GEOSGetNumCoordinates_r(both->geos, both->mine) >
                                                GEOSGetNumCoordinates_r(both->geos, both->theirs))
        return ask(both->judge, both->target.feature, GEOSPreparedIntersects_r, both->theirs);
    return ask(both->judge, both->other, GEOSPreparedIntersects_r, both->mine);
}

ienc_truth ienc_target_meets(ienc_judge *judge, ienc_target target, uint32_t other)
{
    pair both;
    if (!pair_up(&both, judge, target, other))
        return IENC_UNDECIDED;
    const ienc_truth truth = intersect(&both);
    if (truth != IENC_NO || both.my_dimension != POINTS || both.their_dimension == POINTS)
        return truth;
    const search hunt = {&both, POINTS, is_near_other, {0}};
    return ienc_truth_of(find_in(&hunt, both.mine));
}

ienc_truth ienc_target_nears(ienc_judge *judge, ienc_target target, uint32_t other)
{
    pair both;
    const ienc_truth meets = ienc_target_meets(judge, target, other);
    if (meets != IENC_NO || !pair_up(&both, judge, target, other) || both.my_dimension != LINES)
        return meets;
    const GEOSCoordSequence *points;
    return ienc_truth_of(
        vertices(both.geos, GEOSGetGeometryN_r(both.geos, both.mine, 0), &points) > 0 &&
        ask_around(judge, other, GEOSPreparedIntersects_r, vertex(both.geos, points, 0)));
}

/* Of a position that the two have in common: whether it is clear of the boundary of an area. */
static bool is_interior(const search *hunt, position at)
{
    const pair *both = hunt->both;
    return (both->their_dimension != AREAS ||
            ask_around(both->judge, both->other, GEOSPreparedContainsProperly_r, at)) &&
           (both->my_dimension != AREAS ||
            ask_around(both->judge, both->target.feature, GEOSPreparedContainsProperly_r, at));
}

ienc_truth ienc_target_overlaps(ienc_judge *judge, ienc_target target, uint32_t other)
{
    pair both;
    if (!pair_up(&both, judge, target, other))
        return IENC_UNDECIDED;
    const search hunt = {&both, MIN(both.my_dimension, both.their_dimension), is_interior, {0}};
    const ienc_truth meets = hunt.dimension == POINTS && both.their_dimension != AREAS
                                 ? ienc_target_meets(judge, target, other)
                                 : intersect(&both);
    if (meets != IENC_YES)
        return meets;
    if (hunt.dimension == POINTS)
        return ienc_truth_of(find_in(&hunt, both.my_dimension == POINTS ? both.mine : both.theirs));
    if (both.their_dimension == AREAS &&
        ask(judge, other, GEOSPreparedContainsProperly_r, both.mine) == IENC_YES)
        return ienc_truth_of(find_in(&hunt, both.mine));
    return find_in_result(&hunt, GEOSIntersection_r(both.geos, both.mine, both.theirs));
}

ienc_truth ienc_target_touches(ienc_judge *judge, ienc_target target, uint32_t other)
{
    const ienc_truth meets = ienc_target_meets(judge, target, other);
    return meets == IENC_YES ? IENC_YES - ienc_target_overlaps(judge, target, other) : meets;
}

ienc_truth ienc_target_straddles(ienc_judge *judge, ienc_target target, uint32_t other)
{
    const ienc_truth overlaps = ienc_target_overlaps(judge, target, other);
    if (overlaps != IENC_YES)
        return overlaps;
    return IENC_YES - ienc_target_covered(judge, target, (ienc_indexes){&other, 1});
}

/* The directions in which a line leaves a position on it. False unless there are two. */
static bool find_arms(GEOSContextHandle_t geos, const GEOSGeometry *lines, position at,
                      double arms[2])
{
    const double nothing = 1e-3;
    int found = 0;
    for (int part = 0; part < GEOSGetNumGeometries_r(geos, lines); part++) {
        const GEOSCoordSequence *points;
        const unsigned count = vertices(geos, GEOSGetGeometryN_r(geos, lines, part), &points);
        for (unsigned i = 1; i < count && found < 2; i++) {
            const position a = vertex(geos, points, i - 1), b = vertex(geos, points, i);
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
static bool is_crossing(const search *hunt, position at)
{
    const pair *both = hunt->both;
    double mine[2], theirs[2];
    if (!find_arms(both->geos, both->mine, at, mine) ||
        !find_arms(both->geos, both->theirs, at, theirs))
        return false;
    const double low = fmin(mine[0], mine[1]), high = fmax(mine[0], mine[1]);
    return (theirs[0] > low && theirs[0] < high) != (theirs[1] > low && theirs[1] < high);
}

ienc_truth ienc_target_crosses(ienc_judge *judge, ienc_target target, uint32_t other)
{
    pair both;
    if (!pair_up(&both, judge, target, other))
        return IENC_UNDECIDED;
    if (both.my_dimension != LINES || both.their_dimension != LINES)
        return IENC_NO;
    const ienc_truth meets = intersect(&both);
    if (meets != IENC_YES)
        return meets;
    const search hunt = {&both, POINTS, is_crossing, {0}};
    return find_in_result(&hunt, GEOSIntersection_r(both.geos, both.mine, both.theirs));
}

ienc_truth ienc_target_covers(ienc_judge *judge, ienc_target target, uint32_t other)
{
    pair both;
    if (!pair_up(&both, judge, target, other))
        return IENC_UNDECIDED;
    return target.vector == IENC_NONE
               ? ask(judge, target.feature, GEOSPreparedCovers_r, both.theirs)
               : truth_from_geos(GEOSCovers_r(both.geos, both.mine, both.theirs));
}

ienc_truth ienc_target_equals(ienc_judge *judge, ienc_target target, uint32_t other)
{
    pair both;
    return pair_up(&both, judge, target, other)
               ? truth_from_geos(GEOSEquals_r(both.geos, both.mine, both.theirs))
               : IENC_UNDECIDED;
}

static bool is_uncovered(const search *hunt, position at)
{
    for (size_t i = 0; i < hunt->others.count; i++)
        if (ask_around(hunt->both->judge, hunt->others.items[i], GEOSPreparedIntersects_r, at))
            return false;
    return true;
}

static GEOSGeometry *union_of(const pair *both, ienc_indexes features)
{
    ienc_run *run = both->judge->run;
    GEOSGeometry **copies = calloc(features.count, sizeof *copies);
    if (!ienc_run_allocated(run, copies != NULL))
        return NULL;
    unsigned count = 0;
    for (size_t i = 0; i < features.count; i++) {
        const GEOSGeometry *geometry = ienc_scene_geometry(run->scene, features.items[i]);
        if (GEOSGeom_getDimensions_r(both->geos, geometry) == AREAS &&
            (copies[count] = GEOSGeom_clone_r(both->geos, geometry)) != NULL)
            count++;
    }
    GEOSGeometry *all =
        GEOSGeom_createCollection_r(both->geos, GEOS_GEOMETRYCOLLECTION, copies, count);
    GEOSGeometry *joined = all != NULL ? GEOSUnaryUnion_r(both->geos, all) : NULL;
    GEOSGeom_destroy_r(both->geos, all);
    free(copies);
    return joined;
}

/* Replaces `rest` by what `cut` leaves of it; by NULL if GEOS fails. */
static void subtract(const pair *both, GEOSGeometry **rest, const GEOSGeometry *cut)
{
    GEOSGeometry *before = *rest;
    *rest = before != NULL && cut != NULL ? GEOSDifference_r(both->geos, before, cut) : NULL;
    GEOSGeom_destroy_r(both->geos, before);
}

static GEOSGeometry *uncovered_part(const pair *both, ienc_indexes others)
{
    GEOSGeometry *rest = GEOSGeom_clone_r(both->geos, both->mine);
    const bool join = others.count > FEW_AREAS;
    if (join) {
        GEOSGeometry *joined = union_of(both, others);
        subtract(both, &rest, joined);
        GEOSGeom_destroy_r(both->geos, joined);
    }
    for (size_t i = 0; i < others.count; i++) {
        const GEOSGeometry *cut = ienc_scene_geometry(both->judge->run->scene, others.items[i]);
        const int dimension = GEOSGeom_getDimensions_r(both->geos, cut);
        if (dimension >= both->my_dimension && !(join && dimension == AREAS))
            subtract(both, &rest, cut);
    }
    return rest;
}

ienc_truth ienc_target_covered(ienc_judge *judge, ienc_target target, ienc_indexes others)
{
    pair both;
    if (!pair_up(&both, judge, target, others.items[0]))
        return IENC_UNDECIDED;
    const search hunt = {&both, both.my_dimension, is_uncovered, others};
    if (both.my_dimension == POINTS)
        return ienc_truth_of(GEOSGetNumGeometries_r(both.geos, both.mine) == 1 ||
                             !find_in(&hunt, both.mine));
    for (size_t i = 0; i < others.count; i++)
        if (ask(judge, others.items[i], GEOSPreparedContainsProperly_r, both.mine) == IENC_YES)
            return IENC_YES;
    return IENC_YES - find_in_result(&hunt, uncovered_part(&both, others));
}
