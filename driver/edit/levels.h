/* The lexical levels that a cell's texts need. */
#ifndef IENC_EDIT_LEVELS_H
#define IENC_EDIT_LEVELS_H

#include "cell/cell.h"

CPL_C_START

/* Raises AALL and NALL until they hold every attribute. Text beyond Latin-1, which some producers
 * put into ATTF in a code page, moves to NATF. */
ienc_status ienc_cell_fit_levels(ienc_cell *cell, ienc_error *error);

CPL_C_END

#endif
