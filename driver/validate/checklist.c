#include "validate/checklist.h"

#include <string.h>

#include "base/ascii.h"
#include "base/resource.h"

enum { NUMBER, SEVERITY, FAULTS, NOTE };
enum { LONGEST_NUMBER = sizeof(uint64_t) };

static const char *const fault_names[IENC_FAULT_COUNT] = {
#define IENC_FAULT(name) #name,
#include "validate/checks/faults.inc"
#undef IENC_FAULT
};

/* IENC_FAULT_COUNT if there is none. */
static ienc_fault find_fault(const char *name, size_t length)
{
    ienc_fault fault = 0;
    while (fault < IENC_FAULT_COUNT &&
           !(EQUALN(fault_names[fault], name, length) && fault_names[fault][length] == '\0'))
        fault++;
    return fault;
}

static uint64_t number_key(const char *number, size_t length)
{
    uint64_t key = 0;
    memcpy(&key, number, MIN(length, sizeof key));
    return key;
}

size_t ienc_check_stem_length(const char *number)
{
    const size_t length = strlen(number);
    return length - (length > 1 && ienc_ascii_is_lower(number[length - 1]));
}

ienc_check *ienc_checklist_find(const ienc_checklist *checklist, const char *number)
{
    uint32_t index = ienc_map_get(&checklist->by_number, number_key(number, strlen(number)));
    if (index == IENC_NONE)
        index =
            ienc_map_get(&checklist->by_number, number_key(number, ienc_check_stem_length(number)));
    return index == IENC_NONE ? NULL : &checklist->checks.items[index];
}

static ienc_status add_uses(ienc_checklist *checklist, const ienc_check *check,
                            const ienc_table *table, const ienc_table_row *row, ienc_error *error)
{
    for (const char *at = check->faults; *at != '\0'; at += strspn(at, " ")) {
        const size_t length = strcspn(at, " (");
        ienc_fault_use use = {check, find_fault(at, length), ""};
        if (use.fault == IENC_FAULT_COUNT)
            return ienc_table_fail(table, row, error, "no fault is called \"%.*s\"", (int)length,
                                   at);
        at += length;
        if (*at == '(') {
            const char *end = strchr(at, ')');
            if (end == NULL)
                return ienc_table_fail(table, row, error, "expected \")\" after \"%s\"", at);
            use.argument = ienc_arena_text(&checklist->arena, at + 1, (size_t)(end - at - 1));
            at = end + 1;
        }
        if (use.argument == NULL || !ienc_array_push(&checklist->uses[use.fault], use))
            return ienc_out_of_memory(error);
        if ((use.fault == IENC_FAULT_HEADER_VALUE || use.fault == IENC_FAULT_HEADER_NULL) &&
            ienc_fault_header_item(&use) == NULL)
            return ienc_table_fail(table, row, error,
                                   "expected a numeric subfield, as in "
                                   "header_value(DUNI 1,3), found \"%s\"",
                                   use.argument);
    }
    return IENC_OK;
}

static ienc_status parse_check(const ienc_table *table, const ienc_table_row *row,
                               ienc_check *check, ienc_error *error)
{
    const char *const *cells = row->cells;
    *check = (ienc_check){.number = cells[NUMBER], .faults = cells[FAULTS], .note = cells[NOTE]};
    if (check->number[0] == '\0' || strlen(check->number) > LONGEST_NUMBER)
        return ienc_table_fail(table, row, error,
                               "expected a number of 1 to %d characters, found \"%s\"",
                               LONGEST_NUMBER, check->number);
    for (; check->severity < IENC_SEVERITY_COUNT; check->severity++)
        if (EQUAL(cells[SEVERITY], ienc_severity_name(check->severity)))
            return IENC_OK;
    return ienc_table_fail(table, row, error, "expected critical, error or warning, found \"%s\"",
                           cells[SEVERITY]);
}

/* Gives each number its place, in the order of the standard's table and then of the user's. */
static ienc_status place_checks(ienc_checklist *checklist, const ienc_table *table,
                                ienc_error *error)
{
    for (size_t i = 0; i < table->row_count; i++) {
        const char *number = table->rows[i].cells[NUMBER];
        uint32_t *index = ienc_map_at(&checklist->by_number, number_key(number, strlen(number)));
        if (index == NULL)
            return ienc_out_of_memory(error);
        if (*index != IENC_NONE)
            continue;
        *index = (uint32_t)checklist->checks.count;
        if (!ienc_array_push(&checklist->checks, (ienc_check){.number = NULL}))
            return ienc_out_of_memory(error);
    }
    return IENC_OK;
}

