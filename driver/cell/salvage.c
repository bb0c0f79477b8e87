#include "cell/salvage.h"

#include "cell/rings.h"

static void add_step(ienc_shape *shape, const ienc_pointer *pointer, const ienc_vector *edge,
                     ienc_point begin, ienc_point end)
{
    const bool reversed = pointer->orientation == IENC_REVERSE;
    shape->steps.items[shape->steps.count++] =
        (ienc_step){edge, reversed ? end : begin, reversed ? begin : end, reversed,
                    pointer->usage == IENC_INTERIOR};
}

static const ienc_vector *edge_of(const ienc_cell *cell, const ienc_pointer *pointer)
{
    return pointer->target != IENC_NONE && pointer->kind == IENC_RECORD_EDGE
               ? &cell->vectors.items[pointer->target]
               : NULL;
}

/* Lists the edges that are there. One that lacks a node ends at its outermost vertex instead. */
static bool salvage_line(ienc_shape *shape, const ienc_cell *cell, const ienc_feature *feature)
{
    for (size_t i = 0; i < feature->pointer_count; i++) {
        const ienc_vector *edge = edge_of(cell, &feature->pointers[i]);
        if (edge == NULL)
            continue;
        const ienc_vector *begin = ienc_edge_node(cell, edge, IENC_BEGIN_NODE);
        const ienc_vector *end = ienc_edge_node(cell, edge, IENC_END_NODE);
        const uint32_t lacking = (begin == NULL) + (end == NULL);
        if (edge->point_count < lacking)
            continue;
        ienc_vector *inner = &shape->trimmed.items[i];
        *inner = *edge;
        inner->point_count -= lacking;
        if (begin == NULL)
            inner->points++;
        add_step(shape, &feature->pointers[i], inner,
                 begin != NULL ? begin->points[0] : edge->points[0],
                 end != NULL ? end->points[0] : edge->points[edge->point_count - 1]);
    }
    return shape->steps.count > 0;
}

/* In closed rings the ends of the edges meet in pairs. So a missing end lies at the end that has no
 * partner. The XOR of all ends gives it, since the pairs cancel out. */
static bool salvage_area(ienc_shape *shape, const ienc_cell *cell, const ienc_feature *feature)
{
    ienc_point single = {0, 0}, *missing = NULL;
    for (size_t i = 0; i < feature->pointer_count; i++) {
        const ienc_vector *edge = edge_of(cell, &feature->pointers[i]);
        if (edge == NULL)
            return false;
        add_step(shape, &feature->pointers[i], edge, single, single);
        ienc_step *step = &shape->steps.items[i];
        for (int which = IENC_BEGIN_NODE; which <= IENC_END_NODE; which++) {
            const ienc_vector *node = ienc_edge_node(cell, edge, (uint8_t)which);
            ienc_point *end = (which == IENC_END_NODE) != step->reversed ? &step->to : &step->from;
            if (node == NULL && missing != NULL)
                return false;
            if (node == NULL)
                missing = end;
            *end = node != NULL ? node->points[0] : (ienc_point){0, 0};
            single = (ienc_point){single.x ^ end->x, single.y ^ end->y};
        }
    }
    if (missing != NULL)
        *missing = single;
    return true;
}

ienc_status ienc_shape_salvage(ienc_shape *shape, const ienc_cell *cell,
                               const ienc_feature *feature, ienc_error *error)
{
    if (!shape->salvages)
        return error->status;
    if (!ienc_array_reserve(&shape->trimmed, feature->pointer_count))
        return ienc_out_of_memory(error);
    shape->steps.count = 0;
    shape->salvaged = feature->primitive == IENC_PRIMITIVE_AREA
                          ? salvage_area(shape, cell, feature)
                          : salvage_line(shape, cell, feature);
    return shape->salvaged ? IENC_OK : error->status;
}
