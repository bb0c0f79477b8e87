#include "base/pool.h"

#include <stdlib.h>

#include "cpl_multiproc.h"

typedef struct queue {
    const ienc_jobs *jobs;
    CPLMutex *mutex;
    CPLCond *turn_passed;
    size_t next_to_start, next_to_finish;
} queue;

typedef struct worker {
    queue *shared;
    size_t number;
    CPLJoinableThread *thread;
} worker;

static void lock(queue *shared)
{
    const double seconds = 1000;
    while (!CPLAcquireMutex(shared->mutex, seconds))
        continue;
}

static void finish_in_turn(queue *shared, size_t job, size_t number)
{
    lock(shared);
    while (shared->next_to_finish != job)
        CPLCondWait(shared->turn_passed, shared->mutex);
    CPLReleaseMutex(shared->mutex);

    shared->jobs->finish(shared->jobs->context, job, number);

    lock(shared);
    shared->next_to_finish++;
    CPLCondBroadcast(shared->turn_passed);
    CPLReleaseMutex(shared->mutex);
}

static void work(void *argument)
{
    const worker *self = argument;
    queue *shared = self->shared;
    for (;;) {
        lock(shared);
        const size_t job = shared->next_to_start++;
        CPLReleaseMutex(shared->mutex);
        if (job >= shared->jobs->count)
            return;
        shared->jobs->work(shared->jobs->context, job, self->number);
        if (shared->jobs->finish != NULL)
            finish_in_turn(shared, job, self->number);
    }
}

/* False, with nothing done, if memory is short. */
static bool run_on_threads(const ienc_jobs *jobs, size_t worker_count)
{
    queue shared = {.jobs = jobs, .mutex = CPLCreateMutex(), .turn_passed = CPLCreateCond()};
    worker *workers = calloc(worker_count, sizeof *workers);
    const bool is_ready = shared.mutex != NULL && shared.turn_passed != NULL && workers != NULL;
    if (shared.mutex != NULL)
        CPLReleaseMutex(shared.mutex); /* CPLCreateMutex() returns it locked */
    if (is_ready) {
        for (size_t i = 0; i < worker_count; i++) {
            workers[i] = (worker){.shared = &shared, .number = i};
            if (i > 0)
                workers[i].thread = CPLCreateJoinableThread(work, &workers[i]);
        }
        work(&workers[0]);
        for (size_t i = 1; i < worker_count; i++)
            if (workers[i].thread != NULL)
                CPLJoinThread(workers[i].thread);
    }
    free(workers);
    if (shared.turn_passed != NULL)
        CPLDestroyCond(shared.turn_passed);
    if (shared.mutex != NULL)
        CPLDestroyMutex(shared.mutex);
    return is_ready;
}

void ienc_jobs_run(const ienc_jobs *jobs)
{
    const size_t worker_count = MIN(jobs->worker_count, jobs->count);
    if (worker_count > 1 && run_on_threads(jobs, worker_count))
        return;
    for (size_t job = 0; job < jobs->count; job++) {
        jobs->work(jobs->context, job, 0);
        if (jobs->finish != NULL)
            jobs->finish(jobs->context, job, 0);
    }
}
