#include "writer/positions.h"

#include <math.h>

#include "profile/datum.h"
#include "transform/area.h"
#include "transform/projector.h"

typedef struct ienc_job_crs {
    OGRSpatialReferenceH crs; /* NULL for the rows that have none */
    ienc_crs_area *area;
    bool is_geographic;
    bool is_transformed;
    uint32_t route; /* its selection in the projector */
} job_crs;

static bool has_positions_without_crs(const ienc_writer_source *source)
{
    ienc_array_for (const ienc_source_row, row, &source->rows)
        if (row->crs == IENC_NONE && row->part_count > 0)
            return true;
    return false;
}

/* CT is for the one CRS that is not the cell's, so that a chart and a survey can be written
 * together. If there is none, it is for the cell's own. */
static ienc_status find_crs_of_operation(ienc_job *job, OGRSpatialReferenceH datum,
                                         const job_crs **found)
{
    const size_t count = job->source->crs.count;
    *found = count == 0 || has_positions_without_crs(job->source) ? &job->crs[count] : NULL;
    for (const job_crs *other = job->crs; other < job->crs + count; other++) {
        if (OSRIsSame(other->crs, datum))
            continue;
        if (*found != NULL)
            return ienc_fail(
                job->error, IENC_INVALID,
                "the creation option CT is for one CRS, but the source has both \"%s\" "
                "and \"%s\"; write one, and append the other",
                OSRGetName(other->crs),
                (*found)->crs != NULL ? OSRGetName((*found)->crs) : "no CRS");
        *found = other;
    }
    if (*found == NULL)
        *found = job->crs;
    return IENC_OK;
}

/* EPOCH is for the CRSs on another datum than the cell's. */
static ienc_status check_epoch_is_needed(ienc_job *job, OGRSpatialReferenceH datum)
{
    for (size_t i = 0; i < job->source->crs.count; i++)
        if (!OSRIsSameGeogCS(job->crs[i].crs, datum))
            return IENC_OK;
    return ienc_fail(job->error, IENC_INVALID,
                     "the epoch %g cannot apply: no layer has a CRS on another datum than the "
                     "cell's, %s; give the source's CRS with ogr2ogr -a_srs",
                     job->settings->transform.epoch, OSRGetName(datum));
}

static ienc_status add_route(ienc_job *job, job_crs *from, OGRSpatialReferenceH datum,
                             bool takes_operation)
{
    ienc_transform_request request = {job->settings->transform, job->profile,
                                      "the creation option CT", "the creation option EPOCH"};
    if (!takes_operation && (from->crs == NULL || OSRIsSame(from->crs, datum)))
        return IENC_OK;
    if (!takes_operation)
        request.options.operation = NULL;
    if (request.options.epoch != 0 && OSRIsSameGeogCS(from->crs, datum))
        request.options.epoch = 0;
    if (job->projector == NULL && (job->projector = ienc_projector_new()) == NULL)
        return ienc_out_of_memory(job->error);
    IENC_TRY(ienc_projector_select(job->projector, from->crs, datum, &request, job->error));
    from->is_transformed = true;
    from->route = ienc_projector_selection(job->projector);
    return IENC_OK;
}

static ienc_status add_routes(ienc_job *job, OGRSpatialReferenceH datum)
{
    const size_t count = job->source->crs.count;
    for (size_t i = 0; i < count; i++) {
        job_crs *made = &job->crs[i];
        made->crs = job->source->crs.items[i];
        made->is_geographic = OSRIsGeographic(made->crs);
        IENC_TRY(ienc_crs_area_new(made->crs, &made->area, job->error));
    }
    const job_crs *with_operation = NULL;
    if (job->settings->transform.operation != NULL)
        IENC_TRY(find_crs_of_operation(job, datum, &with_operation));
    if (job->settings->transform.epoch != 0)
        IENC_TRY(check_epoch_is_needed(job, datum));
    for (job_crs *from = job->crs; from <= job->crs + count; from++)
        IENC_TRY(add_route(job, from, datum, from == with_operation));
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
    if ((job->crs = ienc_arena_new(&job->arena, job_crs, count + 1)) == NULL)
        return ienc_out_of_memory(job->error);
    const ienc_transform_options *options = &job->settings->transform;
    const bool is_asked_for = options->operation != NULL || options->epoch != 0;
    const int epsg = ienc_profile_epsg(job->profile, &job->cell->header);
    if (epsg == 0 && is_asked_for)
        return ienc_fail(job->error, IENC_INVALID,
                         "HDAT %u has no EPSG code, so neither CT nor EPOCH can apply; choose "
                         "another with the creation option HDAT",
                         job->cell->header.horizontal_datum);
    if ((count == 0 && !is_asked_for) || epsg == 0)
        return accept_unknown_datum(job);

    OGRSpatialReferenceH datum = NULL;
    IENC_TRY(ienc_crs_from_epsg(epsg, &datum, job->error));
    const ienc_status status = add_routes(job, datum);
    OSRRelease(datum);
    return status;
}

