#include "edit/edit_patch.h"

#include <string.h>

#include "cpl_string.h"

#include "base/text_set.h"
#include "edit/align.h"
#include "edit/meaning.h"
#include "edit/slaves.h"
#include "profile/names.h"
#include "writer/equipment.h"
#include "writer/writer.h"

typedef struct builder {
    ienc_patch *patch;
    const ienc_edit_batch *batch;
    ienc_writer *writer;
    ienc_text_set layer_names;
    IENC_ARRAY(ienc_source_layer *) layers;
    uint32_t *records; /* for each edit: the feature of the patch that holds it, or IENC_NONE */
    bool *pasted;      /* for each edit: it is a copy of a feature that the cell still has */
    ienc_error *error;
} builder;

static ienc_writer_options options_for(const ienc_chart *chart)
{
    return (ienc_writer_options){.path = chart->path,
                                 .reporter = chart->reporter,
                                 .previous = chart->cell,
                                 .profile = chart->profile};
}

bool ienc_edit_is_sounding(const ienc_chart *chart, const char *layer, OGRFeatureH feature)
{
    const int field = OGR_F_GetFieldIndex(feature, "OBJL");
    if (field >= 0 && OGR_F_IsFieldSetAndNotNull(feature, field))
        return OGR_F_GetFieldAsInteger(feature, field) == IENC_CLASS_SOUNDG;
    return ienc_layer_meaning_of(chart->profile, layer).class_code == IENC_CLASS_SOUNDG;
}

/* A copy of the feature without what the writer is not to see; NULL if memory is short. Without
 * its LNAM, a pasted feature gets a new one. */
static OGRFeatureH copy_for_writer(const ienc_edit *edit, bool pasted)
{
    OGRFeatureH copy = OGR_F_Clone(edit->feature);
    if (copy != NULL && pasted)
        OGR_F_UnsetField(copy, OGR_F_GetFieldIndex(copy, "LNAM"));
    if (copy != NULL && edit->same_geometry)
        OGR_F_SetGeometryDirectly(copy, NULL);
    return copy;
}

static bool read_lnam(OGRFeatureH feature, ienc_lnam *lnam)
{
    const int field = OGR_F_GetFieldIndex(feature, "LNAM");
    const char *text = field >= 0 ? OGR_F_GetFieldAsString(feature, field) : "";
    return ienc_lnam_parse(text, strlen(text), lnam);
}

uint32_t ienc_edit_find_namesake(const ienc_chart *chart, OGRFeatureH feature)
{
    ienc_lnam lnam = 0;
    const bool has_lnam = read_lnam(feature, &lnam);
    ienc_array_for (const ienc_feature, other, &chart->cell->features)
        if (has_lnam && other->lnam == lnam)
            return other->id;
    return 0;
}

ienc_status ienc_edit_check(const ienc_chart *chart, const ienc_edit *edit, ienc_error *error)
{
    /* Only the header and the feature's own record matter here; the others would cost time. */
    ienc_cell *bare = ienc_cell_new();
    if (bare == NULL)
        return ienc_out_of_memory(error);
    bare->header = chart->cell->header;
    const uint32_t index = ienc_cell_find(chart->cell, IENC_RECORD_FEATURE, edit->record);
    ienc_feature original =
        index != IENC_NONE ? chart->cell->features.items[index] : (ienc_feature){0};
    original.pointer_count = 0;
    ienc_writer_options options = options_for(chart);
    options.previous = bare;
    OGRFeatureH copy = copy_for_writer(edit, false);
    const bool is_ready =
        copy != NULL && (index == IENC_NONE || ienc_cell_add_feature(bare, &original));
    ienc_status status = is_ready ? ienc_cell_link(bare, error) : ienc_out_of_memory(error);
    if (status == IENC_OK && index != IENC_NONE)
        OGR_F_SetFieldInteger64(copy, OGR_F_GetFieldIndex(copy, "RCID"), edit->record);
    if (status == IENC_OK)
        status = ienc_writer_check(&options, edit->layer, copy, error);
    OGR_F_Destroy(copy);
    ienc_cell_free(bare);
    return status;
}

