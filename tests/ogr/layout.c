/* The names, types and values of the GIS layout. */
#include "reading.h"

#include "base/file.h"

/* Coordinates are whole degrees. */
static ienc_cell *coarse_cell(const char *profile)
{
    ienc_cell *cell = sketch_cell(profile);
    cell->header.coordinate_factor = 1;
    sketch_edge(cell, "0 0, 0 9, 9 9, 0 0");
    return cell;
}

static void add_buoy(ienc_cell *cell, uint16_t code, const char *value)
{
    ienc_feature *buoy = sketch_point(cell, BOYLAT, "1 2");
    sketch_value(cell, buoy, code, value);
}

TEST(layers_are_named_by_class_and_primitive)
{
    ienc_cell *cell = coarse_cell("ienc");
    sketch_point(cell, LIGHTS, "1 1");
    sketch_feature(cell, LNDARE, IENC_PRIMITIVE_AREA, "1");
    sketch_feature(cell, INLAND_BRIDGE, IENC_PRIMITIVE_AREA, "1");
    sketch_feature(cell, BRIDGE, IENC_PRIMITIVE_AREA, "1");
    sketch_point(cell, BOYLAT, "1 1");
    sketch_feature(cell, BOYLAT, IENC_PRIMITIVE_LINE, "1");
    sketch_point(cell, 31000, "1 1");
    sketch_feature(cell, C_AGGR, IENC_PRIMITIVE_NONE, "");
    GDALDatasetH dataset = reading_open(cell, "");

    static const struct {
        const char *name;
        OGRwkbGeometryType type;
    } LAYERS[] = {{"LIGHTS", wkbPoint},        {"LNDARE_A", wkbPolygon},   {"BOYLAT_P", wkbPoint},
                  {"BOYLAT_L", wkbLineString}, {"OBJL_31000_P", wkbPoint}, {"C_AGGR", wkbNone}};
    for (size_t i = 0; i < IENC_COUNT(LAYERS); i++)
        CHECK_INT(OGR_L_GetGeomType(reading_layer(dataset, LAYERS[i].name)), LAYERS[i].type);
    CHECK_INT(GDALDatasetGetLayerCount(dataset), 9);
    CHECK_TEXT(OGR_L_GetName(GDALDatasetGetLayer(dataset, 8)), "DSID");

    /* GDAL's own names, which letter case tells apart. */
    CHECK_TEXT(reading_column(reading_layer(dataset, "bridge"), "OBJL"), "17011");
    CHECK_TEXT(reading_column(reading_layer(dataset, "BRIDGE"), "OBJL"), "11");
    CHECK_TEXT(reading_column(reading_layer(dataset, "BOYLAT"), "WKT"),
               "POINT (1 1)|LINESTRING (0 0,0 9,9 9,0 0)");
    CHECK(GDALDatasetGetLayerByName(dataset, "lndare") == reading_layer(dataset, "LNDARE"));
    CHECK(GDALDatasetGetLayerByName(dataset, "DEPARE") == NULL);
    CHECK_TEXT(test_messages(), "");
    GDALClose(dataset);
}

TEST(a_lower_case_name_is_marked_where_it_meets_its_namesake)
{
    enum { CATLAM = 36, INLAND_CATLAM = 17011, INLAND_BOYLAT = 17029 };
    ienc_cell *cell = coarse_cell("ienc");
    add_buoy(cell, INLAND_CATLAM, "1");
    sketch_value(cell, cell->features.items, CATLAM, "2");
    sketch_point(cell, INLAND_BOYLAT, "1 1");
    GDALDatasetH dataset = reading_open(cell, "");
    CHECK_TEXT(reading_column(reading_layer(dataset, "BOYLAT"), "catlam_i"), "1");
    CHECK_TEXT(reading_column(reading_layer(dataset, "BOYLAT"), "CATLAM"), "2");
    reading_field(reading_layer(dataset, "boylat_i"), "catlam");
    GDALClose(dataset);
}

