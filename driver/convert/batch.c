#include "convert/batch.h"

#include "cpl_conv.h"
#include "cpl_string.h"

#include "convert/edit_mark.h"
#include "merge/survey.h"
#include "profile/choice.h"
#include "style/geopackage.h"

/* When a driver declines a file, GDAL does not say why. */
static ienc_status explain_refusal(const char *path, ienc_error *error)
{
    ienc_chart *chart = NULL;
    IENC_TRY(ienc_chart_open(path, NULL, &chart, error));
    ienc_chart_close(chart);
    return ienc_fail(error, IENC_UNSUPPORTED, "%s: the driver InlandENC does not open it", path);
}

ienc_status ienc_batch_open_cell(const ienc_batch *run, ienc_task *task, ienc_trap *trap,
                                 GDALDatasetH *cell, ienc_error *error)
{
    static const char *const drivers[] = {"InlandENC", NULL};
    const char *path = task->path;
    /* The driver would take a folder for an exchange set, which might be the one that lists it. */
    *cell = ienc_file_is_folder(path)
                ? NULL
                : GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_INTERNAL, drivers,
                             (const char *const *)run->options->open_options, NULL);
    const ienc_status status = ienc_trap_check(trap, true, "", error);
    const char *profile = *cell != NULL ? GDALGetMetadataItem(*cell, "PROFILE", NULL) : NULL;
    CPLStrlcpy(task->profile.text, profile != NULL ? profile : "", sizeof task->profile.text);
    if (status == IENC_OK)
        return *cell != NULL ? IENC_OK : explain_refusal(path, error);
    if (*cell != NULL)
        GDALClose(*cell);
    *cell = NULL;
    return status;
}

static ienc_status choose_crs(const ienc_batch *run, ienc_worker *worker, const OGREnvelope *extent,
                              ienc_error *error)
{
    if (run->family == NULL)
        return worker->crs == NULL && run->options->target_crs != NULL
                   ? ienc_crs_parse(run->options->target_crs, &worker->crs, error)
                   : IENC_OK;
    if (worker->crs != NULL)
        OSRRelease(worker->crs);
    worker->crs = NULL;
    if (extent == NULL)
        return IENC_OK;
    int epsg = 0;
    IENC_TRY(ienc_zone_pick(run->family, (extent->MinX + extent->MaxX) / 2,
                            (extent->MinY + extent->MaxY) / 2, &epsg, error));
    return ienc_crs_from_epsg(epsg, &worker->crs, error);
}

ienc_status ienc_batch_choose_crs(const ienc_batch *run, ienc_worker *worker,
                                  const OGREnvelope *extent, ienc_error *error)
{
    IENC_TRY(choose_crs(run, worker, extent, error));
    const double epoch = run->options->transform.epoch;
    if (epoch != 0 && worker->crs != NULL && OSRIsDynamic(worker->crs))
        OSRSetCoordinateEpoch(worker->crs, epoch);
    return IENC_OK;
}

/* The profile has the frames and plates, to which a user's tables may add. */
static ienc_status open_profile(const ienc_batch *run, ienc_worker *worker, GDALDatasetH cell,
                                ienc_error *error)
{
    const char *name = GDALGetMetadataItem(cell, "PROFILE", NULL);
    if (worker->profile != NULL && name != NULL && EQUAL(ienc_profile_name(worker->profile), name))
        return IENC_OK;
    if (worker->profile != NULL)
        ienc_profile_close(worker->profile);
    worker->profile = NULL;
    return name != NULL
               ? ienc_profile_open(name, ienc_profile_folder_of(run->options->open_options),
                                   &worker->profile, error)
               : IENC_OK;
}

ienc_status ienc_batch_select(const ienc_batch *run, ienc_worker *worker, GDALDatasetH cell,
                              ienc_error *error)
{
    ienc_transform_request request = {run->options->transform, NULL, "--ct", "--epoch"};
    OGRSpatialReferenceH own = ienc_dataset_crs(cell);
    OGREnvelope extent;
    if (own == NULL && ienc_dataset_extent(cell, &extent))
        return ienc_fail(
            error, IENC_INVALID,
            "its datum is unknown, so it cannot be transformed; --oo CRS=... names it");
    if (own == NULL)
        request.options = (ienc_transform_options){0};
    if (request.options.operation != NULL &&
        ienc_text_set_add(&worker->source_crss, OSRGetName(own), NULL) == IENC_NONE)
        return ienc_out_of_memory(error);
    IENC_TRY(open_profile(run, worker, cell, error));
    request.profile = worker->profile;
    if (worker->projector == NULL && (worker->projector = ienc_projector_new()) == NULL)
        return ienc_out_of_memory(error);
    return ienc_projector_select(worker->projector, own != NULL ? own : worker->crs, worker->crs,
                                 &request, error);
}

