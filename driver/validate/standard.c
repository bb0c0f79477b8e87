#include "validate/standard.h"

#include <string.h>

#include "validate/rules/rule.h"

void ienc_standard_close(ienc_standard *unused)
{
    ienc_rules_free(&unused->rules);
    ienc_checklist_free(&unused->checklist);
    ienc_profile_close(unused->profile);
}

static bool has_number(const ienc_rules *rules, const char *number)
{
    ienc_array_for (const ienc_rule, rule, &rules->list)
        if (strcmp(rule->check, number) == 0)
            return true;
    return false;
}

/* A parent's rules may carry numbers that a list lacks, but a user's rule is meant to run. */
static ienc_status warn_of_stray_rule(const ienc_validator_options *options,
                                      const ienc_profile *profile, ienc_standard *builtin,
                                      const char *number, ienc_error *error)
{
    const char *parent = ienc_profile_setting(profile, "parent");
    if (builtin->profile == NULL) {
        if (ienc_profile_open(ienc_profile_name(profile), NULL, &builtin->profile, error) !=
            IENC_OK)
            IENC_TRY(
                ienc_profile_open(parent != NULL ? parent : "s57", NULL, &builtin->profile, error));
        IENC_TRY(ienc_rules_load(&builtin->rules, builtin->profile, error));
    }
    if (!has_number(&builtin->rules, number))
        ienc_warn(&options->chart.reporter,
                  "rule %s does not run: the checks.tsv of profile %s has no such number", number,
                  ienc_profile_name(profile));
    return IENC_OK;
}

static ienc_status mark_rules(const ienc_validator_options *options, ienc_standard *loaded,
                              ienc_error *error)
{
    ienc_standard builtin = {0};
    ienc_status status = IENC_OK;
    for (size_t i = 0; i < loaded->rules.list.count && status == IENC_OK; i++) {
        const char *number = loaded->rules.list.items[i].check;
        ienc_check *check = ienc_checklist_find(&loaded->checklist, number);
        if (check != NULL)
            check->has_rules = true;
        else if (options->chart.profile_dir != NULL)
            status = warn_of_stray_rule(options, loaded->profile, &builtin, number, error);
    }
    ienc_standard_close(&builtin);
    return status;
}

ienc_status ienc_standard_open(const ienc_validator_options *options, const char *name,
                               ienc_standard *loaded, ienc_error *error)
{
    IENC_TRY(ienc_profile_open(name, options->chart.profile_dir, &loaded->profile, error));
    IENC_TRY(ienc_checklist_load(&loaded->checklist, loaded->profile, error));
    IENC_TRY(ienc_rules_load(&loaded->rules, loaded->profile, error));
    IENC_TRY(mark_rules(options, loaded, error));
    ienc_checklist_select(&loaded->checklist, options->only, options->skip);
    return IENC_OK;
}
