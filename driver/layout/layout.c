/* Sorts the features of a chart into layers. */
#include "layout/layout.h"

#include "cpl_string.h"

#include "base/limits.h"
#include "cell/geometry_type.h"
#include "layout/names.h"
#include "layout/schema.h"

/* After this many warnings of broken features, one more gives the number of the rest. */
enum { MOST_WARNINGS = 20 };

/* Where a faulty cell repeats a record number, all but the last record get FIDs from here on. */
#define FIRST_SPARE_FID ((int64_t)1 << 60)

/* Where a feature goes. */
typedef struct placing {
    uint16_t layer;
    bool broken;
    bool split; /* into a row for each sounding */
} placing;

typedef struct sorter {
    ienc_layout *layout;
    const ienc_cell *cell;
    ienc_map layers;     /* from a feature's class code and primitive to the index of its layer */
    ienc_map primitives; /* from a layer's class code to the primitives that the class has */
    IENC_ARRAY(placing) placings; /* of each feature */
    ienc_shape scratch;
    size_t row_count, broken_count;
} sorter;

static ienc_status add_layer(ienc_layout *layout, ienc_layer model, ienc_layer **layer,
                             ienc_error *error)
{
    if (layout->layers.count == IENC_MAX_LAYERS)
        return ienc_fail(error, IENC_TOO_LARGE, "past the limit of %d layers", IENC_MAX_LAYERS);
    *layer = ienc_arena_copy(&layout->arena, &model, sizeof model);
    return *layer != NULL && ienc_array_push(&layout->layers, *layer) ? IENC_OK
                                                                      : ienc_out_of_memory(error);
}

static ienc_status layer_of(sorter *s, const ienc_feature *feature, uint32_t *index,
                            ienc_error *error)
{
    const uint8_t slot = feature->primitive <= IENC_PRIMITIVE_AREA ? feature->primitive : 0;
    const uint64_t key = (uint64_t)feature->class_code << 8 | slot;
    if ((*index = ienc_map_get(&s->layers, key)) != IENC_NONE)
        return IENC_OK;

    /* Two codes of one class share a layer. */
    const ienc_class_def *def = ienc_profile_class(s->layout->chart->profile, feature->class_code);
    const ienc_layer model = {.class_code = def != NULL ? def->code : feature->class_code,
                              .class_def = def,
                              .primitive = slot != 0 ? slot : IENC_PRIMITIVE_NONE,
                              .geometry_type = ienc_type_of_primitive(slot)};
    const uint64_t own_key = (uint64_t)model.class_code << 8 | slot;
    if ((*index = ienc_map_get(&s->layers, own_key)) == IENC_NONE) {
        ienc_layer *layer;
        *index = (uint32_t)s->layout->layers.count;
        IENC_TRY(add_layer(s->layout, model, &layer, error));
    }
    uint32_t *present = ienc_map_at(&s->primitives, model.class_code);
    if (present == NULL || !ienc_map_put(&s->layers, key, *index) ||
        !ienc_map_put(&s->layers, own_key, *index))
        return ienc_out_of_memory(error);
    *present = (*present == IENC_NONE ? 0 : *present) | IENC_PRIMITIVE_BIT(model.primitive);
    return IENC_OK;
}

static ienc_status count_rows(sorter *s, size_t more, ienc_error *error)
{
    if ((s->row_count += more) > IENC_MAX_ROWS)
        return ienc_fail(error, IENC_TOO_LARGE, "past the limit of %d rows", IENC_MAX_ROWS);
    return IENC_OK;
}

static ienc_status add_row(sorter *s, ienc_layer *layer, ienc_row row, ienc_error *error)
{
    IENC_TRY(count_rows(s, 1, error));
    return ienc_arena_push(&s->layout->arena, &layer->rows, row) ? IENC_OK
                                                                 : ienc_out_of_memory(error);
}

static void warn_of_broken(sorter *s, const ienc_layer *layer, const ienc_feature *feature,
                           const char *shown, const char *why)
{
    const ienc_chart *chart = s->layout->chart;
    if (s->broken_count++ < MOST_WARNINGS)
        ienc_warn(&chart->reporter, "%s: feature %u (%s, LNAM %016llX) is shown %s: %s",
                  chart->path, feature->id,
                  layer->class_def != NULL ? layer->class_def->acronym : "of an unknown class",
                  (unsigned long long)feature->lnam, shown, why);
}

