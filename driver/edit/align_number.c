/* Which vectors stay, which take over an old one's number, and the version of every record. */
#include "edit/align_work.h"

#define LAST_NUMBER (UINT32_MAX - 1)
enum { LAST_VERSION = UINT16_MAX - 1, KIND_COUNT = UINT8_MAX + 1 };

typedef struct use_info {
    bool was_used, is_used;
    uint32_t partner; /* an old vector's successor, a new one's origin, or IENC_NONE */
} use_info;

typedef struct numbering {
    ienc_align_work *work;
    const ienc_cell *old;
    ienc_cell *cell;
    use_info *uses;            /* for each vector of `cell` */
    uint32_t last[KIND_COUNT]; /* for each kind of record: the last number given */
} numbering;

static void mark(use_info *uses, const ienc_pointer *pointers, uint32_t count, bool now)
{
    for (uint32_t i = 0; i < count; i++)
        if (pointers[i].target != IENC_NONE)
            *(now ? &uses[pointers[i].target].is_used : &uses[pointers[i].target].was_used) = true;
}

/* A vector that was unused in the old cell is left unchanged, and keeps its nodes. */
static void find_uses(const numbering *state)
{
    ienc_array_for (const ienc_feature, feature, &state->old->features)
        mark(state->uses, feature->pointers, feature->pointer_count, false);
    ienc_array_for (const ienc_vector, vector, &state->old->vectors)
        mark(state->uses, vector->pointers, vector->pointer_count, false);
    ienc_array_for (const ienc_feature, feature, &state->cell->features)
        mark(state->uses, feature->pointers, feature->pointer_count, true);

    for (size_t i = 0; i < state->cell->vectors.count; i++) {
        const ienc_vector *vector = &state->cell->vectors.items[i];
        state->uses[i].partner = IENC_NONE;
        if (state->uses[i].is_used || (i < state->old->vectors.count && !state->uses[i].was_used))
            mark(state->uses, vector->pointers, vector->pointer_count, true);
    }
}

/* Lets `successor` replace `origin`, if the first is new and the second is no longer used. */
static void set_successor(const numbering *state, uint32_t origin, uint32_t successor)
{
    if (origin == IENC_NONE || successor == IENC_NONE || successor < state->old->vectors.count)
        return;
    use_info *before = &state->uses[origin], *after = &state->uses[successor];
    const ienc_vector *was = &state->cell->vectors.items[origin];
    const ienc_vector *now = &state->cell->vectors.items[successor];
    if (before->is_used || !after->is_used || before->partner != IENC_NONE ||
        after->partner != IENC_NONE || was->kind != now->kind ||
        (was->depths == NULL) != (now->depths == NULL))
        return;
    before->partner = successor;
    after->partner = origin;
}

static void pair_pointers(const numbering *state, const ienc_pointer *before, uint32_t before_count,
                          const ienc_pointer *after, uint32_t after_count)
{
    for (uint32_t i = 0; before_count == after_count && i < after_count; i++)
        set_successor(state, before[i].target, after[i].target);
}

/* An edge replaces the old edge with which it shares most segments. Otherwise a vector replaces the
 * one whose place it takes among the pointers of a feature or an edge. */
static void find_successors(const numbering *state)
{
    const ienc_align_work *work = state->work;
    for (uint32_t i = 0; i < state->old->vectors.count; i++)
        if (work->claims[i].segments > 0)
            set_successor(state, i, work->claims[i].edge);
    for (size_t i = 0; i < state->cell->features.count; i++) {
        const ienc_feature *was = work->descents[i].old, *now = &state->cell->features.items[i];
        if (was != NULL)
            pair_pointers(state, was->pointers, was->pointer_count, now->pointers,
                          now->pointer_count);
    }
    for (size_t i = 0; i < state->old->vectors.count; i++)
        if (state->uses[i].partner != IENC_NONE) {
            const ienc_vector *was = &state->old->vectors.items[i];
            const ienc_vector *now = &state->cell->vectors.items[state->uses[i].partner];
            pair_pointers(state, was->pointers, was->pointer_count, now->pointers,
                          now->pointer_count);
        }
}

/* Numbers go on from the highest, and use the gaps only when they run out. */
static uint32_t next_number(numbering *state, uint8_t kind)
{
    uint32_t *last = &state->last[kind];
    do
        *last = *last >= LAST_NUMBER ? 1 : *last + 1;
    while (ienc_cell_find(state->old, kind, *last) != IENC_NONE);
    return *last;
}

