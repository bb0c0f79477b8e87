#include "drawing.h"

#define A "0001000000010001"
#define WEST "POLYGON((0 0,1 0,1 1,1 2,0 2,0 0))"
#define EAST "POLYGON((1 0,1 1,1 2,2 2,2 0,1 0))"

/* A feature's pointers as ORNT/USAG/MASK, with - for null: "1/1/2 2/3/-". */
static const char *uses_of(const ienc_feature *feature)
{
    static char text[IENC_MESSAGE_SIZE];
    char *next = text;
    for (uint32_t i = 0; i < feature->pointer_count; i++) {
        const ienc_pointer *use = &feature->pointers[i];
        const uint8_t parts[] = {use->orientation, use->usage, use->mask};
        for (int j = 0; j < 3; j++) {
            *next++ = (char)(parts[j] == IENC_NULL ? '-' : '0' + parts[j]);
            *next++ = j < 2 ? '/' : ' ';
        }
    }
    next[next > text ? -1 : 0] = '\0';
    return text;
}

static const ienc_vector *vector_of(const ienc_cell *cell, size_t feature, size_t pointer)
{
    return &cell->vectors.items[cell->features.items[feature].pointers[pointer].target];
}

TEST(a_shared_boundary_is_one_edge)
{
    ienc_cell *cell = drawing_cell(NULL, DRAWING({"LNDARE", WEST, NULL}, {"DEPARE", EAST, NULL},
                                                 {"COALNE", "LINESTRING(1 0,1 1,1 2)", NULL}));
    CHECK_INT(cell->header.edge_count, 3);
    CHECK_INT(cell->header.connected_node_count, 2);
    CHECK_TEXT(uses_of(&cell->features.items[0]), "1/1/2 1/1/2");
    CHECK_TEXT(uses_of(&cell->features.items[1]), "2/1/2 1/1/2");
    CHECK_TEXT(uses_of(&cell->features.items[2]), "2/-/2");
    CHECK_INT(cell->features.items[0].group, 1);
    CHECK_INT(cell->features.items[2].group, 2);
    CHECK_TEXT(test_messages(), "");
    ienc_cell_free(cell);
}

TEST(edges_on_the_data_limit_get_usage_3_and_no_mask)
{
    ienc_cell *cell =
        drawing_cell(NULL, DRAWING({"M_COVR", WEST, "CATCOV=1"}, {"M_COVR", EAST, "CATCOV=1"},
                                   {"DEPARE", EAST, NULL}));
    CHECK_TEXT(uses_of(&cell->features.items[2]), "2/1/2 1/3/-");
    ienc_cell_free(cell);
}

TEST(points_share_a_node_and_use_the_connected_node_of_a_line)
{
    ienc_cell *cell = drawing_cell(
        NULL, DRAWING({"NAVLNE", "LINESTRING(0 0,1 0,2 0)", NULL}, {"BCNSPP", "POINT(1 0)", NULL},
                      {"BOYLAT", "POINT(5 5)", "QUAPOS=4"}, {"LIGHTS", "POINT(5 5)", "QUAPOS=4"}));
    CHECK_INT(cell->header.isolated_node_count, 1);
    CHECK_INT(vector_of(cell, 1, 0)->kind, IENC_RECORD_CONNECTED_NODE);
    CHECK(vector_of(cell, 2, 0) == vector_of(cell, 3, 0));
    CHECK_TEXT(VALUES_OF(vector_of(cell, 2, 0)), "402=4");
    CHECK_TEXT(VALUES_OF(&cell->features.items[2]), "");
    CHECK_TEXT(uses_of(&cell->features.items[2]), "-/-/-");
    ienc_cell_free(cell);
}

