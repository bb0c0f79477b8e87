/* The meaning of the rule language and the wording of its messages, through a user's own rows. */
#include <string.h>

#include "cpl_string.h"

#include "profile/tables.h"
#include "validate/scenario.h"
#include "validate/validator.h"

typedef struct trial {
    ienc_validator *validator;
    ienc_validation_result outcome;
    ienc_buffer messages;
} trial;

static trial begin_checks(const char *numbers)
{
    const ienc_validator_options options = {.chart.profile = "ru", .only = numbers};
    const trial begun = {.validator = ienc_validator_new(&options)};
    REQUIRE(begun.validator != NULL);
    return begun;
}

/* `rows` are "features|when|require|each", under the check 9001. */
static trial begin_trial(const char *rows, ienc_locale locale)
{
    put_table("ru", "checks.tsv", "check|severity\n9001|error\n");
    ienc_buffer table = {0};
    ienc_buffer_printf(&table, "check|features|when|require|each\n9001|%s\n", rows);
    put_table("ru", "rules.tsv", ienc_buffer_text(&table));
    ienc_buffer_free(&table);
    const ienc_validator_options options = {
        .chart = {.profile = "ru", .profile_dir = USER_TABLES}, .locale = locale, .only = "9001"};
    const trial begun = {.validator = ienc_validator_new(&options)};
    REQUIRE(begun.validator != NULL);
    return begun;
}

static ienc_status validate(void *context, ienc_error *error)
{
    trial *tried = context;
    ienc_findings_free(&tried->outcome.findings);
    ienc_validate_cell(tried->validator, SCENARIO_FOLDER "/8R6A0001.000", &tried->outcome);
    *error = tried->outcome.error;
    return error->status;
}

/* The messages for the cell, a line each. */
static const char *try_cell(trial *tried, const char *cell)
{
    ienc_error error;
    scenario_write("ru", cell);
    REQUIRE_OK(validate(tried, &error));
    tried->messages.size = 0;
    ienc_array_for (const ienc_finding, finding, &tried->outcome.findings.list)
        ienc_buffer_printf(&tried->messages, "%s%s", tried->messages.size > 0 ? "\n" : "",
                           finding->message);
    return ienc_buffer_text(&tried->messages);
}

static void end_trial(trial *tried)
{
    ienc_findings_free(&tried->outcome.findings);
    ienc_buffer_free(&tried->messages);
    ienc_validator_free(tried->validator);
}

static void check_messages(const char *row, const char *cell, ienc_locale locale,
                           const char *expected)
{
    trial tried = begin_trial(row, locale);
    CHECK_TEXT(try_cell(&tried, cell), expected);
    end_trial(&tried);
}

static void check_english(const char *row, const char *cell, const char *expected)
{
    check_messages(row, cell, IENC_LOCALE_ENGLISH, expected);
}

TEST(a_message_gives_the_demand_its_reason_and_the_values_in_each_language)
{
    const char *row = "PYLONS|WATLEV = 1,2|within [LNDARE:A] and not has VERDAT";
    const char *cell = "PYLONS P 1 1 WATLEV=2 VERDAT=3";
    check_english(row, cell,
                  "it must lie wholly on LNDARE (area) and must not have VERDAT (3), "
                  "since it has WATLEV = 2");
    check_messages(row, cell, IENC_LOCALE_RUSSIAN,
                   "объект должен лежать целиком на объекте LNDARE (область) и не должен иметь "
                   "VERDAT (3), так как он имеет WATLEV = 2");
    check_messages(row, cell, IENC_LOCALE_CHINESE,
                   "该物标应完全位于 LNDARE (面) 之上，且不应具有 VERDAT (3)，因其具有 WATLEV = 2");
}

TEST(a_message_leaves_out_the_demands_that_are_met_and_the_reasons_that_do_not_apply)
{
    check_english("LIGHTS|HEIGHT or not SECTR1|COLOUR and (LITCHR = 1..3,? or CATLIT)",
                  "LIGHTS P 1 1 COLOUR=1 LITCHR=7",
                  "it must have LITCHR = 1..3 or unknown (found: 7) or must have a value for "
                  "CATLIT, since it does not have a value for SECTR1");
}

