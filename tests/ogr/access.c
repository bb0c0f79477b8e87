/* Opening cells, and getting at their features. */
#include "cpl_conv.h"

#include "reading.h"

/* Three banks: a diagonal, a short one near it, and a far one with a large record number. */
static ienc_cell *banks_cell(const char *profile)
{
    static const char *const LINES[][2] = {
        {"0 0, 10 10", "1"}, {"8 1, 9 2", "2"}, {"20 20, 30 25", "3"}};
    ienc_cell *cell = sketch_cell(profile);
    cell->header.coordinate_factor = 1;
    for (size_t i = 0; i < IENC_COUNT(LINES); i++) {
        sketch_edge(cell, LINES[i][0]);
        ienc_feature *bank = sketch_feature(cell, COALNE, IENC_PRIMITIVE_LINE, LINES[i][1]);
        sketch_value(cell, bank, SCAMIN, LINES[i][1]);
    }
    cell->features.items[2].id = 4000000000;
    return cell;
}

static const char *driver_of(ienc_cell *cell, const char *options)
{
    GDALDatasetH dataset = reading_open(cell, options);
    const char *name = GDALGetDriverShortName(GDALGetDatasetDriver(dataset));
    GDALClose(dataset);
    return name;
}

TEST(a_sea_chart_stays_with_gdals_driver_unless_a_profile_is_given)
{
    CHECK_TEXT(driver_of(banks_cell("ienc"), ""), "InlandENC");
    CHECK_TEXT(driver_of(banks_cell("s57"), ""), "S57");
    CHECK_TEXT(driver_of(banks_cell("s57"), "PROFILE=s57"), "InlandENC");
    CPLSetThreadLocalConfigOption("INLANDENC_PROFILE", "s57");
    CHECK_TEXT(driver_of(banks_cell("s57"), ""), "InlandENC");
    CPLSetThreadLocalConfigOption("INLANDENC_PROFILE", NULL);

    GDALDatasetH only =
        GDALOpenEx(READING_PATH, GDAL_OF_VECTOR, (const char *[]){"InlandENC", NULL}, NULL, NULL);
    REQUIRE(only != NULL);
    CHECK_TEXT(GDALGetMetadataItem(only, "PROFILE", NULL), "s57");
    GDALClose(only);
}

TEST(a_senseless_option_is_refused)
{
    static const char *const CASES[][2] = {
        {"UPDATES=1000", "UPDATES must be APPLY, IGNORE or a number"},
        {"LANGUAGE=FR", "LANGUAGE must be NATIONAL, EN, RU or ZH"},
        {"PROFILE=xx", "xx"},
        {"CRS=none", "the option CRS is no CRS"}};
    for (size_t i = 0; i < IENC_COUNT(CASES); i++) {
        CHECK(reading_try(banks_cell("ru"), CASES[i][0]) == NULL);
        CHECK_CONTAINS(test_messages(), CASES[i][1]);
    }
}

TEST(the_crs_follows_the_datum_with_longitude_first)
{
    static const struct {
        const char *profile;
        uint32_t datum;
        const char *options, *code;
    } CASES[] = {{"ru", 2, "", "4326"},
                 {"ru", 114, "", "4284"},
                 {"cn", 131, "", "4490"},
                 {"ru", 255, "CRS=EPSG:4284", "4284"}};
    for (size_t i = 0; i < IENC_COUNT(CASES); i++) {
        ienc_cell *cell = banks_cell(CASES[i].profile);
        cell->header.horizontal_datum = CASES[i].datum;
        GDALDatasetH dataset = reading_open(cell, CASES[i].options);
        OGRFeatureH bank = OGR_L_GetNextFeature(reading_layer(dataset, "COALNE"));
        GDALClose(dataset);

        OGRSpatialReferenceH crs = OGR_G_GetSpatialReference(OGR_F_GetGeometryRef(bank));
        REQUIRE(crs != NULL);
        CHECK(crs == OGR_GFld_GetSpatialRef(OGR_F_GetGeomFieldDefnRef(bank, 0)));
        CHECK_TEXT(OSRGetAuthorityCode(crs, NULL), CASES[i].code);
        CHECK_INT(OSRGetAxisMappingStrategy(crs), OAMS_TRADITIONAL_GIS_ORDER);
        CHECK_TEXT(test_messages(), "");
        OGR_F_Destroy(bank);
    }
}