static ienc_hash digest_values(const ienc_chart *chart, const ienc_feature *feature)
{
    return ienc_hash_mix(ienc_meaning_of_identity(chart->profile, feature),
                         ienc_meaning_of_description(chart->profile, feature));
}

/* The index in the current cell of the record that is edited; IENC_NONE if the edit adds one. */
static uint32_t target_of(const builder *build, const ienc_edit *edit)
{
    return ienc_cell_find(build->batch->seen->cell, IENC_RECORD_FEATURE, edit->record) != IENC_NONE
               ? ienc_cell_find(build->batch->current->cell, IENC_RECORD_FEATURE, edit->record)
               : IENC_NONE;
}

/* A slave may have been moved with its master, in a save of the master's layer. That does not clash
 * with the same move, nor with an edit that leaves the slave where it was. */
static bool follow_move(const builder *build, const ienc_vector *was, uint32_t target,
                        bool *enough_memory)
{
    ienc_patch *patch = build->patch;
    const ienc_cell *current = build->batch->current->cell;
    const uint32_t successor = patch->successors[target];
    const ienc_vector *now = ienc_equipment_node(current, &current->features.items[target]);
    const ienc_vector *edited =
        successor < patch->cell->features.count
            ? ienc_equipment_node(patch->cell, &patch->cell->features.items[successor])
            : NULL;
    if (was == NULL || now == NULL || edited == NULL ||
        ienc_point_equal(*was->points, *now->points))
        return false;
    if (!ienc_point_equal(*edited->points, *was->points))
        return ienc_point_equal(*edited->points, *now->points);
    *enough_memory = ienc_patch_place_point(patch, successor, *edited, *now->points);
    return true;
}

static ienc_status check_unchanged(const builder *build, const ienc_edit *edit)
{
    const ienc_chart *seen = build->batch->seen, *current = build->batch->current;
    const uint32_t index = ienc_cell_find(seen->cell, IENC_RECORD_FEATURE, edit->record),
                   target = target_of(build, edit);
    if (index == IENC_NONE || seen == current)
        return IENC_OK;
    const ienc_feature *was = &seen->cell->features.items[index];
    const ienc_feature *now = target != IENC_NONE ? &current->cell->features.items[target] : NULL;
    bool enough_memory = true;
    if (now != NULL && digest_values(seen, was) == digest_values(current, now) &&
        (ienc_meaning_of_geometry(seen->cell, was, false) ==
             ienc_meaning_of_geometry(current->cell, now, false) ||
         follow_move(build, ienc_equipment_node(seen->cell, was), target, &enough_memory)))
        return enough_memory ? IENC_OK : ienc_out_of_memory(build->error);
    return ienc_fail(build->error, IENC_INVALID,
                     "%s: feature %u of layer %s has been changed in the file meanwhile, so "
                     "nothing is saved; open the cell again",
                     current->path, edit->record, edit->layer);
}

/* Until the patch is built, a record that is edited but not deleted counts as untouched. */
static ienc_status find_survivors(const builder *build)
{
    const ienc_edit_batch *batch = build->batch;
    const ienc_cell *cell = batch->current->cell;
    uint32_t *successors = build->patch->successors;
    for (size_t i = 0; i < cell->features.count; i++)
        successors[i] = IENC_UNTOUCHED;
    for (size_t i = 0; i < batch->edit_count; i++) {
        const ienc_edit *edit = &batch->edits[i];
        const bool is_first = i == 0 || edit[-1].record != edit->record;
        const uint32_t target = target_of(build, edit);
        if (target != IENC_NONE && (is_first || edit->feature != NULL))
            successors[target] = edit->feature != NULL ? IENC_UNTOUCHED : IENC_NONE;
    }
    for (size_t i = 0; i < cell->features.count; i++)
        if (successors[i] != IENC_NONE &&
            !ienc_map_put(&build->patch->lnams, cell->features.items[i].lnam, 0))
            return ienc_out_of_memory(build->error);
    return IENC_OK;
}

static ienc_status obtain_layer(builder *build, const char *name, ienc_source_layer **layer)
{
    bool added = false;
    const uint32_t index = ienc_text_set_add(&build->layer_names, name, &added);
    if (index == IENC_NONE || (added && !ienc_array_push(&build->layers, NULL)))
        return ienc_out_of_memory(build->error);
    if (added)
        IENC_TRY(ienc_writer_add_layer(build->writer, name, NULL, &build->layers.items[index],
                                       build->error));
    *layer = build->layers.items[index];
    return IENC_OK;
}

