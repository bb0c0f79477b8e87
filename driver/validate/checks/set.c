/* An exchange set: its catalogue and the files that it lists. */
#include <string.h>

#include "cpl_conv.h"

#include "base/file.h"
#include "exchange/contents.h"
#include "exchange/support.h"
#include "exchange/verify.h"
#include "validate/checks/passes.h"

/* What ienc_verify() finds, less what the checks of each cell and of the entries find too. */
static const ienc_fault verified[IENC_SET_FAULT_COUNT] = {
    [IENC_SET_BAD_CATALOGUE] = IENC_FAULT_UNREADABLE_CATALOGUE,
    [IENC_SET_CATALOGUE_NAME] = IENC_FAULT_CATALOGUE_NAME,
    [IENC_SET_NOT_IN_ROOT] = IENC_FAULT_NOT_IN_ROOT,
    [IENC_SET_BAD_IMPLEMENTATION] = IENC_FAULT_IMPLEMENTATION,
    [IENC_SET_BAD_PATH] = IENC_FAULT_PATH_OUTSIDE_SET,
    [IENC_SET_LISTED_TWICE] = IENC_FAULT_LISTED_TWICE,
    [IENC_SET_MISSING_FILE] = IENC_FAULT_LISTED_BUT_ABSENT,
    [IENC_SET_UNLISTED_FILE] = IENC_FAULT_UNLISTED_FILE,
    [IENC_SET_NO_CRC] = IENC_FAULT_NO_CRC,
    [IENC_SET_WRONG_CRC] = IENC_FAULT_WRONG_CRC,
    [IENC_SET_UPDATE_GAP] = IENC_FAULT_SET_UPDATE_GAP,
    [IENC_SET_UPDATE_AFTER_NOTICE] = IENC_FAULT_SET_UPDATE_GAP,
    [IENC_SET_NO_CELL] = IENC_FAULT_EMPTY_SET,
    [IENC_SET_WRONG_EXTENT] = IENC_FAULT_CATALOGUE_LIMITS,
    [IENC_SET_UPDATE_EXTENT] = IENC_FAULT_CATALOGUE_UPDATE_LIMITS,
    [IENC_SET_MISSING_REFERENCE] = IENC_FAULT_UNLISTED_REFERENCE,
};

typedef struct set_pass {
    ienc_run *run;
    ienc_catalogue catalogue;
} set_pass;

static bool has_base_of(const ienc_catalogue *catalogue, const char *update)
{
    const char *name = CPLGetFilename(update);
    ienc_array_for (const ienc_catalogue_entry, entry, &catalogue->entries)
        if (ienc_file_number(entry->file) == 0 &&
            EQUALN(CPLGetFilename(entry->file), name, strcspn(name, ".") + 1))
            return true;
    return false;
}

static void take_finding(void *context, const ienc_set_finding *finding)
{
    const set_pass *pass = context;
    ienc_run *run = pass->run;
    const bool is_of_chain = finding->fault == IENC_SET_UPDATE_GAP ||
                             finding->fault == IENC_SET_UPDATE_AFTER_NOTICE ||
                             finding->fault == IENC_SET_MISSING_FILE;
    if (is_of_chain && ienc_file_number(finding->path) > 0 &&
        has_base_of(&pass->catalogue, finding->path))
        return;
    if (verified[finding->fault] == 0) /* the table leaves it out */
        return;
    ienc_run_enter_file(run, finding->path);
    ienc_fault_found_with(run, verified[finding->fault], ienc_on_file(), "%s %s",
                          CPLGetFilename(finding->path), finding->message);
}

static void check_volumes(ienc_run *run, const ienc_catalogue *catalogue)
{
    const char *pattern = ienc_fault_argument(run, IENC_FAULT_VOLUME_NAME);
    ienc_array_for (const ienc_catalogue_entry, entry, &catalogue->entries)
        if (!ienc_volume_matches(entry->volume, pattern))
            ienc_fault_found_with(run, IENC_FAULT_VOLUME_NAME, ienc_on_file(), "%s %s %s",
                                  entry->file, entry->volume, pattern);
}

static bool is_external(const ienc_catalogue_entry *entry)
{
    return ienc_file_number(entry->file) < 0 &&
           !EQUAL(CPLGetFilename(entry->file), IENC_SET_README);
}

/* The cell and the edition that a path of the form CELL/EDITION/UPDATE/FILE belongs to. */
static size_t edition_length(const char *file)
{
    const char *end = CPLGetFilename(file);
    if (end > file)
        end--;
    while (end > file && end[-1] >= '0' && end[-1] <= '9')
        end--;
    return (size_t)(end - file);
}

