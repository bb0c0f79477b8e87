/* Group 1, the skin of the earth, which must cover the data once and only once.
 *
 * No area is overlaid with another. Across an edge that has one area of group 1 on each side, or
 * one inside the limit of the data, the number of areas over a point does not change. So only
 * the other edges can bound a gap or an overlap, and one point decides for each face that they
 * enclose. A sound cell has no such edge. */
#include <string.h>

#include "validate/checks/passes.h"

/* The areas of group 1 and the coverages that run along an edge, and against it. */
typedef struct edge_sides {
    uint32_t skins[2];
    uint32_t coverages[2];
} edge_sides;

static edge_sides *count_sides(ienc_run *run, bool *has_skin, bool *has_broken)
{
    const ienc_cell *cell = run->cell;
    edge_sides *sides = ienc_arena_new(&run->arena, edge_sides, cell->vectors.count);
    if (!ienc_run_allocated(run, sides != NULL))
        return NULL;
    for (uint32_t i = 0; i < cell->features.count; i++) {
        const ienc_feature *feature = &cell->features.items[i];
        const bool skin = ienc_spatial_index_is_skin(run->spatial_index, i);
        if (!skin && !ienc_spatial_index_is_coverage(run->spatial_index, i))
            continue;
        *has_skin |= skin;
        *has_broken |= !skin && ienc_spatial_index_geometry(run->spatial_index, i) == NULL;
        for (uint32_t k = 0; k < feature->pointer_count; k++) {
            const ienc_pointer *pointer = &feature->pointers[k];
            if (pointer->target == IENC_NONE || pointer->kind != IENC_RECORD_EDGE)
                continue;
            edge_sides *edge = &sides[pointer->target];
            (skin ? edge->skins : edge->coverages)[pointer->orientation == IENC_REVERSE]++;
        }
    }
    return sides;
}

static bool is_balanced(edge_sides edge)
{
    return edge.skins[0] + edge.coverages[1] == edge.skins[1] + edge.coverages[0] &&
           edge.skins[0] <= 1 && edge.skins[1] <= 1;
}

static ienc_subject on_skin_edge(const ienc_run *run, uint32_t edge)
{
    ienc_subject subject = ienc_on_vector(&run->cell->vectors.items[edge]);
    const ienc_indexes users = ienc_spatial_index_users(run->spatial_index, edge);
    for (size_t i = 0; i < users.count && subject.feature == NULL; i++)
        if (ienc_spatial_index_is_skin(run->spatial_index, users.items[i]))
            subject.feature = &run->cell->features.items[users.items[i]];
    return subject;
}

static void check_edge(ienc_run *run, uint32_t index, edge_sides edge, bool must_fill)
{
    const uint32_t skins = edge.skins[0] + edge.skins[1];
    const uint32_t coverages = edge.coverages[0] + edge.coverages[1];
    ienc_fault fault;
    if (coverages == 1 && skins > 1)
        fault = IENC_FAULT_CROWDED_LIMIT;
    else if (coverages == 1 && skins == 0 && must_fill)
        fault = IENC_FAULT_BARE_LIMIT;
    else if (coverages == 0 && !is_balanced(edge) && (must_fill || skins > 1))
        fault = IENC_FAULT_UNPAIRED_EDGE;
    else
        return;
    ienc_fault_found_with(run, fault, on_skin_edge(run, index), "%s %u %u %u",
                          ienc_run_vector_name(run, &run->cell->vectors.items[index]), skins,
                          edge.skins[0], edge.skins[1]);
}

/* The faces that the unbalanced edges enclose; NULL if there are none. */
static GEOSGeometry *suspect_faces(ienc_run *run, const edge_sides *sides)
{
    ienc_geometries lines = {0};
    for (uint32_t i = 0; i < run->cell->vectors.count; i++)
        if (!is_balanced(sides[i]))
            ienc_geos_add_part(
                run, &lines,
                ienc_spatial_index_make_edge(run->spatial_index, &run->cell->vectors.items[i]));
    if (lines.count == 0)
        return NULL;
    GEOSGeometry *noded = ienc_geos_unite(run, GEOS_MULTILINESTRING, &lines);
    GEOSGeometry *faces =
        noded == NULL ? NULL : GEOSPolygonize_r(run->geos, (const GEOSGeometry *const *)&noded, 1);
    GEOSGeom_destroy_r(run->geos, noded);
    return faces;
}

