#include "writer/positions.h"

#include <math.h>
#include <string.h>

#include "cpl_error.h"

#include "profile/datum.h"
#include "topology/snap.h"

static const double DEFAULT_SNAP = 0.05;

enum { MAX_LONGITUDE = 180, MAX_LATITUDE = 90 };

static ienc_status make_transformation(ienc_job *job, size_t index, OGRSpatialReferenceH datum)
{
    OGRSpatialReferenceH crs = job->source->crs.items[index];
    if (OSRIsSame(crs, datum))
        return IENC_OK;
    CPLPushErrorHandler(CPLQuietErrorHandler);
    job->transformations[index] = OCTNewCoordinateTransformation(crs, datum);
    CPLPopErrorHandler();
    if (job->transformations[index] == NULL)
        return ienc_fail(job->error, IENC_INVALID,
                         "PROJ cannot transform \"%s\" to the cell's datum, %s; give the source's "
                         "true CRS with ogr2ogr -a_srs",
                         OSRGetName(crs), OSRGetName(datum));
    return IENC_OK;
}

/* A cell on a datum that EPSG lacks can be written back as it was read, and in no other way. */
static ienc_status accept_unknown_datum(ienc_job *job)
{
    const uint32_t datum = job->cell->header.horizontal_datum;
    for (size_t i = 0; i < job->source->crs.count; i++) {
        OGRSpatialReferenceH crs = job->source->crs.items[i];
        if (!job->from_cell || !OSRIsGeographic(crs) ||
            ienc_settings_header(job->settings, "HDAT") != NULL)
            return ienc_fail(job->error, IENC_INVALID,
                             "HDAT %u has no EPSG code, so \"%s\" cannot be transformed to it; "
                             "choose another with the creation option HDAT",
                             datum, OSRGetName(crs));
        ienc_job_warn(job, NULL,
                      "HDAT %u has no EPSG code; positions in \"%s\" are not transformed", datum,
                      OSRGetName(crs));
    }
    return IENC_OK;
}

ienc_status ienc_job_make_transformations(ienc_job *job)
{
    const size_t count = job->source->crs.count;
    job->transformations = ienc_arena_new(&job->arena, OGRCoordinateTransformationH, count);
    if (job->transformations == NULL)
        return ienc_out_of_memory(job->error);
    const int epsg = ienc_profile_epsg(job->profile, &job->cell->header);
    if (count == 0 || epsg == 0)
        return accept_unknown_datum(job);

    OGRSpatialReferenceH datum = OSRNewSpatialReference(NULL);
    OSRSetAxisMappingStrategy(datum, OAMS_TRADITIONAL_GIS_ORDER);
    ienc_status status = IENC_OK;
    if (OSRImportFromEPSG(datum, epsg) != OGRERR_NONE)
        status = ienc_fail(job->error, IENC_INVALID, "PROJ does not know EPSG:%d", epsg);
    for (size_t i = 0; i < count && status == IENC_OK; i++)
        status = make_transformation(job, i, datum);
    OSRRelease(datum);
    return status;
}

/* A position that PROJ cannot transform becomes infinite, and so is out of range. */
static bool transform(ienc_job *job, OGRCoordinateTransformationH transformation,
                      ienc_source_part *part)
{
    if (!ienc_array_reserve(&job->coordinates, 2 * (size_t)part->count))
        return false;
    part->x = memcpy(job->coordinates.items, part->x, part->count * sizeof *part->x);
    part->y = memcpy(job->coordinates.items + part->count, part->y, part->count * sizeof *part->y);
    CPLPushErrorHandler(CPLQuietErrorHandler);
    if (!OCTTransform(transformation, (int)part->count, part->x, part->y, NULL))
        part->x[0] = HUGE_VAL;
    CPLPopErrorHandler();
    return true;
}

static ienc_status fail_position(ienc_job *job, const ienc_source_row *row, double x, double y)
{
    if (row->crs == IENC_NONE)
        return ienc_job_fail(job, row,
                             "position %.10g %.10g is out of range for longitude and latitude; "
                             "give the layer's CRS with ogr2ogr -a_srs",
                             x, y);
    return ienc_job_fail(job, row, "position %.10g %.10g is out of range for \"%s\"", x, y,
                         OSRGetName(job->source->crs.items[row->crs]));
}

