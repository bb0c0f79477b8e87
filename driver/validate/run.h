/* One run of the checks over one cell: what a check sees, and how it reports. */
#ifndef IENC_VALIDATE_RUN_H
#define IENC_VALIDATE_RUN_H

#include <geos_c.h>

#include "cell/cell.h"
#include "profile/profile.h"
#include "validate/finding.h"

CPL_C_START

/* Of one cell, so that a small file whose features all clash cannot take all memory. */
enum { IENC_MOST_FINDINGS = 1000000 };

typedef struct ienc_check ienc_check;
typedef struct ienc_spatial_index ienc_spatial_index;

typedef struct ienc_run {
    const ienc_cell *cell; /* linked, and with all its faults */
    const ienc_profile *profile;
    ienc_locale locale;
    ienc_spatial_index *spatial_index; /* see validate/spatial_index.h */
    GEOSContextHandle_t geos;          /* made and freed with the spatial index */
    ienc_arena arena;                  /* for what a check needs until the run ends */

    /* A failure is stored here and ends the run after the current check, so that checks need not
     * return one. Whatever fails meanwhile gives an empty result. */
    ienc_error error;

    const struct ienc_checklist *checklist;
    ienc_findings *findings;
    ienc_finding origin;        /* the cell, file, profile and EPSG code of each finding */
    uint32_t coordinate_factor; /* the base cell's, which an update lacks; 0 if unknown */
} ienc_run;

/* What a finding is about. Each part may be absent. */
typedef struct ienc_subject {
    const ienc_feature *feature;
    const ienc_vector *vector;
    bool has_point; /* else the finding lies on the vector, or else on the feature */
    ienc_point point;
} ienc_subject;

static inline ienc_subject ienc_on_feature(const ienc_feature *feature)
{
    return (ienc_subject){.feature = feature};
}

static inline ienc_subject ienc_on_vector(const ienc_vector *vector)
{
    return (ienc_subject){.vector = vector};
}

static inline ienc_subject ienc_on_file(void)
{
    return (ienc_subject){.feature = NULL};
}

static inline ienc_subject ienc_subject_at(ienc_subject subject, ienc_point point)
{
    subject.has_point = true;
    subject.point = point;
    return subject;
}

/* Names the base cell or catalogue that the findings from now on belong to, and the one of its
 * files that they are about. */
void ienc_run_enter_cell(ienc_run *run, const char *path);
void ienc_run_enter_file(ienc_run *run, const char *path);

/* The check with this number, or NULL if the profile lacks it or it is skipped. "47b" finds "47"
 * in a list that does not divide that number. */
const ienc_check *ienc_run_check(const ienc_run *run, const char *number);

/* Adds a finding. `message` is in the run's language and is copied; it need not name the subject,
 * whose class, LNAM and name the finding carries. */
void ienc_run_report(ienc_run *run, const ienc_check *check, ienc_subject subject,
                     const char *message);

/* Notes that memory is short, unless `succeeded`. */
void ienc_run_note_allocation(ienc_run *run, bool succeeded);

/* The same, and gives `succeeded`. It has no branch, so that a static analyser follows it:
 *     if (!ienc_run_allocated(run, ienc_array_push(&list, item))) return; */
static inline bool ienc_run_allocated(ienc_run *run, bool succeeded)
{
    ienc_run_note_allocation(run, succeeded);
    return succeeded;
}

static inline bool ienc_run_failed(const ienc_run *run)
{
    return run->error.status != IENC_OK;
}

/* A feature as a message names it, "DEPARE 0046000000120001", in the run's arena. Never NULL. */
const char *ienc_run_describe(ienc_run *run, const ienc_feature *feature);

/* A record as S-57 names it, "VE7", likewise. */
const char *ienc_run_record_name(ienc_run *run, uint8_t kind, uint32_t id);

/* The acronym of an attribute, or its code if the profile does not know it; likewise. */
const char *ienc_run_attribute_name(ienc_run *run, uint16_t code);

CPL_C_END

#endif
