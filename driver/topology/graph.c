#include "topology/graph.h"

/* A vertex with two neighbours, through which every path simply passes, lies inside an edge. So
 * two neighbours are all that need be remembered: a third makes it a node. */
typedef struct vertex {
    ienc_point point;
    uint32_t neighbours[2];
    uint32_t node; /* index in the graph's nodes, from when an edge first ends here */
    bool is_node;
    bool marked; /* a mark passes through it */
} vertex;

/* One segment of a mark. Those of one segment form a list, in the order of the paths. */
typedef struct stroke {
    uint32_t path, next;
    bool used;
} stroke;

/* What the marks say of one path's passage along one segment. */
typedef struct style {
    uint32_t label;
    bool masked;
} style;

/* The vertices of a line or a ring. The indexes of a ring wrap around. */
typedef struct trail {
    const ienc_path *path;
    const uint32_t *vertices;
    uint32_t steps; /* its segments */
} trail;

typedef struct builder {
    ienc_graph *graph;
    const ienc_geometry_paths *paths;
    const ienc_graph_options *options;
    ienc_arena *arena;
    IENC_ARRAY(vertex) vertices;
    IENC_ARRAY(uint32_t) visits; /* the vertex of each point of each line and ring */
    IENC_ARRAY(trail) trails;
    IENC_ARRAY(stroke) strokes;
    ienc_map vertex_at; /* by position */
    ienc_map stroke_at; /* by segment */
    ienc_map edge_from; /* by a node and the vertex after it: twice the edge, plus 1 if reversed */
} builder;

static bool has_edges(const ienc_path *path)
{
    return path->kind == IENC_PATH_LINE || ienc_path_is_ring(path);
}

static uint32_t vertex_of(const trail *trail, uint32_t step)
{
    return trail->vertices[step > trail->steps ? step - trail->steps : step];
}

static uint64_t segment_key(uint32_t a, uint32_t b)
{
    return ienc_pair_key(MIN(a, b), MAX(a, b));
}

static void add_neighbour(vertex *own, uint32_t neighbour)
{
    if (own->neighbours[0] == IENC_NONE)
        own->neighbours[0] = neighbour;
    else if (own->neighbours[0] != neighbour && own->neighbours[1] == IENC_NONE)
        own->neighbours[1] = neighbour;
    else if (own->neighbours[0] != neighbour && own->neighbours[1] != neighbour)
        own->is_node = true;
}

/* Steps from the vertex `from` (or IENC_NONE) to the one at `point`; IENC_NONE if memory is short.
 * Most steps follow an earlier path, and need no look-up. */
static uint32_t step_to(builder *b, uint32_t from, ienc_point point)
{
    for (int i = 0; from != IENC_NONE && i < 2; i++) {
        const uint32_t known = b->vertices.items[from].neighbours[i];
        if (known != IENC_NONE && ienc_point_equal(b->vertices.items[known].point, point))
            return known;
    }
    uint32_t *index = ienc_map_at(&b->vertex_at, ienc_point_key(point));
    if (index == NULL)
        return IENC_NONE;
    if (*index == IENC_NONE) {
        const vertex fresh = {point, {IENC_NONE, IENC_NONE}, IENC_NONE, false, false};
        if (!ienc_array_push(&b->vertices, fresh))
            return IENC_NONE;
        *index = (uint32_t)b->vertices.count - 1;
    }
    if (from != IENC_NONE) {
        add_neighbour(&b->vertices.items[from], *index);
        add_neighbour(&b->vertices.items[*index], from);
    }
    return *index;
}

static bool trace_paths(builder *b)
{
    size_t total = 0;
    ienc_array_for (const ienc_path, path, b->paths)
        total += has_edges(path) ? path->count + 1 : 0;
    if (!ienc_array_reserve(&b->visits, total))
        return false;

    ienc_array_for (const ienc_path, path, b->paths) {
        if (!has_edges(path))
            continue;
        /* A line of no length is an edge from a node to itself. */
        const trail trail = {path, b->visits.items + b->visits.count, MAX(path->count - 1, 1)};
        uint32_t at = IENC_NONE;
        for (uint32_t i = 0; i <= trail.steps; i++) {
            if (i < path->count && (at = step_to(b, at, path->points[i])) == IENC_NONE)
                return false;
            b->visits.items[b->visits.count++] = at;
        }
        if (!ienc_array_push(&b->trails, trail))
            return false;
    }
    return true;
}

