/* What the name of a layer or a field means: the driver's own names and those of GDAL's S57 driver,
 * in any letter case. */
#ifndef IENC_WRITER_NAMES_H
#define IENC_WRITER_NAMES_H

#include "profile/profile.h"

CPL_C_START

typedef struct ienc_layer_meaning {
    uint16_t class_code; /* 0 if the name is that of no class */
    uint8_t primitive;   /* that the suffix _P, _L or _A gives, else IENC_PRIMITIVE_NONE */
} ienc_layer_meaning;

ienc_layer_meaning ienc_layer_meaning_of(const ienc_profile *profile, const char *name);

/* The code of the attribute that the field `name` holds, or 0. Where an acronym has an upper-case
 * and a lower-case spelling, the layer's other `fields` and its class (or NULL) decide. */
uint16_t ienc_field_attribute(const ienc_profile *profile, const ienc_class_def *class_def,
                              const char *name, const char *const *fields, size_t field_count);

/* Whether the field holds the labels of an attribute (COLOUR_T) or its file's path (PICREP_F). */
bool ienc_field_is_derived(const ienc_profile *profile, const char *name);

CPL_C_END

#endif
