#include <math.h>

#include "validate/spatial_index_internal.h"

enum { LEAST_LINE_POINTS = 2, LEAST_RING_POINTS = 4, TREE_NODE_CAPACITY = 10 };

bool ienc_geos_add_part(ienc_run *run, ienc_geometries *parts, GEOSGeometry *geometry)
{
    if (geometry != NULL && ienc_run_allocated(run, ienc_array_push(parts, geometry)))
        return true;
    GEOSGeom_destroy_r(run->geos, geometry);
    return false;
}

static GEOSGeometry *collect(const ienc_run *run, int type, ienc_geometries *parts)
{
    GEOSGeometry *collection =
        GEOSGeom_createCollection_r(run->geos, type, parts->items, (unsigned)parts->count);
    ienc_array_free(parts);
    return collection;
}

GEOSGeometry *ienc_geos_unite(const ienc_run *run, int type, ienc_geometries *parts)
{
    GEOSGeometry *all = collect(run, type, parts);
    GEOSGeometry *united = all == NULL ? NULL : GEOSUnaryUnion_r(run->geos, all);
    GEOSGeom_destroy_r(run->geos, all);
    return united;
}

static GEOSCoordSequence *make_sequence(const ienc_run *run, const ienc_point *points, size_t count)
{
    GEOSCoordSequence *sequence = GEOSCoordSeq_create_r(run->geos, (unsigned)count, 2);
    for (unsigned i = 0; sequence != NULL && i < count; i++)
        GEOSCoordSeq_setXY_r(run->geos, sequence, i, points[i].x, points[i].y);
    return sequence;
}

static GEOSGeometry *make_line(const ienc_run *run, const ienc_point *points, size_t count)
{
    GEOSCoordSequence *sequence =
        count < LEAST_LINE_POINTS ? NULL : make_sequence(run, points, count);
    return sequence == NULL ? NULL : GEOSGeom_createLineString_r(run->geos, sequence);
}

static GEOSGeometry *make_ring(const ienc_run *run, const ienc_point *points, size_t count)
{
    if (count < LEAST_RING_POINTS || !ienc_point_equal(points[0], points[count - 1]))
        return NULL;
    GEOSCoordSequence *sequence = make_sequence(run, points, count);
    return sequence == NULL ? NULL : GEOSGeom_createLinearRing_r(run->geos, sequence);
}

GEOSGeometry *ienc_geos_make_polygon(const ienc_run *run, const ienc_point *points, size_t count)
{
    GEOSGeometry *ring = make_ring(run, points, count);
    return ring == NULL ? NULL : GEOSGeom_createPolygon_r(run->geos, ring, NULL, 0);
}

GEOSGeometry *ienc_geos_make_box(const ienc_run *run, ienc_box box)
{
    return GEOSGeom_createRectangle_r(run->geos, box.west, box.south, box.east, box.north);
}

/* Faults of the records are for the checks to report; only a lack of memory ends the run. */
static bool shaped(ienc_spatial_index *spatial, ienc_status status)
{
    return ienc_run_allocated(spatial->run, status != IENC_NO_MEMORY) && status == IENC_OK;
}

GEOSGeometry *ienc_spatial_index_make_edge(ienc_spatial_index *spatial, const ienc_vector *edge)
{
    ienc_error error;
    if (!shaped(spatial, ienc_shape_build_edge(&spatial->shape, spatial->cell, edge, &error)))
        return NULL;
    return make_line(spatial->run, spatial->shape.points.items, spatial->shape.points.count);
}

/* The polygon whose outer ring is part `*next` of the shape; `*next` moves past its holes. */
static GEOSGeometry *take_polygon(ienc_spatial_index *spatial, size_t *next)
{
    const ienc_shape *shape = &spatial->shape;
    const ienc_part *part = &shape->parts.items[*next];
    GEOSGeometry *outer = make_ring(spatial->run, shape->points.items + part->first, part->count);
    ienc_geometries holes = {0};
    while (++*next < shape->parts.count && (++part)->hole)
        if (outer != NULL)
            ienc_geos_add_part(
                spatial->run, &holes,
                make_ring(spatial->run, shape->points.items + part->first, part->count));
    GEOSGeometry *polygon = outer == NULL
                                ? NULL
                                : GEOSGeom_createPolygon_r(spatial->run->geos, outer, holes.items,
                                                           (unsigned)holes.count);
    ienc_array_free(&holes);
    return polygon;
}

static GEOSGeometry *convert_shape(ienc_spatial_index *spatial, uint8_t primitive)
{
    const ienc_shape *shape = &spatial->shape;
    ienc_geometries parts = {0};
    int type = GEOS_MULTIPOINT;
    if (primitive == IENC_PRIMITIVE_AREA) {
        type = GEOS_MULTIPOLYGON;
        for (size_t next = 0; next < shape->parts.count;)
            ienc_geos_add_part(spatial->run, &parts, take_polygon(spatial, &next));
    } else if (primitive == IENC_PRIMITIVE_LINE) {
        type = GEOS_MULTILINESTRING;
        ienc_array_for (const ienc_part, part, &shape->parts)
            ienc_geos_add_part(
                spatial->run, &parts,
                make_line(spatial->run, shape->points.items + part->first, part->count));
    } else {
        ienc_array_for (const ienc_point, point, &shape->points)
            ienc_geos_add_part(
                spatial->run, &parts,
                GEOSGeom_createPointFromXY_r(spatial->run->geos, point->x, point->y));
    }
    if (parts.count > 1)
        return collect(spatial->run, type, &parts);
    GEOSGeometry *single = parts.count == 1 ? parts.items[0] : NULL;
    ienc_array_free(&parts);
    return single;
}

