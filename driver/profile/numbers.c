#include "profile/numbers.h"

#include <string.h>

static bool read_number(const char **text, uint32_t *number)
{
    const char *start = *text + strspn(*text, " "), *at = start;
    uint64_t value = 0;
    for (; *at >= '0' && *at <= '9' && value <= INT32_MAX; at++)
        value = value * 10 + (uint64_t)(*at - '0');
    *number = (uint32_t)value;
    *text = at + strspn(at, " ");
    return at != start && value <= INT32_MAX;
}

bool ienc_numbers_next(const char **text, ienc_range *range)
{
    const char *at = *text;
    if (!read_number(&at, &range->first))
        return false;
    range->last = range->first;
    if (*at == '-') {
        at++;
        if (!read_number(&at, &range->last) || range->last < range->first)
            return false;
    }
    if (*at != ',' && *at != '\0')
        return false;
    *text = *at == ',' ? at + 1 : at;
    return true;
}

bool ienc_numbers_valid(const char *text, uint32_t maximum)
{
    for (ienc_range range; ienc_numbers_next(&text, &range);)
        if (range.last > maximum)
            return false;
    return *text == '\0';
}

bool ienc_numbers_contain(const char *set, uint32_t number)
{
    for (ienc_range range; ienc_numbers_next(&set, &range);)
        if (number >= range.first && number <= range.last)
            return true;
    return false;
}

bool ienc_numbers_single(const char *text, uint32_t maximum, uint32_t *number)
{
    return read_number(&text, number) && (*text == '\0' || strcmp(text, ".0") == 0) &&
           *number <= maximum;
}