TEST(a_message_names_the_other_feature_and_its_values)
{
    trial tried = begin_trial("WRECKS||not inside [DEPARE where DRVAL1 > own.VALSOU]", 0);
    const char *message = try_cell(&tried, "DEPARE A 0 0 4 4 DRVAL1=5; WRECKS P 1 1 VALSOU=2");
    CHECK_CONTAINS(message, "it must not lie inside DEPARE A422");
    CHECK_CONTAINS(message, " [has DRVAL1 (5) > this feature's VALSOU (2)]");
    end_trial(&tried);
}

TEST(a_long_value_is_cut_between_characters_and_stays_on_one_line)
{
    check_english("*||not NINFOM", "CTNARE P 1 1 NINFOM=\\x0A{x*38}яяя",
                  "it must not have NINFOM ( xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxя...)");
}

TEST(what_is_undecided_neither_breaks_a_rule_nor_makes_it_apply)
{
    const char *cell = "DEPARE A 0 0 1 1 DRVAL1=5 DRVAL2=; C_AGGR";
    check_english("*||DRVAL1 < DRVAL2", cell, "");
    check_english("*||not DRVAL1 < DRVAL2", cell, "");
    check_english("*|not DRVAL1 < DRVAL2|OBJNAM", cell, "");
    check_english("C_AGGR||within [LNDARE]", cell, "");
    check_english("DEPARE||DRVAL1 < DRVAL2 and OBJNAM", cell, "it must have a value for OBJNAM");
}

TEST(a_filter_among_the_features_stays_out_of_the_message)
{
    check_english("LIGHTS where HEIGHT > 5||OBJNAM", "LIGHTS P 1 1 HEIGHT=9; LIGHTS P 2 2 HEIGHT=3",
                  "it must have a value for OBJNAM");
}

TEST(a_dash_with_a_condition_exempts_the_cells_that_meet_it)
{
    const char *rows = "cell||holds [LIGHTS]\n49 9001|-|cell.CSCL > 50000";
    check_english(rows, "@ CSCL=50000; BOYSPP P 1 1", "the cell must hold LIGHTS");
    check_english(rows, "@ CSCL=90000; BOYSPP P 1 1", "");
}

TEST(an_acronym_takes_in_its_inland_namesake)
{
    check_english("RESARE||not RESTRN = 1", "resare A 0 0 1 1 restrn=1",
                  "it must not have RESTRN = 1");
}

TEST(what_rounding_leaves_is_no_gap_and_no_overlap)
{
    trial tried = begin_trial("BUISGL SLOTOP||within [LNDARE] and not overlaps [DEPARE]", 0);
    const char *shore = "LNDARE A 0 0 4 4; DEPARE A 4 0 9 4; ";
    CHECK_TEXT(try_cell(&tried, CPLSPrintf("%s BUISGL A 3 1 4.0001 2", shore)), "");
    CHECK_TEXT(try_cell(&tried, CPLSPrintf("%s BUISGL P 4.0001 2", shore)), "");
    CHECK_TEXT(try_cell(&tried, CPLSPrintf("%s SLOTOP L 4.0001 1 4.0001 2", shore)), "");
    const char *message = try_cell(&tried, CPLSPrintf("%s BUISGL A 3 1 4.001 2", shore));
    CHECK_CONTAINS(message, "must lie wholly on LNDARE and must not overlap DEPARE");
    end_trial(&tried);
}

