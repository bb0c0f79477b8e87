#include "lattice.h"

#include <string.h>

#include "base/buffer.h"
#include "cell/shape.h"
#include "edit/meaning.h"
#include "support/test.h"

enum { BOYLAT = 17, COALNE = 30, OBJNAM = 116, SCAMIN = 133, FACTOR = 10000000, NUMBERS = 50 };

typedef struct builder {
    const lattice *chart;
    ienc_cell *cell;
    uint64_t seed;
    uint32_t last_id;
    ienc_map known; /* vectors by a digest of their content */
} builder;

static bool is_line(const lattice_feature *feature)
{
    return feature->count > 1 && !feature->soundings;
}

static bool by_chance(const builder *build, uint64_t key)
{
    return build->seed != 0 && ienc_hash_mix(build->seed, key) % 3 == 0;
}

static bool is_doubtful(const lattice *chart, ienc_point a, ienc_point b)
{
    return chart->doubtful_row != 0 && a.y == chart->doubtful_row && b.y == a.y;
}

/* Whether lines end, turn back, part or change their quality at `point`. */
static bool needs_node(const builder *build, ienc_point point)
{
    uint64_t passage = 0;
    for (const lattice_feature *line = build->chart->features; line->lnam != 0; line++)
        for (uint32_t i = 0; is_line(line) && i < line->count; i++) {
            if (!ienc_point_equal(line->points[i], point))
                continue;
            if (i == 0 || i + 1 == line->count)
                return true;
            const ienc_point before = line->points[i - 1], after = line->points[i + 1];
            const uint64_t own =
                ienc_hash_mix(0, ienc_point_key(before)) + ienc_hash_mix(0, ienc_point_key(after));
            if (ienc_point_equal(before, after) || (passage != 0 && passage != own) ||
                is_doubtful(build->chart, before, point) != is_doubtful(build->chart, point, after))
                return true;
            passage = own;
        }
    return by_chance(build, ienc_point_key(point));
}

static uint32_t next_id(builder *build)
{
    return build->last_id += 1 + (uint32_t)(build->seed % NUMBERS);
}

static ienc_pointer add_vector(builder *build, ienc_vector vector, uint64_t key)
{
    ienc_cell *cell = build->cell;
    uint32_t *id = ienc_map_at(&build->known, ienc_hash_mix(key, vector.kind));
    REQUIRE(id != NULL);
    if (*id == IENC_NONE) {
        vector.id = *id = next_id(build);
        vector.version = 1;
        vector.instruction = IENC_INSERT;
        REQUIRE(ienc_cell_add_vector(cell, &vector));
    }
    return (ienc_pointer){.id = *id,
                          .kind = vector.kind,
                          .orientation = IENC_NULL,
                          .usage = IENC_NULL,
                          .mask = IENC_NULL,
                          .topology = IENC_NULL};
}

static ienc_pointer add_node(builder *build, uint8_t kind, const ienc_point *points, uint32_t count,
                             bool soundings)
{
    ienc_arena *arena = &build->cell->arena;
    const ienc_vector node = {.kind = kind,
                              .point_count = count,
                              .points = ienc_arena_copy(arena, points, count * sizeof *points),
                              .depths = soundings ? ienc_arena_new(arena, int32_t, count) : NULL};
    for (uint32_t i = 0; node.depths != NULL && i < count; i++)
        node.depths[i] = points[i].x + points[i].y;
    return add_vector(build, node, ienc_meaning_of_node(&node));
}

