/* Bounding boxes in a cell's integer coordinates. */
#ifndef IENC_CELL_BOX_H
#define IENC_CELL_BOX_H

#include "cell/cell.h"

CPL_C_START

typedef struct ienc_box {
    int32_t west, south, east, north;
} ienc_box;

static inline ienc_box ienc_box_empty(void)
{
    const ienc_box box = {INT32_MAX, INT32_MAX, INT32_MIN, INT32_MIN};
    return box;
}

static inline bool ienc_box_is_empty(ienc_box box)
{
    return box.west > box.east;
}

static inline ienc_box ienc_box_of_point(ienc_point point)
{
    const ienc_box box = {point.x, point.y, point.x, point.y};
    return box;
}

static inline ienc_box ienc_box_union(ienc_box a, ienc_box b)
{
    const ienc_box box = {MIN(a.west, b.west), MIN(a.south, b.south), MAX(a.east, b.east),
                          MAX(a.north, b.north)};
    return box;
}

static inline bool ienc_box_meets(ienc_box a, ienc_box b)
{
    return a.west <= b.east && b.west <= a.east && a.south <= b.north && b.south <= a.north;
}

ienc_box ienc_box_of_points(const ienc_point *points, size_t count);

/* Of a node, or of an edge with its end nodes. */
ienc_box ienc_box_of_vector(const ienc_cell *cell, const ienc_vector *vector);

/* Of all nodes and edges. */
ienc_box ienc_box_of_cell(const ienc_cell *cell);

CPL_C_END

#endif
