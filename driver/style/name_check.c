#include "style/name_check.h"

#include <string.h>

#include "layout/names.h"
#include "profile/names.h"
#include "style/sheet.h"

enum { CLASS_NAME_SIZE = 32 };

static bool is_for_chart(const ienc_style_rule *rule, const ienc_profile *profile)
{
    char name[CLASS_NAME_SIZE];
    const char *at = rule->row->cells[IENC_STYLE_CLASSES];
    for (size_t length; (length = ienc_ascii_word(&at, " ")) > 0; at += length) {
        snprintf(name, sizeof name, "%.*s", (int)length, at);
        if (EQUAL(name, IENC_STYLE_ANY_CLASS) || EQUAL(name, IENC_EDGE_LAYER) ||
            ienc_layer_meaning_of(profile, name).class_code != 0)
            return true;
    }
    return false;
}

static bool has_field(const ienc_profile *profile, const char *name)
{
    return ienc_profile_find_attribute(profile, name) != NULL ||
           ienc_field_attribute(profile, NULL, name, NULL, 0) != 0 ||
           ienc_field_is_derived(profile, name);
}

/* One table may serve several profiles, as the built-in one does. */
static bool is_built_in(const char *name)
{
    for (const ienc_profile *const *profile = ienc_builtin_profiles; *profile != NULL; profile++)
        if (has_field(*profile, name))
            return true;
    return false;
}

ienc_status ienc_style_check_names(const ienc_style_rule *rule, const ienc_profile *profile,
                                   OGRFeatureDefnH layer, ienc_error *error)
{
    for (size_t i = 0; i <= rule->condition_count; i++) {
        const char *name =
            i < rule->condition_count ? rule->conditions[i].attribute : rule->turned_by;
        const bool found =
            name == NULL || has_field(profile, name) || ienc_is_fixed_field(name) ||
            (layer != NULL ? OGR_FD_GetFieldIndex(layer, name) >= 0 : !is_for_chart(rule, profile));
        if (!found && !is_built_in(name))
            return ienc_table_fail(rule->table, rule->row, error, "there is no attribute \"%s\"",
                                   name);
    }
    return IENC_OK;
}
