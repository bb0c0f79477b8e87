#include "edit/numbering.h"

/* An ISO 8211 record has at most 99,999 bytes, and a sounding takes 12. */
enum { SOUNDINGS_PER_RECORD = 8000 };

/* Gives the place of the last sounding that has the same values; NULL if memory is short. */
static uint32_t *find_kind(ienc_numbering *numbering, const ienc_edit *edit)
{
    OGRFeatureH feature = edit->feature;
    const int depth = OGR_F_GetFieldIndex(feature, "DEPTH");
    ienc_buffer kind = {0};
    ienc_buffer_puts(&kind, edit->layer);
    for (int i = 0; i < OGR_F_GetFieldCount(feature); i++)
        if (i != depth && OGR_F_IsFieldSetAndNotNull(feature, i))
            ienc_buffer_printf(&kind, "\x1f%d=%s", i, OGR_F_GetFieldAsString(feature, i));
    uint32_t *place =
        kind.failed ? NULL : ienc_text_set_at(&numbering->kinds, ienc_buffer_bytes(&kind));
    ienc_buffer_free(&kind);
    return place;
}

static int64_t next_record(ienc_numbering *numbering, const ienc_cell *cell)
{
    if (!numbering->has_counted)
        ienc_array_for (const ienc_feature, feature, &cell->features)
            if (feature->id < INT32_MAX) /* leaves room above, and fits the field RCID */
                numbering->last_record = MAX(numbering->last_record, feature->id);
    numbering->has_counted = true;
    return ienc_fid(++numbering->last_record, 0);
}

/* A multipoint is a record by itself. */
static bool is_single_sounding(const ienc_chart *chart, const ienc_edit *edit)
{
    OGRGeometryH geometry = OGR_F_GetGeometryRef(edit->feature);
    return geometry != NULL && wkbFlatten(OGR_G_GetGeometryType(geometry)) == wkbPoint &&
           ienc_edit_is_sounding(chart, edit->layer, edit->feature);
}

ienc_status ienc_numbering_assign(ienc_numbering *numbering, const ienc_chart *chart,
                                  ienc_edit *edit, ienc_error *error)
{
    int64_t alone = OGRNullFID, *fid = &alone;
    if (is_single_sounding(chart, edit)) {
        uint32_t *kind = find_kind(numbering, edit);
        if (kind == NULL ||
            (*kind == IENC_NONE && !ienc_array_push(&numbering->last_soundings, OGRNullFID)))
            return ienc_out_of_memory(error);
        *kind = MIN(*kind, (uint32_t)numbering->last_soundings.count - 1);
        fid = &numbering->last_soundings.items[*kind];
    }
    const bool has_room = *fid != OGRNullFID && ienc_fid_point(*fid) + 1 < SOUNDINGS_PER_RECORD;
    *fid = has_room ? ienc_fid(ienc_fid_record(*fid), ienc_fid_point(*fid) + 1)
                    : next_record(numbering, chart->cell);
    edit->record = ienc_fid_record(*fid);
    edit->point = ienc_fid_point(*fid);
    OGR_F_SetFieldInteger64(edit->feature, OGR_F_GetFieldIndex(edit->feature, "RCID"),
                            edit->record);
    OGR_F_SetFID(edit->feature, *fid);
    return IENC_OK;
}

void ienc_numbering_restart(ienc_numbering *numbering)
{
    numbering->has_counted = false;
    ienc_text_set_free(&numbering->kinds);
    numbering->kinds = (ienc_text_set){0};
    ienc_array_free(&numbering->last_soundings);
}

int64_t ienc_numbering_follow(const ienc_numbering *numbering, int64_t fid)
{
    const uint32_t index = ienc_map_get(&numbering->moved, (uint64_t)fid);
    return index != IENC_NONE && numbering->aliases.items[index] != OGRNullFID
               ? numbering->aliases.items[index]
               : fid;
}

ienc_status ienc_numbering_note_moves(ienc_numbering *numbering, const ienc_point_moves *moves,
                                      const ienc_pending *saved, ienc_error *error)
{
    const size_t old_count = numbering->aliases.count;
    ienc_array_for (const ienc_point_move, move, moves)
        if (!ienc_array_push(&numbering->aliases, ienc_fid(move->record, move->to)) ||
            !ienc_map_put(&numbering->moved, (uint64_t)ienc_fid(move->record, move->from),
                          (uint32_t)numbering->aliases.count - 1))
            return ienc_out_of_memory(error);
    /* A sounding that had moved before may now be deleted, or have moved again. */
    for (size_t i = 0; i < old_count; i++) {
        int64_t *fid = &numbering->aliases.items[i];
        const ienc_pending_edit *edit = ienc_pending_find(saved, *fid);
        const uint32_t again = ienc_map_get(&numbering->moved, (uint64_t)*fid);
        if (edit != NULL && edit->edit.feature == NULL)
            *fid = OGRNullFID;
        else if (again != IENC_NONE && again >= old_count)
            *fid = numbering->aliases.items[again];
    }
    return IENC_OK;
}

void ienc_numbering_forget_moves(ienc_numbering *numbering)
{
    ienc_map_free(&numbering->moved);
    ienc_array_free(&numbering->aliases);
}

void ienc_numbering_free(ienc_numbering *numbering)
{
    ienc_numbering_restart(numbering);
    ienc_numbering_forget_moves(numbering);
}
