/* One line of a log: an IEC 61162-1 sentence, with what loggers put around it. */
#ifndef IENC_AIS_SENTENCE_H
#define IENC_AIS_SENTENCE_H

#include "ais/stamp.h"

CPL_C_START

typedef enum ienc_ais_line_kind {
    IENC_AIS_SENTENCE,
    IENC_AIS_OTHER_LINE, /* empty, a comment, or another NMEA sentence */
    IENC_AIS_DAMAGED_LINE,
} ienc_ais_line_kind;

typedef struct ienc_ais_sentence {
    ienc_ais_span before, after; /* the rest of the line */
    ienc_ais_span payload;       /* six bits a character, all of them valid */
    int fill_bits;
    int part, part_count;
    bool own_ship;
    /* Equal for the parts of one message. The first is of the talker, channel and sequence number;
     * the second is of the tag block's group or source, and 0 without one. */
    uint64_t stream, origin;
    ienc_ais_span tag_time; /* empty without one */
    const char *damage;     /* what is wrong with a damaged line */
} ienc_ais_sentence;

/* Parses `line`, which has no line end. `sentence` points into it. */
ienc_ais_line_kind ienc_ais_sentence_parse(ienc_ais_span line, ienc_ais_sentence *sentence);

/* When the sentence was logged; as ienc_ais_stamp_find(). */
double ienc_ais_sentence_time(const ienc_ais_sentence *sentence, const ienc_ais_clock *clock,
                              bool *unread);

CPL_C_END

#endif
