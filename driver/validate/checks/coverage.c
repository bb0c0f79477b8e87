/* The limits of the cell and of its data (M_COVR), and what must keep to them. */
#include "validate/checks/passes.h"

/* A vertex that was computed to lie on a limit may be rounded to this far beside it. */
static const double tolerance = 1.5;

/* An area grown by the tolerance, ready for many tests. */
typedef struct zone {
    GEOSGeometry *geometry;
    const GEOSPreparedGeometry *prepared;
} zone;

static zone make_zone(GEOSContextHandle_t geos, const GEOSGeometry *geometry, double width)
{
    zone made = {geometry == NULL ? NULL : GEOSBuffer_r(geos, geometry, width, 1), NULL};
    if (made.geometry != NULL)
        made.prepared = GEOSPrepare_r(geos, made.geometry);
    return made;
}

static void free_zone(const ienc_run *run, zone *unused)
{
    if (unused->prepared != NULL)
        GEOSPreparedGeom_destroy_r(run->geos, unused->prepared);
    GEOSGeom_destroy_r(run->geos, unused->geometry);
}

/* How many M_COVR features with CATCOV 1 use the edge: one if it is a limit of the data. */
static size_t coverage_uses(const ienc_spatial_index *spatial, uint32_t edge)
{
    const ienc_indexes users = ienc_spatial_index_users(spatial, edge);
    size_t count = 0;
    for (size_t i = 0; i < users.count; i++)
        count += ienc_spatial_index_is_coverage(spatial, users.items[i]);
    return count;
}

bool ienc_geos_is_sliver(const ienc_run *run, const GEOSGeometry *area)
{
    double size, perimeter;
    return !GEOSArea_r(run->geos, area, &size) || !GEOSLength_r(run->geos, area, &perimeter) ||
           2 * size <= perimeter;
}

static const GEOSGeometry *area_of(ienc_run *run, uint32_t feature)
{
    return run->cell->features.items[feature].primitive == IENC_PRIMITIVE_AREA
               ? ienc_spatial_index_geometry(run->spatial_index, feature)
               : NULL;
}

static GEOSGeometry *unite_coverage(ienc_run *run, bool with_data_only)
{
    const ienc_indexes all = ienc_spatial_index_of_class(run->spatial_index, IENC_CLASS_M_COVR);
    ienc_geometries parts = {0};
    for (size_t i = 0; i < all.count; i++) {
        if (with_data_only && !ienc_spatial_index_is_coverage(run->spatial_index, all.items[i]))
            continue;
        const GEOSGeometry *area = area_of(run, all.items[i]);
        if (area != NULL)
            ienc_geos_add_part(run, &parts, GEOSGeom_clone_r(run->geos, area));
    }
    return parts.count > 0 ? ienc_geos_unite(run, GEOS_GEOMETRYCOLLECTION, &parts) : NULL;
}

/* Places the subject in the first part of `area` that is no sliver, and destroys `area`. */
static bool place_in(const ienc_run *run, GEOSGeometry *area, ienc_subject *subject)
{
    const int count = area == NULL ? 0 : GEOSGetNumGeometries_r(run->geos, area);
    for (int i = 0; i < count && !subject->has_point; i++) {
        const GEOSGeometry *part = GEOSGetGeometryN_r(run->geos, area, i);
        if (!ienc_geos_is_sliver(run, part))
            subject->has_point = ienc_geos_point_on(run, part, &subject->point);
    }
    GEOSGeom_destroy_r(run->geos, area);
    return subject->has_point;
}

static void check_filled(ienc_run *run, ienc_fault fault, ienc_box box, const GEOSGeometry *filling)
{
    if (filling == NULL || !ienc_fault_wanted(run, fault))
        return;
    GEOSGeometry *frame = ienc_geos_make_box(run, box);
    ienc_subject subject = ienc_on_file();
    if (frame != NULL && place_in(run, GEOSDifference_r(run->geos, frame, filling), &subject))
        ienc_fault_found(run, fault, subject);
    GEOSGeom_destroy_r(run->geos, frame);
}

