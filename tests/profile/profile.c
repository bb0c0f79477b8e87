#include <string.h>

#include "profile/load.h"
#include "profile/numbers.h"
#include "tables.h"

static const char *const builtin_names[] = {"s57", "ienc", "ru", "cn"};

static const char *value_name(const char *profile_name, const char *acronym, int32_t value,
                              ienc_language language)
{
    const ienc_profile *profile = require_profile(profile_name, NULL);
    const ienc_attribute_def *attribute = ienc_profile_find_attribute(profile, acronym);
    const ienc_value_def *def = ienc_attribute_def_value(attribute, value);
    return def != NULL ? ienc_value_def_name(attribute, def, language) : "none";
}

TEST(each_standard_has_its_own_classes_and_attributes)
{
    static const struct {
        const char *name;
        size_t classes, attributes;
    } standards[] = {{"ienc", 160, 234}, {"ru", 158, 145 + 21}, {"cn", 148, 196 + 2}};
    for (size_t i = 0; i < IENC_COUNT(standards); i++) {
        const ienc_profile *profile = require_profile(standards[i].name, NULL);
        size_t count = 0, own_classes = 0, own_attributes = 0;
        const ienc_class_def *classes = ienc_profile_classes(profile, &count);
        for (size_t j = 0; j < count; j++)
            own_classes += !classes[j].inherited;
        const ienc_attribute_def *attributes = ienc_profile_attributes(profile, &count);
        for (size_t j = 0; j < count; j++)
            own_attributes += !attributes[j].inherited;
        CHECK_INT(own_classes, standards[i].classes);
        CHECK_INT(own_attributes, standards[i].attributes);
    }
}

static bool allows_only_known_values(const ienc_profile *profile, const ienc_class_def *def,
                                     const ienc_binding *binding)
{
    const ienc_attribute_def *attribute = ienc_profile_attribute(profile, binding->attribute);
    const char *values = ienc_binding_values(def, binding);
    for (ienc_range range; attribute != NULL && ienc_numbers_next(&values, &range);)
        if (ienc_attribute_def_value(attribute, (int32_t)range.first) == NULL)
            return false;
    return attribute != NULL;
}

TEST(every_definition_is_found_by_code_and_by_acronym)
{
    for (size_t i = 0; i < IENC_COUNT(builtin_names); i++) {
        const ienc_profile *profile = require_profile(builtin_names[i], NULL);
        size_t count = 0;
        const ienc_class_def *classes = ienc_profile_classes(profile, &count);
        for (const ienc_class_def *def = classes; def != classes + count; def++) {
            CHECK(def == classes || def[-1].code < def->code);
            CHECK(ienc_profile_class(profile, def->code) == def);
            CHECK(ienc_profile_find_class(profile, def->acronym) == def);
            for (size_t j = 0; j < def->binding_count && !def->inherited; j++)
                CHECK(allows_only_known_values(profile, def, &ienc_class_def_bindings(def)[j]));
        }
        const ienc_attribute_def *attributes = ienc_profile_attributes(profile, &count);
        for (const ienc_attribute_def *def = attributes; def != attributes + count; def++) {
            CHECK(ienc_profile_attribute(profile, def->code) == def);
            CHECK(ienc_profile_find_attribute(profile, def->acronym) == def);
        }
        CHECK(ienc_profile_class(profile, 0) == NULL && ienc_profile_class(profile, 39000) == NULL);
        CHECK(ienc_profile_find_attribute(profile, "objnam") == NULL);
    }
}

static bool same_class(const ienc_class_def *a, const ienc_class_def *b)
{
    bool same = a->code == b->code && a->kind == b->kind && a->primitives == b->primitives &&
                a->skin == b->skin && a->has_namesake == b->has_namesake &&
                a->inherited == b->inherited && a->binding_count == b->binding_count;
    for (ienc_language language = 0; language <= IENC_LANGUAGE_ENGLISH; language++)
        same &= strcmp(ienc_class_def_name(a, language), ienc_class_def_name(b, language)) == 0;
    const ienc_binding *of_a = ienc_class_def_bindings(a), *of_b = ienc_class_def_bindings(b);
    for (size_t i = 0; same && i < a->binding_count; i++)
        same = of_a[i].attribute == of_b[i].attribute && of_a[i].usage == of_b[i].usage &&
               strcmp(ienc_binding_values(a, &of_a[i]), ienc_binding_values(b, &of_b[i])) == 0;
    return same;
}

