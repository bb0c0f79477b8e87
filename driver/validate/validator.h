/* Validating cells, their updates and exchange sets by the numbered checks of their profiles. */
#ifndef IENC_VALIDATE_VALIDATOR_H
#define IENC_VALIDATE_VALIDATOR_H

#include "chart/chart.h"
#include "validate/checklist.h"

CPL_C_START

/* Zeroed options run all checks and report in English. Texts must outlive the validator. */
typedef struct ienc_validator_options {
    ienc_chart_options chart; /* its reporter is told what could not be checked */
    ienc_locale locale;
    bool is_national;        /* the language of each cell's profile takes the place of `locale` */
    const char *only, *skip; /* as ienc_checklist_select() takes them */
} ienc_validator_options;

/* Keeps the tables of each profile that it has met. One thread uses it at a time. */
typedef struct ienc_validator ienc_validator;

/* NULL if memory is short. */
ienc_validator *ienc_validator_new(const ienc_validator_options *options);
void ienc_validator_free(ienc_validator *validator);

/* The checks of a profile, with what implements each. The list belongs to the validator. */
ienc_status ienc_validator_checklist(ienc_validator *validator, const char *profile,
                                     ienc_checklist **checklist, ienc_error *error);

/* Fails with IENC_INVALID if the list, as ienc_checklist_select() takes it, has an item that
 * names no check of any profile. */
ienc_status ienc_validator_check_names(ienc_validator *validator, const char *list,
                                       ienc_error *error);

/* The result of validating one cell or catalogue. Free its findings when done. */
typedef struct ienc_validation_result {
    const char *path;
    const char *profile;    /* "" if it is not known */
    ienc_locale locale;     /* of the findings */
    int epsg;               /* of a cell's positions; 0 if it is not known */
    ienc_findings findings; /* sorted */
    ienc_error error;       /* why it could not be checked in full, unless the status is IENC_OK */
} ienc_validation_result;

/* Checks a base cell, each of its updates, and the cell that they leave. An update without its
 * base cell is checked as a file. `path` must outlive the outcome. */
void ienc_validate_cell(ienc_validator *validator, const char *path,
                        ienc_validation_result *outcome);

/* Checks an exchange set apart from its cells, by the profile of `member`, one of its cells or
 * updates (or NULL). `path` is its catalogue, or its root folder if it has none. */
void ienc_validate_set(ienc_validator *validator, const char *path, const char *member,
                       ienc_validation_result *outcome);

CPL_C_END

#endif
