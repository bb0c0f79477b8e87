/* A chart: a base cell as a user opens it, with its profile, its datum and its updates. */
#ifndef IENC_CHART_CHART_H
#define IENC_CHART_CHART_H

#include "cell/codec.h"
#include "profile/profile.h"

CPL_C_START

/* Zeroed options find everything out and apply all updates. */
typedef struct ienc_chart_options {
    const char *profile;     /* NULL: the INLANDENC_PROFILE setting, else detected */
    const char *profile_dir; /* NULL: the INLANDENC_PROFILE_DIR setting */
    const char *encoding;
    bool limit_updates; /* to those up to `last_update` */
    int last_update;
    ienc_reporter reporter;
} ienc_chart_options;

typedef enum ienc_chart_state {
    IENC_CHART_CURRENT,
    IENC_CHART_CANCELLED,
    IENC_CHART_SUPERSEDED, /* an update announces a new edition */
    IENC_CHART_INCOMPLETE, /* an update is missing, damaged, does not fit or was left out */
} ienc_chart_state;

typedef struct ienc_update_file {
    const char *path;
    int number;
    bool applied;
} ienc_update_file;

typedef IENC_ARRAY(ienc_update_file) ienc_update_files;

typedef struct ienc_chart {
    const char *path;
    ienc_cell *cell; /* linked; header and records as they stand after the updates */
    const ienc_profile *profile;
    int epsg; /* 0 if the datum has no EPSG code */
    ienc_chart_state state;
    ienc_decode_report text;   /* of the base cell */
    ienc_update_files updates; /* all that were found, by number */
    const char *encoding;      /* as the options gave it */
    ienc_reporter reporter;
    ienc_arena arena;
} ienc_chart;

/* Opens a base cell. `options` may be NULL. Errors and warnings name the file. */
ienc_status ienc_chart_open(const char *path, const ienc_chart_options *options, ienc_chart **chart,
                            ienc_error *error);
void ienc_chart_close(ienc_chart *chart);

/* Reads one file as it is, with no warnings: an update of `chart`, or its base cell afresh. */
ienc_status ienc_chart_read_file(const ienc_chart *chart, const char *path, ienc_cell **cell,
                                 ienc_decode_report *report, ienc_error *error);

/* Appends the update files of the base cell at `path`, by number: those beside it in either
 * letter case, and those in a CELL/EDITION/UPDATE tree. Paths go into `arena`. */
ienc_status ienc_chart_find_updates(const char *path, ienc_arena *arena, ienc_update_files *updates,
                                    ienc_error *error);

/* "current", "cancelled", "superseded" or "incomplete". */
const char *ienc_chart_state_name(ienc_chart_state state);

CPL_C_END

#endif