/* Finds a feature's layer, and adds the number of its rows to that layer's `room`. */
static ienc_status place_feature(sorter *s, const ienc_feature *feature, ienc_error *error)
{
    uint32_t index;
    IENC_TRY(layer_of(s, feature, &index, error));
    ienc_layer *layer = s->layout->layers.items[index];

    size_t parts;
    const ienc_status status = ienc_shape_count(&s->scratch, s->cell, feature, &parts, error);
    if (status == IENC_MALFORMED)
        warn_of_broken(s, layer, feature, "without geometry", error->message);
    else if (status != IENC_OK)
        return status;
    else if (s->scratch.salvaged)
        warn_of_broken(s, layer, feature,
                       feature->primitive == IENC_PRIMITIVE_LINE ? "only in part"
                                                                 : "with its ring closed",
                       error->message);

    const bool drawn = status == IENC_OK && parts > 0;
    const bool points = drawn && feature->primitive == IENC_PRIMITIVE_POINT;
    const bool split = points && layer->class_code == IENC_CLASS_SOUNDG;
    if (points && s->cell->vectors.items[feature->pointers[0].target].depths != NULL)
        layer->geometry_type = OGR_GT_SetZ(layer->geometry_type);
    if (drawn && parts > 1 && !split && wkbFlatten(layer->geometry_type) <= wkbPolygon)
        layer->geometry_type = OGR_GT_GetCollection(layer->geometry_type);

    s->placings.items[s->placings.count++] = (placing){(uint16_t)index, status != IENC_OK, split};
    layer->rows.room += split ? parts : 1;
    return count_rows(s, split ? parts : 1, error);
}

/* `earlier` rows come before the feature's in the file. Returns the number of its rows. */
static size_t add_feature_rows(sorter *s, uint32_t index, size_t earlier)
{
    const ienc_feature *feature = &s->cell->features.items[index];
    const placing place = s->placings.items[index];
    ienc_layer *layer = s->layout->layers.items[place.layer];
    const bool repeated = ienc_cell_find(s->cell, IENC_RECORD_FEATURE, feature->id) != index;
    ienc_row row = {.fid = repeated ? FIRST_SPARE_FID + (int64_t)earlier : feature->id,
                    .feature = index,
                    .vector = IENC_NONE,
                    .broken = place.broken};
    const size_t first = layer->rows.count;
    if (!place.split)
        layer->rows.items[layer->rows.count++] = row;
    for (size_t i = 0; place.split && i < feature->pointer_count; i++) {
        row.vector = feature->pointers[i].target;
        const uint32_t count = s->cell->vectors.items[row.vector].point_count;
        for (row.point = 0; row.point < count;
             row.point++, row.fid += repeated ? 1 : ienc_fid(0, 1))
            layer->rows.items[layer->rows.count++] = row;
    }
    return layer->rows.count - first;
}

/* The rows are counted first, so that exactly enough memory is allocated. */
static ienc_status add_class_layers(sorter *s, ienc_error *error)
{
    if (!ienc_array_reserve(&s->placings, s->cell->features.count))
        return ienc_out_of_memory(error);
    ienc_array_for (const ienc_feature, feature, &s->cell->features)
        IENC_TRY(place_feature(s, feature, error));

    ienc_array_for (ienc_layer *, each, &s->layout->layers) {
        ienc_layer *layer = *each;
        layer->rows.items =
            ienc_arena_alloc(&s->layout->arena, layer->rows.room * sizeof(ienc_row));
        if (layer->rows.items == NULL)
            return ienc_out_of_memory(error);
    }
    size_t earlier = 0;
    for (uint32_t i = 0; i < s->placings.count; i++)
        earlier += add_feature_rows(s, i, earlier);
    return IENC_OK;
}

static ienc_status add_edge_row(sorter *s, ienc_layer *layer, uint32_t feature, uint32_t edge,
                                ienc_error *error)
{
    const ienc_vector *vector = &s->cell->vectors.items[edge];
    const ienc_row row = {.fid = (int64_t)layer->rows.count + 1,
                          .feature = feature,
                          .vector = edge,
                          .broken = ienc_edge_node(s->cell, vector, IENC_BEGIN_NODE) == NULL ||
                                    ienc_edge_node(s->cell, vector, IENC_END_NODE) == NULL};
    return add_row(s, layer, row, error);
}