TEST(edges_are_cut_where_a_mask_or_a_spatial_attribute_changes)
{
    ienc_cell *cell = drawing_cell(
        "PROFILE=ru", DRAWING({"LNDARE", WEST, "RCID=1|LNAM=" A}, {"DEPARE", EAST, NULL},
                              {"EDGE_ATTRS", "LINESTRING(1 1,1 0)", "MASK=1|OF_RCID=1|OF_LNAM=" A},
                              {"EDGE_ATTRS", "LINESTRING(2 0,2 2)", "QUAPOS=4|UNKNOWN=POSACC"}));
    CHECK_TEXT(uses_of(&cell->features.items[0]), "1/1/2 1/1/1 1/1/2");
    CHECK_TEXT(uses_of(&cell->features.items[1]), "2/1/2 2/1/2 1/1/2 1/1/2 1/1/2");
    CHECK_TEXT(VALUES_OF(vector_of(cell, 1, 3)), "401=|402=4");
    CHECK_TEXT(VALUES_OF(vector_of(cell, 1, 2)), "");
    CHECK_TEXT(test_messages(), "");
    ienc_cell_free(cell);
}

TEST(an_edge_row_that_matches_no_line_is_dropped_with_a_warning)
{
    ienc_cell *cell = drawing_cell(
        NULL, DRAWING({"LNDARE", WEST, NULL}, {"EDGE_ATTRS", "LINESTRING(0 0,1 1)", "QUAPOS=4"},
                      {"EDGE_ATTRS", "LINESTRING(0 0,1 0)", "MASK=1|OF_RCID=7"},
                      {"EDGE_ATTRS", "LINESTRING(0 2,1 2,5 5)", "QUAPOS=4"}));
    const char *messages = test_messages();
    CHECK_CONTAINS(messages, "feature 1 at 0 0: matches no line any more");
    CHECK_CONTAINS(messages, "at 0 2: 1 of its 2 segments match no line");
    CHECK_TEXT(uses_of(&cell->features.items[0]), "1/1/2 1/1/2");
    ienc_cell_free(cell);
}

TEST(a_drawn_line_that_runs_along_itself_costs_a_warning)
{
    ienc_cell *cell = drawing_cell(NULL, DRAWING({"SLCONS", "LINESTRING(0 0,1 0,1 1,0 0)", NULL},
                                                 {"COALNE", "LINESTRING(0 0,1 0)", NULL}));
    CHECK_TEXT(test_messages(), "");
    ienc_cell_free(cell);
    cell = drawing_cell(NULL, DRAWING({"SLCONS", "LINESTRING(0 0,1 0,1 1,1 0,2 0)", NULL}));
    CHECK_CONTAINS(test_messages(), "layer SLCONS, feature 1 at 0 0: the line runs along itself");
    CHECK_INT(cell->header.edge_count, 3);
    ienc_cell_free(cell);
}

TEST(quapos_of_a_drawn_line_goes_to_its_edges)
{
    ienc_cell *cell = drawing_cell(
        NULL, DRAWING({"DEPCNT", "LINESTRING(0 0,1 1)", "QUAPOS=4"}, {"M_QUAL", EAST, "POSACC=2"}));
    CHECK_TEXT(VALUES_OF(&cell->features.items[0]), "401=2");
    CHECK_TEXT(VALUES_OF(&cell->features.items[1]), "");
    CHECK_TEXT(VALUES_OF(vector_of(cell, 1, 0)), "402=4");
    ienc_cell_free(cell);
}

TEST(soundings_regroup_and_depth_wins_over_z)
{
    ienc_cell *cell = drawing_cell(NULL, DRAWING({"SOUNDG", "POINT(1 1 9)", "DEPTH=3.5"},
                                                 {"SOUNDG", "POINT(2 1 -1)", "QUASOU=3"},
                                                 {"SOUNDG", "MULTIPOINT(3 1 4.26,4 1 5)", NULL}));
    REQUIRE(cell->features.count == 2 && vector_of(cell, 0, 0)->point_count == 3);
    CHECK_INT(vector_of(cell, 0, 0)->depths[0], 35);
    CHECK_INT(vector_of(cell, 0, 0)->depths[1], 42);
    CHECK_INT(vector_of(cell, 1, 0)->depths[0], -10);
    CHECK_CONTAINS(test_messages(), "depths are rounded to the shoal side, in steps of 1/10");
    ienc_cell_free(cell);
    CHECK_CONTAINS(drawing_refusal(NULL, DRAWING({"SOUNDG", "POINT(1 1)", NULL})), "needs a depth");
}

