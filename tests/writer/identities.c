#include "drawing.h"

#define A "0001000000010001"
#define B "0001000000020001"
#define GONE "0001000000090001"

static const ienc_lnam LNAM_A = 0x0001000000010001, LNAM_B = 0x0001000000020001;

enum { BOYLAT = 17, LIGHTS = 75, M_COVR = 302, C_AGGR = 400 };

TEST(records_come_in_the_standards_order_with_slaves_first)
{
    ienc_cell *cell = drawing_cell(
        NULL, DRAWING({"C_AGGR", NULL, "LNAM_REFS=" A "," B},
                      {"BOYLAT", "POINT(1 1)", "LNAM=" A "|LNAM_REFS=" B},
                      {"LIGHTS", "POINT(1 1)", "LNAM=" B}, {"SOUNDG", "POINT(1 2 3)", NULL},
                      {"M_COVR", "POLYGON((0 0,0 9,9 0,0 0))", NULL}));
    const uint16_t classes[] = {M_COVR, LIGHTS, BOYLAT, IENC_CLASS_SOUNDG, C_AGGR};
    REQUIRE(cell->features.count == IENC_COUNT(classes) && cell->vectors.count == 4);
    for (size_t i = 0; i < IENC_COUNT(classes); i++) {
        CHECK_INT(cell->features.items[i].class_code, classes[i]);
        CHECK_INT(cell->features.items[i].id, i + 1);
    }
    CHECK_INT(cell->features.items[2].relations->indicator, IENC_SLAVE);
    CHECK_INT(cell->features.items[4].relations[1].indicator, IENC_PEER);
    CHECK(cell->vectors.items[0].depths != NULL);
    CHECK_INT(cell->vectors.items[1].kind, IENC_RECORD_ISOLATED_NODE);
    CHECK_INT(cell->vectors.items[2].kind, IENC_RECORD_CONNECTED_NODE);
    CHECK_INT(cell->header.meta_count, 1);
    CHECK_INT(cell->header.geo_count, 3);
    CHECK_INT(cell->header.collection_count, 1);
    ienc_cell_free(cell);
}

TEST(masters_that_point_at_each_other_are_both_written)
{
    ienc_cell *cell =
        drawing_cell(NULL, DRAWING({"BOYLAT", "POINT(1 1)", "LNAM=" A "|LNAM_REFS=" B},
                                   {"LIGHTS", "POINT(1 1)", "LNAM=" B "|LNAM_REFS=" A}));
    REQUIRE(cell->features.count == 2);
    CHECK(cell->features.items[0].lnam == LNAM_B && cell->features.items[1].lnam == LNAM_A);
    ienc_cell_free(cell);
}

TEST(generated_identifiers_differ_and_do_not_depend_on_other_features)
{
    ienc_cell *two =
        drawing_cell(NULL, DRAWING({"LIGHTS", "POINT(1 1)", NULL}, {"LIGHTS", "POINT(1 1)", NULL}));
    ienc_cell *other =
        drawing_cell(NULL, DRAWING({"BOYLAT", "POINT(2 1)", NULL}, {"LIGHTS", "POINT(1 1)", NULL}));
    CHECK(two->features.items[0].lnam != two->features.items[1].lnam);
    CHECK(two->features.items[0].lnam == other->features.items[1].lnam);
    CHECK_INT(two->features.items[0].lnam >> 48, 42018);
    ienc_cell_free(two);
    ienc_cell_free(other);
}

TEST(a_repeated_lnam_stays_but_a_repeated_rcid_is_a_new_feature)
{
    ienc_cell *cell = drawing_cell(NULL, DRAWING({"BOYLAT", "POINT(1 1)", "RCID=1|LNAM=" A},
                                                 {"BOYLAT", "POINT(2 1)", "RCID=2|LNAM=" A},
                                                 {"BOYLAT", "POINT(3 1)", "RCID=2|LNAM=" A}));
    REQUIRE(cell->features.count == 3);
    CHECK(cell->features.items[0].lnam == LNAM_A && cell->features.items[1].lnam == LNAM_A);
    CHECK(cell->features.items[2].lnam != LNAM_A);
    ienc_cell_free(cell);
}

