/* Where a profile's tables are: compiled in, or in FOLDER/PROFILE/ of the user's folder. */
#ifndef IENC_PROFILE_SOURCE_H
#define IENC_PROFILE_SOURCE_H

#include "profile/table.h"

/* One profile's tables in one of the two places. */
typedef struct ienc_profile_source {
    const char *folder; /* NULL for those compiled in */
    const char *profile;
} ienc_profile_source;

/* Parses one table into `arena`. If there is no such file, the table has a NULL path. */
ienc_status ienc_profile_source_table(ienc_profile_source source, const char *file_name,
                                      const char *const *columns, ienc_arena *arena,
                                      ienc_table *table, ienc_error *error);

/* Lists the profiles that `folder` has tables for, or those compiled in if it is NULL, in order of
 * name. The list ends in NULL. A folder that is missing or wrongly laid out is IENC_INVALID. */
ienc_status ienc_profile_source_list(const char *folder, ienc_arena *arena, const char ***names,
                                     ienc_error *error);

#endif
