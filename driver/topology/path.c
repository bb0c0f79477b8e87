#include "topology/path.h"

#include "cell/rings.h"

void ienc_path_drop_repeats(ienc_path *path)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < path->count; i++)
        if (kept == 0 || !ienc_point_equal(path->points[i], path->points[kept - 1]))
            path->points[kept++] = path->points[i];
    path->count = kept;
}

void ienc_path_orient(ienc_path *ring)
{
    const double area = ienc_ring_area(ring->points, ring->count);
    if (ring->kind == IENC_PATH_SHELL ? area <= 0 : area >= 0)
        return;
    for (uint32_t i = 0, j = ring->count - 1; i < j; i++, j--) {
        const ienc_point point = ring->points[i];
        ring->points[i] = ring->points[j];
        ring->points[j] = point;
    }
}
