#include "profile/cell_names.h"

#include <string.h>

#include "cpl_conv.h"

#include "base/ascii.h"
#include "profile/definition.h"
#include "profile/numbers.h"

enum { EXTENSION_DIGITS = 3, RANGE_LENGTH = 3 };

/* Whether an item of `allowed` is `text`, or is a range such as A-Z with that one character. */
static bool is_listed(const char *allowed, const char *text, size_t length)
{
    for (size_t item_length; (item_length = ienc_ascii_word(&allowed, ", ")) > 0;
         allowed += item_length) {
        if (item_length == RANGE_LENGTH && allowed[1] == '-') {
            if (length == 1 && *text >= allowed[0] && *text <= allowed[2])
                return true;
        } else if (item_length == length && memcmp(allowed, text, length) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_allowed(const char *allowed, const char *part, size_t length)
{
    size_t listed = 0;
    while (listed < length && is_listed(allowed, part + listed, 1))
        listed++;
    return listed == length || is_listed(allowed, part, length);
}

static ienc_range positions_of(const char *const *rule)
{
    const char *cell = rule[IENC_NAMING_POSITIONS];
    ienc_range positions = {1, 1};
    ienc_numbers_next(&cell, &positions);
    return positions;
}

static ienc_status check_part(const ienc_profile *profile, const char *const *rule,
                              const char *name, ienc_error *error)
{
    const ienc_range positions = positions_of(rule);
    const char *part = name + positions.first - 1;
    const size_t length = positions.last - positions.first + 1;
    if (is_allowed(rule[IENC_NAMING_ALLOWED], part, length))
        return IENC_OK;
    return ienc_fail(error, IENC_INVALID,
                     "%s %s of the name (%s) %s \"%.*s\"; the %s profile expects %s",
                     length == 1 ? "character" : "characters", rule[IENC_NAMING_POSITIONS],
                     rule[IENC_NAMING_MEANING], length == 1 ? "is" : "are", (int)length, part,
                     ienc_profile_name(profile), rule[IENC_NAMING_ALLOWED]);
}

ienc_status ienc_profile_check_name(const ienc_profile *profile, const char *path,
                                    ienc_error *error)
{
    const char *name = CPLGetFilename(path), *dot = strrchr(name, '.');
    if (dot == NULL || strlen(dot + 1) != EXTENSION_DIGITS ||
        strspn(dot + 1, "0123456789") != EXTENSION_DIGITS)
        return ienc_fail(error, IENC_INVALID, "the name must end in a dot and three digits");
    for (const char *at = name; at != dot; at++)
        if ((uint8_t)*at > INT8_MAX)
            return ienc_fail(error, IENC_INVALID, "the name has a character that is not ASCII");

    size_t length = 0;
    for (size_t i = 0; i < profile->naming.count; i++)
        length = MAX(length, positions_of(profile->naming.items[i]).last);
    if (length != 0 && (size_t)(dot - name) != length)
        return ienc_fail(error, IENC_INVALID,
                         "the name has %td characters before the dot; the %s profile expects %zu",
                         dot - name, ienc_profile_name(profile), length);
    for (size_t i = 0; i < profile->naming.count; i++)
        IENC_TRY(check_part(profile, profile->naming.items[i], name, error));
    return IENC_OK;
}
