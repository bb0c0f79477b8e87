#include "cli/progress.h"

#include <stdio.h>

#include "base/platform.h"

enum { BAR_WIDTH = 24, MINUTE = 60, HOUR = 60 * MINUTE, PERCENT = 100 };

ienc_progress_bar ienc_progress_bar_start(const ienc_arguments *arguments, bool is_wanted)
{
    return (ienc_progress_bar){.is_wanted = is_wanted && ienc_platform_is_terminal(stderr),
                               .as_lines = ienc_arguments_get(arguments, "progress") != NULL,
                               .start = ienc_platform_seconds()};
}

static int print_estimate(const ienc_progress_bar *bar, double fraction)
{
    const double elapsed = ienc_platform_seconds() - bar->start;
    const long long left = (long long)(elapsed * (1 - fraction) / fraction) + 1;
    if (left >= HOUR)
        return fprintf(stderr, ", about %lld h %02lld min left", left / HOUR, left % HOUR / MINUTE);
    if (left >= MINUTE)
        return fprintf(stderr, ", about %lld min %02lld s left", left / MINUTE, left % MINUTE);
    return fprintf(stderr, ", about %lld s left", left);
}

void ienc_progress_bar_show(ienc_progress_bar *bar, const ienc_progress *progress)
{
    bar->progress = *progress;
    if (!(bar->is_wanted || bar->as_lines) || progress->cell_count == 0)
        return;
    const double fraction =
        progress->work_total > 0 ? MIN(progress->work_done / progress->work_total, 1) : 1;
    const int percent = (int)(fraction * PERCENT);
    if (bar->as_lines) {
        if (percent != bar->percent)
            fprintf(stderr, "ienc: progress: %d\n", percent);
        bar->percent = percent;
        return;
    }
    char cells[BAR_WIDTH + 1] = "";
    for (int i = 0; i < BAR_WIDTH; i++)
        cells[i] = i < (int)(fraction * BAR_WIDTH) ? '#' : '-';

    ienc_progress_bar_hide(bar);
    bar->width = fprintf(stderr, "[%s] %3d%%  %zu/%zu cells", cells, percent, progress->cells_done,
                         progress->cell_count);
    if (fraction > 0 && progress->cells_done < progress->cell_count)
        bar->width += print_estimate(bar, fraction);
}

void ienc_progress_bar_hide(ienc_progress_bar *bar)
{
    if (bar->width > 0)
        fprintf(stderr, "\r%*s\r", bar->width, "");
    bar->width = 0;
}