/* Fills the places that no table of higher priority has filled. */
static ienc_status fill_checks(ienc_checklist *checklist, const ienc_table *table,
                               ienc_error *error)
{
    for (size_t i = 0; i < table->row_count; i++) {
        const ienc_table_row *row = &table->rows[i];
        ienc_check *check = ienc_checklist_find(checklist, row->cells[NUMBER]);
        if (check->number != NULL)
            continue;
        IENC_TRY(parse_check(table, row, check, error));
        IENC_TRY(add_uses(checklist, check, table, row, error));
    }
    return IENC_OK;
}

static ienc_status load_checks(ienc_checklist *checklist, const ienc_profile *profile,
                               ienc_error *error)
{
    static const char *const columns[] = {"check", "severity", "?faults", "?note", NULL};
    ienc_table *tables;
    size_t count;
    IENC_TRY(ienc_profile_tables(profile, "checks.tsv", columns, &checklist->arena, &tables, &count,
                                 error));

    /* A number means a different check in each standard, so stop at the first built-in list. */
    for (size_t i = 0; i < count; i++)
        if (ienc_resource_find(tables[i].path) != NULL)
            count = i + 1;
    for (size_t i = count; i-- > 0;)
        IENC_TRY(place_checks(checklist, &tables[i], error));
    for (size_t i = 0; i < count; i++)
        IENC_TRY(fill_checks(checklist, &tables[i], error));
    return IENC_OK;
}

static ienc_status load_messages(ienc_checklist *checklist, const ienc_profile *profile,
                                 ienc_error *error)
{
    static const char *const columns[] = {"fault", "?en", "?ru", "?zh", NULL};
    ienc_table *tables;
    size_t count;
    IENC_TRY(ienc_profile_tables(profile, "checks-messages.tsv", columns, &checklist->arena,
                                 &tables, &count, error));
    while (count-- > 0) {
        for (size_t i = 0; i < tables[count].row_count; i++) {
            const ienc_table_row *row = &tables[count].rows[i];
            const ienc_fault fault = find_fault(row->cells[0], strlen(row->cells[0]));
            if (fault == IENC_FAULT_COUNT)
                return ienc_table_fail(&tables[count], row, error, "no fault is called \"%s\"",
                                       row->cells[0]);
            for (int locale = 0; locale < IENC_LOCALE_COUNT; locale++)
                if (row->cells[1 + locale][0] != '\0')
                    checklist->messages[fault][locale] = row->cells[1 + locale];
        }
    }
    return IENC_OK;
}

ienc_status ienc_checklist_load(ienc_checklist *checklist, const ienc_profile *profile,
                                ienc_error *error)
{
    IENC_TRY(load_checks(checklist, profile, error));
    return load_messages(checklist, profile, error);
}

void ienc_checklist_free(ienc_checklist *checklist)
{
    ienc_array_free(&checklist->checks);
    ienc_map_free(&checklist->by_number);
    for (int fault = 0; fault < IENC_FAULT_COUNT; fault++)
        ienc_array_free(&checklist->uses[fault]);
    ienc_arena_free(&checklist->arena);
}

bool ienc_check_is_named(const ienc_check *check, const char *item, size_t length)
{
    const char *severity = ienc_severity_name(check->severity);
    if (length == strlen(severity) && EQUALN(item, severity, length))
        return true;
    return EQUALN(item, check->number, length) &&
           (length == strlen(check->number) || length == ienc_check_stem_length(check->number));
}

static bool is_listed(const ienc_check *check, const char *list)
{
    for (size_t length; (length = ienc_ascii_word(&list, ", ")) > 0; list += length)
        if (ienc_check_is_named(check, list, length))
            return true;
    return false;
}

void ienc_checklist_select(ienc_checklist *checklist, const char *only, const char *skip)
{
    ienc_array_for (ienc_check, check, &checklist->checks)
        check->skipped =
            (only != NULL && !is_listed(check, only)) || (skip != NULL && is_listed(check, skip));
}
