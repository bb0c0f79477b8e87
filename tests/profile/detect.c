#include "profile/detect.h"

#include "profile/cell_names.h"
#include "profile/datum.h"
#include "tables.h"

typedef struct cell_clues {
    const char *name, *edition;
    uint32_t product, agency;
    uint16_t class_code;
} cell_clues;

static ienc_header header_of(const cell_clues *clues)
{
    return (ienc_header){.name = clues->name,
                         .standard_edition = clues->edition,
                         .product = clues->product,
                         .agency = clues->agency};
}

static void check_detection(const cell_clues *clues, const char *folder, bool claimed,
                            const char *expected)
{
    ienc_feature feature = {.class_code = clues->class_code};
    const ienc_cell cell = {.header = header_of(clues), .features = {&feature, 1, 1}};
    const ienc_profile *profile = NULL;
    ienc_error error;
    CHECK_INT(ienc_profile_claims(&cell.header, folder), claimed);
    REQUIRE_OK(ienc_profile_detect(&cell, folder, &profile, &error));
    CHECK_TEXT(ienc_profile_name(profile), expected);
    ienc_profile_close(profile);
}

TEST(the_header_and_the_classes_tell_the_profile)
{
    static const struct {
        cell_clues clues;
        bool claimed;
        const char *profile;
    } cases[] = {
        {{"8R6A0127.000", "03.1", 1, 42018, 42}, true, "ru"},
        {{"RENAMED1.000", "03.1", 1, 42018, 42}, true, "ru"},
        {{"2v6a0127.000", "03.1", 1, 1, 42}, true, "ru"},
        {{"8R7A0127.000", "03.1", 10, 42018, 17050}, true, "ienc"},
        {{"CN7CJ045.000", "01.0", 10, 70, 17050}, true, "cn"},
        {{"YZ7CJ045.000", "01.0", 10, 60001, 42}, true, "cn"},
        {{"YZ7CJ045.000", "03.1", 10, 60001, 26022}, true, "cn"},
        {{"ENC_ROOT/CN7CJ045.000", "03.1", 10, 1, 17050}, true, "cn"},
        {{"CN513146.000", "03.1", 1, 70, 42}, true, "s57"},
        {{"RU3HKEH0.000", "03.1", 1, 420, 42}, true, "s57"},
        {{"2W7D2020.000", "03.1", 10, 12096, 17050}, true, "ienc"},
        {{"2WB72020.000", "03.1", 200, 12096, 42}, true, "ienc"},
        {{"US5WA22M.000", "03.1", 1, 550, 42}, false, "s57"},
        {{"1W7D2020.000", "03.1", 1, 1, 17050}, false, "ienc"},
    };
    for (size_t i = 0; i < IENC_COUNT(cases); i++)
        check_detection(&cases[i].clues, NULL, cases[i].claimed, cases[i].profile);
}

TEST(the_users_hints_claim_cells_and_win_ties)
{
    put_table("ob", "settings.tsv", "key|value\nparent|ru\n");
    put_table("ob", "detection.tsv", "weight|DSNM\n30|9V,8R6B\n");
    check_detection(&(cell_clues){"9V6A0127.000", "03.1", 1, 1, 42}, USER_TABLES, true, "ob");
    check_detection(&(cell_clues){"8R6B0127.000", "03.1", 1, 42018, 42}, USER_TABLES, true, "ob");
    check_detection(&(cell_clues){"US5WA22M.000", "03.1", 1, 550, 42}, USER_TABLES, false, "s57");
}

TEST(faulty_hints_claim_every_cell_so_that_opening_says_why)
{
    const ienc_cell cell = {.header = header_of(&(cell_clues){"US5WA22M.000", "03.1", 1, 550, 0})};
    const ienc_profile *profile = NULL;
    ienc_error error;
    put_table("ru", "detection.tsv", "weight|DSNM\nhigh|9V\n");
    CHECK(ienc_profile_claims(&cell.header, USER_TABLES));
    CHECK_FAILS(ienc_profile_detect(&cell, USER_TABLES, &profile, &error), IENC_MALFORMED,
                "ru/detection.tsv:2: weight is \"high\"");
}

static ienc_status detect_small(void *context, ienc_error *error)
{
    const ienc_profile *profile = NULL;
    IENC_TRY(ienc_profile_detect_name(context, USER_TABLES, &profile, error));
    CHECK_TEXT(ienc_profile_name(profile), "small");
    ienc_profile_close(profile);
    return IENC_OK;
}

