/* Numbers and dates in attribute values, as producers type them. */
#ifndef IENC_CELL_VALUE_H
#define IENC_CELL_VALUE_H

#include "base/error.h"

CPL_C_START

/* Whether the value is empty or all spaces: "unknown". */
bool ienc_value_is_unknown(const char *value);

/* Each is false unless the whole value is such a number and fits without loss. Spaces around it,
 * leading zeros and, in a real, a decimal comma are allowed; "4.0" is an integer. */
bool ienc_value_integer(const char *value, int32_t *number);
bool ienc_value_real(const char *value, double *number);

/* The first and last day that "2024", "202402" or "20240229" stands for, as CCYYMMDD. False if it
 * is no such date. */
bool ienc_date_span(const char *text, int *first, int *last);

/* Whether the value is a day of the calendar, as CCYYMMDD. */
bool ienc_value_is_date(const char *value);

CPL_C_END

#endif