static ienc_pointer add_edge(builder *build, const ienc_point *points, uint32_t count)
{
    static ienc_attribute approximate = {.value = "4", .code = IENC_ATTRIBUTE_QUAPOS};
    uint64_t forward = 0, backward = 0;
    for (uint32_t i = 0; i < count; i++) {
        forward = ienc_hash_mix(forward, ienc_point_key(points[i]));
        backward = ienc_hash_mix(backward, ienc_point_key(points[count - 1 - i]));
    }
    const uint64_t key = forward + backward;
    uint32_t *direction = ienc_map_at(&build->known, key);
    REQUIRE(direction != NULL);
    if (*direction == IENC_NONE)
        *direction = (uint32_t)(by_chance(build, key) ? backward : forward) / 2;
    const bool reverse = *direction != (uint32_t)forward / 2;

    ienc_arena *arena = &build->cell->arena;
    const ienc_vector edge = {.kind = IENC_RECORD_EDGE,
                              .attribute_count = is_doubtful(build->chart, points[0], points[1]),
                              .attributes = &approximate,
                              .pointer_count = 2,
                              .pointers = ienc_arena_new(arena, ienc_pointer, 2),
                              .point_count = count - 2,
                              .points = ienc_arena_new(arena, ienc_point, count)};
    REQUIRE(edge.pointers != NULL && edge.points != NULL);
    for (uint32_t i = 1; i + 1 < count; i++)
        edge.points[i - 1] = points[reverse ? count - 1 - i : i];
    for (int end = 0; end < 2; end++) {
        const ienc_point *point = &points[reverse == (end == 0) ? count - 1 : 0];
        edge.pointers[end] = add_node(build, IENC_RECORD_CONNECTED_NODE, point, 1, false);
        edge.pointers[end].topology = (uint8_t)(IENC_BEGIN_NODE + end);
    }
    ienc_pointer pointer = add_vector(build, edge, key);
    pointer.orientation = reverse ? IENC_REVERSE : IENC_FORWARD;
    return pointer;
}

static void add_feature(builder *build, const lattice_feature *plan)
{
    ienc_arena *arena = &build->cell->arena;
    ienc_feature feature = {.lnam = plan->lnam,
                            .id = next_id(build),
                            .class_code = plan->soundings ? IENC_CLASS_SOUNDG
                                                          : (is_line(plan) ? COALNE : BOYLAT),
                            .version = 1,
                            .primitive = is_line(plan) ? IENC_PRIMITIVE_LINE : IENC_PRIMITIVE_POINT,
                            .group = IENC_GROUP_OTHER,
                            .instruction = IENC_INSERT,
                            .attributes = ienc_arena_new(arena, ienc_attribute, 2),
                            .relations = ienc_arena_new(arena, ienc_relation, 1),
                            .pointers = ienc_arena_new(arena, ienc_pointer, plan->count)};
    REQUIRE(feature.attributes != NULL && feature.relations != NULL && feature.pointers != NULL);
    if (plan->name != NULL)
        feature.attributes[feature.attribute_count++] = (ienc_attribute){plan->name, OBJNAM, false};
    if (plan->scale != NULL)
        feature.attributes[feature.attribute_count++] =
            (ienc_attribute){plan->scale, SCAMIN, false};
    if (plan->slave != 0)
        feature.relations[feature.relation_count++] = (ienc_relation){plan->slave, "", IENC_SLAVE};

    if (!is_line(plan))
        feature.pointers[feature.pointer_count++] =
            add_node(build, IENC_RECORD_ISOLATED_NODE, plan->points, plan->count, plan->soundings);
    for (uint32_t from = 0, to = 1; is_line(plan) && to < plan->count; to++)
        if (needs_node(build, plan->points[to])) {
            ienc_pointer *pointer = &feature.pointers[feature.pointer_count++];
            *pointer = add_edge(build, &plan->points[from], to - from + 1);
            pointer->mask = plan->masked ? IENC_MASKED : IENC_SHOWN;
            from = to;
        }
    REQUIRE(ienc_cell_add_feature(build->cell, &feature));
}

ienc_cell *lattice_cell(const lattice *chart, uint64_t seed)
{
    ienc_error error;
    builder build = {.chart = chart, .cell = ienc_cell_new(), .seed = seed};
    REQUIRE(build.cell != NULL);
    ienc_header *header = &build.cell->header;
    header->record_id = header->purpose = header->application_profile = header->product = 1;
    header->name = "8R6A0001.000";
    header->edition = "1";
    header->update = "0";
    header->application_date = header->issue_date = "20240101";
    header->standard_edition = "03.1";
    header->has_structure = header->has_parameters = true;
    header->structure = header->horizontal_datum = 2;
    header->coordinate_unit = header->sounding_factor = 1;
    header->coordinate_factor = FACTOR;
    for (const lattice_feature *plan = chart->features; plan->lnam != 0; plan++)
        add_feature(&build, plan);
    ienc_map_free(&build.known);
    REQUIRE_OK(ienc_cell_link(build.cell, &error));
    return build.cell;
}

