/* Each cell to a dataset of its own. */
#include <string.h>

#include "base/pool.h"
#include "chart/chart.h"
#include "convert/batch.h"
#include "merge/survey.h"

/* What the conversion of one cell holds. */
typedef struct job {
    ienc_batch *run;
    ienc_task *task;
    ienc_worker *worker;
    ienc_trap trap;
    GDALDatasetH cell;
    ienc_staging draft;
    ienc_sink sink;
} job;

static ienc_status choose_crs(job *self, ienc_error *error)
{
    OGREnvelope extent;
    const bool has_extent = self->run->family != NULL && ienc_dataset_extent(self->cell, &extent);
    IENC_TRY(ienc_batch_choose_crs(self->run, self->worker, has_extent ? &extent : NULL, error));
    return self->worker->crs != NULL ? ienc_batch_select(self->run, self->worker, self->cell, error)
                                     : IENC_OK;
}

/* The writer, which sees only the draft's folder, cannot give this warning. */
static ienc_status warn_of_updates_beside(const char *output, ienc_error *error)
{
    ienc_arena arena = {0};
    ienc_update_files updates = {0};
    const ienc_status status = ienc_chart_find_updates(output, NULL, &arena, &updates, error);
    if (status == IENC_OK && updates.count > 0)
        ienc_warn(NULL,
                  "update files lie beside %s, such as %s; its records are numbered afresh, so "
                  "the producer's updates no longer fit it",
                  output, updates.items[0].path);
    ienc_array_free(&updates);
    ienc_arena_free(&arena);
    return status;
}

static ienc_status write_output(job *self, bool may_replace, ienc_error *error)
{
    ienc_batch *run = self->run;
    ienc_task *task = self->task;
    IENC_TRY(ienc_batch_open_cell(run, task, &self->trap, &self->cell, error));
    IENC_TRY(choose_crs(self, error));
    OGRSpatialReferenceH target = self->worker->crs;

    IENC_TRY(ienc_staging_begin(&self->draft, task->output, error));
    self->sink = (ienc_sink){.format = &run->format,
                             .path = self->draft.path,
                             .model = self->cell,
                             .crs = target != NULL ? target : ienc_dataset_crs(self->cell),
                             .trap = &self->trap};
    IENC_TRY(ienc_sink_open(&self->sink, error));
    IENC_TRY(ienc_sink_copy(&self->sink, target != NULL ? self->worker->projector : NULL, error));
    if (target != NULL)
        IENC_TRY(ienc_batch_report(run, self->worker, error));
    if (run->format.is_cell)
        IENC_TRY(warn_of_updates_beside(task->output, error));
    return ienc_batch_publish(run, &self->sink, &self->draft, task, task->digest, may_replace,
                              error);
}

static ienc_status convert_if_needed(job *self, ienc_error *error)
{
    const ienc_batch *run = self->run;
    ienc_task *task = self->task;
    task->digest = run->settings;
    IENC_TRY(ienc_stamp_digest_add_cell(&task->digest, task->path, error));
    const ienc_freshness freshness =
        ienc_stamp_check(task->output, run->format.is_geopackage, task->digest);
    bool is_needed = false;
    IENC_TRY(ienc_batch_admit(run, task->output, freshness, &is_needed, error));
    if (is_needed)
        IENC_TRY(write_output(
            self, freshness != IENC_OUTPUT_ABSENT || run->options->replacing == IENC_REPLACE_ALL,
            error));
    task->outcome = is_needed ? IENC_CELL_CONVERTED : IENC_CELL_UP_TO_DATE;
    return IENC_OK;
}

static void convert_cell(void *context, size_t number, size_t worker)
{
    ienc_batch *run = context;
    if (ienc_journal_is_stopped(&run->journal))
        return;
    ienc_task *task = &run->tasks[number];
    job self = {.run = run, .task = task, .worker = &run->workers[worker]};
    ienc_trap_push(&self.trap, &run->journal, task->path);
    ienc_error error;
    if (convert_if_needed(&self, &error) != IENC_OK)
        ienc_batch_fail(run, task, &error);
    ienc_sink_free(&self.sink);
    ienc_staging_discard(&self.draft);
    if (self.cell != NULL)
        GDALClose(self.cell);
    ienc_trap_pop();

    ienc_journal_advance(&run->journal,
                         task->outcome == IENC_CELL_CONVERTED
                             ? (ienc_progress){.cells_done = 1, .work_done = task->size}
                             : (ienc_progress){.cells_done = 1, .work_total = -task->size});
}

static int largest_first(const void *first, const void *second)
{
    const ienc_task *a = first, *b = second;
    return a->size != b->size ? (a->size < b->size) - (a->size > b->size)
                              : strcmp(a->path, b->path);
}

void ienc_batch_separately(ienc_batch *run)
{
    /* Largest first, so that no thread starts a large cell when the others are done. */
    qsort(run->tasks, run->task_count, sizeof *run->tasks, largest_first);
    ienc_jobs_run(&(ienc_jobs){.count = run->task_count,
                               .worker_count = run->worker_count,
                               .context = run,
                               .work = convert_cell});
}
