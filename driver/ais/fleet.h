/* What a whole log says of each vessel and station. */
#ifndef IENC_AIS_FLEET_H
#define IENC_AIS_FLEET_H

#include "ais/message.h"
#include "base/array.h"
#include "base/map.h"

CPL_C_START

typedef struct ienc_ais_fix {
    double time;
    int32_t x, y;    /* in IENC_AIS_DEGREE */
    uint32_t voyage; /* an index of the sender's */
    uint32_t order;  /* in the log */
} ienc_ais_fix;

typedef struct ienc_ais_voyage {
    char destination[IENC_AIS_TEXT_SIZE];
} ienc_ais_voyage;

typedef struct ienc_ais_sender {
    uint32_t mmsi;
    bool is_station;
    uint64_t message_count;
    double first_time, last_time;
    ienc_ais_message latest[IENC_AIS_STATION + 1]; /* by kind; the layout is NULL for none */
    IENC_ARRAY(ienc_ais_fix) fixes;
    IENC_ARRAY(ienc_ais_voyage) voyages; /* empty until a destination is known */
} ienc_ais_sender;

/* A zeroed fleet is empty. */
typedef struct ienc_ais_fleet {
    bool keeps_fixes;                    /* and voyages */
    IENC_ARRAY(ienc_ais_sender) senders; /* in order of appearance */
    ienc_map index;
} ienc_ais_fleet;

ienc_status ienc_ais_fleet_add(ienc_ais_fleet *fleet, const ienc_ais_message *message,
                               ienc_error *error);

/* Puts each vessel's fixes in order of time, if all of them have one. */
void ienc_ais_fleet_finish(ienc_ais_fleet *fleet);

void ienc_ais_fleet_free(ienc_ais_fleet *fleet);

/* Fills `record` with all that is known of `sender`. */
void ienc_ais_sender_describe(const ienc_ais_sender *sender, ienc_ais_record *record);

CPL_C_END

#endif
