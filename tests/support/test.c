#include "support/test.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cpl_multiproc.h"

bool test_check(bool passed, const char *file, int line, const char *format, ...)
{
    char message[4 * IENC_MESSAGE_SIZE] = "";
    va_list arguments;
    va_start(arguments, format);
    if (!passed)
        vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    CU_assertImplementation(passed, (unsigned)line, message, file, "", CU_FALSE);
    return passed;
}

bool test_check_int(long long found, long long expected, const char *what, const char *file,
                    int line)
{
    return test_check(found == expected, file, line, "%s is %lld, not %lld", what, found, expected);
}

bool test_check_near(double found, double expected, double tolerance, const char *what,
                     const char *file, int line)
{
    return test_check(fabs(found - expected) <= tolerance, file, line, "%s is %.17g, not %.17g",
                      what, found, expected);
}

bool test_check_text(const char *found, const char *expected, bool whole, const char *what,
                     const char *file, int line)
{
    if (found == NULL)
        return test_check(false, file, line, "%s is NULL, not \"%s\"", what, expected);
    const bool passed = whole ? strcmp(found, expected) == 0 : strstr(found, expected) != NULL;
    return test_check(passed, file, line, "%s is \"%s\", %s \"%s\"", what, found,
                      whole ? "not" : "without", expected);
}

void test_stop(const char *file, int line, const char *why)
{
    CU_assertImplementation(CU_FALSE, (unsigned)line, why, file, "", CU_TRUE);
    abort(); /* CUnit has jumped out of the test by now. */
}

uint32_t test_random(uint64_t *seed, uint32_t bound)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)((*seed >> 32) * bound >> 32);
}

void test_count_in_threads(void (*job)(void *count), int expected)
{
    enum { THREADS = 4 };
    CPLJoinableThread *threads[THREADS];
    int counts[THREADS] = {0};
    for (int i = 0; i < THREADS; i++)
        threads[i] = CPLCreateJoinableThread(job, &counts[i]);
    for (int i = 0; i < THREADS; i++) {
        CPLJoinThread(threads[i]);
        CHECK_INT(counts[i], expected);
    }
}
