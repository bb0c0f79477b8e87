#include "ais/fleet.h"

#include <math.h>
#include <string.h>

/* NULL if memory is short. */
static ienc_ais_sender *find_sender(ienc_ais_fleet *fleet, uint32_t mmsi, bool is_station)
{
    uint32_t *index = ienc_map_at(&fleet->index, (uint64_t)mmsi << 1 | is_station);
    if (index == NULL)
        return NULL;
    if (*index == IENC_NONE) {
        const ienc_ais_sender sender = {
            .mmsi = mmsi, .is_station = is_station, .first_time = NAN, .last_time = NAN};
        if (!ienc_array_push(&fleet->senders, sender))
            return NULL;
        *index = (uint32_t)fleet->senders.count - 1;
    }
    return &fleet->senders.items[*index];
}

static void keep_if_latest(ienc_ais_message *latest, const ienc_ais_message *message)
{
    if (latest->layout == NULL || !(message->time < latest->time))
        *latest = *message;
}

static bool is_located(const ienc_ais_record *record)
{
    return record->has[AIS_LONGITUDE] && record->has[AIS_LATITUDE];
}

static bool add_fix(ienc_ais_sender *sender, const ienc_ais_record *record, double time)
{
    const ienc_ais_fix fix = {
        .time = time,
        .x = (int32_t)lround(record->values[AIS_LONGITUDE].number * IENC_AIS_DEGREE),
        .y = (int32_t)lround(record->values[AIS_LATITUDE].number * IENC_AIS_DEGREE),
        .voyage = sender->voyages.count == 0 ? 0 : (uint32_t)sender->voyages.count - 1,
        .order = (uint32_t)sender->fixes.count};
    return ienc_array_push(&sender->fixes, fix);
}

static bool add_destination(ienc_ais_sender *sender, const char *destination)
{
    const size_t count = sender->voyages.count;
    if (count > 0 && strcmp(sender->voyages.items[count - 1].destination, destination) == 0)
        return true;
    ienc_ais_voyage voyage = {{0}};
    memcpy(voyage.destination, destination, strlen(destination) + 1);
    return ienc_array_push(&sender->voyages, voyage);
}

ienc_status ienc_ais_fleet_add(ienc_ais_fleet *fleet, const ienc_ais_message *message,
                               ienc_error *error)
{
    const ienc_ais_kind kind = ienc_ais_message_kind(message);
    if (kind > IENC_AIS_STATION)
        return IENC_OK;
    ienc_ais_sender *sender =
        find_sender(fleet, ienc_ais_message_mmsi(message), kind >= IENC_AIS_GROUP_ASSIGNMENT);
    if (sender == NULL)
        return ienc_out_of_memory(error);
    sender->message_count++;
    sender->first_time = fmin(sender->first_time, message->time);
    sender->last_time = fmax(sender->last_time, message->time);
    if (kind != IENC_AIS_POSITION)
        keep_if_latest(&sender->latest[kind], message);
    if (sender->is_station)
        return IENC_OK;

    ienc_ais_record record;
    ienc_ais_record_clear(&record);
    ienc_ais_message_decode(message, 0, &record);
    if (is_located(&record))
        keep_if_latest(&sender->latest[IENC_AIS_POSITION], message);
    if (fleet->keeps_fixes && ((is_located(&record) && !add_fix(sender, &record, message->time)) ||
                               (record.has[AIS_DESTINATION] &&
                                !add_destination(sender, record.values[AIS_DESTINATION].text))))
        return ienc_out_of_memory(error);
    return IENC_OK;
}

static int compare_fixes(const void *left, const void *right)
{
    const ienc_ais_fix *a = left, *b = right;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

static bool needs_sorting(const ienc_ais_fix *fixes, size_t count)
{
    bool unordered = false;
    for (size_t i = 0; i < count; i++) {
        if (isnan(fixes[i].time))
            return false;
        unordered |= i > 0 && fixes[i].time < fixes[i - 1].time;
    }
    return unordered;
}

void ienc_ais_fleet_finish(ienc_ais_fleet *fleet)
{
    ienc_array_for (ienc_ais_sender, sender, &fleet->senders)
        if (needs_sorting(sender->fixes.items, sender->fixes.count))
            qsort(sender->fixes.items, sender->fixes.count, sizeof(ienc_ais_fix), compare_fixes);
}

void ienc_ais_fleet_free(ienc_ais_fleet *fleet)
{
    ienc_array_for (ienc_ais_sender, sender, &fleet->senders) {
        ienc_array_free(&sender->fixes);
        ienc_array_free(&sender->voyages);
    }
    ienc_array_free(&fleet->senders);
    ienc_map_free(&fleet->index);
}

void ienc_ais_sender_describe(const ienc_ais_sender *sender, ienc_ais_record *record)
{
    ienc_ais_record_clear(record);
    for (size_t kind = IENC_AIS_POSITION + 1; kind < IENC_COUNT(sender->latest); kind++)
        if (sender->latest[kind].layout != NULL)
            ienc_ais_message_decode(&sender->latest[kind], 0, record);

    if (!sender->is_station) {
        /* The movement is that of one report, never a mix of two. */
        record->has[AIS_TIME] = false;
        for (int field = AIS_LONGITUDE; field <= AIS_SECOND; field++)
            record->has[field] = false;
        if (sender->latest[IENC_AIS_POSITION].layout != NULL)
            ienc_ais_message_decode(&sender->latest[IENC_AIS_POSITION], 0, record);
    }
    ienc_ais_record_set(record, AIS_MMSI, sender->mmsi);
    ienc_ais_record_set(record, AIS_FIRST_TIME, sender->first_time);
    ienc_ais_record_set(record, AIS_LAST_TIME, sender->last_time);
    ienc_ais_record_set(record, AIS_MESSAGE_COUNT, (double)sender->message_count);
}