/* An update may bring a new version of its cell's file, under the same name. */
static void check_unique_names(ienc_run *run, const ienc_catalogue *catalogue)
{
    ienc_text_set names = {.any_case = true}; /* with the first entry that has each */
    ienc_array_for (const ienc_catalogue_entry, entry, &catalogue->entries) {
        if (!is_external(entry))
            continue;
        uint32_t *index = ienc_text_set_at(&names, ienc_bytes_of_text(CPLGetFilename(entry->file)));
        if (!ienc_run_allocated(run, index != NULL))
            break;
        *index = MIN(*index, (uint32_t)(entry - catalogue->entries.items));
        const char *first = catalogue->entries.items[*index].file;
        const size_t length = edition_length(entry->file);
        if (length != edition_length(first) || !EQUALN(entry->file, first, length))
            ienc_fault_found_with(run, IENC_FAULT_REPEATED_FILE_NAME, ienc_on_file(), "%s %s",
                                  first, entry->file);
    }
    ienc_text_set_free(&names);
}

static ienc_status add_references(ienc_run *run, const char *catalogue, const char *file,
                                  ienc_text_set *names, ienc_error *error)
{
    const char *path;
    IENC_TRY(ienc_catalogue_resolve(catalogue, file, &run->arena, &path, error));
    ienc_buffer content = {0};
    ienc_cell *cell = NULL;
    ienc_status status = ienc_file_read(path, &content, error);
    if (status == IENC_OK)
        status = ienc_cell_decode(ienc_buffer_bytes(&content), NULL, &cell, NULL, error);
    if (status == IENC_OK)
        status = ienc_support_references(cell, names, error);
    ienc_cell_free(cell);
    ienc_buffer_free(&content);
    return status;
}

static void check_all_referred_to(ienc_run *run, const char *path, const ienc_catalogue *catalogue)
{
    ienc_text_set names = {.any_case = true};
    ienc_error error;
    ienc_status status = IENC_OK; /* a cell that cannot be read may refer to anything */
    bool has_base = false;        /* so may a cell of which the set has only updates */
    ienc_array_for (const ienc_catalogue_entry, entry, &catalogue->entries) {
        const int number =
            ienc_catalogue_is_named(entry->file) ? -1 : ienc_file_number(entry->file);
        has_base |= number == 0;
        if (number >= 0 && status == IENC_OK)
            status = add_references(run, path, entry->file, &names, &error);
    }
    ienc_run_allocated(run, status != IENC_NO_MEMORY);
    ienc_array_for (const ienc_catalogue_entry, entry, &catalogue->entries)
        if (status == IENC_OK && has_base && is_external(entry) &&
            ienc_text_set_find(&names, CPLGetFilename(entry->file)) == IENC_NONE)
            ienc_fault_found_with(run, IENC_FAULT_UNUSED_FILE, ienc_on_file(), "%s", entry->file);
    ienc_text_set_free(&names);
}

static ienc_status check_catalogue(set_pass *pass, const char *path, ienc_error *error)
{
    ienc_buffer content = {0};
    ienc_status status = ienc_file_read(path, &content, error);
    if (status == IENC_OK) {
        ienc_check_catalogue_fields(pass->run, ienc_buffer_bytes(&content));
        status = ienc_catalogue_decode(ienc_buffer_bytes(&content), &pass->catalogue, error);
    }
    ienc_buffer_free(&content);
    IENC_TRY(status);
    check_volumes(pass->run, &pass->catalogue);
    check_unique_names(pass->run, &pass->catalogue);
    if (ienc_fault_wanted(pass->run, IENC_FAULT_UNUSED_FILE))
        check_all_referred_to(pass->run, path, &pass->catalogue);
    return IENC_OK;
}

void ienc_check_set(ienc_run *run, const char *catalogue, const ienc_chart_options *options)
{
    set_pass pass = {.run = run};
    const ienc_verify_options verifying = {
        .chart = *options, .found = take_finding, .context = &pass};
    ienc_verify_summary summary = {0};
    ienc_error error;
    /* Whatever else is wrong with the file, ienc_verify() meets too and reports. */
    if (ienc_run_allocated(run, check_catalogue(&pass, catalogue, &error) != IENC_NO_MEMORY) &&
        ienc_verify(catalogue, &verifying, &summary, &error) != IENC_OK)
        run->error = error;
    ienc_catalogue_free(&pass.catalogue);
}
