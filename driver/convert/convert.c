#include "convert/convert.h"

#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/file.h"
#include "base/platform.h"
#include "convert/batch.h"
#include "exchange/walk.h"
#include "merge/survey.h"
#include "profile/choice.h"

/* File systems in which a draft cannot be moved to its place. */
static const char *const streams[] = {"/vsizip/", "/vsigzip/", "/vsitar/", "/vsistdout"};

static bool has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(CPLGetFilename(path), '.');
    return dot != NULL && EQUAL(dot + 1, extension);
}

/* Sets the format and the output, and whether that is one dataset. */
static ienc_status plan_output(ienc_batch *run, size_t cell_count, ienc_error *error)
{
    const ienc_convert_options *options = run->options;
    size_t length = strlen(options->output);
    while (length > 1 && strchr("/\\", options->output[length - 1]) != NULL)
        length--;
    run->output = ienc_arena_text(&run->arena, options->output, length);
    if (run->output == NULL)
        return ienc_out_of_memory(error);
    const bool is_folder = options->output[length] != '\0' || ienc_file_is_folder(run->output);
    const char *implied =
        is_folder && !options->merge ? NULL : ienc_output_format_of_path(run->output);
    const char *name = options->format != NULL ? options->format
                       : implied != NULL       ? implied
                                               : "GPKG";
    ienc_output_format *format = &run->format;
    IENC_TRY(ienc_output_format_open(format, name, options->dataset_options, options->layer_options,
                                     error));

    const bool names_file = !is_folder && has_extension(run->output, format->extension);
    run->is_one_dataset = options->merge || names_file;
    if (names_file && format->has_file_per_layer)
        return ienc_fail(error, IENC_INVALID,
                         "%s has a file for each layer: give a folder and -f %s, not %s",
                         format->name, format->extension, run->output);
    if (names_file && !options->merge && cell_count > 1)
        return ienc_fail(
            error, IENC_INVALID,
            "%s names one file, and there are %zu cells: add --merge, or give a folder",
            run->output, cell_count);
    if (options->merge && is_folder && !format->has_file_per_layer &&
        !has_extension(run->output, format->extension))
        return ienc_fail(error, IENC_INVALID,
                         "%s is a folder; --merge needs a name such as %s/all.%s", run->output,
                         run->output, format->extension);
    if (options->merge && !format->has_file_per_layer && !strchr(CPLGetFilename(run->output), '.'))
        run->output = ienc_arena_printf(&run->arena, "%s.%s", run->output, format->extension);
    return run->output != NULL ? IENC_OK : ienc_out_of_memory(error);
}

/* The writer changes a cell's datum, so it gets the options. */
static ienc_status plan_datum_of_cells(ienc_batch *run, ienc_error *error)
{
    const ienc_transform_options *transform = &run->options->transform;
    if (run->options->target_crs != NULL)
        return ienc_fail(error, IENC_INVALID,
                         "a cell has no CRS but that of its datum, which --dsco HDAT=... changes");
    const char *epoch = ienc_arena_printf(&run->arena, "%.6f", transform->epoch);
    if (epoch == NULL)
        return ienc_out_of_memory(error);
    char ***creation = &run->format.dataset_options;
    if (transform->operation != NULL)
        *creation = CSLSetNameValue(*creation, "CT", transform->operation);
    if (transform->epoch != 0)
        *creation = CSLSetNameValue(*creation, "EPOCH", epoch);
    if (transform->refuses_ballpark)
        *creation = CSLSetNameValue(*creation, "BALLPARK", "NO");
    return IENC_OK;
}

static ienc_status plan_target_crs(ienc_batch *run, ienc_error *error)
{
    const ienc_convert_options *options = run->options;
    const bool has_operation = options->transform.operation != NULL;
    if (options->target_crs == NULL)
        return has_operation || options->transform.epoch != 0
                   ? ienc_fail(error, IENC_INVALID, "%s needs --t-srs, the CRS of the output",
                               has_operation ? "--ct" : "--epoch")
                   : IENC_OK;
    IENC_TRY(ienc_zone_family_find(options->target_crs, &run->family, error));
    if (run->family != NULL && has_operation)
        return ienc_fail(error, IENC_INVALID, "--ct leads to one CRS, but %s is a family of zones",
                         options->target_crs);
    if (run->family != NULL)
        return IENC_OK;
    OGRSpatialReferenceH crs = NULL;
    IENC_TRY(ienc_crs_parse(options->target_crs, &crs, error));
    /* The text may name a file. */
    char *wkt = NULL;
    OSRExportToWktEx(crs, &wkt, (const char *const[]){"FORMAT=WKT2_2019", NULL});
    ienc_stamp_digest_add_text(&run->settings, wkt);
    CPLFree(wkt);
    OSRRelease(crs);
    return IENC_OK;
}

