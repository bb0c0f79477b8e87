/* Finds attributes and coded values by the names that people see: in the profile's language or in
 * English, and in any letter case. */
#ifndef IENC_PROFILE_ALIASES_H
#define IENC_PROFILE_ALIASES_H

#include "base/buffer.h"
#include "profile/profile.h"

CPL_C_START

/* Sets `*code` to the attribute that has this name, or to 0 if none has. Of several, that of the
 * class (or NULL) is meant; if that does not decide, the error lists them. */
ienc_status ienc_alias_find_attribute(const ienc_profile *profile, const ienc_class_def *class_def,
                                      const char *name, uint16_t *code, ienc_error *error);

/* Appends the codes, with commas between them, of a value or a list that is given in names or
 * codes. Of several values with one name, that which the class (or NULL) allows is meant. The error
 * lists the candidates. */
ienc_status ienc_alias_spell_values(const ienc_attribute_def *attribute,
                                    const ienc_class_def *class_def, const char *text,
                                    ienc_buffer *codes, ienc_error *error);

CPL_C_END

#endif
