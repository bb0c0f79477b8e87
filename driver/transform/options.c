#include "transform/options.h"

#include <string.h>

#include "cpl_string.h"

#include "cell/value.h"
#include "transform/operation.h"

enum { FIRST_EPOCH = 1980, LAST_EPOCH = 2100, MONTHS = 12 };

static ienc_status check_alone(const ienc_transform_options *options, ienc_error *error)
{
    if (options->operation != NULL && options->epoch != 0)
        return ienc_fail(error, IENC_INVALID,
                         "an epoch cannot apply to your own operation, which is used as it is; "
                         "give only one of the two");
    return IENC_OK;
}

ienc_status ienc_transform_set_operation(ienc_transform_options *options, const char *text,
                                         ienc_error *error)
{
    PJ_CONTEXT *context = ienc_operation_context_new();
    if (context == NULL)
        return ienc_out_of_memory(error);
    PJ *trial = NULL;
    const ienc_status status = ienc_operation_parse(context, text, &trial, error);
    proj_destroy(trial);
    proj_context_destroy(context);
    IENC_TRY(status);
    options->operation = text;
    return check_alone(options, error);
}

static int days_in_first_months(int year, int month_count)
{
    int days = 0, first, last;
    for (int month = 1; month <= month_count; month++) {
        char text[sizeof "CCYYMM"];
        CPLsnprintf(text, sizeof text, "%04d%02d", year, month);
        if (ienc_date_span(text, &first, &last))
            days += last - first + 1;
    }
    return days;
}

/* Of CCYYMMDD or CCYY-MM-DD. */
static bool year_of_date(const char *text, double *epoch)
{
    char digits[sizeof "CCYYMMDD"];
    if (strlen(text) == strlen("CCYY-MM-DD") && text[4] == '-' && text[7] == '-') {
        CPLsnprintf(digits, sizeof digits, "%.4s%.2s%.2s", text, text + 5, text + 8);
        text = digits;
    }
    int date, last;
    if (!ienc_date_span(text, &date, &last) || date != last)
        return false;
    const int year = date / 10000;
    const double days_gone = days_in_first_months(year, date / 100 % 100 - 1) + date % 100 - 1;
    *epoch = year + days_gone / days_in_first_months(year, MONTHS);
    return true;
}

ienc_status ienc_transform_set_epoch(ienc_transform_options *options, const char *text,
                                     ienc_error *error)
{
    double epoch = 0;
    if ((!year_of_date(text, &epoch) && !ienc_value_real(text, &epoch)) || epoch < FIRST_EPOCH ||
        epoch > LAST_EPOCH)
        return ienc_fail(error, IENC_INVALID,
                         "the epoch is \"%s\", expected a year from %d to %d such as 2027.0, or a "
                         "date such as 2026-05-12",
                         text, FIRST_EPOCH, LAST_EPOCH);
    options->epoch = epoch;
    return check_alone(options, error);
}
