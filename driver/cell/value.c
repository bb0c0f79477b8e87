#include "cell/value.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "cpl_conv.h"

/* A number as typed: digits times a power of ten. */
typedef struct decimal {
    int64_t digits;
    int exponent;
} decimal;

/* Up to 17 digits name one double; more would be lost. Powers of ten up to 22 are exact. */
enum { MOST_DIGITS = 17, EXACT_POWERS = 23, LARGEST_EXPONENT = DBL_MAX_10_EXP - MOST_DIGITS };

static const double POWERS[EXACT_POWERS] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                            1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                            1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static const char *skip_spaces(const char *text)
{
    while (*text == ' ')
        text++;
    return text;
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

bool ienc_value_is_unknown(const char *value)
{
    return *skip_spaces(value) == '\0';
}

static bool take_sign(const char **text)
{
    const bool negative = **text == '-';
    *text += negative || **text == '+';
    return negative;
}

/* Trailing zeros go into the exponent, so that they never count as lost digits. */
static bool take_digits(const char **text, decimal *number)
{
    int significant = 0, zeros = 0;
    bool any = false, fraction = false;
    for (;; (*text)++) {
        const char c = **text;
        if ((c == '.' || c == ',') && !fraction) {
            fraction = true;
            continue;
        }
        if (!is_digit(c))
            break;
        any = true;
        number->exponent -= fraction;
        if (c == '0') {
            zeros += significant > 0;
            continue;
        }
        significant += zeros + 1;
        if (significant > MOST_DIGITS)
            return false;
        for (; zeros > 0; zeros--)
            number->digits *= 10;
        number->digits = number->digits * 10 + (c - '0');
    }
    number->exponent += zeros;
    return any;
}

static bool take_exponent(const char **text, decimal *number)
{
    if (**text != 'e' && **text != 'E')
        return true;
    (*text)++;
    const bool negative = take_sign(text);
    if (!is_digit(**text))
        return false;
    int exponent = 0;
    for (; is_digit(**text) && exponent <= LARGEST_EXPONENT; (*text)++)
        exponent = exponent * 10 + (**text - '0');
    number->exponent += negative ? -exponent : exponent;
    return true;
}

static bool parse(const char *text, decimal *number)
{
    *number = (decimal){0};
    text = skip_spaces(text);
    const bool negative = take_sign(&text);
    if (!take_digits(&text, number) || !take_exponent(&text, number))
        return false;
    if (number->digits == 0)
        number->exponent = 0;
    if (negative)
        number->digits = -number->digits;
    return *skip_spaces(text) == '\0' && abs(number->exponent) <= LARGEST_EXPONENT;
}

bool ienc_value_integer(const char *value, int32_t *number)
{
    /* Nearly all are a few plain digits. */
    int32_t plain = 0;
    const char *end = value;
    for (; is_digit(*end) && plain < INT32_MAX / 10; end++)
        plain = plain * 10 + (*end - '0');
    *number = plain;
    if (*end == '\0')
        return end != value;

    /* "1,0" and "3," in an enumeration are lists, not decimals. */
    decimal parsed;
    if (!parse(value, &parsed) || parsed.exponent < 0 || strchr(value, ',') != NULL)
        return false;
    for (; parsed.exponent > 0 && llabs(parsed.digits) <= INT32_MAX; parsed.exponent--)
        parsed.digits *= 10;
    *number = (int32_t)parsed.digits;
    return parsed.digits == *number && parsed.exponent == 0;
}

/* Nearly all reals are a few digits, with or without a point. */
static bool parse_plain(const char *text, decimal *number)
{
    const char *end = text, *point = NULL;
    *number = (decimal){0};
    for (; end - text < DBL_DIG; end++)
        if (is_digit(*end))
            number->digits = number->digits * 10 + (*end - '0');
        else if (*end == '.' && point == NULL)
            point = end;
        else
            break;
    number->exponent = point != NULL ? (int)(point + 1 - end) : 0;
    return *end == '\0' && is_digit(*text);
}

bool ienc_value_real(const char *value, double *number)
{
    decimal parsed;
    if (!parse_plain(value, &parsed) && !parse(value, &parsed))
        return false;
    if (llabs(parsed.digits) < (1LL << DBL_MANT_DIG) && abs(parsed.exponent) < EXACT_POWERS) {
        /* Both operands are exact, so the one rounding gives the nearest double. */
        const double power = POWERS[abs(parsed.exponent)];
        *number =
            parsed.exponent < 0 ? (double)parsed.digits / power : (double)parsed.digits * power;
    } else {
        char text[48];
        snprintf(text, sizeof text, "%llde%d", (long long)parsed.digits, parsed.exponent);
        *number = CPLAtof(text);
    }
    return true;
}

bool ienc_date_span(const char *text, int *first, int *last)
{
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const size_t length = strlen(text);
    if (strspn(text, "0123456789") != length || (length != 4 && length != 6 && length != 8))
        return false;
    const int year = (int)CPLScanLong(text, 4);
    const int month = length >= 6 ? (int)CPLScanLong(text + 4, 2) : 12;
    if (month < 1 || month > 12)
        return false;

    const bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    const int month_length = days[month - 1] + (month == 2 && leap);
    const int day = length == 8 ? (int)CPLScanLong(text + 6, 2) : month_length;
    *first = (year * 100 + (length >= 6 ? month : 1)) * 100 + (length == 8 ? day : 1);
    *last = (year * 100 + month) * 100 + day;
    return day >= 1 && day <= month_length;
}

bool ienc_value_is_date(const char *value)
{
    int first, last;
    return ienc_date_span(value, &first, &last) && first == last;
}
