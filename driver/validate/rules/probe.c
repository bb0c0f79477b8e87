#include "validate/rules/probe.h"

#include <math.h>

/* In units of the cell's coordinates. A vertex put on a line misses it by less. */
enum { TOLERANCE = 2 };

ienc_truth ienc_truth_from_geos(char result)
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
        box = ienc_spatial_index_box(judge->run->spatial_index, target.feature);
    if (ienc_box_is_empty(box))
        return box;
    return (ienc_box){
        clamped((int64_t)box.west - TOLERANCE), clamped((int64_t)box.south - TOLERANCE),
        clamped((int64_t)box.east + TOLERANCE), clamped((int64_t)box.north + TOLERANCE)};
}

/* Only the judge's own target is ever a part of a feature. */
static const GEOSGeometry *geometry_of(ienc_judge *judge, ienc_target target)
{
    ienc_spatial_index *spatial = judge->run->spatial_index;
    if (target.vector == IENC_NONE)
        return ienc_spatial_index_geometry(spatial, target.feature);
    if (judge->own_part != NULL)
        return judge->own_part;
    const ienc_vector *vector = &judge->run->cell->vectors.items[target.vector];
    if (vector->kind == IENC_RECORD_EDGE) {
        judge->own_part = ienc_spatial_index_make_edge(spatial, vector);
    } else if (vector->point_count > 0) {
        const ienc_point point = vector->points[target.sounding != IENC_NONE ? target.sounding : 0];
        judge->own_part = GEOSGeom_createPointFromXY_r(judge->run->geos, point.x, point.y);
    }
    return judge->own_part;
}

bool ienc_pair_up(ienc_pair *both, ienc_judge *judge, ienc_target target, uint32_t other)
{
    ienc_spatial_index *spatial = judge->run->spatial_index;
    *both = (ienc_pair){.judge = judge, .geos = judge->run->geos, .target = target, .other = other};
    both->mine = geometry_of(judge, target);
    both->theirs = ienc_spatial_index_geometry(spatial, other);
    if (both->mine == NULL || both->theirs == NULL)
        return false;
    both->my_dimension = GEOSGeom_getDimensions_r(both->geos, both->mine);
    both->their_dimension = GEOSGeom_getDimensions_r(both->geos, both->theirs);
    return true;
}

ienc_truth ienc_ask(ienc_judge *judge, uint32_t feature, ienc_prepared_predicate *predicate,
                    const GEOSGeometry *geometry)
{
    ienc_spatial_index *spatial = judge->run->spatial_index;
    const GEOSPreparedGeometry *prepared = ienc_spatial_index_prepared(spatial, feature);
    return prepared != NULL && geometry != NULL
               ? ienc_truth_from_geos(predicate(judge->run->geos, prepared, geometry))
               : IENC_UNDECIDED;
}

bool ienc_ask_around(ienc_judge *judge, uint32_t feature, ienc_prepared_predicate *predicate,
                     ienc_position at)
{
    GEOSContextHandle_t geos = judge->run->geos;
    GEOSGeometry *square = GEOSGeom_createRectangle_r(geos, at.x - TOLERANCE, at.y - TOLERANCE,
                                                      at.x + TOLERANCE, at.y + TOLERANCE);
    const ienc_truth truth = ienc_ask(judge, feature, predicate, square);
    GEOSGeom_destroy_r(geos, square);
    return truth == IENC_YES;
}

ienc_truth ienc_ask_about_core(ienc_judge *judge, uint32_t feature,
                               ienc_prepared_predicate *predicate, const GEOSGeometry *area)
{
    enum { FAR_LARGER = 16 };
    GEOSContextHandle_t geos = judge->run->geos;
    const GEOSGeometry *large = ienc_spatial_index_geometry(judge->run->spatial_index, feature);
    if (GEOSGetNumCoordinates_r(geos, large) / FAR_LARGER < GEOSGetNumCoordinates_r(geos, area))
        return IENC_UNDECIDED;
    GEOSGeometry *core = GEOSBuffer_r(geos, area, -TOLERANCE, 1);
    const ienc_truth truth = core != NULL && GEOSisEmpty_r(geos, core) == 0
                                 ? ienc_ask(judge, feature, predicate, core)
                                 : IENC_UNDECIDED;
    GEOSGeom_destroy_r(geos, core);
    return truth;
}

