#include <string.h>

#include "cpl_vsi.h"

#include "base/file.h"
#include "style/sheet.h"
#include "style/styler.h"
#include "support/test.h"

enum { BOYLAT = 17, DEPARE = 42, LNDARE = 71, LIGHTS = 75, C_AGGR = 400 };
enum { BRIDGE = 11, COALNE = 30, FAIRWY = 51, NOTMRK = 17050, UNKNOWN_CLASS = 60000 };
enum { BOYSHP = 4, COLOUR = 75, DRVAL1 = 87, DRVAL2 = 88, FNCTNM = 17063 };
enum { POINT = IENC_PRIMITIVE_POINT, LINE = IENC_PRIMITIVE_LINE, AREA = IENC_PRIMITIVE_AREA };

typedef struct fixture {
    const ienc_profile *profile;
    ienc_styler *styler;
} fixture;

/* `table` is the user's styles.tsv, or NULL. */
static ienc_status try_open(fixture *f, const char *name, const char *table, ienc_error *error)
{
    *f = (fixture){0};
    if (table != NULL) {
        VSIMkdirRecursive(TEST_FOLDER "/ru", 0755);
        const ienc_bytes content = {(const uint8_t *)table, strlen(table)};
        IENC_TRY(ienc_file_write(TEST_FOLDER "/ru/styles.tsv", content, error));
    }
    IENC_TRY(ienc_profile_open(name, table != NULL ? TEST_FOLDER : NULL, &f->profile, error));
    return ienc_styler_open(f->profile, &f->styler, error);
}

static fixture open_styler(const char *name, const char *table)
{
    fixture f;
    ienc_error error;
    REQUIRE_OK(try_open(&f, name, table, &error));
    return f;
}

static void close_styler(fixture f)
{
    ienc_styler_close(f.styler);
    ienc_profile_close(f.profile);
}

static const char *string_of(fixture f, uint16_t class_code, uint8_t primitive,
                             ienc_attribute first, ienc_attribute second)
{
    ienc_attribute attributes[] = {first, second};
    const ienc_feature feature = {.attributes = attributes,
                                  .attribute_count = (first.code != 0) + (second.code != 0)};
    return ienc_layer_style_string(ienc_styler_layer(f.styler, class_code, primitive), &feature);
}

#define IS(attribute, text) ((ienc_attribute){.code = (attribute), .value = (text)})
#define NOTHING IS(0, "")

static int rank_of(fixture f, uint16_t class_code, uint8_t primitive)
{
    return ienc_layer_style_rank(ienc_styler_layer(f.styler, class_code, primitive));
}

TEST(depth_areas_are_shaded_by_depth)
{
    const fixture f = open_styler("ru", NULL);
    CHECK_TEXT(string_of(f, DEPARE, AREA, IS(DRVAL1, "-1"), IS(DRVAL2, "0")),
               "BRUSH(fc:#327C005D)");
    CHECK_TEXT(string_of(f, DEPARE, AREA, IS(DRVAL1, "-1"), IS(DRVAL2, "2")),
               "BRUSH(fc:#007AD280)");
    CHECK_TEXT(string_of(f, DEPARE, AREA, IS(DRVAL1, "3,5"), NOTHING), "BRUSH(fc:#63B4ED55)");
    CHECK_TEXT(string_of(f, DEPARE, AREA, IS(DRVAL1, "10"), NOTHING), "BRUSH(fc:#E1F0FC55)");
    CHECK_TEXT(string_of(f, DEPARE, AREA, IS(DRVAL1, ""), NOTHING), "BRUSH(fc:#007ACD56)");
    close_styler(f);
}

TEST(marks_have_their_own_shape_and_colour)
{
    const fixture f = open_styler("ru", NULL);
    CHECK_TEXT(string_of(f, BOYLAT, POINT, IS(BOYSHP, "2"), IS(COLOUR, "3,1")),
               "SYMBOL(id:\"ogr-sym-5\",c:#E02424,s:2.3mm,o:#22282E)");
    CHECK_CONTAINS(string_of(f, BOYLAT, POINT, IS(BOYSHP, " 01"), IS(COLOUR, "4")),
                   "\"ogr-sym-7\",c:#12A04A");
    CHECK_CONTAINS(string_of(f, BOYLAT, POINT, IS(COLOUR, "999"), NOTHING), "c:#C9CDD1");
    CHECK_CONTAINS(string_of(f, LIGHTS, POINT, IS(COLOUR, ",4"), NOTHING), "c:#12A04A59");
    close_styler(f);
}

