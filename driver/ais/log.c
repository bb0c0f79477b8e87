#include "ais/log.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "ais/lines.h"
#include "ais/sentence.h"

/* Sequence numbers repeat after ten messages, so a part that waits too long could be joined to a
 * part of another message. */
enum { MOST_PENDING = 64, MOST_LINES_APART = 1000, MOST_SECONDS_APART = 60 };

typedef struct pending {
    uint64_t stream, origin;
    int parts, part_count;
    ienc_ais_message message;
} pending;

struct ienc_ais_log {
    ienc_ais_clock clock;
    ienc_ais_faults faults;
    ienc_ais_message message;
    pending waiting[MOST_PENDING]; /* oldest first */
    size_t waiting_count;
    ienc_ais_lines lines;
};

static const char missing_part[] = "a part of the message is missing";

static void count_lines(ienc_ais_tally *tally, uint64_t first_line, int count, const char *cause)
{
    if (tally->count == 0 || first_line < tally->first_line) {
        tally->first_line = first_line;
        tally->first_cause = cause;
    }
    tally->count += (uint64_t)count;
}

static void forget(ienc_ais_log *log, pending *entry)
{
    log->waiting_count--;
    memmove(entry, entry + 1, (size_t)(log->waiting + log->waiting_count - entry) * sizeof *entry);
}

static void abandon(ienc_ais_log *log, pending *entry)
{
    count_lines(&log->faults.damaged, entry->message.line, entry->parts, missing_part);
    forget(log, entry);
}

/* The newest message that `sentence` may belong to. Some feeds tag only a message's first part. */
static pending *find_pending(ienc_ais_log *log, const ienc_ais_sentence *sentence)
{
    pending *tagged = NULL;
    for (size_t i = log->waiting_count; i-- > 0;) {
        pending *entry = &log->waiting[i];
        if (entry->stream != sentence->stream || entry->part_count != sentence->part_count)
            continue;
        if (entry->origin == sentence->origin)
            return entry;
        if (tagged == NULL && sentence->origin == 0 && sentence->part > 1)
            tagged = entry;
    }
    return tagged;
}

static void begin(ienc_ais_log *log, const ienc_ais_sentence *sentence, double time,
                  ienc_ais_message *message)
{
    *message =
        (ienc_ais_message){.time = time, .line = log->lines.number, .own_ship = sentence->own_ship};
    ienc_ais_message_append(message, sentence->payload);
}

/* True if the part completes a message, which is then in `log->message`. */
static bool add_part(ienc_ais_log *log, const ienc_ais_sentence *sentence, double time)
{
    pending *entry = find_pending(log, sentence);
    if (entry != NULL && (sentence->part != entry->parts + 1 ||
                          log->lines.number - entry->message.line > MOST_LINES_APART ||
                          fabs(time - entry->message.time) > MOST_SECONDS_APART)) {
        abandon(log, entry);
        entry = NULL;
    }
    if (sentence->part == 1) {
        if (log->waiting_count == MOST_PENDING)
            abandon(log, &log->waiting[0]);
        entry = &log->waiting[log->waiting_count++];
        *entry = (pending){sentence->stream, sentence->origin, 1, sentence->part_count, {0}};
        begin(log, sentence, time, &entry->message);
        return false;
    }
    if (entry == NULL) {
        count_lines(&log->faults.damaged, log->lines.number, 1, missing_part);
        return false;
    }

    ienc_ais_message_append(&entry->message, sentence->payload);
    if (isnan(entry->message.time))
        entry->message.time = time;
    if (++entry->parts < entry->part_count)
        return false;
    log->message = entry->message;
    forget(log, entry);
    return true;
}

/* True if the line completes a message that has a layout. */
static bool add_line(ienc_ais_log *log, ienc_ais_span line)
{
    ienc_ais_sentence sentence;
    const ienc_ais_line_kind kind = ienc_ais_sentence_parse(line, &sentence);
    if (kind == IENC_AIS_OTHER_LINE)
        return false;
    const bool too_long = line.end - line.at > IENC_AIS_MAX_LINE;
    if (too_long || kind == IENC_AIS_DAMAGED_LINE) {
        count_lines(&log->faults.damaged, log->lines.number, 1,
                    too_long ? "too long" : sentence.damage);
        return false;
    }

    bool unread = false;
    const double time = ienc_ais_sentence_time(&sentence, &log->clock, &unread);
    if (unread)
        count_lines(&log->faults.unread_stamps, log->lines.number, 1, "");
    if (sentence.part_count == 1)
        begin(log, &sentence, time, &log->message);
    else if (!add_part(log, &sentence, time))
        return false;

    if (ienc_ais_message_finish(&log->message, sentence.fill_bits))
        return log->message.layout != NULL;
    count_lines(&log->faults.damaged, log->message.line, sentence.part_count,
                "the message is too short for its type");
    return false;
}

ienc_status ienc_ais_log_open(const char *path, const ienc_ais_clock *clock, ienc_ais_log **log,
                              ienc_error *error)
{
    *log = calloc(1, sizeof **log);
    if (*log == NULL)
        return ienc_out_of_memory(error);
    (*log)->clock = *clock;
    const ienc_status status = ienc_ais_lines_open(&(*log)->lines, path, error);
    if (status != IENC_OK) {
        free(*log);
        *log = NULL;
    }
    return status;
}

ienc_status ienc_ais_log_next(ienc_ais_log *log, const ienc_ais_message **message,
                              ienc_error *error)
{
    *message = NULL;
    for (;;) {
        ienc_ais_span line;
        IENC_TRY(ienc_ais_lines_next(&log->lines, &line, error));
        if (line.at == NULL)
            break;
        if (add_line(log, line)) {
            *message = &log->message;
            return IENC_OK;
        }
    }
    while (log->waiting_count > 0)
        abandon(log, &log->waiting[0]);
    return IENC_OK;
}

const ienc_ais_faults *ienc_ais_log_faults(const ienc_ais_log *log)
{
    return &log->faults;
}

void ienc_ais_log_close(ienc_ais_log *log)
{
    if (log != NULL)
        ienc_ais_lines_close(&log->lines);
    free(log);
}