static bool lay_mark(builder *b, uint32_t index)
{
    const ienc_path *mark = &b->paths->items[index];
    b->graph->routes.items[index].missed = mark->count - 1;
    uint32_t to = ienc_map_get(&b->vertex_at, ienc_point_key(mark->points[0]));
    for (uint32_t i = 1; i < mark->count; i++) {
        const uint32_t from = to;
        to = ienc_map_get(&b->vertex_at, ienc_point_key(mark->points[i]));
        if (from == IENC_NONE || to == IENC_NONE)
            continue;
        uint32_t *first = ienc_map_at(&b->stroke_at, segment_key(from, to));
        if (first == NULL || !ienc_array_push(&b->strokes, (stroke){index, *first, false}))
            return false;
        *first = (uint32_t)b->strokes.count - 1;
        b->vertices.items[from].marked = b->vertices.items[to].marked = true;
    }
    return true;
}

static bool lay_marks(builder *b)
{
    for (uint32_t i = (uint32_t)b->paths->count; i-- > 0;)
        if (b->paths->items[i].kind == IENC_PATH_MARK && !lay_mark(b, i))
            return false;
    return true;
}

static bool masks(const ienc_path *mark, const ienc_path *path)
{
    return mark->owner == IENC_NONE ? ienc_path_is_ring(path) : mark->owner == path->owner;
}

/* The style of the segment after `step`. The marks that make it are noted as having had effect. */
static style style_of(builder *b, const trail *trail, uint32_t step)
{
    style result = {IENC_NONE, false};
    const uint32_t from = vertex_of(trail, step), to = vertex_of(trail, step + 1);
    if (!b->vertices.items[from].marked || !b->vertices.items[to].marked)
        return result;

    for (uint32_t at = ienc_map_get(&b->stroke_at, segment_key(from, to)); at != IENC_NONE;
         at = b->strokes.items[at].next) {
        stroke *stroke = &b->strokes.items[at];
        const ienc_path *mark = &b->paths->items[stroke->path];
        if (mark->label == IENC_NONE && masks(mark, trail->path))
            result.masked = true;
        else if (mark->label != IENC_NONE &&
                 (result.label == IENC_NONE || result.label == mark->label))
            result.label = mark->label;
        else
            continue;
        b->graph->routes.items[stroke->path].missed -= stroke->used ? 0 : 1;
        stroke->used = true;
    }
    return result;
}

/* Makes nodes where the path ends, turns back or changes its style. */
static void find_nodes(builder *b, const trail *trail)
{
    vertex *vertices = b->vertices.items;
    if (!ienc_path_is_ring(trail->path) || b->options->keep_ring_starts) {
        vertices[vertex_of(trail, 0)].is_node = true;
        vertices[vertex_of(trail, trail->steps)].is_node = true;
    }
    style before = style_of(b, trail, 0);
    const uint32_t last = trail->steps - (ienc_path_is_ring(trail->path) ? 0 : 1);
    for (uint32_t step = 1; step <= last; step++) {
        const style after = style_of(b, trail, step);
        if (vertex_of(trail, step - 1) == vertex_of(trail, step + 1) ||
            after.label != before.label || after.masked != before.masked)
            vertices[vertex_of(trail, step)].is_node = true;
        before = after;
    }
}

static uint32_t node_of(builder *b, uint32_t index)
{
    vertex *own = &b->vertices.items[index];
    own->is_node = true;
    if (own->node == IENC_NONE && ienc_array_push(&b->graph->nodes, own->point))
        own->node = (uint32_t)b->graph->nodes.count - 1;
    return own->node;
}

