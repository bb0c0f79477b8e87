#include <string.h>

#include "cpl_minixml.h"
#include "cpl_string.h"

#include "base/file.h"
#include "base/resource.h"
#include "style/common_table.h"
#include "style/drawing.h"
#include "style/expression.h"
#include "style/geopackage.h"
#include "style/xml.h"
#include "support/test.h"

enum { BOYLAT = 17, DEPARE = 42, LIGHTS = 75 };

typedef struct fixture {
    const char *profile;
    bool with_form;
    GDALDatasetH dataset;
    OGRLayerH source;
    ienc_buffer out;
} fixture;

/* A dataset with one feature. A field whose name starts with '#' is an integer. */
static fixture make_layer(const char *profile, uint16_t class_code, OGRwkbGeometryType geometry,
                          const char *field_names)
{
    fixture f = {.profile = profile};
    f.dataset = GDALCreate(GDALGetDriverByName("Memory"), "", 0, 0, 0, GDT_Unknown, NULL);
    f.source = GDALDatasetCreateLayer(f.dataset, "layer", NULL, geometry, NULL);
    char **names = CSLTokenizeString(CPLSPrintf("#OBJL %s", field_names));
    for (char **name = names; *name != NULL; name++) {
        const bool integer = **name == '#';
        OGRFieldDefnH field = OGR_Fld_Create(*name + integer, integer ? OFTInteger : OFTString);
        OGR_Fld_SetDomainName(field, integer ? *name + 1 : "");
        CHECK_INT(OGR_L_CreateField(f.source, field, FALSE), OGRERR_NONE);
        OGR_Fld_Destroy(field);
    }
    CSLDestroy(names);
    OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(f.source));
    OGR_F_SetFieldInteger(feature, 0, class_code);
    CHECK_INT(OGR_L_CreateFeature(f.source, feature), OGRERR_NONE);
    OGR_F_Destroy(feature);
    return f;
}

static void free_fixture(fixture *f)
{
    GDALClose(f->dataset);
    ienc_buffer_free(&f->out);
}

static ienc_style_source source_of(const fixture *f)
{
    return (ienc_style_source){.dataset = f->dataset,
                               .profile = f->profile,
                               .profile_dir =
                                   ienc_file_is_folder(TEST_FOLDER "/ru") ? TEST_FOLDER : NULL};
}

static ienc_status write_style(void *context, ienc_error *error)
{
    fixture *f = context;
    ienc_buffer_free(&f->out);
    ienc_style_source source = source_of(f);
    ienc_qgis_layer layer;
    ienc_status status = ienc_style_source_open(&source, error);
    if (status == IENC_OK)
        status = ienc_style_source_layer(&source, f->source, ienc_qgis_class_of(f->source), &layer,
                                         error);
    if (status == IENC_OK)
        status = ienc_qgis_write_renderer(&layer, &f->out, error);
    if (status == IENC_OK)
        status = ienc_qgis_write_labels(&layer, &f->out, error);
    if (status == IENC_OK && f->with_form)
        status = ienc_qgis_write_form(&layer, &f->out, error);
    ienc_style_source_close(&source);
    return status;
}

static void write_users_file(const char *name, const char *content)
{
    ienc_error error;
    VSIMkdirRecursive(TEST_FOLDER "/ru", 0755);
    REQUIRE_OK(ienc_file_write(CPLSPrintf(TEST_FOLDER "/ru/%s", name),
                               (ienc_bytes){(const uint8_t *)content, strlen(content)}, &error));
}

TEST(xml_keeps_text_as_text)
{
    ienc_buffer out = {0};
    ienc_xml_attribute(&out, "name", "«Ока» <&> \"x\"\n\x01\xff");
    CHECK_TEXT(ienc_buffer_text(&out),
               " name=\"«Ока» &lt;&amp;&gt; &quot;x&quot;&#10;&#xFFFD;&#xFFFD;\"");
    ienc_buffer_free(&out);
}

TEST(a_style_asks_only_for_fields_that_the_layer_has)
{
    ienc_error error;
    fixture f = make_layer("ru", BOYLAT, wkbPoint, "NOBJNM OBJNAM");
    REQUIRE_OK(write_style(&f, &error));
    const char *xml = ienc_buffer_text(&f.out);
    CHECK_CONTAINS(xml, "type=\"singleSymbol\"");
    CHECK_CONTAINS(xml, "fieldName=\"coalesce(&quot;NOBJNM&quot;, &quot;OBJNAM&quot;)\"");
    CHECK(strstr(xml, "COLOUR") == NULL && strstr(xml, "SCAMIN") == NULL);
    free_fixture(&f);
}

