/* Table numbers are those of the inland standard, ECE/TRANS/SC.3/176/Rev.1. The messages that it
 * leaves unchanged are in ITU-R M.1371, annex 8. */
#include "ais/layouts.h"

/* clang-format off */
#define SCALED(field, start, bits, least, most, over) \
    {field, start, bits, AIS_UNSIGNED, least, most, 1, over}
#define NUMBER(field, start, bits, least, most) SCALED(field, start, bits, least, most, 1)
#define FLAG(field, start)                      NUMBER(field, start, 1, 0, 1)
#define IDENTITY(field, start)                  NUMBER(field, start, 30, 1, INT32_MAX)
#define CODED(field, start, bits, coding)       {field, start, bits, coding, 0, 0, 1, 1}
#define CHARACTERS(field, start, count)         CODED(field, start, 6 * (count), AIS_CHARACTERS)
#define CONSTANT(field, value)                  {field, 0, 0, AIS_CONSTANT, value, value, 1, 1}
#define ANGLE(field, start, bits, coding, limit, degree) \
    {field, start, bits, coding, -(limit) * (degree), (limit) * (degree), 1, degree}

#define PLACE(longitude, latitude, start, coding) \
    ANGLE(longitude, start, 28, coding, 180, IENC_AIS_DEGREE), \
    ANGLE(latitude, (start) + 28, 27, coding, 90, IENC_AIS_DEGREE)
#define FIX(start) \
    FLAG(AIS_HIGH_ACCURACY, start), PLACE(AIS_LONGITUDE, AIS_LATITUDE, (start) + 1, AIS_SIGNED)
#define CORNER(longitude, latitude, start) \
    ANGLE(longitude, start, 18, AIS_SIGNED, 180, 600), \
    ANGLE(latitude, (start) + 18, 17, AIS_SIGNED, 90, 600)
#define MOVEMENT(start) \
    SCALED(AIS_SPEED_KN, start, 10, 0, 1022, 10), \
    {AIS_SPEED_KMH, start, 10, AIS_UNSIGNED, 0, 1022, 1852, 10000}, \
    FIX((start) + 10), \
    SCALED(AIS_COURSE, (start) + 66, 12, 0, 3599, 10), \
    NUMBER(AIS_HEADING, (start) + 78, 9, 0, 359), \
    NUMBER(AIS_SECOND, (start) + 87, 6, 0, 59)
#define SHIP_TYPE(start)  NUMBER(AIS_SHIP_TYPE, start, 8, 1, 255)
#define FIX_DEVICE(start) NUMBER(AIS_FIX_DEVICE, start, 4, 1, 15)
#define DIMENSIONS(start) \
    NUMBER(AIS_TO_BOW, start, 9, 1, 511), \
    NUMBER(AIS_TO_STERN, (start) + 9, 9, 1, 511), \
    NUMBER(AIS_TO_PORT, (start) + 18, 6, 1, 63), \
    NUMBER(AIS_TO_STARBOARD, (start) + 24, 6, 1, 63), \
    {AIS_LENGTH, start, 9, AIS_SUM, 1, 2 * 511, 1, 1}, \
    {AIS_BEAM, (start) + 18, 6, AIS_SUM, 1, 2 * 63, 1, 1}
#define ON_BOARD(start) \
    NUMBER(AIS_CREW, start, 8, 0, 254), \
    NUMBER(AIS_PASSENGERS, (start) + 8, 13, 0, 8190), \
    NUMBER(AIS_PERSONNEL, (start) + 21, 8, 0, 254), \
    CODED(AIS_PERSONS, 0, 0, AIS_TOTAL_PERSONS)
#define ARRIVAL(type) \
    CONSTANT(AIS_ARRIVAL_TYPE, type), \
    IDENTITY(AIS_RECIPIENT, 40), \
    CHARACTERS(AIS_COUNTRY, 88, 2), \
    CHARACTERS(AIS_LOCODE, 100, 3), \
    CHARACTERS(AIS_FAIRWAY_SECTION, 118, 5), \
    CHARACTERS(AIS_TERMINAL, 148, 5), \
    CHARACTERS(AIS_HECTOMETRE, 178, 5), \
    CODED(AIS_ARRIVAL, 208, 20, AIS_DAY_TEXT), \
    CODED(AIS_ARRIVAL_TIME, 208, 20, AIS_DAY_INSTANT)

/* Table 2.2. */
static const ienc_ais_slot class_a_position[] = {
    NUMBER(AIS_STATUS, 38, 4, 0, 14),
    {AIS_TURN, 42, 8, AIS_TURN_SIGN, -127, 127, 1, 1},
    {AIS_TURN_RATE, 42, 8, AIS_TURN_SQUARE, -126, 126, 1, 1},
    MOVEMENT(50),
    NUMBER(AIS_BLUE_SIGN, 143, 2, 1, 2),
    FLAG(AIS_RAIM, 148),
};

