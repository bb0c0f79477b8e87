#include "ais/stamp.h"

#include <math.h>
#include <string.h>

#include "support/test.h"

static const double june_first_at_seven = 1780297200;

static double find(const char *text, ienc_ais_clock clock, bool *unread)
{
    return ienc_ais_stamp_find((ienc_ais_span){text, text + strlen(text)}, &clock, unread);
}

TEST(stamps_are_read_in_the_forms_that_loggers_use)
{
    static const struct {
        const char *text;
        double seconds_later;
    } cases[] = {
        {"1780297200", 0},
        {"1780297200.25 ", 0.25},
        {"1780297200250;", 0.25},
        {"1780297200250000 ", 0.25},
        {"1780297200250000000 ", 0.25},
        {"2026年06月01日 07:00:00", 0},
        {"01-JUN-2026 07:00:00", 0},
        {"Mon, 1 June 2026 10:00:00 +0300", 0},
        {",s22410,d-089,T12.3456789012,r003669945,1780297200", 0},
        {"273000001,1780297200,123", 0},
        {"2026-06-01T07:00:00Z ", 0},
        {"2026-06-01T10:00:00+03:00\t", 0},
        {"2026-06-01 03:30:00 -0330 ", 0},
        {"2026-06-01 07:00:00 -12 dB", 0},
        {"[20260601T070001.500Z]", 1.5},
        {"20260601070000,", 0},
        {"2026/6/1 7:00", 0},
        {"01.06.2026 07:00:00,250 ", 0.25},
        {"2026-06-01,07:00:00,17,", 0},
        {"2026-06-01 7:00:00 PM", 12 * 3600},
        {"2026-06-01 12:00:00 am", -7 * 3600},
    };
    for (size_t i = 0; i < IENC_COUNT(cases); i++) {
        bool unread = false;
        const double found = find(cases[i].text, (ienc_ais_clock){0}, &unread);
        test_check(fabs(found - june_first_at_seven - cases[i].seconds_later) < 1e-4 && !unread,
                   __FILE__, __LINE__, "%s gives %.3f", cases[i].text, found);
    }
}

TEST(a_date_that_reads_two_ways_is_not_guessed)
{
    bool unread = false;
    CHECK_NEAR(find("01/06/2026 07:00:00", (ienc_ais_clock){0, IENC_AIS_DAY_FIRST}, &unread),
               june_first_at_seven, 0);
    CHECK_NEAR(find("6/1/2026 7:00:00", (ienc_ais_clock){0, IENC_AIS_MONTH_FIRST}, &unread),
               june_first_at_seven, 0);
    CHECK(isnan(find(",r003669945,273000001", (ienc_ais_clock){0}, &unread)));
    CHECK(!unread);
    CHECK(isnan(find("01/06/2026 07:00:00", (ienc_ais_clock){0}, &unread)));
    CHECK(unread);
    CHECK(isnan(find("2026-02-29 07:00:00", (ienc_ais_clock){0}, &unread)));
}

TEST(the_clock_gives_a_zone_only_to_stamps_without_one)
{
    const ienc_ais_clock moscow = {.utc_offset = 3 * 3600};
    bool unread = false;
    CHECK_NEAR(find("01.06.2026 10:00:00", moscow, &unread), june_first_at_seven, 0);
    CHECK_NEAR(find("2026-06-01 07:00:00 UTC", moscow, &unread), june_first_at_seven, 0);
    CHECK_NEAR(find("1780297200", moscow, &unread), june_first_at_seven, 0);
}

TEST(instants_and_dates_convert_both_ways)
{
    CHECK_NEAR(ienc_ais_date_instant((ienc_ais_date){2100, 3, 1, 0, 0, 0}), 4107542400, 0);
    uint64_t seed = 1;
    for (int i = 0; i < 1000; i++) {
        const double instant = test_random(&seed, UINT32_MAX) + 0.5;
        CHECK_NEAR(ienc_ais_date_instant(ienc_ais_instant_date(instant)), instant, 0);
    }
}
