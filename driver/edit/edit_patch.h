/* The edited features of a cell as a small cell of their own. */
#ifndef IENC_EDIT_EDIT_PATCH_H
#define IENC_EDIT_EDIT_PATCH_H

#include "edit/edit.h"

/* A zeroed patch is empty. Free it even after a failure. */
typedef struct ienc_patch {
    ienc_cell *cell;
    uint32_t *successors; /* for each feature of the current cell, as ienc_align() takes them */
    ienc_map lnams;       /* of the current cell's features that are not deleted */
    ienc_arena arena;
} ienc_patch;

ienc_status ienc_patch_build(ienc_patch *patch, const ienc_edit_batch *batch,
                             ienc_point_moves *moves, ienc_error *error);
void ienc_patch_free(ienc_patch *patch);

#endif
