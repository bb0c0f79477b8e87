#include <string.h>

#include "base/file.h"
#include "support/test.h"
#include "validate/report.h"

#define USER_FOLDER TEST_FOLDER "/profiles"

static ienc_validator *open_list(const char *profile, ienc_validator_options options,
                                 ienc_checklist **checklist)
{
    ienc_error error;
    ienc_validator *validator = ienc_validator_new(&options);
    REQUIRE_OK(ienc_validator_checklist(validator, profile, checklist, &error));
    return validator;
}

static void write_user_table(const char *name, const char *text)
{
    ienc_error error;
    char path[256];
    VSIMkdirRecursive(USER_FOLDER "/ru", 0755);
    snprintf(path, sizeof path, USER_FOLDER "/ru/%s", name);
    REQUIRE_OK(ienc_file_write(path, (ienc_bytes){(const uint8_t *)text, strlen(text)}, &error));
}

TEST(every_critical_check_is_implemented_and_any_other_has_a_reason)
{
    static const char *const profiles[] = {"ru", "cn", "ienc", "s57"};
    for (size_t i = 0; i < IENC_COUNT(profiles); i++) {
        ienc_checklist *list;
        ienc_validator *validator = open_list(profiles[i], (ienc_validator_options){0}, &list);
        ienc_array_for (const ienc_check, check, &list->checks)
            test_check(ienc_check_is_implemented(check) ||
                           (check->severity != IENC_SEVERITY_CRITICAL && check->note[0] != '\0'),
                       __FILE__, __LINE__, "%s:%s is left out", profiles[i], check->number);
        ienc_validator_free(validator);
    }
}

TEST(every_fault_has_a_number_and_is_worded_in_each_language)
{
    ienc_checklist *russian, *chinese;
    ienc_validator *first = open_list("ru", (ienc_validator_options){0}, &russian);
    ienc_validator *second = open_list("cn", (ienc_validator_options){0}, &chinese);
    for (int fault = 0; fault < IENC_FAULT_COUNT; fault++) {
        const char *const *messages = russian->messages[fault];
        REQUIRE(messages[IENC_LOCALE_ENGLISH] != NULL && messages[IENC_LOCALE_RUSSIAN] != NULL &&
                messages[IENC_LOCALE_CHINESE] != NULL);
        test_check(russian->uses[fault].count + chinese->uses[fault].count > 0, __FILE__, __LINE__,
                   "no check reports: %s", messages[IENC_LOCALE_ENGLISH]);
    }
    ienc_validator_free(first);
    ienc_validator_free(second);
}

TEST(a_list_takes_no_numbers_from_its_parent)
{
    ienc_checklist *list;
    ienc_validator *validator = open_list("cn", (ienc_validator_options){0}, &list);
    CHECK(ienc_checklist_find(list, "501") == NULL);
    CHECK_TEXT(ienc_checklist_find(list, "519a")->number, "519");
    ienc_validator_free(validator);
}

TEST(a_number_skips_all_its_parts_and_a_severity_all_its_checks)
{
    ienc_checklist *list;
    ienc_validator *validator =
        open_list("ru", (ienc_validator_options){.skip = "519, 9a,warning,1"}, &list);
    static const char *const skipped[] = {"519a", "519b", "9a", "571", "1"};
    static const char *const kept[] = {"9b", "16", "10a", "518a"};
    for (size_t i = 0; i < IENC_COUNT(skipped); i++)
        CHECK(ienc_checklist_find(list, skipped[i])->skipped);
    for (size_t i = 0; i < IENC_COUNT(kept); i++)
        CHECK(!ienc_checklist_find(list, kept[i])->skipped);

    ienc_error error;
    REQUIRE_OK(ienc_validator_check_names(validator, "519a,i1,critical", &error));
    CHECK_FAILS(ienc_validator_check_names(validator, "16,519z", &error), IENC_INVALID,
                "there is no check 519z");
    ienc_validator_free(validator);
}

TEST(a_users_table_replaces_and_adds_checks)
{
    write_user_table("checks.tsv", "check\tseverity\tfaults\tnote\n"
                                   "523\twarning\theader_value(HDAT 2,114)\n"
                                   "571\twarning\t\twe survey densely\n"
                                   "9001\terror\theader_value(SOMF 10)\n");
    ienc_checklist *list;
    ienc_validator *validator =
        open_list("ru", (ienc_validator_options){.chart.profile_dir = USER_FOLDER}, &list);
    ienc_buffer text = {0};
    ienc_report_checklist(list, false, &text);
    CHECK_CONTAINS(ienc_buffer_text(&text),
                   "523    warning  implemented by header_value(HDAT 2,114)\n524 ");
    CHECK_CONTAINS(ienc_buffer_text(&text), "571    warning  not implemented: we survey densely");
    CHECK_CONTAINS(ienc_buffer_text(&text), "header_value(SOMF 10)\n433 of 434 numbers");
    CHECK_INT(list->uses[IENC_FAULT_DENSE_VERTICES].count, 0);
    ienc_buffer_free(&text);
    ienc_validator_free(validator);
}

TEST(a_users_rule_without_a_number_in_the_list_is_a_warning)
{
    write_user_table("rules.tsv", "check\tfeatures\twhen\trequire\n9001\tLIGHTS\t\tHEIGHT > 2\n");
    ienc_checklist *list;
    ienc_validator_free(
        open_list("ru", (ienc_validator_options){.chart.profile_dir = USER_FOLDER}, &list));
    CHECK_TEXT(test_messages(),
               "rule 9001 does not run: the checks.tsv of profile ru has no such number\n");
}

TEST(a_faulty_row_is_refused_with_its_line)
{
    static const char *const rows[][2] = {
        {"16\tfatal", "expected critical, error or warning, found \"fatal\""},
        {"16\terror\tno_such", "no fault is called \"no_such\""},
        {"16\terror\tvolume_name(V", "expected \")\""},
        {"16\terror\theader_value(DSNM 1)", "expected a numeric subfield"},
        {"123456789\terror", "expected a number of 1 to 8 characters"},
    };
    for (size_t i = 0; i < IENC_COUNT(rows); i++) {
        char table[128];
        snprintf(table, sizeof table, "check\tseverity\tfaults\n%s\n", rows[i][0]);
        write_user_table("checks.tsv", table);
        ienc_error error;
        ienc_checklist *list;
        ienc_validator *validator =
            ienc_validator_new(&(ienc_validator_options){.chart.profile_dir = USER_FOLDER});
        CHECK_FAILS(ienc_validator_checklist(validator, "ru", &list, &error), IENC_MALFORMED,
                    rows[i][1]);
        CHECK_CONTAINS(error.message, "checks.tsv");
        ienc_validator_free(validator);
    }
}
