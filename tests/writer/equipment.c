#include "writer/equipment.h"

#include "profile/names.h"
#include "support/test.h"
#include "writer/drawing.h"

/* Each master with its slaves: "BOYLAT>LIGHTS ". */
static void check_slaves(const char *options, const drawn *features, const char *expected)
{
    ienc_cell *cell = drawing_cell(options, features);
    const ienc_profile *profile;
    ienc_error error;
    REQUIRE_OK(ienc_profile_open(options != NULL ? "cn" : "ru", NULL, &profile, &error));
    ienc_buffer text = {0};
    ienc_array_for (const ienc_feature, master, &cell->features)
        ienc_array_for (const ienc_feature, slave, &cell->features)
            if (ienc_feature_is_related(master, slave->lnam))
                ienc_buffer_printf(&text, "%s>%s ",
                                   ienc_name_of_class(profile, master->class_code).text,
                                   ienc_name_of_class(profile, slave->class_code).text);
    CHECK_TEXT(ienc_buffer_text(&text), expected);
    ienc_buffer_free(&text);
    ienc_profile_close(profile);
    ienc_cell_free(cell);
}

#define AT(layer)                                                                                  \
    {                                                                                              \
        layer, "POINT(37 55)", NULL                                                                \
    }

TEST(drawn_equipment_becomes_the_slave_of_the_one_structure_under_it)
{
    check_slaves(
        NULL,
        DRAWING(AT("LIGHTS"), AT("DAYMAR"), AT("BCNLAT"), {"TOPMAR", "POINT(37 55.001)", NULL}),
        "BCNLAT>LIGHTS BCNLAT>DAYMAR ");
    check_slaves(NULL, DRAWING(AT("LIGHTS"), AT("DAYMAR")), "DAYMAR>LIGHTS ");
    check_slaves("PROFILE=cn", DRAWING(AT("LIGHTS"), AT("BOYNVG")), "BOYNVG>LIGHTS ");
    check_slaves(NULL, DRAWING(AT("LIGHTS"), AT("WRECKS")), "");
    CHECK_TEXT(test_messages(), "");
    check_slaves(NULL, DRAWING(AT("LIGHTS"), AT("BOYLAT"), AT("BCNLAT")), "");
    CHECK_CONTAINS(test_messages(), "stands on 2 structures");
}

TEST(features_from_a_cell_gain_no_relation_but_are_named_when_they_come_apart)
{
    check_slaves(NULL,
                 DRAWING({"LIGHTS", "POINT(37 55)", "RCID=1|LNAM=0001000000010001"},
                         {"BOYLAT", "POINT(37 55)", "RCID=2|LNAM=0001000000020001"}, DRAWN_HEADER),
                 "");
    CHECK_TEXT(test_messages(), "");
    check_slaves(NULL,
                 DRAWING({"LIGHTS", "POINT(37 55)", "RCID=1|LNAM=0001000000010001"},
                         {"BOYLAT", "POINT(37.1 55)",
                          "RCID=2|LNAM=0001000000020001|LNAM_REFS=0001000000010001"},
                         DRAWN_HEADER),
                 "BOYLAT>LIGHTS ");
    CHECK_CONTAINS(
        test_messages(),
        "LIGHTS 0001000000010001 is not at the place of its master BOYLAT 0001000000020001");
}
