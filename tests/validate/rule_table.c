#include <string.h>

#include "cpl_string.h"

#include "profile/tables.h"
#include "support/test.h"
#include "validate/rules/rule.h"

#define HEAD "check|features|when|require|each\n"

static ienc_status open_and_close(void *profile, ienc_error *error)
{
    ienc_rules rules = {0};
    const ienc_status status = ienc_rules_load(&rules, profile, error);
    ienc_rules_free(&rules);
    return status;
}

static void check_refused(const char *row, const char *message)
{
    ienc_error error;
    put_table("ru", "rules.tsv", CPLSPrintf(HEAD "49|*||DRVAL1\n%s\n", row));
    const ienc_profile *profile = require_profile("ru", USER_TABLES);
    if (CHECK_INT(open_and_close((void *)profile, &error), IENC_MALFORMED)) {
        CHECK_CONTAINS(error.message, "ru/rules.tsv:3: ");
        CHECK_CONTAINS(error.message, message);
    }
    ienc_profile_close(profile);
}

TEST(a_mistake_is_named_with_its_file_line_and_column)
{
    static const char *const mistakes[][2] = {
        {"|*||OBJNAM", "column check: expected a number, found nothing"},
        {"9|LNDAER||OBJNAM", "column features: expected a class, found 'LNDAER'"},
        {"9|||OBJNAM", "column features: expected a class, found nothing"},
        {"9|LNDARE:X||OBJNAM", "expected P, L, A or N after the colon, found 'LNDARE:X'"},
        {"9|own||OBJNAM", "'own' and 'same' belong in brackets"},
        {"9|@nothing||OBJNAM", "no rules_names.tsv defines @nothing"},
        {"9|*|OBJNAME|OBJNAM", "column when: expected an attribute, a value or a word"},
        {"9|*||", "column require: expected an attribute, a value or a word of the rule language, "
                  "found nothing"},
        {"9|*||OBJNAM INFORM", "expected nothing more, found 'INFORM'"},
        {"9|*||(OBJNAM or INFORM", "expected ')', found nothing"},
        {"9|*||within LNDARE", "expected '[', found 'LNDARE'"},
        {"9|*||within 2 [LNDARE]", "expected '[', found '2'"},
        {"9|*||meets [LNDARE where OBJNAM", "expected ']', found nothing"},
        {"9|*||COLOUR = 1,red", "expected a number, a range such as 1..4, '?' or '-', found 'red'"},
        {"9|*||COLOUR only 4..1", "found '4..1'"},
        {"9|*||OBJNAM = \"Oka", "a quotation mark is not closed"},
        {"9|*||OBJNAM is pretty", "expected a format, found 'pretty'"},
        {"9|*||every", "expected 'is' or 'like', found nothing"},
        {"9|*||has 5", "expected an attribute, found '5'"},
        {"9|*||sector(SECTR1) < 5", "expected ',', found ')'"},
        {"9|*||SCAMIN > cell.SCALE", "expected a subfield of the header, found 'cell.SCALE'"},
        {"9|*||OBJNAM|vertex", "column each: expected edge, sounding or item, found 'vertex'"},
    };
    for (size_t i = 0; i < IENC_COUNT(mistakes); i++)
        check_refused(mistakes[i][0], mistakes[i][1]);
}

TEST(a_mistake_in_a_name_is_traced_to_its_own_row)
{
    put_table("ru", "rules_names.tsv", "name|meaning\n@ice|ICEARE ICEBRG\n");
    check_refused("9|@ice||OBJNAM", "@ice (" USER_TABLES "/ru/rules_names.tsv:2): "
                                    "expected a class, found 'ICEBRG'");
}

TEST(names_that_never_end_are_refused)
{
    put_table("ru", "rules_names.tsv",
              "name|meaning\n@loop|not @loop\n@a|@b @b @b @b @b @b @b @b @b @b\n"
              "@b|@c @c @c @c @c @c @c @c @c @c\n@c|@d @d @d @d @d @d @d @d @d @d\n@d|@buoys\n");
    check_refused("9|*||@loop", "nested more than 40 deep");
    check_refused("9|@a||OBJNAM", "more than 5000 words");
}

static size_t count_rules(const char *check)
{
    ienc_error error;
    ienc_rules rules = {0};
    const ienc_profile *profile = require_profile("ru", USER_TABLES);
    REQUIRE_OK(ienc_rules_load(&rules, profile, &error));
    size_t found = 0;
    ienc_array_for (const ienc_rule, rule, &rules.list)
        found += strcmp(rule->check, check) == 0;
    ienc_rules_free(&rules);
    ienc_profile_close(profile);
    return found;
}

TEST(rows_add_to_the_inherited_ones_unless_a_dash_sets_those_aside)
{
    put_table("ru", "rules.tsv", HEAD "49|DEPARE||DRVAL1 < 100\n47a|LIGHTS||SECTR1\n47|-\n50|-\n");
    CHECK_INT(count_rules("49"), 2);
    CHECK_INT(count_rules("47a"), 1);
    CHECK_INT(count_rules("47b"), 0);
    CHECK_INT(count_rules("50"), 0);
    CHECK_INT(count_rules("504"), 2);
}

TEST(reading_rules_survives_a_lack_of_memory)
{
    const ienc_profile *profile = require_profile("cn", NULL);
    test_fail_each_allocation(open_and_close, (void *)profile);
    ienc_profile_close(profile);
}
