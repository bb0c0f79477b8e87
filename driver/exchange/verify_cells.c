/* The cells of an exchange set: each with its updates, applied as a user's system would. */
#include <math.h>
#include <string.h>

#include "cpl_conv.h"

#include "chart/chain.h"
#include "exchange/support.h"
#include "exchange/verify_set.h"

/* In degrees, about a metre: catalogues round their limits. */
static const double limit_tolerance = 1e-5;

/* The finding for each fault that the walker sees. */
static const ienc_set_fault findings[IENC_UPDATE_FAULT_COUNT] = {
    [IENC_UPDATE_ABSENT] = IENC_SET_MISSING_FILE,
    [IENC_UPDATE_UNREACHABLE] = IENC_SET_MISSING_FILE,
    [IENC_UPDATE_DAMAGED] = IENC_SET_BAD_CELL,
    [IENC_UPDATE_AFTER_NOTICE] = IENC_SET_UPDATE_AFTER_NOTICE,
    [IENC_UPDATE_AFTER_GAP] = IENC_SET_UPDATE_GAP,
    [IENC_UPDATE_WRONG_NUMBER] = IENC_SET_UPDATE_NUMBER,
    [IENC_UPDATE_WRONG_EDITION] = IENC_SET_UPDATE_EDITION,
    [IENC_UPDATE_MISFIT] = IENC_SET_UPDATE_MISFIT,
    [IENC_UPDATE_OTHER_AGENCY] = IENC_SET_UPDATE_AGENCY,
    [IENC_UPDATE_OTHER_LEVEL] = IENC_SET_UPDATE_LEVEL,
    [IENC_UPDATE_MOVES_COVERAGE] = IENC_SET_UPDATE_COVERAGE,
};

/* The members that share a name, in order of number, while one of their chains is walked. */
typedef struct chain {
    ienc_set_check *check;
    ienc_listing *listing;
    ienc_set_member *first, *end;
    const ienc_set_member *base; /* NULL for updates that have none in the set */
    ienc_chart *chart;
    int unlisted; /* the number of the update before, if the catalogue lacks it; else 0 */
} chain;

static bool same_limits(const ienc_extent *a, const ienc_extent *b)
{
    return fabs(a->west - b->west) < limit_tolerance && fabs(a->east - b->east) < limit_tolerance &&
           fabs(a->south - b->south) < limit_tolerance &&
           fabs(a->north - b->north) < limit_tolerance;
}

static void check_limits(const chain *cell)
{
    const ienc_catalogue_entry *entry = cell->base->entry;
    ienc_extent coverage, all;
    if (!ienc_cell_limits(cell->chart->cell, true, &coverage) ||
        !ienc_cell_limits(cell->chart->cell, false, &all))
        return;
    if (!entry->has_extent ||
        (!same_limits(&entry->extent, &coverage) && !same_limits(&entry->extent, &all)))
        ienc_set_report(cell->check, IENC_SET_WRONG_EXTENT, cell->base->path,
                        "it reaches from %.7f, %.7f to %.7f, %.7f (latitude, longitude), but the "
                        "catalogue gives %s limits",
                        coverage.south, coverage.west, coverage.north, coverage.east,
                        entry->has_extent ? "other" : "no");
}

static void check_catalogue_name(const chain *cell)
{
    ienc_set_check *check = cell->check;
    const char *name = ienc_profile_setting(cell->chart->profile, "catalogue_file");
    if (name != NULL && !check->misnamed && !EQUAL(name, CPLGetFilename(check->path))) {
        check->misnamed = true;
        ienc_set_report(
            check, IENC_SET_CATALOGUE_NAME, check->path, "the profile %s, of %s, names it %s",
            ienc_profile_name(cell->chart->profile), CPLGetFilename(cell->base->path), name);
    }
}

/* Other readers use only the catalogue, so an update that it omits is a gap for them. */
static void check_entry(chain *cell, const ienc_update_file *file)
{
    ienc_set_member *member = cell->first;
    while (member != cell->end && (file->listed == NULL || strcmp(member->path, file->listed) != 0))
        member++;
    if (member != cell->end && cell->unlisted > 0)
        ienc_set_report(cell->check, IENC_SET_UPDATE_GAP, file->path,
                        "the catalogue does not list update %d, which comes before it",
                        cell->unlisted);
    cell->unlisted = file->listed == NULL && file->verdict != IENC_UPDATE_HELD ? file->number : 0;
    if (member == cell->end)
        return;
    member->is_walked = true;
    const ienc_catalogue_entry *own = member->entry, *other = cell->base->entry;
    if (other->has_extent && (!own->has_extent || !same_limits(&own->extent, &other->extent)))
        ienc_set_report(cell->check, IENC_SET_UPDATE_EXTENT, member->path,
                        "its limits in the catalogue are not those of its base cell");
}

