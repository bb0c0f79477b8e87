/* A progress bar with an estimate of the time left, on standard error if that is a terminal. */
#ifndef IENC_CLI_PROGRESS_H
#define IENC_CLI_PROGRESS_H

#include "base/journal.h"
#include "cli/command.h"

/* clang-format off */
#define IENC_PROGRESS_FLAG {"progress", 0, NULL, "print progress as lines, for another program to read"}
/* clang-format on */

typedef struct ienc_progress_bar {
    bool is_wanted, as_lines;
    int percent;  /* in the last line */
    double start; /* in seconds */
    int width;    /* of what is on the screen */
    ienc_progress progress;
} ienc_progress_bar;

/* With --progress, lines take the place of the bar. */
ienc_progress_bar ienc_progress_bar_start(const ienc_arguments *arguments, bool is_wanted);

void ienc_progress_bar_show(ienc_progress_bar *bar, const ienc_progress *progress);

/* Clears the line, so that something else can be printed. */
void ienc_progress_bar_hide(ienc_progress_bar *bar);

#endif
