#include "cpl_string.h"
#include "cpl_vsi.h"

#include "profile/gdal_tables.h"
#include "tables.h"

TEST(user_tables_add_classes_attributes_values_and_bindings)
{
    put_table("ru", "classes.tsv", "code|acronym|primitives|name\n30001|ICERDS|L,A|Переправа\n");
    put_table("ru", "attributes.tsv", "Code|acronym|type\n30002|CATIRD|e\n");
    put_table("ru", "values.tsv", "attribute|value|Name EN\nCATIRD|2|cars\nCATIRD|1|people\n");
    put_table("ru", "bindings.tsv",
              "class|attribute|usage|values\nICERDS|CATIRD|M|1, 2\nICERDS|OBJNAM\n");
    const ienc_profile *profile = require_profile("ru", USER_TABLES);

    const ienc_class_def *added = ienc_profile_class(profile, 30001);
    REQUIRE(added != NULL && added->binding_count == 2);
    CHECK_TEXT(ienc_class_def_name(added, IENC_LANGUAGE_ENGLISH), "Переправа");
    CHECK(added->kind == IENC_KIND_GEO && !added->inherited && !added->skin);
    CHECK_INT(added->primitives, IENC_PRIMITIVE_BIT(2) | IENC_PRIMITIVE_BIT(3));
    CHECK_TEXT(ienc_binding_values(added, ienc_class_def_bindings(added)), "1,2");
    CHECK(ienc_class_def_bindings(added)[0].usage == IENC_MANDATORY &&
          ienc_class_def_bindings(added)[1].usage == IENC_OPTIONAL);
    const ienc_attribute_def *coded = ienc_profile_attribute(profile, 30002);
    CHECK_TEXT(ienc_value_def_name(coded, ienc_attribute_def_values(coded), IENC_LANGUAGE_NATIONAL),
               "people");
    CHECK(!ienc_profile_find_class(profile, "DEPARE")->inherited);
    ienc_profile_close(profile);
}

TEST(an_overriding_row_changes_only_the_cells_that_it_fills)
{
    enum { LIGHTS = 75, COLOUR = 75, STATUS = 149 };
    put_table("RU", "Classes.TSV", "code|name|name_en\n75|Фонарь|\n");
    put_table("RU", "values.tsv", "attribute|value|name\nCOLOUR|5|синий\n");
    put_table("RU", "bindings.tsv",
              "class|attribute|usage|values\nLIGHTS|STATUS|-\nLIGHTS|COLOUR||all\n");
    put_table("RU", "settings.tsv", "key|value\nAGEN|7\nCOMT|\n");
    const ienc_profile *profile = require_profile("ru", USER_TABLES);

    const ienc_class_def *lights = ienc_profile_class(profile, LIGHTS);
    CHECK_TEXT(ienc_class_def_name(lights, IENC_LANGUAGE_NATIONAL), "Фонарь");
    CHECK_TEXT(ienc_class_def_name(lights, IENC_LANGUAGE_ENGLISH), "Light");
    CHECK_INT(lights->binding_count,
              ienc_profile_class(require_profile("ru", NULL), LIGHTS)->binding_count - 1);
    CHECK(ienc_class_def_binding(lights, STATUS) == NULL);
    CHECK_TEXT(ienc_binding_values(lights, ienc_class_def_binding(lights, COLOUR)), "");
    CHECK_INT(ienc_class_def_binding(lights, COLOUR)->usage, IENC_CONDITIONAL);
    const ienc_attribute_def *colour = ienc_profile_attribute(profile, COLOUR);
    const ienc_value_def *blue = ienc_attribute_def_value(colour, 5);
    CHECK_TEXT(ienc_value_def_name(colour, blue, IENC_LANGUAGE_NATIONAL), "синий");
    CHECK_TEXT(ienc_value_def_name(colour, blue, IENC_LANGUAGE_ENGLISH), "blue");
    CHECK_TEXT(ienc_profile_setting(profile, "AGEN"), "7");
    CHECK(ienc_profile_setting(profile, "COMT") == NULL);
    ienc_profile_close(profile);
}

TEST(a_new_profile_inherits_from_its_parent_and_from_the_users_changes_to_it)
{
    static const char *const columns[] = {"key", NULL};
    put_table("volga", "settings.tsv", "key|value\nparent|ru\n");
    put_table("s57", "settings.tsv", "key|value\nCSCL|5000\n");
    const ienc_profile *profile = require_profile("VOLGA", USER_TABLES);
    CHECK_TEXT(ienc_profile_name(profile), "volga");
    CHECK_TEXT(ienc_profile_setting(profile, "language"), "ru");
    CHECK_TEXT(ienc_profile_setting(profile, "CSCL"), "5000");
    CHECK(!ienc_profile_find_class(profile, "DEPARE")->inherited);

    ienc_arena arena = {0};
    ienc_table *tables = NULL;
    size_t count = 0;
    ienc_error error;
    REQUIRE_OK(
        ienc_profile_tables(profile, "settings.tsv", columns, &arena, &tables, &count, &error));
    REQUIRE(count == 4);
    CHECK_TEXT(tables[0].path, USER_TABLES "/volga/settings.tsv");
    CHECK_TEXT(tables[1].path, "profiles/ru/settings.tsv");
    CHECK_TEXT(tables[2].path, USER_TABLES "/s57/settings.tsv");
    CHECK_TEXT(tables[3].path, "profiles/s57/settings.tsv");
    ienc_arena_free(&arena);
    ienc_profile_close(profile);
}