static bool is_pasted(const builder *build, const ienc_edit *edit)
{
    ienc_lnam lnam = 0;
    return target_of(build, edit) == IENC_NONE && read_lnam(edit->feature, &lnam) &&
           ienc_map_get(&build->patch->lnams, lnam) != IENC_NONE;
}

static ienc_status add_edit(builder *build, size_t index)
{
    const ienc_edit *edit = &build->batch->edits[index];
    ienc_source_layer *layer = NULL;
    IENC_TRY(obtain_layer(build, edit->layer, &layer));
    build->pasted[index] = is_pasted(build, edit);
    OGRFeatureH copy = copy_for_writer(edit, build->pasted[index]);
    if (copy == NULL)
        return ienc_out_of_memory(build->error);
    const ienc_status status = ienc_writer_add(build->writer, layer, copy, build->error);
    OGR_F_Destroy(copy);
    return status;
}

static ienc_status write_patch(builder *build)
{
    const ienc_edit_batch *batch = build->batch;
    /* Each edit was checked as it came; what is invalid now is its producer's. */
    char **creation = CSLSetNameValue(CSLDuplicate(batch->creation), "CHECK_GEOMETRY", "NO");
    ienc_writer_options options = options_for(batch->current);
    options.creation = creation;
    const ienc_status status = ienc_writer_new(&options, &build->writer, build->error);
    CSLDestroy(creation);
    IENC_TRY(status);
    for (size_t i = 0; i < batch->edit_count; i++)
        if (batch->edits[i].feature != NULL)
            IENC_TRY(add_edit(build, i));
    IENC_TRY(ienc_writer_finish(build->writer, &build->patch->cell, build->error));
    for (size_t i = 0, added = 0; i < batch->edit_count; i++)
        build->records[i] = batch->edits[i].feature != NULL
                                ? ienc_writer_record_of(build->writer, added++)
                                : IENC_NONE;
    return IENC_OK;
}

/* A slave has only one master, so a pasted copy of the master loses its slaves. */
static void release_slaves(const builder *build, const ienc_edit *edit, ienc_feature *copy)
{
    const ienc_chart *chart = build->batch->current;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < copy->relation_count; i++)
        if (copy->relations[i].indicator != IENC_SLAVE)
            copy->relations[kept++] = copy->relations[i];
        else
            ienc_warn(&chart->reporter,
                      "%s: layer %s, feature %u: a pasted copy, so its slave %016llX stays with "
                      "the original",
                      chart->path, edit->layer, edit->record,
                      (unsigned long long)copy->relations[i].lnam);
    copy->relation_count = kept;
}

/* A sounding's FID contains its index in its record. To change few FIDs, the last points fill the
 * places of the removed ones. The record's edits are those from `first` to `end`. */
static bool keep_places(const builder *build, size_t first, size_t end, uint32_t record,
                        ienc_point_moves *moves)
{
    ienc_cell *cell = build->patch->cell;
    const ienc_feature *feature = &cell->features.items[record];
    if (feature->pointer_count != 1 || end - first < 2)
        return true;
    ienc_vector *node = &cell->vectors.items[feature->pointers[0].target];
    const size_t count = node->point_count;
    size_t staying = 0;
    for (size_t i = first; i < end; i++)
        staying += build->records[i] == record;
    if (node->depths == NULL || staying != count)
        return true;

    ienc_point *points = ienc_arena_new(&cell->arena, ienc_point, count);
    int32_t *depths = ienc_arena_new(&cell->arena, int32_t, count);
    if (points == NULL || depths == NULL)
        return false;
    for (size_t i = first, row = 0, gap = first; i < end; i++) {
        if (build->records[i] != record)
            continue;
        const ienc_edit *edit = &build->batch->edits[i];
        ienc_point_move move = {edit->record, edit->point, (uint32_t)(i - first)};
        if (move.to >= count) {
            while (build->records[gap] == record)
                gap++;
            move.to = (uint32_t)(gap++ - first);
        }
        if (move.to != move.from && !ienc_array_push(moves, move))
            return false;
        points[move.to] = node->points[row];
        depths[move.to] = node->depths[row++];
    }
    node->points = points;
    node->depths = depths;
    return true;
}

