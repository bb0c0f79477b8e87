#include "style/sheet.h"

#include <stdio.h>
#include <string.h>

#include "base/resource.h"
#include "cell/cell.h"
#include "cell/value.h"
#include "style/common_table.h"
#include "style/name_check.h"

enum { ORDERS = 100, TABLE_PATH_SIZE = 64, CLASSES_PER_ROW = 3 };

/* One class of one row. */
typedef struct ienc_sheet_entry {
    const ienc_table *table;
    const ienc_table_row *row;
    uint32_t next; /* for the same class and primitive */
} entry;

/* 0 for what is not P, L or A. */
static uint8_t primitive_of(const char *geometry)
{
    static const char letters[] = "PLA";
    const char *letter = geometry[0] != '\0' ? strchr(letters, geometry[0]) : NULL;
    return letter != NULL && geometry[1] == '\0' ? IENC_PRIMITIVE_POINT + (letter - letters) : 0;
}

int ienc_style_rank(const char *geometry, const char *order)
{
    const uint8_t primitive = primitive_of(geometry);
    int32_t number = 0;
    if (primitive == 0 || !ienc_value_integer(order, &number) || number < 0 || number >= ORDERS)
        return -1;
    return primitive * ORDERS + number;
}

static ienc_status load_tables(ienc_sheet *sheet, const char *file_name, const char *name,
                               const char *const *columns, ienc_style_tables *tables,
                               ienc_error *error)
{
    ienc_table *own = NULL;
    size_t own_count = 0;
    IENC_TRY(ienc_profile_tables(sheet->profile, file_name, columns, &sheet->arena, &own,
                                 &own_count, error));
    tables->count = own_count + 1;
    tables->items = ienc_arena_new(&sheet->arena, ienc_table, tables->count);
    if (tables->items == NULL)
        return ienc_out_of_memory(error);
    for (size_t i = 0; i < own_count; i++)
        tables->items[i] = own[i];

    char path[TABLE_PATH_SIZE];
    snprintf(path, sizeof path, "data/styles/%s.tsv", name);
    const ienc_resource *common = ienc_resource_find(path);
    if (common == NULL)
        return ienc_fail(error, IENC_INVALID, "%s is not compiled in", path);
    return ienc_common_table_cut(common, columns, &sheet->arena, &tables->items[own_count], error);
}

ienc_status ienc_sheet_tables(ienc_sheet *sheet, const char *name, const char *const *columns,
                              ienc_style_tables *tables, ienc_error *error)
{
    char file_name[TABLE_PATH_SIZE];
    snprintf(file_name, sizeof file_name, "styles_%s.tsv", name);
    return load_tables(sheet, file_name, name, columns, tables, error);
}

static ienc_status check_row(ienc_sheet *sheet, const ienc_table *table, const ienc_table_row *row,
                             ienc_error *error)
{
    const char *geometry = row->cells[IENC_STYLE_GEOMETRY], *order = row->cells[IENC_STYLE_ORDER];
    const uint8_t primitive = primitive_of(geometry);
    if (primitive == 0)
        return ienc_table_fail(table, row, error, "geometry: expected P, L or A; found \"%s\"",
                               geometry);
    if (*order != '\0' && ienc_style_rank(geometry, order) < 0)
        return ienc_table_fail(table, row, error, "order: expected 0 to %d; found \"%s\"",
                               ORDERS - 1, order);
    ienc_style_rule rule;
    IENC_TRY(ienc_style_rule_parse(&rule, table, row, &sheet->palette, &sheet->arena, error));
    if (primitive == IENC_PRIMITIVE_POINT && rule.marker != NULL && rule.hatching == NULL)
        return ienc_table_fail(table, row, error, "a marker needs a fill");
    /* The rows are read last to first, so the fault that is kept is the table's first. */
    (void)ienc_style_check_names(&rule, sheet->profile, NULL, &sheet->misspelling);
    return IENC_OK;
}

/* Puts the row before those that its classes have so far. */
static bool index_row(ienc_sheet *sheet, const ienc_table *table, const ienc_table_row *row)
{
    const uint8_t primitive = primitive_of(row->cells[IENC_STYLE_GEOMETRY]);
    for (const char *name = row->cells[IENC_STYLE_CLASSES]; *name != '\0';) {
        size_t length = 0;
        while (name[length] != ' ' && name[length] != '\0')
            length++;
        uint32_t *first =
            ienc_map_at(&sheet->first_entries, ienc_style_key(name, length) + primitive);
        if (first == NULL || !ienc_array_push(&sheet->entries, (entry){table, row, *first}))
            return false;
        *first = (uint32_t)sheet->entries.count - 1;
        for (name += length; *name == ' ';)
            name++;
    }
    return true;
}