TEST(a_users_attribute_gives_way_to_a_name_or_alias_that_is_taken)
{
    static const char TABLE[] = "code\tacronym\tname\ttype\n"
                                "31001\townAtt\tOwn name\tS\n"
                                "31002\townatt\tOwn name\tS\n";
    ienc_error error;
    VSIMkdirRecursive(TEST_FOLDER "/tables/ienc", 0755);
    REQUIRE_OK(ienc_file_write(TEST_FOLDER "/tables/ienc/attributes.tsv", ienc_bytes_of_text(TABLE),
                               &error));
    ienc_cell *cell = coarse_cell("ienc");
    add_buoy(cell, 31001, "a");
    add_buoy(cell, 31002, "b");
    GDALDatasetH dataset = reading_open(cell, "PROFILE_DIR=" TEST_FOLDER "/tables");
    OGRLayerH buoys = reading_layer(dataset, "BOYLAT");
    CHECK_TEXT(reading_column(buoys, "ATTR_31002"), "unset|b");
    CHECK_TEXT(OGR_Fld_GetAlternativeNameRef(reading_field(buoys, "ownAtt")), "Own name");
    CHECK_TEXT(OGR_Fld_GetAlternativeNameRef(reading_field(buoys, "ATTR_31002")),
               "Own name (ATTR_31002)");
    GDALClose(dataset);
}

TEST(a_layer_is_multi_only_where_a_feature_needs_it)
{
    ienc_cell *cell = coarse_cell("ru");
    sketch_edge(cell, "20 0, 21 0");
    sketch_feature(cell, COALNE, IENC_PRIMITIVE_LINE, "2");
    sketch_feature(cell, COALNE, IENC_PRIMITIVE_LINE, "2 2");
    GDALDatasetH dataset = reading_open(cell, "");
    CHECK_INT(OGR_L_GetGeomType(reading_layer(dataset, "COALNE")), wkbMultiLineString);
    CHECK_TEXT(reading_column(reading_layer(dataset, "COALNE"), "WKT"),
               "MULTILINESTRING ((20 0,21 0))|MULTILINESTRING ((20 0,21 0),(20 0,21 0))");
    GDALClose(dataset);
}

TEST(fields_have_the_type_of_their_attribute_unless_a_value_forbids_it)
{
    ienc_cell *cell = coarse_cell("ru");
    add_buoy(cell, SCAMIN, " 0120");
    add_buoy(cell, DRVAL1, "15,4"); /* not bound to buoys */
    add_buoy(cell, COLOUR, ",4");
    add_buoy(cell, BOYSHP, "1,2");
    add_buoy(cell, 30001, "007");
    GDALDatasetH dataset = reading_open(cell, "");
    OGRLayerH buoys = reading_layer(dataset, "BOYLAT");

    static const struct {
        const char *name;
        OGRFieldType type;
        const char *values;
    } FIELDS[] = {{"SCAMIN", OFTInteger, "120|unset|"},
                  {"DRVAL1", OFTReal, "unset|15.4|"},
                  {"COLOUR", OFTString, "|,4|"},
                  {"BOYSHP", OFTString, "|1,2|"},
                  {"ATTR_30001", OFTString, "unset|007"},
                  {"CATLAM", OFTInteger, "unset"},
                  {"LNAM", OFTString, "A422000000010001|A4"},
                  {"RCID", OFTInteger, "1|2|3|4|5"}};
    for (size_t i = 0; i < IENC_COUNT(FIELDS); i++) {
        CHECK_INT(OGR_Fld_GetType(reading_field(buoys, FIELDS[i].name)), FIELDS[i].type);
        CHECK_CONTAINS(reading_column(buoys, FIELDS[i].name), FIELDS[i].values);
    }
    CHECK_TEXT(OGR_Fld_GetDomainName(reading_field(buoys, "BOYSHP")), "");
    GDALClose(dataset);
}

TEST(an_unknown_value_is_null_and_listed)
{
    ienc_cell *cell = coarse_cell("ru");
    add_buoy(cell, BOYSHP, "");
    sketch_value(cell, cell->features.items, NOBJNM, " ");
    add_buoy(cell, NOBJNM, "Только имя");
    GDALDatasetH dataset = reading_open(cell, "");
    OGRLayerH buoys = reading_layer(dataset, "BOYLAT");
    CHECK_TEXT(reading_column(buoys, "BOYSHP"), "null|unset");
    CHECK_TEXT(reading_column(buoys, "NOBJNM"), "null|Только имя");
    CHECK_TEXT(reading_column(buoys, "UNKNOWN"), "BOYSHP,NOBJNM|unset");
    GDALClose(dataset);
}