TEST(a_condition_holds_for_either_letter_case_of_an_attribute)
{
    static const char *const profiles[] = {"ienc", "cn"};
    for (size_t i = 0; i < IENC_COUNT(profiles); i++) {
        const fixture f = open_styler(profiles[i], NULL);
        CHECK_CONTAINS(string_of(f, NOTMRK, POINT, IS(FNCTNM, "5"), NOTHING), "c:#1A5FC8");
        close_styler(f);
    }
}

TEST(layers_rank_from_marks_down_to_land_and_then_tables)
{
    const fixture f = open_styler("s57", NULL);
    const int ranks[] = {
        rank_of(f, BOYLAT, POINT), rank_of(f, UNKNOWN_CLASS, POINT),
        rank_of(f, BRIDGE, LINE),  rank_of(f, COALNE, LINE),
        rank_of(f, BRIDGE, AREA),  rank_of(f, FAIRWY, AREA),
        rank_of(f, DEPARE, AREA),  rank_of(f, C_AGGR, IENC_PRIMITIVE_NONE),
    };
    for (size_t i = 1; i < IENC_COUNT(ranks); i++)
        CHECK(ranks[i - 1] < ranks[i]);
    CHECK(string_of(f, C_AGGR, IENC_PRIMITIVE_NONE, NOTHING, NOTHING) == NULL);
    CHECK_CONTAINS(string_of(f, UNKNOWN_CLASS, AREA, NOTHING, NOTHING), "PEN(");
    CHECK_CONTAINS(ienc_styler_edge_string(f.styler), "PEN(");
    close_styler(f);
}

static void check_class(ienc_sheet *sheet, fixture f, const ienc_class_def *class_def,
                        uint8_t primitive)
{
    ienc_error error;
    ienc_portrayal portrayal;
    REQUIRE_OK(ienc_sheet_portray(sheet, class_def->acronym, primitive, IENC_STYLE_FULL, &portrayal,
                                  &error));
    test_check(!portrayal.general, __FILE__, __LINE__, "%s: %s has a row for primitive %u",
               ienc_profile_name(f.profile), class_def->acronym, primitive);
    const char *string = string_of(f, class_def->code, primitive, NOTHING, NOTHING);
    REQUIRE(string != NULL);
    CHECK(primitive != POINT || STARTS_WITH(string, "SYMBOL("));
    if (class_def->kind == IENC_KIND_META && primitive == AREA)
        CHECK_CONTAINS(string, "BRUSH(fc:#00000000,id:\"ogr-brush-1\");PEN(");
}

TEST(every_class_of_every_profile_has_a_style_of_its_own)
{
    static const char *const profiles[] = {"s57", "ienc", "ru", "cn"};
    for (size_t i = 0; i < IENC_COUNT(profiles); i++) {
        const fixture f = open_styler(profiles[i], NULL);
        ienc_error error;
        ienc_sheet sheet;
        REQUIRE_OK(ienc_sheet_open(&sheet, f.profile, &error));
        size_t count = 0;
        const ienc_class_def *classes = ienc_profile_classes(f.profile, &count);
        for (size_t k = 0; k < count; k++)
            for (int primitive = POINT; primitive <= AREA; primitive++)
                if (classes[k].primitives & IENC_PRIMITIVE_BIT(primitive))
                    check_class(&sheet, f, &classes[k], primitive);
        ienc_sheet_close(&sheet);
        close_styler(f);
    }
}

TEST(a_users_rows_come_first_and_leave_the_rest_as_it_was)
{
    const fixture f = open_styler("ru", "classes\tgeometry\torder\twhen\tfill\tline\n"
                                        "DEPARE\tA\t\tDRVAL1<4\t#FF0000/50 hatched\tink 1 dashed\n"
                                        "OBJL_60000\tA\t99\t\tland\t\n");
    CHECK_TEXT(string_of(f, DEPARE, AREA, IS(DRVAL1, "3.5"), NOTHING),
               "BRUSH(fc:#FF00007F,id:\"ogr-brush-5\");PEN(c:#22282E,w:1mm,p:\"4 2mm\",j:r)");
    CHECK_TEXT(string_of(f, DEPARE, AREA, IS(DRVAL1, "4"), NOTHING), "BRUSH(fc:#63B4ED55)");
    CHECK_TEXT(string_of(f, UNKNOWN_CLASS, AREA, NOTHING, NOTHING), "BRUSH(fc:#E1CC8455)");
    CHECK(rank_of(f, UNKNOWN_CLASS, AREA) > rank_of(f, LNDARE, AREA));
    close_styler(f);
}

