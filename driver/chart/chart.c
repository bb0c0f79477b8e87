#include "chart/chart.h"

#include "cpl_conv.h"

#include "chart/sequence.h"
#include "chart/soundness.h"
#include "profile/choice.h"
#include "profile/datum.h"
#include "profile/detect.h"

/* COUN */
enum { UNIT_EASTING_NORTHING = 2, UNIT_ON_CHART = 3 };

/* The profile can be detected only from the records, and their text needs the profile. */
typedef struct profile_search {
    const char *folder;
    const ienc_profile *profile;
    ienc_error error;
} profile_search;

static const char *legacy_encoding(const ienc_cell *cell, void *context)
{
    profile_search *search = context;
    if (search->profile == NULL && search->error.status == IENC_OK)
        ienc_profile_detect(cell, search->folder, &search->profile, &search->error);
    return search->profile == NULL ? NULL
                                   : ienc_profile_legacy_encoding(search->profile, &cell->header);
}

static ienc_status read_cell(const char *path, const char *encoding, profile_search *search,
                             ienc_cell **cell, ienc_decode_report *report, ienc_error *error)
{
    const ienc_decode_options options = {encoding, legacy_encoding, search};
    ienc_stream file;
    *cell = NULL;
    ienc_status status = ienc_stream_open(&file, path, error);
    if (status == IENC_OK)
        status = ienc_cell_decode_stream(&file, &options, cell, report, error);
    ienc_stream_close(&file);
    return status == IENC_OK ? IENC_OK : ienc_error_locate(error, "%s", path);
}

ienc_status ienc_chart_read_file(const ienc_chart *chart, const char *path, ienc_cell **cell,
                                 ienc_decode_report *report, ienc_error *error)
{
    profile_search known = {.profile = chart->profile};
    return read_cell(path, chart->encoding, &known, cell, report, error);
}

static ienc_status read_base(ienc_chart *chart, const ienc_chart_options *options,
                             ienc_error *error)
{
    const char *name = ienc_chosen_profile(options->profile);
    profile_search search = {.folder = ienc_chosen_profile_folder(options->profile_dir)};
    if (name != NULL && ienc_profile_open(name, search.folder, &search.profile, error) != IENC_OK)
        return ienc_error_locate(error, "%s", chart->path);

    ienc_status status =
        read_cell(chart->path, chart->encoding, &search, &chart->cell, &chart->text, error);
    if (status == IENC_OK)
        legacy_encoding(chart->cell, &search);
    if (status == IENC_OK && search.profile == NULL) {
        *error = search.error;
        status = ienc_error_locate(error, "%s", chart->path);
    }
    chart->profile = search.profile;
    return status;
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

static ienc_status load(ienc_chart *chart, const char *path, const ienc_chart_options *options,
                        ienc_error *error)
{
    const bool encoded = options->encoding != NULL && options->encoding[0] != '\0';
    chart->reporter = options->reporter;
    chart->path = ienc_arena_string(&chart->arena, path);
    chart->encoding = encoded ? ienc_arena_string(&chart->arena, options->encoding) : NULL;
    if (chart->path == NULL || (encoded && chart->encoding == NULL))
        return ienc_fail(error, IENC_NO_MEMORY, "%s: out of memory", path);

    IENC_TRY(read_base(chart, options, error));
    if (check_base(chart, error) != IENC_OK)
        return ienc_error_locate(error, "%s", path);
    ienc_warn_of_text(chart, path, &chart->text);

    IENC_TRY(ienc_chart_find_updates(path, &chart->arena, &chart->updates, error));
    IENC_TRY(ienc_chart_follow_updates(
        chart, options->limit_updates ? options->last_update : INT_MAX, error));
    if (ienc_check_geometry(chart->cell, error) != IENC_OK)
        return ienc_error_locate(error, "%s", path);

    const ienc_header *header = &chart->cell->header;
    if (header->coordinate_unit != UNIT_EASTING_NORTHING &&
        header->coordinate_unit != UNIT_ON_CHART)
        chart->epsg = ienc_profile_epsg(chart->profile, header);
    return IENC_OK;
}

ienc_status ienc_chart_open(const char *path, const ienc_chart_options *options, ienc_chart **chart,
                            ienc_error *error)
{
    static const ienc_chart_options DEFAULTS = {0};
    *chart = calloc(1, sizeof **chart);
    if (*chart == NULL)
        return ienc_fail(error, IENC_NO_MEMORY, "%s: out of memory", path);
    const ienc_status status = load(*chart, path, options != NULL ? options : &DEFAULTS, error);
    if (status != IENC_OK) {
        ienc_chart_close(*chart);
        *chart = NULL;
    }
    return status;
}

void ienc_chart_close(ienc_chart *chart)
{
    if (chart == NULL)
        return;
    ienc_cell_free(chart->cell);
    if (chart->profile != NULL)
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
