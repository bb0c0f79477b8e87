/* The lines of a file of any size, through one buffer of fixed size. */
#ifndef IENC_AIS_LINES_H
#define IENC_AIS_LINES_H

#include "cpl_vsi.h"

#include "ais/stamp.h"
#include "base/buffer.h"

CPL_C_START

enum { IENC_AIS_MAX_LINE = 1024, IENC_AIS_BLOCK = 64 << 10 };

typedef struct ienc_ais_lines {
    VSILFILE *file;
    uint64_t number; /* of the latest line, from 1 */
    ienc_ais_span unread;
    struct ienc_ais_text_form {
        size_t width, low_byte; /* 2 bytes a character in UTF-16, and which of them is ASCII */
        char line_end;
    } form;
    bool at_end;
    char buffer[IENC_AIS_MAX_LINE + 1 + IENC_AIS_BLOCK];
} ienc_ais_lines;

ienc_status ienc_ais_lines_open(ienc_ais_lines *lines, const char *path, ienc_error *error);

/* Gives the next line without its line end, valid until the next call; `line->at` is NULL after
 * the last. A line that is longer than IENC_AIS_MAX_LINE is cut to one byte more than that. */
ienc_status ienc_ais_lines_next(ienc_ais_lines *lines, ienc_ais_span *line, ienc_error *error);

void ienc_ais_lines_close(ienc_ais_lines *lines);

typedef enum ienc_ais_verdict {
    IENC_AIS_NO_LOG,
    IENC_AIS_LOG,
    IENC_AIS_PERHAPS_LOG, /* only comments and other NMEA sentences so far */
} ienc_ais_verdict;

/* Whether a file that starts with `header` is a log. Reads up to IENC_AIS_BLOCK bytes of it. */
ienc_ais_verdict ienc_ais_recognise(ienc_bytes header);

CPL_C_END

#endif
