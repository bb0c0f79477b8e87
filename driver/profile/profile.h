/* Profiles: what one standard says of classes, attributes and headers. All of it comes from the
 * tables under profiles/. A profile never changes once open, so threads may share it. */
#ifndef IENC_PROFILE_PROFILE_H
#define IENC_PROFILE_PROFILE_H

#include "base/arena.h"
#include "profile/table.h"

CPL_C_START

typedef struct ienc_profile ienc_profile;

/* Ends in NULL. Written by generator/main.c. */
extern const ienc_profile *const ienc_builtin_profiles[];

/* What a user asks for. A profile has names in its own language and in English, so with the last
 * two the names are English and only our own captions are translated. */
typedef enum ienc_language {
    IENC_LANGUAGE_NATIONAL,
    IENC_LANGUAGE_ENGLISH,
    IENC_LANGUAGE_RUSSIAN,
    IENC_LANGUAGE_CHINESE,
} ienc_language;

#define IENC_LANGUAGE_WORDS "national, en, ru or zh"

/* The languages of messages and captions. */
typedef enum ienc_locale {
    IENC_LOCALE_ENGLISH,
    IENC_LOCALE_RUSSIAN,
    IENC_LOCALE_CHINESE,
    IENC_LOCALE_COUNT,
} ienc_locale;

enum { IENC_ACRONYM_MAX = 8 };

/* Definitions hold no pointers, since every GDAL program would relocate thousands on loading the
 * plugin. Offsets are relative to the class or attribute itself, so never copy its struct. */
typedef struct ienc_value_def {
    int32_t value;
    uint32_t name_offsets[2];
} ienc_value_def;

typedef enum ienc_attribute_type {
    IENC_TYPE_ENUMERATION = 'E',
    IENC_TYPE_LIST = 'L',
    IENC_TYPE_FLOAT = 'F',
    IENC_TYPE_INTEGER = 'I',
    IENC_TYPE_CODED_TEXT = 'A',
    IENC_TYPE_FREE_TEXT = 'S',
} ienc_attribute_type;

typedef struct ienc_attribute_def {
    ienc_attribute_type type;
    uint16_t code;
    uint16_t namesake; /* of a lower-case acronym, the code of the upper-case one; or 0 */
    bool national;     /* is written to NATF */
    bool spatial;      /* belongs to nodes and edges */
    bool inherited;    /* only a parent's standard has it */
    char acronym[IENC_ACRONYM_MAX + 1];
    uint32_t value_count;
    uint32_t name_offsets[2], values_offset;
} ienc_attribute_def;

typedef enum ienc_binding_usage {
    IENC_MANDATORY = 'M',
    IENC_CONDITIONAL = 'C',
    IENC_OPTIONAL = 'O',
} ienc_binding_usage;

typedef struct ienc_binding {
    uint16_t attribute; /* a code that ienc_profile_attribute() knows */
    ienc_binding_usage usage;
    uint32_t values_offset;
} ienc_binding;

typedef enum ienc_class_kind {
    IENC_KIND_GEO = 'G',
    IENC_KIND_META = 'M',
    IENC_KIND_COLLECTION = 'O',
    IENC_KIND_CARTOGRAPHIC = '$',
} ienc_class_kind;

/* The bit of an IENC_PRIMITIVE_... in `primitives`; bit 0 is for no geometry. */
#define IENC_PRIMITIVE_BIT(primitive) (1U << ((primitive) <= 3 ? (primitive) : 0))

typedef struct ienc_class_def {
    ienc_class_kind kind;
    uint16_t code;
    uint8_t primitives;
    bool skin;         /* its areas are in group 1, the skin of the earth */
    bool has_namesake; /* lower case, and the profile knows the acronym in upper case too */
    bool inherited;    /* only a parent's standard has it */
    char acronym[IENC_ACRONYM_MAX + 1];
    uint32_t binding_count;
    uint32_t name_offsets[2], bindings_offset;
} ienc_class_def;

/* Opens a profile by name, in any letter case. `folder` (or NULL) holds the user's tables. Without
 * one this costs nothing: no parsing and no allocation. An unknown name is IENC_INVALID. */
ienc_status ienc_profile_open(const char *name, const char *folder, const ienc_profile **profile,
                              ienc_error *error);
