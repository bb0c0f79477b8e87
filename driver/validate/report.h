/* Findings as text or JSON, written cell by cell so that a large set needs little memory. */
#ifndef IENC_VALIDATE_REPORT_H
#define IENC_VALIDATE_REPORT_H

#include "validate/validator.h"

CPL_C_START

/* Zero it and set the first three. */
typedef struct ienc_report {
    bool as_json;
    ienc_locale locale;     /* of the last result that has a profile */
    size_t most_of_a_check; /* findings that the text shows for each check of a cell; 0 for all */

    size_t counts[IENC_SEVERITY_COUNT];
    size_t outcomes, failures;
    ienc_buffer files; /* the members of the JSON array of that name, so far */
} ienc_report;

/* Each appends the next part of the report to `out`. The second frees what the report holds. */
void ienc_report_add(ienc_report *report, const ienc_validation_result *outcome, ienc_buffer *out);
void ienc_report_end(ienc_report *report, ienc_buffer *out);

/* Whether all could be checked, and nothing worse than warnings was found. */
bool ienc_report_is_clean(const ienc_report *report);

/* Appends each check of the list with what implements it or why nothing does, and the counts. */
void ienc_report_checklist(const ienc_checklist *checklist, bool as_json, ienc_buffer *out);

CPL_C_END

#endif