TEST(a_small_area_at_the_edge_of_a_long_one_is_judged_alike)
{
    trial tried = begin_checks("53a,1500");
    static const struct {
        const char *corners;
        bool sticks_out, overlaps;
    } patches[] = {
        {"9 1 10 2", false, true}, {"10 1 11 2", true, false}, {"9 1 10.001 2", true, true}};
    for (size_t i = 0; i < IENC_COUNT(patches); i++) {
        ienc_buffer cell = {0};
        ienc_buffer_printf(&cell, "SLOGRD A %s; SBDARE A %s; LNDARE A 10 0 10 99",
                           patches[i].corners, patches[i].corners);
        for (int y = 99; y >= 0; y--)
            ienc_buffer_printf(&cell, " %d %d", y % 2, y);
        const char *message = try_cell(&tried, ienc_buffer_text(&cell));
        CHECK_INT(strstr(message, "must lie wholly") != NULL, patches[i].sticks_out);
        CHECK_INT(strstr(message, "must not overlap") != NULL, patches[i].overlaps);
        ienc_buffer_free(&cell);
    }
    end_trial(&tried);
}

TEST(a_finding_lies_where_the_fault_is)
{
    trial tried = begin_trial("SLOTOP||within [LNDARE]", 0);
    try_cell(&tried, "LNDARE A 0 0 8 4; SLOTOP L 0 1 10 1");
    REQUIRE(tried.outcome.findings.list.count == 1);
    CHECK_NEAR(tried.outcome.findings.list.items->longitude, 30.009, 1e-9);
    end_trial(&tried);
}

TEST(each_sounding_at_fault_has_a_finding_and_a_line_has_one_for_all_its_edges)
{
    check_english("SOUNDG||DEPTH >= 2|sounding", "SOUNDG S 1 1 1.5 2 2 3 3 3 -0.2",
                  "it must have DEPTH (1.5) >= 2\nit must have DEPTH (-0.2) >= 2");
    check_english("COALNE||shares-edge [SLCONS]|edge", "COALNE L 0 0 9 0; SLCONS L 2 0 3 0",
                  "here it must share an edge with SLCONS");
}

enum { GRID = 6 };

/* Appends a random rectangle, and marks its squares. */
static void add_rectangle(uint64_t *seed, const char *acronym, ienc_buffer *cell, uint64_t *squares)
{
    const uint32_t west = test_random(seed, GRID), south = test_random(seed, GRID);
    const uint32_t east = west + 1 + test_random(seed, GRID - west);
    const uint32_t north = south + 1 + test_random(seed, GRID - south);
    ienc_buffer_printf(cell, "%s%s A %u %u %u %u", cell->size > 0 ? "; " : "", acronym, west, south,
                       east, north);
    for (uint32_t y = south; y < north; y++)
        for (uint32_t x = west; x < east; x++)
            *squares |= UINT64_C(1) << (y * GRID + x);
}

TEST(within_and_overlaps_agree_with_counting_squares)
{
    trial tried = begin_checks("53a,1500");
    uint64_t seed = 58;
    int covered = 0, apart = 0;
    for (int round = 0; round < 150; round++) {
        ienc_buffer cell = {0};
        uint64_t patch = 0, land = 0;
        uint64_t again = seed;
        add_rectangle(&again, "SLOGRD", &cell, &patch);
        add_rectangle(&seed, "SBDARE", &cell, &patch);
        for (uint32_t count = 1 + test_random(&seed, 24); count > 0; count--)
            add_rectangle(&seed, "LNDARE", &cell, &land);
        const char *message = try_cell(&tried, ienc_buffer_text(&cell));
        CHECK_INT(strstr(message, "must lie wholly") != NULL, (patch & ~land) != 0);
        CHECK_INT(strstr(message, "must not overlap") != NULL, (patch & land) != 0);
        covered += (patch & ~land) == 0;
        apart += (patch & land) == 0;
        ienc_buffer_free(&cell);
    }
    CHECK(covered > 10 && apart > 10);
    end_trial(&tried);
}

#define PICK(seed, words) (words)[test_random((seed), IENC_COUNT(words))]

static const char *const some_features[] = {"*",      "geo:LA",        "skin",
                                            "SOUNDG", "@buoys LIGHTS", "collection meta"};