static bool same_attribute(const ienc_attribute_def *a, const ienc_attribute_def *b)
{
    bool same = a->code == b->code && a->type == b->type && a->national == b->national &&
                a->spatial == b->spatial && a->inherited == b->inherited &&
                a->namesake == b->namesake && a->value_count == b->value_count;
    const ienc_value_def *of_a = ienc_attribute_def_values(a), *of_b = ienc_attribute_def_values(b);
    for (ienc_language language = 0; language <= IENC_LANGUAGE_ENGLISH; language++) {
        same &=
            strcmp(ienc_attribute_def_name(a, language), ienc_attribute_def_name(b, language)) == 0;
        for (size_t i = 0; same && i < a->value_count; i++)
            same = of_a[i].value == of_b[i].value &&
                   strcmp(ienc_value_def_name(a, &of_a[i], language),
                          ienc_value_def_name(b, &of_b[i], language)) == 0;
    }
    return same;
}

TEST(a_compiled_profile_is_what_its_tables_say)
{
    const ienc_profile *compiled = require_profile("CN", NULL), *loaded = NULL;
    ienc_error error;
    CHECK(compiled->arena == NULL);
    REQUIRE_OK(ienc_profile_load("cn", NULL, &loaded, &error));
    REQUIRE(compiled->class_count == loaded->class_count);
    REQUIRE(compiled->attribute_count == loaded->attribute_count);
    for (size_t i = 0; i < loaded->class_count; i++)
        CHECK(same_class(&compiled->classes[i], &loaded->classes[i]));
    for (size_t i = 0; i < loaded->attribute_count; i++)
        CHECK(same_attribute(&compiled->attributes[i], &loaded->attributes[i]));
    ienc_profile_close(loaded);
}

static bool is_ascii(const char *text)
{
    while (*text != '\0' && (uint8_t)*text <= INT8_MAX)
        text++;
    return *text == '\0';
}

TEST(national_standards_are_named_in_both_languages)
{
    static const char *const national[] = {"ru", "cn"};
    for (size_t i = 0; i < IENC_COUNT(national); i++) {
        size_t count = 0;
        const ienc_attribute_def *attributes =
            ienc_profile_attributes(require_profile(national[i], NULL), &count);
        for (const ienc_attribute_def *def = attributes; def != attributes + count; def++) {
            if (def->inherited)
                continue;
            CHECK(!is_ascii(ienc_attribute_def_name(def, IENC_LANGUAGE_NATIONAL)));
            CHECK(is_ascii(ienc_attribute_def_name(def, IENC_LANGUAGE_ENGLISH)));
            for (size_t j = 0; j < def->value_count; j++)
                CHECK(ienc_attribute_def_values(def)[j].name_offsets[0] !=
                      ienc_attribute_def_values(def)[j].name_offsets[1]);
        }
    }
}

TEST(a_value_means_what_its_own_standard_says)
{
    CHECK_TEXT(value_name("ienc", "catbrt", 2, IENC_LANGUAGE_ENGLISH), "unloading");
    CHECK_TEXT(value_name("cn", "CATBRT", 2, IENC_LANGUAGE_ENGLISH), "temporary berth");
    CHECK_TEXT(value_name("cn", "CATBRT", 2, IENC_LANGUAGE_NATIONAL), "临时泊位");
    CHECK_TEXT(value_name("ru", "COLOUR", 3, IENC_LANGUAGE_NATIONAL), "красный");
    CHECK_TEXT(value_name("s57", "VERDAT", 1, IENC_LANGUAGE_NATIONAL), "Mean low water springs");
    CHECK_TEXT(value_name("ru", "CATACH", 1, IENC_LANGUAGE_ENGLISH), "unrestricted anchorage");
    CHECK_TEXT(value_name("cn", "CATCOA", 6, IENC_LANGUAGE_NATIONAL), "none");
}