TEST(an_edited_sounding_leaves_its_record)
{
    ienc_cell *cell =
        drawing_cell(NULL, DRAWING({"SOUNDG", "POINT(1 1 1)", "RCID=1|QUAPOS=4|LNAM=" A},
                                   {"SOUNDG", "POINT(2 1 2)", "RCID=1|LNAM=" A},
                                   {"SOUNDG", "POINT(3 1 3)", "RCID=1|LNAM=" A},
                                   {"SOUNDG", "POINT(4 1 4)", "RCID=2|LNAM=" A}, DRAWN_HEADER));
    REQUIRE(cell->features.count == 3);
    CHECK_TEXT(VALUES_OF(vector_of(cell, 0, 0)), "402=4");
    CHECK(cell->features.items[0].lnam != 0x0001000000010001);
    CHECK(cell->features.items[1].lnam == 0x0001000000010001);
    CHECK_INT(vector_of(cell, 1, 0)->point_count, 2);
    ienc_cell_free(cell);
}

static size_t count_features(const drawn *features)
{
    ienc_cell *cell = drawing_cell(NULL, features);
    const size_t count = cell->features.count;
    ienc_cell_free(cell);
    return count;
}

TEST(parts_become_features_unless_a_cell_had_them_in_one)
{
    const char *apart = "MULTILINESTRING((0 0,1 0),(1 0,2 0),(5 5,6 6))";
    CHECK_INT(count_features(DRAWING({"COALNE", apart, "LNAM=" A})), 2);
    CHECK_INT(count_features(DRAWING({"COALNE", apart, "RCID=1|LNAM=" A}, DRAWN_HEADER)), 1);
    CHECK_INT(count_features(DRAWING({"BOYLAT", "MULTIPOINT(0 0,1 1)", NULL})), 2);
    CHECK_INT(
        count_features(DRAWING({"LNDARE",
                                "GEOMETRYCOLLECTION(POINT(20 20),POINT EMPTY,MULTIPOLYGON(((0 "
                                "0,0 9,9 0,0 0),(1 1,1 2,2 1,1 1)),((9 9,9 8,8 9,9 9))))",
                                NULL})),
        3);
}

TEST(a_curve_becomes_a_line)
{
    ienc_cell *cell =
        drawing_cell(NULL, DRAWING({"ACHARE", "CURVEPOLYGON(CIRCULARSTRING(0 0,2 0,0 0))", NULL}));
    REQUIRE(cell->header.edge_count == 1);
    CHECK(vector_of(cell, 0, 0)->point_count > 50);
    ienc_cell_free(cell);
}

TEST(bad_geometry_is_refused_by_layer_and_feature)
{
    static const char *const cases[][2] = {
        {"POLYGON((0 0,2 2,2 0,0 2,0 0))", "layer LNDARE, feature 1 at 0 0: invalid polygon: "
                                           "Self-intersection at 1.0000000 1.0000000"},
        {"POLYGON((0 0,0 1,1 0,0 0),(5 5,5 6,6 5,5 5))", "Hole lies outside shell"},
        {"POLYGON((0 0,0 0.00000001,1 0,0 0))", "Too few points"},
        {"LINESTRING(1 1,1.00000001 1)", "invalid line: No length"},
        {"POINT(37 91)", "position 37 91 is out of range"},
        {"POINT(500000 6100000)", "give the layer's CRS"},
        {NULL, "no geometry, which class LNDARE needs"},
    };
    for (size_t i = 0; i < IENC_COUNT(cases); i++)
        CHECK_CONTAINS(drawing_refusal(NULL, DRAWING({"LNDARE", cases[i][0], NULL})), cases[i][1]);
    CHECK_CONTAINS(drawing_refusal("COMF=25000000", DRAWING({"LNDARE", "POINT(120 30)", NULL})),
                   "out of range at COMF 25000000");
}

