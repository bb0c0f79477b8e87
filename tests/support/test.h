/* CUnit tests that register themselves, and assertions that print what they found. */
#ifndef IENC_TESTS_TEST_H
#define IENC_TESTS_TEST_H

#include <CUnit/CUnit.h>

#include "base/error.h"

/* Defines a test. Its suite is the file's path under tests/: "cell/update". */
#define TEST(name)                                                                                 \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        test_register(__FILE__, #name, name);                                                      \
    }                                                                                              \
    static void name(void)

/* CHECK... go on after a failure; REQUIRE... end the test. */
#define CHECK(condition) test_check((condition), __FILE__, __LINE__, "%s", #condition)
#define CHECK_INT(found, expected)                                                                 \
    test_check_int((long long)(found), (long long)(expected), #found, __FILE__, __LINE__)
#define CHECK_NEAR(found, expected, tolerance)                                                     \
    test_check_near((found), (expected), (tolerance), #found, __FILE__, __LINE__)
#define CHECK_TEXT(found, expected)                                                                \
    test_check_text((found), (expected), true, #found, __FILE__, __LINE__)
#define CHECK_CONTAINS(found, part)                                                                \
    test_check_text((found), (part), false, #found, __FILE__, __LINE__)
#define REQUIRE(condition)                                                                         \
    ((condition) ? (void)CHECK(true) : test_stop(__FILE__, __LINE__, #condition))

/* `call` passes `&error`, an ienc_error of the test's own. */
#define REQUIRE_OK(call)                                                                           \
    ((call) == IENC_OK ? (void)CHECK(true) : test_stop(__FILE__, __LINE__, error.message))
#define CHECK_FAILS(call, status, part)                                                            \
    (void)(CHECK_INT((call), (status)) && CHECK_CONTAINS(error.message, (part)))

/* The warnings and errors that went to CPLError since the test began or this was last called,
 * one a line. */
const char *test_messages(void);

/* A folder under /vsimem/ that is emptied after each test. */
#define TEST_FOLDER "/vsimem/test"

/* The next number below `bound` from a seeded generator. */
uint32_t test_random(uint64_t *seed, uint32_t bound);

/* Runs `job` in four threads at once. Each gets an int of its own, which must go from 0 to
 * `expected`. */
void test_count_in_threads(void (*job)(void *count), int expected);

/* Calls `job` again and again, with its first allocation failing, then its second, and so on,
 * until it runs with none failing. Each run must give IENC_NO_MEMORY, and the last IENC_OK. */
void test_fail_each_allocation(ienc_status (*job)(void *context, ienc_error *error), void *context);

void test_register(const char *file, const char *name, void (*function)(void));
bool test_check(bool passed, const char *file, int line, const char *format, ...)
    CPL_PRINT_FUNC_FORMAT(4, 5);
bool test_check_int(long long found, long long expected, const char *what, const char *file,
                    int line);
bool test_check_near(double found, double expected, double tolerance, const char *what,
                     const char *file, int line);
bool test_check_text(const char *found, const char *expected, bool whole, const char *what,
                     const char *file, int line);
_Noreturn void test_stop(const char *file, int line, const char *why);

#endif
