#include <string.h>

#include "merge/set.h"
#include "ogr/open_cell.h"
#include "support/sketch.h"
#include "support/test.h"

enum { VERDAT = 185, INLAND_VERDAT = 17005 };

static OGRFeatureDefnH definition_of(const ienc_set *set, const char *layer)
{
    OGRLayerH found = GDALDatasetGetLayerByName(ienc_schema_dataset(set->survey.schema), layer);
    REQUIRE(found != NULL);
    return OGR_L_GetLayerDefn(found);
}

/* The feature number `index` of a layer; the caller destroys it. */
static OGRFeatureH feature_of(ienc_set *set, const char *layer, int index)
{
    ienc_set_cursor cursor = {.set = set, .schema = set->survey.schema};
    GDALDatasetH model = ienc_schema_dataset(cursor.schema);
    while (OGR_L_GetLayerDefn(GDALDatasetGetLayer(model, cursor.layer)) !=
           definition_of(set, layer))
        cursor.layer++;
    OGRFeatureH feature = NULL;
    ienc_error error;
    for (int i = 0; i <= index; i++) {
        OGR_F_Destroy(feature);
        REQUIRE_OK(ienc_set_cursor_next(&cursor, &feature, &error));
    }
    ienc_set_cursor_free(&cursor);
    REQUIRE(feature != NULL);
    return feature;
}

static const char *text_of(OGRFeatureH feature, const char *field)
{
    const int index = OGR_F_GetFieldIndex(feature, field);
    return index >= 0 ? OGR_F_GetFieldAsString(feature, index) : "(no such field)";
}

/* Saves a cell with one buoy, which has these two attributes. */
static void save_buoy(const char *path, uint16_t code, const char *value, const char *scamin)
{
    ienc_cell *cell = sketch_cell("ienc");
    ienc_feature *buoy = sketch_point(cell, BOYLAT, "1 2");
    sketch_value(cell, buoy, code, value);
    sketch_value(cell, buoy, SCAMIN, scamin);
    sketch_save(cell, path);
}

TEST(fields_that_differ_in_type_or_only_in_letter_case_keep_their_values)
{
    save_buoy(TEST_FOLDER "/A.000", VERDAT, "3", "22000");
    save_buoy(TEST_FOLDER "/B.000", INLAND_VERDAT, "31", "about 5");
    save_buoy(TEST_FOLDER "/C.000", INLAND_VERDAT, "", "1");
    ienc_set set;
    ienc_error error;
    REQUIRE_OK(ienc_set_open(&set, TEST_FOLDER, NULL, ienc_ogr_open_cell, &error));
    static const char *const fields[] = {"CELL", "VERDAT", "verdat_i", "SCAMIN", "UNKNOWN"};
    static const char *const rows[][IENC_COUNT(fields)] = {{"A", "3", "", "22000", ""},
                                                           {"B", "", "31", "about 5", ""},
                                                           {"C", "", "", "1", "verdat_i"}};
    for (size_t row = 0; row < IENC_COUNT(rows); row++) {
        OGRFeatureH buoy = feature_of(&set, "BOYLAT", (int)row);
        for (size_t i = 0; i < IENC_COUNT(fields); i++)
            CHECK_TEXT(text_of(buoy, fields[i]), rows[row][i]);
        OGR_F_Destroy(buoy);
    }
    ienc_set_close(&set);
}

static void save_coast(const char *path, const char *edges, bool with_point)
{
    ienc_cell *cell = sketch_cell("ienc");
    sketch_edge(cell, "0 0, 1 1");
    sketch_edge(cell, "5 5, 6 6");
    sketch_feature(cell, COALNE, IENC_PRIMITIVE_LINE, edges);
    if (with_point)
        sketch_point(cell, COALNE, "9 9");
    sketch_save(cell, path);
}