static ienc_status report_faults(void *context, const ienc_chain_step *step, ienc_error *error)
{
    (void)error;
    chain *cell = context;
    /* A listed file that cannot be read was reported with the catalogue's entries. */
    for (ienc_update_fault fault = step->file->listed != NULL ? IENC_UPDATE_DAMAGED : 0;
         fault < IENC_UPDATE_FAULT_COUNT; fault++)
        if (ienc_chain_step_has(step, fault))
            ienc_set_report(cell->check, findings[fault], step->file->path, "%s",
                            step->causes[fault]);
    if (cell->base != NULL)
        check_entry(cell, step->file);
    return IENC_OK;
}

static ienc_status check_references(const chain *cell)
{
    const ienc_set_check *check = cell->check;
    ienc_text_set names = {.any_case = true};
    const ienc_status status = ienc_support_references(cell->chart->cell, &names, check->error);
    for (size_t i = 0; status == IENC_OK && i < names.texts.count; i++)
        if (ienc_text_set_find(&check->names, CPLGetFilename(names.texts.items[i])) == IENC_NONE)
            ienc_set_report(check, IENC_SET_MISSING_REFERENCE, cell->base->path,
                            "it refers to %s, which is not in the set", names.texts.items[i]);
    ienc_text_set_free(&names);
    return status;
}

/* Walks the chain of `cell.base`, or else that of the updates `alone`. */
static ienc_status check_chain(chain cell, const ienc_file_paths *alone)
{
    ienc_error *error = cell.check->error;
    const char *path = cell.base != NULL ? cell.base->path : alone->items[0];
    ienc_chart_options options = cell.check->options->chart;
    options.limit_updates = false;
    options.defer_updates = true;
    options.reporter = ienc_no_warnings;
    ienc_status status =
        cell.base != NULL
            ? ienc_listing_open_chart(cell.listing, path, &options, &cell.chart, error)
            : ienc_chart_open_updates(alone, &options, &cell.chart, error);
    if (status == IENC_OK && cell.base != NULL) {
        check_limits(&cell);
        check_catalogue_name(&cell);
    }
    if (status == IENC_OK)
        status = ienc_chain_walk(
            cell.chart, &(ienc_chain_observer){.judged = report_faults, .context = &cell}, error);
    if (status == IENC_OK && cell.base != NULL)
        status = check_references(&cell);
    ienc_chart_close(cell.chart);
    return status == IENC_OK ? IENC_OK : ienc_set_report_error(cell.check, IENC_SET_BAD_CELL, path);
}

static ienc_status check_family(chain cell)
{
    for (cell.base = cell.first; cell.base != cell.end && cell.base->number == 0; cell.base++)
        IENC_TRY(check_chain(cell, NULL));
    cell.base = NULL;
    ienc_file_paths alone = {0};
    ienc_status status = IENC_OK;
    for (const ienc_set_member *member = cell.first; member != cell.end; member++)
        if (member->number > 0 && !member->is_walked && !ienc_array_push(&alone, member->path))
            status = ienc_out_of_memory(cell.check->error);
    if (status == IENC_OK && alone.count > 0)
        status = check_chain(cell, &alone);
    ienc_array_free(&alone);
    return status;
}

static int compare_stems(const ienc_set_member *a, const ienc_set_member *b)
{
    const char *first = CPLGetFilename(a->path), *second = CPLGetFilename(b->path);
    const size_t length = strlen(first);
    if (length != strlen(second))
        return length < strlen(second) ? -1 : 1;
    return STRNCASECMP(first, second, length - strlen("000"));
}

static int compare_members(const void *first, const void *second)
{
    const ienc_set_member *a = first, *b = second;
    const int order = compare_stems(a, b);
    return order != 0               ? order
           : a->number != b->number ? a->number - b->number
                                    : strcmp(a->path, b->path);
}

ienc_status ienc_set_check_cells(ienc_set_check *check)
{
    if (check->members.count == 0)
        return IENC_OK;
    qsort(check->members.items, check->members.count, sizeof *check->members.items,
          compare_members);
    const ienc_file_paths known = {.items = &check->path, .count = 1};
    ienc_listing listing = {.known = &known};
    ienc_set_member *const last = check->members.items + check->members.count;
    chain cell = {check, &listing, .end = check->members.items};
    ienc_status status = IENC_OK;
    while (status == IENC_OK && cell.end != last) {
        for (cell.first = cell.end; cell.end != last && compare_stems(cell.first, cell.end) == 0;)
            cell.end++;
        status = check_family(cell);
    }
    ienc_listing_free(&listing);
    return status;
}
