/* Checks for faults that the decoder accepts but that make a chart unsafe to use. */
#ifndef IENC_CHART_SOUNDNESS_H
#define IENC_CHART_SOUNDNESS_H

#include "chart/chart.h"

/* Fails if the counts in the header show that the file was truncated between two records. Counts
 * that are only wrong pass. Sets `*short_of_features` if it cannot tell which is the case. */
ienc_status ienc_check_whole(const ienc_cell *cell, const ienc_profile *profile,
                             bool *short_of_features, ienc_error *error);

/* Fails if coordinates cannot be scaled, or if the features have too many vertices. */
ienc_status ienc_check_geometry(const ienc_cell *cell, ienc_error *error);

/* Warns of what decoding the file at `path` had to guess, forgive or leave out. */
void ienc_warn_of_text(const ienc_chart *chart, const char *path, const ienc_decode_report *report);

#endif
