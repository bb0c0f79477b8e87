#include "ais/source.h"

#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"

#include "ais/log.h"

typedef struct summary {
    ienc_ais_fleet fleet;
    bool complete;
} summary;

struct ienc_ais_source {
    ienc_ais_clock clock;
    ienc_ais_breaks breaks;
    const ienc_reporter *reporter;
    bool warned;
    summary with_fixes, without_fixes;
    char path[];
};

struct ienc_ais_cursor {
    ienc_ais_source *source;
    const ienc_ais_layer *layer;
    ienc_ais_row row;
    /* Reports come from the log, and a reading of `message` is next. */
    ienc_ais_log *log;
    const ienc_ais_message *message;
    unsigned reading;
    /* Other rows come from the fleet. */
    const ienc_ais_fleet *fleet;
    size_t sender, fix;
};

static ienc_status read_positive(CSLConstList options, const char *name, const char *otherwise,
                                 double *number, ienc_error *error)
{
    const char *text = CSLFetchNameValueDef(options, name, otherwise);
    char *end = NULL;
    *number = CPLStrtod(text, &end);
    if (*end != '\0' || !(*number > 0))
        return ienc_fail(error, IENC_INVALID, "%s: expected a number above 0, found '%s'", name,
                         text);
    return IENC_OK;
}

static ienc_status read_options(CSLConstList options, ienc_ais_source *source, ienc_error *error)
{
    IENC_TRY(
        read_positive(options, "TRACK_GAP", IENC_AIS_DEFAULT_GAP, &source->breaks.seconds, error));
    IENC_TRY(
        read_positive(options, "TRACK_JUMP", IENC_AIS_DEFAULT_JUMP, &source->breaks.metres, error));

    const char *offset = CSLFetchNameValueDef(options, "UTC_OFFSET", "+00:00");
    ienc_ais_span text = {offset, offset + strlen(offset)};
    if (!ienc_ais_stamp_offset(&text, &source->clock.utc_offset) || text.at != text.end)
        return ienc_fail(error, IENC_INVALID, "UTC_OFFSET: expected the form +03:00, found '%s'",
                         offset);

    const char *order = CSLFetchNameValue(options, "DATE_ORDER");
    if (order == NULL)
        return IENC_OK;
    if (!EQUAL(order, "DMY") && !EQUAL(order, "MDY"))
        return ienc_fail(error, IENC_INVALID, "DATE_ORDER: expected DMY or MDY, found '%s'", order);
    source->clock.order = EQUAL(order, "DMY") ? IENC_AIS_DAY_FIRST : IENC_AIS_MONTH_FIRST;
    return IENC_OK;
}

ienc_status ienc_ais_source_open(const char *path, CSLConstList options,
                                 const ienc_reporter *reporter, ienc_ais_source **source,
                                 ienc_error *error)
{
    const size_t size = strlen(path) + 1;
    *source = calloc(1, sizeof **source + size);
    if (*source == NULL)
        return ienc_fail(error, IENC_NO_MEMORY, "%s: out of memory", path);
    memcpy((*source)->path, path, size);
    (*source)->reporter = reporter;
    (*source)->with_fixes.fleet.keeps_fixes = true;
    if (read_options(options, *source, error) == IENC_OK)
        return IENC_OK;
    free(*source);
    *source = NULL;
    return ienc_error_locate(error, "%s", path);
}

void ienc_ais_source_close(ienc_ais_source *source)
{
    if (source == NULL)
        return;
    ienc_ais_fleet_free(&source->with_fixes.fleet);
    ienc_ais_fleet_free(&source->without_fixes.fleet);
    free(source);
}

static void warn_once(ienc_ais_source *source, const ienc_ais_faults *faults)
{
    if (source->warned)
        return;
    source->warned = true;
    const ienc_ais_tally damaged = faults->damaged, unread = faults->unread_stamps;
    if (damaged.count > 0)
        ienc_warn(source->reporter, "%s: skipped %llu damaged line%s, the first at line %llu (%s)",
                  source->path, (unsigned long long)damaged.count, damaged.count == 1 ? "" : "s",
                  (unsigned long long)damaged.first_line, damaged.first_cause);
    if (unread.count > 0)
        ienc_warn(source->reporter,
                  "%s: could not read %llu time stamp%s, the first at line %llu; a stamp needs a "
                  "full date, and one such as "
                  "01/06/2026 needs the open option DATE_ORDER=DMY or MDY",
                  source->path, (unsigned long long)unread.count, unread.count == 1 ? "" : "s",
                  (unsigned long long)unread.first_line);
}

static ienc_status next_message(ienc_ais_source *source, ienc_ais_log *log,
                                const ienc_ais_message **message, ienc_error *error)
{
    IENC_TRY(ienc_ais_log_next(log, message, error));
    if (*message == NULL)
        warn_once(source, ienc_ais_log_faults(log));
    return IENC_OK;
}

static ienc_status gather(ienc_ais_source *source, ienc_ais_log *log, ienc_ais_fleet *fleet,
                          ienc_error *error)
{
    for (;;) {
        const ienc_ais_message *message;
        IENC_TRY(next_message(source, log, &message, error));
        if (message == NULL)
            break;
        IENC_TRY(ienc_ais_fleet_add(fleet, message, error));
    }
    ienc_ais_fleet_finish(fleet);
    return IENC_OK;
}