static void number_vectors(numbering *state)
{
    ienc_array_for (const ienc_vector, vector, &state->old->vectors)
        state->last[vector->kind] = MAX(state->last[vector->kind], vector->id);
    for (size_t i = state->old->vectors.count; i < state->cell->vectors.count; i++) {
        ienc_vector *vector = &state->cell->vectors.items[i];
        const use_info *own = &state->uses[i];
        vector->version = 1;
        vector->instruction = IENC_INSERT;
        if (own->partner != IENC_NONE)
            vector->id = state->old->vectors.items[own->partner].id;
        else if (own->is_used)
            vector->id = next_number(state, vector->kind);
    }
}

static void name_targets(const ienc_cell *cell, ienc_pointer *pointers, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (pointers[i].target != IENC_NONE)
            pointers[i].id = cell->vectors.items[pointers[i].target].id;
}

static ienc_status raise_version(uint16_t *version, uint8_t kind, uint32_t id, ienc_error *error)
{
    if (*version >= LAST_VERSION)
        return ienc_fail(error, IENC_INVALID, "%s %u is at the last version there is",
                         ienc_record_kind_name(kind), id);
    ++*version;
    return IENC_OK;
}

static bool keeps_number(const numbering *state, size_t index)
{
    const uint32_t id = state->cell->features.items[index].id;
    return state->work->descents[index].old != NULL ||
           (state->work->input->partial && id != 0 &&
            ienc_cell_find(state->old, IENC_RECORD_FEATURE, id) == IENC_NONE);
}

static ienc_status settle_features(numbering *state)
{
    uint32_t *last = &state->last[IENC_RECORD_FEATURE];
    ienc_array_for (const ienc_feature, feature, &state->old->features)
        *last = MAX(*last, feature->id);
    for (size_t i = 0; i < state->cell->features.count; i++)
        if (keeps_number(state, i))
            *last = MAX(*last, state->cell->features.items[i].id);

    for (size_t i = 0; i < state->cell->features.count; i++) {
        const ienc_feature *was = state->work->descents[i].old;
        ienc_feature *feature = &state->cell->features.items[i];
        name_targets(state->cell, feature->pointers, feature->pointer_count);
        if (!keeps_number(state, i))
            feature->id = next_number(state, IENC_RECORD_FEATURE);
        if (was == NULL) {
            feature->version = 1;
            feature->instruction = IENC_INSERT;
        } else if (!ienc_feature_equal(was, feature)) {
            IENC_TRY(raise_version(&feature->version, IENC_RECORD_FEATURE, feature->id,
                                   state->work->error));
        }
    }
    return IENC_OK;
}

static ienc_status inherit_record(const numbering *state, const ienc_vector *was,
                                  ienc_vector *successor)
{
    if (!ienc_reword_attributes(state->work->input->profile, was->attributes, was->attribute_count,
                                &successor->attributes, &successor->attribute_count,
                                &state->cell->arena))
        return ienc_out_of_memory(state->work->error);
    successor->version = was->version;
    return ienc_vector_equal(was, successor)
               ? IENC_OK
               : raise_version(&successor->version, was->kind, was->id, state->work->error);
}

static ienc_status settle_vectors(const numbering *state)
{
    ienc_cell *cell = state->cell;
    const size_t old_count = state->old->vectors.count;
    for (size_t i = old_count; i < cell->vectors.count; i++)
        name_targets(cell, cell->vectors.items[i].pointers, cell->vectors.items[i].pointer_count);

    size_t kept = 0;
    for (size_t i = 0; i < cell->vectors.count; i++) {
        const use_info *own = &state->uses[i];
        ienc_vector vector = cell->vectors.items[i];
        if (i < old_count && own->partner != IENC_NONE) {
            vector = cell->vectors.items[own->partner];
            IENC_TRY(inherit_record(state, &state->old->vectors.items[i], &vector));
        } else if (i < old_count ? own->was_used && !own->is_used
                                 : own->partner != IENC_NONE || !own->is_used) {
            continue;
        }
        /* Linking writes to the pointers, which may still be those of the old cell. */
        if (vector.pointer_count > 0 &&
            (vector.pointers = ienc_arena_copy(&cell->arena, vector.pointers,
                                               vector.pointer_count * sizeof *vector.pointers)) ==
                NULL)
            return ienc_out_of_memory(state->work->error);
        cell->vectors.items[kept++] = vector;
    }
    cell->vectors.count = kept;
    return IENC_OK;
}

ienc_status ienc_align_number(ienc_align_work *work)
{
    numbering state = {.work = work,
                       .old = work->input->old,
                       .cell = work->cell,
                       .uses = ienc_arena_new(&work->scratch, use_info, work->cell->vectors.count)};
    if (state.uses == NULL)
        return ienc_out_of_memory(work->error);
    find_uses(&state);
    find_successors(&state);
    number_vectors(&state);
    IENC_TRY(settle_features(&state));
    return settle_vectors(&state);
}
