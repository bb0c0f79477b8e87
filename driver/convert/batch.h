/* What the two kinds of conversion share. For convert/ only. */
#ifndef IENC_CONVERT_BATCH_H
#define IENC_CONVERT_BATCH_H

#include "base/staging.h"
#include "convert/convert.h"
#include "convert/sink.h"
#include "convert/stamp.h"
#include "profile/names.h"
#include "transform/zone.h"

typedef enum ienc_task_state {
    IENC_CELL_WAITING,
    IENC_CELL_CONVERTED,
    IENC_CELL_UP_TO_DATE,
    IENC_CELL_FAILED,
} ienc_task_state;

typedef struct ienc_task {
    const char *path, *name;
    const char *output;
    ienc_name profile; /* once the cell has been opened */
    double size;
    ienc_stamp_digest digest;
    ienc_task_state outcome;
} ienc_task;

/* What one thread keeps from cell to cell. */
typedef struct ienc_worker {
    ienc_projector *projector;
    OGRSpatialReferenceH crs;    /* the target, since threads cannot share one */
    const ienc_profile *profile; /* of the last cell that was transformed, or NULL */
    ienc_text_set source_crss;   /* the names of those that the user's operation was applied to */
} ienc_worker;

typedef struct ienc_batch {
    const ienc_convert_options *options;
    ienc_output_format format;
    const ienc_zone_family *family; /* or NULL */
    const char *output;
    bool is_one_dataset; /* `output` is one dataset, not a folder of them */
    ienc_stamp_digest settings;
    ienc_task *tasks;
    ienc_worker *workers;
    size_t task_count, worker_count;
    ienc_journal journal;
    ienc_arena arena;
} ienc_batch;

void ienc_batch_separately(ienc_batch *run);
ienc_status ienc_batch_merged(ienc_batch *run, ienc_error *error);

/* Opens a cell with the driver InlandENC, whoever made it. `trap` must be set. */
ienc_status ienc_batch_open_cell(const ienc_batch *run, ienc_task *task, ienc_trap *trap,
                                 GDALDatasetH *cell, ienc_error *error);

/* Sets the worker's target CRS to the zone at the centre of `extent` (NULL: no geometry). If the
 * options name a single CRS and not a family of zones, sets that, once. */
ienc_status ienc_batch_choose_crs(const ienc_batch *run, ienc_worker *worker,
                                  const OGREnvelope *extent, ienc_error *error);

/* Sets the worker's projector to transform from the CRS of `cell` to the worker's target. */
ienc_status ienc_batch_select(const ienc_batch *run, ienc_worker *worker, GDALDatasetH cell,
                              ienc_error *error);

/* Reports the operations that the worker's projector used, each once in a run. It fails on a
 * ballpark one if the options refuse those. */
ienc_status ienc_batch_report(ienc_batch *run, const ienc_worker *worker, ienc_error *error);

/* Whether the options allow writing an output in this state; an error if it blocks the write. */
ienc_status ienc_batch_admit(const ienc_batch *run, const char *output, ienc_freshness freshness,
                             bool *is_needed, ienc_error *error);

/* Styles, stamps and closes the dataset in `sink`, and moves its draft into place. `first` is
 * the first of its cells. */
ienc_status ienc_batch_publish(ienc_batch *run, ienc_sink *sink, ienc_staging *draft,
                               const ienc_task *first, ienc_stamp_digest digest, bool may_replace,
                               ienc_error *error);

/* Reports why a cell failed, unless the run has been asked to stop. */
void ienc_batch_fail(ienc_batch *run, ienc_task *task, const ienc_error *error);

#endif
