#include <math.h>

#include "chart/coverage.h"
#include "validate/spatial_index_internal.h"

/* Names, through add_pair(), each key under which a feature is listed. */
typedef void list_source(ienc_spatial_index *spatial, ienc_lists *lists, uint32_t feature);

static void add_pair(ienc_lists *lists, uint32_t key, uint32_t feature)
{
    if (key == IENC_NONE)
        return;
    if (lists->items == NULL)
        lists->starts[key + 2]++;
    else
        lists->items[lists->starts[key + 1]++] = feature;
}

/* A counting sort: the first round counts, the second fills and so moves each start into place. */
static bool build_lists(ienc_spatial_index *spatial, ienc_lists *lists, size_t key_count,
                        list_source *source)
{
    const size_t feature_count = spatial->cell->features.count;
    lists->starts = ienc_arena_new(&spatial->run->arena, uint32_t, key_count + 2);
    if (lists->starts == NULL)
        return false;
    for (uint32_t i = 0; i < feature_count; i++)
        source(spatial, lists, i);
    for (size_t key = 1; key < key_count + 2; key++)
        lists->starts[key] += lists->starts[key - 1];
    lists->items = ienc_arena_new(&spatial->run->arena, uint32_t, lists->starts[key_count + 1]);
    for (uint32_t i = 0; i < feature_count && lists->items != NULL; i++)
        source(spatial, lists, i);
    return lists->items != NULL;
}

static ienc_indexes list_of(const ienc_lists *lists, uint32_t key)
{
    if (key == IENC_NONE)
        return (ienc_indexes){NULL, 0};
    return (ienc_indexes){lists->items + lists->starts[key],
                          lists->starts[key + 1] - lists->starts[key]};
}

static uint16_t own_code(const ienc_spatial_index *spatial, uint32_t feature)
{
    const ienc_class_def *class_def = spatial->figures[feature].class_def;
    return class_def != NULL ? class_def->code : spatial->cell->features.items[feature].class_code;
}

static void list_by_class(ienc_spatial_index *spatial, ienc_lists *lists, uint32_t feature)
{
    add_pair(lists, ienc_map_get(&spatial->class_keys, own_code(spatial, feature)), feature);
}

static void list_by_vector(ienc_spatial_index *spatial, ienc_lists *lists, uint32_t feature)
{
    const ienc_feature *record = &spatial->cell->features.items[feature];
    for (uint32_t i = 0; i < record->pointer_count; i++)
        add_pair(lists, record->pointers[i].target, feature);
}

static void list_by_relation(ienc_spatial_index *spatial, ienc_lists *lists, uint32_t feature)
{
    const ienc_feature *record = &spatial->cell->features.items[feature];
    for (uint32_t i = 0; i < record->relation_count; i++)
        add_pair(lists, ienc_spatial_index_find(spatial, record->relations[i].lnam), feature);
}

static bool index_feature(ienc_spatial_index *spatial, uint32_t index, const ienc_box *vector_boxes)
{
    const ienc_feature *feature = &spatial->cell->features.items[index];
    ienc_figure *figure = &spatial->figures[index];
    figure->class_def = ienc_profile_class(spatial->run->profile, feature->class_code);
    figure->box = ienc_box_empty();
    for (uint32_t i = 0; i < feature->pointer_count; i++)
        if (feature->pointers[i].target != IENC_NONE)
            figure->box = ienc_box_union(figure->box, vector_boxes[feature->pointers[i].target]);

    const uint32_t next_key = (uint32_t)spatial->class_keys.count;
    uint32_t *key = ienc_map_at(&spatial->class_keys, own_code(spatial, index));
    if (key == NULL)
        return false;
    if (*key == IENC_NONE)
        *key = next_key;
    return feature->lacks_lnam || ienc_spatial_index_find(spatial, feature->lnam) != IENC_NONE ||
           ienc_map_put(&spatial->by_lnam, feature->lnam, index);
}