TEST(a_layer_that_cells_name_and_type_differently_is_one)
{
    save_coast(TEST_FOLDER "/A.000", "1", false);
    save_coast(TEST_FOLDER "/B.000", "1 2", true);
    ienc_set set;
    ienc_error error;
    REQUIRE_OK(ienc_set_open(&set, TEST_FOLDER, NULL, ienc_ogr_open_cell, &error));
    CHECK_INT(GDALDatasetGetLayerCount(ienc_schema_dataset(set.survey.schema)), 3);
    CHECK_INT(OGR_FD_GetGeomType(definition_of(&set, "COALNE_P")), wkbPoint);
    CHECK_INT(OGR_FD_GetGeomType(definition_of(&set, "COALNE_L")), wkbMultiLineString);
    OGRFeatureH single = feature_of(&set, "COALNE_L", 0);
    CHECK_INT(OGR_G_GetGeometryType(OGR_F_GetGeometryRef(single)), wkbMultiLineString);
    OGR_F_Destroy(single);
    ienc_set_close(&set);
}

TEST(a_cell_makes_room_for_others_and_must_be_the_same_when_it_comes_back)
{
    save_buoy(TEST_FOLDER "/A.000", VERDAT, "3", "1");
    save_buoy(TEST_FOLDER "/B.000", VERDAT, "4", "1");
    ienc_set set;
    ienc_error error;
    REQUIRE_OK(ienc_set_open(&set, TEST_FOLDER, NULL, ienc_ogr_open_cell, &error));
    set.open_limit = 0;
    for (int round = 0; round < 2; round++) {
        OGRFeatureH second = feature_of(&set, "BOYLAT", 1);
        CHECK_TEXT(text_of(second, "VERDAT"), "4");
        CHECK(set.cells.items[0].dataset == NULL);
        OGR_F_Destroy(second);
    }
    save_buoy(TEST_FOLDER "/A.000", VERDAT, "3", "no number");

    ienc_set_cursor cursor = {.set = &set, .schema = set.survey.schema};
    OGRFeatureH feature = NULL;
    CHECK_FAILS(ienc_set_cursor_next(&cursor, &feature, &error), IENC_IO,
                "A.000: the layer BOYLAT has changed");
    ienc_set_cursor_free(&cursor);
    ienc_set_close(&set);
}

TEST(cells_with_one_name_get_names_that_no_other_has)
{
    const char *paths[] = {"a/X.000", "b/x.000", "X_2.000", "c/X.000"}, **names = NULL;
    ienc_arena arena = {0};
    ienc_error error;
    REQUIRE_OK(
        ienc_name_cells(&(ienc_file_paths){paths, IENC_COUNT(paths), 0}, &arena, &names, &error));
    CHECK_TEXT(names[0], "X");
    CHECK_TEXT(names[1], "x_3");
    CHECK_TEXT(names[2], "X_2");
    CHECK_TEXT(names[3], "X_4");
    CHECK_CONTAINS(test_messages(), "b/x.000: another cell is named x, so this one goes by x_3");
    ienc_arena_free(&arena);
}

static ienc_status read_first_feature(void *context, ienc_error *error)
{
    (void)context;
    ienc_set set;
    ienc_status status = ienc_set_open(&set, TEST_FOLDER, NULL, ienc_ogr_open_cell, error);
    ienc_set_cursor cursor = {.set = &set, .schema = set.survey.schema};
    OGRFeatureH feature = NULL;
    if (status == IENC_OK)
        status = ienc_set_cursor_next(&cursor, &feature, error);
    OGR_F_Destroy(feature);
    ienc_set_cursor_free(&cursor);
    ienc_set_close(&set);
    /* A cell's layer can report only through GDAL. */
    return strstr(test_messages(), "out of memory") != NULL ? IENC_NO_MEMORY : status;
}

TEST(a_set_survives_the_failure_of_any_allocation)
{
    save_buoy(TEST_FOLDER "/A.000", VERDAT, "3", "1");
    test_fail_each_allocation(read_first_feature, NULL);
}