TEST(each_operator_compares_numbers_and_no_absent_value_meets_one)
{
    /* For each condition, whether it takes each of the values. */
    static const char *const values[] = {"-1", "2", "2.0", "2,5", "3", ""};
    static const char *const cases[][2] = {
        {"DRVAL1=2", "-xx---"},    {"DRVAL1==2.5,-1", "x--x--"}, {"DRVAL1!=2", "x--xx-"},
        {"DRVAL1<>2,3", "x--x--"}, {"DRVAL1<2", "x-----"},       {"DRVAL1<=2", "xxx---"},
        {"DRVAL1>2.5", "----x-"},  {"DRVAL1>=2.5", "---xx-"},    {"ATTR_87>=3", "----x-"},
        {"DRVAL1!~2", "x---x-"},
    };
    for (size_t i = 0; i < IENC_COUNT(cases); i++) {
        char table[80], taken[IENC_COUNT(values) + 1] = "";
        snprintf(table, sizeof table, "classes\tgeometry\twhen\tfill\nDEPARE\tA\t%s\t#010203/50\n",
                 cases[i][0]);
        const fixture f = open_styler("ru", table);
        for (size_t k = 0; k < IENC_COUNT(values); k++)
            taken[k] = strstr(string_of(f, DEPARE, AREA, IS(DRVAL1, values[k]), NOTHING), "#010203")
                           ? 'x'
                           : '-';
        CHECK_TEXT(taken, cases[i][1]);
        CHECK_TEXT(test_messages(), "");
        close_styler(f);
    }
}

TEST(a_fault_in_a_users_table_is_named_with_its_line)
{
#define WITH(column, cell) "classes\tgeometry\t" column "\nDEPARE\tP\t" cell "\n"
    static const char *const faults[][2] = {
        {"classes\tgeometry\nDEPARE\tarea\n", "geometry: expected P, L or A; found \"area\""},
        {WITH("order", "100"), "order: expected 0 to 99; found \"100\""},
        {WITH("when", "DRVAL1<deep"), "when: expected up to 4 conditions"},
        {WITH("when", "DRVAL1=<2"), "styles.tsv:2: when: expected"},
        {WITH("when", "DRVAL1 != 2"), "no spaces inside"},
        {WITH("when", "COLOUR=1,,2"), "found \"COLOUR=1,,2\""},
        {WITH("when", "A=1 B=1 C=1 D=1 E=1"), "when: expected up to 4 conditions"},
        {WITH("fill", "mauve"), "fill: expected a colour"},
        {WITH("fill", "red/101"), "found \"red/101\""},
        {WITH("line", "ink"), "line: expected a colour, a width"},
        {WITH("line", "ink 1 wavy"), "found \"ink 1 wavy\""},
        {WITH("marker", "blob 2"), "marker: expected circle"},
        {WITH("marker", "circle 2"), "a marker needs a fill"},
    };
    for (size_t i = 0; i < IENC_COUNT(faults); i++) {
        fixture f;
        ienc_error error;
        CHECK_FAILS(try_open(&f, "ru", faults[i][0], &error), IENC_MALFORMED, faults[i][1]);
        CHECK_CONTAINS(error.message, "ru/styles.tsv");
        close_styler(f);
    }
}

TEST(a_styler_that_has_shed_its_tables_gives_the_same_styles)
{
    const fixture kept = open_styler("ru", NULL), shed = open_styler("ru", NULL);
    REQUIRE(ienc_styler_layer(shed.styler, BOYLAT, POINT) != NULL);
    ienc_styler_free_tables(shed.styler);
    CHECK_TEXT(string_of(shed, BOYLAT, POINT, IS(COLOUR, "3"), IS(BOYSHP, "1")),
               string_of(kept, BOYLAT, POINT, IS(COLOUR, "3"), IS(BOYSHP, "1")));
    CHECK_TEXT(string_of(shed, DEPARE, AREA, IS(DRVAL1, "1"), NOTHING),
               string_of(kept, DEPARE, AREA, IS(DRVAL1, "1"), NOTHING));
    close_styler(kept);
    close_styler(shed);
}

static ienc_status style_a_buoy(void *context, ienc_error *error)
{
    (void)context;
    fixture f;
    ienc_status status = try_open(&f, "cn", NULL, error);
    if (status == IENC_OK)
        ienc_styler_free_tables(f.styler);
    if (status == IENC_OK && ienc_styler_layer(f.styler, BOYLAT, POINT) == NULL)
        status = ienc_out_of_memory(error);
    close_styler(f);
    return status;
}

TEST(a_styler_survives_each_failed_allocation)
{
    test_fail_each_allocation(style_a_buoy, NULL);
}