static void add_condition(uint64_t *seed, int depth, ienc_buffer *text)
{
    static const char *const tests[] = {"OBJNAM,edge.QUAPOS",
                                        "has VALSOU,COLOUR",
                                        "has mandatory but COLOUR",
                                        "COLOUR = 1..3,?,-",
                                        "COLOUR only 3",
                                        "DEPTH < own.DRVAL2",
                                        "cell.DSNM ends \".000\"",
                                        "count(COLOUR) > bow()",
                                        "turn(ORIENT) >= skew(90)",
                                        "first-day(SORDAT) != length(OBJNAM)",
                                        "every is trimmed",
                                        "every is bound",
                                        "SORDAT is date",
                                        "COLOUR like own",
                                        "every like own",
                                        "exists",
                                        "class-listed",
                                        "primitive-allowed"};
    static const char *const relations[] = {
        "within",    "inside",     "overlaps",  "meets 2",     "touches",     "crosses",
        "straddles", "covers",     "equals",    "shares-edge", "shares-node", "has-master",
        "has-slave", "has-member", "member-of", "cell-has",    "holds",       "is"};
    static const char *const joints[] = {" and ", " or "}, *const extras[] = {"", " own", " same"};
    enum { TEST_ALONE, SERIES, RELATION, SHAPES };
    const uint32_t shape = depth > 0 ? test_random(seed, SHAPES) : TEST_ALONE;
    ienc_buffer_puts(text, test_random(seed, 3) == 0 ? "not " : "");
    if (shape == TEST_ALONE) {
        ienc_buffer_puts(text, PICK(seed, tests));
        return;
    }
    if (shape == SERIES) {
        ienc_buffer_puts(text, "(");
        add_condition(seed, depth - 1, text);
        ienc_buffer_puts(text, PICK(seed, joints));
    } else {
        ienc_buffer_printf(text, "%s [", PICK(seed, relations));
        ienc_buffer_puts(text, PICK(seed, some_features));
        ienc_buffer_printf(text, "%s where ", PICK(seed, extras));
    }
    add_condition(seed, depth - 1, text);
    ienc_buffer_puts(text, shape == SERIES ? ")" : "]");
}

TEST(any_rule_that_the_grammar_allows_is_judged_and_put_into_words)
{
    static const char *const units[] = {"", "edge", "sounding", "item"};
    uint64_t seed = 57;
    ienc_buffer rows = {0};
    for (int i = 0; i < 600; i++) {
        ienc_buffer_printf(&rows, "%s%s|", i > 0 ? "\n9001|" : "",
                           i % 8 == 0 ? "cell" : PICK(&seed, some_features));
        add_condition(&seed, 2, &rows);
        ienc_buffer_puts(&rows, "|");
        add_condition(&seed, 3, &rows);
        ienc_buffer_printf(&rows, "|%s", PICK(&seed, units));
    }
    for (ienc_locale locale = 0; locale < IENC_LOCALE_COUNT; locale++) {
        trial tried = begin_trial(ienc_buffer_text(&rows), locale);
        const char *messages = try_cell(
            &tried, "DEPARE A 0 0 4 4 DRVAL2=3; LNDARE A 4 0 9 4 OBJNAM=Kizhi; M_QUAL A 0 0 4 4; "
                    "NAVLNE L 1 1 6 2 ORIENT=80 SORDAT=20151301; COALNE L 4 0 4 4 .QUAPOS=4; "
                    "SOUNDG S 1 1 2.5 5 1 4; BOYLAT P 2 2 COLOUR=3,4 >8; LIGHTS P 2 2 COLOUR= "
                    "VALSOU=1; C_AGGR ~4 ~7; 9999 P 3 3");
        CHECK(tried.outcome.findings.list.count > 100);
        CHECK(CPLIsUTF8(messages, -1) && strpbrk(messages, "%{|}") == NULL);
        end_trial(&tried);
    }
    ienc_buffer_free(&rows);
}

TEST(judging_survives_a_lack_of_memory)
{
    trial tried = begin_checks("50,57b,505,1780");
    try_cell(&tried, "LNDARE A 0 0 4 4; COALNE L 1 1 3 1; NAVLNE L 0 9 1 8 2 9; "
                     "SBDARE P 1 1 NATSUR=4,1 NATQUA=1,1");
    test_fail_each_allocation(validate, &tried);
    CHECK_INT(tried.outcome.findings.list.count, 5);
    end_trial(&tried);
}