static ienc_status add_edge_layer(sorter *s, ienc_error *error)
{
    const ienc_cell *cell = s->cell;
    ienc_layer *layer;
    IENC_TRY(add_layer(s->layout,
                       (ienc_layer){.kind = IENC_LAYER_EDGES,
                                    .primitive = IENC_PRIMITIVE_LINE,
                                    .geometry_type = wkbLineString},
                       &layer, error));
    for (uint32_t i = 0; i < cell->vectors.count; i++)
        if (cell->vectors.items[i].attribute_count > 0 &&
            cell->vectors.items[i].kind == IENC_RECORD_EDGE)
            IENC_TRY(add_edge_row(s, layer, IENC_NONE, i, error));
    for (uint32_t i = 0; i < cell->features.count; i++) {
        const ienc_feature *feature = &cell->features.items[i];
        for (size_t k = 0; k < feature->pointer_count; k++) {
            const ienc_pointer *pointer = &feature->pointers[k];
            if (pointer->mask == IENC_MASKED && pointer->kind == IENC_RECORD_EDGE &&
                pointer->target != IENC_NONE && feature->primitive != IENC_PRIMITIVE_POINT)
                IENC_TRY(add_edge_row(s, layer, i, pointer->target, error));
        }
    }
    s->layout->layers.count -= layer->rows.count == 0;
    return IENC_OK;
}

static ienc_status add_header_layer(sorter *s, ienc_error *error)
{
    ienc_layer *layer;
    IENC_TRY(add_layer(s->layout,
                       (ienc_layer){.kind = IENC_LAYER_HEADER,
                                    .primitive = IENC_PRIMITIVE_NONE,
                                    .geometry_type = wkbNone},
                       &layer, error));
    return add_row(s, layer, (ienc_row){.fid = 1, .feature = IENC_NONE, .vector = IENC_NONE},
                   error);
}

static int by_kind_and_name(const void *a, const void *b)
{
    const ienc_layer *first = *(ienc_layer *const *)a, *second = *(ienc_layer *const *)b;
    return first->kind != second->kind ? (int)first->kind - (int)second->kind
                                       : STRCASECMP(first->name, second->name);
}

static ienc_status sort_features(sorter *s, ienc_error *error)
{
    ienc_layout *layout = s->layout;
    IENC_TRY(ienc_edge_ends_list(&layout->edge_ends, s->cell, &layout->arena, error));
    s->scratch.edge_ends = &layout->edge_ends;
    s->scratch.salvages = true;
    IENC_TRY(add_class_layers(s, error));
    if (s->broken_count > MOST_WARNINGS)
        ienc_warn(&layout->chart->reporter, "%s: %zu more features have broken geometry",
                  layout->chart->path, s->broken_count - MOST_WARNINGS);
    IENC_TRY(add_edge_layer(s, error));
    IENC_TRY(add_header_layer(s, error));

    ienc_array_for (ienc_layer *, layer, &layout->layers) {
        if (!ienc_name_layer(layout, *layer, ienc_map_get(&s->primitives, (*layer)->class_code)))
            return ienc_out_of_memory(error);
        IENC_TRY(ienc_schema_build(layout, *layer, error));
    }
    qsort(layout->layers.items, layout->layers.count, sizeof(ienc_layer *), by_kind_and_name);
    return IENC_OK;
}

ienc_status ienc_layout_open(const ienc_chart *chart, const ienc_layout_options *options,
                             ienc_layout **layout, ienc_error *error)
{
    *layout = calloc(1, sizeof **layout);
    if (*layout == NULL)
        return ienc_fail(error, IENC_NO_MEMORY, "%s: out of memory", chart->path);
    (*layout)->chart = chart;
    ienc_arena_borrow(&(*layout)->arena, &chart->cell->arena);
    if (options != NULL)
        (*layout)->options = *options;
    (*layout)->options.language =
        ienc_profile_language(chart->profile, (*layout)->options.language);
    (*layout)->locale = ienc_profile_locale(chart->profile, (*layout)->options.language);

    sorter s = {.layout = *layout, .cell = chart->cell};
    const ienc_status status = sort_features(&s, error);
    ienc_map_free(&s.layers);
    ienc_map_free(&s.primitives);
    ienc_array_free(&s.placings);
    ienc_shape_free(&s.scratch);
    if (status == IENC_OK)
        return IENC_OK;
    ienc_layout_close(*layout);
    *layout = NULL;
    return ienc_error_locate(error, "%s", chart->path);
}

void ienc_layout_close(ienc_layout *layout)
{
    if (layout == NULL)
        return;
    ienc_array_for (ienc_layer *, layer, &layout->layers)
        ienc_map_free(&(*layer)->attribute_fields);
    ienc_array_for (ienc_layer *, layer, &layout->class_views)
        ienc_map_free(&(*layer)->attribute_fields);
    ienc_array_free(&layout->layers);
    ienc_array_free(&layout->class_views);
    ienc_arena_free(&layout->arena);
    free(layout);
}
