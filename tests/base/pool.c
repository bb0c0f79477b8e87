#include "cpl_multiproc.h"

#include "base/pool.h"
#include "support/test.h"

enum { JOB_COUNT = 40, WORKER_COUNT = 4 };

typedef struct record {
    size_t held[WORKER_COUNT], finished[JOB_COUNT], finished_count;
} record;

static void work(void *context, size_t job, size_t worker)
{
    if (job % WORKER_COUNT == 0)
        CPLSleep(0.001); /* so that later jobs are ready first */
    ((record *)context)->held[worker] = job;
}

static void finish(void *context, size_t job, size_t worker)
{
    (void)job;
    record *seen = context;
    seen->finished[seen->finished_count++] = seen->held[worker];
}

TEST(jobs_finish_in_order_on_the_worker_that_began_them)
{
    record seen = {0};
    ienc_jobs_run(&(ienc_jobs){JOB_COUNT, WORKER_COUNT, &seen, work, finish});
    REQUIRE(seen.finished_count == JOB_COUNT);
    for (size_t i = 0; i < JOB_COUNT; i++)
        CHECK_INT(seen.finished[i], i);
}
