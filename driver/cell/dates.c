#include "cell/dates.h"

#include <stdlib.h>

#include "cell/value.h"

static const char DIGITS[] = "0123456789";
enum { YEAR_DIGITS = 4, MONTHS = 12, MOST_PARTS = 3, DECIMAL = 10, DATE_SIZE = 32 };

bool ienc_attribute_is_date(uint16_t code)
{
    enum { CPDATE = 79, DATEND = 85, DATSTA = 86, NMDATE = 115, PEREND = 118, PERSTA = 119 };
    enum { RECDAT = 128, SORDAT = 147, SUREND = 151, SURSTA = 152 };
    static const uint16_t codes[] = {CPDATE, DATEND, DATSTA, NMDATE, PEREND,
                                     PERSTA, RECDAT, SORDAT, SUREND, SURSTA};
    for (size_t i = 0; i < IENC_COUNT(codes); i++)
        if (code == codes[i])
            return true;
    return false;
}

static bool is_date(const char *text)
{
    int first, last;
    return ienc_date_span(text, &first, &last);
}

static bool is_standard(const char *text)
{
    char in_leap_year[DATE_SIZE];
    const bool recurs = STARTS_WITH(text, "--") && text[2] != '\0';
    snprintf(in_leap_year, sizeof in_leap_year, "%s%s", recurs ? "2000" : "",
             text + (recurs ? 2 : 0));
    return is_date(in_leap_year);
}

/* Steps over the first of `endings` that is at `*text`. */
static bool skip_one(const char **text, const char *const *endings)
{
    for (; *endings != NULL; endings++)
        if (STARTS_WITH(*text, *endings)) {
            *text += strlen(*endings);
            return true;
        }
    return false;
}

typedef struct parts {
    int numbers[MOST_PARTS];
    size_t widths[MOST_PARTS], count;
    bool has_dots;
} parts;

/* False unless the text is up to three numbers, and then at most midnight or a word for "year". */
static bool split(const char *text, parts *date)
{
    static const char *const separators[] = {".", "-", "/", "年", "月", "日", "号", NULL};
    static const char *const endings[] = {"T00:00:00Z", "T00:00:00", "00:00:00", "0:00:00", "00:00",
                                          "0:00",       "г.",        "г",        NULL};
    *date = (parts){.has_dots = text[strspn(text, DIGITS)] == '.'};
    for (size_t width; date->count < MOST_PARTS && (width = strspn(text, DIGITS)) > 0;
         date->count++) {
        if (width > YEAR_DIGITS)
            return false;
        date->numbers[date->count] = (int)strtol(text, NULL, DECIMAL);
        date->widths[date->count] = width;
        text += width + strspn(text + width, " ");
        skip_one(&text, separators);
        text += strspn(text, " ");
    }
    skip_one(&text, endings);
    return *text == '\0' && date->count > 0;
}

ienc_date_form ienc_date_spell(const char *text, ienc_buffer *out)
{
    parts date;
    if (is_standard(text))
        return IENC_DATE_STANDARD;
    if (!split(text, &date))
        return IENC_DATE_OTHER_TEXT;
    const size_t last = date.count - 1;
    const bool year_is_first = date.widths[0] == YEAR_DIGITS;
    if (!year_is_first && date.widths[last] != YEAR_DIGITS)
        return date.count == MOST_PARTS ? IENC_DATE_AMBIGUOUS : IENC_DATE_OTHER_TEXT;

    const int year = date.numbers[year_is_first ? 0 : last];
    int month = date.numbers[year_is_first ? 1 : last - 1],
        day = date.numbers[year_is_first ? 2 : 0];
    /* With dots the day always comes first. With slashes it does so in some countries only. */
    if (!year_is_first && date.count == MOST_PARTS && !date.has_dots) {
        if (day != month && day <= MONTHS && month <= MONTHS)
            return IENC_DATE_AMBIGUOUS;
        month = MIN(date.numbers[0], date.numbers[1]);
        day = MAX(date.numbers[0], date.numbers[1]);
    }
    char spelt[DATE_SIZE];
    snprintf(spelt, sizeof spelt, "%04d%02d%02d", year, month, day);
    const bool fits = strlen(spelt) == YEAR_DIGITS + 2 * (MOST_PARTS - 1);
    spelt[YEAR_DIGITS + 2 * last] = '\0';
    if (!fits || !is_date(spelt))
        return IENC_DATE_IMPOSSIBLE;
    ienc_buffer_puts(out, spelt);
    return IENC_DATE_TYPED;
}
