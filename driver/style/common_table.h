/* The tables of data/styles/ are read whenever a cell is opened. They are plain: UTF-8, no quotes,
 * no padding, and just the columns asked for, in that order. A test checks this, so they are only
 * split at their tabs, in a fraction of the time that ienc_table_parse() takes. */
#ifndef IENC_STYLE_COMMON_TABLE_H
#define IENC_STYLE_COMMON_TABLE_H

#include "base/resource.h"
#include "profile/table.h"

CPL_C_START

/* Gives what ienc_table_parse() would. */
ienc_status ienc_common_table_cut(const ienc_resource *file, const char *const *columns,
                                  ienc_arena *arena, ienc_table *table, ienc_error *error);

CPL_C_END

#endif
