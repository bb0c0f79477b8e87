#include "profile/names.h"

#include <string.h>

#include "cpl_string.h"

#include "cell/cell.h"
#include "cell/value.h"

static const char CLASS_PREFIX[] = "OBJL_", ATTRIBUTE_PREFIX[] = "ATTR_";
static const char LAYER_SUFFIXES[] = "PLA"; /* in the order of the primitives */
static const char FIELD_SUFFIXES[] = {IENC_SUFFIX_LABELS, IENC_SUFFIX_FILE, '\0'};

enum { ENDING_LENGTH = 2 }; /* of _i, and of a suffix with its underscore */

ienc_name ienc_name_build(const char *stem, bool is_marked, char suffix)
{
    ienc_name name;
    const size_t length = MIN(strlen(stem), IENC_NAME_SIZE - 1 - 2 * ENDING_LENGTH);
    char *end = (char *)memcpy(name.text, stem, length) + length;
    for (const char *letter = (const char[]){'i', suffix, '\0'} + !is_marked; *letter != '\0';
         letter++) {
        *end++ = '_';
        *end++ = *letter;
    }
    *end = '\0';
    return name;
}

ienc_name ienc_name_in_case(const char *text, ienc_letter_case wanted)
{
    ienc_name name = ienc_name_build(text, false, 0);
    ienc_ascii_recase(name.text, wanted);
    return name;
}

static ienc_name numbered(const char *prefix, uint16_t code)
{
    ienc_name name;
    CPLsnprintf(name.text, sizeof name.text, "%s%u", prefix, code);
    return name;
}

ienc_name ienc_name_of_class(const ienc_profile *profile, uint16_t code)
{
    const ienc_class_def *def = profile != NULL ? ienc_profile_class(profile, code) : NULL;
    return def != NULL ? ienc_name_build(def->acronym, false, 0) : numbered(CLASS_PREFIX, code);
}

ienc_name ienc_name_of_attribute(const ienc_profile *profile, uint16_t code)
{
    const ienc_attribute_def *def = profile != NULL ? ienc_profile_attribute(profile, code) : NULL;
    return def != NULL ? ienc_name_build(def->acronym, false, 0) : numbered(ATTRIBUTE_PREFIX, code);
}

char ienc_name_suffix_of(uint8_t primitive)
{
    const bool has_geometry = primitive >= IENC_PRIMITIVE_POINT && primitive <= IENC_PRIMITIVE_AREA;
    return has_geometry ? LAYER_SUFFIXES[primitive - IENC_PRIMITIVE_POINT] : '\0';
}

/* Cuts off an underscore and one of `letters`, and returns the letter as it was spelt; or 0. */
static char cut_ending(char *text, const char *letters)
{
    const size_t length = strlen(text);
    if (length <= ENDING_LENGTH || text[length - ENDING_LENGTH] != '_' ||
        strchr(letters, ienc_ascii_upper(text[length - 1])) == NULL)
        return 0;
    text[length - ENDING_LENGTH] = '\0';
    return text[length - 1];
}

static ienc_name_parts parse(const char *name, const char *suffixes)
{
    ienc_name_parts parts = {.stem = ienc_name_build(name, false, 0)};
    const char suffix = cut_ending(parts.stem.text, suffixes);
    parts.suffix = ienc_ascii_upper(suffix);
    parts.is_folded = parts.suffix != suffix;
    parts.is_marked = cut_ending(parts.stem.text, "I") != 0;
    return parts;
}

ienc_name_parts ienc_name_parse_layer(const char *name)
{
    return parse(name, LAYER_SUFFIXES);
}

ienc_name_parts ienc_name_parse_field(const char *name)
{
    return parse(name, FIELD_SUFFIXES);
}

/* The number in OBJL_17000 or ATTR_17000, or 0. */
static uint16_t code_after(const char *prefix, const char *stem)
{
    int32_t code;
    return STARTS_WITH_CI(stem, prefix) && ienc_value_integer(stem + strlen(prefix), &code) &&
                   code > 0 && code <= UINT16_MAX
               ? (uint16_t)code
               : 0;
}