static ienc_status plan(ienc_batch *run, size_t cell_count, ienc_error *error)
{
    const ienc_convert_options *options = run->options;
    if (options->output[0] == '\0')
        return ienc_fail(error, IENC_INVALID, "the output has an empty name");
    for (size_t i = 0; i < IENC_COUNT(streams); i++)
        if (STARTS_WITH(options->output, streams[i]))
            return ienc_fail(
                error, IENC_INVALID,
                "%s: the output must be a file or a folder, not an archive or a stream",
                options->output);
    IENC_TRY(plan_output(run, cell_count, error));
    if (run->format.is_cell && options->merge)
        return ienc_fail(error, IENC_INVALID, "cells cannot be merged into one cell");
    return run->format.is_cell ? plan_datum_of_cells(run, error) : plan_target_crs(run, error);
}

static ienc_status digest_table(void *digest, const char *path, const char *identity,
                                ienc_error *error)
{
    (void)identity;
    ienc_stamp_digest_add_text(digest, CPLGetFilename(path));
    return has_extension(path, "tsv") ? ienc_stamp_digest_add_file(digest, path, error) : IENC_OK;
}

static ienc_status digest_transform(ienc_batch *run, ienc_error *error)
{
    const ienc_transform_options *transform = &run->options->transform;
    if (transform->operation == NULL && transform->epoch == 0 && !transform->refuses_ballpark)
        return IENC_OK;
    const char *numbers =
        ienc_arena_printf(&run->arena, "%.6f %d", transform->epoch, transform->refuses_ballpark);
    ienc_stamp_digest_add_text(&run->settings, numbers);
    ienc_stamp_digest_add_text(&run->settings, transform->operation);
    return numbers != NULL ? IENC_OK : ienc_out_of_memory(error);
}

/* Hashes all that an output depends on, except the cells. */
static ienc_status digest_settings(ienc_batch *run, ienc_error *error)
{
    const ienc_convert_options *options = run->options;
    ienc_stamp_digest *digest = &run->settings;
    ienc_stamp_digest_add_text(digest, IENC_VERSION);
    ienc_stamp_digest_add_text(digest, run->format.name);
    ienc_stamp_digest_add_text(digest, run->family != NULL ? options->target_crs : NULL);
    ienc_stamp_digest_add_text(digest, options->without_styles ? "without styles" : NULL);
    ienc_stamp_digest_add_text(digest, ienc_chosen_profile(NULL));
    IENC_TRY(digest_transform(run, error));
    const CSLConstList lists[] = {options->open_options, options->dataset_options,
                                  options->layer_options};
    for (size_t i = 0; i < IENC_COUNT(lists); i++)
        for (int item = 0; item <= CSLCount(lists[i]); item++)
            ienc_stamp_digest_add_text(digest, CSLGetField(lists[i], item));
    const char *tables = ienc_profile_folder_of(options->open_options);
    return tables != NULL ? ienc_walk(tables, digest_table, digest, error) : IENC_OK;
}

/* Cells that are written to a folder inside the one searched must not be read by the next run. */
static ienc_status choose_cells(ienc_batch *run, const ienc_file_paths *found,
                                ienc_file_paths *chosen, ienc_error *error)
{
    ienc_buffer folder = {0}, real = {0};
    ienc_platform_resolve(run->output, &folder);
    ienc_buffer_byte(&folder, '/');
    bool enough = ienc_array_reserve(chosen, found->count);
    for (size_t i = 0; i < found->count && enough; i++) {
        real.size = 0;
        ienc_platform_resolve(found->items[i], &real);
        const bool is_output =
            run->format.is_cell &&
            STARTS_WITH(ienc_buffer_text(&real), ienc_buffer_text(&folder)) &&
            ienc_stamp_check(found->items[i], false, (ienc_stamp_digest){0}) == IENC_OUTPUT_STALE;
        if (!is_output)
            chosen->items[chosen->count++] = found->items[i];
        enough = !real.failed && !folder.failed;
    }
    ienc_buffer_free(&folder);
    ienc_buffer_free(&real);
    return enough ? IENC_OK : ienc_out_of_memory(error);
}

static const char *output_of(ienc_batch *run, const char *name)
{
    if (run->is_one_dataset)
        return run->output;
    if (run->format.has_file_per_layer)
        return ienc_arena_printf(&run->arena, "%s/%s", run->output, name);
    return ienc_arena_printf(&run->arena, "%s/%s.%s", run->output, name, run->format.extension);
}

