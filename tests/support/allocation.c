/* Fails chosen allocations of our own code. The linker sends its calls here (--wrap). */
#include "support/test.h"

#ifdef IENC_WRAPS_ALLOCATOR

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);

/* Counts down to the allocation that fails; negative when none is to. */
static _Thread_local long countdown = -1;

static bool fails_now(void)
{
    return countdown >= 0 && countdown-- == 0;
}

void *__wrap_malloc(size_t size)
{
    return fails_now() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return fails_now() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *memory, size_t size)
{
    return fails_now() ? NULL : __real_realloc(memory, size);
}

void test_fail_each_allocation(ienc_status (*job)(void *context, ienc_error *error), void *context)
{
    for (long failing = 0;; failing++) {
        ienc_error error = {0};
        countdown = failing;
        const ienc_status status = job(context, &error);
        const bool failed_one = countdown < 0;
        countdown = -1;

        test_check(status == (failed_one ? IENC_NO_MEMORY : IENC_OK), __FILE__, __LINE__,
                   "status %d (%s) with allocation %ld failing", status, error.message, failing);
        if (!failed_one) {
            CHECK(failing > 0);
            return;
        }
    }
}

#else

/* This linker cannot make an allocation fail, so only the run with none failing is left. */
void test_fail_each_allocation(ienc_status (*job)(void *context, ienc_error *error), void *context)
{
    ienc_error error = {0};
    REQUIRE_OK(job(context, &error));
}

#endif