static bool is_used_by(const ienc_spatial_index *spatial, uint32_t vector, uint32_t feature)
{
    const ienc_indexes users =
        vector != IENC_NONE ? ienc_spatial_index_users(spatial, vector) : (ienc_indexes){0};
    for (size_t i = 0; i < users.count; i++)
        if (users.items[i] == feature)
            return true;
    return false;
}

bool ienc_pair_shares_all_edges(const ienc_pair *both)
{
    const ienc_spatial_index *spatial = both->judge->run->spatial_index;
    if (both->target.vector != IENC_NONE)
        return is_used_by(spatial, both->target.vector, both->other);
    const ienc_feature *feature = ienc_judge_feature(both->judge, both->target.feature);
    for (uint32_t i = 0; i < feature->pointer_count; i++)
        if (!is_used_by(spatial, feature->pointers[i].target, both->other))
            return false;
    return true;
}

ienc_position ienc_geos_vertex(GEOSContextHandle_t geos, const GEOSCoordSequence *points,
                               unsigned index)
{
    ienc_position at = {0, 0};
    GEOSCoordSeq_getXY_r(geos, points, index, &at.x, &at.y);
    return at;
}

unsigned ienc_geos_vertices(GEOSContextHandle_t geos, const GEOSGeometry *geometry,
                            const GEOSCoordSequence **points)
{
    unsigned count = 0;
    *points = GEOSGeom_getCoordSeq_r(geos, geometry);
    return *points != NULL && GEOSCoordSeq_getSize_r(geos, *points, &count) ? count : 0;
}

static bool try_position(const ienc_search *search, ienc_position at)
{
    ienc_judge *judge = search->both->judge;
    if (!search->wanted(search, at))
        return false;
    if (search->both->target.feature == judge->own.feature) {
        judge->has_place = true;
        judge->place = (ienc_point){(int32_t)lround(at.x), (int32_t)lround(at.y)};
    }
    return true;
}

static bool try_area(const ienc_search *search, const GEOSGeometry *area)
{
    GEOSContextHandle_t geos = search->both->geos;
    GEOSGeometry *point = GEOSPointOnSurface_r(geos, area);
    const GEOSCoordSequence *points;
    const bool found = point != NULL && ienc_geos_vertices(geos, point, &points) == 1 &&
                       try_position(search, ienc_geos_vertex(geos, points, 0));
    GEOSGeom_destroy_r(geos, point);
    return found;
}

bool ienc_search_in(const ienc_search *search, const GEOSGeometry *geometry)
{
    GEOSContextHandle_t geos = search->both->geos;
    if (GEOSGeomTypeId_r(geos, geometry) >= GEOS_MULTIPOINT) {
        for (int i = 0; i < GEOSGetNumGeometries_r(geos, geometry); i++)
            if (ienc_search_in(search, GEOSGetGeometryN_r(geos, geometry, i)))
                return true;
        return false;
    }
    if (GEOSGeom_getDimensions_r(geos, geometry) != search->dimension)
        return false;
    if (search->dimension == IENC_AREAS)
        return try_area(search, geometry);
    const GEOSCoordSequence *points;
    const unsigned count = ienc_geos_vertices(geos, geometry, &points),
                   step = search->dimension == IENC_LINES;
    for (unsigned i = step; i < count; i++) {
        const ienc_position from = ienc_geos_vertex(geos, points, i - step),
                            to = ienc_geos_vertex(geos, points, i);
        if (try_position(search, (ienc_position){(from.x + to.x) / 2, (from.y + to.y) / 2}))
            return true;
    }
    return false;
}

ienc_truth ienc_search_in_result(const ienc_search *search, GEOSGeometry *result)
{
    const ienc_truth truth =
        result != NULL ? ienc_truth_of(ienc_search_in(search, result)) : IENC_UNDECIDED;
    GEOSGeom_destroy_r(search->both->geos, result);
    return truth;
}