TEST(both_codes_of_an_attribute_give_the_profiles_own)
{
    static const struct {
        const char *profile;
        uint16_t read, own;
    } cases[] = {{"ienc", 190, 18027}, {"cn", 18029, 192},     {"s57", 18028, 191},
                 {"cn", 17105, 17015}, {"ienc", 17015, 17105}, {"cn", 17015, 17015}};
    for (size_t i = 0; i < IENC_COUNT(cases); i++)
        CHECK_INT(
            ienc_profile_attribute(require_profile(cases[i].profile, NULL), cases[i].read)->code,
            cases[i].own);
}

TEST(letter_case_tells_inland_classes_from_their_namesakes)
{
    const ienc_profile *ienc = require_profile("ienc", NULL), *cn = require_profile("cn", NULL);
    CHECK(ienc_profile_find_class(ienc, "bridge")->has_namesake);
    CHECK(!ienc_profile_find_class(ienc, "BRIDGE")->has_namesake);
    CHECK(!ienc_profile_find_class(ienc, "notmrk")->has_namesake);
    CHECK(ienc_profile_find_class(ienc, "PONTON")->skin &&
          !ienc_profile_find_class(ienc, "ponton")->skin);
    CHECK(ienc_profile_find_class(ienc, "bcnwtw")->inherited);
    CHECK_TEXT(ienc_profile_class(cn, 17050)->acronym, "NOTMRK");
    CHECK(ienc_profile_find_class(cn, "notmrk") == NULL);
}

TEST(bindings_follow_the_checks_where_a_standard_contradicts_itself)
{
    enum { SCAMIN = 133, COLOUR = 75 };
    const ienc_profile *cn = require_profile("cn", NULL), *ru = require_profile("ru", NULL);
    CHECK(ienc_class_def_binding(ienc_profile_find_class(cn, "M_COVR"), SCAMIN) == NULL);
    CHECK_INT(ienc_class_def_binding(ienc_profile_find_class(cn, "LNDARE"), SCAMIN)->usage, 'O');
    const ienc_class_def *lights = ienc_profile_find_class(ru, "LIGHTS");
    CHECK_TEXT(ienc_binding_values(lights, ienc_class_def_binding(lights, COLOUR)),
               "1,3,4,5,6,9,10,11");
}

TEST(a_range_in_a_standard_allows_the_values_between_its_ends)
{
    enum { NOTMRK = 17050, CATNMK = 17052 };
    const ienc_class_def *marks = ienc_profile_class(require_profile("ienc", NULL), NOTMRK);
    CHECK(ienc_numbers_contain(ienc_binding_values(marks, ienc_class_def_binding(marks, CATNMK)),
                               50));
}

TEST(national_text_is_national_in_every_profile)
{
    static const char *const acronyms[] = {"NINFOM", "NOBJNM", "NPLDST", "NTXTDS"};
    for (size_t i = 0; i < IENC_COUNT(builtin_names); i++) {
        const ienc_profile *profile = require_profile(builtin_names[i], NULL);
        for (size_t j = 0; j < IENC_COUNT(acronyms); j++)
            CHECK(ienc_profile_find_attribute(profile, acronyms[j])->national);
    }
}

TEST(settings_come_from_the_nearest_profile_that_has_them)
{
    const ienc_profile *cn = require_profile("cn", NULL);
    CHECK_TEXT(ienc_profile_setting(cn, "catalogue_file"), "CATALOG.010");
    CHECK_TEXT(ienc_profile_setting(cn, "PRSP"), "10");
    CHECK_TEXT(ienc_profile_setting(cn, "SOMF"), "10");
    CHECK(ienc_profile_setting(cn, "COMT") == NULL);
}

TEST(an_unknown_profile_is_refused_with_the_known_ones)
{
    const ienc_profile *profile = NULL;
    ienc_error error;
    CHECK_FAILS(ienc_profile_open("de", NULL, &profile, &error), IENC_INVALID,
                "no profile is named \"de\"; expected one of cn, ienc, ru, s57");
}