TEST(a_pasted_master_gets_the_slave_that_was_pasted_with_it)
{
    const char *buoy = "RCID=2|LNAM=" A "|LNAM_REFS=" B "|FFPT_RIND=2", *light = "RCID=1|LNAM=" B;
    ienc_cell *cell =
        drawing_cell(NULL, DRAWING({"BOYLAT", "POINT(1 1)", buoy}, {"BOYLAT", "POINT(2 1)", buoy},
                                   {"BOYLAT", "POINT(3 1)", buoy}, {"LIGHTS", "POINT(1 1)", light},
                                   {"LIGHTS", "POINT(2 1)", light}));
    const ienc_feature *features = cell->features.items;
    CHECK(features[2].relations->lnam == LNAM_B);
    CHECK(features[3].relations->lnam == features[1].lnam && features[1].lnam != LNAM_B);
    CHECK_INT(features[4].relation_count, 0);
    CHECK_CONTAINS(test_messages(), "that slave stays with the original");
    ienc_cell_free(cell);
}

TEST(a_relation_to_a_deleted_feature_is_dropped_with_a_warning)
{
    ienc_cell *cell = drawing_cell(
        NULL, DRAWING({"LIGHTS", "POINT(1 1)", "LNAM=" B},
                      {"BOYLAT", "POINT(1 1)",
                       "LNAM_REFS=" GONE "," B "|FFPT_RIND=2,3|FFPT_COMT=[\"\",\"a, b\"]"}));
    const ienc_feature *buoy = &cell->features.items[1];
    REQUIRE(buoy->relation_count == 1);
    CHECK(buoy->relations->lnam == LNAM_B && buoy->relations->indicator == IENC_PEER);
    CHECK_TEXT(buoy->relations->comment, "a, b");
    CHECK_CONTAINS(test_messages(), "the relation to " GONE " is dropped");
    ienc_cell_free(cell);
}

TEST(a_list_of_relations_that_was_cut_short_is_refused)
{
#define FIVE A "," A "," A "," A "," A
    static const char *const cases[][2] = {
        {"LNAM_REFS=" FIVE "," FIVE "," FIVE "|FFPT_RIND=3,3,3,3,3,3,3,3,3,3,3,3,3,3,3,3",
         "LNAM_REFS is cut short"},
        {"LNAM_REFS=(2:" A ",0001", "LNAM_REFS is cut short"},
        {"LNAM_REFS=" A ",0001", "has \"0001\", expected 16 hex digits"},
        {"LNAM_REFS=" A "|FFPT_RIND=3,3", "has 1 items and FFPT_RIND 2"},
        {"LNAM_REFS=" A "|FFPT_RIND=x", "expected 1, 2 or 3"},
        {"LNAM=buoy", "field LNAM is \"buoy\""},
    };
    for (size_t i = 0; i < IENC_COUNT(cases); i++)
        CHECK_CONTAINS(drawing_refusal(NULL, DRAWING({"C_AGGR", NULL, cases[i][0]})), cases[i][1]);
}

TEST(editing_keeps_numbers_and_nodes)
{
    ienc_cell *previous = drawing_cell(
        NULL, DRAWING({"COALNE", "LINESTRING(0 0,1 0,2 0)", NULL}, {"BOYLAT", "POINT(1 0)", NULL}));
    ienc_error error;
    ienc_writer *writer;
    ienc_writer_options options = {.path = "other.000", .previous = previous};
    REQUIRE_OK(ienc_profile_open("ru", NULL, &options.profile, &error));
    REQUIRE_OK(ienc_writer_new(&options, &writer, &error));
    REQUIRE_OK(drawing_add(writer, DRAWING({"SLCONS", "LINESTRING(2 0,3 1)", NULL}), &error));
    REQUIRE_OK(drawing_add(writer, DRAWING({"COALNE", "LINESTRING(0 0,1 0,2 0)", "RCID=1|LNAM=" A}),
                           &error));
    ienc_cell *cell;
    REQUIRE_OK(ienc_writer_finish(writer, &cell, &error));

    CHECK_TEXT(cell->header.name, "8R6A0127.000");
    CHECK_INT(cell->features.items[ienc_writer_record_of(writer, 0)].id, 3);
    CHECK_INT(cell->features.items[ienc_writer_record_of(writer, 1)].id, 1);
    REQUIRE(cell->header.connected_node_count == 4);
    CHECK_INT(cell->vectors.items[2].points->x, 20000000);

    OGRFeatureH bad = drawn_feature(&(drawn){"BOYLAT", "POINT(1 0)", "OBJNAM=Буй"});
    CHECK_FAILS(ienc_writer_check(&options, "BOYLAT", bad, &error), IENC_INVALID, "field OBJNAM");
    OGR_F_Destroy(bad);
    ienc_writer_free(writer);
    ienc_cell_free(cell);
    ienc_cell_free(previous);
    ienc_profile_close(options.profile);
}
