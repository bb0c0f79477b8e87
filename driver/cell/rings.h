/* Mends the areas of cells that break the rules on the order and the marking of rings. */
#ifndef IENC_CELL_RINGS_H
#define IENC_CELL_RINGS_H

#include "cell/shape.h"

/* A pointer of a feature, and where the edge starts and ends when run that way. */
typedef struct ienc_step {
    const ienc_vector *edge;
    ienc_point from, to;
    bool reversed, interior;
} ienc_step;

/* Orders the steps, turning those that need it, so that they run round one ring after another.
 * IENC_MALFORMED if a ring does not close. */
ienc_status ienc_rings_order(ienc_step *steps, size_t count, ienc_error *error);

/* Finds by position which parts of the shape are holes, and puts each after its outer ring. */
ienc_status ienc_rings_nest(ienc_shape *shape, ienc_error *error);

/* Twice the area of a closed ring; positive if it runs anticlockwise. Offsets from the first point
 * keep a small ring exact. */
double ienc_ring_area(const ienc_point *points, size_t count);

#endif
