/* Adding edges, splitting old ones, and pointing the features at the result. */
#include "cell/shape.h"
#include "edit/align_net.h"

typedef IENC_ARRAY(ienc_pointer) pointer_list;

/* How the old edges are split. */
typedef struct splits {
    bool *edges;      /* for each old vector: it is split */
    bool *cuts;       /* for each old vertex: a stretch ends there */
    uint32_t *pieces; /* for each old vertex: the new edge that starts there, or 0 */
} splits;

static bool index_nodes(ienc_net *net)
{
    const ienc_cell *old = net->work->input->old;
    for (uint32_t i = (uint32_t)old->vectors.count; i-- > 0;) {
        const ienc_vector *node = &old->vectors.items[i];
        if (node->kind == IENC_RECORD_CONNECTED_NODE && node->point_count > 0 &&
            !ienc_map_put(&net->nodes, ienc_point_key(node->points[0]), i))
            return false;
    }
    return true;
}

/* The connected node at `point`; where several coincide, the one that `origin` has at that end. */
static uint32_t obtain_node(ienc_net *net, ienc_point point, uint32_t origin, uint8_t end)
{
    const ienc_cell *old = net->work->input->old;
    const ienc_vector *own =
        origin != IENC_NONE ? ienc_edge_node(old, &old->vectors.items[origin], end) : NULL;
    if (own != NULL && ienc_point_equal(own->points[0], point))
        return (uint32_t)(own - old->vectors.items);

    ienc_cell *cell = net->work->cell;
    uint32_t *known = ienc_map_at(&net->nodes, ienc_point_key(point));
    if (known != NULL && *known == IENC_NONE) {
        const ienc_vector node = {.kind = IENC_RECORD_CONNECTED_NODE,
                                  .point_count = 1,
                                  .points = ienc_arena_copy(&cell->arena, &point, sizeof point)};
        if (node.points != NULL && ienc_cell_add_vector(cell, &node))
            *known = (uint32_t)cell->vectors.count - 1;
    }
    return known != NULL ? *known : IENC_NONE;
}

uint32_t ienc_net_add_edge(ienc_net *net, const ienc_edge_plan *plan)
{
    ienc_cell *cell = net->work->cell;
    const uint32_t last = plan->count - 1;
    const ienc_vector edge = {.kind = IENC_RECORD_EDGE,
                              .attribute_count = plan->like->attribute_count,
                              .attributes = plan->like->attributes,
                              .pointer_count = 2,
                              .pointers = ienc_arena_new(&cell->arena, ienc_pointer, 2),
                              .point_count = last - 1,
                              .points = ienc_arena_new(&cell->arena, ienc_point, last - 1)};
    if (edge.pointers == NULL || edge.points == NULL)
        return IENC_NONE;
    for (uint32_t i = 1; i < last; i++)
        edge.points[i - 1] = plan->vertices[plan->reverse ? last - i : i];
    for (int i = 0; i < 2; i++) {
        const uint8_t end = i == 0 ? IENC_BEGIN_NODE : IENC_END_NODE;
        const ienc_point point = plan->vertices[plan->reverse == (i == 0) ? last : 0];
        const uint32_t node = obtain_node(net, point, plan->origin, end);
        if (node == IENC_NONE)
            return IENC_NONE;
        edge.pointers[i] = (ienc_pointer){.target = node,
                                          .kind = cell->vectors.items[node].kind,
                                          .orientation = IENC_NULL,
                                          .usage = IENC_NULL,
                                          .mask = IENC_NULL,
                                          .topology = end};
    }

    const ienc_claim claim = {(uint32_t)cell->vectors.count, plan->shared};
    if (!ienc_cell_add_vector(cell, &edge))
        return IENC_NONE;
    if (plan->origin != IENC_NONE && claim.segments > net->work->claims[plan->origin].segments)
        net->work->claims[plan->origin] = claim;
    return claim.edge;
}

static void survey_old_edges(ienc_net *net)
{
    const ienc_align_work *work = net->work;
    ienc_array_for (const ienc_feature, feature, &work->input->old->features)
        for (uint32_t i = 0; i < feature->pointer_count; i++)
            if (feature->pointers[i].target != IENC_NONE &&
                feature->pointers[i].usage == IENC_DATA_LIMIT)
                net->edges[feature->pointers[i].target].data_limit = true;

    for (size_t i = 0; i < work->cell->features.count; i++) {
        const ienc_feature *feature = &work->cell->features.items[i];
        for (uint32_t k = 0; work->descents[i].redraw == NULL && k < feature->pointer_count; k++)
            if (feature->pointers[k].target != IENC_NONE)
                net->edges[feature->pointers[k].target].is_intact = true;
    }
}

