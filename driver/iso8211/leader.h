/* Where things stand in the 24 bytes that lead each record. */
#ifndef IENC_ISO8211_LEADER_H
#define IENC_ISO8211_LEADER_H

enum {
    LEADER_RECORD_LENGTH = 0,
    LEADER_IDENTIFIER = 6,
    LEADER_CONTROLS_SIZE = 10,
    LEADER_FIELD_AREA = 12,
    LEADER_LENGTH_DIGITS = 20,
    LEADER_POSITION_DIGITS = 21,
    LEADER_TAG_SIZE = 23,
};

/* A longer record states its length as 0, and its directory tells where it ends. */
enum { LEADER_NUMBER_DIGITS = 5, LEADER_LARGEST_NUMBER = 99999 };

#endif
