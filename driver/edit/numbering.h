/* The FIDs of an edited cell: which a new feature gets, and what an old one means after a save. */
#ifndef IENC_EDIT_NUMBERING_H
#define IENC_EDIT_NUMBERING_H

#include "base/text_set.h"
#include "edit/pending.h"

CPL_C_START

/* A zeroed numbering is ready. It lasts over saves, so that no number is given twice. */
typedef struct ienc_numbering {
    uint32_t last_record;
    bool has_counted;    /* the cell's own records */
    ienc_text_set kinds; /* from what soundings share to an index in `last_soundings` */
    IENC_ARRAY(int64_t) last_soundings;
    ienc_map moved;              /* from an old FID to an index in `aliases` */
    IENC_ARRAY(int64_t) aliases; /* what each means now, or OGRNullFID */
} ienc_numbering;

/* Sets the record and the point of the edit of a new feature, and its RCID and FID. Single
 * soundings that have the same values share a record. */
ienc_status ienc_numbering_assign(ienc_numbering *numbering, const ienc_chart *chart,
                                  ienc_edit *edit, ienc_error *error);

/* Call it after an undo, and when the cell has been read again. */
void ienc_numbering_restart(ienc_numbering *numbering);

/* Notes the `moves` that saving `saved` made. A FID that lies beyond the new end of its record can
 * then go on meaning its sounding. */
ienc_status ienc_numbering_note_moves(ienc_numbering *numbering, const ienc_point_moves *moves,
                                      const ienc_pending *saved, ienc_error *error);

/* Call it when someone else has replaced the file. */
void ienc_numbering_forget_moves(ienc_numbering *numbering);

/* The FID that a sounding has now, if a save has moved it within its record; else `fid`. */
int64_t ienc_numbering_follow(const ienc_numbering *numbering, int64_t fid);

void ienc_numbering_free(ienc_numbering *numbering);

CPL_C_END

#endif