TEST(of_two_values_the_last_is_shown_with_a_warning)
{
    ienc_cell *cell = coarse_cell("ru");
    add_buoy(cell, OBJNAM, "");
    sketch_value(cell, cell->features.items, OBJNAM, "Last");
    GDALDatasetH dataset = reading_open(cell, "");
    CHECK_CONTAINS(test_messages(), "cell.000: feature 1 has two values of OBJNAM");
    CHECK_TEXT(reading_column(reading_layer(dataset, "BOYLAT"), "OBJNAM"), "Last");
    CHECK_TEXT(reading_column(reading_layer(dataset, "BOYLAT"), "UNKNOWN"), "unset");
    GDALClose(dataset);
}

TEST(relations_are_lists_and_keep_their_comments)
{
    ienc_cell *cell = coarse_cell("ru");
    ienc_feature *group = sketch_feature(cell, C_AGGR, IENC_PRIMITIVE_NONE, "");
    sketch_relation(cell, group, SKETCH_LNAM(10), IENC_PEER, "");
    sketch_relation(cell, group, SKETCH_LNAM(11), IENC_SLAVE, "a \"b\", c");
    GDALDatasetH dataset = reading_open(cell, "");
    OGRLayerH groups = reading_layer(dataset, "C_AGGR");
    CHECK_TEXT(reading_column(groups, "LNAM_REFS"), "A4220000000A0001,A4220000000B0001");
    CHECK_TEXT(reading_column(groups, "FFPT_RIND"), "3,2");
    CHECK_TEXT(reading_column(groups, "FFPT_COMT"), "[\"\",\"a \\\"b\\\", c\"]");
    GDALClose(dataset);
}

TEST(soundings_are_single_points_with_their_nodes_attributes)
{
    ienc_cell *cell = coarse_cell("ru");
    sketch_node(cell, "1 2 35, 3 4 -5");
    ienc_vector *doubtful = sketch_node(cell, "5 6 70");
    sketch_value(cell, doubtful, IENC_ATTRIBUTE_QUAPOS, "4");
    sketch_feature(cell, SOUNDG, IENC_PRIMITIVE_POINT, "1 2");
    GDALDatasetH dataset = reading_open(cell, "");
    OGRLayerH soundings = reading_layer(dataset, "SOUNDG");
    CHECK_INT(OGR_L_GetGeomType(soundings), wkbPoint25D);
    CHECK_TEXT(reading_column(soundings, "WKT"),
               "POINT Z (1 2 3.5)|POINT Z (3 4 -0.5)|POINT Z (5 6 7)");
    CHECK_TEXT(reading_column(soundings, "DEPTH"), "3.5|-0.5|7");
    CHECK_TEXT(reading_column(soundings, "QUAPOS"), "unset|unset|4");
    CHECK_TEXT(reading_column(soundings, "FID"), "1|4294967297|8589934593");
    GDALClose(dataset);
}

TEST(layers_that_are_read_in_turns_keep_their_own_values)
{
    ienc_cell *cell = coarse_cell("ru");
    sketch_node(cell, "1 2 10, 3 4 20, 5 6 30");
    sketch_feature(cell, SOUNDG, IENC_PRIMITIVE_POINT, "1");
    sketch_point(cell, LIGHTS, "1 1");
    GDALDatasetH dataset = reading_open(cell, "");
    OGRLayerH soundings = reading_layer(dataset, "SOUNDG");
    for (int depth = 1; depth <= 3; depth++) {
        OGRFeatureH sounding = OGR_L_GetNextFeature(soundings);
        REQUIRE(sounding != NULL);
        CHECK_INT(OGR_F_GetFieldAsInteger(sounding, OGR_F_GetFieldIndex(sounding, "OBJL")), SOUNDG);
        CHECK(OGR_F_GetFieldAsDouble(sounding, OGR_F_GetFieldIndex(sounding, "DEPTH")) == depth);
        OGR_F_Destroy(sounding);
        CHECK_TEXT(reading_column(reading_layer(dataset, "LIGHTS"), "OBJL"), "75");
    }
    GDALClose(dataset);
}

TEST(edge_attrs_has_each_attributed_edge_and_each_masked_use)
{
    ienc_cell *cell = coarse_cell("ru");
    ienc_vector *edge = sketch_edge(cell, "20 0, 21 0");
    sketch_value(cell, edge, IENC_ATTRIBUTE_POSACC, "2.5");
    sketch_feature(cell, COALNE, IENC_PRIMITIVE_LINE, "1");
    sketch_feature(cell, LNDARE, IENC_PRIMITIVE_AREA, "1m");
    GDALDatasetH dataset = reading_open(cell, "");
    OGRLayerH edges = reading_layer(dataset, "EDGE_ATTRS");
    CHECK_TEXT(reading_column(edges, "WKT"), "LINESTRING (20 0,21 0)|LINESTRING (0 0,0 9,9 9,0 0)");
    CHECK_TEXT(reading_column(edges, "POSACC"), "2.5|unset");
    CHECK_TEXT(reading_column(edges, "MASK"), "unset|1");
    CHECK_TEXT(reading_column(edges, "OF_RCID"), "unset|2");
    CHECK_TEXT(reading_column(edges, "OF_LNAM"), "unset|A422000000020001");
    GDALClose(dataset);
}