void ienc_profile_close(const ienc_profile *profile);

const char *ienc_profile_name(const ienc_profile *profile);

/* Look-ups include what the profile inherits, and give NULL for what it does not know. An
 * alternative code gives the definition that has the profile's own code. */
const ienc_class_def *ienc_profile_class(const ienc_profile *profile, uint16_t code);
const ienc_attribute_def *ienc_profile_attribute(const ienc_profile *profile, uint16_t code);

/* By acronym, in exactly that letter case. No two definitions of a profile share one. */
const ienc_class_def *ienc_profile_find_class(const ienc_profile *profile, const char *acronym);
const ienc_attribute_def *ienc_profile_find_attribute(const ienc_profile *profile,
                                                      const char *acronym);

/* All definitions, inherited ones too, by ascending code. */
const ienc_class_def *ienc_profile_classes(const ienc_profile *profile, size_t *count);
const ienc_attribute_def *ienc_profile_attributes(const ienc_profile *profile, size_t *count);

const ienc_value_def *ienc_attribute_def_value(const ienc_attribute_def *attribute, int32_t value);
const ienc_binding *ienc_class_def_binding(const ienc_class_def *class_def, uint16_t attribute);

/* No name is NULL: the English one stands in for a missing one. */
static inline const char *ienc_class_def_name(const ienc_class_def *def, ienc_language language)
{
    return (const char *)def + def->name_offsets[language != IENC_LANGUAGE_NATIONAL];
}

static inline const char *ienc_attribute_def_name(const ienc_attribute_def *def,
                                                  ienc_language language)
{
    return (const char *)def + def->name_offsets[language != IENC_LANGUAGE_NATIONAL];
}

/* In the standard's order. */
static inline const ienc_binding *ienc_class_def_bindings(const ienc_class_def *def)
{
    return (const ienc_binding *)((const char *)def + def->bindings_offset);
}

/* In ascending order. */
static inline const ienc_value_def *ienc_attribute_def_values(const ienc_attribute_def *def)
{
    return (const ienc_value_def *)((const char *)def + def->values_offset);
}

static inline const char *ienc_value_def_name(const ienc_attribute_def *attribute,
                                              const ienc_value_def *value, ienc_language language)
{
    return (const char *)attribute + value->name_offsets[language != IENC_LANGUAGE_NATIONAL];
}

/* The values that a class allows: "1,2,5", or "" for all. */
static inline const char *ienc_binding_values(const ienc_class_def *class_def,
                                              const ienc_binding *binding)
{
    return (const char *)class_def + binding->values_offset;
}

/* A row of the profile's settings.tsv, or of its parents'; NULL if there is none or it is empty.
 * Among the keys: "language" (en, ru, zh), "legacy_encoding", "catalogue_file", and the header of
 * a new cell under the keys of cell/header.h ("STED", "HDAT", "DSPM_COMT"). */
const char *ienc_profile_setting(const ienc_profile *profile, const char *key);

/* Parses one of a profile's further tables ("styles.tsv") into `arena`, as ienc_table_parse() does.
 * Gives every version that exists, highest priority first: the user's, the profile's own, then the
 * same two of each parent. There may be none. */
ienc_status ienc_profile_tables(const ienc_profile *profile, const char *file_name,
                                const char *const *columns, ienc_arena *arena, ienc_table **tables,
                                size_t *table_count, ienc_error *error);

/* "en", "ru" or "zh". */
const char *ienc_locale_name(ienc_locale locale);

/* Reads one of IENC_LANGUAGE_WORDS, in any letter case. False for any other word. */
bool ienc_language_parse(const char *word, ienc_language *language);

/* The word for it, as the open option LANGUAGE takes it. */
const char *ienc_language_word(ienc_language language);

/* IENC_LANGUAGE_NATIONAL if `asked` is Russian or Chinese and the profile's own; else `asked`. Pass
 * the result to the functions that give names. */
ienc_language ienc_profile_language(const ienc_profile *profile, ienc_language asked);

/* What `language` means in this profile. English stands in for a language that we lack. The profile
 * may be NULL unless the language is the national one. */
ienc_locale ienc_profile_locale(const ienc_profile *profile, ienc_language language);

CPL_C_END

#endif