TEST(a_cell_keeps_a_faulty_polygon_unless_a_user_has_reshaped_or_copied_it)
{
    const char *pinched = "POLYGON((0 0,0 4,2 4,1 2,3 2,2 4,4 4,4 0,0 0))";
    const char *crossed = "POLYGON((0 0,2 2,2 0,0 2,0 0))", *identity = "RCID=1|LNAM=" A;
    CHECK_CONTAINS(drawing_refusal(NULL, DRAWING({"LNDARE", pinched, NULL})), "invalid polygon");
    const char *dragged = "POLYGON((0 0,2 2,2.012345678 0,0 2,0 0))";
    CHECK_CONTAINS(drawing_refusal(NULL, DRAWING({"LNDARE", dragged, identity}, DRAWN_HEADER)),
                   "invalid polygon");
    CHECK_CONTAINS(drawing_refusal(NULL, DRAWING({"LNDARE", crossed, identity},
                                                 {"LNDARE", pinched, identity}, DRAWN_HEADER)),
                   "invalid polygon");
    CHECK_INT(count_features(DRAWING({"LNDARE", crossed, identity}, DRAWN_HEADER)), 1);
    CHECK_INT(count_features(DRAWING({"LNDARE", pinched, identity}, DRAWN_HEADER)), 1);
    CHECK_CONTAINS(test_messages(), "it is written as it is");
    ienc_cell_free(
        drawing_cell("CHECK_GEOMETRY=NO",
                     DRAWING({"LNDARE", crossed, NULL}, {"LNDARE", "LINESTRING(1 1,1 1)", NULL})));
    CHECK_CONTAINS(test_messages(), "invalid line: No length");
}

static uint32_t count_edges(const char *options, const drawn *features)
{
    ienc_cell *cell = drawing_cell(options, features);
    const uint32_t count = cell->header.edge_count;
    ienc_cell_free(cell);
    return count;
}

TEST(only_drawn_layers_snap_unless_asked)
{
    const drawn bank = {"COALNE", "LINESTRING(0 0,2 0)", NULL};
    const drawn pier = {"SLCONS", "LINESTRING(1 0.0000003,1 1)", NULL};
    CHECK_INT(count_edges(NULL, DRAWING(bank, pier)), 3);
    CHECK_INT(count_edges("SNAP=0", DRAWING(bank, pier)), 2);
    CHECK_INT(count_edges("SNAP=0.02", DRAWING(bank, pier)), 2);
    CHECK_INT(count_edges(NULL, DRAWING(bank, pier, DRAWN_HEADER)), 2);
    CHECK_INT(count_edges("SNAP=0.05", DRAWING(bank, pier, DRAWN_HEADER)), 3);
    CHECK_INT(count_edges(NULL, DRAWING(bank, {"SLCONS", "LINESTRING(1 -1,1 1)", NULL})), 2);
}

TEST(a_feature_that_snapping_would_spoil_stays_and_its_neighbours_come_to_it)
{
    ienc_cell *cell =
        drawing_cell(NULL, DRAWING({"COALNE", "LINESTRING(-0.0000001 0,-2 -1)", NULL},
                                   {"PYLONS", "POLYGON((0 0,0 0.0000003,0.0000003 0,0 0))", NULL}));
    CHECK_CONTAINS(test_messages(), "layer PYLONS, feature 1 at 0 0: not snapped");
    CHECK_INT(cell->header.connected_node_count, 2);
    CHECK_INT(cell->vectors.items[0].points->x, 0);
    CHECK_INT(vector_of(cell, 1, 0)->point_count, 2);
    ienc_cell_free(cell);
}

static ienc_status write_a_little_of_everything(void *context, ienc_error *error)
{
    (void)context;
    ienc_cell *cell;
    const ienc_status status = drawing_build(
        "TRANSLITERATE=YES|SNAP=0.05",
        DRAWING({"M_COVR", "POLYGON((0 0,0 2,2 2,2 0,0 0))", "CATCOV=1"},
                {"LNDARE", WEST, "RCID=1|NOBJNM=Ока|LNAM=" A}, {"LNDARE", EAST, "RCID=1|LNAM=" A},
                {"SOUNDG", "POINT(1 1 1)", "QUAPOS=4"},
                {"BOYLAT", "POINT(1 1)", "UNKNOWN=COLOUR|LNAM_REFS=" A},
                {"EDGE_ATTRS", "LINESTRING(1 0,1 1)", "MASK=1|POSACC=2.0"}, DRAWN_HEADER),
        &cell, error);
    ienc_cell_free(cell);
    return status;
}

TEST(every_failed_allocation_is_reported)
{
    test_fail_each_allocation(write_a_little_of_everything, NULL);
}
