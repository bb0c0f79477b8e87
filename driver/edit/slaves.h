/* A mark that is moved takes along the slaves that stood on it. */
#ifndef IENC_EDIT_SLAVES_H
#define IENC_EDIT_SLAVES_H

#include "edit/edit_patch.h"

/* Adds to the patch of `chart` each such slave that was not moved itself, at its master's place. */
ienc_status ienc_patch_move_slaves(ienc_patch *patch, const ienc_chart *chart, ienc_error *error);

/* Gives a point feature of the patch a node of its own at `place`, with the attributes of `model`.
 * False if memory is short. */
bool ienc_patch_place_point(ienc_patch *patch, uint32_t feature, ienc_vector model,
                            ienc_point place);

#endif
