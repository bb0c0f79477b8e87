/* The closed rings of each area, as its pointers give them: their direction, their number, and
 * their nesting. The reader's geometry cannot be used, since the reader repairs these. */
#include <math.h>

#include "cell/rings.h"
#include "validate/checks/passes.h"

enum { TREE_NODE_CAPACITY = 10 };

typedef struct ring {
    uint32_t first_pointer, pointer_count;
    size_t first_point, point_count;
    bool hole;
    GEOSGeometry *polygon; /* set only while the area is examined, and if the ring is valid */
} ring;

typedef struct ring_pass {
    ienc_run *run;
    const ienc_feature *feature;
    IENC_ARRAY(ring) rings;
    IENC_ARRAY(ienc_point) points;
    const ring *hole; /* whose neighbours are being searched */
} ring_pass;

static ienc_subject on_ring(const ring_pass *pass, const ring *at)
{
    return ienc_subject_at(ienc_on_feature(pass->feature), pass->points.items[at->first_point]);
}

static const char *ring_name(const ring_pass *pass, const ring *at)
{
    return ienc_run_target_name(pass->run, &pass->feature->pointers[at->first_pointer]);
}

static void report(const ring_pass *pass, ienc_fault fault, const ring *at)
{
    ienc_fault_found_with(pass->run, fault, on_ring(pass, at), "%s", ring_name(pass, at));
}

static bool add_edge(ring_pass *pass, const ienc_pointer *pointer, ienc_edge_link link, bool first)
{
    const ienc_vector *edge = &pass->run->cell->vectors.items[pointer->target];
    if (!ienc_run_allocated(
            pass->run,
            ienc_array_reserve(&pass->points, pass->points.count + edge->point_count + 2)))
        return false;
    ienc_point *points = pass->points.items;
    if (first)
        points[pass->points.count++] = *link.from->points;
    for (uint32_t i = 0; i < edge->point_count; i++)
        points[pass->points.count++] =
            edge->points[pointer->orientation == IENC_REVERSE ? edge->point_count - 1 - i : i];
    points[pass->points.count++] = *link.to->points;
    return true;
}

/* False unless all pointers make closed rings. */
static bool trace_rings(ring_pass *pass)
{
    const ienc_feature *feature = pass->feature;
    pass->rings.count = pass->points.count = 0;
    if (ienc_chain_break(pass->run->cell, feature) != 0)
        return false;
    ring open = {0};
    const ienc_vector *start = NULL;
    for (uint32_t i = 0; i < feature->pointer_count; i++) {
        const ienc_pointer *pointer = &feature->pointers[i];
        ienc_edge_link link;
        if (!ienc_edge_link_of(pass->run->cell, pointer, &link))
            return false;
        if (start == NULL) {
            open = (ring){i, 0, pass->points.count, 0, pointer->usage == IENC_INTERIOR, NULL};
            start = link.from;
        }
        if (!add_edge(pass, pointer, link, open.pointer_count++ == 0))
            return false;
        if (link.to != start)
            continue;
        start = NULL;
        open.point_count = pass->points.count - open.first_point;
        if (!ienc_run_allocated(pass->run, ienc_array_push(&pass->rings, open)))
            return false;
    }
    return pass->rings.count > 0;
}

static void check_ring(const ring_pass *pass, const ring *at)
{
    const double area = ienc_ring_area(pass->points.items + at->first_point, at->point_count);
    if (at->hole ? area < 0 : area > 0)
        report(pass, at->hole ? IENC_FAULT_CLOCKWISE_HOLE : IENC_FAULT_ANTICLOCKWISE_RING, at);
    for (uint32_t i = 1; i < at->pointer_count; i++) {
        if ((pass->feature->pointers[at->first_pointer + i].usage == IENC_INTERIOR) != at->hole) {
            report(pass, IENC_FAULT_MIXED_USAGE, at);
            return;
        }
    }
}

static const ienc_vector *node_of(const ring_pass *pass, const ring *at, uint32_t pointer)
{
    ienc_edge_link link = {NULL, NULL};
    ienc_edge_link_of(pass->run->cell, &pass->feature->pointers[at->first_pointer + pointer],
                      &link);
    return link.from;
}

static void check_shared_nodes(const ring_pass *pass, const ring *outer)
{
    ienc_map nodes = {0};
    for (uint32_t i = 0; i < outer->pointer_count; i++)
        ienc_run_first_seen(pass->run, &nodes, (uintptr_t)node_of(pass, outer, i), i);
    ienc_array_for (const ring, hole, &pass->rings) {
        uint32_t shared = 0;
        for (uint32_t i = 0; hole->hole && i < hole->pointer_count; i++)
            shared += ienc_map_get(&nodes, (uintptr_t)node_of(pass, hole, i)) != IENC_NONE;
        if (shared > 1)
            ienc_fault_found_with(pass->run, IENC_FAULT_RINGS_SHARE_NODES, on_ring(pass, hole),
                                  "%s %u", ring_name(pass, hole), shared);
    }
    ienc_map_free(&nodes);
}