static void tell_operation(void *journal, const char *sentence, bool is_ballpark)
{
    ienc_journal_log_once(journal, is_ballpark ? IENC_LOG_WARNING : IENC_LOG_NOTE, sentence);
}

ienc_status ienc_batch_report(ienc_batch *run, const ienc_worker *worker, ienc_error *error)
{
    return ienc_projector_report(worker->projector, tell_operation, &run->journal, error);
}

ienc_status ienc_batch_admit(const ienc_batch *run, const char *output, ienc_freshness freshness,
                             bool *is_needed, ienc_error *error)
{
    const ienc_replacing replacing = run->options->replacing;
    *is_needed = freshness != IENC_OUTPUT_FRESH || replacing == IENC_REPLACE_ALL;
    for (size_t i = 0; freshness != IENC_OUTPUT_ABSENT && replacing != IENC_REPLACE_ALL &&
                       run->format.is_cell && i < run->task_count;
         i++)
        if (EQUAL(CPLGetFilename(output), CPLGetFilename(run->tasks[i].path)) &&
            ienc_path_is_same(output, run->tasks[i].path))
            return ienc_fail(error, IENC_INVALID,
                             "%s is the input itself; give another folder with -o", output);
    if (freshness == IENC_OUTPUT_EDITED && replacing != IENC_REPLACE_ALL)
        return ienc_fail(error, IENC_IO,
                         "%s has been edited since it was converted, so it is kept as it is; move "
                         "it away to get a new one. --overwrite replaces it, edits and all",
                         output);
    if (freshness == IENC_OUTPUT_FOREIGN && replacing != IENC_REPLACE_ALL)
        return ienc_fail(error, IENC_IO,
                         "%s exists, and is not as ienc convert writes it; --overwrite replaces it",
                         output);
    if (freshness == IENC_OUTPUT_STALE && replacing == IENC_REPLACE_NONE)
        return ienc_fail(error, IENC_IO,
                         "%s exists, and was made from other cells, updates or options; --refresh "
                         "or --overwrite replaces it",
                         output);
    return IENC_OK;
}

static ienc_status add_styles(const ienc_batch *run, GDALDatasetH geopackage,
                              const ienc_task *first, ienc_error *error)
{
    CSLConstList options = run->options->open_options;
    ienc_arena arena = {0};
    ienc_style_source source = {
        .dataset = geopackage,
        .profile = first->profile.text,
        .profile_dir = ienc_profile_folder_of(options),
        .file_folder = ienc_path_is_virtual(first->path)
                           ? NULL
                           : ienc_path_resolve(CPLGetDirname(first->path), &arena),
    };
    (void)ienc_language_parse(CSLFetchNameValueDef(options, "LANGUAGE", ""), &source.language);
    const ienc_status status = ienc_style_geopackage(source, error);
    ienc_arena_free(&arena);
    return status;
}

ienc_status ienc_batch_publish(ienc_batch *run, ienc_sink *sink, ienc_staging *draft,
                               const ienc_task *first, ienc_stamp_digest digest, bool may_replace,
                               ienc_error *error)
{
    if (run->format.is_geopackage) {
        if (!run->options->without_styles && first->profile.text[0] != '\0')
            IENC_TRY(add_styles(run, sink->dataset, first, error));
        ienc_stamp_geopackage(sink->dataset, digest);
    }
    IENC_TRY(ienc_sink_close(sink, error));
    IENC_TRY(run->format.is_geopackage ? ienc_edit_mark_seal(draft->path, error)
                                       : ienc_stamp_files(draft->path, digest, error));
    if (may_replace && ienc_file_is_folder(draft->target))
        IENC_TRY(ienc_stamp_covers(draft->target, error));
    IENC_TRY(ienc_staging_publish(draft, may_replace, error));
    ienc_journal_log(&run->journal, IENC_LOG_OUTPUT, draft->target);
    return IENC_OK;
}

void ienc_batch_fail(ienc_batch *run, ienc_task *task, const ienc_error *error)
{
    if (ienc_journal_is_stopped(&run->journal))
        return;
    task->outcome = IENC_CELL_FAILED;
    ienc_journal_log_about(&run->journal, IENC_LOG_ERROR, task->path, error->message);
}
