#include <string.h>

#include "base/file.h"
#include "validate/inputs.h"
#include "validate/report.h"
#include "validate/scenario.h"

#define CELL SCENARIO_FOLDER "/8R6A0001.000"

/* A bit of everything, much of it wrong. */
static const char busy_set[] =
    "IN ENC_ROOT; M_COVR A 0 0 9 9 CATCOV=1; LNDARE A 0 0 5 9 / 1 1 2 2 / 1.5 1.5 3 3;"
    "DEPARE A 4 0 9 9 DRVAL1=3 DRVAL2=1; SOUNDG S 6 6 2 6 6 2; COALNE L 5 0 5 9 7 5 3 5;"
    "LIGHTS P 7 7 NOBJNM=Огонь TXTDSC=A.TXT; PILPNT P 7 7 >6 >6; C_AGGR ~6 ~9; LIGHTS P 12 1;"
    "UPDATE 1; ! VI2 SG2D@8,8; FILE A.TXT text; CATALOGUE";

/* The text of the report on a scenario, in `out`; gives whether it is clean. */
static bool report_on(const char *scenario, ienc_validator_options options, ienc_report report,
                      ienc_buffer *out)
{
    scenario_write("ru", scenario);
    ienc_validator *validator = ienc_validator_new(&options);
    ienc_validation_result outcome;
    ienc_validate_cell(validator, CELL, &outcome);
    report.locale = options.locale;
    ienc_report_add(&report, &outcome, out);
    ienc_report_end(&report, out);
    ienc_findings_free(&outcome.findings);
    ienc_validator_free(validator);
    return ienc_report_is_clean(&report);
}

TEST(text_is_grouped_by_check_with_the_worst_first)
{
    ienc_buffer out = {0};
    CHECK(!report_on("@ AALL=0; LIGHTS P 1 2 OBJNAM=\"a\\x1b[m\" COLOUR=1 COLOUR=3 COLOUR=4;"
                     "! FE1 FOID.FIDS=0; UPDATE 1; @ UADT=20240101",
                     (ienc_validator_options){.only = "520a,8,533"},
                     (ienc_report){.most_of_a_check = 1}, &out));
    CHECK_TEXT(ienc_buffer_text(&out),
               CELL " (ru)\n"
                    "  check 8, critical (2)\n"
                    "    LIGHTS A422000000010000 \"a\\x1B[m\" (0.0020000, 30.0010000): "
                    "COLOUR is given again, as \"3\"\n"
                    "    ... 1 more; --all shows them\n"
                    "  check 533, critical (1)\n"
                    "    8R6A0001.001: UADT is \"20240101\"; in an update it stays empty\n"
                    "  check 520a, error (2)\n"
                    "    AALL is 0; expected 1\n"
                    "    ... 1 more; --all shows them\n"
                    "  critical: 3, errors: 2, warnings: 0\n");
    ienc_buffer_free(&out);
}

TEST(a_finding_in_russian_has_the_national_name)
{
    ienc_buffer out = {0};
    report_on("LIGHTS P 1 2 OBJNAM=Ogon NOBJNM=Огонь COLOUR=1 COLOUR=3",
              (ienc_validator_options){.only = "8", .locale = IENC_LOCALE_RUSSIAN},
              (ienc_report){.as_json = true}, &out);
    CHECK_CONTAINS(ienc_buffer_text(&out),
                   "\"message\": \"атрибут COLOUR задан повторно: «3»\", \"lnam\": "
                   "\"A422000000010001\", \"class\": \"LIGHTS\", \"name\": \"Огонь\", \"record\": "
                   "\"FE1\", \"longitude\": 30.001, \"latitude\": 0.002,");
    ienc_buffer_free(&out);
}

TEST(a_gap_is_placed_inside_itself_and_a_collection_at_a_member)
{
    ienc_buffer out = {0};
    report_on("M_COVR A 0 0 9 9 CATCOV=1; LNDARE A 0 0 9 9 / 2 4 4 6; LIGHTS P 7 8; C_AGGR ~3",
              (ienc_validator_options){.only = "519,517"}, (ienc_report){0}, &out);
    CHECK_CONTAINS(ienc_buffer_text(&out), "(0.0050000, 30.0030000): no area of group 1");
    CHECK_CONTAINS(ienc_buffer_text(&out), "(0.0080000, 30.0070000): the collection");
    ienc_buffer_free(&out);
}

TEST(warnings_alone_are_clean_and_an_unreadable_cell_never_is)
{
    ienc_buffer out = {0};
    const ienc_validator_options options = {.only = "83"};
    CHECK(report_on("COALNE L 0 0 1 1; LIGHTS P 1 1", options, (ienc_report){0}, &out));
    CHECK_CONTAINS(ienc_buffer_text(&out), "warnings: 1\n");
    CHECK(!report_on("LIGHTS P 1 1; RESIZE -3", options, (ienc_report){0}, &out));
    CHECK_CONTAINS(ienc_buffer_text(&out), "warnings: 0; not checked in full\n");
    ienc_buffer_free(&out);
}