TEST(conditions_suit_the_type_and_the_spelling_of_the_field)
{
    ienc_error error;
    fixture f = make_layer("ru", BOYLAT, wkbMultiPoint, "#BOYSHP #boyshp_i");
    REQUIRE_OK(write_style(&f, &error));
    CHECK_CONTAINS(ienc_buffer_text(&f.out),
                   "WHEN coalesce(&quot;BOYSHP&quot;, &quot;boyshp_i&quot;) IN (1) THEN 2");
    CHECK_CONTAINS(ienc_buffer_text(&f.out), "label=\"конический\"");
    free_fixture(&f);

    f = make_layer("ru", LIGHTS, wkbPoint, "COLOUR");
    REQUIRE_OK(write_style(&f, &error));
    CHECK_CONTAINS(ienc_buffer_text(&f.out), "'(^|,) *0*(1|6|9|11) *(,|$)'");
    free_fixture(&f);
}

TEST(a_user_adds_symbols_and_labels_and_their_text_stays_text)
{
    write_users_file("styles.tsv", "classes\tgeometry\twhen\tsymbol\tlabel\n"
                                   "BOYLAT\tP\tINFORM~it's<\\\tmine\tnote\n");
    write_users_file("styles_labels.tsv", "label\tsize\tcolour\tplace\ttext\n"
                                          "note\t11\tred\ton\tupper({INFORM})\n");
    ienc_error error;
    fixture f = make_layer("ru", BOYLAT, wkbPoint, "INFORM");
    CHECK_FAILS(write_style(&f, &error), IENC_MALFORMED, "there is no symbol \"mine\"");
    write_users_file("mine.svg", "<svg stroke-width=\"1mm\" width=\"7\"/>");
    CHECK_FAILS(write_style(&f, &error), IENC_MALFORMED, "mine.svg: expected <svg width=");
    write_users_file("mine.svg", "<svg width=\"7.5mm\"></svg>");
    REQUIRE_OK(write_style(&f, &error));
    const char *xml = ienc_buffer_text(&f.out);
    CHECK_CONTAINS(xml, "strpos(&quot;INFORM&quot;, 'it''s&lt;\\\\')");
    CHECK_CONTAINS(xml, "name=\"size\" value=\"7.5\"");
    CHECK_CONTAINS(xml, "fieldName=\"upper(&quot;INFORM&quot;)\"");

    write_users_file("styles_labels.tsv",
                     "label\tsize\tcolour\tplace\ttext\nnote\t9\tred\tup\t1\n");
    CHECK_FAILS(write_style(&f, &error), IENC_MALFORMED, "expected beside, below, on or within");
    free_fixture(&f);
}

static void check_row(ienc_qgis_sheet *styles, const ienc_table *table, const ienc_table_row *row,
                      ienc_map *used)
{
    ienc_error error;
    ienc_style_rule rule;
    REQUIRE_OK(ienc_style_rule_parse(&rule, table, row, &styles->sheet.palette,
                                     &styles->sheet.arena, &error));
    const char *order = row->cells[IENC_STYLE_ORDER], *label = row->cells[IENC_STYLE_LABEL];
    CHECK(ienc_style_rank(row->cells[IENC_STYLE_GEOMETRY], *order != '\0' ? order : "0") >= 0);
    CHECK(rule.marker == NULL || rule.hatching != NULL);
    const ienc_table *labels = NULL;
    if (*label != '\0' && strcmp(label, "none") != 0)
        test_check(ienc_qgis_find_row(&styles->labels, label, &labels) != NULL, __FILE__, __LINE__,
                   "there is a label %s", label);
    for (size_t i = 0; i < rule.symbol_count && strcmp(rule.symbols[i], "none") != 0; i++) {
        ienc_drawing drawing;
        REQUIRE_OK(ienc_drawing_load(&drawing, rule.symbols[i], &rule, &error));
        ienc_buffer_free(&drawing.source);
        CHECK(ienc_map_put(used, ienc_style_key(rule.symbols[i], strlen(rule.symbols[i])), 1));
    }
}

