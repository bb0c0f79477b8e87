/* Making update files (S-57 part 3, clause 8.4). */
#ifndef IENC_EDIT_DIFF_H
#define IENC_EDIT_DIFF_H

#include "cell/cell.h"
#include "profile/profile.h"

CPL_C_START

typedef enum ienc_update_kind {
    IENC_UPDATE_CHANGES,
    IENC_UPDATE_CANCELLATION,
    IENC_UPDATE_NEW_EDITION, /* a notice that one has been issued */
} ienc_update_kind;

/* Fails if the cells differ in something that no update can carry: datum, scale, units, factors. */
ienc_status ienc_diff_check_headers(const ienc_header *old, const ienc_header *changed,
                                    ienc_error *error);

/* Fails if the linked cell has two records with one number, by which updates address them. */
ienc_status ienc_diff_check_numbers(const ienc_cell *cell, ienc_error *error);

/* Makes the next update of the cell whose header is `old`, without records; a notice needs none.
 * `date` is YYYYMMDD. The update points into `date` and into the header's texts. */
ienc_status ienc_diff_begin(const ienc_header *old, ienc_update_kind kind, const char *date,
                            ienc_cell **update, ienc_error *error);

/* Adds the records that turn `old` into `aligned`, which ienc_align() made from it, in the order
 * that `aligned` has. As a record holds one splice of each kind, changes far apart in one edge or
 * feature take several records, each with the next version. It borrows from both cells. */
ienc_status ienc_diff_add_records(ienc_cell *update, const ienc_cell *old, const ienc_cell *aligned,
                                  ienc_error *error);

CPL_C_END

#endif
