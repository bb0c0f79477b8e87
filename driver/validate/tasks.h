/* What there is to validate at the paths that a user gives. */
#ifndef IENC_VALIDATE_TASKS_H
#define IENC_VALIDATE_TASKS_H

#include "exchange/inventory.h"
#include "validate/validator.h"

CPL_C_START

typedef struct ienc_task {
    const char *path;
    bool is_set;
    const char *member; /* a cell or an update of the set, or NULL */
} ienc_task;

/* A zeroed list is empty. */
typedef struct ienc_tasks {
    IENC_ARRAY(ienc_task) list;
    ienc_inventory inventory;
} ienc_tasks;

/* Adds the exchange sets, cells and updates without a cell that `path` holds: a cell, a folder,
 * a catalogue file or a zip. A path that holds none is an error. */
ienc_status ienc_tasks_add(ienc_tasks *tasks, const char *path, ienc_error *error);
void ienc_tasks_free(ienc_tasks *tasks);

void ienc_task_run(const ienc_task *task, ienc_validator *validator, ienc_outcome *outcome);

CPL_C_END

#endif
