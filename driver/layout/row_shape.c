/* The geometry of a row. */
#include "layout/row.h"

ienc_status ienc_row_read_shape(ienc_row_reader *reader, const ienc_row *row, uint8_t *primitive,
                                ienc_error *error)
{
    const ienc_cell *cell = reader->layout->chart->cell;
    ienc_shape *shape = &reader->shape;
    shape->edge_ends = &reader->layout->edge_ends;
    shape->salvages = true;
    *primitive = IENC_PRIMITIVE_NONE;
    if (row->broken || reader->layer->kind == IENC_LAYER_HEADER)
        return IENC_OK;

    if (row->vector == IENC_NONE) {
        const ienc_feature *feature = &cell->features.items[row->feature];
        if (feature->pointer_count > 0)
            *primitive = feature->primitive;
        return ienc_shape_outline(shape, cell, feature, error);
    }
    const ienc_vector *vector = &cell->vectors.items[row->vector];
    if (vector->kind == IENC_RECORD_EDGE) {
        *primitive = IENC_PRIMITIVE_LINE;
        return ienc_shape_outline_edge(shape, cell, vector, error);
    }

    *primitive = IENC_PRIMITIVE_POINT;
    shape->points.count = shape->depths.count = shape->parts.count = 0;
    if (!ienc_array_push(&shape->points, vector->points[row->point]) ||
        (vector->depths != NULL && !ienc_array_push(&shape->depths, vector->depths[row->point])))
        return ienc_out_of_memory(error);
    return IENC_OK;
}

ienc_box ienc_row_box(const ienc_cell *cell, const ienc_row *row)
{
    ienc_box box = ienc_box_empty();
    if (row->broken)
        return box;
    if (row->vector != IENC_NONE) {
        const ienc_vector *vector = &cell->vectors.items[row->vector];
        return vector->kind == IENC_RECORD_EDGE ? ienc_box_of_vector(cell, vector)
                                                : ienc_box_of_point(vector->points[row->point]);
    }
    const ienc_feature *feature =
        row->feature != IENC_NONE ? &cell->features.items[row->feature] : NULL;
    for (size_t i = 0; feature != NULL && i < feature->pointer_count; i++)
        if (feature->pointers[i].target != IENC_NONE)
            box = ienc_box_union(
                box, ienc_box_of_vector(cell, &cell->vectors.items[feature->pointers[i].target]));
    return box;
}