ienc_status ienc_job_read_path(ienc_job *job, const ienc_source_row *row,
                               const ienc_source_part *part, ienc_path *path)
{
    ienc_source_part degrees = *part;
    OGRCoordinateTransformationH transformation =
        row->crs != IENC_NONE ? job->transformations[row->crs] : NULL;
    *path = (ienc_path){.kind = part->kind, .count = part->count, .fixed = row->untouched};
    path->points = ienc_arena_alloc(&job->arena, (part->count + (size_t)1) * sizeof *path->points);
    if (path->points == NULL ||
        (transformation != NULL && !transform(job, transformation, &degrees)))
        return ienc_out_of_memory(job->error);

    const double factor = job->cell->header.coordinate_factor;
    for (uint32_t i = 0; i < part->count; i++) {
        if (!(fabs(degrees.x[i]) <= MAX_LONGITUDE && fabs(degrees.y[i]) <= MAX_LATITUDE))
            return fail_position(job, row, part->x[i], part->y[i]);
        const double x = round(degrees.x[i] * factor), y = round(degrees.y[i] * factor);
        if (fabs(x) > INT32_MAX || fabs(y) > INT32_MAX)
            return ienc_job_fail(job, row,
                                 "position %.10g %.10g is out of range at COMF %.0f; lower the "
                                 "creation option COMF",
                                 degrees.x[i], degrees.y[i], factor);
        path->points[i] = (ienc_point){(int32_t)x, (int32_t)y};
    }
    if (ienc_path_is_ring(path))
        path->points[path->count++] = path->points[0];
    ienc_path_drop_repeats(path);
    return IENC_OK;
}

static ienc_status report_fault(ienc_job *job, const ienc_draft *draft, const char *what,
                                const ienc_polygon_fault *fault, bool snapped)
{
    const double factor = job->cell->header.coordinate_factor;
    const double x = fault->place.x / factor, y = fault->place.y / factor;
    if (!job->settings->check_geometry ||
        (fault->only_touches && ienc_job_inherits(job, draft->given))) {
        ienc_job_warn(job, draft->row, "invalid %s: %s at %.7f %.7f; it is written as it is", what,
                      fault->reason, x, y);
        return IENC_OK;
    }
    return ienc_job_fail(job, draft->row, "invalid %s%s: %s at %.7f %.7f; %s", what,
                         snapped ? " after snapping" : "", fault->reason, x, y,
                         snapped ? "lower the creation option SNAP"
                                 : "mend it, or keep it with -dsco CHECK_GEOMETRY=NO");
}

/* Checks the draft's lines and polygons, or only those that were `snapped`. */
static ienc_status check_draft(ienc_job *job, const ienc_draft *draft, bool snapped)
{
    for (uint32_t first = 0, count; first < draft->path_count; first += count) {
        const ienc_path *paths = &job->paths.items[draft->first_path + first];
        bool changed = paths->snapped;
        for (count = 1; first + count < draft->path_count && paths[count].kind == IENC_PATH_HOLE;)
            changed |= paths[count++].snapped;
        if (snapped && !changed)
            continue;

        ienc_polygon_fault fault = {0};
        if (paths->kind == IENC_PATH_SHELL)
            IENC_TRY(ienc_polygon_check(&job->checker, paths, count, &fault, job->error));
        else if (paths->kind == IENC_PATH_LINE && paths->count == 1)
            fault = (ienc_polygon_fault){"No length", paths->points[0], true};
        if (*fault.reason != '\0')
            IENC_TRY(report_fault(job, draft, paths->kind == IENC_PATH_LINE ? "line" : "polygon",
                                  &fault, snapped));
    }
    return IENC_OK;
}

static ienc_status check_drafts(ienc_job *job, bool snapped)
{
    ienc_array_for (const ienc_draft, draft, &job->drafts)
        if (!draft->row->untouched)
            IENC_TRY(check_draft(job, draft, snapped));
    return IENC_OK;
}

ienc_status ienc_job_settle_paths(ienc_job *job)
{
    const double given = job->settings->snap;
    const double metres = given >= 0 ? given : job->from_cell ? 0 : DEFAULT_SNAP;
    IENC_TRY(check_drafts(job, false));
    if (metres > 0) {
        IENC_TRY(ienc_paths_snap(&job->paths, metres, job->cell->header.coordinate_factor,
                                 &job->arena, job->error));
        IENC_TRY(check_drafts(job, true));
    }
    ienc_array_for (ienc_path, path, &job->paths)
        if (ienc_path_is_ring(path))
            ienc_path_orient(path);
    return IENC_OK;
}
