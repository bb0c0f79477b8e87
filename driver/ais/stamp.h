/* Time stamps as loggers write them. An instant is seconds since 1970, UTC, or NaN for none. */
#ifndef IENC_AIS_STAMP_H
#define IENC_AIS_STAMP_H

#include "base/error.h"

CPL_C_START

typedef struct ienc_ais_date {
    int year, month, day, hour, minute;
    double second;
} ienc_ais_date;

/* NaN if the calendar has no such date, or its year is before 1970 or after 9999. */
double ienc_ais_date_instant(ienc_ais_date date);

/* To the millisecond. `instant` is one that the functions here have given. */
ienc_ais_date ienc_ais_instant_date(double instant);

/* The unread part of some text. */
typedef struct ienc_ais_span {
    const char *at, *end;
} ienc_ais_span;

typedef enum ienc_ais_date_order {
    IENC_AIS_ORDER_UNKNOWN,
    IENC_AIS_DAY_FIRST,
    IENC_AIS_MONTH_FIRST,
} ienc_ais_date_order;

/* Defaults for what a time stamp leaves out. */
typedef struct ienc_ais_clock {
    int utc_offset; /* seconds east of Greenwich */
    ienc_ais_date_order order;
} ienc_ais_clock;

/* The first stamp in `text`. Where there is none, sets `*unread` if the text has a time of day. */
double ienc_ais_stamp_find(ienc_ais_span text, const ienc_ais_clock *clock, bool *unread);

/* Steps over "+03:00", "-0330" or "+03" and gives it in seconds. False if it is none of these. */
bool ienc_ais_stamp_offset(ienc_ais_span *text, int *offset);

static inline bool ienc_ais_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Steps over the next character if it is `c`. */
static inline bool ienc_ais_span_take(ienc_ais_span *text, char c)
{
    if (text->at == text->end || *text->at != c)
        return false;
    text->at++;
    return true;
}

CPL_C_END

#endif
