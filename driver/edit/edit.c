#include "edit/edit.h"

#include "base/file.h"
#include "edit/align.h"
#include "edit/edit_patch.h"
#include "edit/levels.h"
#include "writer/arrange.h"
#include "writer/equipment.h"

typedef struct saving {
    const ienc_chart *chart;
    ienc_patch patch;
    ienc_map present, gone; /* the LNAMs that features have, and those that none has any more */
    ienc_cell *cell;
    ienc_buffer file;
    ienc_error *error;
} saving;

static const ienc_feature *old_self(const saving *save, const ienc_feature *feature)
{
    const ienc_cell *old = save->chart->cell;
    const uint32_t index = ienc_cell_find(old, IENC_RECORD_FEATURE, feature->id);
    return index != IENC_NONE ? &old->features.items[index] : NULL;
}

static bool find_gone(saving *save)
{
    const ienc_cell *old = save->chart->cell;
    if (!ienc_index_by_lnam(save->cell, &save->present))
        return false;
    ienc_array_for (const ienc_feature, feature, &old->features)
        if (ienc_map_get(&save->present, feature->lnam) == IENC_NONE &&
            !ienc_map_put(&save->gone, feature->lnam, 0))
            return false;
    return true;
}

static bool drop_relations(saving *save, ienc_feature *feature)
{
    ienc_relation *kept =
        ienc_arena_new(&save->cell->arena, ienc_relation, feature->relation_count);
    if (kept == NULL)
        return false;
    uint32_t count = 0;
    for (uint32_t i = 0; i < feature->relation_count; i++)
        if (ienc_map_get(&save->gone, feature->relations[i].lnam) == IENC_NONE)
            kept[count++] = feature->relations[i];
        else
            ienc_warn(&save->chart->reporter,
                      "%s: feature %016llX: the relation to %016llX is dropped, since that feature "
                      "is deleted",
                      save->chart->path, (unsigned long long)feature->lnam,
                      (unsigned long long)feature->relations[i].lnam);

    const ienc_feature *was = old_self(save, feature);
    if (count < feature->relation_count && was != NULL)
        feature->version = was->version + 1;
    feature->relations = kept;
    feature->relation_count = count;
    return true;
}

/* Records keep their places until the cell is arranged, and a changed one has a new version. */
static bool is_changed(const ienc_cell *old, const ienc_cell *cell)
{
    if (cell->vectors.count != old->vectors.count || cell->features.count != old->features.count)
        return true;
    for (size_t i = 0; i < cell->vectors.count; i++) {
        const ienc_vector *was = &old->vectors.items[i], *now = &cell->vectors.items[i];
        if (was->kind != now->kind || was->id != now->id || was->version != now->version)
            return true;
    }
    for (size_t i = 0; i < cell->features.count; i++) {
        const ienc_feature *was = &old->features.items[i], *now = &cell->features.items[i];
        if (was->id != now->id || was->version != now->version)
            return true;
    }
    return false;
}

/* A re-issue has the number and the date of the last update in it (Russian requirements, 1.12.3),
 * so that readers do not apply those again. Returns how many updates it includes. */
static size_t reissue(const ienc_chart *chart, ienc_header *header)
{
    size_t applied = 0;
    ienc_array_for (const ienc_update_file, update, &chart->updates)
        applied += update->verdict == IENC_UPDATE_APPLIED;
    if (applied > 0)
        header->application_date = header->issue_date;
    return applied;
}

static ienc_status write_cell(saving *save)
{
    const ienc_chart *chart = save->chart;
    const size_t updates = reissue(chart, &save->cell->header);
    IENC_TRY(ienc_cell_arrange(save->cell, chart->profile, save->error));
    IENC_TRY(ienc_cell_fit_levels(save->cell, save->error));
    if (ienc_cell_encode(save->cell, &save->file, save->error) != IENC_OK)
        return ienc_error_locate(save->error, "%s", chart->path);
    IENC_TRY(ienc_file_write(chart->path, ienc_buffer_bytes(&save->file), save->error));
    if (updates > 0)
        ienc_warn(&chart->reporter,
                  "%s: now a re-issue that includes its updates up to number %s; their files are "
                  "no longer needed",
                  chart->path, save->cell->header.update);
    return IENC_OK;
}

static void warn_of_lost_marks(const saving *save, const ienc_lost_marks *lost)
{
    const ienc_chart *chart = save->chart;
    ienc_array_for (const ienc_feature, feature, &save->patch.cell->features) {
        if (lost->old_edges > 0)
            ienc_warn(&chart->reporter,
                      "%s: feature %016llX: its new course has no counterpart of %u of its edges "
                      "with a mask, QUAPOS or POSACC, so it no longer has those",
                      chart->path, (unsigned long long)feature->lnam, lost->old_edges);
        if (lost->segments > 0)
            ienc_warn(
                &chart->reporter,
                "%s: feature %016llX: %u of its segments lie on edges of the cell, which keep "
                "their own QUAPOS and POSACC",
                chart->path, (unsigned long long)feature->lnam, lost->segments);
        lost++;
    }
}

