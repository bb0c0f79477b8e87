/* Whether the edges of each line and ring follow one another, and whether a line crosses itself. */

#include "cell/shape.h"
#include "validate/checks/passes.h"

bool ienc_edge_link_of(const ienc_cell *cell, const ienc_pointer *pointer, ienc_edge_link *link)
{
    if (pointer->target == IENC_NONE || pointer->kind != IENC_RECORD_EDGE)
        return false;
    const ienc_vector *edge = &cell->vectors.items[pointer->target];
    const bool reverse = pointer->orientation == IENC_REVERSE;
    link->from = ienc_edge_node(cell, edge, reverse ? IENC_END_NODE : IENC_BEGIN_NODE);
    link->to = ienc_edge_node(cell, edge, reverse ? IENC_BEGIN_NODE : IENC_END_NODE);
    return link->from != NULL && link->to != NULL;
}

uint32_t ienc_chain_break(const ienc_cell *cell, const ienc_feature *feature)
{
    const bool is_area = feature->primitive == IENC_PRIMITIVE_AREA;
    const ienc_vector *start = NULL; /* of the line or of the open ring */
    const ienc_vector *reached = NULL;
    for (uint32_t i = 0; i < feature->pointer_count; i++) {
        ienc_edge_link link;
        if (!ienc_edge_link_of(cell, &feature->pointers[i], &link))
            return 0; /* which other checks report */
        if (start != NULL && link.from != reached)
            return i + 1;
        if (start == NULL)
            start = link.from;
        reached = link.to;
        if (is_area && reached == start)
            start = NULL;
    }
    return is_area && start != NULL ? feature->pointer_count + 1 : 0;
}

/* Whether another edge of the feature than pointer `except` has an end at the node. */
static bool is_met_elsewhere(const ienc_cell *cell, const ienc_feature *feature, uint32_t except,
                             const ienc_vector *node)
{
    for (uint32_t i = 0; i < feature->pointer_count; i++) {
        ienc_edge_link link;
        if (i != except && ienc_edge_link_of(cell, &feature->pointers[i], &link) &&
            (link.from == node || link.to == node))
            return true;
    }
    return false;
}

static void check_chain(ienc_run *run, const ienc_feature *feature)
{
    const uint32_t broken = ienc_chain_break(run->cell, feature);
    ienc_edge_link last;
    if (broken == 0 || !ienc_edge_link_of(run->cell, &feature->pointers[broken - 2], &last))
        return;
    const ienc_pointer *before = &feature->pointers[broken - 2];
    const ienc_subject subject = {.feature = feature, .vector = last.to};
    const bool is_area = feature->primitive == IENC_PRIMITIVE_AREA;
    const bool disordered = is_met_elsewhere(run->cell, feature, broken - 2, last.to);
    if (is_area && (!disordered || broken > feature->pointer_count))
        ienc_fault_found_with(run, IENC_FAULT_OPEN_RING, subject, "%s",
                              ienc_run_vector_name(run, last.to));
    if (is_area && before->usage == IENC_INTERIOR)
        ienc_fault_found_with(run, IENC_FAULT_BROKEN_HOLE, subject, "%s",
                              ienc_run_vector_name(run, last.to));
    if (broken > feature->pointer_count)
        return;
    const ienc_fault order = is_area ? IENC_FAULT_RING_ORDER : IENC_FAULT_LINE_ORDER;
    const ienc_fault gap = is_area ? IENC_FAULT_RING_GAP : IENC_FAULT_LINE_GAP;
    ienc_fault_found_with(run, disordered ? order : gap, subject, "%s %s",
                          ienc_run_target_name(run, before), ienc_run_target_name(run, before + 1));
}

static bool end_of(const ienc_run *run, const GEOSGeometry *line, bool last, ienc_point *end)
{
    GEOSGeometry *point = (last ? GEOSGeomGetEndPoint_r : GEOSGeomGetStartPoint_r)(run->geos, line);
    const bool found = ienc_geos_point_on(run, point, end);
    GEOSGeom_destroy_r(run->geos, point);
    return found;
}

/* Noding cuts a line wherever it meets itself, so each cut must be at one of its nodes. */
static bool find_crossing(ienc_run *run, const GEOSGeometry *line, const ienc_map *nodes,
                          ienc_point *crossing)
{
    GEOSGeometry *noded = GEOSUnaryUnion_r(run->geos, line);
    const int ends = noded == NULL ? 0 : 2 * GEOSGetNumGeometries_r(run->geos, noded);
    bool found = false;
    for (int i = 0; i < ends && !found; i++)
        found = end_of(run, GEOSGetGeometryN_r(run->geos, noded, i / 2), i % 2, crossing) &&
                ienc_map_get(nodes, ienc_point_key(*crossing)) == IENC_NONE;
    GEOSGeom_destroy_r(run->geos, noded);
    return found;
}

static void check_crossing(ienc_run *run, uint32_t index)
{
    const GEOSGeometry *line = ienc_spatial_index_geometry(run->spatial_index, index);
    if (line == NULL || GEOSisSimple_r(run->geos, line) != 0)
        return;
    const ienc_feature *feature = &run->cell->features.items[index];
    ienc_map nodes = {0};
    for (uint32_t i = 0; i < feature->pointer_count; i++) {
        ienc_edge_link link;
        if (ienc_edge_link_of(run->cell, &feature->pointers[i], &link)) {
            ienc_run_first_seen(run, &nodes, ienc_point_key(*link.from->points), i);
            ienc_run_first_seen(run, &nodes, ienc_point_key(*link.to->points), i);
        }
    }
    ienc_point crossing = {0};
    if (find_crossing(run, line, &nodes, &crossing))
        ienc_fault_found(run, IENC_FAULT_LINE_CROSSES_ITSELF,
                         ienc_subject_at(ienc_on_feature(feature), crossing));
    ienc_map_free(&nodes);
}

void ienc_check_chains(ienc_run *run)
{
    for (uint32_t i = 0; i < run->cell->features.count; i++) {
        const ienc_feature *feature = &run->cell->features.items[i];
        if (feature->primitive == IENC_PRIMITIVE_LINE || feature->primitive == IENC_PRIMITIVE_AREA)
            check_chain(run, feature);
        if (feature->primitive == IENC_PRIMITIVE_LINE &&
            ienc_fault_wanted(run, IENC_FAULT_LINE_CROSSES_ITSELF))
            check_crossing(run, i);
    }
}
