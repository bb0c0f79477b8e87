#include "writer/names.h"

#include <string.h>

#include "cell/cell.h"
#include "cell/value.h"

enum { NAME_SIZE = 32, SUFFIX_LENGTH = 2 };

/* A name without its suffixes, in the spellings that a catalogue may have. */
typedef struct spelling {
    char exact[NAME_SIZE], upper[NAME_SIZE], lower[NAME_SIZE];
    bool inland; /* it ended in _i */
} spelling;

static bool has_suffix(const char *name, size_t length, const char *suffix)
{
    return length > SUFFIX_LENGTH && EQUALN(name + length - SUFFIX_LENGTH, suffix, SUFFIX_LENGTH);
}

static spelling spell(const char *name, size_t length)
{
    spelling result = {.inland = has_suffix(name, length, "_i")};
    length -= result.inland ? SUFFIX_LENGTH : 0;
    for (size_t i = 0; i < length && length < NAME_SIZE; i++) {
        const char c = name[i];
        result.exact[i] = c;
        result.upper[i] = (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
        result.lower[i] = (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
    }
    return result;
}

/* The number in OBJL_17000 or ATTR_17000, or 0. */
static uint16_t code_after(const char *prefix, const spelling *name)
{
    int32_t code;
    return STARTS_WITH(name->upper, prefix) &&
                   ienc_value_integer(name->upper + strlen(prefix), &code) && code > 0 &&
                   code <= UINT16_MAX
               ? (uint16_t)code
               : 0;
}

/* `folded`: the name's letter case is known to be lost, so that only _i marks the inland class. */
static uint16_t find_class(const ienc_profile *profile, const spelling *name, bool folded)
{
    const ienc_class_def *upper = ienc_profile_find_class(profile, name->upper);
    const ienc_class_def *lower = ienc_profile_find_class(profile, name->lower);
    if (upper == NULL && lower == NULL) {
        const ienc_class_def *exact = ienc_profile_find_class(profile, name->exact);
        return exact != NULL ? exact->code : code_after("OBJL_", name);
    }
    if (upper == NULL || lower == NULL)
        return (upper != NULL ? upper : lower)->code;
    if (name->inland)
        return lower->code;
    if (folded || (lower->inherited && !upper->inherited))
        return upper->code;
    return (strcmp(name->exact, name->lower) == 0 ? lower : upper)->code;
}

ienc_layer_meaning ienc_layer_meaning_of(const ienc_profile *profile, const char *name)
{
    static const char *const suffixes[] = {
        [IENC_PRIMITIVE_POINT] = "_P", [IENC_PRIMITIVE_LINE] = "_L", [IENC_PRIMITIVE_AREA] = "_A"};
    const size_t length = strlen(name);
    for (int primitive = IENC_PRIMITIVE_POINT; primitive <= IENC_PRIMITIVE_AREA; primitive++)
        if (has_suffix(name, length, suffixes[primitive])) {
            const spelling stem = spell(name, length - SUFFIX_LENGTH);
            const bool folded = name[length - 1] != suffixes[primitive][1];
            return (ienc_layer_meaning){find_class(profile, &stem, folded), (uint8_t)primitive};
        }
    const spelling whole = spell(name, length);
    return (ienc_layer_meaning){find_class(profile, &whole, false), IENC_PRIMITIVE_NONE};
}

static bool is_bound(const ienc_class_def *class_def, const ienc_attribute_def *attribute)
{
    return class_def != NULL && ienc_class_def_binding(class_def, attribute->code) != NULL;
}

/* Chooses between the two spellings of an acronym that has no _i. */
static bool means_lower(const spelling *name, const ienc_attribute_def *upper,
                        const ienc_attribute_def *lower, const ienc_class_def *class_def,
                        const char *const *fields, size_t field_count)
{
    bool case_is_kept = false;
    for (size_t i = 0; i < field_count; i++) {
        const spelling other = spell(fields[i], strlen(fields[i]));
        if (strcmp(other.upper, name->upper) == 0 && other.inland)
            return false;
        case_is_kept |= strcmp(fields[i], "OBJL") == 0 || (strcmp(other.upper, name->upper) == 0 &&
                                                           strcmp(other.exact, name->exact) != 0);
    }
    if (!case_is_kept && is_bound(class_def, upper) != is_bound(class_def, lower))
        return is_bound(class_def, lower);
    if (!case_is_kept && upper->inherited != lower->inherited)
        return upper->inherited;
    return strcmp(name->exact, name->lower) == 0;
}

uint16_t ienc_field_attribute(const ienc_profile *profile, const ienc_class_def *class_def,
                              const char *name, const char *const *fields, size_t field_count)
{
    const spelling own = spell(name, strlen(name));
    const ienc_attribute_def *upper = ienc_profile_find_attribute(profile, own.upper);
    const ienc_attribute_def *lower = ienc_profile_find_attribute(profile, own.lower);
    if (upper == NULL && lower == NULL) {
        const ienc_attribute_def *exact = ienc_profile_find_attribute(profile, own.exact);
        return exact != NULL ? exact->code : code_after("ATTR_", &own);
    }
    if (upper == NULL || lower == NULL)
        return (upper != NULL ? upper : lower)->code;
    return own.inland || means_lower(&own, upper, lower, class_def, fields, field_count)
               ? lower->code
               : upper->code;
}

bool ienc_field_is_derived(const ienc_profile *profile, const char *name)
{
    const size_t length = strlen(name);
    if (!has_suffix(name, length, "_T") && !has_suffix(name, length, "_F"))
        return false;
    const spelling stem = spell(name, length - SUFFIX_LENGTH);
    return ienc_field_attribute(profile, NULL, stem.exact, NULL, 0) != 0;
}
