/* What changed between two states of a cell, for a person to read. */
#ifndef IENC_EDIT_CHANGES_H
#define IENC_EDIT_CHANGES_H

#include "base/buffer.h"
#include "cell/cell.h"
#include "profile/profile.h"

CPL_C_START

/* Of features. One whose edges are merely cut differently has not changed. */
typedef struct ienc_change_counts {
    size_t added, changed, deleted;
} ienc_change_counts;

/* Appends a paragraph to `text` for each feature that differs between `old` and `aligned`, which
 * ienc_align() made from it. */
ienc_status ienc_changes_describe(const ienc_profile *profile, const ienc_cell *old,
                                  const ienc_cell *aligned, ienc_buffer *text,
                                  ienc_change_counts *counts, ienc_error *error);

CPL_C_END

#endif
