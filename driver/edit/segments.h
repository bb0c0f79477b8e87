/* The edges of a cell as runs of vertices, and its segments by their two ends. */
#ifndef IENC_EDIT_SEGMENTS_H
#define IENC_EDIT_SEGMENTS_H

#include "cell/cell.h"

typedef IENC_ARRAY(ienc_point) ienc_vertices;

/* Appends the vertices of an edge from node to node, without those that repeat the one before:
 * none if it lacks a node, else at least two. False if memory is short. */
bool ienc_vertices_add_edge(ienc_vertices *vertices, const ienc_cell *cell,
                            const ienc_vector *edge);

/* A key for an ienc_map, the same in both directions. */
uint64_t ienc_segment_key(ienc_point a, ienc_point b);

/* A segment is known by the index of its first vertex. A zeroed index is empty. */
typedef struct ienc_segments {
    ienc_vertices vertices; /* of all edges, one after the other */
    uint32_t *starts;       /* for each vector and one more: the index of its first vertex */
    uint32_t *edges;        /* for each vertex: the index of its edge */
    uint32_t *twins;        /* for each segment: the next with the same ends, or IENC_NONE */
    ienc_map firsts;
    ienc_arena arena;
} ienc_segments;

/* False if memory is short. */
bool ienc_segments_build(ienc_segments *segments, const ienc_cell *cell);

/* The first segment that joins `a` and `b`, in either direction, or IENC_NONE. */
uint32_t ienc_segments_find(const ienc_segments *segments, ienc_point a, ienc_point b);

void ienc_segments_free(ienc_segments *segments);

#endif
