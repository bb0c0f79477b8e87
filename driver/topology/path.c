#include "topology/path.h"

void ienc_path_drop_repeats(ienc_path *path)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < path->count; i++)
        if (kept == 0 || !ienc_point_equal(path->points[i], path->points[kept - 1]))
            path->points[kept++] = path->points[i];
    path->count = kept;
}

/* Positive for an anticlockwise ring. Offsets from the first point keep a small ring exact. */
static double twice_the_area(const ienc_path *ring)
{
    const ienc_point *points = ring->points;
    double sum = 0;
    for (uint32_t i = 1; i + 1 < ring->count; i++)
        sum += ((double)points[i].x - points[0].x) * ((double)points[i + 1].y - points[i - 1].y);
    return sum;
}

void ienc_path_orient(ienc_path *ring)
{
    const double area = twice_the_area(ring);
    if (ring->kind == IENC_PATH_SHELL ? area <= 0 : area >= 0)
        return;
    for (uint32_t i = 0, j = ring->count - 1; i < j; i++, j--) {
        const ienc_point point = ring->points[i];
        ring->points[i] = ring->points[j];
        ring->points[j] = point;
    }
}