TEST(detection_survives_each_failed_allocation)
{
    put_table("small", "settings.tsv", "key|value\nparent|\n");
    put_table("small", "detection.tsv", "weight|DSNM\n99|9V\n");
    test_fail_each_allocation(detect_small, "9V6A0127.000");
}

TEST(the_name_of_a_new_file_tells_the_profile)
{
    static const char *const cases[][2] = {{"out/8R6A0001.000", "ru"},
                                           {"cn7demo1.000", "cn"},
                                           {"C1513179.000", "s57"},
                                           {"CN/chart.000", "ienc"}};
    for (size_t i = 0; i < IENC_COUNT(cases); i++) {
        const ienc_profile *profile = NULL;
        ienc_error error;
        REQUIRE_OK(ienc_profile_detect_name(cases[i][0], NULL, &profile, &error));
        CHECK_TEXT(ienc_profile_name(profile), cases[i][1]);
    }
}

TEST(the_producer_of_a_sea_chart_tells_its_legacy_encoding)
{
    const ienc_profile *s57 = require_profile("s57", NULL);
    ienc_header header = header_of(&(cell_clues){"XX3HKEH0.000", "03.1", 1, 420, 0});
    CHECK_TEXT(ienc_profile_legacy_encoding(s57, &header), "CP1251");
    header.agency = 550;
    CHECK(ienc_profile_legacy_encoding(s57, &header) == NULL);
    CHECK_TEXT(ienc_profile_legacy_encoding(require_profile("cn", NULL), &header), "GBK");
}

TEST(the_datum_follows_from_its_number_or_from_a_comment)
{
    static const struct {
        const char *profile;
        uint32_t datum;
        int epsg;
        const char *comment, *parameters_comment;
    } cases[] = {
        {"ru", 2, 4326, "", ""},         {"ru", 114, 4284, "", ""},
        {"ru", 115, 4284, "", ""},       {"ru", 131, 0, "", ""},
        {"ienc", 3, 4230, "", ""},       {"s57", 255, 0, "", ""},
        {"cn", 2, 4326, "", ""},         {"cn", 128, 4214, "", ""},
        {"cn", 131, 4490, "", ""},       {"cn", 200, 4490, "", ""},
        {"cn", 0, 4490, "", ""},         {"cn", 99, 0, "", ""},
        {"cn", 2, 4490, "", "cgcs2000"}, {"s57", 2, 4490, "in CGCS2000.", ""},
    };
    for (size_t i = 0; i < IENC_COUNT(cases); i++) {
        const ienc_header header = {.horizontal_datum = cases[i].datum,
                                    .comment = cases[i].comment,
                                    .parameters_comment = cases[i].parameters_comment};
        CHECK_INT(ienc_profile_epsg(require_profile(cases[i].profile, NULL), &header),
                  cases[i].epsg);
    }
}

TEST(the_users_datums_come_first)
{
    const ienc_header header = {.horizontal_datum = 2, .comment = "", .parameters_comment = ""};
    put_table("ru", "datums.tsv", "HDAT|epsg\n2|7683\n");
    const ienc_profile *profile = require_profile("ru", USER_TABLES);
    CHECK_INT(ienc_profile_epsg(profile, &header), 7683);
    ienc_profile_close(profile);
}

TEST(a_name_that_breaks_the_rule_is_told_where)
{
    static const char *const cases[][3] = {
        {"ru", "/a.b/8R6A0127.001", ""},
        {"cn", "CNACJ_45.000", ""},
        {"ienc", "2WB72020.000", ""},
        {"ru", "8R7A0127.000",
         "character 3 of the name (the navigational purpose) is \"7\"; the ru profile expects 1-6"},
        {"cn", "NC7CJ045.000",
         "characters 1-2 of the name (the authority) are \"NC\"; the cn profile expects CN"},
        {"ru", "chart.000", "the name has 5 characters before the dot; the ru profile expects 8"},
        {"ru", "8R6A0127.s57", "the name must end in a dot and three digits"},
        {"ru", "8R6А012.000", "the name has a character that is not ASCII"},
    };
    for (size_t i = 0; i < IENC_COUNT(cases); i++) {
        ienc_error error = {0};
        CHECK_INT(ienc_profile_check_name(require_profile(cases[i][0], NULL), cases[i][1], &error),
                  *cases[i][2] == '\0' ? IENC_OK : IENC_INVALID);
        CHECK_TEXT(error.message, cases[i][2]);
    }
}