TEST(a_geometrys_crs_is_right_before_anybody_asks_for_the_layers)
{
    static const int CASES[][2] = {{2, 4326}, {114, 4284}, {131, 4490}, {3, 4230}};
    for (size_t i = 0; i < IENC_COUNT(CASES); i++) {
        ienc_cell *cell = banks_cell("cn");
        cell->header.horizontal_datum = (uint32_t)CASES[i][0];
        GDALDatasetH dataset = reading_open(cell, "");
        OGRFeatureH bank = OGR_L_GetNextFeature(reading_layer(dataset, "COALNE"));
        OGRSpatialReferenceH found = OGR_G_GetSpatialReference(OGR_F_GetGeometryRef(bank));
        int count;
        const int *mapping = OSRGetDataAxisToSRSAxisMapping(found, &count);
        CHECK(count == 2 && mapping[0] == 2 && mapping[1] == 1);

        OGRSpatialReferenceH expected = OSRNewSpatialReference(NULL);
        OSRImportFromEPSG(expected, CASES[i][1]);
        OSRSetAxisMappingStrategy(expected, OAMS_TRADITIONAL_GIS_ORDER);
        CHECK(OSRIsSame(found, expected));
        CHECK_TEXT(OSRGetAuthorityCode(found, NULL), OSRGetAuthorityCode(expected, NULL));
        CHECK_TEXT(OSRGetName(found), OSRGetName(expected));
        OSRRelease(expected);
        OGR_F_Destroy(bank);
        GDALClose(dataset);
    }
}

TEST(an_unknown_datum_gives_no_crs_and_a_warning)
{
    ienc_cell *cell = banks_cell("ru");
    cell->header.horizontal_datum = 255;
    GDALDatasetH dataset = reading_open(cell, "");
    CHECK(OGR_L_GetSpatialRef(reading_layer(dataset, "COALNE")) == NULL);
    CHECK_CONTAINS(test_messages(), "HDAT 255");
    GDALClose(dataset);
}

TEST(filters_choose_by_true_geometry_and_by_ignored_fields_too)
{
    GDALDatasetH dataset = reading_open(banks_cell("ru"), "");
    OGRLayerH banks = reading_layer(dataset, "COALNE");
    OGR_L_SetSpatialFilterRect(banks, 8.5, 0, 9.5, 3);
    CHECK_TEXT(reading_column(banks, "SCAMIN"), "2");
    OGR_L_SetSpatialFilterRect(banks, -1e30, -1e30, 1e30, 10);
    CHECK_INT(OGR_L_GetFeatureCount(banks, true), 2);

    OGR_L_SetAttributeFilter(banks, "SCAMIN > 1");
    OGR_L_SetIgnoredFields(banks, (const char *[]){"SCAMIN", "OGR_GEOMETRY", NULL});
    CHECK_TEXT(reading_column(banks, "RCID"), "2");
    CHECK_TEXT(reading_column(banks, "SCAMIN"), "unset");
    CHECK_TEXT(reading_column(banks, "WKT"), "unset");

    OGR_L_SetSpatialFilter(banks, NULL);
    OGR_L_SetIgnoredFields(banks, NULL);
    CHECK_TEXT(reading_column(banks, "SCAMIN"), "2|3");

    OGR_L_SetSpatialFilterRect(reading_layer(dataset, "DSID"), 50, 50, 60, 60);
    CHECK_TEXT(reading_column(reading_layer(dataset, "DSID"), "PROFILE"), "ru");
    GDALClose(dataset);
}

TEST(features_are_found_by_record_number_and_by_index)
{
    ienc_cell *cell = banks_cell("ru");
    cell->features.items[0].id = 2; /* as the next has */
    GDALDatasetH dataset = reading_open(cell, "");
    OGRLayerH banks = reading_layer(dataset, "COALNE");
    CHECK_TEXT(reading_column(banks, "RCID"), "2|2|4000000000");
    CHECK_TEXT(reading_column(banks, "FID"), "1152921504606846976|2|4000000000");

    OGRFeatureH far = OGR_L_GetFeature(banks, 4000000000);
    CHECK(far != NULL && OGR_F_GetFieldAsInteger(far, OGR_F_GetFieldIndex(far, "SCAMIN")) == 3);
    CHECK(OGR_L_GetFeature(banks, 1) == NULL);
    CHECK_INT(OGR_L_SetNextByIndex(banks, 2), OGRERR_NONE);
    OGRFeatureH third = OGR_L_GetNextFeature(banks);
    CHECK(OGR_F_Equal(third, far));
    OGR_F_Destroy(far);
    OGR_F_Destroy(third);

    OGREnvelope extent;
    CHECK_INT(OGR_L_GetExtent(banks, &extent, false), OGRERR_NONE);
    CHECK(extent.MinX == 0 && extent.MinY == 0 && extent.MaxX == 30 && extent.MaxY == 25);
    CHECK_INT(OGR_L_GetFeatureCount(banks, false), 3);
    GDALClose(dataset);
}

static void count_vertices(void *total)
{
    for (int round = 0; round < 10; round++) {
        GDALDatasetH dataset = GDALOpenEx(READING_PATH, GDAL_OF_VECTOR, NULL, NULL, NULL);
        OGRLayerH banks = GDALDatasetGetLayerByName(dataset, "COALNE");
        for (OGRFeatureH bank; (bank = OGR_L_GetNextFeature(banks)) != NULL; OGR_F_Destroy(bank))
            *(int *)total += OGR_G_GetPointCount(OGR_F_GetGeometryRef(bank));
        GDALClose(dataset);
    }
}

TEST(threads_each_open_a_cell)
{
    GDALClose(reading_open(banks_cell("cn"), ""));
    test_count_in_threads(count_vertices, 60);
}