static int compare_lines(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* Each point, and each segment with its marks, is a line of its own. */
typedef struct listing {
    IENC_ARRAY(const char *) lines;
    ienc_arena arena;
} listing;

#define LIST(list, ...)                                                                            \
    REQUIRE(ienc_array_push(&(list)->lines, ienc_arena_printf(&(list)->arena, __VA_ARGS__)))

static const char *or_none(const char *value)
{
    return value != NULL ? value : "(none)";
}

static void list_feature(listing *list, const ienc_cell *cell, const ienc_feature *feature)
{
    ienc_error error;
    ienc_shape shape = {0};
    const char *who = ienc_arena_printf(
        &list->arena, "%d %u '%s' '%s' %d", (int)feature->lnam, feature->class_code,
        or_none(ienc_record_value(feature, OBJNAM)), or_none(ienc_record_value(feature, SCAMIN)),
        feature->relation_count == 1 ? (int)feature->relations[0].lnam
                                     : -(int)feature->relation_count);
    REQUIRE_OK(ienc_shape_build(&shape, cell, feature, &error));
    for (size_t i = 0; shape.parts.count == 0 && i < shape.points.count; i++)
        LIST(list, "%s at %d %d %d", who, shape.points.items[i].x, shape.points.items[i].y,
             i < shape.depths.count ? shape.depths.items[i] : -1);

    for (uint32_t k = 0; feature->primitive == IENC_PRIMITIVE_LINE && k < feature->pointer_count;
         k++) {
        const ienc_pointer *pointer = &feature->pointers[k];
        const ienc_vector *edge = &cell->vectors.items[pointer->target];
        const bool reverse = pointer->orientation == IENC_REVERSE;
        REQUIRE_OK(ienc_shape_build_edge(&shape, cell, edge, &error));
        for (size_t i = 0; i + 1 < shape.points.count; i++) {
            const ienc_point a = shape.points.items[i + reverse];
            const ienc_point b = shape.points.items[i + !reverse];
            LIST(list, "%s from %d %d to %d %d, mask %d, QUAPOS %s", who, a.x, a.y, b.x, b.y,
                 pointer->mask, or_none(ienc_record_value(edge, IENC_ATTRIBUTE_QUAPOS)));
        }
    }
    ienc_shape_free(&shape);
}

void lattice_check_same(const ienc_cell *found, const ienc_cell *expected)
{
    const ienc_cell *cells[] = {found, expected};
    listing lists[2] = {0};
    for (int i = 0; i < 2; i++) {
        LIST(&lists[i], "%zu features", cells[i]->features.count);
        ienc_array_for (const ienc_feature, feature, &cells[i]->features)
            list_feature(&lists[i], cells[i], feature);
        qsort(lists[i].lines.items, lists[i].lines.count, sizeof(const char *), compare_lines);
    }
    bool same = CHECK_INT(lists[0].lines.count, lists[1].lines.count);
    for (size_t i = 0; same && i < lists[0].lines.count; i++)
        same = CHECK_TEXT(lists[0].lines.items[i], lists[1].lines.items[i]);
    for (int i = 0; i < 2; i++) {
        ienc_array_free(&lists[i].lines);
        ienc_arena_free(&lists[i].arena);
    }
}

static void note_once(ienc_map *seen, uint64_t key)
{
    CHECK(ienc_map_get(seen, key) == IENC_NONE);
    REQUIRE(ienc_map_put(seen, key, 0));
}

void lattice_check_tidy(const ienc_cell *cell)
{
    ienc_error error;
    ienc_shape shape = {0};
    ienc_map used = {0}, nodes = {0}, segments = {0};
    ienc_array_for (const ienc_feature, feature, &cell->features)
        for (uint32_t i = 0; i < feature->pointer_count; i++)
            REQUIRE(ienc_map_put(&used, feature->pointers[i].target, 0));
    ienc_array_for (const ienc_vector, vector, &cell->vectors) {
        if (vector->kind == IENC_RECORD_CONNECTED_NODE)
            note_once(&nodes, ienc_point_key(vector->points[0]));
        if (vector->kind != IENC_RECORD_EDGE)
            continue;
        REQUIRE(ienc_map_put(&used, vector->pointers[0].target, 0));
        REQUIRE(ienc_map_put(&used, vector->pointers[1].target, 0));
        REQUIRE_OK(ienc_shape_build_edge(&shape, cell, vector, &error));
        for (size_t i = 0; i + 1 < shape.points.count; i++)
            note_once(&segments, ienc_hash_mix(0, ienc_point_key(shape.points.items[i])) +
                                     ienc_hash_mix(0, ienc_point_key(shape.points.items[i + 1])));
    }
    CHECK_INT(used.count, cell->vectors.count);
    ienc_shape_free(&shape);
    ienc_map_free(&used);
    ienc_map_free(&nodes);
    ienc_map_free(&segments);
}
