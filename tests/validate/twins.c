/* Runs the tables in twins/, and makes sure that they leave no check out. */
#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"

#include "base/file.h"
#include "validate/inputs.h"
#include "validate/scenario.h"

#define TWINS_FOLDER IENC_SOURCE_DIR "/tests/validate/twins"

enum { CHECKS, CELL, MESSAGE };

static const char *const profiles[] = {"ru", "cn", "ienc", "s57"};

typedef struct twin {
    const ienc_table *table;
    const ienc_table_row *row;
    size_t profile;
    const char *number;
} twin;

typedef struct bench {
    ienc_validator *validators[IENC_COUNT(profiles)];
    ienc_checklist *checklists[IENC_COUNT(profiles)];
    IENC_ARRAY(twin) twins;
    ienc_arena arena;
} bench;

static void ignore_warning(void *context, const char *message)
{
    (void)context, (void)message;
}

static void add_twins(bench *b, const ienc_table *table, const ienc_table_row *row)
{
    char **words = CSLTokenizeString2(row->cells[CHECKS], " :", 0);
    for (int i = 0; i + 1 < CSLCount(words); i += 2) {
        twin added = {table, row, 0, ienc_arena_string(&b->arena, words[i + 1])};
        while (added.profile < IENC_COUNT(profiles) && !EQUAL(profiles[added.profile], words[i]))
            added.profile++;
        REQUIRE(added.profile < IENC_COUNT(profiles) && ienc_array_push(&b->twins, added));
    }
    CSLDestroy(words);
}

static void open_bench(bench *b)
{
    static const char *const columns[] = {"checks", "cell", "?message", NULL};
    ienc_error error;
    for (size_t i = 0; i < IENC_COUNT(profiles); i++) {
        b->validators[i] = ienc_validator_new(&(ienc_validator_options){
            .chart = {.profile = profiles[i], .reporter.warn = ignore_warning}});
        REQUIRE_OK(
            ienc_validator_checklist(b->validators[i], profiles[i], &b->checklists[i], &error));
    }
    char **names = VSIReadDir(TWINS_FOLDER);
    for (int i = 0; i < CSLCount(names); i++) {
        if (!EQUAL(CPLGetExtension(names[i]), "tsv"))
            continue;
        const char *path = ienc_arena_printf(&b->arena, TWINS_FOLDER "/%s", names[i]);
        ienc_table *table = ienc_arena_new(&b->arena, ienc_table, 1);
        ienc_buffer content = {0};
        REQUIRE_OK(ienc_file_read(path, &content, &error));
        REQUIRE_OK(
            ienc_table_parse(ienc_buffer_bytes(&content), path, columns, &b->arena, table, &error));
        for (size_t k = 0; k < table->row_count; k++)
            add_twins(b, table, &table->rows[k]);
        ienc_buffer_free(&content);
    }
    CSLDestroy(names);
}

static void close_bench(bench *b)
{
    for (size_t i = 0; i < IENC_COUNT(profiles); i++)
        ienc_validator_free(b->validators[i]);
    ienc_array_free(&b->twins);
    ienc_arena_free(&b->arena);
}

/* The text with one side of each [this|that]. */
static void choose(const char *text, bool faulty, ienc_buffer *chosen)
{
    enum { BOTH, FAULTY, SOUND } side = BOTH;
    for (; *text != '\0'; text++) {
        if (*text == "[|]"[side])
            side = (side + 1) % 3;
        else if (side == BOTH || (side == FAULTY) == faulty)
            ienc_buffer_byte(chosen, (uint8_t)*text);
    }
}

/* Appends the messages of the twin's check, a line each; gives whether all files were read. */
static bool validate_scenario(const bench *b, const twin *pair, ienc_buffer *messages)
{
    ienc_error error;
    ienc_validation_inputs inputs = {0};
    bool complete = true;
    REQUIRE_OK(ienc_validation_inputs_add(&inputs, SCENARIO_FOLDER, &error));
    ienc_array_for (const ienc_validation_input, item, &inputs.list) {
        ienc_validation_result outcome;
        ienc_validation_input_run(item, b->validators[pair->profile], &outcome);
        complete &= outcome.error.status == IENC_OK;
        ienc_array_for (const ienc_finding, finding, &outcome.findings.list)
            if (strcmp(finding->check, pair->number) == 0)
                ienc_buffer_printf(messages, "%s\n", finding->message);
        ienc_findings_free(&outcome.findings);
    }
    ienc_validation_inputs_free(&inputs);
    return complete;
}

static void run_twin(const bench *b, const twin *pair, bool faulty)
{
    ienc_buffer text = {0}, messages = {0};
    choose(pair->row->cells[CELL], faulty, &text);
    scenario_write(profiles[pair->profile], ienc_buffer_text(&text));
    const bool complete = validate_scenario(b, pair, &messages);
    const char *found = ienc_buffer_text(&messages);
    const bool passed = faulty ? found[0] != '\0' && strstr(found, pair->row->cells[MESSAGE]) &&
                                     strstr(found, "{1}") == NULL
                               : found[0] == '\0' && complete;
    test_check(passed, pair->table->path, (int)pair->row->line, "%s:%s in the %s gives: %s",
               profiles[pair->profile], pair->number, faulty ? "faulty cell" : "sound twin",
               found[0] != '\0' ? found
               : complete       ? "nothing"
                                : "a file that cannot be read");
    ienc_buffer_free(&text);
    ienc_buffer_free(&messages);
}

TEST(each_check_fires_on_a_faulty_cell_and_not_on_its_twin)
{
    bench b = {0};
    open_bench(&b);
    ienc_array_for (const twin, pair, &b.twins) {
        ienc_checklist_select(b.checklists[pair->profile], pair->number, NULL);
        run_twin(&b, pair, true);
        run_twin(&b, pair, false);
    }
    close_bench(&b);
}

static bool has_twin(const bench *b, size_t profile, const char *number)
{
    ienc_array_for (const twin, pair, &b->twins)
        if (pair->profile == profile && strcmp(pair->number, number) == 0)
            return true;
    return false;
}

/* The lists of ienc and s57 are drawn from these two. */
TEST(each_implemented_number_of_the_two_standards_has_twins)
{
    bench b = {0};
    open_bench(&b);
    ienc_buffer untested = {0};
    for (size_t profile = 0; profile < 2; profile++)
        ienc_array_for (const ienc_check, check, &b.checklists[profile]->checks)
            if (ienc_check_is_implemented(check) && !has_twin(&b, profile, check->number))
                ienc_buffer_printf(&untested, "%s:%s ", profiles[profile], check->number);
    CHECK_TEXT(ienc_buffer_text(&untested), "");
    ienc_buffer_free(&untested);
    close_bench(&b);
}
