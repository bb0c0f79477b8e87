#include "cell/shape.h"

#include <stddef.h>

#include "base/limits.h"
#include "cell/rings.h"
#include "cell/salvage.h"

/* How the steps of a line or an area join up. */
typedef struct joints {
    size_t part_count;
    bool closed;  /* each part ends where it starts */
    bool regular; /* the first ring is marked exterior and all others interior */
} joints;

struct ienc_ends {
    ienc_point begin, end;
};

const ienc_vector *ienc_edge_node(const ienc_cell *cell, const ienc_vector *edge, uint8_t which)
{
    if (edge->pointer_count < 2)
        return NULL;
    /* Without topology indicators, the order of the two pointers decides. */
    const ienc_pointer *p = edge->pointers;
    const bool swapped = p[0].topology == IENC_END_NODE && p[1].topology == IENC_BEGIN_NODE;
    const uint32_t target = p[(which == IENC_END_NODE) != swapped].target;
    const ienc_vector *node = target != IENC_NONE ? &cell->vectors.items[target] : NULL;
    return node != NULL && node->kind < IENC_RECORD_EDGE && node->point_count > 0 ? node : NULL;
}

ienc_status ienc_edge_ends_list(ienc_edge_ends *edge_ends, const ienc_cell *cell, ienc_arena *arena,
                                ienc_error *error)
{
    const ienc_vector *vectors = cell->vectors.items;
    uint32_t first = 0;
    while (first < cell->vectors.count && vectors[first].kind != IENC_RECORD_EDGE)
        first++;
    if (!ienc_arena_reserve(arena, &edge_ends->ends, cell->vectors.count - first))
        return ienc_out_of_memory(error);

    for (size_t i = first; i < cell->vectors.count; i++) {
        if (vectors[i].kind != IENC_RECORD_EDGE)
            continue;
        const ienc_vector *begin = ienc_edge_node(cell, &vectors[i], IENC_BEGIN_NODE);
        const ienc_vector *end = ienc_edge_node(cell, &vectors[i], IENC_END_NODE);
        if (begin == NULL || end == NULL)
            return IENC_OK;
        edge_ends->ends.items[i - first] = (struct ienc_ends){begin->points[0], end->points[0]};
    }
    edge_ends->first = first;
    edge_ends->ends.count = cell->vectors.count - first;
    return IENC_OK;
}

static inline ienc_status follow(const ienc_cell *cell, const ienc_pointer *pointer,
                                 bool wants_edge, const ienc_vector **vector, ienc_error *error)
{
    if (pointer->target == IENC_NONE)
        return ienc_fail(error, IENC_MALFORMED, "it points at %s %u, which the cell lacks",
                         ienc_record_kind_name(pointer->kind), pointer->id);
    *vector = &cell->vectors.items[pointer->target];
    if (wants_edge ? pointer->kind != IENC_RECORD_EDGE : pointer->kind >= IENC_RECORD_EDGE)
        return ienc_fail(error, IENC_MALFORMED, "it points at %s %u, where %s is expected",
                         ienc_record_kind_name(pointer->kind), pointer->id,
                         wants_edge ? "an edge" : "a node");
    return IENC_OK;
}

static ienc_status fail_too_large(ienc_error *error)
{
    return ienc_fail(error, IENC_TOO_LARGE, "past the limit of %d vertices in a feature",
                     IENC_MAX_FEATURE_VERTICES);
}

static ienc_status count_points(const ienc_cell *cell, const ienc_feature *feature, size_t *count,
                                ienc_error *error)
{
    size_t depths = 0;
    *count = 0;
    for (size_t i = 0; i < feature->pointer_count; i++) {
        const ienc_vector *node;
        IENC_TRY(follow(cell, &feature->pointers[i], false, &node, error));
        if (node->point_count == 0)
            return ienc_fail(error, IENC_MALFORMED, "node %u has no coordinates", node->id);
        *count += node->point_count;
        depths += node->depths != NULL ? node->point_count : 0;
        if (*count > IENC_MAX_FEATURE_VERTICES)
            return fail_too_large(error);
    }
    if (depths != 0 && depths != *count)
        return ienc_fail(error, IENC_MALFORMED, "some of its nodes have depths and some do not");
    return IENC_OK;
}

static ienc_status build_points(ienc_shape *shape, const ienc_cell *cell,
                                const ienc_feature *feature, ienc_error *error)
{
    size_t count;
    IENC_TRY(count_points(cell, feature, &count, error));
    if (!ienc_array_reserve(&shape->points, count) || !ienc_array_reserve(&shape->depths, count))
        return ienc_out_of_memory(error);
    for (size_t i = 0; i < feature->pointer_count; i++) {
        const ienc_vector *node = &cell->vectors.items[feature->pointers[i].target];
        for (size_t k = 0; k < node->point_count; k++) {
            shape->points.items[shape->points.count++] = node->points[k];
            if (node->depths != NULL)
                shape->depths.items[shape->depths.count++] = node->depths[k];
        }
    }
    return IENC_OK;
}

