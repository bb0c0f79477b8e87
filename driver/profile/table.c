#include "profile/table.h"

#include <stdarg.h>
#include <string.h>

#include "cpl_string.h"

#include "base/array.h"
#include "base/platform.h"
#include "profile/table_text.h"

enum { ABSENT = -1 };

typedef struct table_parser {
    char *next; /* in a copy of the text, which is cut into cells in place */
    uint32_t line;
    char separator;
    IENC_ARRAY(const char *) cells; /* of the row last read */
    IENC_ARENA_ARRAY(ienc_table_row) rows;
    ptrdiff_t *positions; /* of the columns asked for, or ABSENT */
    size_t column_count, width;
} table_parser;

static bool ends_cell(const table_parser *parser, char character)
{
    return character == parser->separator || character == '\n' || character == '\0';
}

/* The quote that closes a cell which a spreadsheet quoted, or NULL if the cell merely starts
 * with one. A stray quote must not swallow the rows below it. */
static char *closing_quote(const table_parser *parser, char *cell)
{
    bool spans_lines = false, spans_cells = false;
    if (*cell != '"')
        return NULL;
    for (char *at = cell + 1; *at != '\0' && !(spans_lines && spans_cells); at++) {
        spans_lines |= *at == '\n';
        spans_cells |= *at == parser->separator;
        if (*at == '"' && *++at != '"')
            return ends_cell(parser, *at) ? at - 1 : NULL;
    }
    return NULL;
}

/* Returns the new end of the cell. */
static char *unquote(table_parser *parser, char *cell, const char *quote)
{
    char *out = cell;
    for (const char *at = cell + 1; at < quote; at += *at == '"' ? 2 : 1) {
        parser->line += *at == '\n';
        *out++ = *at;
    }
    return out;
}

static const char *trim(char *start, char *end)
{
    while (start < end && (*start == ' ' || *start == '\n'))
        start++;
    while (start < end && (end[-1] == ' ' || end[-1] == '\n'))
        end--;
    *end = '\0';
    return start;
}

/* Reads one row into `cells`, less the empty cells at its end. False if memory is short. */
static bool read_row(table_parser *parser)
{
    char terminator = parser->separator;
    parser->cells.count = 0;
    while (terminator == parser->separator) {
        char *cell = parser->next, *quote = closing_quote(parser, cell);
        char *after = quote != NULL ? quote + 1 : cell;
        while (!ends_cell(parser, *after))
            after++;
        terminator = *after;
        parser->next = terminator == '\0' ? after : after + 1;
        char *end = quote != NULL ? unquote(parser, cell, quote) : after;
        if (!ienc_array_push(&parser->cells, trim(cell, end)))
            return false;
    }
    parser->line++;
    while (parser->cells.count > 0 && *parser->cells.items[parser->cells.count - 1] == '\0')
        parser->cells.count--;
    return true;
}

/* Tabs, unless there are none and the table was saved as CSV. */
static char find_separator(const char *text)
{
    if (strchr(text, '\t') != NULL)
        return '\t';
    while (*text != '\0') {
        const size_t length = strcspn(text, "\n"), first_cell = strcspn(text, ",;\n");
        const char first = text[strspn(text, " ,;\"")];
        if (first != '#' && first != '\n' && first != '\0')
            return first_cell == length ? '\t' : text[first_cell];
        text += length + (text[length] == '\n');
    }
    return '\t';
}

static const char *name_of(const char *column)
{
    return column[0] == '?' ? column + 1 : column;
}

/* "Name EN" and "name-en" stand for "name_en". */
static bool is_heading(const char *cell, const char *name)
{
    for (; *cell != '\0' && *name != '\0'; cell++, name++)
        if (!EQUALN(cell, name, 1) && (*name != '_' || (*cell != ' ' && *cell != '-')))
            return false;
    return *cell == *name;
}