static void check_frame(ienc_run *run, ienc_box limits)
{
    GEOSGeometry *all = unite_coverage(run, false);
    if (all == NULL)
        return;
    GEOSGeometry *hull = GEOSConvexHull_r(run->geos, all);
    check_filled(run, IENC_FAULT_NOT_RECTANGULAR, limits, hull);
    check_filled(run, IENC_FAULT_COVERAGE_GAP, limits, all);
    GEOSGeom_destroy_r(run->geos, hull);
    GEOSGeom_destroy_r(run->geos, all);
}

static void check_coverage_overlaps(ienc_run *run)
{
    const ienc_feature *features = run->cell->features.items;
    const ienc_indexes all = ienc_spatial_index_of_class(run->spatial_index, IENC_CLASS_M_COVR);
    ienc_index_array hits = {0};
    for (size_t i = 0; i < all.count; i++) {
        const uint32_t index = all.items[i];
        hits.count = 0;
        if (area_of(run, index) != NULL)
            ienc_spatial_index_query(run->spatial_index, IENC_CLASS_M_COVR,
                                     ienc_spatial_index_box(run->spatial_index, index), &hits);
        ienc_array_for (const uint32_t, other, &hits) {
            ienc_subject subject = ienc_on_feature(&features[index]);
            if (*other < index && area_of(run, *other) != NULL &&
                place_in(run,
                         GEOSIntersection_r(run->geos, area_of(run, index), area_of(run, *other)),
                         &subject))
                ienc_fault_found_with(run, IENC_FAULT_COVERAGE_OVERLAP, subject, "%s",
                                      ienc_run_describe(run, &features[*other]));
        }
    }
    ienc_array_free(&hits);
}

/* Reports where a feature leaves the data coverage, and whether M_COVR marks that place empty. */
static void report_outside(ienc_run *run, uint32_t index, const zone *data, const zone *cell)
{
    GEOSGeometry *beyond = GEOSDifference_r(
        run->geos, ienc_spatial_index_geometry(run->spatial_index, index), data->geometry);
    ienc_subject subject = ienc_on_feature(&run->cell->features.items[index]);
    subject.has_point = ienc_geos_point_on(run, beyond, &subject.point);
    ienc_fault_found(run, IENC_FAULT_OUTSIDE_DATA, subject);
    if (beyond != NULL && cell->prepared != NULL &&
        GEOSPreparedIntersects_r(run->geos, cell->prepared, beyond) == 1)
        ienc_fault_found(run, IENC_FAULT_IN_EMPTY_COVERAGE, subject);
    if (beyond != NULL && cell->prepared != NULL &&
        GEOSPreparedCovers_r(run->geos, cell->prepared, beyond) == 0)
        ienc_fault_found(run, IENC_FAULT_OUTSIDE_CELL, subject);
    GEOSGeom_destroy_r(run->geos, beyond);
}

static void check_features_inside(ienc_run *run, const GEOSGeometry *coverage)
{
    GEOSGeometry *all = unite_coverage(run, false);
    zone data = make_zone(run->geos, coverage, tolerance);
    zone cell = make_zone(run->geos, all, 0);
    for (uint32_t i = 0; i < run->cell->features.count && data.prepared != NULL; i++) {
        const GEOSGeometry *geometry = run->cell->features.items[i].class_code == IENC_CLASS_M_COVR
                                           ? NULL
                                           : ienc_spatial_index_geometry(run->spatial_index, i);
        if (geometry != NULL && GEOSPreparedCovers_r(run->geos, data.prepared, geometry) == 0)
            report_outside(run, i, &data, &cell);
    }
    free_zone(run, &cell);
    free_zone(run, &data);
    GEOSGeom_destroy_r(run->geos, all);
}

