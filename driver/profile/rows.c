#include "profile/rows.h"

#include <string.h>

#include "cpl_string.h"

#include "profile/numbers.h"

enum { LONGEST_NAME = 64 };

const ienc_table_row *ienc_profile_rows_setting(const ienc_table *settings, const char *key)
{
    for (size_t i = 0; i < settings->row_count; i++)
        if (EQUAL(settings->rows[i].cells[IENC_SETTING_KEY], key))
            return &settings->rows[i];
    return NULL;
}

static ienc_status check_number(const ienc_table *table, const ienc_table_row *row,
                                const char *name, const char *cell, uint32_t maximum,
                                ienc_error *error)
{
    uint32_t number = 0;
    if (ienc_numbers_single(cell, maximum, &number))
        return IENC_OK;
    return ienc_table_fail(table, row, error, "%s is \"%s\"; expected a whole number up to %u",
                           name, cell, maximum);
}

static ienc_status check_set(const ienc_table *table, const ienc_table_row *row, const char *name,
                             const char *cell, uint32_t maximum, ienc_error *error)
{
    if (ienc_numbers_valid(cell, maximum))
        return IENC_OK;
    return ienc_table_fail(table, row, error,
                           "%s is \"%s\"; expected numbers up to %u, as in 1,5,10-20", name, cell,
                           maximum);
}

static ienc_status check_setting(const ienc_table *table, const ienc_table_row *row,
                                 ienc_error *error)
{
    const char *key = row->cells[IENC_SETTING_KEY], *value = row->cells[IENC_SETTING_VALUE];
    if (*key == '\0')
        return ienc_table_fail(table, row, error, "a value with no key");
    if (ienc_profile_rows_setting(table, key) != row)
        return ienc_table_fail(table, row, error, "a second row for %s", key);
    if (EQUAL(key, "standalone") && !EQUAL(value, "yes") && !EQUAL(value, "no"))
        return ienc_table_fail(table, row, error, "standalone is \"%s\"; expected yes or no",
                               value);
    return IENC_OK;
}

static ienc_status check_datum(const ienc_table *table, const ienc_table_row *row,
                               ienc_error *error)
{
    const char **cells = row->cells;
    if (*cells[IENC_DATUM_HDAT] == '\0' && *cells[IENC_DATUM_COMMENT] == '\0')
        return ienc_table_fail(table, row, error, "neither HDAT nor comment is given");
    IENC_TRY(check_set(table, row, "HDAT", cells[IENC_DATUM_HDAT], UINT8_MAX, error));
    return check_number(table, row, "epsg", cells[IENC_DATUM_EPSG], INT32_MAX, error);
}

static ienc_status check_naming(const ienc_table *table, const ienc_table_row *row,
                                ienc_error *error)
{
    const char *cell = row->cells[IENC_NAMING_POSITIONS], *rest = cell;
    ienc_range range;
    if (!ienc_numbers_next(&rest, &range) || *rest != '\0' || range.first == 0 ||
        range.last > LONGEST_NAME)
        return ienc_table_fail(table, row, error,
                               "positions is \"%s\"; expected a position or a range, as in 4-8",
                               cell);
    if (*row->cells[IENC_NAMING_ALLOWED] == '\0')
        return ienc_table_fail(table, row, error, "allowed is empty");
    return IENC_OK;
}

static ienc_status check_hint(const ienc_table *table, const ienc_table_row *row, ienc_error *error)
{
    const char **cells = row->cells;
    bool has_condition = false;
    for (int column = IENC_HINT_PRSP; column <= IENC_HINT_CLASSES; column++)
        has_condition |= *cells[column] != '\0';
    if (!has_condition)
        return ienc_table_fail(table, row, error,
                               "none of PRSP, STED, AGEN, DSNM, classes is given");
    IENC_TRY(check_set(table, row, "PRSP", cells[IENC_HINT_PRSP], UINT8_MAX, error));
    IENC_TRY(check_set(table, row, "AGEN", cells[IENC_HINT_AGEN], UINT16_MAX, error));
    IENC_TRY(check_set(table, row, "classes", cells[IENC_HINT_CLASSES], UINT16_MAX, error));
    return check_number(table, row, "weight", cells[IENC_HINT_WEIGHT], UINT16_MAX, error);
}

static const struct {
    const char *file_name;
    const char *columns[IENC_HINT_COLUMNS + 1];
    ienc_status (*check)(const ienc_table *table, const ienc_table_row *row, ienc_error *error);
} kinds[] = {
    [IENC_ROWS_SETTINGS] = {"settings.tsv", {"key", "value"}, check_setting},
    [IENC_ROWS_DATUMS] = {"datums.tsv", {"epsg", "?HDAT", "?comment"}, check_datum},
    [IENC_ROWS_NAMING] = {"naming.tsv", {"positions", "allowed", "meaning"}, check_naming},
    [IENC_ROWS_HINTS] = {"detection.tsv",
                         {"weight", "?PRSP", "?STED", "?AGEN", "?DSNM", "?classes",
                          "?legacy_encoding"},
                         check_hint},
};

ienc_status ienc_profile_rows_read(ienc_profile_source source, ienc_profile_rows_kind kind,
                                   ienc_arena *arena, ienc_table *table, ienc_error *error)
{
    IENC_TRY(ienc_profile_source_table(source, kinds[kind].file_name, kinds[kind].columns, arena,
                                       table, error));
    for (size_t i = 0; i < table->row_count; i++)
        IENC_TRY(kinds[kind].check(table, &table->rows[i], error));
    return IENC_OK;
}

ienc_status ienc_profile_rows_prepend(ienc_profile_rows *rows, const ienc_table *table,
                                      ienc_arena *arena, ienc_error *error)
{
    const size_t count = table->row_count + rows->count;
    const char *const **items = ienc_arena_new(arena, const char *const *, count);
    if (items == NULL)
        return ienc_out_of_memory(error);
    for (size_t i = 0; i < count; i++)
        items[i] = i < table->row_count ? table->rows[i].cells : rows->items[i - table->row_count];
    *rows = (ienc_profile_rows){items, count};
    return IENC_OK;
}
