#include "writer/positions.h"

#include <math.h>
#include <string.h>

#include "cpl_error.h"

#include "profile/datum.h"
#include "transform/area.h"

typedef struct ienc_job_crs {
    ienc_crs_area *area;
    bool is_geographic;
    OGRCoordinateTransformationH transformation; /* NULL where none is needed */
} job_crs;

static ienc_status make_transformation(ienc_job *job, size_t index, OGRSpatialReferenceH datum)
{
    OGRSpatialReferenceH crs = job->source->crs.items[index];
    job_crs *made = &job->crs[index];
    made->is_geographic = OSRIsGeographic(crs);
    IENC_TRY(ienc_crs_area_new(crs, &made->area, job->error));
    if (OSRIsSame(crs, datum))
        return IENC_OK;
    CPLPushErrorHandler(CPLQuietErrorHandler);
    made->transformation = OCTNewCoordinateTransformation(crs, datum);
    CPLPopErrorHandler();
    if (made->transformation == NULL)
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
    if ((job->crs = ienc_arena_new(&job->arena, job_crs, count)) == NULL)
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

void ienc_job_free_transformations(ienc_job *job)
{
    for (size_t i = 0; job->crs != NULL && i < job->source->crs.count; i++) {
        ienc_crs_area_free(job->crs[i].area);
        if (job->crs[i].transformation != NULL)
            OCTDestroyCoordinateTransformation(job->crs[i].transformation);
    }
}

/* A row that came from a cell stays where its producer put it, whatever the area of the datum. */
static ienc_status check_area(ienc_job *job, const ienc_source_row *row,
                              const ienc_source_part *part)
{
    const job_crs *crs = row->crs != IENC_NONE ? &job->crs[row->crs] : NULL;
    const bool is_from_cell = row->layer->role != IENC_SOURCE_CLASS ||
                              (ienc_job_special(job, row, IENC_SPECIAL_RCID) != NULL &&
                               ienc_job_special(job, row, IENC_SPECIAL_LNAM) != NULL);
    if (crs == NULL || crs->area == NULL || (is_from_cell && crs->is_geographic))
        return IENC_OK;
    for (uint32_t i = 0; i < part->count; i++)
        if (ienc_crs_area_check(crs->area, part->x[i], part->y[i], job->error) != IENC_OK)
            return ienc_error_locate(job->error, "%s", ienc_source_row_name(row).text);
    return IENC_OK;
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
        return ienc_job_fail(
            job, row, "position %.10g %.10g is out of range for longitude and latitude; %s", x, y,
            ienc_degrees_in_range(y, x) ? IENC_SWAP_HINT
                                        : "give the layer's CRS with ogr2ogr -a_srs");
    return ienc_job_fail(job, row, "position %.10g %.10g is out of range for \"%s\"", x, y,
                         OSRGetName(job->source->crs.items[row->crs]));
}

ienc_status ienc_job_read_path(ienc_job *job, const ienc_source_row *row,
                               const ienc_source_part *part, ienc_path *path)
{
    IENC_TRY(check_area(job, row, part));
    ienc_source_part degrees = *part;
    OGRCoordinateTransformationH transformation =
        row->crs != IENC_NONE ? job->crs[row->crs].transformation : NULL;
    *path = (ienc_path){.kind = part->kind, .count = part->count};
    path->points = ienc_arena_alloc(&job->arena, (part->count + (size_t)1) * sizeof *path->points);
    if (path->points == NULL ||
        (transformation != NULL && !transform(job, transformation, &degrees)))
        return ienc_out_of_memory(job->error);

    const double factor = job->cell->header.coordinate_factor;
    for (uint32_t i = 0; i < part->count; i++) {
        if (!ienc_degrees_in_range(degrees.x[i], degrees.y[i]))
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
