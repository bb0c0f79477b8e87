/* The splices that turn one list of rows (coordinates, pointers, relations) into another. */
#ifndef IENC_EDIT_SPLICES_H
#define IENC_EDIT_SPLICES_H

#include "edit/meaning.h"

typedef IENC_ARRAY(ienc_hash) ienc_row_hashes;
typedef IENC_ARRAY(ienc_splice) ienc_splices;

/* Replaces `splices` by those that, one after the other, make `after` of `before`: no more than
 * `most`, which is at least 2. The rows that a splice brings are those of `after` from its index
 * on. A change beyond the reach of a 16-bit index is IENC_INVALID. */
ienc_status ienc_splices_find(const ienc_row_hashes *before, const ienc_row_hashes *after,
                              size_t most, ienc_splices *splices, ienc_error *error);

#endif
