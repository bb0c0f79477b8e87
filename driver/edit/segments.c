#include "edit/segments.h"

#include "cell/shape.h"
#include "edit/meaning.h"

/* At most this many coinciding segments are indexed, which limits the time of a search. */
enum { MOST_TWINS = 16 };

bool ienc_vertices_add_edge(ienc_vertices *vertices, const ienc_cell *cell, const ienc_vector *edge)
{
    const ienc_vector *begin = ienc_edge_node(cell, edge, IENC_BEGIN_NODE);
    const ienc_vector *end = ienc_edge_node(cell, edge, IENC_END_NODE);
    if (begin == NULL || end == NULL)
        return true;
    if (!ienc_array_reserve(vertices, vertices->count + edge->point_count + 2))
        return false;

    ienc_point *out = vertices->items + vertices->count;
    size_t count = 0;
    out[count++] = begin->points[0];
    for (uint32_t i = 0; i < edge->point_count; i++)
        if (!ienc_point_equal(edge->points[i], out[count - 1]))
            out[count++] = edge->points[i];
    if (count == 1 || !ienc_point_equal(end->points[0], out[count - 1]))
        out[count++] = end->points[0];
    vertices->count += count;
    return true;
}

uint64_t ienc_segment_key(ienc_point a, ienc_point b)
{
    return ienc_hash_mix(0, ienc_point_key(a)) + ienc_hash_mix(0, ienc_point_key(b));
}

static bool add_segment(ienc_segments *segments, uint32_t segment)
{
    const ienc_point *ends = &segments->vertices.items[segment];
    uint32_t *link = ienc_map_at(&segments->firsts, ienc_segment_key(ends[0], ends[1]));
    if (link == NULL)
        return false;
    for (int twins = 1; *link != IENC_NONE && twins < MOST_TWINS; twins++)
        link = &segments->twins[*link];
    *link = segment;
    segments->twins[segment] = IENC_NONE;
    return true;
}

bool ienc_segments_build(ienc_segments *segments, const ienc_cell *cell)
{
    segments->starts = ienc_arena_new(&segments->arena, uint32_t, cell->vectors.count + 1);
    if (segments->starts == NULL)
        return false;
    for (size_t i = 0; i < cell->vectors.count; i++) {
        const ienc_vector *edge = &cell->vectors.items[i];
        if (edge->kind == IENC_RECORD_EDGE &&
            !ienc_vertices_add_edge(&segments->vertices, cell, edge))
            return false;
        segments->starts[i + 1] = (uint32_t)segments->vertices.count;
    }

    const size_t count = segments->vertices.count;
    segments->edges = ienc_arena_new(&segments->arena, uint32_t, count);
    segments->twins = ienc_arena_new(&segments->arena, uint32_t, count);
    if (segments->edges == NULL || segments->twins == NULL ||
        !ienc_map_reserve(&segments->firsts, count))
        return false;
    for (uint32_t edge = 0; edge < cell->vectors.count; edge++)
        for (uint32_t at = segments->starts[edge]; at < segments->starts[edge + 1]; at++) {
            segments->edges[at] = edge;
            if (at + 1 < segments->starts[edge + 1] && !add_segment(segments, at))
                return false;
        }
    return true;
}

uint32_t ienc_segments_find(const ienc_segments *segments, ienc_point a, ienc_point b)
{
    return ienc_map_get(&segments->firsts, ienc_segment_key(a, b));
}

void ienc_segments_free(ienc_segments *segments)
{
    ienc_array_free(&segments->vertices);
    ienc_map_free(&segments->firsts);
    ienc_arena_free(&segments->arena);
}
