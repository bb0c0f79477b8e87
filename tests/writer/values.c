#include "drawing.h"
#include "profile/names.h"
#include "writer/spelling.h"

static void check_values(const char *options, const char *fields, const char *expected)
{
    ienc_cell *cell = drawing_cell(options, DRAWING({"LIGHTS", "POINT(37 55)", fields}));
    CHECK_TEXT(VALUES_OF(cell->features.items), expected);
    ienc_cell_free(cell);
}

static const char *refusal_of(const char *options, const char *fields)
{
    return drawing_refusal(options, DRAWING({"LIGHTS", "POINT(37 55)", fields}));
}

TEST(numbers_are_spelt_without_idle_digits_or_exponents)
{
    static const struct {
        double number;
        const char *text;
    } cases[] = {{4.0, "4"},
                 {-0.0, "0"},
                 {0.1 + 0.2, "0.3"},
                 {-12.50, "-12.5"},
                 {1e-7, "0.0000001"},
                 {1e16, "10000000000000000"},
                 {9.9999999999999995, "10"}};
    for (size_t i = 0; i < IENC_COUNT(cases); i++) {
        ienc_buffer text = {0};
        ienc_spell_number(&text, cases[i].number, 15);
        CHECK_TEXT(ienc_buffer_text(&text), cases[i].text);
        ienc_buffer_free(&text);
    }
    check_values(NULL, "SIGPER=4.0|HEIGHT=15,40|LITCHR= 02", "95=15.4|107=2|142=4");
}

TEST(a_list_may_come_as_other_formats_flatten_it)
{
    check_values(NULL, "COLOUR=1, 3", "75=1,3");
    check_values(NULL, "COLOUR=(2:1,3)|LITCHR=(1:2)", "75=1,3|107=2");
    check_values(NULL, "COLOUR=[ \"1\", \"3\" ]", "75=1,3");
    check_values(NULL, "COLOUR={1,3}", "75=1,3");
    check_values(NULL, "COLOUR=,4|SIGGRP=(2)", "75=,4|141=(2)");
    CHECK_CONTAINS(refusal_of(NULL, "COLOUR=(3:1,3"), "field COLOUR");
}

TEST(a_value_wins_over_unknown_and_an_empty_text_is_no_value)
{
    check_values(NULL, "COLOUR=3|OBJNAM=|UNKNOWN=COLOUR,SIGPER", "75=3|142=");
    check_values(NULL, "colour=|unknown=COLOUR", "75=");
    CHECK_TEXT(test_messages(), "");
}

TEST(the_stock_layout_has_its_own_unknown_values_and_identifiers)
{
    ienc_cell *cell = drawing_cell(
        NULL,
        DRAWING(
            {"Generic", "POINT(37 55)",
             "PRIM=1|GRUP=2|OBJL=75|RVER=4|AGEN=540|FIDN=-2|FIDS=3|OBJNAM=|LITCHR=2147483641"}));
    CHECK_TEXT(VALUES_OF(cell->features.items), "107=|116=");
    CHECK(cell->features.items->lnam == 0x021CFFFFFFFE0003);
    CHECK_TEXT(test_messages(), "");
    ienc_cell_free(cell);
}

TEST(a_stock_field_is_the_attribute_of_the_cells_edition)
{
    const drawn bridge = {"bridge", "POLYGON((0 0,0 1,1 1,0 0))", "PRIM=3|OBJL=17011|catbrg=1"};
    ienc_cell *cell = drawing_cell("PROFILE=ienc|PRED=2.3", DRAWING(bridge));
    CHECK_TEXT(VALUES_OF(cell->features.items), "9=1");
    ienc_cell_free(cell);
    cell = drawing_cell("PROFILE=ienc|PRED=1.02", DRAWING(bridge));
    CHECK_TEXT(VALUES_OF(cell->features.items), "17006=1");
    ienc_cell_free(cell);
}

TEST(a_value_of_the_wrong_type_is_refused_unless_a_cell_held_it)
{
    CHECK_CONTAINS(refusal_of(NULL, "OBJNAM=Pier|SIGPER=slow"),
                   "8R6A0127.000: layer LIGHTS, feature 1 \"Pier\" at 37 55: field SIGPER is "
                   "\"slow\", expected a number");
    CHECK_CONTAINS(refusal_of(NULL, "SCAMIN=2.5"), "expected a whole number");
    CHECK_CONTAINS(refusal_of(NULL, "COLOUR=reddish"), "is no value's name or code");

    ienc_cell *cell = drawing_cell(
        NULL, DRAWING({"LIGHTS", "POINT(37 55)", "RCID=1|LNAM=0001000000010001|SIGPER=slow"},
                      DRAWN_HEADER));
    CHECK_TEXT(VALUES_OF(cell->features.items), "142=slow");
    CHECK_CONTAINS(test_messages(), "it is written as it is");
    ienc_cell_free(cell);
}

TEST(text_that_a_field_cannot_hold_is_refused_with_the_way_out)
{
    CHECK_CONTAINS(refusal_of(NULL, "OBJNAM=Волга"), "field OBJNAM holds only Latin-1 text, not "
                                                     "\"Волга\"; put the national name in NOBJNM");
    CHECK_CONTAINS(refusal_of(NULL, "NOBJNM=𠀀"), "field NOBJNM has the character U+20000, which "
                                                  "is beyond UCS-2; remove or replace it");
    CHECK_CONTAINS(refusal_of(NULL, "INFORM=a\x1f"), "U+001F");
    CHECK_CONTAINS(refusal_of(NULL, "NOBJNM=\xC2\xEE\xEB"), "field NOBJNM is not UTF-8");
    CHECK_CONTAINS(refusal_of("NALL=1", "NOBJNM=Волга"), "needs lexical level 2");
    CHECK_CONTAINS(refusal_of(NULL, "OBJNAM=a|ATTR_116=b"), "both hold attribute 116");
}

