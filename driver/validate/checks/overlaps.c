/* Nodes, soundings and stretches of edges that lie on one another. */
#include "cell/shape.h"
#include "validate/checks/passes.h"

/* Two segments overlap if they are on one line and their ranges along it do. In integers that is
 * a matter of sorting, several times faster than noding the whole cell. */
typedef struct segment {
    uint64_t line;     /* a hash of the straight line that it is on */
    ienc_point lo, hi; /* its ends, in order of x and then of y */
    uint32_t edge;
} segment;

typedef IENC_ARRAY(segment) segment_array;

static int compare_points(ienc_point a, ienc_point b)
{
    return a.x != b.x ? (a.x > b.x) - (a.x < b.x) : (a.y > b.y) - (a.y < b.y);
}

static uint32_t common_divisor(uint32_t a, uint32_t b)
{
    while (b != 0) {
        const uint32_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static segment make_segment(ienc_point a, ienc_point b, uint32_t edge)
{
    const bool forward = compare_points(a, b) < 0;
    segment made = {0, forward ? a : b, forward ? b : a, edge};
    int64_t dx = (int64_t)made.hi.x - made.lo.x;
    int64_t dy = (int64_t)made.hi.y - made.lo.y;
    const uint32_t divisor = common_divisor((uint32_t)dx, (uint32_t)llabs(dy));
    dx /= divisor;
    dy /= divisor;
    const uint64_t offset = (uint64_t)dy * (uint64_t)a.x - (uint64_t)dx * (uint64_t)a.y;
    made.line = ienc_hash_mix(ienc_hash_mix(ienc_hash_mix(0, (uint64_t)dx), (uint64_t)dy), offset);
    return made;
}

static int compare_segments(const void *left, const void *right)
{
    const segment *a = left;
    const segment *b = right;
    if (a->line != b->line)
        return a->line < b->line ? -1 : 1;
    const int order = compare_points(a->lo, b->lo);
    return order != 0 ? order : (a->edge > b->edge) - (a->edge < b->edge);
}

static void gather_segments(ienc_run *run, segment_array *segments)
{
    ienc_shape line = {0};
    for (uint32_t i = 0; i < run->cell->vectors.count; i++) {
        const ienc_vector *edge = &run->cell->vectors.items[i];
        if (edge->kind != IENC_RECORD_EDGE)
            continue;
        ienc_error error;
        const ienc_status status = ienc_shape_build_edge(&line, run->cell, edge, &error);
        if (!ienc_run_allocated(
                run, status != IENC_NO_MEMORY &&
                         ienc_array_reserve(segments, segments->count + line.points.count)))
            break;
        const ienc_point *points = line.points.items;
        for (size_t k = 1; status == IENC_OK && k < line.points.count; k++)
            if (!ienc_point_equal(points[k - 1], points[k]))
                segments->items[segments->count++] = make_segment(points[k - 1], points[k], i);
    }
    ienc_shape_free(&line);
}

static void report_overlap(ienc_run *run, ienc_map *reported, const segment *a, const segment *b)
{
    const uint64_t pair = (uint64_t)MIN(a->edge, b->edge) << 32 | MAX(a->edge, b->edge);
    const ienc_vector *vectors = run->cell->vectors.items;
    if (ienc_run_first_seen(run, reported, pair, 0) == IENC_NONE)
        ienc_fault_found_with(run, IENC_FAULT_OVERLAPPING_EDGES,
                              ienc_subject_at(ienc_on_vector(&vectors[b->edge]), b->lo), "%s",
                              ienc_run_vector_name(run, &vectors[a->edge]));
}

static void check_edges(ienc_run *run)
{
    segment_array segments = {0};
    gather_segments(run, &segments);
    if (segments.count > 1)
        qsort(segments.items, segments.count, sizeof(segment), compare_segments);

    ienc_map reported = {0};
    const segment *farthest = NULL; /* of those before, on the same line */
    ienc_array_for (const segment, next, &segments) {
        const bool same_line = farthest != NULL && farthest->line == next->line;
        if (same_line && compare_points(next->lo, farthest->hi) < 0)
            report_overlap(run, &reported, farthest, next);
        if (!same_line || compare_points(next->hi, farthest->hi) > 0)
            farthest = next;
    }
    ienc_map_free(&reported);
    ienc_array_free(&segments);
}

static void check_nodes(ienc_run *run)
{
    ienc_map places = {0};
    const ienc_vector *vectors = run->cell->vectors.items;
    for (uint32_t i = 0; i < run->cell->vectors.count; i++) {
        const ienc_vector *node = &vectors[i];
        if (node->kind == IENC_RECORD_EDGE || node->depths != NULL || node->point_count == 0)
            continue;
        const uint32_t other = ienc_run_first_seen(run, &places, ienc_point_key(*node->points), i);
        if (other != IENC_NONE)
            ienc_fault_found_with(run, IENC_FAULT_COINCIDENT_NODES, ienc_on_vector(node), "%s",
                                  ienc_run_vector_name(run, &vectors[other]));
    }
    ienc_map_free(&places);
}

static void check_soundings(ienc_run *run, ienc_fault fault)
{
    const ienc_cell *cell = run->cell;
    ienc_map places = {0};
    for (uint32_t i = 0; i < cell->vectors.count; i++) {
        const ienc_vector *node = &cell->vectors.items[i];
        const ienc_indexes users = ienc_spatial_index_users(run->spatial_index, i);
        for (uint32_t k = 0; node->depths != NULL && users.count > 0 && k < node->point_count;
             k++) {
            uint64_t key = ienc_point_key(node->points[k]);
            if (fault == IENC_FAULT_REPEATED_SOUNDING)
                key = ienc_hash_mix(ienc_hash_mix(0, key), (uint32_t)node->depths[k]);
            const uint32_t other = ienc_run_first_seen(run, &places, key, users.items[0]);
            if (other != IENC_NONE)
                ienc_fault_found_with(
                    run, fault,
                    ienc_subject_at(ienc_on_feature(&cell->features.items[users.items[0]]),
                                    node->points[k]),
                    "%g %s", (double)node->depths[k] / MAX(cell->header.sounding_factor, 1),
                    ienc_run_describe(run, &cell->features.items[other]));
        }
    }
    ienc_map_free(&places);
}

void ienc_check_overlaps(ienc_run *run)
{
    if (ienc_fault_wanted(run, IENC_FAULT_OVERLAPPING_EDGES))
        check_edges(run);
    if (ienc_fault_wanted(run, IENC_FAULT_COINCIDENT_NODES))
        check_nodes(run);
    if (ienc_fault_wanted(run, IENC_FAULT_COINCIDENT_SOUNDINGS))
        check_soundings(run, IENC_FAULT_COINCIDENT_SOUNDINGS);
    if (ienc_fault_wanted(run, IENC_FAULT_REPEATED_SOUNDING))
        check_soundings(run, IENC_FAULT_REPEATED_SOUNDING);
}
