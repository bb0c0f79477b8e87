/* What a standard demands of the names of cells' files. */
#ifndef IENC_PROFILE_CELL_NAMES_H
#define IENC_PROFILE_CELL_NAMES_H

#include "profile/profile.h"

CPL_C_START

/* Checks the last part of `path`, the file of a base cell or an update, against the profile's
 * naming.tsv. A name that breaks the rule is IENC_INVALID, with a message that says where:
 * `character 3 of the name (the usage) is "X"; the ru profile expects 1-6`. */
ienc_status ienc_profile_check_name(const ienc_profile *profile, const char *path,
                                    ienc_error *error);

CPL_C_END

#endif