TEST(the_header_is_a_layer_and_metadata)
{
    GDALDatasetH dataset = reading_open(sketch_cell("cn"), "");
    OGRLayerH header = reading_layer(dataset, "DSID");
    CHECK_TEXT(reading_column(header, "DSID_STED"), "01.0");
    CHECK_TEXT(reading_column(header, "DSSI_NALL"), "2");
    CHECK_TEXT(reading_column(header, "PROFILE"), "cn");
    CHECK_INT(OGR_Fld_GetType(reading_field(header, "DSPM_CSCL")), OFTInteger);
    CHECK_TEXT(GDALGetMetadataItem(dataset, "CSCL", NULL), "10000");
    CHECK_TEXT(GDALGetMetadataItem(dataset, "STATUS", NULL), "current");
    GDALClose(dataset);
}

TEST(aliases_domains_and_labels_are_in_the_language_asked_for)
{
    static const char *const CASES[][5] = {
        {"ru", "LABELS=YES", "Код класса", "белый; ; 99", "конический"},
        {"cn", "LABELS=YES", "物标类代码", "白", "锥"},
        {"ru", "LABELS=YES LANGUAGE=EN", "Class code", "white; ; 99", "conical"}};
    for (size_t i = 0; i < IENC_COUNT(CASES); i++) {
        ienc_cell *cell = coarse_cell(CASES[i][0]);
        add_buoy(cell, COLOUR, "1,,99");
        GDALDatasetH dataset = reading_open(cell, CASES[i][1]);
        OGRLayerH buoys = reading_layer(dataset, "BOYLAT");
        CHECK_TEXT(OGR_Fld_GetAlternativeNameRef(reading_field(buoys, "OBJL")), CASES[i][2]);
        CHECK_CONTAINS(reading_column(buoys, "COLOUR_T"), CASES[i][3]);
        OGRFieldDomainH shapes = GDALDatasetGetFieldDomain(
            dataset, OGR_Fld_GetDomainName(reading_field(buoys, "BOYSHP")));
        REQUIRE(shapes != NULL);
        CHECK_TEXT(OGR_CodedFldDomain_GetEnumeration(shapes)->pszCode, "1");
        CHECK_CONTAINS(OGR_CodedFldDomain_GetEnumeration(shapes)->pszValue, CASES[i][4]);
        GDALClose(dataset);
    }
}

TEST(a_named_file_has_its_path_beside_it_on_request)
{
    enum { PICREP = 120 };
    ienc_cell *cell = coarse_cell("ru");
    add_buoy(cell, PICREP, "BUOY.TIF");
    add_buoy(cell, PICREP, "ABSENT.TIF");
    sketch_save_bytes(TEST_FOLDER "/buoy.tif", "II", 2);
    GDALDatasetH dataset = reading_open(cell, "FILE_PATHS=YES");
    CHECK_TEXT(reading_column(reading_layer(dataset, "BOYLAT"), "PICREP_F"),
               TEST_FOLDER "/buoy.tif|unset");
    GDALClose(dataset);
}

TEST(a_broken_feature_keeps_its_attributes_and_costs_one_warning)
{
    ienc_cell *cell = coarse_cell("ru");
    ienc_feature *island = sketch_feature(cell, LNDARE, IENC_PRIMITIVE_AREA, "7");
    sketch_value(cell, island, OBJNAM, "Lost");
    GDALDatasetH dataset = reading_open(cell, "");
    CHECK_TEXT(reading_column(reading_layer(dataset, "LNDARE_A"), "OBJNAM"), "Lost");
    CHECK_TEXT(reading_column(reading_layer(dataset, "LNDARE"), "WKT"), "unset");
    CHECK_TEXT(test_messages(),
               READING_PATH ": feature 1 (LNDARE, LNAM A422000000010001) is shown "
                            "without geometry: it points at edge 7, which the cell lacks\n");
    GDALClose(dataset);
}
