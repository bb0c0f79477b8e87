#include "validate/validator.h"

#include <string.h>

#include "cpl_conv.h"

#include "base/ascii.h"
#include "base/file.h"
#include "exchange/catalogue.h"
#include "profile/choice.h"
#include "profile/detect.h"
#include "profile/source.h"
#include "validate/checks/passes.h"
#include "validate/standard.h"

struct ienc_validator {
    ienc_validator_options options;
    ienc_standard *standards;
    ienc_listing listing;
};

/* The validation of one cell or set. */
typedef struct job {
    ienc_validator *validator;
    ienc_validation_result *outcome;
    const ienc_standard *standard;
    ienc_run run;
    ienc_chart *chart;
    ienc_update_check updates;
} job;

static void (*const cell_passes[])(ienc_run *) = {
    ienc_check_pointers, ienc_check_vectors,    ienc_check_overlaps,
    ienc_check_chains,   ienc_check_rings,      ienc_check_relations,
    ienc_check_coverage, ienc_check_duplicates, ienc_check_skin,
};

ienc_validator *ienc_validator_new(const ienc_validator_options *options)
{
    ienc_validator *validator = calloc(1, sizeof *validator);
    if (validator == NULL)
        return NULL;
    validator->options = *options;
    ienc_chart_options *chart = &validator->options.chart;
    if (chart->profile == NULL)
        chart->profile = ienc_chosen_profile(NULL);
    if (chart->profile_dir == NULL)
        chart->profile_dir = ienc_chosen_profile_folder(NULL);
    return validator;
}

void ienc_validator_free(ienc_validator *validator)
{
    while (validator != NULL && validator->standards != NULL) {
        ienc_standard *first = validator->standards;
        validator->standards = first->next;
        ienc_standard_close(first);
        free(first);
    }
    if (validator != NULL)
        ienc_listing_free(&validator->listing);
    free(validator);
}

static ienc_status find_standard(ienc_validator *validator, const char *name, ienc_standard **found,
                                 ienc_error *error)
{
    for (*found = validator->standards; *found != NULL; *found = (*found)->next)
        if (EQUAL(ienc_profile_name((*found)->profile), name))
            return IENC_OK;
    ienc_standard *loaded = calloc(1, sizeof *loaded);
    if (loaded == NULL)
        return ienc_out_of_memory(error);
    const ienc_status status = ienc_standard_open(&validator->options, name, loaded, error);
    if (status != IENC_OK) {
        ienc_standard_close(loaded);
        free(loaded);
        return status;
    }
    loaded->next = validator->standards;
    *found = validator->standards = loaded;
    return IENC_OK;
}

ienc_status ienc_validator_checklist(ienc_validator *validator, const char *profile,
                                     ienc_checklist **checklist, ienc_error *error)
{
    ienc_standard *found;
    IENC_TRY(find_standard(validator, profile, &found, error));
    *checklist = &found->checklist;
    return IENC_OK;
}

static ienc_status check_name(ienc_validator *validator, const char *item, size_t length,
                              ienc_arena *arena, ienc_error *error)
{
    const char *const folders[] = {NULL, validator->options.chart.profile_dir};
    for (size_t i = 0; i < IENC_COUNT(folders); i++) {
        const char **names;
        IENC_TRY(ienc_profile_source_list(folders[i], arena, &names, error));
        for (; *names != NULL; names++) {
            ienc_checklist *checklist;
            IENC_TRY(ienc_validator_checklist(validator, *names, &checklist, error));
            ienc_array_for (const ienc_check, check, &checklist->checks)
                if (ienc_check_is_named(check, item, length))
                    return IENC_OK;
        }
    }
    return ienc_fail(error, IENC_INVALID, "there is no check %.*s", (int)length, item);
}

ienc_status ienc_validator_check_names(ienc_validator *validator, const char *list,
                                       ienc_error *error)
{
    ienc_arena arena = {0};
    ienc_status status = IENC_OK;
    for (size_t length;
         status == IENC_OK && list != NULL && (length = ienc_ascii_word(&list, ", ")) > 0;
         list += length)
        status = check_name(validator, list, length, &arena, error);
    ienc_arena_free(&arena);
    return status;
}

static ienc_status start_run(job *work, const char *profile, ienc_error *error)
{
    ienc_standard *found;
    IENC_TRY(find_standard(work->validator, profile, &found, error));
    work->standard = found;
    work->run.profile = found->profile;
    work->run.checklist = &found->checklist;
    work->run.locale = work->validator->options.is_national
                           ? ienc_profile_locale(found->profile, IENC_LANGUAGE_NATIONAL)
                           : work->validator->options.locale;
    work->outcome->locale = work->run.locale;
    work->run.findings = &work->outcome->findings;
    ienc_run_enter_cell(&work->run, work->outcome->path);
    work->outcome->profile = work->run.origin.profile;
    return IENC_OK;
}

