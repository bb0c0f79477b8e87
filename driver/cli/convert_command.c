/* ienc convert: many cells to any format and CRS. */
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "cpl_string.h"

#include "cli/choices.h"
#include "cli/progress.h"
#include "convert/convert.h"

static const ienc_flag flags[] = {
    {"output", 'o', "OUT",
     "the folder that gets a dataset for each cell; with --merge, the dataset"},
    {"format", 'f', "FORMAT", "GPKG (default), Shapefile, InlandENC, or any that OGR writes"},
    {"t-srs", 0, "CRS", "any CRS, or auto:{utm,cgcs2000-3,cgcs2000-6,gsk2011-6,pulkovo1942-6}"},
    {"ct", 0, "OPERATION", "your own operation to that CRS, as ogr2ogr -ct takes it"},
    {"epoch", 0, "YEAR", "move between CGCS2000 or GSK-2011 and WGS 84 at this year or date"},
    {"no-ballpark", 0, NULL, "fail where PROJ could only take two datums as equal"},
    {"merge", 0, NULL, "write one dataset, with a field CELL"},
    {"jobs", 'j', "N", "convert N cells at once (default: all cores)"},
    {"overwrite", 0, NULL, "replace outputs that exist"},
    {"refresh", 0, NULL, "replace only earlier outputs that are out of date"},
    {"updates", 0, "N", "APPLY (default), IGNORE, or the number of the last one to apply"},
    {"language", 0, "LANG", "national (default), en, ru or zh, for aliases, values and labels"},
    {"no-styles", 0, NULL, "leave QGIS styles out of a GeoPackage"},
    {"oo", 0, "KEY=VALUE", "an open option for the cells; may be repeated"},
    {"dsco", 0, "KEY=VALUE", "a dataset creation option of the format; may be repeated"},
    {"lco", 0, "KEY=VALUE", "a layer creation option of the format; may be repeated"},
    {"quiet", 'q', NULL, "print only warnings and errors"},
    IENC_PROGRESS_FLAG,
    IENC_CHART_FLAGS,
    {0},
};

typedef struct terminal {
    ienc_progress_bar bar;
    bool is_quiet;
} terminal;

/* A signal handler can safely use only a variable of this type. */
static volatile sig_atomic_t received_signal;

/* The first signal lets the threads remove their drafts; a second ends the program at once. */
static void note_signal(int number)
{
    received_signal = number;
    signal(number, SIG_DFL);
}

static void catch_signal(int number)
{
    if (signal(number, note_signal) == SIG_IGN)
        signal(number, SIG_IGN);
}

static bool wants_to_stop(void *context)
{
    (void)context;
    return received_signal != 0;
}

static void advance(void *context, const ienc_progress *progress)
{
    ienc_progress_bar_show(&((terminal *)context)->bar, progress);
}

static void print_log_message(void *context, ienc_log_level kind, const char *text)
{
    static const char *const labels[] = {
        [IENC_LOG_NOTE] = "", [IENC_LOG_WARNING] = "warning: ", [IENC_LOG_ERROR] = "error: "};
    terminal *screen = context;
    if (screen->is_quiet && (kind == IENC_LOG_OUTPUT || kind == IENC_LOG_NOTE))
        return;
    ienc_progress_bar_hide(&screen->bar);
    if (kind == IENC_LOG_OUTPUT) {
        puts(text);
        fflush(stdout);
    } else {
        fprintf(stderr, "ienc: %s%s\n", labels[kind], text);
    }
    ienc_progress_bar_show(&screen->bar, &screen->bar.progress);
}

static char **list_open_options(const ienc_arguments *arguments)
{
    const ienc_chart_options chart = ienc_arguments_chart_options(arguments);
    const char *const named[][2] = {{"PROFILE", chart.profile},
                                    {"PROFILE_DIR", chart.profile_dir},
                                    {"ENCODING", chart.encoding},
                                    {"UPDATES", ienc_arguments_get(arguments, "updates")},
                                    {"LANGUAGE", ienc_arguments_get(arguments, "language")}};
    char **options = ienc_arguments_list(arguments, "oo");
    for (size_t i = 0; i < IENC_COUNT(named); i++)
        if (named[i][1] != NULL)
            options = CSLSetNameValue(options, named[i][0], named[i][1]);
    return options;
}

static ienc_status choose_transform(const ienc_arguments *arguments,
                                    ienc_transform_options *transform, ienc_error *error)
{
    const char *operation = ienc_arguments_get(arguments, "ct");
    const char *epoch = ienc_arguments_get(arguments, "epoch");
    transform->refuses_ballpark = ienc_arguments_get(arguments, "no-ballpark") != NULL;
    if (operation != NULL)
        IENC_TRY(ienc_transform_set_operation(transform, operation, error));
    return epoch != NULL ? ienc_transform_set_epoch(transform, epoch, error) : IENC_OK;
}

