#include "ais/stamp.h"

#include <math.h>
#include <string.h>

enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR, FIRST_YEAR = 1970, LAST_YEAR = 9999 };

/* The calendar of cpl_time.h has C++ linkage. `month` may be 13. */
static int days_before(int year, int month)
{
    static const int in_common_year[] = {0,   31,  59,  90,  120, 151, 181,
                                         212, 243, 273, 304, 334, 365};
    const int leap_days_before_1970 = 477;
    const int last = month > 2 ? year : year - 1;
    return (year - FIRST_YEAR) * 365 + last / 4 - last / 100 + last / 400 - leap_days_before_1970 +
           in_common_year[month - 1];
}

double ienc_ais_date_instant(ienc_ais_date date)
{
    if (date.year < FIRST_YEAR || date.year > LAST_YEAR || date.month < 1 || date.month > 12 ||
        date.day < 1 || date.hour > 23 || date.minute > 59 || date.second >= MINUTE + 1)
        return NAN;
    const int days = days_before(date.year, date.month) + date.day - 1;
    if (days >= days_before(date.year, date.month + 1))
        return NAN;
    return (double)days * DAY + date.hour * HOUR + date.minute * MINUTE + date.second;
}

ienc_ais_date ienc_ais_instant_date(double instant)
{
    const int64_t milliseconds = llround(instant * 1000);
    const int days = (int)floor((double)milliseconds / (DAY * 1000));
    const int of_day = (int)(milliseconds - (int64_t)days * DAY * 1000);
    ienc_ais_date date = {.year = FIRST_YEAR + days / 365, .month = 12};
    while (days_before(date.year, 1) > days)
        date.year--;
    while (days_before(date.year, date.month) > days)
        date.month--;
    date.day = days - days_before(date.year, date.month) + 1;
    date.hour = of_day / (HOUR * 1000);
    date.minute = of_day / (MINUTE * 1000) % MINUTE;
    date.second = of_day % (MINUTE * 1000) / 1000.0;
    return date;
}

static bool is_letter(char c)
{
    return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
}

static int count_digits(ienc_ais_span text)
{
    const char *at = text.at;
    while (at != text.end && ienc_ais_is_digit(*at))
        at++;
    return (int)(at - text.at);
}

static bool take_number(ienc_ais_span *text, int fewest, int most, int *number)
{
    int count = 0;
    for (*number = 0; count < most && text->at != text->end && ienc_ais_is_digit(*text->at);
         count++)
        *number = *number * 10 + (*text->at++ - '0');
    return count >= fewest;
}

static bool take_one_of(ienc_ais_span *text, const char *characters)
{
    for (; *characters != '\0'; characters++)
        if (ienc_ais_span_take(text, *characters))
            return true;
    return false;
}

static bool take_word(ienc_ais_span *text, const char *word)
{
    ienc_ais_span rest = *text;
    ienc_ais_span_take(&rest, ' ');
    const size_t length = strlen(word);
    if ((size_t)(rest.end - rest.at) < length || !EQUALN(rest.at, word, length))
        return false;
    text->at = rest.at + length;
    return true;
}

/* After a comma it takes only three digits: others are more likely the next column. */
static double take_fraction(ienc_ais_span *text)
{
    ienc_ais_span rest = *text;
    if (!ienc_ais_span_take(&rest, '.') &&
        !(ienc_ais_span_take(&rest, ',') && count_digits(rest) == 3))
        return 0;
    double fraction = 0, unit = 1;
    for (int count = count_digits(rest); count > 0; count--) {
        unit /= 10;
        fraction += (*rest.at++ - '0') * unit;
    }
    *text = rest;
    return fraction;
}

bool ienc_ais_stamp_offset(ienc_ais_span *text, int *offset)
{
    enum { MOST_HOURS = 14 };
    const bool west = ienc_ais_span_take(text, '-');
    int hours = 0, minutes = 0;
    if (!(west || ienc_ais_span_take(text, '+')) || !take_number(text, 1, 2, &hours))
        return false;
    if ((ienc_ais_span_take(text, ':') || count_digits(*text) > 0) &&
        !take_number(text, 2, 2, &minutes))
        return false;
    if (hours > MOST_HOURS || minutes >= MINUTE)
        return false;
    *offset = (west ? -1 : 1) * (hours * HOUR + minutes * MINUTE);
    return true;
}

static int take_zone(ienc_ais_span *text, int otherwise)
{
    int offset =
        take_word(text, "Z") || take_word(text, "UTC") || take_word(text, "GMT") ? 0 : otherwise;
    /* After a space, a short signed number is more likely a signal level than a zone. */
    if (ienc_ais_span_take(text, ' ') && text->at != text->end) {
        const ienc_ais_span number = {text->at + 1, text->end};
        const int digits = count_digits(number);
        if (digits != 4 && !(digits == 2 && number.end - number.at > 2 && number.at[2] == ':'))
            return offset;
    }
    ienc_ais_stamp_offset(text, &offset);
    return offset;
}

