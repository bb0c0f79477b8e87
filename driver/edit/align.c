#include "edit/align.h"

#include "cell/shape.h"
#include "edit/align_work.h"

/* Sums the segments of a shape, so that it does not matter where a line is cut into edges, nor
 * where a ring starts and which way it runs. */
static uint64_t digest_segments(const ienc_shape *shape, bool directed)
{
    uint64_t sum = 0;
    ienc_array_for (const ienc_part, part, &shape->parts)
        for (uint32_t i = part->first + 1; i < part->first + part->count; i++) {
            const uint64_t from = ienc_point_key(shape->points.items[i - 1]),
                           to = ienc_point_key(shape->points.items[i]);
            const bool turned = !directed && to < from;
            if (from != to)
                sum += ienc_hash_mix(ienc_hash_mix(0, turned ? to : from), turned ? from : to);
        }
    return sum;
}

/* A reader shows a feature with broken geometry in part or not at all, so a copy that has just what
 * was shown, or nothing, is not a change. */
static ienc_status is_copy_of_broken(const ienc_alignment *input, const ienc_feature *old,
                                     const ienc_feature *successor, bool *is_copy,
                                     ienc_error *error)
{
    ienc_shape was = {.salvages = true}, now = {0};
    ienc_status status = ienc_shape_build(&was, input->old, old, error);
    *is_copy = (status != IENC_OK || was.salvaged) && successor->pointer_count == 0;
    if (status == IENC_OK && was.salvaged && !*is_copy) {
        const bool directed = old->primitive == IENC_PRIMITIVE_LINE;
        status = ienc_shape_build(&now, input->source, successor, error);
        *is_copy =
            status == IENC_OK && digest_segments(&was, directed) == digest_segments(&now, directed);
    }
    ienc_shape_free(&was);
    ienc_shape_free(&now);
    return status == IENC_NO_MEMORY ? status : IENC_OK;
}

static ienc_status carry_over(ienc_align_work *work, const ienc_feature *old,
                              const ienc_feature *successor)
{
    const ienc_alignment *input = work->input;
    ienc_cell *cell = work->cell;
    ienc_descent *descent = &work->descents[cell->features.count];
    ienc_feature *feature = &cell->features.items[cell->features.count++];
    *feature = *old;
    descent->old = old;
    if (successor == NULL)
        return IENC_OK;

    feature->attributes = successor->attributes;
    feature->attribute_count = successor->attribute_count;
    feature->relations = successor->relations;
    feature->relation_count = successor->relation_count;
    if (!ienc_reword_attributes(input->profile, old->attributes, old->attribute_count,
                                &feature->attributes, &feature->attribute_count, &cell->arena) ||
        !ienc_reword_relations(old, feature, &cell->arena))
        return ienc_out_of_memory(work->error);

    bool same = ienc_meaning_of_geometry(input->old, old, !input->partial) ==
                ienc_meaning_of_geometry(input->source, successor, !input->partial);
    same = same || (input->partial && successor->pointer_count == 0);
    if (!same)
        IENC_TRY(is_copy_of_broken(input, old, successor, &same, work->error));
    descent->redraw = same ? NULL : successor;
    return IENC_OK;
}

static ienc_status gather_features(ienc_align_work *work, const uint32_t *successors)
{
    const ienc_cell *old = work->input->old, *source = work->input->source;
    ienc_cell *cell = work->cell;
    const size_t most = old->features.count + source->features.count;
    bool *paired = ienc_arena_new(&work->scratch, bool, source->features.count);
    work->descents = ienc_arena_new(&work->scratch, ienc_descent, most);
    if (paired == NULL || work->descents == NULL || !ienc_cell_reserve(cell, 0, most))
        return ienc_out_of_memory(work->error);

    for (size_t i = 0; i < old->features.count; i++) {
        if (successors[i] == IENC_UNTOUCHED) {
            IENC_TRY(carry_over(work, &old->features.items[i], NULL));
        } else if (successors[i] != IENC_NONE) {
            paired[successors[i]] = true;
            IENC_TRY(
                carry_over(work, &old->features.items[i], &source->features.items[successors[i]]));
        }
    }
    for (size_t i = 0; i < source->features.count; i++)
        if (!paired[i]) {
            work->descents[cell->features.count].redraw = &source->features.items[i];
            cell->features.items[cell->features.count++] = source->features.items[i];
        }
    return IENC_OK;
}

/* The later steps require every pointer of a redrawn feature to have a target. */
static ienc_status check_redrawn(const ienc_align_work *work)
{
    const ienc_cell *source = work->input->source;
    for (size_t i = 0; i < work->cell->features.count; i++) {
        const ienc_feature *feature = work->descents[i].redraw;
        for (uint32_t k = 0; feature != NULL && k < feature->pointer_count; k++) {
            const ienc_pointer *pointer = &feature->pointers[k];
            const ienc_vector *vector =
                pointer->target != IENC_NONE ? &source->vectors.items[pointer->target] : NULL;
            const bool sound = vector != NULL &&
                               (ienc_align_is_point(feature)
                                    ? vector->kind != IENC_RECORD_EDGE && vector->point_count > 0
                                    : vector->kind == IENC_RECORD_EDGE &&
                                          ienc_edge_node(source, vector, IENC_BEGIN_NODE) != NULL &&
                                          ienc_edge_node(source, vector, IENC_END_NODE) != NULL);
            if (!sound)
                return ienc_fail(work->error, IENC_MALFORMED,
                                 "feature %u points at %s %u, which is missing or unusable",
                                 feature->id, ienc_record_kind_name(pointer->kind), pointer->id);
        }
    }
    return IENC_OK;
}

static ienc_status align(ienc_align_work *work)
{
    const ienc_cell *old = work->input->old;
    ienc_cell *cell = work->cell;
    uint32_t *found = ienc_arena_new(&work->scratch, uint32_t, old->features.count);
    work->claims = ienc_arena_new(&work->scratch, ienc_claim, old->vectors.count);
    if (cell == NULL || found == NULL || work->claims == NULL ||
        !ienc_cell_reserve(cell, old->vectors.count, 0))
        return ienc_out_of_memory(work->error);
    cell->header = old->header;
    ienc_array_for (const ienc_vector, vector, &old->vectors)
        cell->vectors.items[cell->vectors.count++] = *vector;

    const uint32_t *successors = work->input->successors;
    if (successors == NULL)
        IENC_TRY(ienc_align_pair(work, found));
    IENC_TRY(gather_features(work, successors != NULL ? successors : found));
    IENC_TRY(check_redrawn(work));
    IENC_TRY(ienc_align_edges(work));
    IENC_TRY(ienc_align_nodes(work));
    IENC_TRY(ienc_align_number(work));
    return ienc_cell_link(cell, work->error);
}

ienc_status ienc_align(const ienc_alignment *alignment, ienc_cell **aligned, ienc_error *error)
{
    ienc_align_work work = {.input = alignment, .cell = ienc_cell_new(), .error = error};
    const ienc_status status = align(&work);
    ienc_arena_free(&work.scratch);
    if (status != IENC_OK)
        ienc_cell_free(work.cell);
    *aligned = status == IENC_OK ? work.cell : NULL;
    return status;
}
