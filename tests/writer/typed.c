/* Values as people type them. */
#include "cpl_string.h"

#include "support/test.h"
#include "writer/drawing.h"

static void check_buoy(const char *options, const char *fields, const char *expected)
{
    ienc_cell *cell = drawing_cell(options, DRAWING({"BOYLAT", "POINT(37 55)", fields}));
    CHECK_TEXT(VALUES_OF(cell->features.items), expected);
    ienc_cell_free(cell);
}

static const char *refusal_of(const char *fields)
{
    return drawing_refusal(NULL, DRAWING({"BOYLAT", "POINT(37 55)", fields}));
}

TEST(a_field_goes_by_its_alias_and_a_value_by_its_name_in_any_letter_case)
{
    check_buoy(NULL, "ЦВЕТ =Красный; ЧЕРНЫЙ|форма буя=веха, веретено", "4=5|75=3,2");
    check_buoy(NULL, "Colour=red, 1|buoy shape=Can", "4=2|75=3,1");
    CHECK_TEXT(test_messages(), "");
    check_buoy("PROFILE=cn", "BOYSHP=罐形|颜色=红色，白", "4=2|75=3,1");
}

TEST(a_name_that_is_no_value_is_refused_with_the_candidates)
{
    CHECK_CONTAINS(refusal_of("COLOUR=белый, алый"),
                   "\"алый\" is no value's name or code; give one of: 1 белый; 2 ");
    CHECK_CONTAINS(refusal_of("BOYSHP=столб, бочка"), "BOYSHP holds only one");
}

TEST(a_depth_goes_by_its_alias)
{
    ienc_cell *cell = drawing_cell(NULL, DRAWING({"SOUNDG", "POINT(37 55)", "глубина=3,8"}));
    CHECK_INT(cell->vectors.items->depths[0], 38);
    CHECK_TEXT(test_messages(), "");
    ienc_cell_free(cell);
}

TEST(a_date_is_taken_in_every_form_whose_meaning_is_clear)
{
    static const char *const cases[][2] = {{"2026-05-12", "20260512"},
                                           {"12.05.2026", "20260512"},
                                           {"2026/5/12", "20260512"},
                                           {"2026年5月12日", "20260512"},
                                           {"1.5.2026 г.", "20260501"},
                                           {"25/12/2026", "20261225"},
                                           {"12/25/2026", "20261225"},
                                           {"5/5/2026", "20260505"},
                                           {"2026-05-12 00:00:00", "20260512"},
                                           {"05.2026", "202605"},
                                           {"2026年", "2026"},
                                           {" 20260512 ", "20260512"}};
    for (size_t i = 0; i < IENC_COUNT(cases); i++)
        check_buoy(NULL, CPLSPrintf("SORDAT=%s", cases[i][0]), CPLSPrintf("147=%s", cases[i][1]));
    check_buoy(NULL, "PERSTA=--0229", "119=--0229");
    CHECK_TEXT(test_messages(), "");

    CHECK_CONTAINS(refusal_of("SORDAT=12/05/2026"), "not clear which number is the day");
    CHECK_CONTAINS(refusal_of("SORDAT=12.05.26"), "not clear which number is the day");
    CHECK_CONTAINS(refusal_of("SORDAT=31.02.2026"), "no day of the calendar");
    check_buoy(NULL, "SORDAT=spring", "147=spring");
    CHECK_CONTAINS(test_messages(), "no date as CCYYMMDD");
}

TEST(stray_spaces_go_and_an_unknown_code_is_named)
{
    check_buoy(NULL, "OBJNAM=\xC2\xA0No 5 \t|COLOUR=3,99", "75=3,99|116=No 5");
    CHECK_CONTAINS(test_messages(),
                   "field COLOUR has the value 99, which profile ru does not know");
}

TEST(the_values_of_a_cell_stay_as_they_are)
{
    ienc_cell *cell = drawing_cell(
        NULL,
        DRAWING({"BOYLAT", "POINT(37 55)",
                 "RCID=1|LNAM=0001000000010001|BOYSHP=99|COLOUR=red|OBJNAM= 5|SORDAT=12/05/2026"},
                DRAWN_HEADER));
    CHECK_TEXT(VALUES_OF(cell->features.items), "4=99|75=red|116= 5|147=12/05/2026");
    CHECK(strstr(test_messages(), "does not know") == NULL);
    ienc_cell_free(cell);
}

static int32_t depth_of(const char *options, const char *point)
{
    ienc_cell *cell = drawing_cell(options, DRAWING({"SOUNDG", point, NULL}));
    const int32_t depth = cell->vectors.items->depths[0];
    ienc_cell_free(cell);
    return depth;
}

TEST(a_depth_is_rounded_to_the_shoal_side_unless_only_its_binary_form_is_off)
{
    CHECK_INT(depth_of(NULL, "POINT(1 1 3.95)"), 39);
    CHECK_INT(depth_of(NULL, "POINT(1 1 -0.62)"), -7);
    CHECK_INT(depth_of("ROUNDING=NEAREST", "POINT(1 1 3.95)"), 40);
    CHECK_INT(depth_of("ROUNDING=NEAREST|SOMF=100", "POINT(1 1 1.005)"), 101);
    test_messages();
    CHECK_INT(depth_of(NULL, "POINT(1 1 3.799999952316284)"), 38); /* as a float has it */
    CHECK_INT(depth_of("SOMF=1000", "POINT(1 1 100.0999984741211)"), 100100);
    CHECK_INT(depth_of("SOMF=100", "POINT(1 1 4.35)"), 435);
    CHECK_TEXT(test_messages(), "");
    CHECK_INT(depth_of(NULL, "POINT(1 1 0)"), 0);
    CHECK_CONTAINS(test_messages(), "it has no DEPTH, and its Z is 0");
}
