/* From the bytes of a table's file to plain text. */
#ifndef IENC_PROFILE_TABLE_TEXT_H
#define IENC_PROFILE_TABLE_TEXT_H

#include "profile/table.h"

/* Copies UTF-8 or UTF-16 `content` into `arena` as UTF-8 with no byte-order mark, line feeds for
 * all line ends and spaces for no-break spaces. An error names the table's path and the line. */
ienc_status ienc_table_text(ienc_bytes content, const ienc_table *table, ienc_arena *arena,
                            char **text, ienc_error *error);

#endif
