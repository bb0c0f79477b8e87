/* From drafts and their paths to the records of the cell. */
#include "cell/value.h"
#include "chart/coverage.h"
#include "topology/graph.h"
#include "writer/job.h"

typedef struct assembly {
    ienc_job *job;
    ienc_graph graph;
    IENC_ARRAY(ienc_point) pins;
    ienc_map was_isolated;     /* the positions of the previous cell's isolated nodes */
    ienc_map free_node_at;     /* a position -> the connected node there, until a point has it */
    ienc_text_set point_nodes; /* a position and a label -> index in the cell's vectors */
    uint32_t *coverage_sides;  /* for each edge, how many areas of data it bounds */
    uint32_t isolated_count;
} assembly;

static bool pin_previous_nodes(assembly *a, const ienc_cell *previous)
{
    ienc_array_for (const ienc_vector, node, &previous->vectors) {
        if (node->point_count != 1 || node->depths != NULL)
            continue;
        if (node->kind == IENC_RECORD_CONNECTED_NODE && !ienc_array_push(&a->pins, node->points[0]))
            return false;
        if (node->kind == IENC_RECORD_ISOLATED_NODE &&
            !ienc_map_put(&a->was_isolated, ienc_point_key(node->points[0]), 0))
            return false;
    }
    return true;
}

/* A point on a vertex of a line must be a connected node, so the line is cut (check 84b). */
static bool find_pins(assembly *a)
{
    const ienc_cell *previous = a->job->options->previous;
    if (previous != NULL && !pin_previous_nodes(a, previous))
        return false;
    ienc_array_for (const ienc_path, path, &a->job->paths)
        if (path->kind == IENC_PATH_POINT &&
            ienc_map_get(&a->was_isolated, ienc_point_key(path->points[0])) == IENC_NONE &&
            !ienc_array_push(&a->pins, path->points[0]))
            return false;
    return true;
}

static void set_label(const assembly *a, ienc_vector *vector, uint32_t label)
{
    if (label == IENC_NONE)
        return;
    vector->attributes = a->job->labels.items[label].items;
    vector->attribute_count = a->job->labels.items[label].count;
}

/* Returns the new record, valid until the next; NULL if memory is short. */
static ienc_vector *add_vector(assembly *a, uint8_t kind, uint32_t id, ienc_point *points,
                               size_t count)
{
    ienc_cell *cell = a->job->cell;
    const ienc_vector vector = {.id = id,
                                .version = 1,
                                .kind = kind,
                                .instruction = IENC_INSERT,
                                .point_count = (uint32_t)count,
                                .points = points};
    if (points == NULL || !ienc_cell_add_vector(cell, &vector))
        return NULL;
    return &cell->vectors.items[cell->vectors.count - 1];
}

static ienc_point *keep_points(assembly *a, const ienc_point *points, size_t count)
{
    return ienc_arena_copy(&a->job->cell->arena, points, count * sizeof *points);
}

static ienc_pointer pointer_to(uint8_t kind, uint32_t id, uint8_t topology)
{
    return (ienc_pointer){id, IENC_NONE, kind, IENC_NULL, IENC_NULL, IENC_NULL, topology};
}

/* The graph's nodes come first, so that each has the same index in the cell. */
static bool add_graph(assembly *a)
{
    for (uint32_t i = 0; i < a->graph.nodes.count; i++) {
        const ienc_point *point = &a->graph.nodes.items[i];
        if (add_vector(a, IENC_RECORD_CONNECTED_NODE, i + 1, keep_points(a, point, 1), 1) == NULL ||
            !ienc_map_put(&a->free_node_at, ienc_point_key(*point), i))
            return false;
    }
    for (uint32_t i = 0; i < a->graph.edges.count; i++) {
        const ienc_graph_edge *edge = &a->graph.edges.items[i];
        const ienc_pointer ends[] = {
            pointer_to(IENC_RECORD_CONNECTED_NODE, edge->begin + 1, IENC_BEGIN_NODE),
            pointer_to(IENC_RECORD_CONNECTED_NODE, edge->end + 1, IENC_END_NODE)};
        ienc_vector *vector =
            add_vector(a, IENC_RECORD_EDGE, i + 1, edge->points, edge->point_count);
        if (vector == NULL ||
            (vector->pointers = ienc_arena_copy(&a->job->cell->arena, ends, sizeof ends)) == NULL)
            return false;
        vector->pointer_count = IENC_COUNT(ends);
        set_label(a, vector, edge->label);
    }
    return true;
}

