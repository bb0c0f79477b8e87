#include <math.h>

#include "validate/scene_internal.h"

enum { LEAST_LINE_POINTS = 2, LEAST_RING_POINTS = 4, TREE_NODE_CAPACITY = 10 };

void ienc_scene_discard(const ienc_scene *scene, GEOSGeometry *geometry)
{
    if (geometry != NULL)
        GEOSGeom_destroy_r(scene->geos, geometry);
}

bool ienc_scene_add_part(const ienc_scene *scene, ienc_geometries *parts, GEOSGeometry *geometry)
{
    if (geometry != NULL && ienc_run_allocated(scene->run, ienc_array_push(parts, geometry)))
        return true;
    ienc_scene_discard(scene, geometry);
    return false;
}

GEOSGeometry *ienc_scene_collect(const ienc_scene *scene, int type, ienc_geometries *parts)
{
    GEOSGeometry *collection =
        GEOSGeom_createCollection_r(scene->geos, type, parts->items, (unsigned)parts->count);
    ienc_array_free(parts);
    return collection;
}

static GEOSCoordSequence *make_sequence(const ienc_scene *scene, const ienc_point *points,
                                        size_t count)
{
    GEOSCoordSequence *sequence = GEOSCoordSeq_create_r(scene->geos, (unsigned)count, 2);
    for (unsigned i = 0; sequence != NULL && i < count; i++)
        GEOSCoordSeq_setXY_r(scene->geos, sequence, i, points[i].x, points[i].y);
    return sequence;
}

GEOSGeometry *ienc_scene_make_line(const ienc_scene *scene, const ienc_point *points, size_t count)
{
    GEOSCoordSequence *sequence =
        count < LEAST_LINE_POINTS ? NULL : make_sequence(scene, points, count);
    return sequence == NULL ? NULL : GEOSGeom_createLineString_r(scene->geos, sequence);
}

static GEOSGeometry *make_ring(const ienc_scene *scene, const ienc_point *points, size_t count)
{
    if (count < LEAST_RING_POINTS || !ienc_point_equal(points[0], points[count - 1]))
        return NULL;
    GEOSCoordSequence *sequence = make_sequence(scene, points, count);
    return sequence == NULL ? NULL : GEOSGeom_createLinearRing_r(scene->geos, sequence);
}

GEOSGeometry *ienc_scene_make_polygon(const ienc_scene *scene, const ienc_point *points,
                                      size_t count)
{
    GEOSGeometry *ring = make_ring(scene, points, count);
    return ring == NULL ? NULL : GEOSGeom_createPolygon_r(scene->geos, ring, NULL, 0);
}

GEOSGeometry *ienc_scene_make_box(const ienc_scene *scene, ienc_box box)
{
    return GEOSGeom_createRectangle_r(scene->geos, box.west, box.south, box.east, box.north);
}

/* Faults of the records are for the checks to report; only a lack of memory ends the run. */
static bool shaped(ienc_scene *scene, ienc_status status)
{
    return ienc_run_allocated(scene->run, status != IENC_NO_MEMORY) && status == IENC_OK;
}

GEOSGeometry *ienc_scene_make_edge(ienc_scene *scene, const ienc_vector *edge)
{
    ienc_error error;
    if (!shaped(scene, ienc_shape_build_edge(&scene->shape, scene->cell, edge, &error)))
        return NULL;
    return ienc_scene_make_line(scene, scene->shape.points.items, scene->shape.points.count);
}

/* The polygon whose outer ring is part `*next` of the shape; `*next` moves past its holes. */
static GEOSGeometry *take_polygon(ienc_scene *scene, size_t *next)
{
    const ienc_shape *shape = &scene->shape;
    const ienc_part *part = &shape->parts.items[*next];
    GEOSGeometry *outer = make_ring(scene, shape->points.items + part->first, part->count);
    ienc_geometries holes = {0};
    while (++*next < shape->parts.count && (++part)->hole)
        if (outer != NULL)
            ienc_scene_add_part(scene, &holes,
                                make_ring(scene, shape->points.items + part->first, part->count));
    GEOSGeometry *polygon =
        outer == NULL
            ? NULL
            : GEOSGeom_createPolygon_r(scene->geos, outer, holes.items, (unsigned)holes.count);
    ienc_array_free(&holes);
    return polygon;
}

static GEOSGeometry *convert_shape(ienc_scene *scene, uint8_t primitive)
{
    const ienc_shape *shape = &scene->shape;
    ienc_geometries parts = {0};
    int type = GEOS_MULTIPOINT;
    if (primitive == IENC_PRIMITIVE_AREA) {
        type = GEOS_MULTIPOLYGON;
        for (size_t next = 0; next < shape->parts.count;)
            ienc_scene_add_part(scene, &parts, take_polygon(scene, &next));
    } else if (primitive == IENC_PRIMITIVE_LINE) {
        type = GEOS_MULTILINESTRING;
        ienc_array_for (const ienc_part, part, &shape->parts)
            ienc_scene_add_part(
                scene, &parts,
                ienc_scene_make_line(scene, shape->points.items + part->first, part->count));
    } else {
        ienc_array_for (const ienc_point, point, &shape->points)
            ienc_scene_add_part(scene, &parts,
                                GEOSGeom_createPointFromXY_r(scene->geos, point->x, point->y));
    }
    if (parts.count > 1)
        return ienc_scene_collect(scene, type, &parts);
    GEOSGeometry *single = parts.count == 1 ? parts.items[0] : NULL;
    ienc_array_free(&parts);
    return single;
}