TEST(every_row_that_we_ship_is_sound_and_every_symbol_is_used)
{
    ienc_error error;
    const ienc_profile *profile = NULL;
    ienc_qgis_sheet styles;
    REQUIRE_OK(ienc_profile_open("s57", NULL, &profile, &error));
    REQUIRE_OK(ienc_qgis_sheet_open(&styles, profile, IENC_LANGUAGE_NATIONAL, &error));
    ienc_map used = {0};
    for (const ienc_resource *file = ienc_resources; file->path != NULL; file++) {
        if (strcmp(CPLGetFilename(file->path), "styles.tsv") != 0)
            continue;
        ienc_table table;
        REQUIRE_OK(ienc_table_parse(file->content, file->path, ienc_style_columns,
                                    &styles.sheet.arena, &table, &error));
        for (size_t i = 0; i < table.row_count; i++)
            check_row(&styles, &table, &table.rows[i], &used);
    }
    for (const ienc_resource *file = ienc_resources; file->path != NULL; file++) {
        if (!STARTS_WITH(file->path, "data/symbols/"))
            continue;
        const char *name = CPLGetBasename(file->path);
        test_check(ienc_map_get(&used, ienc_style_key(name, strlen(name))) == 1, __FILE__, __LINE__,
                   "%s is used", file->path);
        CPLXMLNode *svg = CPLParseXMLString((const char *)file->content.data);
        CHECK(svg != NULL);
        CPLDestroyXMLNode(svg);
    }
    ienc_map_free(&used);
    ienc_qgis_sheet_close(&styles);
    ienc_profile_close(profile);
}

TEST(the_common_tables_are_plain_enough_to_be_cut_and_not_parsed)
{
    ienc_error error;
    ienc_arena arena = {0};
    const struct {
        const char *path;
        const char *const *columns;
    } files[] = {{"data/styles/styles.tsv", ienc_style_columns},
                 {"data/styles/colours.tsv", ienc_palette_columns},
                 {"data/styles/labels.tsv", ienc_qgis_label_columns},
                 {"data/styles/titles.tsv", ienc_qgis_title_columns}};
    for (size_t i = 0; i < IENC_COUNT(files); i++) {
        const ienc_resource *file = ienc_resource_find(files[i].path);
        REQUIRE(file != NULL);
        ienc_table parsed, cut;
        REQUIRE_OK(ienc_table_parse(file->content, "", files[i].columns, &arena, &parsed, &error));
        REQUIRE_OK(ienc_common_table_cut(file, files[i].columns, &arena, &cut, &error));
        REQUIRE(cut.row_count == parsed.row_count);
        for (size_t row = 0; row < cut.row_count; row++) {
            CHECK_INT(cut.rows[row].line, parsed.rows[row].line);
            for (size_t column = 0; files[i].columns[column] != NULL; column++)
                CHECK_TEXT(cut.rows[row].cells[column], parsed.rows[row].cells[column]);
        }
    }
    ienc_arena_free(&arena);
}

TEST(a_geopackage_gets_a_default_style_with_aliases_and_value_maps)
{
    ienc_error error;
    fixture f = make_layer("cn", BOYLAT, wkbPoint, "#BOYSHP CONRAD CELL");
    GDALDatasetCreateLayer(f.dataset, "DSID", NULL, wkbNone, NULL);
    REQUIRE_OK(ienc_style_geopackage(source_of(&f), &error));
    OGRLayerH table = GDALDatasetGetLayerByName(f.dataset, "layer_styles");
    REQUIRE(table != NULL);
    CHECK_INT(OGR_L_GetFeatureCount(table, TRUE), 1);
    OGRFeatureH row = OGR_L_GetNextFeature(table);
    CHECK_INT(OGR_F_GetFieldAsInteger(row, OGR_F_GetFieldIndex(row, "useAsDefault")), 1);
    const char *qml = OGR_F_GetFieldAsString(row, OGR_F_GetFieldIndex(row, "styleQML"));
    CHECK_CONTAINS(qml, "<alias field=\"BOYSHP\" name=\"浮标形状\"/>");
    CHECK_CONTAINS(qml, "<alias field=\"CELL\"");
    CHECK_CONTAINS(qml, "name=\"球形\" value=\"3\"");
    CHECK(strstr(qml, "<field name=\"CONRAD\"") == NULL);
    CPLXMLNode *parsed = CPLParseXMLString(qml);
    CHECK(parsed != NULL);
    CPLDestroyXMLNode(parsed);
    OGR_F_Destroy(row);
    free_fixture(&f);
}

TEST(a_style_survives_each_failed_allocation)
{
    fixture f =
        make_layer("ru", BOYLAT, wkbPoint, "COLOUR #SCAMIN OBJNAM #BOYSHP PICREP LNAM_REFS");
    f.with_form = true;
    test_fail_each_allocation(write_style, &f);
    free_fixture(&f);
    f = make_layer("ru", DEPARE, wkbPolygon, "DRVAL1");
    test_fail_each_allocation(write_style, &f);
    free_fixture(&f);
}
