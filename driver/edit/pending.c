#include "edit/pending.h"

/* What one place of the list held before a put. */
typedef struct ienc_pending_undo {
    uint32_t place;
    bool was_empty;
    ienc_pending_edit before;
} undo;

const ienc_pending_edit *ienc_pending_find(const ienc_pending *pending, int64_t fid)
{
    const uint32_t place = ienc_map_get(&pending->index, (uint64_t)fid);
    return place != IENC_NONE ? &pending->edits.items[place] : NULL;
}

static uint32_t *place_of(ienc_pending *pending, const ienc_edit *edit)
{
    return ienc_map_at(&pending->index, (uint64_t)ienc_fid(edit->record, edit->point));
}

ienc_status ienc_pending_put(ienc_pending *pending, ienc_pending_edit edit, ienc_error *error)
{
    uint32_t *place = place_of(pending, &edit.edit);
    if (place == NULL || !ienc_array_reserve(&pending->edits, pending->edits.count + 1) ||
        !ienc_array_reserve(&pending->undo, pending->undo.count + 1)) {
        OGR_F_Destroy(edit.edit.feature);
        return ienc_out_of_memory(error);
    }
    const bool was_empty = *place == IENC_NONE;
    if (was_empty) {
        *place = (uint32_t)pending->edits.count++;
        pending->edits.items[*place] = (ienc_pending_edit){0};
    }
    pending->undo.items[pending->undo.count++] =
        (undo){*place, was_empty, pending->edits.items[*place]};
    pending->edits.items[*place] = edit;
    return IENC_OK;
}

void ienc_pending_commit(ienc_pending *pending)
{
    ienc_array_for (undo, step, &pending->undo)
        OGR_F_Destroy(step->before.edit.feature);
    pending->undo.count = 0;
}

void ienc_pending_undo(ienc_pending *pending, size_t mark)
{
    while (pending->undo.count > mark) {
        const undo *step = &pending->undo.items[--pending->undo.count];
        ienc_pending_edit *edit = &pending->edits.items[step->place];
        OGR_F_Destroy(edit->edit.feature);
        if (step->was_empty) {
            const int64_t fid = ienc_fid(edit->edit.record, edit->edit.point);
            ienc_map_slot_of(&pending->index, (uint64_t)fid)->value = IENC_NONE;
            pending->edits.count--;
        }
        *edit = step->before;
    }
}

void ienc_pending_free(ienc_pending *pending)
{
    ienc_pending_commit(pending);
    ienc_array_for (ienc_pending_edit, edit, &pending->edits)
        OGR_F_Destroy(edit->edit.feature);
    ienc_array_free(&pending->edits);
    ienc_array_free(&pending->undo);
    ienc_map_free(&pending->index);
}