ienc_status ienc_sheet_open(ienc_sheet *sheet, const ienc_profile *profile, ienc_error *error)
{
    *sheet = (ienc_sheet){.profile = profile};
    ienc_style_tables colours, styles;
    IENC_TRY(ienc_sheet_tables(sheet, "colours", ienc_palette_columns, &colours, error));
    for (size_t i = 0; i < colours.count; i++)
        IENC_TRY(ienc_palette_add(&sheet->palette, &colours.items[i], error));

    IENC_TRY(load_tables(sheet, "styles.tsv", "styles", ienc_style_columns, &styles, error));
    const ienc_table *common = &styles.items[styles.count - 1];
    if (!ienc_map_reserve(&sheet->first_entries, common->row_count * CLASSES_PER_ROW / 2) ||
        !ienc_array_reserve(&sheet->entries, common->row_count * CLASSES_PER_ROW))
        return ienc_out_of_memory(error);
    for (size_t i = styles.count; i-- > 0;) {
        const ienc_table *table = &styles.items[i];
        for (size_t k = table->row_count; k-- > 0;) {
            /* The common table is checked by the tests, so that opening a cell need not. */
            if (table != common)
                IENC_TRY(check_row(sheet, table, &table->rows[k], error));
            if (!index_row(sheet, table, &table->rows[k]))
                return ienc_out_of_memory(error);
        }
    }
    return IENC_OK;
}

void ienc_sheet_close(ienc_sheet *sheet)
{
    ienc_map_free(&sheet->palette.colours);
    ienc_map_free(&sheet->first_entries);
    ienc_array_free(&sheet->entries);
    ienc_arena_free(&sheet->arena);
}

/* Goes through the rows of a class, and then through those for any class. */
typedef struct walk {
    const ienc_sheet *sheet;
    uint32_t next, then;
} walk;

static const entry *step(walk *rows)
{
    if (rows->next == IENC_NONE) {
        rows->next = rows->then;
        rows->then = IENC_NONE;
    }
    if (rows->next == IENC_NONE)
        return NULL;
    const entry *found = &rows->sheet->entries.items[rows->next];
    rows->next = found->next;
    return found;
}

static const char *first_cell(walk rows, int column)
{
    for (const entry *at; (at = step(&rows)) != NULL;)
        if (*at->row->cells[column] != '\0')
            return at->row->cells[column];
    return "";
}

/* The next row that paints something, or NULL after one that matches every feature. */
static const entry *step_to_rule(walk *rows, uint8_t primitive, ienc_style_detail detail)
{
    for (const entry *at; (at = step(rows)) != NULL;) {
        const char **cells = at->row->cells;
        const bool plain = primitive == IENC_PRIMITIVE_POINT
                               ? *cells[IENC_STYLE_MARKER] != '\0'
                               : *cells[IENC_STYLE_LINE] != '\0' ||
                                     (primitive == IENC_PRIMITIVE_AREA && *cells[IENC_STYLE_FILL]);
        if (!plain && (detail == IENC_STYLE_PLAIN || *cells[IENC_STYLE_SYMBOL] == '\0'))
            continue;
        if (*cells[IENC_STYLE_WHEN] == '\0')
            rows->next = rows->then = IENC_NONE;
        return at;
    }
    return NULL;
}

static uint32_t first_entry(const ienc_sheet *sheet, const char *name, uint8_t primitive)
{
    return ienc_map_get(&sheet->first_entries, ienc_style_key(name, strlen(name)) + primitive);
}

ienc_status ienc_sheet_portray(ienc_sheet *sheet, const char *acronym, uint8_t primitive,
                               ienc_style_detail detail, ienc_portrayal *portrayal,
                               ienc_error *error)
{
    *portrayal =
        (ienc_portrayal){.rank = (IENC_PRIMITIVE_AREA + 1) * ORDERS, .label = "", .depth = ""};
    if (primitive < IENC_PRIMITIVE_POINT || primitive > IENC_PRIMITIVE_AREA)
        return IENC_OK;
    walk rows = {sheet, first_entry(sheet, acronym, primitive),
                 first_entry(sheet, IENC_STYLE_ANY_CLASS, primitive)};
    portrayal->general = rows.next == IENC_NONE;
    portrayal->rank =
        ienc_style_rank(first_cell(rows, IENC_STYLE_GEOMETRY), first_cell(rows, IENC_STYLE_ORDER));
    portrayal->label = first_cell(rows, IENC_STYLE_LABEL);
    portrayal->depth = first_cell(rows, IENC_STYLE_DEPTH);

    for (walk counted = rows; step_to_rule(&counted, primitive, detail) != NULL;)
        portrayal->rule_count++;
    ienc_style_rule *rule = ienc_arena_alloc(&sheet->arena, portrayal->rule_count * sizeof *rule);
    if (rule == NULL)
        return ienc_out_of_memory(error);
    portrayal->rules = rule;
    for (const entry *at; (at = step_to_rule(&rows, primitive, detail)) != NULL; rule++)
        IENC_TRY(
            ienc_style_rule_parse(rule, at->table, at->row, &sheet->palette, &sheet->arena, error));
    return IENC_OK;
}