/* "Jun" or "June", in any letter case. */
static bool take_month_name(ienc_ais_span *text, int *month)
{
    static const char *const names[] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                        "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    for (*month = 1; *month <= (int)IENC_COUNT(names); ++*month)
        if (take_word(text, names[*month - 1])) {
            while (text->at != text->end && is_letter(*text->at))
                text->at++;
            return true;
        }
    return false;
}

/* What follows the year in 2026年6月1日. */
static bool take_chinese_date(ienc_ais_span *text, ienc_ais_date *date)
{
    return take_number(text, 1, 2, &date->month) && take_word(text, "月") &&
           take_number(text, 1, 2, &date->day) && take_word(text, "日");
}

/* 01-Jun-2026, 1 June 2026 */
static bool take_worded_date(ienc_ais_span *text, ienc_ais_date *date)
{
    ienc_ais_span rest = *text;
    if (!take_number(&rest, 1, 2, &date->day) || !take_one_of(&rest, "-/ ") ||
        !take_month_name(&rest, &date->month) || !take_one_of(&rest, "-/ ") ||
        !take_number(&rest, 4, 4, &date->year))
        return false;
    *text = rest;
    return true;
}

static bool take_date(ienc_ais_span *text, ienc_ais_date_order order, ienc_ais_date *date)
{
    const int digits = count_digits(*text);
    if (digits >= 8)
        return take_number(text, 4, 4, &date->year) && take_number(text, 2, 2, &date->month) &&
               take_number(text, 2, 2, &date->day);
    if (digits == 4 && take_number(text, 4, 4, &date->year))
        return take_word(text, "年")
                   ? take_chinese_date(text, date)
                   : take_one_of(text, "-/.") && take_number(text, 1, 2, &date->month) &&
                         take_one_of(text, "-/.") && take_number(text, 1, 2, &date->day);
    if (take_worded_date(text, date))
        return true;

    const bool month_first = order == IENC_AIS_MONTH_FIRST;
    return take_number(text, 1, 2, month_first ? &date->month : &date->day) &&
           take_one_of(text, order == IENC_AIS_ORDER_UNKNOWN ? "." : "-/.") &&
           take_number(text, 1, 2, month_first ? &date->day : &date->month) &&
           take_one_of(text, "-/.") && take_number(text, 4, 4, &date->year);
}

static bool take_time_of_day(ienc_ais_span *text, ienc_ais_date *date)
{
    const bool compact = count_digits(*text) >= 6;
    int second = 0;
    if (!take_number(text, 1, 2, &date->hour) || !(compact || take_one_of(text, ":")) ||
        !take_number(text, 2, 2, &date->minute) ||
        ((compact || take_one_of(text, ":")) && !take_number(text, 2, 2, &second)))
        return false;
    date->second = second + take_fraction(text);
    if (take_word(text, "AM"))
        date->hour %= 12;
    else if (take_word(text, "PM"))
        date->hour = date->hour % 12 + 12;
    return count_digits(*text) == 0;
}

static double read_calendar_stamp(ienc_ais_span text, const ienc_ais_clock *clock)
{
    ienc_ais_date date = {0};
    if (!take_date(&text, clock->order, &date))
        return NAN;
    while (take_one_of(&text, " T_,;\t"))
        continue;
    if (!take_time_of_day(&text, &date))
        return NAN;
    return ienc_ais_date_instant(date) - take_zone(&text, clock->utc_offset);
}

/* Unix time has had ten digits since 2001, before AIS was carried; an MMSI has nine. Milliseconds,
 * microseconds and nanoseconds each add three. */
static double read_stamp(ienc_ais_span text, const ienc_ais_clock *clock)
{
    enum { SECONDS = 10, FINER = 3, NANOSECONDS = 19 };
    const int digits = count_digits(text);
    if (digits < SECONDS || digits > NANOSECONDS || (digits - SECONDS) % FINER != 0 ||
        *text.at == '0')
        return read_calendar_stamp(text, clock);
    int64_t number = 0;
    for (int i = 0; i < MIN(digits, SECONDS + FINER); i++)
        number = number * 10 + (*text.at++ - '0');
    if (digits > SECONDS)
        return (double)number / 1000;
    return (double)number + (text.at != text.end && *text.at == '.' ? take_fraction(&text) : 0);
}

/* Digits after a letter or a point are the rest of something else: "r003669945", "T12.345". */
static bool joins_digits(char c)
{
    return ienc_ais_is_digit(c) || c == '.' || is_letter(c);
}

double ienc_ais_stamp_find(ienc_ais_span text, const ienc_ais_clock *clock, bool *unread)
{
    bool has_time_of_day = false;
    for (const char *at = text.at; at != text.end; at++) {
        if (!ienc_ais_is_digit(*at))
            continue;
        if (at == text.at || !joins_digits(at[-1])) {
            const double instant = read_stamp((ienc_ais_span){at, text.end}, clock);
            if (!isnan(instant))
                return instant;
        }
        has_time_of_day |= text.end - at > 4 && at[1] == ':' && at[4] == ':';
    }
    *unread |= has_time_of_day;
    return NAN;
}