/* The relation is kept: QGIS saves layer by layer, and its target may be saved later. */
static void warn_of_new_loose_relations(const saving *save, const ienc_feature *feature)
{
    for (uint32_t i = 0; i < feature->relation_count; i++) {
        const ienc_lnam lnam = feature->relations[i].lnam;
        if (ienc_map_get(&save->present, lnam) == IENC_NONE &&
            !ienc_feature_is_related(old_self(save, feature), lnam))
            ienc_warn(
                &save->chart->reporter,
                "%s: feature %016llX: it has a relation to %016llX, but no feature has that LNAM",
                save->chart->path, (unsigned long long)feature->lnam, (unsigned long long)lnam);
    }
}

static void warn_of_orphans(const saving *save, const ienc_feature *master)
{
    const ienc_chart *chart = save->chart;
    for (uint32_t i = 0; i < master->relation_count; i++) {
        const uint32_t slave = ienc_map_get(&save->present, master->relations[i].lnam);
        if (master->relations[i].indicator == IENC_SLAVE && slave != IENC_NONE)
            ienc_warn(
                &chart->reporter, "%s: %s is deleted, and its slave %s is left without a master",
                chart->path, ienc_feature_title_of(chart->profile, master).text,
                ienc_feature_title_of(chart->profile, &save->cell->features.items[slave]).text);
    }
}

/* A master that gains a slave gets its next version. */
static ienc_status attach_equipment(saving *save)
{
    ienc_feature *features = save->cell->features.items;
    const size_t count = save->cell->features.count;
    bool *is_new = ienc_arena_new(&save->patch.arena, bool, count);
    uint32_t *before = ienc_arena_new(&save->patch.arena, uint32_t, count);
    if (is_new == NULL || before == NULL)
        return ienc_out_of_memory(save->error);
    for (size_t i = 0; i < count; i++) {
        is_new[i] = old_self(save, &features[i]) == NULL;
        before[i] = features[i].relation_count;
    }
    const ienc_chart *chart = save->chart;
    IENC_TRY(ienc_equipment_attach(
        &(ienc_equipment_job){save->cell, chart->profile, chart->path, &chart->reporter}, is_new,
        save->error));
    for (size_t i = 0; i < count; i++)
        if (!is_new[i] && features[i].relation_count != before[i])
            features[i].version = old_self(save, &features[i])->version + 1;
    return IENC_OK;
}

static ienc_status save_edits(saving *save, bool *written)
{
    ienc_lost_marks *lost_marks =
        ienc_arena_new(&save->patch.arena, ienc_lost_marks, save->patch.cell->features.count);
    if (lost_marks == NULL)
        return ienc_out_of_memory(save->error);
    const ienc_alignment alignment = {.profile = save->chart->profile,
                                      .old = save->chart->cell,
                                      .source = save->patch.cell,
                                      .successors = save->patch.successors,
                                      .partial = true,
                                      .lost_marks = lost_marks};
    if (ienc_align(&alignment, &save->cell, save->error) != IENC_OK)
        return ienc_error_locate(save->error, "%s", save->chart->path);
    if (!is_changed(alignment.old, save->cell))
        return IENC_OK;

    if (!find_gone(save))
        return ienc_out_of_memory(save->error);
    ienc_array_for (ienc_feature, feature, &save->cell->features) {
        if (!drop_relations(save, feature))
            return ienc_out_of_memory(save->error);
        warn_of_new_loose_relations(save, feature);
    }
    ienc_array_for (const ienc_feature, feature, &alignment.old->features)
        if (ienc_map_get(&save->gone, feature->lnam) != IENC_NONE)
            warn_of_orphans(save, feature);
    IENC_TRY(attach_equipment(save));
    IENC_TRY(write_cell(save));
    warn_of_lost_marks(save, lost_marks);
    *written = true;
    return IENC_OK;
}

ienc_status ienc_edit_save(const ienc_edit_batch *batch, ienc_point_moves *moves, bool *written,
                           ienc_error *error)
{
    saving save = {.chart = batch->current, .error = error};
    *written = false;
    ienc_status status = ienc_patch_build(&save.patch, batch, moves, error);
    if (status == IENC_OK)
        status = save_edits(&save, written);
    ienc_buffer_free(&save.file);
    ienc_cell_free(save.cell);
    ienc_map_free(&save.present);
    ienc_map_free(&save.gone);
    ienc_patch_free(&save.patch);
    return status;
}
