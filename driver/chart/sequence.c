#include "chart/sequence.h"

#include "cpl_conv.h"

#include "base/limits.h"
#include "cell/update.h"
#include "chart/soundness.h"

static ienc_status check_fit(const ienc_chart *chart, const ienc_cell *update, int number,
                             ienc_error *error)
{
    const ienc_header *base = &chart->cell->header, *header = &update->header;
    if (!ienc_header_is_update(header))
        return ienc_fail(error, IENC_MALFORMED, "it is a base cell, not an update");
    if (ienc_header_edition(header) != ienc_header_edition(base))
        return ienc_fail(error, IENC_MALFORMED, "it is for edition %s, and the cell is edition %s",
                         header->edition, base->edition);
    if (ienc_header_update(header) != number)
        return ienc_fail(error, IENC_MALFORMED, "its header says that it is update %s",
                         header->update);
    bool short_of_features;
    return ienc_check_whole(update, chart->profile, &short_of_features, error);
}

/* A notice has no records: EDTN 0 cancels the cell, and a higher one announces that edition. */
static bool take_notice(ienc_chart *chart, const char *path, const ienc_cell *update)
{
    const ienc_header *header = &update->header;
    const int edition = ienc_header_edition(header);
    const int own = ienc_header_edition(&chart->cell->header);
    if (!ienc_header_is_update(header) || edition == own)
        return false;
    if (edition == 0) {
        chart->state = IENC_CHART_CANCELLED;
        ienc_warn(&chart->reporter,
                  "%s: this update of %s cancels the cell; its last state is shown", path,
                  header->issue_date);
    } else if (edition > own && update->vectors.count + update->features.count == 0) {
        chart->state = IENC_CHART_SUPERSEDED;
        ienc_warn(&chart->reporter,
                  "%s: this update announces edition %d; the last state of edition %d is shown",
                  path, edition, own);
    }
    return chart->state != IENC_CHART_CURRENT;
}

static ienc_status take_update(ienc_chart *chart, ienc_update_file *file, ienc_error *error)
{
    ienc_cell *update;
    ienc_decode_report report;
    IENC_TRY(ienc_chart_read_file(chart, file->path, &update, &report, error));

    ienc_status status = IENC_OK;
    if (!take_notice(chart, file->path, update)) {
        status = check_fit(chart, update, file->number, error);
        if (status == IENC_OK)
            status = ienc_cell_apply_update(chart->cell, update, &report.repairs, error);
        file->applied = status == IENC_OK;
    }
    ienc_cell_free(update);
    if (file->applied)
        ienc_warn_of_text(chart, file->path, &report);
    return status == IENC_OK ? IENC_OK : ienc_error_locate(error, "%s", file->path);
}

static void stop_at_gap(ienc_chart *chart, int missing)
{
    chart->state = IENC_CHART_INCOMPLETE;
    ienc_warn(&chart->reporter,
              "%s: the update %s.%03d is missing; the cell is shown as of update %d", chart->path,
              CPLGetBasename(chart->path), missing, missing - 1);
}

ienc_status ienc_chart_follow_updates(ienc_chart *chart, int last, ienc_error *error)
{
    /* A re-issue holds the updates up to its own number. */
    const int held = MAX(ienc_header_update(&chart->cell->header), 0);
    if (last > 0 && last < held)
        ienc_warn(&chart->reporter,
                  "%s: a re-issue that holds update %d cannot be shown as of "
                  "update %d",
                  chart->path, held, last);

    int reached = held;
    bool touched = false;
    ienc_array_for (ienc_update_file, file, &chart->updates) {
        if (file->number <= reached || chart->state != IENC_CHART_CURRENT)
            continue;
        if (reached >= last) {
            chart->state = IENC_CHART_INCOMPLETE;
        } else if (file->number != reached + 1) {
            stop_at_gap(chart, reached + 1);
        } else if (take_update(chart, file, error) != IENC_OK) {
            if (error->status == IENC_NO_MEMORY)
                return IENC_NO_MEMORY;
            chart->state = IENC_CHART_INCOMPLETE;
            ienc_warn(&chart->reporter, "%s; the cell is shown as of update %d", error->message,
                      reached);
        }
        reached += file->applied;
        touched |= file->applied;
    }
    if (chart->state == IENC_CHART_CURRENT && reached < last && last <= IENC_MAX_UPDATE)
        stop_at_gap(chart, reached + 1);
    if (touched && ienc_cell_finish_updates(chart->cell, error) != IENC_OK)
        return ienc_error_locate(error, "%s", chart->path);
    return IENC_OK;
}
