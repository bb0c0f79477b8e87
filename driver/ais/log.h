/* The messages of a log, one after another, in constant memory. */
#ifndef IENC_AIS_LOG_H
#define IENC_AIS_LOG_H

#include "ais/message.h"

CPL_C_START

typedef struct ienc_ais_log ienc_ais_log;

/* Lines that share a fault. */
typedef struct ienc_ais_tally {
    uint64_t count, first_line;
    const char *first_cause; /* a constant */
} ienc_ais_tally;

typedef struct ienc_ais_faults {
    ienc_ais_tally damaged, unread_stamps;
} ienc_ais_faults;

ienc_status ienc_ais_log_open(const char *path, const ienc_ais_clock *clock, ienc_ais_log **log,
                              ienc_error *error);

/* Gives the next message that has a layout, valid until the next call; NULL after the last. */
ienc_status ienc_ais_log_next(ienc_ais_log *log, const ienc_ais_message **message,
                              ienc_error *error);

/* What was wrong with the lines read so far. */
const ienc_ais_faults *ienc_ais_log_faults(const ienc_ais_log *log);

/* The argument may be NULL. */
void ienc_ais_log_close(ienc_ais_log *log);

CPL_C_END

#endif