/* Makes the edge that starts at `step` and runs to the next node. */
static bool add_edge(builder *b, const trail *trail, uint32_t step)
{
    const vertex *vertices = b->vertices.items;
    const uint32_t limit = b->options->keep_long_edges ? UINT32_MAX : IENC_MAX_EDGE_POINTS;
    uint32_t count = 0;
    while (count < limit && !vertices[vertex_of(trail, step + 1 + count)].is_node)
        count++;
    const uint32_t end = step + 1 + count;

    ienc_graph_edge edge = {.point_count = count, .label = style_of(b, trail, step).label};
    edge.begin = node_of(b, vertex_of(trail, step));
    edge.end = node_of(b, vertex_of(trail, end));
    edge.points = ienc_arena_alloc(b->arena, count * sizeof *edge.points);
    if (edge.begin == IENC_NONE || edge.end == IENC_NONE || edge.points == NULL)
        return false;
    for (uint32_t i = 0; i < count; i++)
        edge.points[i] = vertices[vertex_of(trail, step + 1 + i)].point;

    const uint32_t forward = 2 * (uint32_t)b->graph->edges.count;
    return ienc_array_push(&b->graph->edges, edge) &&
           ienc_map_put(&b->edge_from,
                        ienc_pair_key(vertex_of(trail, end), vertex_of(trail, end - 1)),
                        forward + 1) &&
           ienc_map_put(&b->edge_from,
                        ienc_pair_key(vertex_of(trail, step), vertex_of(trail, step + 1)), forward);
}

/* A ring that meets nothing gets its one node at its first point. */
static uint32_t first_node(builder *b, const trail *trail)
{
    for (uint32_t step = 0; step < trail->steps; step++)
        if (b->vertices.items[vertex_of(trail, step)].is_node)
            return step;
    b->vertices.items[vertex_of(trail, 0)].is_node = true;
    return 0;
}

static bool add_route(builder *b, const trail *trail)
{
    ienc_graph *graph = b->graph;
    ienc_graph_route *route = &graph->routes.items[trail->path - b->paths->items];
    route->first_use = (uint32_t)graph->uses.count;

    const uint32_t start = first_node(b, trail);
    for (uint32_t step = start; step < start + trail->steps; route->use_count++) {
        const uint64_t key = ienc_pair_key(vertex_of(trail, step), vertex_of(trail, step + 1));
        uint32_t found = ienc_map_get(&b->edge_from, key);
        if (found == IENC_NONE) {
            found = 2 * (uint32_t)graph->edges.count;
            if (!add_edge(b, trail, step))
                return false;
        }
        const ienc_graph_use use = {found / 2, found % 2 != 0, style_of(b, trail, step).masked};
        if (!ienc_array_push(&graph->uses, use))
            return false;
        step += graph->edges.items[use.edge].point_count + 1;
    }
    return true;
}

static bool build(builder *b)
{
    for (size_t i = 0; i < b->paths->count; i++)
        if (!ienc_array_push(&b->graph->routes, (ienc_graph_route){0}))
            return false;
    if (!trace_paths(b) || !lay_marks(b))
        return false;

    for (size_t i = 0; i < b->options->pin_count; i++) {
        const uint32_t pinned = ienc_map_get(&b->vertex_at, ienc_point_key(b->options->pins[i]));
        if (pinned != IENC_NONE)
            b->vertices.items[pinned].is_node = true;
    }
    ienc_array_for (const trail, each, &b->trails)
        find_nodes(b, each);
    ienc_array_for (const trail, each, &b->trails)
        if (!add_route(b, each))
            return false;
    return true;
}

ienc_status ienc_graph_build(ienc_graph *graph, const ienc_geometry_paths *paths,
                             const ienc_graph_options *options, ienc_arena *arena,
                             ienc_error *error)
{
    builder b = {.graph = graph, .paths = paths, .options = options, .arena = arena};
    const bool built = build(&b);
    ienc_array_free(&b.vertices);
    ienc_array_free(&b.visits);
    ienc_array_free(&b.trails);
    ienc_array_free(&b.strokes);
    ienc_map_free(&b.vertex_at);
    ienc_map_free(&b.stroke_at);
    ienc_map_free(&b.edge_from);
    return built ? IENC_OK : ienc_out_of_memory(error);
}

void ienc_graph_free(ienc_graph *graph)
{
    ienc_array_free(&graph->nodes);
    ienc_array_free(&graph->edges);
    ienc_array_free(&graph->uses);
    ienc_array_free(&graph->routes);
}
