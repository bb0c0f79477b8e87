/* The cells of an exchange set: each with its updates, applied as a user's system would. */
#include <math.h>
#include <string.h>

#include "cpl_conv.h"

#include "base/file.h"
#include "cell/update.h"
#include "exchange/verify_set.h"

/* In degrees, about a metre: catalogues round their limits. */
static const double limit_tolerance = 1e-5;

/* A cell on its way through its updates. */
typedef struct chain {
    ienc_set_check *check;
    const ienc_set_member *base; /* NULL if the set has only updates of the cell */
    ienc_chart *chart;           /* NULL also if the base cell cannot be read */
    int last;                    /* the number of the last update met; -1 before the first */
    int edition;                 /* -1 until it is known */
    bool broken;                 /* later updates cannot be applied */
} chain;

static void ignore_warning(void *context, const char *message)
{
    (void)context, (void)message;
}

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

static ienc_status open_base(chain *cell)
{
    ienc_set_check *check = cell->check;
    ienc_chart_options options = check->options->chart;
    options.limit_updates = true;
    options.last_update = 0;
    options.reporter = (ienc_reporter){.warn = ignore_warning};
    if (ienc_chart_open(cell->base->path, &options, &cell->chart, check->error) != IENC_OK) {
        cell->chart = NULL;
        return ienc_set_report_error(check, IENC_SET_BAD_CELL, cell->base->path);
    }
    cell->last = ienc_header_update(&cell->chart->cell->header);
    cell->edition = ienc_header_edition(&cell->chart->cell->header);
    check_limits(cell);

    const char *name = ienc_profile_setting(cell->chart->profile, "catalogue_file");
    if (name != NULL && !check->misnamed && !EQUAL(name, CPLGetFilename(check->path))) {
        check->misnamed = true;
        ienc_set_report(
            check, IENC_SET_CATALOGUE_NAME, check->path, "the profile %s, of %s, names it %s",
            ienc_profile_name(cell->chart->profile), CPLGetFilename(cell->base->path), name);
    }
    return IENC_OK;
}

static void compare_with_base(const chain *cell, const ienc_set_member *member,
                              const ienc_header *header)
{
    const ienc_header *base = &cell->chart->cell->header;
    if (header->agency != base->agency)
        ienc_set_report(cell->check, IENC_SET_UPDATE_AGENCY, member->path,
                        "AGEN is %u, but the base cell has %u", header->agency, base->agency);
    if (header->has_structure && (header->attribute_level != base->attribute_level ||
                                  header->national_level != base->national_level))
        ienc_set_report(cell->check, IENC_SET_UPDATE_LEVEL, member->path,
                        "AALL and NALL are %u and %u, but the base cell has %u and %u",
                        header->attribute_level, header->national_level, base->attribute_level,
                        base->national_level);
    const ienc_catalogue_entry *own = member->entry, *other = cell->base->entry;
    if (other->has_extent && (!own->has_extent || !same_limits(&own->extent, &other->extent)))
        ienc_set_report(cell->check, IENC_SET_UPDATE_EXTENT, member->path,
                        "its limits in the catalogue are not those of its base cell");
}

static void check_header(chain *cell, const ienc_set_member *member, const ienc_cell *update)
{
    const ienc_header *header = &update->header;
    const int edition = ienc_header_edition(header);
    const bool is_empty = update->vectors.count + update->features.count == 0;
    const bool is_notice = edition == 0 || (is_empty && edition == cell->edition + 1);
    if (ienc_header_update(header) != member->number) {
        ienc_set_report(cell->check, IENC_SET_UPDATE_NUMBER, member->path,
                        "UPDN is \"%s\", where %d was expected", header->update, member->number);
        cell->broken = true;
    }
    if (cell->edition < 0 && !is_notice)
        cell->edition = edition;
    if (edition != cell->edition && !is_notice) {
        ienc_set_report(cell->check, IENC_SET_UPDATE_EDITION, member->path,
                        "EDTN is \"%s\", where %d was expected", header->edition, cell->edition);
        cell->broken = true;
    }
    if (cell->chart != NULL)
        compare_with_base(cell, member, header);
}

