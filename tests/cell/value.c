#include "cell/value.h"

#include "cpl_conv.h"

#include "support/test.h"

TEST(numbers_are_read_as_people_type_them)
{
    static const struct {
        const char *text;
        double number;
    } CASES[] = {
        {"15,4", 15.4},  {" 0120", 120}, {"-.5 ", -0.5},        {"+3.", 3},
        {"1e-3", 0.001}, {"0.000", 0},   {"100.0010", 100.001}, {"2.2999999999999998", 2.3}};
    for (size_t i = 0; i < IENC_COUNT(CASES); i++) {
        double number = -1;
        CHECK(ienc_value_real(CASES[i].text, &number));
        CHECK_NEAR(number, CASES[i].number, 0);
    }
    int32_t integer;
    CHECK(ienc_value_integer(" 0120", &integer) && integer == 120);
    CHECK(ienc_value_integer("4.0", &integer) && integer == 4);
    CHECK(ienc_value_integer("-2147483648", &integer) && integer == INT32_MIN);
}

TEST(what_a_number_would_alter_is_no_number)
{
    static const char *const NO_REALS[] = {"",     " ",     "-",     ".",
                                           "1 2",  "1,2,3", "4 m",   "nan",
                                           "0x10", "1e",    "1e999", "1.23456789012345678901"};
    static const char *const NO_INTEGERS[] = {"4.5", "1,0", "3,", "2147483648", "1e30"};
    double real;
    int32_t integer;
    for (size_t i = 0; i < IENC_COUNT(NO_REALS); i++)
        CHECK(!ienc_value_real(NO_REALS[i], &real) && !ienc_value_integer(NO_REALS[i], &integer));
    for (size_t i = 0; i < IENC_COUNT(NO_INTEGERS); i++)
        CHECK(!ienc_value_integer(NO_INTEGERS[i], &integer));
}

TEST(any_decimal_reads_as_the_c_library_reads_it)
{
    uint64_t seed = 1;
    for (int i = 0; i < 2000; i++) {
        char text[32];
        const uint32_t whole = test_random(&seed, 100000000),
                       fraction = test_random(&seed, 1000000000);
        snprintf(text, sizeof text, "%u.%u", whole >> test_random(&seed, 27), fraction);
        double number = -1;
        CHECK(ienc_value_real(text, &number) && number == CPLAtof(text));
    }
}
