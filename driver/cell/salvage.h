/* What can be shown for certain of a line or an area that has a broken edge. */
#ifndef IENC_CELL_SALVAGE_H
#define IENC_CELL_SALVAGE_H

#include "cell/shape.h"

/* Lists the steps of a feature whose fault is in `error`, or returns that error. The shape must
 * have room for a step for each pointer. */
ienc_status ienc_shape_salvage(ienc_shape *shape, const ienc_cell *cell,
                               const ienc_feature *feature, ienc_error *error);

#endif
