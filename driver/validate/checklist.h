/* A profile's list of numbered checks, from its checks.tsv, with what implements each. */
#ifndef IENC_VALIDATE_CHECKLIST_H
#define IENC_VALIDATE_CHECKLIST_H

#include "validate/checks/fault.h"

CPL_C_START

struct ienc_check {
    const char *number;
    ienc_severity severity;
    const char *faults; /* that code finds for it, as the table spells them; or "" */
    const char *note;   /* why nothing implements it, or how it is read; or "" */
    bool has_rules;     /* rows of the rule tables carry its number */
    bool skipped;
};

typedef struct ienc_checklist {
    IENC_ARRAY(ienc_check) checks; /* in the standard's order */
    ienc_map by_number;
    ienc_fault_uses uses[IENC_FAULT_COUNT];
    const char *messages[IENC_FAULT_COUNT][IENC_LOCALE_COUNT];
    ienc_arena arena;
} ienc_checklist;

/* Fills a zeroed checklist, which is to be freed even on failure. The user's checks.tsv adds to
 * the profile's and replaces rows by number; a parent's list serves a profile that has none. */
ienc_status ienc_checklist_load(ienc_checklist *checklist, const ienc_profile *profile,
                                ienc_error *error);
void ienc_checklist_free(ienc_checklist *checklist);

/* NULL if there is none. "47b" finds "47" in a list that does not divide that number. */
ienc_check *ienc_checklist_find(const ienc_checklist *checklist, const char *number);

/* Skips the checks in `skip`, and all that are not in `only`. Each is NULL or a list of numbers
 * with commas between, in which "519" stands for 519a and 519b too, and a severity for all that
 * have it. */
void ienc_checklist_select(ienc_checklist *checklist, const char *only, const char *skip);

/* Whether one item of such a list, `length` bytes long, stands for the check. */
bool ienc_check_is_named(const ienc_check *check, const char *item, size_t length);

static inline bool ienc_check_is_implemented(const ienc_check *check)
{
    return check->has_rules || check->faults[0] != '\0';
}

/* The length of the number without the letter of its part: 3 for "519a". */
size_t ienc_check_stem_length(const char *number);

CPL_C_END

#endif
