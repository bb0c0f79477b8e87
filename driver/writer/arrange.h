/* The order of a cell's records, and their counts (S-57 appendix B.1, clause 6.1.1). */
#ifndef IENC_WRITER_ARRANGE_H
#define IENC_WRITER_ARRANGE_H

#include "cell/cell.h"
#include "profile/profile.h"

CPL_C_START

/* Orders the records of a base cell or an update: sounding nodes, other isolated nodes, connected
 * nodes, edges; then meta, cartographic, geo and collection features, each after those of its kind
 * that it points at. Records otherwise keep their order, and always their numbers. Sets the DSSI
 * counts and links the cell. */
ienc_status ienc_cell_arrange(ienc_cell *cell, const ienc_profile *profile, ienc_error *error);

/* Sets the DSSI counts alone. */
void ienc_cell_count_records(ienc_cell *cell, const ienc_profile *profile);

CPL_C_END

#endif
