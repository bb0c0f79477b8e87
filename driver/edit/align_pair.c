/* Pairs the features of the new cell with those of the old cell. */
#include "edit/align_work.h"

/* What two features must share besides their identity. */
enum { BY_GEOMETRY = 1, BY_DESCRIPTION = 2 };

/* Real cells repeat identifiers, so the most similar features are paired first. */
static const unsigned rounds[] = {BY_GEOMETRY | BY_DESCRIPTION, BY_GEOMETRY, BY_DESCRIPTION, 0};

typedef struct pairing {
    const ienc_alignment *input;
    uint32_t *successors;
    bool *taken;    /* for each feature of the source */
    uint32_t *next; /* the next one that waits under the same key */
    ienc_map waiting;
} pairing;

static ienc_hash key_of(const ienc_profile *profile, const ienc_cell *cell, size_t index,
                        unsigned similarity)
{
    const ienc_feature *feature = &cell->features.items[index];
    ienc_hash key = ienc_meaning_of_identity(profile, feature);
    if (similarity & BY_GEOMETRY)
        key = ienc_hash_mix(key, ienc_meaning_of_geometry(cell, feature, true));
    if (similarity & BY_DESCRIPTION)
        key = ienc_hash_mix(key, ienc_meaning_of_description(profile, feature));
    return key;
}

static bool pair_round(pairing *pairs, unsigned similarity)
{
    const ienc_alignment *input = pairs->input;
    for (uint32_t i = (uint32_t)input->source->features.count; i-- > 0;) {
        if (pairs->taken[i])
            continue;
        uint32_t *first =
            ienc_map_at(&pairs->waiting, key_of(input->profile, input->source, i, similarity));
        if (first == NULL)
            return false;
        pairs->next[i] = *first;
        *first = i;
    }
    for (size_t i = 0; i < input->old->features.count; i++) {
        if (pairs->successors[i] != IENC_NONE)
            continue;
        uint32_t *first =
            ienc_map_at(&pairs->waiting, key_of(input->profile, input->old, i, similarity));
        if (first == NULL)
            return false;
        if (*first != IENC_NONE) {
            pairs->successors[i] = *first;
            pairs->taken[*first] = true;
            *first = pairs->next[*first];
        }
    }
    return true;
}

ienc_status ienc_align_pair(ienc_align_work *work, uint32_t *successors)
{
    const size_t count = work->input->source->features.count;
    pairing pairs = {.input = work->input,
                     .successors = successors,
                     .taken = ienc_arena_new(&work->scratch, bool, count),
                     .next = ienc_arena_new(&work->scratch, uint32_t, count)};
    for (size_t i = 0; i < work->input->old->features.count; i++)
        successors[i] = IENC_NONE;

    bool fine = pairs.taken != NULL && pairs.next != NULL;
    for (size_t i = 0; fine && i < IENC_COUNT(rounds); i++) {
        fine = pair_round(&pairs, rounds[i]);
        ienc_map_free(&pairs.waiting);
    }
    return fine ? IENC_OK : ienc_out_of_memory(work->error);
}
