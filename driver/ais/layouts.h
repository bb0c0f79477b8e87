/* Where each value lies in each message. */
#ifndef IENC_AIS_LAYOUTS_H
#define IENC_AIS_LAYOUTS_H

#include "ais/message.h"

typedef enum ienc_ais_coding {
    AIS_UNSIGNED,
    AIS_SIGNED,     /* two's complement */
    AIS_NONZERO,    /* as AIS_SIGNED, but 0 is "not available" */
    AIS_PLUS_LAST,  /* a magnitude, then a bit that is set for plus; all zeros is null */
    AIS_MINUS_LAST, /* a magnitude, then a bit that is set for minus */
    AIS_SUM,        /* of two numbers, each of `bits` */
    AIS_TURN_SIGN,
    AIS_TURN_SQUARE,   /* 4.733 times the root of the rate */
    AIS_DIGITS,        /* decimal digits, for IENC_AIS_LIGHTS fields in a row */
    AIS_CONSTANT,      /* `least`; no bits */
    AIS_TOTAL_PERSONS, /* of the fields before it; no bits */
    AIS_CHARACTERS,
    AIS_NUMERAL,     /* characters, of which all zeros is "not available" */
    AIS_AID_NAME,    /* characters, and more from bit `least` to the end */
    AIS_DAY_TEXT,    /* month, day, hour, minute */
    AIS_DAY_INSTANT, /* the same, in the year nearest to the message's time */
    AIS_CLOCK,       /* year, month, day, hour, minute, second */
    AIS_FROM_DATE,   /* year from 2000, month, day; hour and minute at bit `least` */
    AIS_UNTIL_DATE,  /* the same; without an hour, the end of the day */
} ienc_ais_coding;

typedef struct ienc_ais_slot {
    ienc_ais_field field;
    uint16_t start, bits;
    ienc_ais_coding coding;
    int32_t least, most; /* a number outside these is null */
    int32_t times, over; /* to plain units */
} ienc_ais_slot;

typedef struct ienc_ais_layout {
    uint8_t type;
    uint16_t subtype; /* the application identifier of types 6 and 8; the part of type 24 */
    ienc_ais_kind kind;
    uint16_t fewest_bits;
    const ienc_ais_slot *slots;
    size_t slot_count;
    /* The slots from bit `repeat_start` on come `repeats` more times, `stride` bits apart. */
    uint16_t repeat_start, repeats, stride;
} ienc_ais_layout;

/* Not in the message: the second part of type 24 from a craft that belongs to a parent ship. */
enum { IENC_AIS_AUXILIARY_PART = 4 };

/* NULL for a message that we do not decode. */
const ienc_ais_layout *ienc_ais_layout_find(unsigned type, unsigned subtype);

#endif
