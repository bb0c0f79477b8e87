/* The edits of a cell that are not saved yet, and the way to undo the last of them. */
#ifndef IENC_EDIT_PENDING_H
#define IENC_EDIT_PENDING_H

#include "edit/edit.h"

CPL_C_START

typedef struct ienc_pending_edit {
    ienc_edit edit;
    void *owner; /* the caller's layer through which it came */
    bool is_new;
} ienc_pending_edit;

/* A zeroed list is empty. It owns the features of its edits. */
typedef struct ienc_pending {
    IENC_ARRAY(ienc_pending_edit) edits; /* one for each feature, in order of arrival */
    ienc_map index;                      /* by FID */
    IENC_ARRAY(struct ienc_pending_undo) undo;
} ienc_pending;

/* The edit of this feature, or NULL. It is valid until the list next changes. */
const ienc_pending_edit *ienc_pending_find(const ienc_pending *pending, int64_t fid);

/* Adds an edit in place of any earlier one of its feature. It takes the feature even on error. */
ienc_status ienc_pending_put(ienc_pending *pending, ienc_pending_edit edit, ienc_error *error);

/* Takes back all that was put since `undo.count` was `mark`, which must be since the last commit.
 */
void ienc_pending_undo(ienc_pending *pending, size_t mark);

/* Frees what an undo would need. */
void ienc_pending_commit(ienc_pending *pending);

void ienc_pending_free(ienc_pending *pending);

CPL_C_END

#endif
