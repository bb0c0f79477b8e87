/* The chain-node graph of a set of paths (S-57 part 2, clause 2.2.1.2). Each segment is in one
 * edge, however many paths run along it. Paths meet only at vertices that they share. */
#ifndef IENC_TOPOLOGY_GRAPH_H
#define IENC_TOPOLOGY_GRAPH_H

#include "topology/path.h"

CPL_C_START

/* As many as keep an edge's record within the 99,999 bytes that an ISO 8211 leader can state. */
enum { IENC_MAX_EDGE_POINTS = 12000 };

/* An edge runs the way of the first path that uses it. */
typedef struct ienc_graph_edge {
    uint32_t begin, end; /* indexes in `nodes` */
    ienc_point *points;  /* between the nodes */
    uint32_t point_count;
    uint32_t label; /* of the first mark that runs along it, or IENC_NONE */
} ienc_graph_edge;

typedef struct ienc_graph_use {
    uint32_t edge;
    bool reversed, masked;
} ienc_graph_use;

/* What became of one path. */
typedef struct ienc_graph_route {
    uint32_t first_use, use_count; /* of a line or a ring, in order along it */
    uint32_t missed;               /* of a mark: how many of its segments had no effect */
} ienc_graph_route;

typedef struct ienc_graph {
    IENC_ARRAY(ienc_point) nodes;
    IENC_ARRAY(ienc_graph_edge) edges;
    IENC_ARRAY(ienc_graph_use) uses;
    IENC_ARRAY(ienc_graph_route) routes; /* one a path */
} ienc_graph;

typedef struct ienc_graph_options {
    const ienc_point *pins; /* positions at which any vertex becomes a node */
    size_t pin_count;
    bool keep_ring_starts; /* by a node at each; otherwise a ring starts at its first node */
    bool keep_long_edges;  /* of more than IENC_MAX_EDGE_POINTS */
} ienc_graph_options;

/* Fills a zeroed graph; the points of edges go into `arena`. Nodes stand where paths branch, end
 * or turn back, and where a label or a mask changes. Point paths play no part. Free the graph
 * even if this fails. */
ienc_status ienc_graph_build(ienc_graph *graph, const ienc_geometry_paths *paths,
                             const ienc_graph_options *options, ienc_arena *arena,
                             ienc_error *error);

void ienc_graph_free(ienc_graph *graph);

CPL_C_END

#endif