static uint16_t find_class(const ienc_profile *profile, const ienc_name_parts *name)
{
    const char *stem = name->stem.text;
    const ienc_class_def *upper =
        ienc_profile_find_class(profile, ienc_name_in_case(stem, IENC_UPPER_CASE).text);
    const ienc_class_def *lower =
        ienc_profile_find_class(profile, ienc_name_in_case(stem, IENC_LOWER_CASE).text);
    if (upper == NULL && lower == NULL) {
        const ienc_class_def *exact = ienc_profile_find_class(profile, stem);
        return exact != NULL ? exact->code : code_after(CLASS_PREFIX, stem);
    }
    if (upper == NULL || lower == NULL)
        return (upper != NULL ? upper : lower)->code;
    if (name->is_marked)
        return lower->code;
    if (name->is_folded || (lower->inherited && !upper->inherited))
        return upper->code;
    return (strcmp(stem, lower->acronym) == 0 ? lower : upper)->code;
}

ienc_layer_meaning ienc_layer_meaning_of(const ienc_profile *profile, const char *name)
{
    const ienc_name_parts parts = ienc_name_parse_layer(name);
    const uint8_t primitive =
        parts.suffix == 0 ? IENC_PRIMITIVE_NONE
                          : (uint8_t)(IENC_PRIMITIVE_POINT +
                                      (strchr(LAYER_SUFFIXES, parts.suffix) - LAYER_SUFFIXES));
    return (ienc_layer_meaning){find_class(profile, &parts), primitive};
}

static bool is_bound(const ienc_class_def *class_def, const ienc_attribute_def *attribute)
{
    return class_def != NULL && ienc_class_def_binding(class_def, attribute->code) != NULL;
}

/* Chooses between the two spellings of an acronym that has no _i. */
static bool means_lower(const char *stem, const ienc_attribute_def *upper,
                        const ienc_attribute_def *lower, const ienc_class_def *class_def,
                        const char *const *fields, size_t field_count)
{
    bool case_is_kept = false;
    for (size_t i = 0; i < field_count; i++) {
        const ienc_name_parts other = parse(fields[i], "");
        const bool is_namesake = EQUAL(other.stem.text, stem);
        if (is_namesake && other.is_marked)
            return false;
        case_is_kept |=
            strcmp(fields[i], "OBJL") == 0 || (is_namesake && strcmp(other.stem.text, stem) != 0);
    }
    if (!case_is_kept && is_bound(class_def, upper) != is_bound(class_def, lower))
        return is_bound(class_def, lower);
    if (!case_is_kept && upper->inherited != lower->inherited)
        return upper->inherited;
    return strcmp(stem, lower->acronym) == 0;
}

uint16_t ienc_field_attribute(const ienc_profile *profile, const ienc_class_def *class_def,
                              const char *name, const char *const *fields, size_t field_count)
{
    const ienc_name_parts own = parse(name, "");
    const char *stem = own.stem.text;
    const ienc_attribute_def *upper =
        ienc_profile_find_attribute(profile, ienc_name_in_case(stem, IENC_UPPER_CASE).text);
    const ienc_attribute_def *lower =
        ienc_profile_find_attribute(profile, ienc_name_in_case(stem, IENC_LOWER_CASE).text);
    if (upper == NULL && lower == NULL) {
        const ienc_attribute_def *exact = ienc_profile_find_attribute(profile, stem);
        return exact != NULL ? exact->code : code_after(ATTRIBUTE_PREFIX, stem);
    }
    if (upper == NULL || lower == NULL)
        return (upper != NULL ? upper : lower)->code;
    return own.is_marked || means_lower(stem, upper, lower, class_def, fields, field_count)
               ? lower->code
               : upper->code;
}

bool ienc_field_is_derived(const ienc_profile *profile, const char *name)
{
    const ienc_name_parts parts = ienc_name_parse_field(name);
    return EQUAL(name, IENC_LIGHTS_FIELD) ||
           (parts.suffix != 0 &&
            ienc_field_attribute(profile, NULL, parts.stem.text, NULL, 0) != 0);
}
