/* The named lists of classes in a profile's rules_names.tsv, for code that is not a rule. */
#ifndef IENC_PROFILE_CLASS_LISTS_H
#define IENC_PROFILE_CLASS_LISTS_H

#include "base/map.h"
#include "profile/profile.h"

CPL_C_START

/* Maps the code of each class in the list `name` ("@structures") to 1, in both letter cases of its
 * acronym, and that of a class which the list takes out to IENC_NONE. Primitives are ignored. */
ienc_status ienc_class_list_read(const ienc_profile *profile, const char *name, ienc_map *classes,
                                 ienc_error *error);

CPL_C_END

#endif
