#include <math.h>

#include "cell/value.h"
#include "validate/scene_internal.h"

enum { CATCOV_COVERED = 1 };

/* Names, through add_pair(), each key under which a feature is listed. */
typedef void list_source(ienc_scene *scene, ienc_lists *lists, uint32_t feature);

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
static bool build_lists(ienc_scene *scene, ienc_lists *lists, size_t key_count, list_source *source)
{
    const size_t feature_count = scene->cell->features.count;
    lists->starts = ienc_arena_new(&scene->run->arena, uint32_t, key_count + 2);
    if (lists->starts == NULL)
        return false;
    for (uint32_t i = 0; i < feature_count; i++)
        source(scene, lists, i);
    for (size_t key = 1; key < key_count + 2; key++)
        lists->starts[key] += lists->starts[key - 1];
    lists->items = ienc_arena_new(&scene->run->arena, uint32_t, lists->starts[key_count + 1]);
    for (uint32_t i = 0; i < feature_count && lists->items != NULL; i++)
        source(scene, lists, i);
    return lists->items != NULL;
}

static ienc_indexes list_of(const ienc_lists *lists, uint32_t key)
{
    if (key == IENC_NONE)
        return (ienc_indexes){NULL, 0};
    return (ienc_indexes){lists->items + lists->starts[key],
                          lists->starts[key + 1] - lists->starts[key]};
}

static uint16_t own_code(const ienc_scene *scene, uint32_t feature)
{
    const ienc_class_def *class_def = scene->figures[feature].class_def;
    return class_def != NULL ? class_def->code : scene->cell->features.items[feature].class_code;
}

static void list_by_class(ienc_scene *scene, ienc_lists *lists, uint32_t feature)
{
    add_pair(lists, ienc_map_get(&scene->class_keys, own_code(scene, feature)), feature);
}

static void list_by_vector(ienc_scene *scene, ienc_lists *lists, uint32_t feature)
{
    const ienc_feature *record = &scene->cell->features.items[feature];
    for (uint32_t i = 0; i < record->pointer_count; i++)
        add_pair(lists, record->pointers[i].target, feature);
}

static void list_by_relation(ienc_scene *scene, ienc_lists *lists, uint32_t feature)
{
    const ienc_feature *record = &scene->cell->features.items[feature];
    for (uint32_t i = 0; i < record->relation_count; i++)
        add_pair(lists, ienc_scene_find(scene, record->relations[i].lnam), feature);
}

static bool index_feature(ienc_scene *scene, uint32_t index, const ienc_box *vector_boxes)
{
    const ienc_feature *feature = &scene->cell->features.items[index];
    ienc_figure *figure = &scene->figures[index];
    figure->class_def = ienc_profile_class(scene->run->profile, feature->class_code);
    figure->box = ienc_box_empty();
    for (uint32_t i = 0; i < feature->pointer_count; i++)
        if (feature->pointers[i].target != IENC_NONE)
            figure->box = ienc_box_union(figure->box, vector_boxes[feature->pointers[i].target]);

    const uint32_t next_key = (uint32_t)scene->class_keys.count;
    uint32_t *key = ienc_map_at(&scene->class_keys, own_code(scene, index));
    if (key == NULL)
        return false;
    if (*key == IENC_NONE)
        *key = next_key;
    return feature->lacks_lnam || ienc_scene_find(scene, feature->lnam) != IENC_NONE ||
           ienc_map_put(&scene->by_lnam, feature->lnam, index);
}

static bool index_cell(ienc_scene *scene)
{
    const ienc_cell *cell = scene->cell;
    ienc_arena *arena = &scene->run->arena;
    ienc_box *boxes = ienc_arena_new(arena, ienc_box, cell->vectors.count);
    scene->figures = ienc_arena_new(arena, ienc_figure, cell->features.count);
    if (boxes == NULL || scene->figures == NULL)
        return false;
    for (size_t i = 0; i < cell->vectors.count; i++)
        boxes[i] = ienc_box_of_vector(cell, &cell->vectors.items[i]);
    for (uint32_t i = 0; i < cell->features.count; i++)
        if (!index_feature(scene, i, boxes))
            return false;
    scene->trees = ienc_arena_new(arena, GEOSSTRtree *, scene->class_keys.count);
    return scene->trees != NULL &&
           build_lists(scene, &scene->by_class, scene->class_keys.count, list_by_class) &&
           build_lists(scene, &scene->users, cell->vectors.count, list_by_vector) &&
           build_lists(scene, &scene->referrers, cell->features.count, list_by_relation);
}

