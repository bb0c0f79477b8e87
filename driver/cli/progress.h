/* A progress bar with an estimate of the time left, on standard error if that is a terminal. */
#ifndef IENC_CLI_PROGRESS_H
#define IENC_CLI_PROGRESS_H

#include "base/journal.h"

typedef struct ienc_progress_bar {
    bool is_wanted;
    double start; /* in seconds */
    int width;    /* of what is on the screen */
    ienc_progress progress;
} ienc_progress_bar;

ienc_progress_bar ienc_progress_bar_start(bool is_wanted);

void ienc_progress_bar_show(ienc_progress_bar *bar, const ienc_progress *progress);

/* Clears the line, so that something else can be printed. */
void ienc_progress_bar_hide(ienc_progress_bar *bar);

#endif