static const ienc_graph_route *route_of(const assembly *a, const ienc_feature_draft *draft,
                                        uint32_t path)
{
    return &a->graph.routes.items[draft->first_path + path];
}

static bool count_coverage_sides(assembly *a)
{
    a->coverage_sides = ienc_arena_new(&a->job->arena, uint32_t, a->graph.edges.count);
    if (a->coverage_sides == NULL)
        return false;
    ienc_array_for (const ienc_feature_draft, draft, &a->job->drafts)
        for (uint32_t path = 0;
             path < draft->path_count && ienc_feature_is_coverage(&draft->record); path++) {
            const ienc_graph_route *route = route_of(a, draft, path);
            for (uint32_t i = 0; i < route->use_count; i++)
                a->coverage_sides[a->graph.uses.items[route->first_use + i].edge]++;
        }
    return true;
}

/* On the data limit USAG is 3 and MASK null (S-57 appendix B.1, clause 3.8). The two go together,
 * so an edge that the source masks there stays an ordinary, masked one. */
static ienc_pointer pointer_for_use(const assembly *a, ienc_graph_use use, ienc_path_kind kind)
{
    ienc_pointer pointer = pointer_to(IENC_RECORD_EDGE, use.edge + 1, IENC_NULL);
    pointer.orientation = use.reversed ? IENC_REVERSE : IENC_FORWARD;
    if (kind == IENC_PATH_SHELL && a->coverage_sides[use.edge] == 1 && !use.masked) {
        pointer.usage = IENC_DATA_LIMIT;
        return pointer;
    }
    pointer.mask = use.masked ? IENC_MASKED : IENC_SHOWN;
    if (kind != IENC_PATH_LINE)
        pointer.usage = kind == IENC_PATH_SHELL ? IENC_EXTERIOR : IENC_INTERIOR;
    return pointer;
}

/* Points at one place share a node, unless they differ in its attributes. */
static bool point_at_node(assembly *a, ienc_point point, uint32_t label, ienc_pointer *pointer)
{
    const uint64_t key[] = {ienc_point_key(point), label};
    uint32_t *index =
        ienc_text_set_at(&a->point_nodes, (ienc_bytes){(const uint8_t *)key, sizeof key});
    if (index == NULL)
        return false;
    ienc_cell *cell = a->job->cell;
    if (*index == IENC_NONE) {
        *index = ienc_map_get(&a->free_node_at, key[0]);
        if (*index != IENC_NONE) {
            if (!ienc_map_put(&a->free_node_at, key[0], IENC_NONE))
                return false;
        } else {
            *index = (uint32_t)cell->vectors.count;
            if (add_vector(a, IENC_RECORD_ISOLATED_NODE, ++a->isolated_count,
                           keep_points(a, &point, 1), 1) == NULL)
                return false;
        }
        set_label(a, &cell->vectors.items[*index], label);
    }
    const ienc_vector *node = &cell->vectors.items[*index];
    *pointer = pointer_to(node->kind, node->id, IENC_NULL);
    return true;
}

static bool point_at_paths(assembly *a, ienc_feature_draft *draft)
{
    ienc_feature *record = &draft->record;
    for (uint32_t i = 0; i < draft->path_count; i++)
        record->pointer_count += MAX(route_of(a, draft, i)->use_count, 1);
    ienc_pointer *next = ienc_arena_new(&a->job->cell->arena, ienc_pointer, record->pointer_count);
    if ((record->pointers = next) == NULL)
        return false;

    for (uint32_t i = 0; i < draft->path_count; i++) {
        const ienc_path *path = &a->job->paths.items[draft->first_path + i];
        const ienc_graph_route *route = route_of(a, draft, i);
        if (path->kind == IENC_PATH_POINT && !point_at_node(a, *path->points, draft->label, next++))
            return false;
        for (uint32_t use = 0; use < route->use_count; use++)
            *next++ = pointer_for_use(a, a->graph.uses.items[route->first_use + use], path->kind);
    }
    return true;
}

