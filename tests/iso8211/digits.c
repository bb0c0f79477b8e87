#include <string.h>

#include "iso8211/definition.h"
#include "iso8211/digits.h"
#include "support/test.h"

static void check_pair(const uint8_t *digits, size_t first_count, size_t second_count)
{
    const size_t count = first_count + second_count;
    size_t first, second, expected;
    const bool read =
        iso8211_read_pair(digits + first_count, digits + count,
                          iso8211_pair_mask(first_count, second_count), &first, &second);
    REQUIRE(read == (strspn((const char *)digits, "0123456789") >= count &&
                     MAX(first_count, second_count) <= ISO8211_SHORT_NUMBER));
    REQUIRE(!read || (iso8211_read_number(digits, first_count, &expected) && first == expected));
    REQUIRE(!read || (iso8211_read_number(digits + first_count, second_count, &expected) &&
                      second == expected));
}

TEST(two_numbers_read_at_once_are_what_each_is_alone_whatever_byte_is_among_them)
{
    for (size_t first = 1; first <= 5; first++)
        for (size_t second = 1; second <= 5; second++)
            for (size_t place = 0; place < ISO8211_TAG_SIZE + first + second; place++)
                for (int byte = 0; byte <= UINT8_MAX; byte++) {
                    uint8_t entry[] = "SG2D9870699415";
                    entry[place] = (uint8_t)byte;
                    check_pair(entry + ISO8211_TAG_SIZE, first, second);
                }
}

TEST(only_leading_spaces_count_as_zeros)
{
    size_t number;
    CHECK(iso8211_read_number((const uint8_t *)"  120", 5, &number) && number == 120);
    CHECK(!iso8211_read_number((const uint8_t *)"12 0 ", 5, &number));
}
