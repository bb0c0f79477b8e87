/* ienc validate: the numbered checks of a cell's standard. */
#include <stdio.h>
#include <string.h>

#include "base/pool.h"
#include "cli/choices.h"
#include "cli/progress.h"
#include "validate/inputs.h"
#include "validate/report.h"
#include "validate/report_gpkg.h"

enum { SHOWN_OF_A_CHECK = 10 };

static const ienc_flag flags[] = {
    {"json", 0, NULL, "print JSON"},
    {"report", 0, "OUT.gpkg", "also write the findings as points, to lay over the chart"},
    {"language", 0, "LANG", "national, en (default), ru or zh, for the findings"},
    {"skip", 0, "CHECKS", "leave out these numbers or severities: 571,519a,warning"},
    {"only", 0, "CHECKS", "leave out all others"},
    {"all", 0, NULL, "print every finding, not only the first ten of each check"},
    {"updates", 0, "N", "APPLY (default), IGNORE, or the number of the last one to check"},
    {"jobs", 'j', "N", "check N cells at once (default: all cores)"},
    {"list", 0, "PROFILE", "print the profile's checks and what implements each"},
    IENC_PROGRESS_FLAG,
    IENC_CHART_FLAGS,
    {0},
};

typedef struct worker {
    ienc_validator *validator;
    ienc_validation_result outcome;
} worker;

typedef struct session {
    ienc_validator_options options;
    ienc_buffer only, skip;
    ienc_validation_inputs inputs;
    IENC_ARRAY(worker) workers;
    size_t thread_count;
    ienc_journal journal;
    ienc_progress_bar bar;
    ienc_report report;
    ienc_report_gpkg *gpkg;
    int code;
} session;

static void print_log_message(void *context, ienc_log_level kind, const char *text)
{
    ienc_progress_bar_hide(&((session *)context)->bar);
    if (kind == IENC_LOG_OUTPUT) {
        fputs(text, stdout);
        fflush(stdout);
    } else {
        fprintf(stderr, "ienc: %s: %s\n", kind == IENC_LOG_WARNING ? "warning" : "error", text);
    }
}

static void advance(void *context, const ienc_progress *progress)
{
    ienc_progress_bar_show(&((session *)context)->bar, progress);
}

static void warn(void *context, const char *message)
{
    ienc_journal_log_once(&((session *)context)->journal, IENC_LOG_WARNING, message);
}

static void fail(session *s, const ienc_error *error)
{
    ienc_journal_log(&s->journal, IENC_LOG_ERROR, error->message);
    s->code = IENC_EXIT_FAILED;
}

/* Prints and frees `text`. */
static void print(session *s, ienc_buffer *text)
{
    ienc_error error;
    ienc_journal_log(&s->journal, IENC_LOG_OUTPUT, ienc_buffer_text(text));
    if (ienc_buffer_check(text, &error) != IENC_OK)
        fail(s, &error);
    ienc_buffer_free(text);
}

static void check_item(void *context, size_t job, size_t number)
{
    session *s = context;
    worker *own = &s->workers.items[number];
    ienc_validation_input_run(&s->inputs.list.items[job], own->validator, &own->outcome);
}

static void report_item(void *context, size_t job, size_t number)
{
    (void)job;
    session *s = context;
    ienc_validation_result *outcome = &s->workers.items[number].outcome;
    ienc_buffer text = {0};
    ienc_report_add(&s->report, outcome, &text);
    print(s, &text);
    if (outcome->error.status != IENC_OK)
        fail(s, &outcome->error);

    ienc_error error;
    if (s->gpkg != NULL && ienc_report_gpkg_add(s->gpkg, outcome, &error) != IENC_OK) {
        fail(s, &error);
        ienc_report_gpkg_free(s->gpkg);
        s->gpkg = NULL;
    }
    ienc_findings_free(&outcome->findings);
    ienc_journal_advance(&s->journal, (ienc_progress){.cells_done = 1, .work_done = 1});
}

static bool add_worker(session *s)
{
    const worker added = {.validator = ienc_validator_new(&s->options)};
    if (added.validator != NULL && ienc_array_push(&s->workers, added))
        return true;
    ienc_validator_free(added.validator);
    return false;
}

static void validate(session *s, const ienc_arguments *arguments)
{
    ienc_error error;
    for (size_t i = 0; i < arguments->operands.count; i++) {
        if (ienc_validation_inputs_add(&s->inputs, arguments->operands.items[i], &error) !=
            IENC_OK) {
            ienc_validation_result outcome = {arguments->operands.items[i], "", .error = error};
            ienc_buffer text = {0};
            if (s->report.as_json)
                ienc_report_add(&s->report, &outcome, &text);
            print(s, &text);
            fail(s, &error);
        }
    }
    const size_t count = s->inputs.list.count;
    while (s->workers.count < MIN(count, s->thread_count) && add_worker(s))
        continue;
    s->bar = ienc_progress_bar_start(arguments, count > 1);
    ienc_journal_advance(&s->journal,
                         (ienc_progress){.cell_count = count, .work_total = (double)count});
    ienc_jobs_run(&(ienc_jobs){count, s->workers.count, s, check_item, report_item});

    ienc_buffer text = {0};
    ienc_report_end(&s->report, &text);
    print(s, &text);
    if (s->gpkg != NULL && count > 0 && ienc_report_gpkg_publish(s->gpkg, &error) != IENC_OK)
        fail(s, &error);
    if (!ienc_report_is_clean(&s->report))
        s->code = IENC_EXIT_FAILED;
}