static bool split_edge(ienc_net *net, const splits *split, uint32_t edge)
{
    const uint32_t end = net->segments.starts[edge + 1] - 1;
    for (uint32_t from = net->segments.starts[edge], to = from + 1; to <= end; to++) {
        if (to < end && !split->cuts[to])
            continue;
        const ienc_edge_plan plan = {.vertices = &net->segments.vertices.items[from],
                                     .count = to - from + 1,
                                     .like = &net->work->input->old->vectors.items[edge],
                                     .origin = edge,
                                     .shared = to - from};
        split->pieces[from] = ienc_net_add_edge(net, &plan);
        if (split->pieces[from] == IENC_NONE)
            return false;
        from = to;
    }
    return true;
}

static bool split_edges(ienc_net *net, const splits *split)
{
    const uint32_t *starts = net->segments.starts;
    ienc_array_for (const ienc_stretch, stretch, &net->stretches) {
        const uint32_t edge = stretch->pointer.target;
        if (stretch->high == 0 ||
            (stretch->low == starts[edge] && stretch->high + 1 == starts[edge + 1]))
            continue;
        split->cuts[stretch->low] = split->cuts[stretch->high] = split->edges[edge] = true;
    }
    for (uint32_t edge = 0; edge < net->work->input->old->vectors.count; edge++)
        if (split->edges[edge] && !split_edge(net, split, edge))
            return false;
    return true;
}

static bool append_stretch(const splits *split, const ienc_stretch *stretch, pointer_list *list)
{
    ienc_pointer pointer = stretch->pointer;
    if (stretch->high == 0 || !split->edges[pointer.target])
        return ienc_array_push(list, pointer);

    const bool reverse = pointer.orientation == IENC_REVERSE;
    for (uint32_t i = 0; i < stretch->high - stretch->low; i++) {
        pointer.target = split->pieces[reverse ? stretch->high - 1 - i : stretch->low + i];
        if (pointer.target != 0 && !ienc_array_push(list, pointer))
            return false;
    }
    return true;
}

static bool list_pointers(const ienc_net *net, const splits *split, size_t index,
                          pointer_list *list)
{
    for (size_t i = net->first_stretch[index]; i < net->first_stretch[index + 1]; i++)
        if (!append_stretch(split, &net->stretches.items[i], list))
            return false;
    if (net->work->descents[index].redraw != NULL)
        return true;

    const ienc_feature *feature = &net->work->cell->features.items[index];
    for (uint32_t i = 0; i < feature->pointer_count; i++) {
        ienc_stretch whole = {.pointer = feature->pointers[i]};
        const uint32_t edge = whole.pointer.target;
        if (edge != IENC_NONE && split->edges[edge]) {
            whole.low = net->segments.starts[edge];
            whole.high = net->segments.starts[edge + 1] - 1;
        }
        if (!append_stretch(split, &whole, list))
            return false;
    }
    return true;
}

/* Every feature gets pointers of its own, since linking the cell will write to them. */
static bool repoint_features(const ienc_net *net, const splits *split)
{
    ienc_cell *cell = net->work->cell;
    pointer_list list = {0};
    bool fine = ienc_array_reserve(&list, 1);
    for (size_t i = 0; fine && i < cell->features.count; i++) {
        ienc_feature *feature = &cell->features.items[i];
        list.count = 0;
        fine = list_pointers(net, split, i, &list);
        feature->pointer_count = (uint32_t)list.count;
        feature->pointers =
            ienc_arena_copy(&cell->arena, list.items, list.count * sizeof *list.items);
        fine = fine && feature->pointers != NULL;
    }
    ienc_array_free(&list);
    return fine;
}

static bool align_edges(ienc_net *net)
{
    ienc_arena *scratch = &net->work->scratch;
    const ienc_cell *old = net->work->input->old;
    if (!ienc_segments_build(&net->segments, old) || !index_nodes(net))
        return false;
    const size_t vertex_count = net->segments.vertices.count;
    const splits split = {.edges = ienc_arena_new(scratch, bool, old->vectors.count),
                          .cuts = ienc_arena_new(scratch, bool, vertex_count),
                          .pieces = ienc_arena_new(scratch, uint32_t, vertex_count)};
    net->edges = ienc_arena_new(scratch, ienc_old_edge, old->vectors.count);
    net->first_stretch = ienc_arena_new(scratch, size_t, net->work->cell->features.count + 1);
    if (split.edges == NULL || split.cuts == NULL || split.pieces == NULL || net->edges == NULL ||
        net->first_stretch == NULL)
        return false;
    survey_old_edges(net);
    return ienc_net_trace(net) && split_edges(net, &split) && repoint_features(net, &split);
}

ienc_status ienc_align_edges(ienc_align_work *work)
{
    ienc_net net = {.work = work};
    const bool fine = align_edges(&net);
    ienc_segments_free(&net.segments);
    ienc_array_free(&net.stretches);
    ienc_map_free(&net.nodes);
    ienc_map_free(&net.origins);
    return fine ? IENC_OK : ienc_out_of_memory(work->error);
}
