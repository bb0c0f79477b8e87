#include "chart/coverage.h"

#include <math.h>

#include "cell/shape.h"
#include "cell/value.h"

/* The shoelace formula, in which the order of a ring's edges does not matter. */
static void add_edge(ienc_coverage *coverage, const ienc_cell *cell, const ienc_vector *edge,
                     double sign)
{
    const ienc_vector *begin = ienc_edge_node(cell, edge, IENC_BEGIN_NODE);
    const ienc_vector *end = ienc_edge_node(cell, edge, IENC_END_NODE);
    if (edge->kind != IENC_RECORD_EDGE || begin == NULL || end == NULL)
        return;
    ienc_point from = begin->points[0];
    for (uint32_t i = 0; i <= edge->point_count; i++) {
        const ienc_point to = i < edge->point_count ? edge->points[i] : end->points[0];
        const double dx = (double)to.x - from.x, dy = (double)to.y - from.y;
        coverage->area += sign * dx * ((double)from.y + to.y) / 2;
        coverage->perimeter += hypot(dx, dy);
        from = to;
    }
}

static bool has_category_of_data(const ienc_feature *feature)
{
    const char *text = ienc_record_value(feature, IENC_ATTRIBUTE_CATCOV);
    int32_t category;
    return text != NULL && ienc_value_integer(text, &category) &&
           category == IENC_COVERAGE_AVAILABLE;
}

bool ienc_feature_is_coverage(const ienc_feature *feature)
{
    return feature->class_code == IENC_CLASS_M_COVR && feature->primitive == IENC_PRIMITIVE_AREA &&
           has_category_of_data(feature);
}

ienc_coverage ienc_coverage_of(const ienc_cell *cell)
{
    ienc_coverage coverage = {.box = ienc_box_empty()};
    ienc_array_for (const ienc_feature, feature, &cell->features) {
        if (feature->class_code != IENC_CLASS_M_COVR)
            continue;
        const bool has_data = has_category_of_data(feature);
        for (uint32_t i = 0; i < feature->pointer_count; i++) {
            const ienc_pointer *pointer = &feature->pointers[i];
            if (pointer->target == IENC_NONE)
                continue;
            const ienc_vector *edge = &cell->vectors.items[pointer->target];
            coverage.box = ienc_box_union(coverage.box, ienc_box_of_vector(cell, edge));
            if (has_data)
                add_edge(&coverage, cell, edge, pointer->orientation == IENC_REVERSE ? -1 : 1);
        }
    }
    return coverage;
}

/* A vertex that is rounded to the grid lies less than one unit from its line. */
bool ienc_coverage_differs(ienc_coverage before, ienc_coverage after)
{
    return !ienc_box_is_empty(before.box) &&
           (memcmp(&before.box, &after.box, sizeof before.box) != 0 ||
            fabs(fabs(before.area) - fabs(after.area)) > before.perimeter);
}
