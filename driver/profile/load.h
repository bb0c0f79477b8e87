/* Builds a profile from its tables. The built-in profiles go through this at build time. */
#ifndef IENC_PROFILE_LOAD_H
#define IENC_PROFILE_LOAD_H

#include "profile/definition.h"

/* Reads the tables of `name` and of its parents: those compiled in, each followed by those in
 * `folder` (or NULL). An unknown name is IENC_INVALID. */
ienc_status ienc_profile_load(const char *name, const char *folder, const ienc_profile **profile,
                              ienc_error *error);

void ienc_profile_unload(const ienc_profile *profile);

#endif
