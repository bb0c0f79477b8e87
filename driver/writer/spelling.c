#include "writer/spelling.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cell/value.h"

static const char DIGITS[] = "0123456789";

/* Doubles below this hold every whole number exactly. */
static const double WHOLE_LIMIT = 1e15;

void ienc_spell_number(ienc_buffer *out, double number, int digits)
{
    if (!isfinite(number)) {
        ienc_buffer_puts(out, isnan(number) ? "NaN" : "infinity");
        return;
    }
    if (fabs(number) < WHOLE_LIMIT && number == trunc(number)) {
        ienc_buffer_printf(out, "%lld", (long long)number);
        return;
    }
    const int decimals = MAX(digits - 1 - (int)floor(log10(fabs(number))), 0);
    ienc_buffer_printf(out, "%.*f", decimals, number);
    if (decimals == 0 || out->failed)
        return;
    while (out->data[out->size - 1] == '0')
        out->size--;
    if (out->data[out->size - 1] == '.')
        out->size--;
}

size_t ienc_next_item(const char **list)
{
    const size_t length = strcspn(*list, ",");
    *list = (*list)[length] == ',' ? *list + length + 1 : NULL;
    return length;
}

static bool is_padding(char c)
{
    return c == ' ' || c == '"';
}

bool ienc_spell_list(ienc_buffer *out, const char *text)
{
    static const char openers[] = "([{", closers[] = ")]}";
    const char *end = text + strlen(text);
    const char *opener = text < end ? strchr(openers, *text) : NULL;
    const size_t count_length = *text == '(' ? strspn(text + 1, DIGITS) : 0;
    if (opener != NULL && (*text != '(' || text[1 + count_length] == ':')) {
        const bool elided = *text == '(' && strstr(text, "...)") != NULL;
        if (*--end != closers[opener - openers] || elided)
            return false;
        text += *text == '(' ? count_length + 2 : 1;
    }
    for (const char *next = text; next != NULL;) {
        const char *first = next, *last = first + ienc_next_item(&next);
        last = MIN(last, end);
        while (first < last && is_padding(*first))
            first++;
        while (first < last && is_padding(last[-1]))
            last--;
        ienc_buffer_append(out, first, (size_t)(last - first));
        if (next != NULL)
            ienc_buffer_byte(out, ',');
    }
    return true;
}

/* A list of one item stands for that item, since GDAL's tables and a profile's may disagree. */
static bool spell_scalar(ienc_buffer *out, const char *text, bool whole)
{
    const size_t start = out->size;
    if (!ienc_spell_list(out, text))
        return false;
    const char *item = ienc_buffer_text(out);
    if (out->failed || out->size == start)
        return true;
    int32_t integer = 0;
    double real = 0;
    if (whole ? !ienc_value_integer(item + start, &integer) : !ienc_value_real(item + start, &real))
        return false;
    out->size = start;
    ienc_spell_number(out, whole ? integer : real, DBL_DIG);
    return true;
}

bool ienc_spell_value(ienc_buffer *out, const char *text, ienc_attribute_type type)
{
    const size_t start = out->size;
    switch (type) {
    case IENC_TYPE_ENUMERATION:
    case IENC_TYPE_INTEGER:
    case IENC_TYPE_FLOAT:
        return spell_scalar(out, text, type != IENC_TYPE_FLOAT);
    case IENC_TYPE_LIST:
        if (!ienc_spell_list(out, text))
            return false;
        /* A slash separates the layers of a river bed (NATSUR). */
        text = ienc_buffer_text(out);
        return out->failed || strspn(text + start, "0123456789,/-") == out->size - start;
    default:
        ienc_buffer_puts(out, text);
        return true;
    }
}

bool ienc_parse_whole(const char *text, int64_t *number)
{
    char *end;
    *number = strtoll(text, &end, 10);
    return end != text && ienc_value_is_unknown(end);
}