void ienc_job_free_transformations(ienc_job *job)
{
    for (size_t i = 0; job->crs != NULL && i < job->source->crs.count; i++)
        ienc_crs_area_free(job->crs[i].area);
    ienc_projector_free(job->projector);
}

/* A row that came from a cell stays where its producer put it, whatever the area of the datum. */
static bool is_held_to_area(const ienc_job *job, const ienc_source_row *row, const job_crs *from)
{
    const bool is_from_cell = row->layer->role != IENC_SOURCE_CLASS ||
                              (ienc_job_special(job, row, IENC_SPECIAL_RCID) != NULL &&
                               ienc_job_special(job, row, IENC_SPECIAL_LNAM) != NULL);
    return from->area != NULL && !(is_from_cell && from->is_geographic);
}

static ienc_status fail_range(const job_crs *from, const double xy[2], ienc_error *error)
{
    const char *advice = ienc_degrees_in_range(xy[1], xy[0]) ? IENC_SWAP_HINT
                         : from->crs == NULL ? "give the layer's CRS with ogr2ogr -a_srs"
                                             : "check the layer's CRS";
    return ienc_fail(error, IENC_INVALID,
                     "position %.10g %.10g is out of range for longitude and latitude; %s", xy[0],
                     xy[1], advice);
}

static ienc_status read_point(ienc_job *job, const job_crs *from, double xy[2], ienc_point *point)
{
    if (from->is_transformed)
        IENC_TRY(ienc_projector_apply_position(job->projector, xy, job->error));
    if (!ienc_degrees_in_range(xy[0], xy[1]))
        return fail_range(from, xy, job->error);
    const double factor = job->cell->header.coordinate_factor;
    const double x = round(xy[0] * factor), y = round(xy[1] * factor);
    if (fabs(x) > INT32_MAX || fabs(y) > INT32_MAX)
        return ienc_fail(job->error, IENC_INVALID,
                         "position %.10g %.10g is out of range at COMF %.0f; lower the creation "
                         "option COMF",
                         xy[0], xy[1], factor);
    *point = (ienc_point){(int32_t)x, (int32_t)y};
    return IENC_OK;
}

static ienc_status read_points(ienc_job *job, const ienc_source_row *row,
                               const ienc_source_part *part, ienc_point *points)
{
    const job_crs *from = &job->crs[row->crs != IENC_NONE ? row->crs : job->source->crs.count];
    const bool checks_area = is_held_to_area(job, row, from);
    if (from->is_transformed)
        ienc_projector_reselect(job->projector, from->route);
    for (uint32_t i = 0; i < part->count; i++) {
        double xy[2] = {part->x[i], part->y[i]};
        if (checks_area)
            IENC_TRY(ienc_crs_area_check(from->area, xy[0], xy[1], job->error));
        IENC_TRY(read_point(job, from, xy, &points[i]));
    }
    return from->is_transformed ? ienc_projector_warn(job->projector, &job->options->reporter,
                                                      job->options->path, job->error)
                                : IENC_OK;
}

ienc_status ienc_job_read_path(ienc_job *job, const ienc_source_row *row,
                               const ienc_source_part *part, ienc_path *path)
{
    *path = (ienc_path){.kind = part->kind, .count = part->count};
    path->points = ienc_arena_alloc(&job->arena, (part->count + (size_t)1) * sizeof *path->points);
    if (path->points == NULL)
        return ienc_out_of_memory(job->error);
    if (read_points(job, row, part, path->points) != IENC_OK)
        return ienc_error_locate(job->error, "%s", ienc_source_row_name(row).text);
    if (ienc_path_is_ring(path))
        path->points[path->count++] = path->points[0];
    ienc_path_drop_repeats(path);
    return IENC_OK;
}