/* Rows above the header that name no column are titles. */
static bool is_title(const table_parser *parser, const char *const *columns)
{
    for (; *columns != NULL; columns++)
        ienc_array_for (const char *, cell, &parser->cells)
            if (is_heading(*cell, name_of(*columns)))
                return false;
    return true;
}

static ienc_status take_header(table_parser *parser, const char *const *columns,
                               const ienc_table *table, const ienc_table_row *row,
                               ienc_error *error)
{
    parser->width = parser->cells.count;
    for (size_t i = 0; i < parser->column_count; i++) {
        const bool optional = columns[i][0] == '?';
        const char *name = name_of(columns[i]);
        parser->positions[i] = ABSENT;
        for (size_t position = 0; position < parser->width; position++) {
            if (!is_heading(parser->cells.items[position], name))
                continue;
            if (parser->positions[i] != ABSENT)
                return ienc_table_fail(table, row, error, "two columns are named \"%s\"", name);
            parser->positions[i] = (ptrdiff_t)position;
        }
        if (parser->positions[i] == ABSENT && !optional)
            return ienc_table_fail(table, row, error, "the header row lacks the column \"%s\"",
                                   name);
    }
    return IENC_OK;
}

static ienc_status take_row(table_parser *parser, ienc_arena *arena, const ienc_table *table,
                            ienc_table_row *row, ienc_error *error)
{
    if (parser->cells.count > parser->width)
        return ienc_table_fail(table, row, error, "%zu cells, but the header row has %zu",
                               parser->cells.count, parser->width);
    row->cells = ienc_arena_new(arena, const char *, parser->column_count);
    if (row->cells == NULL || !ienc_arena_push(arena, &parser->rows, *row))
        return ienc_out_of_memory(error);
    for (size_t i = 0; i < parser->column_count; i++) {
        const ptrdiff_t position = parser->positions[i];
        const bool present = position != ABSENT && (size_t)position < parser->cells.count;
        row->cells[i] = present ? parser->cells.items[position] : "";
    }
    return IENC_OK;
}

static ienc_status read_rows(table_parser *parser, const char *const *columns, ienc_arena *arena,
                             ienc_table *table, ienc_error *error)
{
    ienc_table_row title = {0};
    while (*parser->next != '\0') {
        ienc_table_row row = {.line = parser->line};
        if (!read_row(parser))
            return ienc_out_of_memory(error);
        if (parser->cells.count == 0 || *parser->cells.items[0] == '#')
            continue;
        if (parser->width != 0)
            IENC_TRY(take_row(parser, arena, table, &row, error));
        else if (!is_title(parser, columns))
            IENC_TRY(take_header(parser, columns, table, &row, error));
        else if (title.line == 0)
            title = row;
    }
    if (parser->width == 0 && title.line != 0)
        return ienc_table_fail(table, &title, error, "expected a header row with the column \"%s\"",
                               name_of(columns[0]));
    table->rows = parser->rows.items;
    table->row_count = parser->rows.count;
    return IENC_OK;
}

ienc_status ienc_table_parse(ienc_bytes content, const char *path, const char *const *columns,
                             ienc_arena *arena, ienc_table *table, ienc_error *error)
{
    table_parser parser = {.line = 1};
    while (columns[parser.column_count] != NULL)
        parser.column_count++;
    parser.positions = ienc_arena_new(arena, ptrdiff_t, parser.column_count);
    *table = (ienc_table){.path = ienc_arena_string(arena, path)};
    if (parser.positions == NULL || table->path == NULL)
        return ienc_out_of_memory(error);
    IENC_TRY(ienc_table_text(content, table, arena, &parser.next, error));
    parser.separator = find_separator(parser.next);

    const ienc_status status = read_rows(&parser, columns, arena, table, error);
    ienc_array_free(&parser.cells);
    return status;
}

ienc_status ienc_table_fail(const ienc_table *table, const ienc_table_row *row, ienc_error *error,
                            const char *format, ...)
{
    char cause[IENC_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    ienc_platform_format(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return ienc_fail(error, IENC_MALFORMED, "%s:%u: %s", table->path, row->line, cause);
}
