/* Making an exchange set: a folder ENC_ROOT with cells, their updates, the files that they refer
 * to, and a catalogue of them all. */
#ifndef IENC_EXCHANGE_PACK_H
#define IENC_EXCHANGE_PACK_H

#include "base/journal.h"
#include "chart/chart.h"

CPL_C_START

typedef struct ienc_pack_options {
    const char *const *paths; /* cells, updates, folders, catalogues and zips */
    size_t path_count;
    const char *folder; /* gets ENC_ROOT; made if need be */
    const char *readme; /* a file to be included as README.TXT, or NULL */
    bool overwrite;     /* replace an ENC_ROOT that is there */
    ienc_chart_options chart;
    void (*advance)(void *context, const ienc_progress *progress); /* may be NULL */
    void *context;
} ienc_pack_options;

typedef struct ienc_pack_summary {
    size_t cells, updates, other_files;
} ienc_pack_summary;

/* Makes the set, whole or not at all. A base cell brings the updates that follow it; an update
 * that is named, or has no base cell, comes alone. A cell that cannot be read or brought up to
 * date is an error, and a file that a cell refers to and that cannot be found is a warning. */
ienc_status ienc_pack(const ienc_pack_options *options, ienc_pack_summary *summary,
                      ienc_error *error);

CPL_C_END

#endif