TEST(updates_stop_at_the_one_asked_for_or_at_one_that_does_not_fit)
{
    static const char scenario[] = "LIGHTS P 1 1; LIGHTS P 2 2; UPDATE 1; ! VI1 SG2D@2,2;"
                                   "UPDATE 2; ! VI1 SG2D@3,3; UPDATE 3; ! VI2 SG2D@4,4";
    ienc_buffer out = {0};
    report_on(scenario, (ienc_validator_options){.only = "83", .chart.limit_updates = true},
              (ienc_report){0}, &out);
    CHECK_CONTAINS(ienc_buffer_text(&out), "warnings: 0");
    CHECK_TEXT(test_messages(), "");
    report_on(scenario, (ienc_validator_options){.only = "83"}, (ienc_report){0}, &out);
    CHECK_CONTAINS(ienc_buffer_text(&out), "warnings: 1");
    CHECK_TEXT(test_messages(), SCENARIO_FOLDER
               "/8R6A0001.002: cannot be applied; the cell is checked as it was before\n");
    ienc_buffer_free(&out);
}

TEST(a_cancellation_is_told_and_is_no_finding)
{
    ienc_buffer out = {0};
    CHECK(report_on("LIGHTS P 1 1; UPDATE 1; @ EDTN=0; ! DS -DSSI",
                    (ienc_validator_options){.only = "534,540,1014,1015,28"}, (ienc_report){0},
                    &out));
    CHECK_CONTAINS(test_messages(), "8R6A0001.001: cancels the cell");
    ienc_buffer_free(&out);
}

static ienc_status validate_folder(void *validator, ienc_error *error)
{
    ienc_validation_inputs inputs = {0};
    ienc_status status = ienc_validation_inputs_add(&inputs, SCENARIO_FOLDER, error);
    for (size_t i = 0; i < inputs.list.count && status == IENC_OK; i++) {
        ienc_validation_result outcome;
        ienc_validation_input_run(&inputs.list.items[i], validator, &outcome);
        *error = outcome.error;
        status = error->status;
        ienc_findings_free(&outcome.findings);
    }
    ienc_validation_inputs_free(&inputs);
    return status;
}

TEST(a_lack_of_memory_is_an_error_and_not_a_shorter_report)
{
    ienc_error error;
    ienc_validator *validator = ienc_validator_new(&(ienc_validator_options){0});
    scenario_write("ru", busy_set);
    REQUIRE_OK(validate_folder(validator, &error));
    test_fail_each_allocation(validate_folder, validator);
    ienc_validator_free(validator);
}

static ienc_status load_checklist(void *profile, ienc_error *error)
{
    ienc_checklist list = {0};
    const ienc_status status = ienc_checklist_load(&list, profile, error);
    ienc_checklist_free(&list);
    return status;
}

TEST(a_checklist_survives_a_lack_of_memory)
{
    ienc_error error;
    const ienc_profile *profile;
    REQUIRE_OK(ienc_profile_open("cn", NULL, &profile, &error));
    test_fail_each_allocation(load_checklist, (void *)profile);
    ienc_profile_close(profile);
}

TEST(a_damaged_cell_gives_findings_or_an_error_that_names_it)
{
    enum { ROUNDS = 150, DESCRIPTIONS_SIZE = 1500 };
    static const char path[] = SCENARIO_FOLDER "/ENC_ROOT/8R6A0001.000";
    ienc_error error;
    ienc_buffer file = {0};
    ienc_validator *validator = ienc_validator_new(&(ienc_validator_options){0});
    scenario_write("ru", busy_set);
    REQUIRE_OK(ienc_file_read(path, &file, &error));
    uint64_t seed = 1;
    for (int round = 0; round < ROUNDS; round++) {
        uint8_t *byte = file.data + DESCRIPTIONS_SIZE +
                        test_random(&seed, (uint32_t)file.size - DESCRIPTIONS_SIZE);
        const uint8_t before = *byte;
        *byte = (uint8_t)test_random(&seed, round % 2 ? 4 : 256);
        REQUIRE_OK(ienc_file_write(path, ienc_buffer_bytes(&file), &error));
        ienc_validation_result outcome;
        ienc_validate_cell(validator, path, &outcome);
        if (outcome.error.status == IENC_OK) {
            CHECK(outcome.findings.list.count > 0);
        } else {
            CHECK_CONTAINS(outcome.error.message, path);
            *byte = before; /* damage that leaves it readable stays, and adds up */
        }
        ienc_findings_free(&outcome.findings);
    }
    (void)test_messages();
    ienc_buffer_free(&file);
    ienc_validator_free(validator);
}
