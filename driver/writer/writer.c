#include "writer/writer.h"

#include "cpl_conv.h"

#include "base/file.h"
#include "cell/codec.h"
#include "chart/chart.h"
#include "profile/cell_names.h"
#include "writer/arrange.h"
#include "writer/equipment.h"
#include "writer/job.h"

/* S-57 appendix B.1, clause 2.2, and each inland standard after it. */
enum { MAX_CELL_MEGABYTES = 5 };

struct ienc_writer {
    ienc_writer_options options;
    const char *target; /* the path, safe from a change of the working directory */
    ienc_settings settings;
    ienc_writer_source source;
    ienc_arena arena;
    const ienc_profile *profile; /* set when the writer has finished */
    uint32_t *record_of;         /* set then too; one for each row */
};

static ienc_status locate(const ienc_writer_options *options, ienc_status status, ienc_error *error)
{
    return status == IENC_OK ? IENC_OK : ienc_error_locate(error, "%s", options->path);
}

static ienc_status copy_options(ienc_writer *writer, const ienc_writer_options *options,
                                ienc_error *error)
{
    writer->options = *options;
    writer->options.creation = NULL;
    writer->options.path = ienc_arena_string(&writer->arena, options->path);
    writer->target = ienc_path_absolute(options->path, &writer->arena);
    if (writer->options.path == NULL || writer->target == NULL)
        return ienc_out_of_memory(error);
    return ienc_settings_parse(options->creation, &writer->arena, &writer->settings, error);
}

ienc_status ienc_writer_new(const ienc_writer_options *options, ienc_writer **writer,
                            ienc_error *error)
{
    *writer = calloc(1, sizeof **writer);
    const ienc_status status =
        *writer != NULL ? copy_options(*writer, options, error) : ienc_out_of_memory(error);
    if (status != IENC_OK) {
        ienc_writer_free(*writer);
        *writer = NULL;
        ienc_error_locate(error, "%s", options->path);
    }
    return status;
}

void ienc_writer_free(ienc_writer *writer)
{
    if (writer == NULL)
        return;
    if (writer->profile != NULL && writer->options.profile == NULL)
        ienc_profile_close(writer->profile);
    ienc_source_free(&writer->source);
    ienc_arena_free(&writer->arena);
    free(writer);
}

ienc_status ienc_writer_add_layer(ienc_writer *writer, const char *name, OGRSpatialReferenceH crs,
                                  ienc_source_layer **layer, ienc_error *error)
{
    return locate(&writer->options, ienc_source_add_layer(&writer->source, name, crs, layer, error),
                  error);
}

ienc_status ienc_writer_add(ienc_writer *writer, ienc_source_layer *layer, OGRFeatureH feature,
                            ienc_error *error)
{
    return locate(&writer->options, ienc_source_add_row(&writer->source, layer, feature, error),
                  error);
}

/* Notes where each row's record went and then, unless numbers are kept, numbers the records. */
static ienc_status number_features(ienc_writer *writer, const ienc_job *job)
{
    const size_t count = writer->source.rows.count;
    if ((writer->record_of = ienc_arena_new(&writer->arena, uint32_t, count)) == NULL)
        return ienc_out_of_memory(job->error);
    for (size_t i = 0; i < count; i++) {
        const uint32_t draft = job->draft_of[i];
        writer->record_of[i] = draft == IENC_NONE
                                   ? IENC_NONE
                                   : ienc_cell_find(job->cell, IENC_RECORD_FEATURE,
                                                    job->drafts.items[draft].record.id);
    }
    if (writer->options.previous != NULL)
        return IENC_OK;
    for (uint32_t i = 0; i < job->cell->features.count; i++)
        job->cell->features.items[i].id = i + 1;
    return ienc_cell_link(job->cell, job->error);
}

/* A feature is new unless it has the identity that it was given. Editing in place does this itself,
 * with the whole cell in hand. */
static ienc_status settle_equipment(ienc_job *job)
{
    bool *is_new = ienc_arena_new(&job->arena, bool, job->cell->features.count);
    if (is_new == NULL)
        return ienc_out_of_memory(job->error);
    IENC_TRY(ienc_cell_link(job->cell, job->error));
    ienc_array_for (const ienc_feature_draft, draft, &job->drafts) {
        const uint32_t index = ienc_cell_find(job->cell, IENC_RECORD_FEATURE, draft->record.id);
        if (index != IENC_NONE)
            is_new[index] =
                draft->record.id != draft->given.id || draft->record.lnam != draft->given.lnam;
    }
    const ienc_equipment_job marks = {job->cell, job->profile, job->options->path,
                                      &job->options->reporter};
    IENC_TRY(ienc_equipment_attach(&marks, is_new, job->error));
    return ienc_equipment_warn_of_strays(&marks, job->error);
}

