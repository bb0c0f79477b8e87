/* The checks that are rows in a profile's rules.tsv. docs/rules.md describes their language. */
#ifndef IENC_VALIDATE_RULES_RULES_H
#define IENC_VALIDATE_RULES_RULES_H

#include "validate/run.h"

CPL_C_START

typedef struct ienc_rules {
    IENC_ARRAY(struct ienc_rule) list;
    IENC_ARRAY(struct ienc_exemption) exemptions;
    ienc_arena arena;
} ienc_rules;

/* Fills zeroed rules, which are to be freed even on failure, with those of a profile, of its
 * parents and of the user. An error names the file and the line. The profile must outlive them. */
ienc_status ienc_rules_load(ienc_rules *rules, const ienc_profile *profile, ienc_error *error);
void ienc_rules_free(ienc_rules *rules);

/* Reports what breaks the rules whose checks the run has. */
void ienc_rules_run(const ienc_rules *rules, ienc_run *run);

CPL_C_END

#endif