TEST(lexical_levels_rise_to_what_the_text_needs)
{
    ienc_cell *cell = drawing_cell(
        NULL, DRAWING({"LIGHTS", "POINT(37 55)", "OBJNAM=Mühle|NOBJNM=Волга|ATTR_40000=Ока"},
                      {"DSID", NULL, "PROFILE=ru|DSSI_AALL=0|DSSI_NALL=1"}));
    CHECK_INT(cell->header.attribute_level, 1);
    CHECK_INT(cell->header.national_level, 2);
    const ienc_attribute *attributes = cell->features.items->attributes;
    CHECK(!attributes[0].national && attributes[1].national && attributes[2].national);
    ienc_cell_free(cell);
}

TEST(a_field_that_is_no_attribute_costs_one_warning)
{
    ienc_cell_free(drawing_cell(
        NULL, DRAWING({"LIGHTS", "POINT(37 55)", "note=a|COLOUR_T=red|PICREP_F=a|fid=1"},
                      {"LIGHTS", "POINT(38 55)", "note=b"}, {"layer_styles", NULL, "styleQML=x"})));
    CHECK_TEXT(test_messages(),
               DRAWING_PATH ": layer LIGHTS: field note is no attribute of profile ru, and is left "
                            "out\n");
}

TEST(transliteration_fills_only_a_missing_name)
{
    const char *on = "TRANSLITERATE=YES";
    check_values(on, "NOBJNM=Ёлкин Щучье", "116=Yolkin Schuch'e|301=Ёлкин Щучье");
    check_values(on, "NOBJNM=Елец-Заезд, съезд", "116=Yelets-Zayezd, s\"ezd|301=Елец-Заезд, съезд");
    check_values(on, "NOBJNM=ШЛЮЗ №2|UNKNOWN=OBJNAM", "116=SHLYUZ No.2|301=ШЛЮЗ №2");
    check_values(on, "NOBJNM=Ока|OBJNAM=Oka River", "116=Oka River|301=Ока");
    check_values(NULL, "NOBJNM=Ока", "301=Ока");
    CHECK_TEXT(test_messages(), "");
    check_values(on, "NOBJNM=长江", "301=长江");
    CHECK_CONTAINS(test_messages(), "OBJNAM is not filled");
}

TEST(names_of_layers_resolve_in_any_letter_case)
{
    static const struct {
        const char *profile, *layer;
        uint16_t code;
    } cases[] = {
        {"ienc", "BRIDGE_A", 11},
        {"ienc", "bridge_i_A", 17011},
        {"ienc", "bridge_a", 11},
        {"ienc", "BRIDGE_I_A", 17011},
        {"ienc", "bridge", 17011},
        {"ienc", "NOTMRK", 17050},
        {"ru", "depare", 42},
        {"ru", "m_covr", 302},
        {"ru", "objl_40000_p", 40000},
        {"ru", "rivers_and_lakes", 0},
        {"ru", "_A", 0},
    };
    for (size_t i = 0; i < IENC_COUNT(cases); i++) {
        ienc_error error;
        const ienc_profile *profile;
        REQUIRE_OK(ienc_profile_open(cases[i].profile, NULL, &profile, &error));
        CHECK_INT(ienc_layer_meaning_of(profile, cases[i].layer).class_code, cases[i].code);
        ienc_profile_close(profile);
    }
}

TEST(the_class_and_the_other_fields_tell_two_spellings_apart)
{
    static const struct {
        const char *layer, *fields, *expected;
    } cases[] = {
        {"resare", "RESTRN=1", "17004=1"},
        {"RESARE", "restrn=1", "131=1"},
        {"resare", "restrn=1|restrn_i=2", "131=1|17004=2"},
        {"resare", "RESTRN=1|restrn=2", "131=1|17004=2"},
        {"resare", "OBJL=17005|RESTRN=1", "131=1"},
    };
    for (size_t i = 0; i < IENC_COUNT(cases); i++) {
        ienc_cell *cell =
            drawing_cell("PROFILE=ienc",
                         DRAWING({cases[i].layer, "POLYGON((0 0,0 1,1 1,0 0))", cases[i].fields}));
        CHECK_TEXT(VALUES_OF(cell->features.items), cases[i].expected);
        ienc_cell_free(cell);
    }
}

TEST(a_layer_that_names_no_class_is_refused_and_a_forbidden_class_is_warned_of)
{
    CHECK_CONTAINS(drawing_refusal(NULL, DRAWING({"buoys", "POINT(37 55)", NULL})),
                   "layer buoys, feature 1 at 37 55: the layer's name is that of no class");
    ienc_cell_free(drawing_cell(NULL, DRAWING({"buoys", "POINT(37 55)", "OBJL=40000"},
                                              {"notmrk", "POINT(37 55)", NULL},
                                              {"DEPARE", "POINT(37 55)", NULL})));
    const char *messages = test_messages();
    CHECK_CONTAINS(messages, "layer buoys: profile ru does not allow class 40000");
    CHECK_CONTAINS(messages, "profile ru does not allow class notmrk");
    CHECK_CONTAINS(messages, "profile ru does not allow points of class DEPARE");
}
