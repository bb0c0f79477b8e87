/* ienc diff: what changed between two cells, as an update file or for a person to read. */
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "cpl_conv.h"
#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/file.h"
#include "cell/value.h"
#include "chart/chain.h"
#include "cli/command.h"
#include "edit/align.h"
#include "edit/changes.h"
#include "edit/diff.h"
#include "edit/levels.h"
#include "exchange/listing.h"
#include "writer/arrange.h"

enum { DATE_LENGTH = 8 };

typedef struct job {
    const ienc_arguments *arguments;
    ienc_update_kind kind;
    const char *folder, *date;
    ienc_chart *old, *changed;
    ienc_cell *aligned, *update;
    ienc_change_counts counts;
    ienc_buffer description, path, file;
    char today[DATE_LENGTH + 1];
    ienc_error error;
} job;

static const char *issue_date(job *work)
{
    if (work->date != NULL)
        return work->date;
    const char *own = work->changed != NULL ? work->changed->cell->header.issue_date : "";
    if (ienc_value_is_date(own) && strcmp(own, work->old->cell->header.issue_date) > 0)
        return own;
    struct tm now;
    strftime(work->today, sizeof work->today, "%Y%m%d", VSIGMTime(&(time_t){time(NULL)}, &now));
    return work->today;
}

static ienc_status compare(job *work)
{
    ienc_chart_options options = ienc_arguments_chart_options(work->arguments);
    const ienc_profile *profile = work->old->profile;
    const char *path = work->arguments->operands.items[1];
    if (ienc_diff_check_numbers(work->old->cell, &work->error) != IENC_OK)
        return ienc_error_locate(&work->error, "%s", work->old->path);
    options.profile = ienc_profile_name(profile);
    IENC_TRY(ienc_listing_open_chart(NULL, path, &options, &work->changed, &work->error));

    const ienc_alignment alignment = {
        .profile = profile, .old = work->old->cell, .source = work->changed->cell};
    if (ienc_diff_check_headers(&alignment.old->header, &alignment.source->header, &work->error) !=
            IENC_OK ||
        ienc_align(&alignment, &work->aligned, &work->error) != IENC_OK)
        return ienc_error_locate(&work->error, "%s", path);
    if (!EQUAL(alignment.old->header.name, alignment.source->header.name))
        ienc_warn(NULL, "%s: DSNM is %s where the old cell has %s; is it the same cell?", path,
                  alignment.source->header.name, alignment.old->header.name);
    IENC_TRY(ienc_cell_arrange(work->aligned, profile, &work->error));
    return ienc_changes_describe(profile, alignment.old, work->aligned, &work->description,
                                 &work->counts, &work->error);
}

static ienc_status make_update(job *work)
{
    const ienc_chart *old = work->old;
    if (old->state != IENC_CHART_CURRENT)
        return ienc_fail(&work->error, IENC_INVALID, "it is %s, so no update can follow",
                         ienc_chart_state_name(old->state));
    IENC_TRY(ienc_diff_begin(&old->cell->header, work->kind, issue_date(work), &work->update,
                             &work->error));
    ienc_header *header = &work->update->header;
    if (strcmp(header->issue_date, old->cell->header.issue_date) < 0)
        ienc_warn(NULL, "%s: the update is dated %s, before the cell's last issue of %s", old->path,
                  header->issue_date, old->cell->header.issue_date);
    if (work->aligned != NULL)
        IENC_TRY(ienc_diff_add_records(work->update, old->cell, work->aligned, &work->error));
    ienc_cell_count_records(work->update, old->profile);
    IENC_TRY(ienc_cell_fit_levels(work->update, &work->error));
    IENC_TRY(ienc_cell_encode(work->update, &work->file, &work->error));
    return ienc_chain_try(work->old, work->update, &work->error);
}

