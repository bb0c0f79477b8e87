/* All cells to one dataset, in two passes: the first finds the merged layers, and the second
 * fills them. Threads read and transform, and take turns to write.
 *
 * Cells are written one after the other, which few formats but GeoPackage allow. Any other is
 * copied, layer by layer, from a GeoPackage in the draft's scratch folder. */
#include <string.h>

#include "base/pool.h"
#include "convert/batch.h"
#include "merge/survey.h"
#include "profile/choice.h"

typedef struct held_feature {
    OGRFeatureH feature;
    int layer;
} held_feature;

/* A cell that waits for its turn. It is read in full first, so that a bad one leaves nothing. */
typedef struct load {
    ienc_trap trap;
    GDALDatasetH cell;
    ienc_layer_link link;
    IENC_ARRAY(held_feature) features;
} load;

typedef struct merger {
    ienc_batch *run;
    load *loads; /* one a worker */
    ienc_survey survey;
    ienc_output_format geopackage;
    ienc_staging draft;
    ienc_sink sink, copy;
    ienc_error failure; /* the error that stopped the run; used only in a thread's turn */
} merger;

/* The fraction of a cell's total time that the first pass takes. */
static const double survey_share = 0.05;

static bool begin_cell(merger *self, size_t number, size_t worker)
{
    const ienc_task *task = &self->run->tasks[number];
    ienc_trap_push(&self->loads[worker].trap, &self->run->journal, task->path);
    return task->outcome == IENC_CELL_WAITING && !ienc_journal_is_stopped(&self->run->journal);
}

static void unload(load *held)
{
    ienc_array_for (held_feature, item, &held->features)
        OGR_F_Destroy(item->feature);
    ienc_array_free(&held->features);
    ienc_layer_link_free(&held->link);
    if (held->cell != NULL)
        GDALClose(held->cell);
    held->cell = NULL;
}

static void open_for_survey(void *context, size_t number, size_t worker)
{
    merger *self = context;
    ienc_task *task = &self->run->tasks[number];
    load *held = &self->loads[worker];
    ienc_error error;
    if (!begin_cell(self, number, worker))
        return;
    held->trap.is_muted = true; /* the second pass gives the same warnings */
    if (ienc_stamp_digest_add_cell(&task->digest, task->path, &error) != IENC_OK ||
        ienc_batch_open_cell(self->run, task, &held->trap, &held->cell, &error) != IENC_OK) {
        ienc_batch_fail(self->run, task, &error);
        unload(held);
    }
}

static void add_to_survey(void *context, size_t number, size_t worker)
{
    merger *self = context;
    load *held = &self->loads[worker];
    if (held->cell != NULL && self->failure.status == IENC_OK)
        (void)ienc_survey_add(&self->survey, held->cell, (uint32_t)number, &self->failure);
    unload(held);
    ienc_trap_pop();
    ienc_journal_advance(
        &self->run->journal,
        (ienc_progress){.work_done = self->run->tasks[number].size * survey_share});
}

static ienc_status load_feature(load *held, OGRFeatureH feature, const char *cell_name,
                                ienc_projector *projector, ienc_error *error)
{
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
    if (projector != NULL && geometry != NULL)
        IENC_TRY(ienc_projector_apply(projector, geometry, error));
    OGRFeatureH merged = ienc_layer_link_translate(&held->link, feature, cell_name);
    if (merged != NULL &&
        ienc_array_push(&held->features, (held_feature){merged, held->link.layer}))
        return IENC_OK;
    OGR_F_Destroy(merged);
    return ienc_out_of_memory(error);
}

static ienc_status load_cell(merger *self, ienc_task *task, ienc_worker *worker, load *held,
                             ienc_error *error)
{
    IENC_TRY(ienc_batch_open_cell(self->run, task, &held->trap, &held->cell, error));
    if (worker->crs != NULL)
        IENC_TRY(ienc_batch_select(self->run, worker, held->cell, error));
    ienc_projector *projector = worker->crs != NULL ? worker->projector : NULL;

    ienc_status status = IENC_OK;
    for (int i = 0; i < GDALDatasetGetLayerCount(held->cell) && status == IENC_OK; i++) {
        OGRLayerH layer = GDALDatasetGetLayer(held->cell, i);
        status = ienc_schema_link(self->survey.schema, layer, &held->link, error);
        OGR_L_ResetReading(layer);
        for (OGRFeatureH feature; status == IENC_OK && (feature = OGR_L_GetNextFeature(layer));) {
            status = load_feature(held, feature, task->name, projector, error);
            OGR_F_Destroy(feature);
        }
    }
    IENC_TRY(status);
    if (projector != NULL && (self->run->options->target_crs != NULL || self->survey.has_many_crss))
        IENC_TRY(ienc_batch_report(self->run, worker, error));
    return ienc_trap_check(&held->trap, true, "", error);
}