static bool find_successors(const builder *build, ienc_point_moves *moves)
{
    const ienc_edit_batch *batch = build->batch;
    ienc_cell *cell = build->patch->cell;
    for (size_t first = 0, end = 0; first < batch->edit_count; first = end) {
        const ienc_edit *edit = &batch->edits[first];
        for (; end < batch->edit_count && batch->edits[end].record == edit->record; end++)
            if (build->pasted[end] && build->records[end] != IENC_NONE)
                release_slaves(build, edit, &cell->features.items[build->records[end]]);
        const uint32_t target = target_of(build, edit);
        const uint32_t record = ienc_cell_find(cell, IENC_RECORD_FEATURE, edit->record);
        if (target != IENC_NONE && build->patch->successors[target] != IENC_NONE)
            build->patch->successors[target] = record;
        if (record != IENC_NONE && !keep_places(build, first, end, record, moves))
            return false;
    }
    return true;
}

/* A feature that is deleted and added again, as `ogr2ogr -overwrite` does, keeps its record. */
static bool pair_added_again(const builder *build)
{
    const ienc_chart *chart = build->batch->current;
    ienc_patch *patch = build->patch;
    ienc_map additions = {0};
    uint32_t *next = ienc_arena_new(&patch->arena, uint32_t, patch->cell->features.count);
    bool fine = next != NULL;
    for (uint32_t i = (uint32_t)patch->cell->features.count; fine && i-- > 0;) {
        const ienc_feature *feature = &patch->cell->features.items[i];
        if (ienc_cell_find(build->batch->seen->cell, IENC_RECORD_FEATURE, feature->id) != IENC_NONE)
            continue;
        const ienc_hash identity = ienc_meaning_of_identity(chart->profile, feature);
        next[i] = ienc_map_get(&additions, identity);
        fine = ienc_map_put(&additions, identity, i);
    }
    for (size_t i = 0; fine && i < chart->cell->features.count; i++) {
        const ienc_hash identity =
            ienc_meaning_of_identity(chart->profile, &chart->cell->features.items[i]);
        const uint32_t addition = ienc_map_get(&additions, identity);
        if (patch->successors[i] == IENC_NONE && addition != IENC_NONE) {
            patch->successors[i] = addition;
            fine = ienc_map_put(&additions, identity, next[addition]);
        }
    }
    ienc_map_free(&additions);
    return fine;
}

static ienc_status build_patch(builder *build, ienc_point_moves *moves)
{
    ienc_patch *patch = build->patch;
    const ienc_edit_batch *batch = build->batch;
    patch->successors =
        ienc_arena_new(&patch->arena, uint32_t, batch->current->cell->features.count);
    build->records = ienc_arena_new(&patch->arena, uint32_t, batch->edit_count);
    build->pasted = ienc_arena_new(&patch->arena, bool, batch->edit_count);
    if (patch->successors == NULL || build->records == NULL || build->pasted == NULL)
        return ienc_out_of_memory(build->error);
    IENC_TRY(find_survivors(build));
    IENC_TRY(write_patch(build));
    if (!find_successors(build, moves) || !pair_added_again(build))
        return ienc_out_of_memory(build->error);
    for (size_t i = 0; i < batch->edit_count; i++)
        if (i == 0 || batch->edits[i - 1].record != batch->edits[i].record)
            IENC_TRY(check_unchanged(build, &batch->edits[i]));
    return ienc_patch_move_slaves(patch, batch->current, build->error);
}

ienc_status ienc_patch_build(ienc_patch *patch, const ienc_edit_batch *batch,
                             ienc_point_moves *moves, ienc_error *error)
{
    builder build = {.patch = patch, .batch = batch, .error = error};
    const ienc_status status = build_patch(&build, moves);
    ienc_writer_free(build.writer);
    ienc_text_set_free(&build.layer_names);
    ienc_array_free(&build.layers);
    return status;
}

void ienc_patch_free(ienc_patch *patch)
{
    ienc_cell_free(patch->cell);
    ienc_map_free(&patch->lnams);
    ienc_arena_free(&patch->arena);
}
