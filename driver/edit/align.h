/* Gives a new state of a cell the record numbers and versions of an old one. This is used both to
 * make an update and to edit in place. */
#ifndef IENC_EDIT_ALIGN_H
#define IENC_EDIT_ALIGN_H

#include "cell/cell.h"
#include "profile/profile.h"

CPL_C_START

/* The successor of a feature that stays as it is. */
#define IENC_UNTOUCHED (IENC_NONE - 1)

/* Counts the masks and spatial attributes ("marks") that one feature loses. */
typedef struct ienc_lost_marks {
    uint32_t old_edges; /* had marks, and match nothing in its new geometry */
    uint32_t segments;  /* had marks, but lie on a shared edge that has other marks */
} ienc_lost_marks;

typedef struct ienc_alignment {
    const ienc_profile *profile;
    const ienc_cell *old;    /* linked */
    const ienc_cell *source; /* linked, and with the coordinate factors of `old` */

    /* For each feature of `old`: the index of the feature of `source` that takes its place,
     * IENC_UNTOUCHED, or IENC_NONE if it is deleted. The other features of `source` are new.
     * If NULL, features are paired by identifier, class and primitive. */
    const uint32_t *successors;

    /* `source` holds only some features, and knows nothing of masks, of data limits or of the
     * attributes of edges: lines take those from the old edges that they run along or have moved
     * from. A successor without geometry keeps the old one, and new features keep their numbers
     * where those are free. */
    bool partial;

    /* NULL, or a zeroed one for each feature of `source`, to be filled in. */
    ienc_lost_marks *lost_marks;
} ienc_alignment;

/* Makes a linked cell that says what `source` says, in the records of `old`:
 *  - a feature whose points, segments, masks and spatial attributes are as before keeps its
 *    pointers, however `source` cuts it into edges;
 *  - other features use the old edges that they run along, which are split where need be;
 *  - a node or an edge that replaces an old one takes over its number;
 *  - a record that differs from its old self has the next version, and others are as they were.
 * It has the header of `old`, and new records come last. It borrows from both cells. */
ienc_status ienc_align(const ienc_alignment *alignment, ienc_cell **aligned, ienc_error *error);

CPL_C_END

#endif