static bool point_at_soundings(assembly *a, ienc_feature_draft *draft)
{
    ienc_arena *arena = &a->job->cell->arena;
    const size_t count = draft->soundings.count;
    ienc_vector *node = add_vector(a, IENC_RECORD_ISOLATED_NODE, ++a->isolated_count,
                                   keep_points(a, draft->soundings.items, count), count);
    if (node == NULL)
        return false;
    set_label(a, node, draft->label);
    node->depths = ienc_arena_copy(arena, draft->depths.items, count * sizeof *node->depths);
    const ienc_pointer pointer = pointer_to(node->kind, node->id, IENC_NULL);
    draft->record.pointers = ienc_arena_copy(arena, &pointer, sizeof pointer);
    draft->record.pointer_count = 1;
    return node->depths != NULL && draft->record.pointers != NULL;
}

/* Soundings go first, so that the numbers of isolated nodes rise through the file. */
static bool add_features(assembly *a)
{
    ienc_array_for (ienc_feature_draft, draft, &a->job->drafts)
        if (draft->soundings.count > 0 && !point_at_soundings(a, draft))
            return false;
    ienc_array_for (ienc_feature_draft, draft, &a->job->drafts)
        if ((draft->path_count > 0 && !point_at_paths(a, draft)) ||
            !ienc_cell_add_feature(a->job->cell, &draft->record))
            return false;
    return true;
}

static void report_marking(const assembly *a, const ienc_marking *marking)
{
    uint32_t segments = 0, missed = 0;
    for (uint32_t i = marking->first_path; i < marking->first_path + marking->path_count; i++) {
        segments += a->job->paths.items[i].count - 1;
        missed += a->graph.routes.items[i].missed;
    }
    if (missed == 0 && segments > 0)
        return;
    const ienc_row_name name = ienc_source_row_name(marking->row);
    if (marking->row->layer->role != IENC_SOURCE_EDGES) {
        if (missed > 0)
            ienc_job_warn(a->job, marking->row,
                          "%u of its %u segments have the spatial attributes of another feature",
                          missed, segments);
    } else if (missed == segments) {
        ienc_job_warn(a->job, NULL, "%s: matches no line any more, and is dropped", name.text);
    } else {
        ienc_job_warn(a->job, NULL,
                      "%s: %u of its %u segments match no line or have other attributes, and are "
                      "dropped",
                      name.text, missed, segments);
    }
}

/* A line that runs back along itself must use an edge twice (check 82) or have two edges in one
 * place (check 1). We do the first, to keep the graph valid. It was a fault in any source cell. */
static bool report_retracing(const assembly *a)
{
    const ienc_job *job = a->job;
    size_t *users = ienc_arena_new(&a->job->arena, size_t, a->graph.edges.count);
    if (users == NULL)
        return false;
    ienc_array_for (const ienc_feature_draft, draft, &job->drafts) {
        const ienc_feature *record = &draft->record;
        if (record->primitive != IENC_PRIMITIVE_LINE || ienc_job_inherits(job, draft->given))
            continue;
        const size_t user = (size_t)(draft - job->drafts.items) + 1;
        uint32_t i = 0;
        while (i < record->pointer_count && users[record->pointers[i].id - 1] != user)
            users[record->pointers[i++].id - 1] = user;
        if (i < record->pointer_count)
            ienc_job_warn(
                job, draft->row,
                "the line runs along itself and so uses an edge twice, which check 82 forbids");
    }
    return true;
}

static ienc_status assemble(assembly *a)
{
    ienc_job *job = a->job;
    if (!find_pins(a))
        return ienc_out_of_memory(job->error);
    const ienc_graph_options options = {.pins = a->pins.items,
                                        .pin_count = a->pins.count,
                                        .keep_ring_starts = job->from_cell,
                                        .keep_long_edges = job->options->previous != NULL};
    IENC_TRY(ienc_graph_build(&a->graph, &job->paths, &options, &job->cell->arena, job->error));
    if (!add_graph(a) || !count_coverage_sides(a) || !add_features(a) || !report_retracing(a))
        return ienc_out_of_memory(job->error);
    ienc_array_for (const ienc_marking, marking, &job->markings)
        report_marking(a, marking);
    return IENC_OK;
}

ienc_status ienc_job_make_records(ienc_job *job)
{
    assembly a = {.job = job};
    const ienc_status status = assemble(&a);
    ienc_graph_free(&a.graph);
    ienc_array_free(&a.pins);
    ienc_map_free(&a.was_isolated);
    ienc_map_free(&a.free_node_at);
    ienc_text_set_free(&a.point_nodes);
    return status;
}