/* Fills in what needs no freeing. Returns an exit code. */
static int read_flags(const ienc_arguments *arguments, ienc_convert_options *options)
{
    const ienc_command *command = arguments->command;
    options->output = ienc_arguments_get(arguments, "output");
    options->format = ienc_arguments_get(arguments, "format");
    options->target_crs = ienc_arguments_get(arguments, "t-srs");
    options->merge = ienc_arguments_get(arguments, "merge") != NULL;
    options->without_styles = ienc_arguments_get(arguments, "no-styles") != NULL;
    options->replacing = ienc_arguments_get(arguments, "overwrite") != NULL ? IENC_REPLACE_ALL
                         : ienc_arguments_get(arguments, "refresh") != NULL ? IENC_REPLACE_STALE
                                                                            : IENC_REPLACE_NONE;
    if (options->output == NULL)
        return ienc_command_misused(command, "-o OUT is missing");

    /* The driver gets these as text, but would refuse a bad one anew for each cell. */
    ienc_chart_options chart;
    ienc_language language = IENC_LANGUAGE_NATIONAL;
    ienc_error error;
    if (ienc_choose_chart_options(arguments, &chart, &error) != IENC_OK ||
        ienc_choose_language(arguments, &language, &error) != IENC_OK ||
        choose_transform(arguments, &options->transform, &error) != IENC_OK ||
        ienc_choose_thread_count(arguments, &options->thread_count, &error) != IENC_OK)
        return ienc_command_refused(command, &error);
    return IENC_EXIT_OK;
}

static int convert(const ienc_arguments *arguments, const ienc_inventory *inventory,
                   ienc_convert_options options)
{
    ienc_error error;
    if (ienc_convert_check(&options, inventory->cells.count, &error) != IENC_OK)
        return ienc_command_misused(arguments->command, "%s", error.message);
    if (inventory->cells.count == 0)
        return IENC_EXIT_FAILED;

    const bool is_quiet = ienc_arguments_get(arguments, "quiet") != NULL;
    terminal screen = {ienc_progress_bar_start(arguments, !is_quiet), is_quiet};
    options.listener = (ienc_listener){print_log_message, advance, wants_to_stop, &screen};
    catch_signal(SIGINT);
    catch_signal(SIGTERM);
    ienc_convert_totals totals;
    const ienc_status status = ienc_convert(inventory, &options, &totals, &error);
    ienc_progress_bar_hide(&screen.bar);

    if (status != IENC_OK)
        (void)ienc_command_failed(&error);
    /* A shell stops a loop only for a program that died of the signal. */
    if (received_signal != 0)
        raise(received_signal);
    if (status == IENC_OK && !is_quiet)
        fprintf(stderr, "ienc: %zu converted, %zu up to date, %zu failed\n", totals.converted,
                totals.up_to_date, totals.failed);
    return status == IENC_OK && totals.failed == 0 ? IENC_EXIT_OK : IENC_EXIT_FAILED;
}

/* SQLite counts its memory under one lock, for which threads that write GeoPackages would queue at
 * every allocation. The setting is the whole process's and must precede any use of SQLite, so it
 * is made here and not in convert/. Where the library goes by another name, only speed is lost. */
static void stop_sqlite_counting_memory(void)
{
    enum { SQLITE_CONFIG_MEMSTATUS = 9 };
    CPLPushErrorHandler(CPLQuietErrorHandler);
    void *symbol = CPLGetSymbol("libsqlite3.so.0", "sqlite3_config");
    CPLPopErrorHandler();
    int (*configure)(int, ...);
    memcpy(&configure, &symbol, sizeof configure);
    if (symbol != NULL)
        configure(SQLITE_CONFIG_MEMSTATUS, 0);
}

static int run(const ienc_arguments *arguments)
{
    stop_sqlite_counting_memory();
    ienc_convert_options options = {0};
    int code = read_flags(arguments, &options);
    if (code != IENC_EXIT_OK)
        return code;

    /* Like a bad cell, a bad path does not stop the others. */
    ienc_inventory inventory = {0};
    ienc_error error;
    for (size_t i = 0; i < arguments->operands.count; i++)
        if (ienc_inventory_add(&inventory, arguments->operands.items[i], &error) != IENC_OK)
            code = ienc_command_failed(&error);

    char **lists[] = {list_open_options(arguments), ienc_arguments_list(arguments, "dsco"),
                      ienc_arguments_list(arguments, "lco")};
    options.open_options = lists[0];
    options.dataset_options = lists[1];
    options.layer_options = lists[2];
    const int converted = convert(arguments, &inventory, options);
    for (size_t i = 0; i < IENC_COUNT(lists); i++)
        CSLDestroy(lists[i]);
    ienc_inventory_free(&inventory);
    return MAX(code, converted);
}

const ienc_command ienc_convert_command = {
    .name = "convert",
    .synopsis = "PATH... -o OUT [-f FORMAT] [--t-srs CRS] [--merge] [-j N]",
    .summary = "convert and reproject cells, in parallel",
    .flags = flags,
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