static ienc_status write_update(job *work)
{
    if (make_update(work) != IENC_OK)
        return ienc_error_locate(&work->error, "%s", work->old->path);
    const char *extension = CPLSPrintf("%03d", ienc_header_update(&work->update->header));
    ienc_buffer_puts(&work->path,
                     CPLFormFilename(work->folder, CPLGetBasename(work->old->path), extension));
    const char *path = ienc_buffer_text(&work->path);
    IENC_TRY(ienc_buffer_check(&work->path, &work->error));
    if (ienc_arguments_get(work->arguments, "overwrite") == NULL && ienc_file_exists(path))
        return ienc_fail(&work->error, IENC_INVALID, "%s: it exists; --overwrite replaces it",
                         path);
    IENC_TRY(ienc_folder_make(work->folder, &work->error));
    IENC_TRY(ienc_file_write(path, ienc_buffer_bytes(&work->file), &work->error));
    printf("%s: ", path);
    return IENC_OK;
}

static ienc_status diff(job *work)
{
    const ienc_chart_options options = ienc_arguments_chart_options(work->arguments);
    IENC_TRY(ienc_listing_open_chart(NULL, work->arguments->operands.items[0], &options, &work->old,
                                     &work->error));
    if (work->kind != IENC_UPDATE_CHANGES) {
        IENC_TRY(write_update(work));
        puts(work->kind == IENC_UPDATE_CANCELLATION ? "cancels the cell"
                                                    : "announces a new edition");
        return IENC_OK;
    }

    IENC_TRY(compare(work));
    const ienc_change_counts *counts = &work->counts;
    if (counts->added + counts->changed + counts->deleted == 0) {
        puts(work->folder != NULL ? "no differences, so no update is written" : "no differences");
        return IENC_OK;
    }
    if (work->folder != NULL)
        IENC_TRY(write_update(work));
    else
        fputs(ienc_buffer_text(&work->description), stdout);
    printf("%zu added, %zu changed, %zu deleted\n", counts->added, counts->changed,
           counts->deleted);
    return IENC_OK;
}

/* What is wrong with the arguments, or NULL. */
static const char *read_arguments(job *work)
{
    const bool cancels = ienc_arguments_get(work->arguments, "cancel") != NULL;
    const bool announces = ienc_arguments_get(work->arguments, "new-edition") != NULL;
    const bool has_new = work->arguments->operands.count > 1;
    work->folder = ienc_arguments_get(work->arguments, "output");
    work->date = ienc_arguments_get(work->arguments, "date");
    work->kind = cancels     ? IENC_UPDATE_CANCELLATION
                 : announces ? IENC_UPDATE_NEW_EDITION
                             : IENC_UPDATE_CHANGES;
    if (cancels + announces + has_new != 1)
        return "give one of NEW.000, --cancel and --new-edition";
    if (!has_new && work->folder == NULL)
        return "a notice needs -o DIR";
    if (work->date != NULL && !ienc_value_is_date(work->date))
        return "--date takes a date, as YYYYMMDD";
    return NULL;
}

static int run(const ienc_arguments *arguments)
{
    job work = {.arguments = arguments};
    const char *fault = read_arguments(&work);
    if (fault != NULL)
        return ienc_command_misused(arguments->command, "%s", fault);

    const int code = diff(&work) == IENC_OK ? IENC_EXIT_OK : ienc_command_failed(&work.error);
    ienc_buffer_free(&work.description);
    ienc_buffer_free(&work.path);
    ienc_buffer_free(&work.file);
    ienc_cell_free(work.update);
    ienc_cell_free(work.aligned);
    ienc_chart_close(work.changed);
    ienc_chart_close(work.old);
    return code;
}

static const ienc_flag flags[] = {
    {"output", 'o', "DIR", "write the next update of OLD there (default: list the changes)"},
    {"cancel", 0, NULL, "write the update that cancels OLD"},
    {"new-edition", 0, NULL, "write the update that announces a new edition of OLD"},
    {"date", 0, "YYYYMMDD", "its issue date (default: NEW's if later than OLD's, else today)"},
    {"overwrite", 0, NULL, "replace an update of that number in DIR"},
    IENC_CHART_FLAGS,
    {0},
};

const ienc_command ienc_diff_command = {
    .name = "diff",
    .synopsis = "OLD.000 {NEW.000 | --cancel | --new-edition} [-o DIR]",
    .summary = "list the changes between two cells, or write them as the next update",
    .flags = flags,
    .least_operands = 1,
    .most_operands = 2,
    .run = run,
};
