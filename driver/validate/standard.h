/* A profile with its list of checks and its rules. */
#ifndef IENC_VALIDATE_STANDARD_H
#define IENC_VALIDATE_STANDARD_H

#include "validate/rules/rules.h"
#include "validate/validator.h"

typedef struct ienc_standard {
    const ienc_profile *profile;
    ienc_checklist checklist;
    ienc_rules rules;
    struct ienc_standard *next; /* for whoever keeps several */
} ienc_standard;

/* Fills a zeroed standard, which is to be closed even on failure. */
ienc_status ienc_standard_open(const ienc_validator_options *options, const char *name,
                               ienc_standard *loaded, ienc_error *error);
void ienc_standard_close(ienc_standard *unused);

#endif
