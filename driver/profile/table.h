/* Tab-separated tables with a header row, as people and spreadsheets save them. */
#ifndef IENC_PROFILE_TABLE_H
#define IENC_PROFILE_TABLE_H

#include "base/arena.h"
#include "base/buffer.h"

CPL_C_START

typedef struct ienc_table_row {
    uint32_t line;
    const char **cells; /* one for each column asked for, in that order; trimmed; never NULL */
} ienc_table_row;

typedef struct ienc_table {
    const char *path;
    ienc_table_row *rows;
    size_t row_count;
} ienc_table;

/* Parses `content` into `arena`. `columns` lists the header names wanted and ends in NULL; a name
 * that starts with '?' may be absent, and its cells are then "". Other columns, empty rows, rows
 * that start with '#' and titles above the header are skipped. An error names `path` and the line.
 */
ienc_status ienc_table_parse(ienc_bytes content, const char *path, const char *const *columns,
                             ienc_arena *arena, ienc_table *table, ienc_error *error);

/* Fails with IENC_MALFORMED and a message that starts with the row's file and line. */
ienc_status ienc_table_fail(const ienc_table *table, const ienc_table_row *row, ienc_error *error,
                            const char *format, ...) CPL_PRINT_FUNC_FORMAT(4, 5);

CPL_C_END

#endif