static void load_for_writing(void *context, size_t number, size_t worker)
{
    merger *self = context;
    ienc_task *task = &self->run->tasks[number];
    load *held = &self->loads[worker];
    ienc_error error;
    if (begin_cell(self, number, worker) &&
        load_cell(self, task, &self->run->workers[worker], held, &error) != IENC_OK) {
        ienc_batch_fail(self->run, task, &error);
        unload(held);
    }
}

static void write_load(void *context, size_t number, size_t worker)
{
    merger *self = context;
    ienc_task *task = &self->run->tasks[number];
    load *held = &self->loads[worker];
    self->sink.trap = &held->trap;
    ienc_array_for (held_feature, item, &held->features)
        if (self->failure.status == IENC_OK)
            (void)ienc_sink_write(&self->sink, item->layer, item->feature, &self->failure);
    unload(held);
    ienc_trap_pop();
    ienc_journal_advance(
        &self->run->journal,
        (ienc_progress){.cells_done = 1, .work_done = task->size * (1 - survey_share)});
}

static size_t count_waiting(const ienc_batch *run)
{
    size_t count = 0;
    for (size_t i = 0; i < run->task_count; i++)
        count += run->tasks[i].outcome == IENC_CELL_WAITING;
    return count;
}

static ienc_status run_pass(merger *self, void (*work)(void *, size_t, size_t),
                            void (*finish)(void *, size_t, size_t), ienc_error *error)
{
    const ienc_batch *run = self->run;
    ienc_jobs_run(&(ienc_jobs){run->task_count, run->worker_count, self, work, finish});
    if (ienc_journal_is_stopped(&run->journal))
        return ienc_fail(error, IENC_IO, "interrupted");
    if (count_waiting(run) == 0)
        return ienc_fail(error, IENC_MALFORMED, "%s: not written: no cell is fit", run->output);
    *error = self->failure;
    return error->status;
}

/* Of the cells that have not failed. */
static ienc_stamp_digest digest_of_all(const ienc_batch *run)
{
    ienc_stamp_digest digest = run->settings;
    for (size_t i = 0; i < run->task_count; i++)
        if (run->tasks[i].outcome == IENC_CELL_WAITING) {
            ienc_stamp_digest_add_text(&digest, run->tasks[i].name);
            ienc_stamp_digest_add_digest(&digest, run->tasks[i].digest);
        }
    return digest;
}

static void warn_of_zones(const ienc_batch *run, const OGREnvelope *extent)
{
    int west = 0, east = 0;
    ienc_error outside;
    (void)ienc_zone_pick(run->family, extent->MinX, 0, &west, &outside);
    (void)ienc_zone_pick(run->family, extent->MaxX, 0, &east, &outside);
    if (west != east)
        ienc_warn(NULL,
                  "the cells span longitudes %.2f to %.2f, which is more than one zone; as one "
                  "dataset they all take %s",
                  extent->MinX, extent->MaxX, OSRGetName(run->workers[0].crs));
}

/* Gives every worker the one CRS of the merged dataset. */
static ienc_status choose_crs(merger *self, ienc_error *error)
{
    const ienc_batch *run = self->run;
    const ienc_survey *survey = &self->survey;
    for (size_t i = 0; i < run->worker_count; i++) {
        ienc_worker *worker = &run->workers[i];
        IENC_TRY(
            ienc_batch_choose_crs(run, worker, survey->has_extent ? &survey->extent : NULL, error));
        if (worker->crs == NULL && survey->crs != NULL)
            worker->crs = OSRClone(survey->crs);
    }
    if (run->family != NULL && survey->has_extent)
        warn_of_zones(run, &survey->extent);
    return ienc_schema_finish(survey->schema, run->workers[0].crs, error);
}

