#include "cell/box.h"

ienc_box ienc_box_of_points(const ienc_point *points, size_t count)
{
    ienc_box box = ienc_box_empty();
    for (size_t i = 0; i < count; i++)
        box = ienc_box_union(box, ienc_box_of_point(points[i]));
    return box;
}

ienc_box ienc_box_of_vector(const ienc_cell *cell, const ienc_vector *vector)
{
    ienc_box box = ienc_box_of_points(vector->points, vector->point_count);
    for (size_t i = 0; i < vector->pointer_count; i++) {
        const uint32_t target = vector->pointers[i].target;
        if (target != IENC_NONE && cell->vectors.items[target].point_count > 0)
            box = ienc_box_union(box, ienc_box_of_point(cell->vectors.items[target].points[0]));
    }
    return box;
}

ienc_box ienc_box_of_cell(const ienc_cell *cell)
{
    ienc_box box = ienc_box_empty();
    ienc_array_for (const ienc_vector, vector, &cell->vectors)
        box = ienc_box_union(box, ienc_box_of_points(vector->points, vector->point_count));
    return box;
}
