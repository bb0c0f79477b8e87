/* Applying updates to a cell (S-57 part 3, clause 8.4). */
#ifndef IENC_CELL_UPDATE_H
#define IENC_CELL_UPDATE_H

#include "base/repairs.h"
#include "cell/cell.h"

CPL_C_START

/* Applies the records of `update` to the linked `cell`: all of them or, on error, none. The cell
 * takes the update's UPDN and ISDT; whether it is the right update is for the caller to judge.
 * `update` stays the caller's, unchanged. Faulty instructions whose meaning is clear are forgiven,
 * and added to `repairs`, which may be NULL.
 *
 * The cost follows the size of the update, not of the cell, because deleted records stay behind
 * and pointers are not set: call ienc_cell_finish_updates() after the last, even if it failed. */
ienc_status ienc_cell_apply_update(ienc_cell *cell, const ienc_cell *update, ienc_repairs *repairs,
                                   ienc_error *error);

/* Drops the records that updates deleted, and links the cell. */
ienc_status ienc_cell_finish_updates(ienc_cell *cell, ienc_error *error);

CPL_C_END

#endif
