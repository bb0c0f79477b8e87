#include "transform/options.h"

#include "cpl_string.h"

#include "cell/dates.h"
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

/* Of CCYYMMDD. */
static bool year_of_day(const char *text, double *epoch)
{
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
    ienc_buffer day = {0};
    const bool is_typed = ienc_date_spell(text, &day) == IENC_DATE_TYPED;
    const bool is_read = year_of_day(is_typed ? ienc_buffer_text(&day) : text, &epoch) ||
                         ienc_value_real(text, &epoch);
    const ienc_status status = ienc_buffer_check(&day, error);
    ienc_buffer_free(&day);
    IENC_TRY(status);
    if (!is_read || epoch < FIRST_EPOCH || epoch > LAST_EPOCH)
        return ienc_fail(error, IENC_INVALID,
                         "the epoch is \"%s\", expected a year from %d to %d such as 2027.0, or a "
                         "date such as 2026-05-12",
                         text, FIRST_EPOCH, LAST_EPOCH);
    options->epoch = epoch;
    return check_alone(options, error);
}
