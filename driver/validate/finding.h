/* The numbered checks of a standard, and what they find. */
#ifndef IENC_VALIDATE_FINDING_H
#define IENC_VALIDATE_FINDING_H

#include "base/arena.h"
#include "base/array.h"
#include "profile/profile.h"

CPL_C_START

typedef enum ienc_severity {
    IENC_SEVERITY_CRITICAL,
    IENC_SEVERITY_ERROR,
    IENC_SEVERITY_WARNING,
    IENC_SEVERITY_COUNT,
} ienc_severity;

/* Texts are never NULL; "" is for what does not apply. */
typedef struct ienc_finding {
    const char *cell;    /* the name of the base cell's file, or of the catalogue */
    const char *file;    /* the path of the file at fault: that one, an update, a picture */
    const char *profile; /* whose list the number is from */
    const char *check;   /* "519a" */
    ienc_severity severity;
    const char *message;
    const char *record;  /* as S-57 names it: "FE12", "VE7", "VC3", "VI1" */
    const char *acronym; /* of a feature's class */
    const char *lnam;
    const char *name; /* a feature's OBJNAM or NOBJNM, whichever suits the language */
    bool has_position;
    double longitude, latitude;
    int epsg;        /* of the position; 0 if unknown */
    size_t sequence; /* in which it was found */
} ienc_finding;

/* A zeroed list is empty. It owns all the texts of its findings. */
typedef struct ienc_findings {
    IENC_ARRAY(ienc_finding) list;
    ienc_arena arena;
} ienc_findings;

/* Orders by cell, severity and number; findings that are equal in those keep their order. */
void ienc_findings_sort(ienc_findings *findings);

void ienc_findings_free(ienc_findings *findings);

/* "critical", "error" or "warning". */
const char *ienc_severity_name(ienc_severity severity);

CPL_C_END

#endif
