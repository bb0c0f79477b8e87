/* Every value that a message or a layer can hold, and a set of such values. */
#ifndef IENC_AIS_RECORD_H
#define IENC_AIS_RECORD_H

#include <math.h>

#include "ais/codes.h"

CPL_C_START

enum { IENC_AIS_LIGHTS = 9 };

/* clang-format off */
typedef enum ienc_ais_field {
    /* Of any message. */
    AIS_MMSI, AIS_TIME, AIS_LINE, AIS_MESSAGE_TYPE, AIS_OWN_SHIP,
    /* These become geometry. */
    AIS_LONGITUDE, AIS_LATITUDE, AIS_END_LONGITUDE, AIS_END_LATITUDE,
    /* Movement. */
    AIS_STATUS, AIS_SPEED_KN, AIS_SPEED_KMH, AIS_COURSE, AIS_HEADING, AIS_TURN, AIS_TURN_RATE,
    AIS_BLUE_SIGN, AIS_HIGH_ACCURACY, AIS_RAIM, AIS_SECOND,
    /* A vessel and its voyage. */
    AIS_NAME, AIS_CALL_SIGN, AIS_IMO, AIS_ENI, AIS_SHIP_TYPE, AIS_ERI_TYPE, AIS_LENGTH, AIS_BEAM,
    AIS_DRAUGHT, AIS_TO_BOW, AIS_TO_STERN, AIS_TO_PORT, AIS_TO_STARBOARD, AIS_DANGEROUS_CARGO,
    AIS_LOADED, AIS_CREW, AIS_PASSENGERS, AIS_PERSONNEL, AIS_PERSONS, AIS_DESTINATION, AIS_ETA,
    AIS_ETA_TIME, AIS_FIX_DEVICE, AIS_SPEED_QUALITY, AIS_COURSE_QUALITY, AIS_HEADING_QUALITY,
    AIS_MOTHERSHIP,
    /* Gathered from many messages. */
    AIS_FIRST_TIME, AIS_LAST_TIME, AIS_MESSAGE_COUNT, AIS_VOYAGE, AIS_START_TIME, AIS_END_TIME,
    AIS_POSITION_COUNT, AIS_LENGTH_KM,
    /* Stations. */
    AIS_STATION_TYPE, AIS_AID_TYPE, AIS_VIRTUAL_AID, AIS_OFF_POSITION, AIS_STATION_TIME,
    AIS_GROUP_WEST, AIS_GROUP_SOUTH, AIS_GROUP_EAST, AIS_GROUP_NORTH, AIS_GROUP_STATIONS,
    AIS_GROUP_SHIP_TYPE, AIS_GROUP_MODE, AIS_GROUP_INTERVAL, AIS_GROUP_QUIET,
    /* Signals. */
    AIS_FORM, AIS_ORIENTATION, AIS_IMPACT, AIS_LIGHT,
    /* Water levels and warnings. */
    AIS_COUNTRY = AIS_LIGHT + IENC_AIS_LIGHTS, AIS_GAUGE, AIS_LEVEL, AIS_WARNING_TYPE, AIS_SEVERITY,
    AIS_MINIMUM, AIS_MAXIMUM, AIS_WIND_DIRECTION,
    /* Arrivals. */
    AIS_ARRIVAL_TYPE, AIS_RECIPIENT, AIS_LOCODE, AIS_FAIRWAY_SECTION, AIS_TERMINAL, AIS_HECTOMETRE,
    AIS_ARRIVAL, AIS_ARRIVAL_TIME, AIS_TUGS, AIS_AIR_DRAUGHT, AIS_FACILITY_STATUS,
    IENC_AIS_FIELD_COUNT
} ienc_ais_field;
/* clang-format on */

typedef enum ienc_ais_type {
    IENC_AIS_INTEGER,
    IENC_AIS_INTEGER64,
    IENC_AIS_BOOLEAN,
    IENC_AIS_REAL,
    IENC_AIS_INSTANT, /* seconds since 1970, UTC */
    IENC_AIS_TEXT,
} ienc_ais_type;

typedef struct ienc_ais_column {
    const char *name;
    ienc_ais_type type;
    const ienc_ais_domain *domain; /* or NULL */
} ienc_ais_column;

extern const ienc_ais_column ienc_ais_columns[IENC_AIS_FIELD_COUNT];

/* The longest text is the name of an aid: 20 characters and 14 more. */
enum { IENC_AIS_TEXT_SIZE = 40 };

typedef struct ienc_ais_record {
    bool has[IENC_AIS_FIELD_COUNT]; /* the other values are null, and uninitialised */
    union {
        double number;
        char text[IENC_AIS_TEXT_SIZE];
    } values[IENC_AIS_FIELD_COUNT];
} ienc_ais_record;

void ienc_ais_record_clear(ienc_ais_record *record);

/* Sets a field of any type but text. NaN leaves it as it was. */
static inline void ienc_ais_record_set(ienc_ais_record *record, ienc_ais_field field, double number)
{
    if (!isnan(number)) {
        record->has[field] = true;
        record->values[field].number = number;
    }
}

/* Sets a text field. "" leaves it as it was. */
void ienc_ais_record_set_text(ienc_ais_record *record, ienc_ais_field field, const char *text);

CPL_C_END

#endif
