/* The small tables of a profile, which are checked when read and then kept as rows of text. */
#ifndef IENC_PROFILE_ROWS_H
#define IENC_PROFILE_ROWS_H

#include "profile/definition.h"
#include "profile/source.h"

typedef enum ienc_profile_rows_kind {
    IENC_ROWS_SETTINGS,
    IENC_ROWS_DATUMS,
    IENC_ROWS_NAMING,
    IENC_ROWS_HINTS,
} ienc_profile_rows_kind;

/* Reads and checks one table, as ienc_profile_source_table() does. */
ienc_status ienc_profile_rows_read(ienc_profile_source source, ienc_profile_rows_kind kind,
                                   ienc_arena *arena, ienc_table *table, ienc_error *error);

/* Puts the rows of `table` before those of `rows`. */
ienc_status ienc_profile_rows_prepend(ienc_profile_rows *rows, const ienc_table *table,
                                      ienc_arena *arena, ienc_error *error);

/* The row of a table of settings that has `key`, or NULL. */
const ienc_table_row *ienc_profile_rows_setting(const ienc_table *settings, const char *key);

#endif
