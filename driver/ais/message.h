/* The bits of a message, and their values by ITU-R M.1371 and the inland standard. */
#ifndef IENC_AIS_MESSAGE_H
#define IENC_AIS_MESSAGE_H

#include "ais/record.h"
#include "ais/stamp.h"

CPL_C_START

/* What a message tells. Where two kinds give one field, the later kind's value is the better. */
typedef enum ienc_ais_kind {
    IENC_AIS_POSITION,
    IENC_AIS_NAMED_POSITION, /* message 19, which has static data too */
    IENC_AIS_STATIC_A,
    IENC_AIS_STATIC_B,
    IENC_AIS_VOYAGE_DATA,
    IENC_AIS_INLAND_DATA,
    IENC_AIS_PERSONS_ON_BOARD,
    IENC_AIS_GROUP_ASSIGNMENT,
    IENC_AIS_STATION,
    IENC_AIS_SIGNAL,
    IENC_AIS_WATER_LEVELS,
    IENC_AIS_WARNING,
    IENC_AIS_ARRIVAL,
} ienc_ais_kind;

/* The longest layout has 424 bits. The rest lets any field be loaded as one 64-bit word. */
enum { IENC_AIS_KEPT_BITS = 432, IENC_AIS_MESSAGE_BYTES = 64 };

/* Coordinates are sent in ten-thousandths of a minute. */
enum { IENC_AIS_DEGREE = 600000 };

/* A zeroed message is empty. */
typedef struct ienc_ais_message {
    const struct ienc_ais_layout *layout; /* set by ienc_ais_message_finish() */
    double time;
    uint64_t line;
    uint32_t bit_count; /* of which the first IENC_AIS_KEPT_BITS are kept */
    bool own_ship;
    uint8_t bytes[IENC_AIS_MESSAGE_BYTES];
} ienc_ais_message;

/* Appends the payload of a sentence. */
void ienc_ais_message_append(ienc_ais_message *message, ienc_ais_span payload);

/* Takes off the fill bits and finds the layout, NULL for a message that we do not decode.
 * False if the message is too short to be what it claims. */
bool ienc_ais_message_finish(ienc_ais_message *message, int fill_bits);

/* The functions below need a layout. */
ienc_ais_kind ienc_ais_message_kind(const ienc_ais_message *message);
uint32_t ienc_ais_message_mmsi(const ienc_ais_message *message);

/* Sets the fields that the message has values for, and leaves the others. A message that holds
 * several readings gives the one at `index`; false if it has no such reading. */
bool ienc_ais_message_decode(const ienc_ais_message *message, unsigned index,
                             ienc_ais_record *record);

CPL_C_END

#endif
