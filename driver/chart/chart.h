/* A chart: a base cell as a user opens it, with its profile, its datum and its updates. */
#ifndef IENC_CHART_CHART_H
#define IENC_CHART_CHART_H

#include "base/file.h"
#include "cell/codec.h"
#include "profile/profile.h"

CPL_C_START

/* With zeroed options, everything is detected and all updates are applied. */
typedef struct ienc_chart_options {
    const char *profile;     /* NULL: the INLANDENC_PROFILE setting, else detected */
    const char *profile_dir; /* NULL: the INLANDENC_PROFILE_DIR setting */
    const char *encoding;
    bool limit_updates; /* to those up to `last_update` */
    int last_update;
    bool defer_updates;            /* they are found, and the caller walks them (chart/chain.h) */
    const ienc_file_paths *listed; /* the cell's updates as a catalogue lists them, or NULL */
    ienc_reporter reporter;
} ienc_chart_options;

/* Takes "APPLY", "IGNORE" or the number of the last update to apply. False for any other text. */
bool ienc_chart_choose_updates(ienc_chart_options *options, const char *text);

typedef enum ienc_chart_state {
    IENC_CHART_CURRENT,
    IENC_CHART_CANCELLED,
    IENC_CHART_SUPERSEDED, /* an update announces a new edition */
    IENC_CHART_INCOMPLETE, /* an update is missing, damaged, does not fit or was left out */
} ienc_chart_state;

typedef enum ienc_update_verdict {
    IENC_UPDATE_NOT_ASKED_FOR, /* it is past the last that the options ask for */
    IENC_UPDATE_APPLIED,       /* there is no base cell, and no fault was found */
    IENC_UPDATE_HELD,          /* the cell is a re-issue that has it already */
    IENC_UPDATE_NOTICE,        /* it cancels the cell, or announces a new edition */
    IENC_UPDATE_REFUSED,
    IENC_UPDATE_BLOCKED, /* the chain has stopped before it */
} ienc_update_verdict;

typedef struct ienc_update_file {
    const char *path;
    const char *listed; /* its path by the catalogue, or NULL if none lists it */
    int number;
    ienc_update_verdict verdict;
} ienc_update_file;

typedef IENC_ARRAY(ienc_update_file) ienc_update_files;

typedef struct ienc_chart {
    const char *path;
    ienc_cell *cell; /* linked; header and records as they stand after the updates */
    const ienc_profile *profile;
    int epsg; /* 0 if the datum has no EPSG code */
    ienc_chart_state state;
    ienc_decode_report text;               /* of the base cell */
    ienc_update_files updates;             /* all that were found or listed, by number */
    const char *encoding, *profile_folder; /* as the options gave them */
    int last_update;                       /* that is asked for; INT_MAX for all */
    ienc_reporter reporter;
    ienc_arena arena;
} ienc_chart;

/* Opens a base cell. `options` may be NULL. Errors and warnings name the file.
 * ienc_listing_open_chart() also finds the catalogue, and is what a user's cell needs. */
ienc_status ienc_chart_open(const char *path, const ienc_chart_options *options, ienc_chart **chart,
                            ienc_error *error);

/* Makes a chart of updates that come without their base cell, given in order of number, for
 * ienc_chain_walk(). It has no cell, and may have no profile until one of them is read. */
ienc_status ienc_chart_open_updates(const ienc_file_paths *paths, const ienc_chart_options *options,
                                    ienc_chart **chart, ienc_error *error);
void ienc_chart_close(ienc_chart *chart);

/* Reads one file of the chart as it is, with no warnings. */
ienc_status ienc_chart_read_file(ienc_chart *chart, const char *path, ienc_cell **cell,
                                 ienc_decode_report *report, ienc_error *error);

/* Reads only the header of a file. IENC_IO means that the file cannot be opened. */
ienc_status ienc_chart_read_header(const char *path, ienc_arena *arena, ienc_header *header,
                                   ienc_error *error);

/* Appends the update files of the base cell at `path`, by number: those that are `listed` (or
 * NULL), those beside it in either letter case, and those in a CELL/EDITION/UPDATE tree. Paths go
 * into `arena`. */
ienc_status ienc_chart_find_updates(const char *path, const ienc_file_paths *listed,
                                    ienc_arena *arena, ienc_update_files *updates,
                                    ienc_error *error);

/* The three digits that end a cell's or an update's name ("X.002" gives 2), or -1. */
int ienc_file_number(const char *path);

/* "current", "cancelled", "superseded" or "incomplete". */
const char *ienc_chart_state_name(ienc_chart_state state);

CPL_C_END

#endif