static ienc_status make_tasks(ienc_batch *run, const ienc_file_paths *cells, ienc_error *error)
{
    const char **names = NULL;
    IENC_TRY(ienc_name_cells(cells, &run->arena, &names, error));
    run->worker_count = MAX(MIN(run->options->thread_count, cells->count), 1);
    run->tasks = ienc_arena_new(&run->arena, ienc_task, cells->count);
    run->workers = ienc_arena_new(&run->arena, ienc_worker, run->worker_count);
    if (run->tasks == NULL || run->workers == NULL)
        return ienc_out_of_memory(error);
    run->task_count = cells->count;

    double total = 0;
    for (size_t i = 0; i < cells->count; i++) {
        VSIStatBufL about;
        ienc_task *task = &run->tasks[i];
        *task = (ienc_task){cells->items[i], names[i], .output = output_of(run, names[i])};
        if (task->output == NULL)
            return ienc_out_of_memory(error);
        task->size = VSIStatL(task->path, &about) == 0 ? (double)about.st_size : 0;
        total += task->size;
    }
    ienc_journal_advance(&run->journal,
                         (ienc_progress){.cell_count = cells->count, .work_total = total});
    return IENC_OK;
}

/* Makes the folder of the outputs, and clears it of the drafts that a killed run left. */
static ienc_status prepare_folder(ienc_batch *run, ienc_error *error)
{
    const char *folder = ienc_arena_string(
        &run->arena, run->is_one_dataset ? CPLGetDirname(run->output) : run->output);
    if (folder == NULL)
        return ienc_out_of_memory(error);
    IENC_TRY(ienc_folder_make(folder, error));

    const char **outputs = ienc_arena_new(&run->arena, const char *, run->task_count);
    if (outputs == NULL)
        return ienc_out_of_memory(error);
    for (size_t i = 0; i < run->task_count; i++)
        outputs[i] = run->tasks[i].output;
    return ienc_staging_sweep(folder, outputs, run->task_count, error);
}

static void warn_of_many_datums(const ienc_batch *run)
{
    const char *first = NULL;
    for (const ienc_worker *worker = run->workers; worker < run->workers + run->worker_count;
         worker++)
        for (size_t i = 0; i < worker->source_crss.texts.count; i++) {
            const char *name = worker->source_crss.texts.items[i];
            if (first == NULL)
                first = name;
            if (strcmp(name, first) == 0)
                continue;
            ienc_warn(NULL,
                      "--ct was applied to cells of different datums, %s and %s, and can be right "
                      "for only one; convert the cells of each datum on their own",
                      first, name);
            return;
        }
}

static ienc_status convert(ienc_batch *run, const ienc_inventory *inventory, ienc_error *error)
{
    IENC_TRY(plan(run, inventory->cells.count, error));
    IENC_TRY(digest_settings(run, error));
    ienc_warn_of_stray_updates(inventory);

    ienc_file_paths chosen = {0};
    ienc_status status = choose_cells(run, &inventory->cells, &chosen, error);
    if (status == IENC_OK)
        status = make_tasks(run, chosen.count > 0 ? &chosen : &inventory->cells, error);
    ienc_array_free(&chosen);
    IENC_TRY(status);

    IENC_TRY(prepare_folder(run, error));
    if (run->options->merge)
        IENC_TRY(ienc_batch_merged(run, error));
    else
        ienc_batch_separately(run);
    warn_of_many_datums(run);
    return !run->options->merge && ienc_journal_is_stopped(&run->journal)
               ? ienc_fail(error, IENC_IO, "interrupted")
               : IENC_OK;
}

static void free_run(ienc_batch *run)
{
    for (size_t i = 0; run->workers != NULL && i < run->worker_count; i++) {
        ienc_projector_free(run->workers[i].projector);
        ienc_text_set_free(&run->workers[i].source_crss);
        if (run->workers[i].crs != NULL)
            OSRRelease(run->workers[i].crs);
        if (run->workers[i].profile != NULL)
            ienc_profile_close(run->workers[i].profile);
    }
    ienc_output_format_free(&run->format);
    ienc_journal_close(&run->journal);
    ienc_arena_free(&run->arena);
}

ienc_status ienc_convert_check(const ienc_convert_options *options, size_t cell_count,
                               ienc_error *error)
{
    ienc_batch run = {.options = options};
    const ienc_status status = plan(&run, cell_count, error);
    free_run(&run);
    return status;
}

ienc_status ienc_convert(const ienc_inventory *inventory, const ienc_convert_options *options,
                         ienc_convert_totals *totals, ienc_error *error)
{
    *totals = (ienc_convert_totals){0};
    ienc_batch run = {.options = options};
    if (!ienc_journal_open(&run.journal, options->listener))
        return ienc_out_of_memory(error);
    ienc_trap trap;
    ienc_trap_push(&trap, &run.journal, NULL);
    const ienc_status status = convert(&run, inventory, error);
    ienc_trap_pop();

    for (size_t i = 0; i < run.task_count; i++) {
        totals->converted += run.tasks[i].outcome == IENC_CELL_CONVERTED;
        totals->up_to_date += run.tasks[i].outcome == IENC_CELL_UP_TO_DATE;
        totals->failed += run.tasks[i].outcome == IENC_CELL_FAILED;
    }
    free_run(&run);
    return status;
}
