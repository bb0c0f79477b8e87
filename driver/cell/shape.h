/* The geometry of a feature, put together from its nodes and edges. */
#ifndef IENC_CELL_SHAPE_H
#define IENC_CELL_SHAPE_H

#include "cell/cell.h"

CPL_C_START

/* A line, or a closed ring: `count` points from `first`. */
typedef struct ienc_part {
    uint32_t first, count;
    uint32_t first_step; /* in the shape's `steps` */
    bool hole;           /* of the last part before it that is no hole */
} ienc_part;

/* Where each edge of a cell begins and ends, so that following an edge costs one look at memory
 * and not five. It holds while the cell stays as it is. */
typedef struct ienc_edge_ends {
    uint32_t first; /* the index in `vectors` that `ends` starts with */
    IENC_ARENA_ARRAY(struct ienc_ends) ends;
} ienc_edge_ends;

/* Leaves a zeroed `edge_ends` empty if any edge lacks a node. */
ienc_status ienc_edge_ends_list(ienc_edge_ends *edge_ends, const ienc_cell *cell, ienc_arena *arena,
                                ienc_error *error);

/* Points have no parts. Lines and rings run as the cell has them. A zeroed shape is empty, and
 * one shape can be built again and again, to reuse its memory. */
typedef struct ienc_shape {
    IENC_ARRAY(ienc_point) points;
    IENC_ARRAY(int32_t) depths; /* one a point for soundings, else none */
    IENC_ARRAY(ienc_part) parts;
    IENC_ARRAY(struct ienc_step) steps; /* working memory */
    const ienc_edge_ends *edge_ends;    /* may be set, to build faster */

    /* If set, a line with broken edges keeps its sound parts, and an area that lacks one end of
     * one edge gets the node that closes its ring. The error object then says what was broken. */
    bool salvages;
    bool salvaged;                   /* that happened to the last line or area */
    IENC_ARRAY(ienc_vector) trimmed; /* working memory */
} ienc_shape;

/* Builds the geometry of a feature of a linked cell; it is empty if the feature has no pointers.
 * IENC_MALFORMED says what is wrong: a dangling pointer, an open ring. */
ienc_status ienc_shape_build(ienc_shape *shape, const ienc_cell *cell, const ienc_feature *feature,
                             ienc_error *error);

/* Replaces the shape by one edge, from its begin node to its end node. */
ienc_status ienc_shape_build_edge(ienc_shape *shape, const ienc_cell *cell, const ienc_vector *edge,
                                  ienc_error *error);

/* The same two, but they may leave out the `points` of lines and rings, for a caller that wants
 * only ienc_shape_degrees(). */
ienc_status ienc_shape_outline(ienc_shape *shape, const ienc_cell *cell,
                               const ienc_feature *feature, ienc_error *error);
ienc_status ienc_shape_outline_edge(ienc_shape *shape, const ienc_cell *cell,
                                    const ienc_vector *edge, ienc_error *error);

/* Writes x and y of each point of a part, straight from its edges, divided by `factor`. */
void ienc_shape_degrees(const ienc_shape *shape, const ienc_part *part, double factor, double *out);

/* How many points, lines or polygons ienc_shape_build() would give, or its error. It reads only the
 * end nodes if that is enough, and otherwise builds the shape in `scratch`. */
ienc_status ienc_shape_count(ienc_shape *scratch, const ienc_cell *cell,
                             const ienc_feature *feature, size_t *count, ienc_error *error);

void ienc_shape_free(ienc_shape *shape);

/* An edge's IENC_BEGIN_NODE or IENC_END_NODE; NULL if it lacks one that has a position. */
const ienc_vector *ienc_edge_node(const ienc_cell *cell, const ienc_vector *edge, uint8_t which);

CPL_C_END

#endif
