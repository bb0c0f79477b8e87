/* The one owner of how layers and fields are named: STEM, then _i for the lower-case one of two
 * acronyms that differ only in letter case, then a suffix. "bridge_i_A" and "COLOUR_T" are names.
 */
#ifndef IENC_PROFILE_NAMES_H
#define IENC_PROFILE_NAMES_H

#include "base/ascii.h"
#include "profile/profile.h"

CPL_C_START

/* The layers that hold no class. */
#define IENC_HEADER_LAYER "DSID"
#define IENC_EDGE_LAYER "EDGE_ATTRS"
#define IENC_STYLE_LAYER "layer_styles"

/* The suffixes of the fields that are derived from an attribute. A layer's is its primitive's. */
enum { IENC_SUFFIX_LABELS = 'T', IENC_SUFFIX_FILE = 'F' };

/* The first field of each layer of merged cells, which names a feature's cell. */
#define IENC_CELL_FIELD "CELL"

/* The virtual field in which QGIS describes the lights of a mark. */
#define IENC_LIGHTS_FIELD "LIGHTS_T"

enum { IENC_NAME_SIZE = 64 };

/* A structure, so that a function can return it. */
typedef struct ienc_name {
    char text[IENC_NAME_SIZE];
} ienc_name;

typedef struct ienc_name_parts {
    ienc_name stem;
    bool is_marked; /* it has _i */
    char suffix;    /* in upper case; 0 for none */
    bool is_folded; /* its suffix is in lower case, so a format has lost the letter case */
} ienc_name_parts;

/* The acronym, or OBJL_17000 and ATTR_17000 for a code that `profile` (or NULL) does not know. */
ienc_name ienc_name_of_class(const ienc_profile *profile, uint16_t code);
ienc_name ienc_name_of_attribute(const ienc_profile *profile, uint16_t code);

/* 'P', 'L', 'A' or 0. */
char ienc_name_suffix_of(uint8_t primitive);

ienc_name ienc_name_build(const char *stem, bool is_marked, char suffix);
ienc_name ienc_name_in_case(const char *text, ienc_letter_case wanted);

/* Each takes a name apart, in any letter case. */
ienc_name_parts ienc_name_parse_layer(const char *name);
ienc_name_parts ienc_name_parse_field(const char *name);

/* What follows reads the driver's own names and those of GDAL's S57 driver. */

typedef struct ienc_layer_meaning {
    uint16_t class_code; /* 0 if the name is that of no class */
    uint8_t primitive;   /* that the suffix gives, else IENC_PRIMITIVE_NONE */
} ienc_layer_meaning;

ienc_layer_meaning ienc_layer_meaning_of(const ienc_profile *profile, const char *name);

/* The code of the attribute that the field `name` holds, or 0. Where an acronym has an upper-case
 * and a lower-case spelling, the layer's other `fields` and its class (or NULL) decide. */
uint16_t ienc_field_attribute(const ienc_profile *profile, const ienc_class_def *class_def,
                              const char *name, const char *const *fields, size_t field_count);

/* Whether the field holds the labels of an attribute (COLOUR_T) or its file's path (PICREP_F), or
 * is IENC_LIGHTS_FIELD. */
bool ienc_field_is_derived(const ienc_profile *profile, const char *name);

CPL_C_END

#endif