static bool index_cell(ienc_spatial_index *spatial)
{
    const ienc_cell *cell = spatial->cell;
    ienc_arena *arena = &spatial->run->arena;
    ienc_box *boxes = ienc_arena_new(arena, ienc_box, cell->vectors.count);
    spatial->figures = ienc_arena_new(arena, ienc_figure, cell->features.count);
    if (boxes == NULL || spatial->figures == NULL)
        return false;
    for (size_t i = 0; i < cell->vectors.count; i++)
        boxes[i] = ienc_box_of_vector(cell, &cell->vectors.items[i]);
    for (uint32_t i = 0; i < cell->features.count; i++)
        if (!index_feature(spatial, i, boxes))
            return false;
    spatial->trees = ienc_arena_new(arena, GEOSSTRtree *, spatial->class_keys.count);
    return spatial->trees != NULL &&
           build_lists(spatial, &spatial->by_class, spatial->class_keys.count, list_by_class) &&
           build_lists(spatial, &spatial->users, cell->vectors.count, list_by_vector) &&
           build_lists(spatial, &spatial->referrers, cell->features.count, list_by_relation);
}

ienc_spatial_index *ienc_spatial_index_new(ienc_run *run)
{
    ienc_spatial_index *spatial = ienc_arena_new(&run->arena, ienc_spatial_index, 1);
    if (!ienc_run_allocated(run, spatial != NULL))
        return NULL;
    *spatial = (ienc_spatial_index){.run = run, .cell = run->cell};
    run->geos = GEOS_init_r();
    if (ienc_run_allocated(run, run->geos != NULL && index_cell(spatial)))
        return spatial;
    ienc_spatial_index_free(spatial);
    return NULL;
}

void ienc_spatial_index_free(ienc_spatial_index *spatial)
{
    if (spatial == NULL || spatial->run->geos == NULL)
        return;
    for (size_t i = 0; spatial->trees != NULL && i < spatial->class_keys.count; i++)
        if (spatial->trees[i] != NULL)
            GEOSSTRtree_destroy_r(spatial->run->geos, spatial->trees[i]);
    for (size_t i = 0; spatial->figures != NULL && i < spatial->cell->features.count; i++) {
        if (spatial->figures[i].prepared != NULL)
            GEOSPreparedGeom_destroy_r(spatial->run->geos, spatial->figures[i].prepared);
        GEOSGeom_destroy_r(spatial->run->geos, spatial->figures[i].geometry);
    }
    ienc_map_free(&spatial->by_lnam);
    ienc_map_free(&spatial->class_keys);
    ienc_shape_free(&spatial->shape);
    GEOS_finish_r(spatial->run->geos);
}

const ienc_class_def *ienc_spatial_index_class(const ienc_spatial_index *spatial, uint32_t feature)
{
    return spatial->figures[feature].class_def;
}

ienc_indexes ienc_spatial_index_of_class(const ienc_spatial_index *spatial, uint16_t class_code)
{
    return list_of(&spatial->by_class, ienc_map_get(&spatial->class_keys, class_code));
}

ienc_indexes ienc_spatial_index_users(const ienc_spatial_index *spatial, uint32_t vector)
{
    return list_of(&spatial->users, vector);
}

ienc_indexes ienc_spatial_index_referrers(const ienc_spatial_index *spatial, uint32_t feature)
{
    return list_of(&spatial->referrers, feature);
}

uint32_t ienc_spatial_index_find(const ienc_spatial_index *spatial, ienc_lnam lnam)
{
    return ienc_map_get(&spatial->by_lnam, lnam);
}

ienc_box ienc_spatial_index_box(const ienc_spatial_index *spatial, uint32_t feature)
{
    return spatial->figures[feature].box;
}

bool ienc_spatial_index_is_coverage(const ienc_spatial_index *spatial, uint32_t feature)
{
    return ienc_feature_is_coverage(&spatial->cell->features.items[feature]);
}

bool ienc_spatial_index_is_skin(const ienc_spatial_index *spatial, uint32_t feature)
{
    const ienc_class_def *class_def = spatial->figures[feature].class_def;
    return class_def != NULL && class_def->skin &&
           spatial->cell->features.items[feature].primitive == IENC_PRIMITIVE_AREA;
}

double ienc_spatial_index_metres(const ienc_spatial_index *spatial, ienc_point a, ienc_point b)
{
    static const double metres_a_degree = 111195; /* on a sphere of the earth's mean radius */
    static const double radians_a_degree = 0.017453292519943295;
    const double factor = MAX(spatial->cell->header.coordinate_factor, 1);
    const double latitude = ((double)a.y + b.y) / 2 / factor;
    const double east = ((double)a.x - b.x) * cos(latitude * radians_a_degree);
    const double north = (double)a.y - b.y;
    return sqrt(east * east + north * north) / factor * metres_a_degree;
}
