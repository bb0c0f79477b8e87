/* A sounding shows its depth twice, in Z and in the field DEPTH. */
#ifndef IENC_EDIT_DEPTH_H
#define IENC_EDIT_DEPTH_H

#include "edit/edit.h"

CPL_C_START

/* Makes the two agree in `edited`: the one that differs from `old` wins. If both were changed, to
 * different values, it leaves them for the writer, which takes DEPTH and warns. */
void ienc_edit_settle_depth(const ienc_chart *chart, OGRFeatureH edited, OGRFeatureH old);

CPL_C_END

#endif