/* Starts the run by the profile that was asked for, or else that `cell` (or NULL) points to. */
static ienc_status start_run_for(job *work, const ienc_cell *cell, ienc_error *error)
{
    const ienc_chart_options *options = &work->validator->options.chart;
    if (options->profile != NULL)
        return start_run(work, options->profile, error);
    const ienc_profile *profile;
    IENC_TRY(cell != NULL ? ienc_profile_detect(cell, options->profile_dir, &profile, error)
                          : ienc_profile_detect_name(work->outcome->path, options->profile_dir,
                                                     &profile, error));
    const ienc_status status = start_run(work, ienc_profile_name(profile), error);
    ienc_profile_close(profile);
    return status;
}

static void finish(job *work, ienc_status status)
{
    ienc_validation_result *outcome = work->outcome;
    if (ienc_run_failed(&work->run)) {
        outcome->error = work->run.error;
        ienc_error_locate(&outcome->error, "%s", outcome->path);
    } else if (status == IENC_OK) {
        outcome->error = (ienc_error){IENC_OK, ""};
    }
    ienc_findings_sort(&outcome->findings);
    ienc_chart_close(work->chart);
    ienc_map_free(&work->updates.touched);
    ienc_arena_free(&work->run.arena);
}

/* A file, decoded as far as it can be. */
typedef struct loaded_file {
    ienc_buffer content;
    ienc_cell *cell;         /* NULL if it cannot be decoded */
    ienc_cell head;          /* then perhaps its header can */
    ienc_issued_file issued; /* its header is NULL if that cannot be decoded either */
} loaded_file;

static ienc_status read_bytes(const char *path, loaded_file *file, ienc_error *error)
{
    const int number = ienc_file_number(path);
    IENC_TRY(ienc_file_read(path, &file->content, error));
    file->issued = (ienc_issued_file){.name = CPLGetFilename(path),
                                      .bytes = ienc_buffer_bytes(&file->content),
                                      .number = number,
                                      .is_update = number > 0};
    return IENC_OK;
}

/* Tries to decode only the header of a file that cannot be decoded in full. */
static void decode_head(loaded_file *file)
{
    ienc_error unused;
    if (ienc_header_decode(file->issued.bytes, &file->head.arena, &file->head.header, &unused) ==
        IENC_OK)
        file->issued.header = &file->head.header;
}

static ienc_status load_file(const job *work, const char *path, loaded_file *file,
                             ienc_error *error)
{
    IENC_TRY(read_bytes(path, file, error));
    const ienc_decode_options options = {.encoding = work->validator->options.chart.encoding};
    if (ienc_cell_decode(file->issued.bytes, &options, &file->cell, &file->issued.text, error) ==
        IENC_OK) {
        file->issued.header = &file->cell->header;
        return IENC_OK;
    }
    file->cell = NULL;
    if (error->status == IENC_MALFORMED)
        decode_head(file);
    return ienc_error_locate(error, "%s", path);
}

static void free_file(loaded_file *file)
{
    ienc_cell_free(file->cell);
    ienc_arena_free(&file->head.arena);
    ienc_buffer_free(&file->content);
}

/* `cell` is the file's, or NULL. */
static void check_file(ienc_run *run, const ienc_issued_file *file, const ienc_cell *cell)
{
    const ienc_cell *base = run->cell;
    run->cell = cell;
    if (file->header != NULL) {
        ienc_check_header(run, file);
        ienc_check_fields(run, file);
    }
    if (cell != NULL) {
        ienc_check_records(run, file);
        ienc_check_text(run, file);
    }
    run->cell = base;
}

static void check_before_applying(void *context, const ienc_chain_step *step)
{
    job *work = context;
    ienc_run_enter_file(&work->run, step->file->path);
    ienc_check_update_records(&work->updates, step->update);
}

static void warn_of_stop(const job *work, const ienc_chain_step *step)
{
    const char *why = work->chart->state == IENC_CHART_CANCELLED    ? "cancels the cell"
                      : work->chart->state == IENC_CHART_SUPERSEDED ? "belongs to a new edition"
                      : step->update != NULL                        ? "cannot be applied"
                                                                    : "cannot be read";
    ienc_warn(&work->validator->options.chart.reporter,
              "%s: %s; the cell is checked as it was before", step->file->path, why);
}

static ienc_status check_update(void *context, const ienc_chain_step *step, ienc_error *error)
{
    job *work = context;
    loaded_file file = {0};
    ienc_run_enter_file(&work->run, step->file->path);
    const ienc_status status = read_bytes(step->file->path, &file, error);
    if (step->update != NULL)
        file.issued.header = &step->update->header;
    else if (status == IENC_OK)
        decode_head(&file);
    file.issued.text = step->report;
    if (ienc_run_allocated(&work->run, status != IENC_NO_MEMORY) && status == IENC_OK)
        check_file(&work->run, &file.issued, step->update);
    free_file(&file);
    ienc_check_update_verdict(&work->updates, step);
    if (work->chart->cell != NULL && step->is_due && step->file->verdict != IENC_UPDATE_APPLIED)
        warn_of_stop(work, step);
    *error = work->run.error;
    return error->status;
}

