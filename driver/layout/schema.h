/* The fields of a layer, from the profile and from what its rows hold. */
#ifndef IENC_LAYOUT_SCHEMA_H
#define IENC_LAYOUT_SCHEMA_H

#include "layout/layout.h"

/* Creates the fields of a layer whose rows are known. Warns if values must share a field. */
ienc_status ienc_schema_build(ienc_layout *layout, ienc_layer *layer, ienc_error *error);

/* The node or edge whose attributes are fields of the row, or NULL. */
const ienc_vector *ienc_row_vector(const ienc_cell *cell, const ienc_row *row);

#endif
