#include "chart/chart.h"

#include "cpl_conv.h"

#include "base/limits.h"
#include "cell/value.h"
#include "chart/chain.h"
#include "chart/soundness.h"
#include "profile/choice.h"
#include "profile/datum.h"
#include "profile/detect.h"

/* COUN */
enum { UNIT_EASTING_NORTHING = 2, UNIT_ON_CHART = 3 };

/* Field descriptions take about 2 kB, and the header follows them. */
enum { HEAD_SIZE = 8192 };

/* Detecting the profile needs the records, and decoding their text needs the profile. */
typedef struct profile_search {
    ienc_chart *chart;
    ienc_error error;
} profile_search;

static const char *legacy_encoding(const ienc_cell *cell, void *context)
{
    profile_search *search = context;
    ienc_chart *chart = search->chart;
    if (chart->profile == NULL && search->error.status == IENC_OK)
        ienc_profile_detect(cell, chart->profile_folder, &chart->profile, &search->error);
    return chart->profile == NULL ? NULL
                                  : ienc_profile_legacy_encoding(chart->profile, &cell->header);
}

ienc_status ienc_chart_read_file(ienc_chart *chart, const char *path, ienc_cell **cell,
                                 ienc_decode_report *report, ienc_error *error)
{
    profile_search search = {.chart = chart};
    const ienc_decode_options options = {chart->encoding, legacy_encoding, &search};
    ienc_stream file;
    *cell = NULL;
    ienc_status status = ienc_stream_open(&file, path, error);
    if (status == IENC_OK)
        status = ienc_cell_decode_stream(&file, &options, cell, report, error);
    ienc_stream_close(&file);
    if (status == IENC_OK && chart->profile == NULL)
        legacy_encoding(*cell, &search);
    if (status == IENC_OK && chart->profile == NULL) {
        ienc_cell_free(*cell);
        *cell = NULL;
        *error = search.error;
    }
    return *cell != NULL ? IENC_OK : ienc_error_locate(error, "%s", path);
}

ienc_status ienc_chart_read_header(const char *path, ienc_arena *arena, ienc_header *header,
                                   ienc_error *error)
{
    uint8_t head[HEAD_SIZE];
    VSILFILE *file = VSIFOpenL(path, "rb");
    if (file == NULL)
        return ienc_fail_io(error, path, "opened");
    const ienc_bytes bytes = {head, VSIFReadL(head, 1, sizeof head, file)};
    VSIFCloseL(file);
    return ienc_header_decode(bytes, arena, header, error);
}

static ienc_status check_base(const ienc_chart *chart, ienc_error *error)
{
    const ienc_header *header = &chart->cell->header;
    if (ienc_header_is_update(header))
        return ienc_fail(error, IENC_UNSUPPORTED,
                         "this is update %s, not a chart: open its base cell %s.000, with the "
                         "updates beside it",
                         header->update,
                         CPLGetBasename(header->name[0] != '\0' ? header->name : chart->path));
    bool short_of_features;
    IENC_TRY(ienc_check_whole(chart->cell, chart->profile, &short_of_features, error));
    if (short_of_features)
        ienc_warn(&chart->reporter,
                  "%s: it has fewer features than DSSI states, and may be truncated", chart->path);
    return IENC_OK;
}

/* An empty text counts as none. False if memory is short. */
static bool copy_option(ienc_chart *chart, const char *text, const char **copy)
{
    return text == NULL || text[0] == '\0' ||
           (*copy = ienc_arena_string(&chart->arena, text)) != NULL;
}

static ienc_status start(const char *path, const ienc_chart_options *options, ienc_chart **made,
                         ienc_error *error)
{
    ienc_chart *chart = *made = calloc(1, sizeof *chart);
    if (chart == NULL || (chart->path = ienc_arena_string(&chart->arena, path)) == NULL ||
        !copy_option(chart, options->encoding, &chart->encoding) ||
        !copy_option(chart, ienc_chosen_profile_folder(options->profile_dir),
                     &chart->profile_folder))
        return ienc_fail(error, IENC_NO_MEMORY, "%s: out of memory", path);
    chart->reporter = options->reporter;
    chart->last_update = options->limit_updates ? options->last_update : INT_MAX;
    const char *name = ienc_chosen_profile(options->profile);
    if (name != NULL &&
        ienc_profile_open(name, chart->profile_folder, &chart->profile, error) != IENC_OK)
        return ienc_error_locate(error, "%s", path);
    return IENC_OK;
}

static ienc_status load(ienc_chart *chart, const ienc_chart_options *options, ienc_error *error)
{
    const char *path = chart->path;
    IENC_TRY(ienc_chart_read_file(chart, path, &chart->cell, &chart->text, error));
    if (check_base(chart, error) != IENC_OK || ienc_check_geometry(chart->cell, error) != IENC_OK)
        return ienc_error_locate(error, "%s", path);
    ienc_warn_of_text(chart, path, &chart->text);

    const ienc_header *header = &chart->cell->header;
    if (header->coordinate_unit != UNIT_EASTING_NORTHING &&
        header->coordinate_unit != UNIT_ON_CHART)
        chart->epsg = ienc_profile_epsg(chart->profile, header);
    IENC_TRY(ienc_chart_find_updates(path, options->listed, &chart->arena, &chart->updates, error));
    return options->defer_updates ? IENC_OK : ienc_chain_walk(chart, NULL, error);
}

static ienc_status close_if_failed(ienc_chart **chart, ienc_status status)
{
    if (status != IENC_OK) {
        ienc_chart_close(*chart);
        *chart = NULL;
    }
    return status;
}

bool ienc_chart_choose_updates(ienc_chart_options *options, const char *text)
{
    int32_t last = 0;
    options->limit_updates = !EQUAL(text, "APPLY");
    if (options->limit_updates && !EQUAL(text, "IGNORE") && !ienc_value_integer(text, &last))
        return false;
    options->last_update = last;
    return last >= 0 && last <= IENC_MAX_UPDATE;
}

ienc_status ienc_chart_open(const char *path, const ienc_chart_options *options, ienc_chart **chart,
                            ienc_error *error)
{
    static const ienc_chart_options DEFAULTS = {0};
    options = options != NULL ? options : &DEFAULTS;
    const ienc_status status = start(path, options, chart, error);
    return close_if_failed(chart, status == IENC_OK ? load(*chart, options, error) : status);
}

ienc_status ienc_chart_open_updates(const ienc_file_paths *paths, const ienc_chart_options *options,
                                    ienc_chart **chart, ienc_error *error)
{
    ienc_status status = start(paths->items[0], options, chart, error);
    for (size_t i = 0; i < paths->count && status == IENC_OK; i++) {
        const char *path = ienc_arena_string(&(*chart)->arena, paths->items[i]);
        const ienc_update_file file = {path, .number = ienc_file_number(paths->items[i])};
        (*chart)->last_update = INT_MAX;
        if (path == NULL || !ienc_array_push(&(*chart)->updates, file))
            status = ienc_out_of_memory(error);
    }
    return close_if_failed(chart, status);
}

void ienc_chart_close(ienc_chart *chart)
{
    if (chart == NULL)
        return;
    ienc_cell_free(chart->cell);
    ienc_profile_close(chart->profile);
    ienc_array_free(&chart->updates);
    ienc_arena_free(&chart->arena);
    free(chart);
}

const char *ienc_chart_state_name(ienc_chart_state state)
{
    static const char *const NAMES[] = {"current", "cancelled", "superseded", "incomplete"};
    return NAMES[state];
}