static ienc_status read_update(const chain *cell, const char *path, ienc_cell **update)
{
    ienc_error *error = cell->check->error;
    ienc_decode_report report;
    if (cell->chart != NULL)
        return ienc_chart_read_file(cell->chart, path, update, &report, error);
    ienc_buffer content = {0};
    ienc_status status = ienc_file_read(path, &content, error);
    if (status == IENC_OK)
        status = ienc_cell_decode(ienc_buffer_bytes(&content), NULL, update, &report, error);
    ienc_buffer_free(&content);
    return status;
}

static ienc_status check_update(chain *cell, const ienc_set_member *member)
{
    ienc_set_check *check = cell->check;
    /* A re-issue holds the updates up to its own number. */
    const bool is_due = member->number > cell->last;
    if (cell->last >= 0 && member->number > cell->last + 1) {
        ienc_set_report(check, IENC_SET_UPDATE_GAP, member->path,
                        "it cannot be applied, since update %d is missing", cell->last + 1);
        cell->broken = true;
    }
    cell->last = MAX(cell->last, member->number);

    ienc_cell *update = NULL;
    if (read_update(cell, member->path, &update) != IENC_OK) {
        cell->broken = true;
        return ienc_set_report_error(check, IENC_SET_BAD_CELL, member->path);
    }
    check_header(cell, member, update);
    ienc_status status = IENC_OK;
    if (is_due && !cell->broken && cell->chart != NULL &&
        ienc_cell_apply_update(cell->chart->cell, update, NULL, check->error) != IENC_OK) {
        cell->broken = true;
        status = ienc_set_report_error(check, IENC_SET_UPDATE_MISFIT, member->path);
    }
    ienc_cell_free(update);
    return status;
}

static ienc_status check_references(const chain *cell)
{
    const ienc_set_check *check = cell->check;
    IENC_TRY(ienc_cell_finish_updates(cell->chart->cell, check->error));
    ienc_text_set names = {.any_case = true};
    const ienc_status status =
        ienc_cell_references(cell->chart->cell, cell->chart->profile, &names, check->error);
    for (size_t i = 0; status == IENC_OK && i < names.texts.count; i++)
        if (ienc_text_set_find(&check->names, CPLGetFilename(names.texts.items[i])) == IENC_NONE)
            ienc_set_report(check, IENC_SET_MISSING_REFERENCE, cell->base->path,
                            "it refers to %s, which is not in the set", names.texts.items[i]);
    ienc_text_set_free(&names);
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

/* Of several editions of a cell, each in its own folder, an update belongs to the nearest. */
static const ienc_set_member *base_of(const ienc_set_member *update, const ienc_set_member *family)
{
    const ienc_set_member *nearest = NULL;
    size_t longest = 0;
    for (; family->number == 0; family++) {
        size_t common = 0;
        while (update->path[common] != '\0' && update->path[common] == family->path[common])
            common++;
        if (nearest == NULL || common > longest) {
            nearest = family;
            longest = common;
        }
    }
    return nearest;
}

/* The members from `family` to `end` share a name, and are in order of number. */
static ienc_status check_chain(ienc_set_check *check, const ienc_set_member *base,
                               const ienc_set_member *family, const ienc_set_member *end)
{
    chain cell = {.check = check, .base = base, .last = -1, .edition = -1};
    ienc_status status = base != NULL ? open_base(&cell) : IENC_OK;
    for (const ienc_set_member *member = family; status == IENC_OK && member != end; member++)
        if (member->number > 0 && base_of(member, family) == base)
            status = check_update(&cell, member);
    if (status == IENC_OK && cell.chart != NULL)
        status = check_references(&cell);
    ienc_chart_close(cell.chart);
    return status;
}

ienc_status ienc_set_check_cells(ienc_set_check *check)
{
    if (check->members.count == 0)
        return IENC_OK;
    qsort(check->members.items, check->members.count, sizeof *check->members.items,
          compare_members);
    const ienc_set_member *const last = check->members.items + check->members.count;
    for (const ienc_set_member *family = check->members.items, *end = family; family != last;
         family = end) {
        while (end != last && compare_stems(family, end) == 0)
            end++;
        if (family->number > 0)
            IENC_TRY(check_chain(check, NULL, family, end));
        for (const ienc_set_member *base = family; base != end && base->number == 0; base++)
            IENC_TRY(check_chain(check, base, family, end));
    }
    return IENC_OK;
}