/* Destroys `geometry`. NULL if nothing of its dimension is left. */
static GEOSGeometry *repair(const ienc_scene *scene, GEOSGeometry *geometry)
{
    GEOSGeometry *repaired = NULL;
    GEOSMakeValidParams *parameters = GEOSMakeValidParams_create_r(scene->geos);
    if (parameters != NULL) {
        GEOSMakeValidParams_setMethod_r(scene->geos, parameters, GEOS_MAKE_VALID_STRUCTURE);
        GEOSMakeValidParams_setKeepCollapsed_r(scene->geos, parameters, 0);
        repaired = GEOSMakeValidWithParams_r(scene->geos, geometry, parameters);
        GEOSMakeValidParams_destroy_r(scene->geos, parameters);
    }
    ienc_scene_discard(scene, geometry);
    if (repaired == NULL || GEOSisEmpty_r(scene->geos, repaired) == 0)
        return repaired;
    ienc_scene_discard(scene, repaired);
    return NULL;
}

const GEOSGeometry *ienc_scene_geometry(ienc_scene *scene, uint32_t feature)
{
    ienc_figure *figure = &scene->figures[feature];
    if (figure->built)
        return figure->geometry;
    figure->built = true;

    const ienc_feature *record = &scene->cell->features.items[feature];
    ienc_error error;
    if (!shaped(scene, ienc_shape_build(&scene->shape, scene->cell, record, &error)))
        return NULL;
    GEOSGeometry *geometry = convert_shape(scene, record->primitive);
    if (geometry == NULL)
        return NULL;
    figure->sound = GEOSisValid_r(scene->geos, geometry) == 1;
    figure->geometry = figure->sound ? geometry : repair(scene, geometry);
    return figure->geometry;
}

const GEOSPreparedGeometry *ienc_scene_prepared(ienc_scene *scene, uint32_t feature)
{
    ienc_figure *figure = &scene->figures[feature];
    if (figure->prepared == NULL && ienc_scene_geometry(scene, feature) != NULL)
        figure->prepared = GEOSPrepare_r(scene->geos, figure->geometry);
    return figure->prepared;
}

bool ienc_scene_is_sound(ienc_scene *scene, uint32_t feature)
{
    return ienc_scene_geometry(scene, feature) != NULL && scene->figures[feature].sound;
}

static int32_t nearest_coordinate(double value)
{
    return (int32_t)lround(fmax(INT32_MIN, fmin(INT32_MAX, value)));
}

bool ienc_scene_point_on(const ienc_scene *scene, const GEOSGeometry *geometry, ienc_point *point)
{
    GEOSGeometry *inside = geometry == NULL ? NULL : GEOSPointOnSurface_r(scene->geos, geometry);
    double x, y;
    const bool found = inside != NULL && GEOSisEmpty_r(scene->geos, inside) == 0 &&
                       GEOSGeomGetX_r(scene->geos, inside, &x) == 1 &&
                       GEOSGeomGetY_r(scene->geos, inside, &y) == 1;
    if (found)
        *point = (ienc_point){nearest_coordinate(x), nearest_coordinate(y)};
    ienc_scene_discard(scene, inside);
    return found;
}

static GEOSSTRtree *build_tree(ienc_scene *scene, uint16_t class_code)
{
    GEOSSTRtree *tree = GEOSSTRtree_create_r(scene->geos, TREE_NODE_CAPACITY);
    const ienc_indexes members = ienc_scene_of_class(scene, class_code);
    for (size_t i = 0; tree != NULL && i < members.count; i++) {
        ienc_figure *figure = &scene->figures[members.items[i]];
        GEOSGeometry *box =
            ienc_box_is_empty(figure->box) ? NULL : ienc_scene_make_box(scene, figure->box);
        if (box != NULL)
            GEOSSTRtree_insert_r(scene->geos, tree, box, figure);
        ienc_scene_discard(scene, box);
    }
    return tree;
}

typedef struct query {
    ienc_scene *scene;
    ienc_index_array *hits;
} query;

static void add_hit(void *item, void *context)
{
    const query *asked = context;
    const uint32_t feature = (uint32_t)((ienc_figure *)item - asked->scene->figures);
    ienc_run_allocated(asked->scene->run, ienc_array_push(asked->hits, feature));
}

static int compare_indexes(const void *a, const void *b)
{
    const uint32_t first = *(const uint32_t *)a;
    const uint32_t second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

void ienc_scene_query(ienc_scene *scene, uint16_t class_code, ienc_box box, ienc_index_array *hits)
{
    const uint32_t key = ienc_map_get(&scene->class_keys, class_code);
    if (key == IENC_NONE || ienc_box_is_empty(box))
        return;
    if (scene->trees[key] == NULL)
        scene->trees[key] = build_tree(scene, class_code);
    GEOSGeometry *window = ienc_scene_make_box(scene, box);
    const size_t first = hits->count;
    if (ienc_run_allocated(scene->run, scene->trees[key] != NULL && window != NULL))
        GEOSSTRtree_query_r(scene->geos, scene->trees[key], window, add_hit, &(query){scene, hits});
    ienc_scene_discard(scene, window);
    if (hits->count - first > 1)
        qsort(hits->items + first, hits->count - first, sizeof *hits->items, compare_indexes);
}
