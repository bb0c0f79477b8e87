/* What the steps of ienc_align() share. Until the last step, `cell` holds all the vectors of the
 * old cell at their old indexes, then the new ones, and pointers count only by their `target`. */
#ifndef IENC_EDIT_ALIGN_WORK_H
#define IENC_EDIT_ALIGN_WORK_H

#include "edit/align.h"
#include "edit/meaning.h"

/* Where a feature of `cell` comes from. */
typedef struct ienc_descent {
    const ienc_feature *old;    /* NULL if it is new */
    const ienc_feature *redraw; /* in the source; NULL if it keeps its geometry */
} ienc_descent;

/* A new edge's claim to the number of an old one. */
typedef struct ienc_claim {
    uint32_t edge;
    uint32_t segments; /* that the two have in common */
} ienc_claim;

typedef struct ienc_align_work {
    const ienc_alignment *input;
    ienc_cell *cell;
    ienc_descent *descents; /* one for each feature of `cell` */
    ienc_claim *claims;     /* the best one to each old vector, or one of no segments */
    ienc_arena scratch;
    ienc_error *error;
} ienc_align_work;

/* Finds the successor of each old feature. */
ienc_status ienc_align_pair(ienc_align_work *work, uint32_t *successors);

/* Gives the redrawn features their edges, and all features the pieces of edges that it splits. */
ienc_status ienc_align_edges(ienc_align_work *work);

/* Gives the redrawn point features their nodes. */
ienc_status ienc_align_nodes(ienc_align_work *work);

/* Drops the vectors that fell out of use, and settles all numbers and versions. */
ienc_status ienc_align_number(ienc_align_work *work);

static inline bool ienc_align_is_point(const ienc_feature *feature)
{
    return feature->pointer_count > 0 && feature->pointers[0].kind != IENC_RECORD_EDGE;
}

#endif