/* A ring may touch itself to enclose a hole; it may not cross itself. */
static void make_polygon(const ring_pass *pass, ring *at)
{
    GEOSGeometry *polygon =
        ienc_geos_make_polygon(pass->run, pass->points.items + at->first_point, at->point_count);
    GEOSGeometry *place = NULL;
    char *reason = NULL;
    if (polygon != NULL &&
        GEOSisValidDetail_r(pass->run->geos, polygon,
                            GEOSVALID_ALLOW_SELFTOUCHING_RING_FORMING_HOLE, &reason, &place) == 1) {
        at->polygon = polygon;
    } else {
        ienc_subject subject = on_ring(pass, at);
        ienc_geos_point_on(pass->run, place, &subject.point);
        ienc_fault_found_with(pass->run, IENC_FAULT_RING_CROSSES_ITSELF, subject, "%s",
                              ring_name(pass, at));
        GEOSGeom_destroy_r(pass->run->geos, polygon);
    }
    GEOSGeom_destroy_r(pass->run->geos, place);
    GEOSFree_r(pass->run->geos, reason);
}

static void check_hole_pair(void *item, void *context)
{
    const ring_pass *pass = context;
    const ring *other = item;
    if (other < pass->hole &&
        GEOSRelatePattern_r(pass->run->geos, other->polygon, pass->hole->polygon, "T********") == 1)
        ienc_fault_found_with(pass->run, IENC_FAULT_HOLE_IN_HOLE, on_ring(pass, pass->hole),
                              "%s %s", ring_name(pass, pass->hole), ring_name(pass, other));
}

static void check_hole_pairs(ring_pass *pass)
{
    GEOSSTRtree *holes = GEOSSTRtree_create_r(pass->run->geos, TREE_NODE_CAPACITY);
    if (!ienc_run_allocated(pass->run, holes != NULL))
        return;
    ienc_array_for (ring, hole, &pass->rings)
        if (hole->hole && hole->polygon != NULL)
            GEOSSTRtree_insert_r(pass->run->geos, holes, hole->polygon, hole);
    ienc_array_for (const ring, hole, &pass->rings) {
        pass->hole = hole;
        if (hole->hole && hole->polygon != NULL)
            GEOSSTRtree_query_r(pass->run->geos, holes, hole->polygon, check_hole_pair, pass);
    }
    GEOSSTRtree_destroy_r(pass->run->geos, holes);
}

static void check_holes_inside(const ring_pass *pass, const ring *outer)
{
    const GEOSPreparedGeometry *prepared = GEOSPrepare_r(pass->run->geos, outer->polygon);
    if (!ienc_run_allocated(pass->run, prepared != NULL))
        return;
    ienc_array_for (const ring, hole, &pass->rings) {
        if (!hole->hole || hole->polygon == NULL ||
            GEOSPreparedCovers_r(pass->run->geos, prepared, hole->polygon) != 0)
            continue;
        const bool encloses = GEOSCovers_r(pass->run->geos, hole->polygon, outer->polygon) == 1;
        report(pass, encloses ? IENC_FAULT_RING_IN_HOLE : IENC_FAULT_HOLE_OUTSIDE, hole);
    }
    GEOSPreparedGeom_destroy_r(pass->run->geos, prepared);
}

static void check_nesting(ring_pass *pass, const ring *only_outer)
{
    ienc_array_for (ring, each, &pass->rings)
        make_polygon(pass, each);
    if (only_outer != NULL && only_outer->polygon != NULL)
        check_holes_inside(pass, only_outer);
    check_hole_pairs(pass);
    ienc_array_for (ring, each, &pass->rings)
        GEOSGeom_destroy_r(pass->run->geos, each->polygon);
}

/* Whether the reader found the rings valid just as the pointers have them: one outer ring, and
 * all the others its holes. That spares nearly all areas a second look. */
static bool is_plainly_sound(const ring_pass *pass, uint32_t index)
{
    ienc_spatial_index *spatial = pass->run->spatial_index;
    if (!ienc_spatial_index_is_sound(spatial, index))
        return false;
    const GEOSGeometry *area = ienc_spatial_index_geometry(spatial, index);
    if (GEOSGeomTypeId_r(pass->run->geos, area) != GEOS_POLYGON || pass->rings.items[0].hole ||
        (size_t)GEOSGetNumInteriorRings_r(pass->run->geos, area) + 1 != pass->rings.count)
        return false;
    const ring *outer = pass->rings.items;
    const double outer_area = fabs(ienc_ring_area(pass->points.items, outer->point_count));
    for (const ring *hole = outer + 1; hole < outer + pass->rings.count; hole++)
        if (fabs(ienc_ring_area(pass->points.items + hole->first_point, hole->point_count)) >
            outer_area)
            return false;
    return true;
}

static void check_area(ring_pass *pass, uint32_t index)
{
    ienc_run *run = pass->run;
    const ring *outer = NULL;
    size_t outer_count = 0;
    ienc_array_for (const ring, each, &pass->rings) {
        check_ring(pass, each);
        if (!each->hole && outer_count++ == 0)
            outer = each;
    }
    if (outer_count != 1)
        ienc_fault_found_with(run, IENC_FAULT_OUTER_RING_COUNT, ienc_on_feature(pass->feature),
                              "%zu", outer_count);
    if (outer != NULL && outer != pass->rings.items)
        report(pass, IENC_FAULT_HOLE_FIRST, pass->rings.items);
    if (outer != NULL && pass->rings.count > outer_count)
        check_shared_nodes(pass, outer);
    if (!is_plainly_sound(pass, index))
        check_nesting(pass, outer_count == 1 ? outer : NULL);
}

void ienc_check_rings(ienc_run *run)
{
    ring_pass pass = {.run = run};
    for (uint32_t i = 0; i < run->cell->features.count; i++) {
        pass.feature = &run->cell->features.items[i];
        if (pass.feature->primitive == IENC_PRIMITIVE_AREA && trace_rings(&pass))
            check_area(&pass, i);
    }
    ienc_array_free(&pass.rings);
    ienc_array_free(&pass.points);
}