static inline ienc_status make_step(const ienc_shape *shape, const ienc_cell *cell,
                                    const ienc_vector *edge, bool reversed, ienc_step *step,
                                    ienc_error *error)
{
    const ienc_edge_ends *listed = shape->edge_ends;
    struct ienc_ends ends;
    if (listed != NULL && listed->ends.count > 0) {
        ends = listed->ends.items[edge - cell->vectors.items - listed->first];
    } else {
        const ienc_vector *begin = ienc_edge_node(cell, edge, IENC_BEGIN_NODE);
        const ienc_vector *end = ienc_edge_node(cell, edge, IENC_END_NODE);
        if (begin == NULL || end == NULL)
            return ienc_fail(error, IENC_MALFORMED, "edge %u lacks its %s node", edge->id,
                             begin == NULL ? "begin" : "end");
        ends = (struct ienc_ends){begin->points[0], end->points[0]};
    }
    *step = (ienc_step){.edge = edge,
                        .from = reversed ? ends.end : ends.begin,
                        .to = reversed ? ends.begin : ends.end,
                        .reversed = reversed};
    return IENC_OK;
}

static joints survey(const ienc_shape *shape, bool area)
{
    joints found = {.closed = true, .regular = true};
    const ienc_step *steps = shape->steps.items;
    for (size_t first = 0, last; first < shape->steps.count; first = last + 1) {
        bool interior = steps[first].interior;
        for (last = first; last + 1 < shape->steps.count; interior |= steps[++last].interior)
            if ((area && ienc_point_equal(steps[last].to, steps[first].from)) ||
                !ienc_point_equal(steps[last].to, steps[last + 1].from))
                break;
        found.closed &= ienc_point_equal(steps[last].to, steps[first].from);
        found.regular &= interior == (found.part_count > 0);
        found.part_count++;
    }
    return found;
}

static inline ienc_status list_steps(ienc_shape *shape, const ienc_cell *cell,
                                     const ienc_feature *feature, ienc_error *error)
{
    shape->steps.count = feature->pointer_count;
    for (size_t i = 0; i < feature->pointer_count; i++) {
        const ienc_pointer *pointer = &feature->pointers[i];
        const ienc_vector *edge;
        IENC_TRY(follow(cell, pointer, true, &edge, error));
        IENC_TRY(make_step(shape, cell, edge, pointer->orientation == IENC_REVERSE,
                           &shape->steps.items[i], error));
        shape->steps.items[i].interior = pointer->usage == IENC_INTERIOR;
    }
    return IENC_OK;
}

/* Lists the steps of a line or an area in the order in which they are to be joined. */
static ienc_status plan(ienc_shape *shape, const ienc_cell *cell, const ienc_feature *feature,
                        joints *found, ienc_error *error)
{
    if (!ienc_array_reserve(&shape->steps, feature->pointer_count))
        return ienc_out_of_memory(error);
    if (list_steps(shape, cell, feature, error) != IENC_OK)
        IENC_TRY(ienc_shape_salvage(shape, cell, feature, error));

    const bool area = feature->primitive == IENC_PRIMITIVE_AREA;
    *found = survey(shape, area);
    if (area && !found->closed) {
        IENC_TRY(ienc_rings_order(shape->steps.items, shape->steps.count, error));
        *found = survey(shape, area);
    }
    return IENC_OK;
}

/* Divides the steps into the parts that survey() has counted. */
static ienc_status list_parts(ienc_shape *shape, bool area, size_t part_count, ienc_error *error)
{
    if (!ienc_array_reserve(&shape->parts, part_count))
        return ienc_out_of_memory(error);
    const ienc_step *steps = shape->steps.items;
    ienc_part *part = NULL;
    size_t total = 0;
    for (uint32_t i = 0; i < shape->steps.count; i++) {
        if (part == NULL || !ienc_point_equal(steps[i - 1].to, steps[i].from) ||
            (area && ienc_point_equal(steps[i - 1].to, steps[part->first_step].from))) {
            part = &shape->parts.items[shape->parts.count++];
            *part = (ienc_part){.first = (uint32_t)total++, .first_step = i, .hole = area && i > 0};
        }
        if ((total += steps[i].edge->point_count + 1) > IENC_MAX_FEATURE_VERTICES)
            return fail_too_large(error);
        part->count = (uint32_t)total - part->first;
    }
    return IENC_OK;
}

static void put_points(const ienc_step *step, ienc_point *out, const ienc_point *end)
{
    for (*out++ = step->from; out < end; step++) {
        const size_t count = step->edge->point_count;
        for (size_t i = 0; i < count; i++)
            *out++ = step->edge->points[step->reversed ? count - 1 - i : i];
        *out++ = step->to;
    }
}