static ienc_status write_geopackage(merger *self, ienc_trap *trap, ienc_error *error)
{
    ienc_batch *run = self->run;
    ienc_sink *sink = &self->sink;
    *sink = (ienc_sink){.format = &run->format,
                        .path = self->draft.path,
                        .model = ienc_schema_dataset(self->survey.schema),
                        .trap = trap};
    /* The schema's own copy: a worker's is in use on its thread. */
    sink->crs = ienc_dataset_crs(sink->model);
    if (!run->format.is_geopackage) {
        char *without_index[] = {"SPATIAL_INDEX=NO", NULL};
        IENC_TRY(ienc_output_format_open(&self->geopackage, "GPKG", NULL, without_index, error));
        sink->format = &self->geopackage;
        sink->path = ienc_arena_printf(&run->arena, "%s/merged.gpkg", self->draft.scratch);
        if (sink->path == NULL)
            return ienc_out_of_memory(error);
    }
    IENC_TRY(ienc_sink_open(sink, error));
    for (int i = 0; i < GDALDatasetGetLayerCount(sink->model); i++)
        IENC_TRY(ienc_sink_add_layer(sink, error));
    const ienc_status status = run_pass(self, load_for_writing, write_load, error);
    sink->trap = trap;
    return status;
}

static ienc_status copy_geopackage(merger *self, ienc_trap *trap, ienc_error *error)
{
    IENC_TRY(ienc_sink_close(&self->sink, error));
    self->copy = (ienc_sink){.format = &self->run->format,
                             .path = self->draft.path,
                             .model = GDALOpenEx(self->sink.path, GDAL_OF_VECTOR, NULL, NULL, NULL),
                             .crs = self->sink.crs,
                             .trap = trap};
    IENC_TRY(ienc_trap_check(trap, self->copy.model != NULL, "the draft cannot be read", error));
    IENC_TRY(ienc_sink_open(&self->copy, error));
    return ienc_sink_copy(&self->copy, NULL, error);
}

static ienc_status write_output(merger *self, ienc_trap *trap, bool may_replace, ienc_error *error)
{
    ienc_batch *run = self->run;
    IENC_TRY(choose_crs(self, error));
    IENC_TRY(ienc_staging_begin(&self->draft, run->output, error));
    IENC_TRY(write_geopackage(self, trap, error));
    if (!run->format.is_geopackage)
        IENC_TRY(copy_geopackage(self, trap, error));
    const ienc_task *first = run->tasks;
    while (first->outcome != IENC_CELL_WAITING)
        first++;
    return ienc_batch_publish(run, run->format.is_geopackage ? &self->sink : &self->copy,
                              &self->draft, first, digest_of_all(run), may_replace, error);
}

static ienc_status merge_if_needed(merger *self, ienc_trap *trap, ienc_error *error)
{
    ienc_batch *run = self->run;
    IENC_TRY(run_pass(self, open_for_survey, add_to_survey, error));
    const ienc_freshness freshness =
        ienc_stamp_check(run->output, run->format.is_geopackage, digest_of_all(run));
    bool is_needed = false;
    IENC_TRY(ienc_batch_admit(run, run->output, freshness, &is_needed, error));
    if (is_needed)
        IENC_TRY(write_output(
            self, trap,
            freshness != IENC_OUTPUT_ABSENT || run->options->replacing == IENC_REPLACE_ALL, error));
    for (size_t i = 0; i < run->task_count; i++)
        if (run->tasks[i].outcome == IENC_CELL_WAITING)
            run->tasks[i].outcome = is_needed ? IENC_CELL_CONVERTED : IENC_CELL_UP_TO_DATE;
    return IENC_OK;
}

ienc_status ienc_batch_merged(ienc_batch *run, ienc_error *error)
{
    merger self = {.run = run, .loads = ienc_arena_new(&run->arena, load, run->worker_count)};
    if (self.loads == NULL)
        return ienc_out_of_memory(error);
    self.survey.profile_folder = ienc_profile_folder_of(run->options->open_options);
    ienc_trap trap;
    ienc_trap_push(&trap, &run->journal, run->output);
    const ienc_status status = merge_if_needed(&self, &trap, error);
    ienc_sink_free(&self.copy);
    if (self.copy.model != NULL)
        GDALClose(self.copy.model);
    ienc_sink_free(&self.sink);
    ienc_staging_discard(&self.draft);
    ienc_output_format_free(&self.geopackage);
    ienc_survey_free(&self.survey);
    ienc_trap_pop();
    if (status != IENC_OK && strstr(error->message, run->output) == NULL)
        return ienc_error_locate(error, "%s", run->output);
    return status;
}
