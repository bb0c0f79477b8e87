/* Where a cell has data: its M_COVR areas. */
#ifndef IENC_CHART_COVERAGE_H
#define IENC_CHART_COVERAGE_H

#include "cell/box.h"

CPL_C_START

/* In the cell's units. */
typedef struct ienc_coverage {
    ienc_box box;           /* of all M_COVR areas; empty if there are none */
    double area, perimeter; /* of those with CATCOV 1 */
} ienc_coverage;

/* The cell must be linked. */
ienc_coverage ienc_coverage_of(const ienc_cell *cell);

/* Whether the limits have moved by more than a new vertex on them can explain. A cell that had no
 * M_COVR may get one. */
bool ienc_coverage_differs(ienc_coverage before, ienc_coverage after);

/* Whether the feature is an M_COVR area with CATCOV 1. */
bool ienc_feature_is_coverage(const ienc_feature *feature);

CPL_C_END

#endif