/* Gives the parts their points, unless they have them. */
static ienc_status trace(ienc_shape *shape, ienc_error *error)
{
    if (shape->points.count > 0 || shape->parts.count == 0)
        return IENC_OK;
    const ienc_part *last = &shape->parts.items[shape->parts.count - 1];
    if (!ienc_array_reserve(&shape->points, last->first + last->count))
        return ienc_out_of_memory(error);
    shape->points.count = last->first + last->count;
    ienc_array_for (const ienc_part, part, &shape->parts) {
        ienc_point *out = shape->points.items + part->first;
        put_points(&shape->steps.items[part->first_step], out, out + part->count);
    }
    return IENC_OK;
}

/* Dividing, unlike multiplying by the inverse, gives the double nearest to the decimal degrees. */
static inline double *put_degrees(double *out, ienc_point point, double factor)
{
    out[0] = point.x / factor;
    out[1] = point.y / factor;
    return out + 2;
}

void ienc_shape_degrees(const ienc_shape *shape, const ienc_part *part, double factor, double *out)
{
    const ienc_step *step = &shape->steps.items[part->first_step];
    const double *end = out + 2 * (size_t)part->count;
    for (out = put_degrees(out, step->from, factor); out < end; step++) {
        const ienc_point *points = step->edge->points;
        const ptrdiff_t count = step->edge->point_count, stride = step->reversed ? -1 : 1;
        for (ptrdiff_t i = 0, at = step->reversed ? count - 1 : 0; i < count; i++, at += stride)
            out = put_degrees(out, points[at], factor);
        out = put_degrees(out, step->to, factor);
    }
}

static void clear(ienc_shape *shape)
{
    shape->points.count = shape->depths.count = shape->parts.count = shape->steps.count = 0;
    shape->salvaged = false;
}

static ienc_status check_primitive(const ienc_feature *feature, ienc_error *error)
{
    if (feature->primitive < IENC_PRIMITIVE_POINT || feature->primitive > IENC_PRIMITIVE_AREA)
        return ienc_fail(error, IENC_MALFORMED, "it has pointers to geometry, and PRIM %u",
                         feature->primitive);
    return IENC_OK;
}

ienc_status ienc_shape_outline(ienc_shape *shape, const ienc_cell *cell,
                               const ienc_feature *feature, ienc_error *error)
{
    clear(shape);
    if (feature->pointer_count == 0)
        return IENC_OK;
    IENC_TRY(check_primitive(feature, error));
    if (feature->primitive == IENC_PRIMITIVE_POINT)
        return build_points(shape, cell, feature, error);

    joints found;
    const bool area = feature->primitive == IENC_PRIMITIVE_AREA;
    IENC_TRY(plan(shape, cell, feature, &found, error));
    IENC_TRY(list_parts(shape, area, found.part_count, error));
    if (!area || found.part_count == 1 || found.regular)
        return IENC_OK;
    IENC_TRY(trace(shape, error));
    return ienc_rings_nest(shape, error);
}

ienc_status ienc_shape_outline_edge(ienc_shape *shape, const ienc_cell *cell,
                                    const ienc_vector *edge, ienc_error *error)
{
    clear(shape);
    ienc_step step;
    IENC_TRY(make_step(shape, cell, edge, false, &step, error));
    if (!ienc_array_push(&shape->steps, step))
        return ienc_out_of_memory(error);
    return list_parts(shape, false, 1, error);
}

ienc_status ienc_shape_build(ienc_shape *shape, const ienc_cell *cell, const ienc_feature *feature,
                             ienc_error *error)
{
    IENC_TRY(ienc_shape_outline(shape, cell, feature, error));
    return trace(shape, error);
}

ienc_status ienc_shape_build_edge(ienc_shape *shape, const ienc_cell *cell, const ienc_vector *edge,
                                  ienc_error *error)
{
    IENC_TRY(ienc_shape_outline_edge(shape, cell, edge, error));
    return trace(shape, error);
}

ienc_status ienc_shape_count(ienc_shape *scratch, const ienc_cell *cell,
                             const ienc_feature *feature, size_t *count, ienc_error *error)
{
    *count = 0;
    scratch->salvaged = false;
    if (feature->pointer_count == 0)
        return IENC_OK;
    IENC_TRY(check_primitive(feature, error));
    if (feature->primitive == IENC_PRIMITIVE_POINT)
        return count_points(cell, feature, count, error);

    joints found;
    IENC_TRY(plan(scratch, cell, feature, &found, error));
    if (feature->primitive == IENC_PRIMITIVE_LINE || found.part_count == 1 || found.regular) {
        *count = feature->primitive == IENC_PRIMITIVE_LINE ? found.part_count : 1;
        return IENC_OK;
    }
    IENC_TRY(ienc_shape_build(scratch, cell, feature, error));
    ienc_array_for (const ienc_part, part, &scratch->parts)
        *count += !part->hole;
    return IENC_OK;
}

void ienc_shape_free(ienc_shape *shape)
{
    ienc_array_free(&shape->points);
    ienc_array_free(&shape->depths);
    ienc_array_free(&shape->parts);
    ienc_array_free(&shape->steps);
    ienc_array_free(&shape->trimmed);
}