/* `band` is made when first needed: nearly always M_COVR uses the very edge. */
static bool lies_on_limit(ienc_run *run, uint32_t edge, const GEOSGeometry *coverage, zone *band)
{
    if (coverage_uses(run->spatial_index, edge) > 0)
        return true;
    if (band->geometry == NULL) {
        GEOSGeometry *limit = GEOSBoundary_r(run->geos, coverage);
        *band = make_zone(run->geos, limit, tolerance);
        GEOSGeom_destroy_r(run->geos, limit);
    }
    GEOSGeometry *line =
        ienc_spatial_index_make_edge(run->spatial_index, &run->cell->vectors.items[edge]);
    const bool lies = line == NULL || band->prepared == NULL ||
                      GEOSPreparedCovers_r(run->geos, band->prepared, line) != 0;
    GEOSGeom_destroy_r(run->geos, line);
    return lies;
}

static void check_limit_usage(ienc_run *run, const ienc_feature *area, const GEOSGeometry *coverage,
                              zone *band)
{
    bool unmarked = area->class_code == IENC_CLASS_M_COVR; /* the limit does not cut M_COVR */
    bool marked = false;
    for (uint32_t i = 0; i < area->pointer_count; i++) {
        const ienc_pointer *pointer = &area->pointers[i];
        if (pointer->target == IENC_NONE)
            continue;
        const ienc_subject subject = {.feature = area,
                                      .vector = &run->cell->vectors.items[pointer->target]};
        if (!unmarked && pointer->usage == IENC_EXTERIOR &&
            coverage_uses(run->spatial_index, pointer->target) == 1) {
            unmarked = true;
            ienc_fault_found_with(run, IENC_FAULT_UNMARKED_LIMIT, subject, "%s",
                                  ienc_run_target_name(run, pointer));
        }
        if (!marked && pointer->usage == IENC_DATA_LIMIT && area->class_code != IENC_CLASS_M_COVR &&
            !lies_on_limit(run, pointer->target, coverage, band)) {
            marked = true;
            ienc_fault_found_with(run, IENC_FAULT_FALSE_LIMIT, subject, "%s",
                                  ienc_run_target_name(run, pointer));
        }
    }
}

static void check_data_limits(ienc_run *run, const GEOSGeometry *coverage)
{
    zone band = {NULL, NULL};
    ienc_array_for (const ienc_feature, feature, &run->cell->features)
        if (feature->primitive == IENC_PRIMITIVE_AREA)
            check_limit_usage(run, feature, coverage, &band);
    free_zone(run, &band);
    if (ienc_fault_wanted(run, IENC_FAULT_OUTSIDE_DATA) ||
        ienc_fault_wanted(run, IENC_FAULT_IN_EMPTY_COVERAGE) ||
        ienc_fault_wanted(run, IENC_FAULT_OUTSIDE_CELL))
        check_features_inside(run, coverage);
}

void ienc_check_coverage(ienc_run *run)
{
    const ienc_indexes all = ienc_spatial_index_of_class(run->spatial_index, IENC_CLASS_M_COVR);
    ienc_box limits = ienc_box_empty();
    bool has_data = false;
    bool broken = false;
    for (size_t i = 0; i < all.count; i++) {
        limits = ienc_box_union(limits, ienc_spatial_index_box(run->spatial_index, all.items[i]));
        has_data |= ienc_spatial_index_is_coverage(run->spatial_index, all.items[i]);
        broken |= area_of(run, all.items[i]) == NULL;
    }
    if (!has_data)
        ienc_fault_found(run, IENC_FAULT_NO_COVERAGE, ienc_on_file());
    if (broken) /* other checks report that; here every feature would be reported */
        return;

    check_frame(run, limits);
    if (ienc_fault_wanted(run, IENC_FAULT_COVERAGE_OVERLAP))
        check_coverage_overlaps(run);
    GEOSGeometry *coverage = unite_coverage(run, true);
    if (coverage != NULL)
        check_data_limits(run, coverage);
    GEOSGeom_destroy_r(run->geos, coverage);
}