static const ienc_ais_slot base_station[] = {
    CONSTANT(AIS_STATION_TYPE, IENC_AIS_BASE_STATION),
    CODED(AIS_STATION_TIME, 38, 40, AIS_CLOCK),
    FIX(78),
    FIX_DEVICE(134),
};

/* Table 2.3. */
static const ienc_ais_slot voyage_data[] = {
    IDENTITY(AIS_IMO, 40),
    CHARACTERS(AIS_CALL_SIGN, 70, 7),
    CHARACTERS(AIS_NAME, 112, 20),
    SHIP_TYPE(232),
    DIMENSIONS(240),
    FIX_DEVICE(270),
    CODED(AIS_ETA, 274, 20, AIS_DAY_TEXT),
    CODED(AIS_ETA_TIME, 274, 20, AIS_DAY_INSTANT),
    SCALED(AIS_DRAUGHT, 294, 8, 1, 255, 10),
    CHARACTERS(AIS_DESTINATION, 302, 20),
};

static const ienc_ais_slot class_b_position[] = {
    MOVEMENT(46),
    FLAG(AIS_RAIM, 147),
};

static const ienc_ais_slot named_position[] = {
    MOVEMENT(46),
    CHARACTERS(AIS_NAME, 143, 20),
    SHIP_TYPE(263),
    DIMENSIONS(271),
    FIX_DEVICE(301),
    FLAG(AIS_RAIM, 305),
};

static const ienc_ais_slot aid[] = {
    CONSTANT(AIS_STATION_TYPE, IENC_AIS_AID),
    NUMBER(AIS_AID_TYPE, 38, 5, 1, 31),
    {AIS_NAME, 43, 120, AIS_AID_NAME, 272, 0, 1, 1},
    FIX(163),
    DIMENSIONS(219),
    FIX_DEVICE(249),
    FLAG(AIS_OFF_POSITION, 259),
    FLAG(AIS_VIRTUAL_AID, 269),
};

/* Table 2.4. */
static const ienc_ais_slot group_assignment[] = {
    CONSTANT(AIS_STATION_TYPE, IENC_AIS_BASE_STATION),
    CORNER(AIS_GROUP_EAST, AIS_GROUP_NORTH, 40),
    CORNER(AIS_GROUP_WEST, AIS_GROUP_SOUTH, 75),
    NUMBER(AIS_GROUP_STATIONS, 110, 4, 0, 15),
    NUMBER(AIS_GROUP_SHIP_TYPE, 114, 8, 1, 255),
    NUMBER(AIS_GROUP_MODE, 144, 2, 0, 2),
    NUMBER(AIS_GROUP_INTERVAL, 146, 4, 0, 11),
    NUMBER(AIS_GROUP_QUIET, 150, 4, 1, 15),
};

static const ienc_ais_slot static_a[] = {CHARACTERS(AIS_NAME, 40, 20)};
static const ienc_ais_slot static_b[] = {
    SHIP_TYPE(40), CHARACTERS(AIS_CALL_SIGN, 90, 7), DIMENSIONS(132),
};
static const ienc_ais_slot auxiliary_b[] = {
    SHIP_TYPE(40), CHARACTERS(AIS_CALL_SIGN, 90, 7), IDENTITY(AIS_MOTHERSHIP, 132),
};

/* Table 2.7. */
static const ienc_ais_slot inland_data[] = {
    CODED(AIS_ENI, 56, 48, AIS_NUMERAL),
    SCALED(AIS_LENGTH, 104, 13, 1, 8000, 10),
    SCALED(AIS_BEAM, 117, 10, 1, 1000, 10),
    NUMBER(AIS_ERI_TYPE, 127, 14, 1, 9999),
    NUMBER(AIS_DANGEROUS_CARGO, 141, 3, 0, 4),
    SCALED(AIS_DRAUGHT, 144, 11, 1, 2000, 100),
    NUMBER(AIS_LOADED, 155, 2, 1, 2),
    FLAG(AIS_SPEED_QUALITY, 157),
    FLAG(AIS_COURSE_QUALITY, 158),
    FLAG(AIS_HEADING_QUALITY, 159),
};

/* Table 2.8. */
static const ienc_ais_slot estimated_arrival[] = {
    ARRIVAL(IENC_AIS_ESTIMATED),
    NUMBER(AIS_TUGS, 228, 3, 0, 6),
    SCALED(AIS_AIR_DRAUGHT, 231, 12, 1, 4000, 100),
};

/* Table 2.9, which gives the status one bit but four values. */
static const ienc_ais_slot requested_arrival[] = {
    ARRIVAL(IENC_AIS_REQUESTED),
    NUMBER(AIS_FACILITY_STATUS, 228, 2, 0, 2),
};

/* Table 2.10; table 2.6 lets it be broadcast too, and 2.4.4.2.4 allows the IMO's message. */
static const ienc_ais_slot addressed_persons[] = {ON_BOARD(88)};
static const ienc_ais_slot broadcast_persons[] = {ON_BOARD(56)};
static const ienc_ais_slot imo_persons[] = {NUMBER(AIS_PERSONS, 88, 13, 1, 8191)};

