/* Checks the drafts' lines and polygons, and snaps them without making any invalid. */
#include <math.h>

#include "topology/snap.h"
#include "writer/job.h"

static const double DEFAULT_SNAP = 0.05;

/* Exempting a feature from snapping can make its neighbour invalid, but rarely more than twice. */
enum { MOST_ROUNDS = 4 };

/* Finds the draft's first invalid line or polygon; with `snapped`, among the snapped ones only. */
static ienc_status find_fault(ienc_job *job, const ienc_feature_draft *draft, bool snapped,
                              ienc_polygon_fault *fault)
{
    *fault = (ienc_polygon_fault){0};
    for (uint32_t first = 0, count; first < draft->path_count; first += count) {
        const ienc_path *paths = &job->paths.items[draft->first_path + first];
        bool changed = paths->snapped;
        for (count = 1; first + count < draft->path_count && paths[count].kind == IENC_PATH_HOLE;)
            changed |= paths[count++].snapped;
        if (snapped && !changed)
            continue;
        if (paths->kind == IENC_PATH_SHELL)
            IENC_TRY(ienc_polygon_check(&job->checker, paths, count, fault, job->error));
        else if (paths->kind == IENC_PATH_LINE && paths->count == 1)
            *fault = (ienc_polygon_fault){"No length", paths->points[0], true};
        if (*fault->reason != '\0')
            break;
    }
    return IENC_OK;
}

/* A cell's vertices lie on its grid, and one that is set by hand hardly ever does. If few are on
 * it, the source was reprojected, and nothing can be told. */
static bool was_reshaped(const ienc_job *job, const ienc_source_row *row)
{
    const double factor = job->cell->header.coordinate_factor, tolerance = 1e-3;
    size_t on_grid = 0, count = 0;
    for (const ienc_source_part *part = row->parts; part != row->parts + row->part_count; part++)
        for (uint32_t i = 0; i < part->count; i++, count++)
            on_grid += fabs(remainder(part->x[i] * factor, 1)) < tolerance &&
                       fabs(remainder(part->y[i] * factor, 1)) < tolerance;
    return on_grid < count && 2 * on_grid >= count;
}

/* Whether the geometry may be as its producer made it. An edit in place is never: what keeps its
 * geometry there is not checked. */
static bool is_producers(const ienc_job *job, const ienc_feature_draft *draft)
{
    if (job->options->previous != NULL || !ienc_job_inherits(job, draft->given) ||
        was_reshaped(job, draft->row))
        return false;
    ienc_array_for (const ienc_feature_draft, other, &job->drafts)
        if (other->copy > 0 && other->given.id == draft->given.id)
            return false; /* it was split or pasted */
    return true;
}

static ienc_status check_draft(ienc_job *job, const ienc_feature_draft *draft)
{
    ienc_polygon_fault fault;
    IENC_TRY(find_fault(job, draft, false, &fault));
    if (*fault.reason == '\0')
        return IENC_OK;
    const char *what = draft->record.primitive == IENC_PRIMITIVE_LINE ? "line" : "polygon";
    const double factor = job->cell->header.coordinate_factor;
    const double x = fault.place.x / factor, y = fault.place.y / factor;
    if (job->settings->check_geometry &&
        !(fault.only_touches && ienc_job_inherits(job, draft->given)) && !is_producers(job, draft))
        return ienc_job_fail(
            job, draft->row, "invalid %s: %s at %.7f %.7f; mend it%s", what, fault.reason, x, y,
            job->options->previous == NULL ? ", or keep it with -dsco CHECK_GEOMETRY=NO" : "");
    ienc_job_warn(job, draft->row, "invalid %s: %s at %.7f %.7f; it is written as it is", what,
                  fault.reason, x, y);
    return IENC_OK;
}

/* Gives the job fresh copies of the `given` paths, since snapping changes points in place. */
static bool copy_paths(ienc_job *job, const ienc_path *given)
{
    for (size_t i = 0; i < job->paths.count; i++) {
        ienc_path *path = &job->paths.items[i];
        *path = given[i];
        path->points = ienc_arena_copy(&job->arena, path->points, path->count * sizeof(ienc_point));
        if (path->points == NULL)
            return false;
    }
    return true;
}

/* Restores each draft that snapping has made invalid, and marks it as fixed. */
static ienc_status restore_invalid_drafts(ienc_job *job, ienc_path *given, bool *any)
{
    *any = false;
    ienc_array_for (const ienc_feature_draft, draft, &job->drafts) {
        ienc_polygon_fault fault;
        IENC_TRY(find_fault(job, draft, true, &fault));
        if (*fault.reason == '\0')
            continue;
        ienc_job_warn(job, draft->row, "not snapped, since that would make it invalid (%s)",
                      fault.reason);
        for (uint32_t i = draft->first_path; i < draft->first_path + draft->path_count; i++) {
            given[i].fixed = true;
            job->paths.items[i] = given[i];
        }
        *any = true;
    }
    return IENC_OK;
}

/* After a feature is fixed in place, snapping runs again to move its neighbours to it. */
static ienc_status snap(ienc_job *job, double metres)
{
    ienc_path *given =
        ienc_arena_copy(&job->arena, job->paths.items, job->paths.count * sizeof *given);
    bool again = true;
    for (int round = 0; again && round < MOST_ROUNDS; round++) {
        if (given == NULL || !copy_paths(job, given))
            return ienc_out_of_memory(job->error);
        IENC_TRY(ienc_geometry_paths_snap(&job->paths, metres, job->cell->header.coordinate_factor,
                                          &job->arena, job->error));
        IENC_TRY(restore_invalid_drafts(job, given, &again));
    }
    return IENC_OK;
}

ienc_status ienc_job_settle_paths(ienc_job *job)
{
    ienc_array_for (const ienc_feature_draft, draft, &job->drafts)
        IENC_TRY(check_draft(job, draft));

    const double given = job->settings->snap;
    const double metres = given >= 0 ? given : job->from_cell ? 0 : DEFAULT_SNAP;
    if (metres > 0)
        IENC_TRY(snap(job, metres));
    ienc_array_for (ienc_path, path, &job->paths)
        if (ienc_path_is_ring(path))
            ienc_path_orient(path);
    return IENC_OK;
}