ienc_scene *ienc_scene_new(ienc_run *run)
{
    ienc_scene *scene = ienc_arena_new(&run->arena, ienc_scene, 1);
    if (!ienc_run_allocated(run, scene != NULL))
        return NULL;
    *scene = (ienc_scene){.run = run, .cell = run->cell, .geos = GEOS_init_r()};
    if (ienc_run_allocated(run, scene->geos != NULL && index_cell(scene)))
        return scene;
    ienc_scene_free(scene);
    return NULL;
}

void ienc_scene_free(ienc_scene *scene)
{
    if (scene == NULL || scene->geos == NULL)
        return;
    for (size_t i = 0; scene->trees != NULL && i < scene->class_keys.count; i++)
        if (scene->trees[i] != NULL)
            GEOSSTRtree_destroy_r(scene->geos, scene->trees[i]);
    for (size_t i = 0; scene->figures != NULL && i < scene->cell->features.count; i++) {
        if (scene->figures[i].prepared != NULL)
            GEOSPreparedGeom_destroy_r(scene->geos, scene->figures[i].prepared);
        if (scene->figures[i].geometry != NULL)
            GEOSGeom_destroy_r(scene->geos, scene->figures[i].geometry);
    }
    ienc_map_free(&scene->by_lnam);
    ienc_map_free(&scene->class_keys);
    ienc_shape_free(&scene->shape);
    GEOS_finish_r(scene->geos);
}

const ienc_class_def *ienc_scene_class(const ienc_scene *scene, uint32_t feature)
{
    return scene->figures[feature].class_def;
}

ienc_indexes ienc_scene_of_class(const ienc_scene *scene, uint16_t class_code)
{
    return list_of(&scene->by_class, ienc_map_get(&scene->class_keys, class_code));
}

ienc_indexes ienc_scene_users(const ienc_scene *scene, uint32_t vector)
{
    return list_of(&scene->users, vector);
}

ienc_indexes ienc_scene_referrers(const ienc_scene *scene, uint32_t feature)
{
    return list_of(&scene->referrers, feature);
}

uint32_t ienc_scene_find(const ienc_scene *scene, ienc_lnam lnam)
{
    return ienc_map_get(&scene->by_lnam, lnam);
}

ienc_box ienc_scene_box(const ienc_scene *scene, uint32_t feature)
{
    return scene->figures[feature].box;
}

GEOSContextHandle_t ienc_scene_geos(const ienc_scene *scene)
{
    return scene->geos;
}

static bool is_coverage(const ienc_feature *feature)
{
    if (feature->class_code != IENC_CLASS_M_COVR || feature->primitive != IENC_PRIMITIVE_AREA)
        return false;
    const char *value = ienc_record_value(feature, IENC_ATTRIBUTE_CATCOV);
    int32_t category;
    return value != NULL && ienc_value_integer(value, &category) && category == CATCOV_COVERED;
}

bool ienc_scene_is_coverage(const ienc_scene *scene, uint32_t feature)
{
    return is_coverage(&scene->cell->features.items[feature]);
}

bool ienc_scene_is_skin(const ienc_scene *scene, uint32_t feature)
{
    const ienc_class_def *class_def = scene->figures[feature].class_def;
    return class_def != NULL && class_def->skin &&
           scene->cell->features.items[feature].primitive == IENC_PRIMITIVE_AREA;
}

double ienc_scene_metres(const ienc_scene *scene, ienc_point a, ienc_point b)
{
    static const double metres_a_degree = 111195; /* on a sphere of the earth's mean radius */
    static const double radians_a_degree = 0.017453292519943295;
    const double factor = MAX(scene->cell->header.coordinate_factor, 1);
    const double latitude = ((double)a.y + b.y) / 2 / factor;
    const double east = ((double)a.x - b.x) * cos(latitude * radians_a_degree);
    const double north = (double)a.y - b.y;
    return sqrt(east * east + north * north) / factor * metres_a_degree;
}