/* Destroys `geometry`. NULL if nothing of its dimension is left. */
static GEOSGeometry *repair(const ienc_run *run, GEOSGeometry *geometry)
{
    GEOSGeometry *repaired = NULL;
    GEOSMakeValidParams *parameters = GEOSMakeValidParams_create_r(run->geos);
    if (parameters != NULL) {
        GEOSMakeValidParams_setMethod_r(run->geos, parameters, GEOS_MAKE_VALID_STRUCTURE);
        GEOSMakeValidParams_setKeepCollapsed_r(run->geos, parameters, 0);
        repaired = GEOSMakeValidWithParams_r(run->geos, geometry, parameters);
        GEOSMakeValidParams_destroy_r(run->geos, parameters);
    }
    GEOSGeom_destroy_r(run->geos, geometry);
    if (repaired == NULL || GEOSisEmpty_r(run->geos, repaired) == 0)
        return repaired;
    GEOSGeom_destroy_r(run->geos, repaired);
    return NULL;
}

const GEOSGeometry *ienc_spatial_index_geometry(ienc_spatial_index *spatial, uint32_t feature)
{
    ienc_figure *figure = &spatial->figures[feature];
    if (figure->built)
        return figure->geometry;
    figure->built = true;

    const ienc_feature *record = &spatial->cell->features.items[feature];
    ienc_error error;
    if (!shaped(spatial, ienc_shape_build(&spatial->shape, spatial->cell, record, &error)))
        return NULL;
    GEOSGeometry *geometry = convert_shape(spatial, record->primitive);
    if (geometry == NULL)
        return NULL;
    figure->sound = GEOSisValid_r(spatial->run->geos, geometry) == 1;
    figure->geometry = figure->sound ? geometry : repair(spatial->run, geometry);
    return figure->geometry;
}

const GEOSPreparedGeometry *ienc_spatial_index_prepared(ienc_spatial_index *spatial,
                                                        uint32_t feature)
{
    ienc_figure *figure = &spatial->figures[feature];
    if (figure->prepared == NULL && ienc_spatial_index_geometry(spatial, feature) != NULL)
        figure->prepared = GEOSPrepare_r(spatial->run->geos, figure->geometry);
    return figure->prepared;
}

bool ienc_spatial_index_is_sound(ienc_spatial_index *spatial, uint32_t feature)
{
    return ienc_spatial_index_geometry(spatial, feature) != NULL && spatial->figures[feature].sound;
}

static int32_t nearest_coordinate(double value)
{
    return (int32_t)lround(fmax(INT32_MIN, fmin(INT32_MAX, value)));
}

bool ienc_geos_point_on(const ienc_run *run, const GEOSGeometry *geometry, ienc_point *point)
{
    GEOSGeometry *inside = geometry == NULL ? NULL : GEOSPointOnSurface_r(run->geos, geometry);
    double x, y;
    const bool found = inside != NULL && GEOSisEmpty_r(run->geos, inside) == 0 &&
                       GEOSGeomGetX_r(run->geos, inside, &x) == 1 &&
                       GEOSGeomGetY_r(run->geos, inside, &y) == 1;
    if (found)
        *point = (ienc_point){nearest_coordinate(x), nearest_coordinate(y)};
    GEOSGeom_destroy_r(run->geos, inside);
    return found;
}

static GEOSSTRtree *build_tree(ienc_spatial_index *spatial, uint16_t class_code)
{
    GEOSSTRtree *tree = GEOSSTRtree_create_r(spatial->run->geos, TREE_NODE_CAPACITY);
    const ienc_indexes members = ienc_spatial_index_of_class(spatial, class_code);
    for (size_t i = 0; tree != NULL && i < members.count; i++) {
        ienc_figure *figure = &spatial->figures[members.items[i]];
        GEOSGeometry *box =
            ienc_box_is_empty(figure->box) ? NULL : ienc_geos_make_box(spatial->run, figure->box);
        if (box != NULL)
            GEOSSTRtree_insert_r(spatial->run->geos, tree, box, figure);
        GEOSGeom_destroy_r(spatial->run->geos, box);
    }
    return tree;
}

typedef struct query {
    ienc_spatial_index *spatial;
    ienc_index_array *hits;
} query;

static void add_hit(void *item, void *context)
{
    const query *asked = context;
    const uint32_t feature = (uint32_t)((ienc_figure *)item - asked->spatial->figures);
    ienc_run_allocated(asked->spatial->run, ienc_array_push(asked->hits, feature));
}

static int compare_indexes(const void *a, const void *b)
{
    const uint32_t first = *(const uint32_t *)a;
    const uint32_t second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

void ienc_index_array_sort(ienc_index_array *array, size_t first)
{
    if (array->count - first > 1)
        qsort(array->items + first, array->count - first, sizeof *array->items, compare_indexes);
}

void ienc_spatial_index_query(ienc_spatial_index *spatial, uint16_t class_code, ienc_box box,
                              ienc_index_array *hits)
{
    const uint32_t key = ienc_map_get(&spatial->class_keys, class_code);
    if (key == IENC_NONE || ienc_box_is_empty(box))
        return;
    if (spatial->trees[key] == NULL)
        spatial->trees[key] = build_tree(spatial, class_code);
    GEOSGeometry *window = ienc_geos_make_box(spatial->run, box);
    const size_t first = hits->count;
    if (ienc_run_allocated(spatial->run, spatial->trees[key] != NULL && window != NULL))
        GEOSSTRtree_query_r(spatial->run->geos, spatial->trees[key], window, add_hit,
                            &(query){spatial, hits});
    GEOSGeom_destroy_r(spatial->run->geos, window);
    ienc_index_array_sort(hits, first);
}