/* Table 2.11. Here and in table 2.12 the sign is "bit 0", which is the last: the standard numbers
 * the bits of its dates and times from the least significant. gpsd reads two's complement. */
static const ienc_ais_slot warning[] = {
    {AIS_START_TIME, 56, 17, AIS_FROM_DATE, 90, 0, 1, 1},
    {AIS_END_TIME, 73, 17, AIS_UNTIL_DATE, 101, 0, 1, 1},
    PLACE(AIS_LONGITUDE, AIS_LATITUDE, 112, AIS_NONZERO),
    PLACE(AIS_END_LONGITUDE, AIS_END_LATITUDE, 167, AIS_NONZERO),
    NUMBER(AIS_WARNING_TYPE, 222, 4, 1, 9),
    {AIS_MINIMUM, 226, 9, AIS_MINUS_LAST, -254, 254, 1, 1},
    {AIS_MAXIMUM, 235, 9, AIS_MINUS_LAST, -254, 254, 1, 1},
    NUMBER(AIS_SEVERITY, 244, 2, 1, 3),
    NUMBER(AIS_WIND_DIRECTION, 246, 4, 1, 8),
};

/* Table 2.12. */
static const ienc_ais_slot water_levels[] = {
    CHARACTERS(AIS_COUNTRY, 56, 2),
    NUMBER(AIS_GAUGE, 68, 11, 1, 2047),
    {AIS_LEVEL, 79, 14, AIS_PLUS_LAST, -8191, 8191, 1, 100},
};

/* Table 2.13. */
static const ienc_ais_slot signal_status[] = {
    PLACE(AIS_LONGITUDE, AIS_LATITUDE, 56, AIS_SIGNED),
    NUMBER(AIS_FORM, 111, 4, 1, 14),
    NUMBER(AIS_ORIENTATION, 115, 9, 0, 359),
    NUMBER(AIS_IMPACT, 124, 3, 1, 4),
    {AIS_LIGHT, 127, 30, AIS_DIGITS, 1, 7, 1, 1},
};

#define IMO(function)    (1 << 6 | (function))
#define INLAND(function) (200 << 6 | (function))
#define SLOTS(table)     .slots = (table), .slot_count = IENC_COUNT(table)

/* Real transponders leave out spare bits at the end, and cut message 5 within its last character. */
static const ienc_ais_layout layouts[] = {
    {1,  0,          IENC_AIS_POSITION,         163, SLOTS(class_a_position)},
    {2,  0,          IENC_AIS_POSITION,         163, SLOTS(class_a_position)},
    {3,  0,          IENC_AIS_POSITION,         163, SLOTS(class_a_position)},
    {18, 0,          IENC_AIS_POSITION,         163, SLOTS(class_b_position)},
    {19, 0,          IENC_AIS_NAMED_POSITION,   306, SLOTS(named_position)},
    {4,  0,          IENC_AIS_STATION,          163, SLOTS(base_station)},
    {5,  0,          IENC_AIS_VOYAGE_DATA,      420, SLOTS(voyage_data)},
    {21, 0,          IENC_AIS_STATION,          270, SLOTS(aid)},
    {23, 0,          IENC_AIS_GROUP_ASSIGNMENT, 154, SLOTS(group_assignment)},
    {24, 0,          IENC_AIS_STATIC_A,         160, SLOTS(static_a)},
    {24, 1,          IENC_AIS_STATIC_B,         162, SLOTS(static_b)},
    {24, IENC_AIS_AUXILIARY_PART, IENC_AIS_STATIC_B, 162, SLOTS(auxiliary_b)},
    {8,  INLAND(10), IENC_AIS_INLAND_DATA,      160, SLOTS(inland_data)},
    {6,  INLAND(21), IENC_AIS_ARRIVAL,          243, SLOTS(estimated_arrival)},
    {6,  INLAND(22), IENC_AIS_ARRIVAL,          230, SLOTS(requested_arrival)},
    {8,  INLAND(23), IENC_AIS_WARNING,          250, SLOTS(warning)},
    {8,  INLAND(24), IENC_AIS_WATER_LEVELS,      93, SLOTS(water_levels), 68, 3, 25},
    {8,  INLAND(40), IENC_AIS_SIGNAL,           157, SLOTS(signal_status)},
    {6,  INLAND(55), IENC_AIS_PERSONS_ON_BOARD, 117, SLOTS(addressed_persons)},
    {8,  INLAND(55), IENC_AIS_PERSONS_ON_BOARD,  85, SLOTS(broadcast_persons)},
    {6,  IMO(16),    IENC_AIS_PERSONS_ON_BOARD, 101, SLOTS(imo_persons)},
    {6,  IMO(40),    IENC_AIS_PERSONS_ON_BOARD, 101, SLOTS(imo_persons)},
};
/* clang-format on */

const ienc_ais_layout *ienc_ais_layout_find(unsigned type, unsigned subtype)
{
    for (size_t i = 0; i < IENC_COUNT(layouts); i++)
        if (layouts[i].type == type && layouts[i].subtype == subtype)
            return &layouts[i];
    return NULL;
}