static ienc_status find_fleet(ienc_ais_source *source, bool needs_fixes,
                              const ienc_ais_fleet **fleet, ienc_error *error)
{
    summary *known =
        needs_fixes || source->with_fixes.complete ? &source->with_fixes : &source->without_fixes;
    *fleet = &known->fleet;
    if (known->complete)
        return IENC_OK;
    ienc_ais_log *log;
    IENC_TRY(ienc_ais_log_open(source->path, &source->clock, &log, error));
    const ienc_status status = gather(source, log, &known->fleet, error);
    ienc_ais_log_close(log);
    known->complete = status == IENC_OK;
    if (!known->complete)
        ienc_ais_fleet_free(&known->fleet);
    return status;
}

static ienc_status start(ienc_ais_cursor *cursor, ienc_error *error)
{
    enum { MOST_POINTS_OF_A_REPORT = 2 };
    ienc_ais_source *source = cursor->source;
    if (!ienc_array_reserve(&cursor->row.points, MOST_POINTS_OF_A_REPORT))
        return ienc_out_of_memory(error);
    if (cursor->layer->unit == IENC_AIS_EACH_REPORT)
        return ienc_ais_log_open(source->path, &source->clock, &cursor->log, error);
    return find_fleet(source, cursor->layer->unit == IENC_AIS_EACH_TRACK, &cursor->fleet, error);
}

ienc_status ienc_ais_cursor_open(ienc_ais_source *source, const ienc_ais_layer *layer,
                                 ienc_ais_cursor **cursor, ienc_error *error)
{
    *cursor = calloc(1, sizeof **cursor);
    if (*cursor == NULL)
        return ienc_fail(error, IENC_NO_MEMORY, "%s: out of memory", source->path);
    (*cursor)->source = source;
    (*cursor)->layer = layer;
    if (start(*cursor, error) == IENC_OK)
        return IENC_OK;
    ienc_ais_cursor_close(*cursor);
    *cursor = NULL;
    return ienc_error_locate(error, "%s", source->path);
}

static void add_point(ienc_ais_row *row, ienc_ais_field longitude, ienc_ais_field latitude)
{
    const ienc_ais_record *record = &row->record;
    if (record->has[longitude] && record->has[latitude])
        row->points.items[row->points.count++] =
            (ienc_ais_point){record->values[longitude].number, record->values[latitude].number};
}

static void locate(ienc_ais_row *row, OGRwkbGeometryType geometry)
{
    row->points.count = 0;
    add_point(row, AIS_LONGITUDE, AIS_LATITUDE);
    if (geometry != wkbLineString)
        return;
    add_point(row, AIS_END_LONGITUDE, AIS_END_LATITUDE);
    if (row->points.count == 1)
        row->points.items[row->points.count++] = row->points.items[0];
}

/* A message of water levels has room for four gauges, and may use fewer. */
static bool is_unused(const ienc_ais_message *message, const ienc_ais_record *record)
{
    return ienc_ais_message_kind(message) == IENC_AIS_WATER_LEVELS && !record->has[AIS_GAUGE] &&
           !record->has[AIS_LEVEL];
}

static ienc_status next_report(ienc_ais_cursor *cursor, bool *found, ienc_error *error)
{
    ienc_ais_record *record = &cursor->row.record;
    while (!*found) {
        const ienc_ais_message *message = cursor->message;
        if (message != NULL && (cursor->layer->kinds >> ienc_ais_message_kind(message) & 1)) {
            ienc_ais_record_clear(record);
            if (ienc_ais_message_decode(message, cursor->reading++, record)) {
                *found = !is_unused(message, record);
                continue;
            }
        }
        cursor->reading = 0;
        IENC_TRY(next_message(cursor->source, cursor->log, &cursor->message, error));
        if (cursor->message == NULL)
            return IENC_OK;
    }
    locate(&cursor->row, cursor->layer->geometry);
    return IENC_OK;
}

static ienc_status next_track(ienc_ais_cursor *cursor, bool *found, ienc_error *error)
{
    for (; cursor->sender < cursor->fleet->senders.count; cursor->sender++, cursor->fix = 0) {
        IENC_TRY(ienc_ais_track_next(&cursor->fleet->senders.items[cursor->sender],
                                     cursor->source->breaks, &cursor->fix, &cursor->row, error));
        *found = cursor->row.points.count > 0;
        if (*found)
            break;
    }
    return IENC_OK;
}

static bool next_sender(ienc_ais_cursor *cursor)
{
    while (cursor->sender < cursor->fleet->senders.count) {
        const ienc_ais_sender *sender = &cursor->fleet->senders.items[cursor->sender++];
        if (sender->is_station == (cursor->layer->unit == IENC_AIS_EACH_STATION)) {
            ienc_ais_sender_describe(sender, &cursor->row.record);
            locate(&cursor->row, cursor->layer->geometry);
            return true;
        }
    }
    return false;
}

ienc_status ienc_ais_cursor_next(ienc_ais_cursor *cursor, const ienc_ais_row **row,
                                 ienc_error *error)
{
    bool found = false;
    ienc_status status = IENC_OK;
    if (cursor->layer->unit == IENC_AIS_EACH_REPORT)
        status = next_report(cursor, &found, error);
    else if (cursor->layer->unit == IENC_AIS_EACH_TRACK)
        status = next_track(cursor, &found, error);
    else
        found = next_sender(cursor);
    *row = found ? &cursor->row : NULL;
    return status == IENC_OK ? IENC_OK : ienc_error_locate(error, "%s", cursor->source->path);
}

void ienc_ais_cursor_close(ienc_ais_cursor *cursor)
{
    if (cursor == NULL)
        return;
    ienc_ais_log_close(cursor->log);
    ienc_array_free(&cursor->row.points);
    free(cursor);
}
