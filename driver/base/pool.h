/* Numbered jobs on several threads. */
#ifndef IENC_BASE_POOL_H
#define IENC_BASE_POOL_H

#include "base/error.h"

CPL_C_START

/* `worker` is below `worker_count`, and no two calls with the same one overlap. */
typedef struct ienc_jobs {
    size_t count, worker_count;
    void *context;

    /* Called for each job; jobs start in order of number. */
    void (*work)(void *context, size_t job, size_t worker);

    /* May be NULL. Follows `work` on the same thread, for one job at a time in order of number,
     * so that a result does not depend on the number of workers. */
    void (*finish)(void *context, size_t job, size_t worker);
} ienc_jobs;

/* Returns when all jobs are done. The calling thread is worker 0, so it does them all if no
 * other thread can be started. */
void ienc_jobs_run(const ienc_jobs *jobs);

CPL_C_END

#endif
