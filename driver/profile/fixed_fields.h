/* The fields that hold no attribute. */
#ifndef IENC_PROFILE_FIXED_FIELDS_H
#define IENC_PROFILE_FIXED_FIELDS_H

#include "ogr_core.h"

#include "profile/profile.h"

CPL_C_START

/* What a field holds. Those up to IENC_FIELD_UNKNOWN are named as their constants. */
typedef enum ienc_field_role {
    IENC_FIELD_RCID,
    IENC_FIELD_OBJL,
    IENC_FIELD_LNAM,
    IENC_FIELD_LNAM_REFS,
    IENC_FIELD_FFPT_RIND,
    IENC_FIELD_FFPT_COMT,
    IENC_FIELD_DEPTH,
    IENC_FIELD_MASK,
    IENC_FIELD_OF_RCID,
    IENC_FIELD_OF_LNAM,
    IENC_FIELD_PROFILE,
    IENC_FIELD_STATUS,
    IENC_FIELD_UNKNOWN,
    IENC_FIELD_ATTRIBUTE,
    IENC_FIELD_LABEL,  /* the names of the values in the field before it */
    IENC_FIELD_FILE,   /* the path of the file that the field before it names */
    IENC_FIELD_HEADER, /* the item of ienc_header_items with the field's own index */
} ienc_field_role;

enum { IENC_FIXED_FIELD_COUNT = IENC_FIELD_UNKNOWN + 1 };

/* By locale; the Russian and Chinese are model-labelled. */
typedef const char *ienc_caption[IENC_LOCALE_COUNT];

typedef struct ienc_fixed_field_def {
    const char *name;
    OGRFieldType type;
    ienc_caption alias;
} ienc_fixed_field_def;

/* By role. */
extern const ienc_fixed_field_def ienc_fixed_fields[IENC_FIXED_FIELD_COUNT];

/* The name of the field that has this alias, in any language and letter case; or NULL. */
const char *ienc_fixed_field_of_alias(const char *alias);

CPL_C_END

#endif