static ienc_status run(ienc_writer *writer, ienc_job *job)
{
    if ((job->cell = ienc_cell_new()) == NULL)
        return ienc_out_of_memory(job->error);
    IENC_TRY(ienc_job_make_header(job));
    IENC_TRY(ienc_job_make_transformations(job));
    IENC_TRY(ienc_job_make_drafts(job));
    IENC_TRY(ienc_job_make_identities(job));
    IENC_TRY(ienc_job_settle_paths(job));
    IENC_TRY(ienc_job_make_records(job));
    if (job->drafts.count == 0 && !job->from_cell)
        return ienc_fail(job->error, IENC_INVALID, "no features to write");
    if (job->options->previous == NULL)
        IENC_TRY(settle_equipment(job));
    IENC_TRY(ienc_cell_arrange(job->cell, job->profile, job->error));
    return number_features(writer, job);
}

ienc_status ienc_writer_finish(ienc_writer *writer, ienc_cell **cell, ienc_error *error)
{
    ienc_job job = {.options = &writer->options,
                    .settings = &writer->settings,
                    .source = &writer->source,
                    .error = error};
    const ienc_status status = run(writer, &job);
    writer->profile = job.profile;
    *cell = status == IENC_OK ? job.cell : NULL;
    if (status != IENC_OK)
        ienc_cell_free(job.cell);
    ienc_job_free(&job);
    ienc_source_free(&writer->source);
    return locate(&writer->options, status, error);
}

uint32_t ienc_writer_record_of(const ienc_writer *writer, size_t number)
{
    return writer->record_of[number];
}

static ienc_status warn_of_file(ienc_writer *writer, size_t size, ienc_error *error)
{
    const char *path = writer->options.path;
    const ienc_reporter *reporter = &writer->options.reporter;
    ienc_error fault;
    const ienc_status named = ienc_profile_check_name(writer->profile, path, &fault);
    if (named == IENC_NO_MEMORY)
        return ienc_out_of_memory(error);
    if (named != IENC_OK)
        ienc_warn(reporter, "%s: %s", path, fault.message);
    if (size > (size_t)MAX_CELL_MEGABYTES << 20)
        ienc_warn(reporter, "%s: %zu bytes is more than the %d MB that a cell may have", path, size,
                  MAX_CELL_MEGABYTES);

    ienc_update_files updates = {0};
    const ienc_status status =
        ienc_chart_find_updates(writer->target, NULL, &writer->arena, &updates, error);
    if (status == IENC_OK && updates.count > 0)
        ienc_warn(reporter,
                  "%s: update files lie beside it (%s), but its records are numbered afresh and "
                  "they no longer fit; move them away",
                  path, updates.items[0].path);
    ienc_array_free(&updates);
    return status;
}

ienc_status ienc_writer_save(ienc_writer *writer, ienc_error *error)
{
    ienc_cell *cell;
    IENC_TRY(ienc_writer_finish(writer, &cell, error));
    ienc_buffer file = {0};
    ienc_status status = locate(&writer->options, ienc_cell_encode(cell, &file, error), error);
    ienc_cell_free(cell);
    if (status == IENC_OK)
        status = warn_of_file(writer, file.size, error);
    if (status == IENC_OK)
        status = ienc_file_write(writer->target, ienc_buffer_bytes(&file), error);
    ienc_buffer_free(&file);
    return status;
}

ienc_status ienc_writer_check(const ienc_writer_options *options, const char *layer_name,
                              OGRFeatureH feature, ienc_error *error)
{
    ienc_writer_options quiet = *options;
    quiet.reporter = ienc_no_warnings;
    ienc_writer *writer;
    ienc_source_layer *layer;
    ienc_cell *cell = NULL;
    IENC_TRY(ienc_writer_new(&quiet, &writer, error));
    ienc_status status = ienc_writer_add_layer(writer, layer_name, NULL, &layer, error);
    if (status == IENC_OK)
        status = ienc_writer_add(writer, layer, feature, error);
    if (status == IENC_OK)
        status = ienc_writer_finish(writer, &cell, error);
    ienc_cell_free(cell);
    ienc_writer_free(writer);
    return status;
}
