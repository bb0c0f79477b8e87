/* Brings a chart up to date with the update files that belong to it. */
#ifndef IENC_CHART_SEQUENCE_H
#define IENC_CHART_SEQUENCE_H

#include "chart/chart.h"

/* Applies the updates that follow the base cell, up to `last`, and sets the chart's state. At one
 * that cannot be applied it stops with a warning: only a lack of memory is an error. */
ienc_status ienc_chart_follow_updates(ienc_chart *chart, int last, ienc_error *error);

#endif