static ienc_status check_updates(job *work, ienc_error *error)
{
    const ienc_cell *base = work->chart->cell;
    work->updates = (ienc_update_check){
        &work->run, .held = base != NULL ? ienc_header_update(&base->header) : 0};
    return ienc_chain_walk(
        work->chart, &(ienc_chain_observer){check_before_applying, check_update, work}, error);
}

static void check_content(job *work)
{
    ienc_run *run = &work->run;
    ienc_run_enter_file(run, work->chart->path);
    run->spatial_index = ienc_spatial_index_new(run);
    for (size_t i = 0; i < IENC_COUNT(cell_passes) && !ienc_run_failed(run); i++)
        cell_passes[i](run);
    if (!ienc_run_failed(run))
        ienc_check_external_files(run, work->chart->path, &work->validator->listing);
    if (!ienc_run_failed(run))
        ienc_rules_run(&work->standard->rules, run);
    ienc_spatial_index_free(run->spatial_index);
    run->spatial_index = NULL;
}

static ienc_status check_chart(job *work, ienc_error *error)
{
    const ienc_chart *chart = work->chart;
    ienc_run *run = &work->run;
    IENC_TRY(start_run(work, ienc_profile_name(chart->profile), error));
    run->cell = chart->cell;
    run->origin.epsg = work->outcome->epsg = chart->epsg;
    run->coordinate_factor = chart->cell->header.coordinate_factor;

    loaded_file file = {0};
    const ienc_status status = read_bytes(chart->path, &file, error);
    file.issued.header = &chart->cell->header;
    file.issued.text = chart->text;
    file.issued.is_update = false;
    if (status == IENC_OK)
        check_file(run, &file.issued, chart->cell);
    free_file(&file);
    IENC_TRY(status);
    IENC_TRY(check_updates(work, error));
    check_content(work);
    return IENC_OK;
}

static ienc_status check_lone_update(job *work, ienc_chart_options options, ienc_error *error)
{
    const char *path = work->outcome->path;
    options.profile = work->outcome->profile;
    IENC_TRY(ienc_chart_open_updates(&(ienc_file_paths){.items = &path, .count = 1}, &options,
                                     &work->chart, error));
    IENC_TRY(check_updates(work, error));
    ienc_warn(&work->validator->options.chart.reporter,
              "%s: an update without its base cell; only the file itself is checked", path);
    return IENC_OK;
}

/* Runs the checks that are possible on a file that does not open; `error` says why it does not. */
static ienc_status check_lone_file(job *work, const ienc_chart_options *options, ienc_error *error)
{
    const char *path = work->outcome->path;
    loaded_file file = {0};
    ienc_error cause;
    ienc_status status = load_file(work, path, &file, &cause);
    const bool is_update = status == IENC_OK && file.issued.is_update;
    if (status == IENC_NO_MEMORY) {
        *error = cause;
    } else if (file.issued.header != NULL) {
        status = start_run_for(work, file.cell != NULL ? file.cell : &file.head, error);
        if (status == IENC_OK && !is_update)
            check_file(&work->run, &file.issued, file.cell);
        if (status == IENC_OK && file.cell == NULL)
            ienc_fault_found_with(&work->run, IENC_FAULT_UNREADABLE, ienc_on_file(), "%s",
                                  ienc_error_cause(&cause, path));
    }
    free_file(&file);
    return is_update && status == IENC_OK ? check_lone_update(work, *options, error)
                                          : error->status;
}

void ienc_validate_cell(ienc_validator *validator, const char *path,
                        ienc_validation_result *outcome)
{
    *outcome = (ienc_validation_result){.path = path, .profile = ""};
    job work = {.validator = validator, .outcome = outcome};
    ienc_chart_options options = validator->options.chart;
    options.defer_updates = true;
    options.reporter = ienc_no_warnings; /* the checks report what the reader would warn of */

    ienc_status status =
        ienc_listing_open_chart(&validator->listing, path, &options, &work.chart, &outcome->error);
    if (status == IENC_OK)
        status = check_chart(&work, &outcome->error);
    else if (status == IENC_MALFORMED || status == IENC_UNSUPPORTED)
        status = check_lone_file(&work, &options, &outcome->error);
    finish(&work, status);
}

void ienc_validate_set(ienc_validator *validator, const char *path, const char *member,
                       ienc_validation_result *outcome)
{
    *outcome = (ienc_validation_result){.path = path, .profile = ""};
    job work = {.validator = validator, .outcome = outcome};
    loaded_file file = {0};
    ienc_status status =
        member == NULL ? IENC_OK : load_file(&work, member, &file, &outcome->error);
    if (status != IENC_NO_MEMORY)
        status = start_run_for(&work,
                               file.cell != NULL            ? file.cell
                               : file.issued.header != NULL ? &file.head
                                                            : NULL,
                               &outcome->error);
    free_file(&file);
    if (status == IENC_OK && ienc_catalogue_is_named(path))
        ienc_check_set(&work.run, path, &validator->options.chart);
    else if (status == IENC_OK)
        ienc_fault_found(&work.run, IENC_FAULT_NO_CATALOGUE, ienc_on_file());
    finish(&work, status);
}