/* All values of a flag that may be repeated, with commas between; NULL if there are none. */
static const char *join_values(const ienc_arguments *arguments, const char *name, ienc_buffer *list)
{
    ienc_array_for (const ienc_given_flag, given, &arguments->flags)
        if (strcmp(given->flag->name, name) == 0)
            ienc_buffer_printf(list, "%s,", given->value);
    return list->size > 0 ? ienc_buffer_text(list) : NULL;
}

static ienc_status read_choices(session *s, const ienc_arguments *arguments, ienc_error *error)
{
    ienc_language language = IENC_LANGUAGE_ENGLISH;
    IENC_TRY(ienc_choose_language(arguments, &language, error));
    s->options.is_national = language == IENC_LANGUAGE_NATIONAL;
    if (!s->options.is_national)
        s->report.locale = s->options.locale = ienc_profile_locale(NULL, language);
    IENC_TRY(ienc_choose_chart_options(arguments, &s->options.chart, error));
    s->options.chart.reporter = (ienc_reporter){warn, s};
    return ienc_choose_thread_count(arguments, &s->thread_count, error);
}

/* IENC_INVALID is for a misuse of the command. */
static ienc_status prepare(session *s, const ienc_arguments *arguments, ienc_error *error)
{
    const bool lists = ienc_arguments_get(arguments, "list") != NULL;
    if (lists == (arguments->operands.count > 0))
        return ienc_fail(error, IENC_INVALID, "%s",
                         lists ? "--list takes no PATH" : "PATH is missing");
    s->options.only = join_values(arguments, "only", &s->only);
    s->options.skip = join_values(arguments, "skip", &s->skip);
    /* An empty list, as from an unset shell variable, must not let every cell pass. */
    if (s->options.only != NULL && s->options.only[strspn(s->options.only, ", ")] == '\0')
        return ienc_fail(error, IENC_INVALID, "--only names no check");
    IENC_TRY(read_choices(s, arguments, error));
    s->report.as_json = ienc_arguments_get(arguments, "json") != NULL;
    s->report.most_of_a_check = ienc_arguments_get(arguments, "all") != NULL ? 0 : SHOWN_OF_A_CHECK;

    if (s->only.failed || s->skip.failed || !add_worker(s))
        return ienc_out_of_memory(error);
    ienc_validator *validator = s->workers.items[0].validator;
    ienc_checklist *checklist;
    if (s->options.chart.profile != NULL)
        IENC_TRY(ienc_validator_checklist(validator, s->options.chart.profile, &checklist, error));
    IENC_TRY(ienc_validator_check_names(validator, s->options.only, error));
    IENC_TRY(ienc_validator_check_names(validator, s->options.skip, error));
    const char *report = ienc_arguments_get(arguments, "report");
    return report == NULL || lists ? IENC_OK : ienc_report_gpkg_begin(report, &s->gpkg, error);
}

static ienc_status list_checks(session *s, const char *profile, ienc_error *error)
{
    ienc_checklist *checklist;
    IENC_TRY(ienc_validator_checklist(s->workers.items[0].validator, profile, &checklist, error));
    ienc_buffer text = {0};
    ienc_report_checklist(checklist, s->report.as_json, &text);
    print(s, &text);
    return IENC_OK;
}

static int run(const ienc_arguments *arguments)
{
    session s = {0};
    ienc_error error;
    const ienc_listener listener = {.tell = print_log_message, .advance = advance, .context = &s};
    ienc_status status = ienc_journal_open(&s.journal, listener) ? prepare(&s, arguments, &error)
                                                                 : ienc_out_of_memory(&error);
    if (status == IENC_OK && ienc_arguments_get(arguments, "list") != NULL)
        status = list_checks(&s, ienc_arguments_get(arguments, "list"), &error);
    else if (status == IENC_OK)
        validate(&s, arguments);
    if (status != IENC_OK)
        s.code = ienc_command_refused(arguments->command, &error);

    ienc_report_gpkg_free(s.gpkg);
    ienc_array_for (worker, each, &s.workers)
        ienc_validator_free(each->validator);
    ienc_array_free(&s.workers);
    ienc_validation_inputs_free(&s.inputs);
    ienc_buffer_free(&s.only);
    ienc_buffer_free(&s.skip);
    ienc_journal_close(&s.journal);
    return s.code;
}

const ienc_command ienc_validate_command = {
    .name = "validate",
    .synopsis = "PATH... [--json] [--report OUT.gpkg] | --list PROFILE",
    .summary = "check cells and exchange sets by the numbered checks of their standard",
    .flags = flags,
    .least_operands = 0,
    .most_operands = SIZE_MAX,
    .run = run,
};
