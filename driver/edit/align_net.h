/* The state of ienc_align_edges(): the old edges, and how lines run along them. */
#ifndef IENC_EDIT_ALIGN_NET_H
#define IENC_EDIT_ALIGN_NET_H

#include "edit/align_work.h"
#include "edit/segments.h"

/* A part of a feature's outline: a whole new edge, or a stretch of an old one. */
typedef struct ienc_stretch {
    ienc_pointer pointer;
    uint32_t low, high; /* the vertices of `segments` that bound it; both 0 for a whole edge */
} ienc_stretch;

typedef struct ienc_old_edge {
    bool is_intact;          /* all of it is still in use; else it can be reshaped */
    bool data_limit;         /* some area ends there because the data does */
    size_t user;             /* 1 + the last feature traced that used it in the old cell */
    const ienc_pointer *use; /* by that feature */
    size_t successor;        /* 1 + the last feature traced that inherits its marks */
} ienc_old_edge;

typedef struct ienc_net {
    ienc_align_work *work;
    ienc_segments segments; /* of the old cell */
    ienc_old_edge *edges;   /* for each old vector */
    IENC_ARRAY(ienc_stretch) stretches;
    size_t *first_stretch; /* for each feature and one more: the index of its first stretch */
    ienc_map nodes;        /* connected nodes by position */
    ienc_map origins;      /* by ienc_segment_key(): the old edge that a segment has moved from */
} ienc_net;

/* Notes the origins of the segments of a redrawn line or area, which must be the `user` of its
 * old edges. False if memory is short. */
bool ienc_net_find_edge_origins(ienc_net *net, size_t feature);

/* Finds the stretches of all redrawn lines and areas, and adds the edges that they lack. False if
 * memory is short. */
bool ienc_net_trace(ienc_net *net);

typedef struct ienc_edge_plan {
    const ienc_point *vertices; /* from node to node */
    uint32_t count;
    bool reverse;            /* store them last to first */
    const ienc_vector *like; /* gives the attributes */
    uint32_t origin;         /* the old edge whose number it claims, or IENC_NONE */
    uint32_t shared;         /* segments that it has in common with that one */
} ienc_edge_plan;

/* Adds an edge, and the nodes that it lacks. Returns its index, or IENC_NONE if memory is short. */
uint32_t ienc_net_add_edge(ienc_net *net, const ienc_edge_plan *plan);

#endif