TEST(a_faulty_row_is_refused_with_its_file_and_line)
{
    static const struct {
        const char *file, *text, *message;
    } faults[] = {
        {"classes.tsv", "code\n70000", "2: code is \"70000\"; expected 1 to 65535"},
        {"classes.tsv", "code|name\n1|a\n1|b", "3: a second row for code 1"},
        {"classes.tsv", "code|acronym\n30000|МОСТ", "2: acronym is \"МОСТ\"; expected 1 to 8"},
        {"classes.tsv", "code|acronym\n30000|BRIDGE",
         "2: BRIDGE is already the acronym of code 11"},
        {"classes.tsv", "code|acronym\n30000|ICERDS", "2: primitives is \"\""},
        {"classes.tsv", "code|primitives\n1|Area", "2: primitives is \"Area\""},
        {"classes.tsv", "code|kind\n1|X", "2: kind is \"X\"; expected one of G M O $"},
        {"classes.tsv", "code|other_codes\n1|11", "2: code 11 is already that of BRIDGE"},
        {"classes.tsv", "code|nmae\n1|x", "2: the row gives nothing but a code"},
        {"attributes.tsv", "code|acronym\n30000|NEWATT", "2: type is \"\""},
        {"attributes.tsv", "code|acronym|type\n30000|rcid|I", "2: rcid is the name of one of"},
        {"values.tsv", "attribute|value\nCOLOR|1", "2: no attribute has the acronym \"COLOR\""},
        {"values.tsv", "attribute|value\nOBJNAM|1", "2: OBJNAM is of type S"},
        {"values.tsv", "attribute|value\nCOLOUR|red", "2: value is \"red\""},
        {"values.tsv", "attribute|value\nCOLOUR|99", "2: value 99 of COLOUR has neither"},
        {"values.tsv", "attribute|value|name\nCOLOUR|1|a\nCOLOUR|1|b",
         "3: a second row for value 1"},
        {"bindings.tsv", "class|attribute\nLIGHT|COLOUR", "2: no class has the acronym \"LIGHT\""},
        {"bindings.tsv", "class|attribute|values\nLIGHTS|COLOUR|1.3", "2: values is \"1.3\""},
        {"settings.tsv", "key|value\nparent|de", "2: no profile is named \"de\""},
        {"settings.tsv", "key|value\nparent|s57", "2: s57 would be its own parent"},
        {"settings.tsv", "key|value\nAGEN|1\nagen|2", "3: a second row for agen"},
        {"datums.tsv", "HDAT|epsg\n2|EPSG:4326", "2: epsg is \"EPSG:4326\""},
        {"naming.tsv", "positions|allowed|meaning\n0-2|A|x", "2: positions is \"0-2\""},
        {"detection.tsv", "weight|AGEN\n10|", "2: none of PRSP"},
    };
    for (size_t i = 0; i < IENC_COUNT(faults); i++) {
        const ienc_profile *profile = NULL;
        ienc_error error;
        put_table("s57", faults[i].file, faults[i].text);
        CHECK_FAILS(ienc_profile_open("s57", USER_TABLES, &profile, &error), IENC_MALFORMED,
                    CPLSPrintf(USER_TABLES "/s57/%s:%s", faults[i].file, faults[i].message));
        VSIUnlink(CPLSPrintf(USER_TABLES "/s57/%s", faults[i].file));
    }
}

TEST(a_folder_that_would_have_no_effect_is_refused)
{
    const ienc_profile *profile = NULL;
    ienc_error error;
    CHECK_FAILS(ienc_profile_open("ru", USER_TABLES, &profile, &error), IENC_INVALID,
                "tables: no such folder");
    put_table("new", "classes.tsv", "code\n");
    CHECK_FAILS(ienc_profile_open("new", USER_TABLES, &profile, &error), IENC_MALFORMED,
                "new/settings.tsv: a new profile needs this table");
    CHECK_FAILS(ienc_profile_open("ru", USER_TABLES "/new", &profile, &error), IENC_INVALID,
                "classes.tsv: a table belongs in a subfolder");
}

static ienc_status load_and_export(void *context, ienc_error *error)
{
    const ienc_profile *profile = NULL;
    IENC_TRY(ienc_profile_open(context, USER_TABLES, &profile, error));
    const ienc_status status = ienc_profile_write_gdal_tables(profile, TEST_FOLDER "/csv", error);
    ienc_profile_close(profile);
    return status;
}

TEST(loading_survives_each_failed_allocation)
{
    put_table("small", "settings.tsv", "key|value\nparent|\n");
    put_table("small", "classes.tsv", "code|acronym|primitives|other_codes\n1|CLASS|P|2\n");
    put_table("small", "attributes.tsv", "code|acronym|type\n1|ATTR|E\n");
    put_table("small", "values.tsv", "attribute|value|name\nATTR|1|one\n");
    put_table("small", "bindings.tsv", "class|attribute|values\nCLASS|ATTR|1\n");
    put_table("small", "datums.tsv", "HDAT|epsg\n2|4326\n");
    test_fail_each_allocation(load_and_export, "small");
}