/* What lies over one point. */
typedef struct probe {
    const GEOSGeometry *point;
    ienc_point near;
    bool in_coverage;
    bool uncertain; /* an area without a geometry may be there */
    uint32_t skins[2];
    size_t skin_count;
} probe;

static void probe_class(ienc_run *run, uint16_t class_code, probe *at)
{
    ienc_index_array hits = {0};
    ienc_spatial_index_query(run->spatial_index, class_code, ienc_box_of_point(at->near), &hits);
    ienc_array_for (const uint32_t, hit, &hits) {
        const bool skin = ienc_spatial_index_is_skin(run->spatial_index, *hit);
        if (!skin && !ienc_spatial_index_is_coverage(run->spatial_index, *hit))
            continue;
        const GEOSPreparedGeometry *area = ienc_spatial_index_prepared(run->spatial_index, *hit);
        at->uncertain |= area == NULL;
        if (area == NULL || GEOSPreparedIntersects_r(run->geos, area, at->point) != 1)
            continue;
        /* A point on the border between two areas is in neither. */
        if (skin && GEOSPreparedContainsProperly_r(run->geos, area, at->point) != 1)
            at->uncertain = true;
        else if (skin && at->skin_count < IENC_COUNT(at->skins))
            at->skins[at->skin_count++] = *hit;
        at->in_coverage |= !skin;
    }
    ienc_array_free(&hits);
}

static void check_face(ienc_run *run, const GEOSGeometry *face, bool must_fill)
{
    GEOSGeometry *point = GEOSPointOnSurface_r(run->geos, face);
    probe at = {.point = point};
    if (ienc_geos_point_on(run, point, &at.near)) {
        size_t count;
        const ienc_class_def *classes = ienc_profile_classes(run->profile, &count);
        for (size_t i = 0; i < count; i++)
            if (classes[i].skin || classes[i].code == IENC_CLASS_M_COVR)
                probe_class(run, classes[i].code, &at);
    }
    GEOSGeom_destroy_r(run->geos, point);

    const ienc_feature *features = run->cell->features.items;
    if (at.skin_count > 1)
        ienc_fault_found_with(run, IENC_FAULT_SKIN_OVERLAP,
                              ienc_subject_at(ienc_on_feature(&features[at.skins[0]]), at.near),
                              "%s", ienc_run_describe(run, &features[at.skins[1]]));
    if (at.skin_count == 0 && at.in_coverage && !at.uncertain && must_fill)
        ienc_fault_found(run, IENC_FAULT_SKIN_GAP, ienc_subject_at(ienc_on_file(), at.near));
}

/* The argument of the fault lists the usage letters of cells that are laid over others. */
static bool is_overlay(const ienc_run *run)
{
    const char *name = run->cell->header.name;
    return strlen(name) > IENC_USAGE_LETTER &&
           ienc_words_include(ienc_fault_argument(run, IENC_FAULT_SKIN_GAP),
                              (const char[]){name[IENC_USAGE_LETTER], '\0'});
}

void ienc_check_skin(ienc_run *run)
{
    bool has_skin = false;
    bool has_broken_coverage = false;
    const edge_sides *sides = count_sides(run, &has_skin, &has_broken_coverage);
    if (sides == NULL)
        return;
    const bool must_fill = !is_overlay(run) && !has_broken_coverage;
    for (uint32_t i = 0; i < run->cell->vectors.count && has_skin; i++)
        check_edge(run, i, sides[i], must_fill);
    if (!ienc_fault_wanted(run, IENC_FAULT_SKIN_GAP) &&
        !ienc_fault_wanted(run, IENC_FAULT_SKIN_OVERLAP))
        return;

    GEOSGeometry *faces = suspect_faces(run, sides);
    const int count = faces == NULL ? 0 : GEOSGetNumGeometries_r(run->geos, faces);
    for (int i = 0; i < count; i++)
        if (!ienc_geos_is_sliver(run, GEOSGetGeometryN_r(run->geos, faces, i)))
            check_face(run, GEOSGetGeometryN_r(run->geos, faces, i), must_fill);
    GEOSGeom_destroy_r(run->geos, faces);
}
