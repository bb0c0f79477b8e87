#include "writer/arrange.h"

ienc_record_rank ienc_rank_of_vector(const ienc_vector *vector)
{
    switch (vector->kind) {
    case IENC_RECORD_ISOLATED_NODE:
        return vector->depths != NULL ? IENC_RANK_SOUNDINGS : IENC_RANK_ISOLATED_NODE;
    case IENC_RECORD_CONNECTED_NODE:
        return IENC_RANK_CONNECTED_NODE;
    case IENC_RECORD_EDGE:
        return IENC_RANK_EDGE;
    default:
        return IENC_RANK_FACE;
    }
}

ienc_record_rank ienc_rank_of_feature(const ienc_feature *feature, const ienc_profile *profile)
{
    const ienc_class_def *class_def = ienc_profile_class(profile, feature->class_code);
    return class_def == NULL                           ? IENC_RANK_UNKNOWN
           : class_def->kind == IENC_KIND_META         ? IENC_RANK_META
           : class_def->kind == IENC_KIND_CARTOGRAPHIC ? IENC_RANK_CARTOGRAPHIC
           : class_def->kind == IENC_KIND_COLLECTION   ? IENC_RANK_COLLECTION
                                                       : IENC_RANK_GEO;
}

/* A feature of an unknown class is written among the geo features. */
static ienc_record_rank feature_rank(const ienc_feature *feature, const ienc_profile *profile)
{
    const ienc_record_rank rank = ienc_rank_of_feature(feature, profile);
    return rank == IENC_RANK_UNKNOWN ? IENC_RANK_GEO : rank;
}

static bool arrange_vectors(ienc_cell *cell, ienc_arena *scratch)
{
    const size_t count = cell->vectors.count;
    const ienc_vector *before =
        ienc_arena_copy(scratch, cell->vectors.items, count * sizeof *before);
    if (before == NULL)
        return false;

    ienc_vector *next = cell->vectors.items;
    for (ienc_record_rank rank = IENC_RANK_SOUNDINGS; rank <= IENC_RANK_FACE; rank++)
        for (size_t i = 0; i < count; i++)
            if (ienc_rank_of_vector(&before[i]) == rank)
                *next++ = before[i];
    return true;
}

/* The state of one feature in the depth-first walk along relations. */
typedef struct visit {
    uint32_t namesake; /* the next feature with the same LNAM */
    uint32_t caller;   /* the feature that waits for this one */
    uint32_t relation; /* index of the first relation that is not fully followed yet */
    uint8_t rank;
    bool seen;
} visit;

typedef struct walk {
    const ienc_feature *features;
    visit *visits;
    ienc_map first_with_lnam;
} walk;

/* The next feature that must come before feature `at` and is not yet seen, or IENC_NONE. */
static uint32_t next_target(walk *walk, uint32_t at)
{
    const ienc_feature *feature = &walk->features[at];
    visit *own = &walk->visits[at];
    for (; own->relation < feature->relation_count; own->relation++) {
        const ienc_relation *relation = &feature->relations[own->relation];
        if (relation->indicator == IENC_MASTER)
            continue;
        for (uint32_t target = ienc_map_get(&walk->first_with_lnam, relation->lnam);
             target != IENC_NONE; target = walk->visits[target].namesake)
            if (!walk->visits[target].seen && walk->visits[target].rank == own->rank)
                return target;
    }
    return IENC_NONE;
}

/* Puts feature `at` after all that it points at. A chain can be long, so this does not recurse. */
static ienc_feature *place(walk *walk, uint32_t at, ienc_feature *next)
{
    walk->visits[at].caller = IENC_NONE;
    while (at != IENC_NONE) {
        walk->visits[at].seen = true;
        const uint32_t target = next_target(walk, at);
        if (target != IENC_NONE) {
            walk->visits[target].caller = at;
            at = target;
        } else {
            *next++ = walk->features[at];
            at = walk->visits[at].caller;
        }
    }
    return next;
}

static bool arrange_features(ienc_cell *cell, const ienc_profile *profile, ienc_arena *scratch)
{
    const uint32_t count = (uint32_t)cell->features.count;
    walk walk = {.features =
                     ienc_arena_copy(scratch, cell->features.items, count * sizeof(ienc_feature)),
                 .visits = ienc_arena_new(scratch, visit, count)};
    if (walk.features == NULL || walk.visits == NULL ||
        !ienc_map_reserve(&walk.first_with_lnam, count + 1))
        return false;

    for (uint32_t i = count; i-- > 0;) {
        uint32_t *first = ienc_map_at(&walk.first_with_lnam, walk.features[i].lnam);
        walk.visits[i].namesake = *first;
        *first = i;
        walk.visits[i].rank = feature_rank(&walk.features[i], profile);
    }
    ienc_feature *next = cell->features.items;
    for (ienc_record_rank rank = IENC_RANK_META; rank <= IENC_RANK_COLLECTION; rank++)
        for (uint32_t i = 0; i < count; i++)
            if (walk.visits[i].rank == rank && !walk.visits[i].seen)
                next = place(&walk, i, next);
    ienc_map_free(&walk.first_with_lnam);

    return true;
}

void ienc_cell_count_records(ienc_cell *cell, const ienc_profile *profile)
{
    uint32_t counts[IENC_RANK_COUNT] = {0};
    ienc_array_for (const ienc_vector, vector, &cell->vectors)
        counts[ienc_rank_of_vector(vector)]++;
    ienc_array_for (const ienc_feature, feature, &cell->features)
        counts[feature_rank(feature, profile)]++;

    ienc_header *header = &cell->header;
    header->meta_count = counts[IENC_RANK_META];
    header->cartographic_count = counts[IENC_RANK_CARTOGRAPHIC];
    header->geo_count = counts[IENC_RANK_GEO];
    header->collection_count = counts[IENC_RANK_COLLECTION];
    header->isolated_node_count = counts[IENC_RANK_SOUNDINGS] + counts[IENC_RANK_ISOLATED_NODE];
    header->connected_node_count = counts[IENC_RANK_CONNECTED_NODE];
    header->edge_count = counts[IENC_RANK_EDGE];
    header->face_count = counts[IENC_RANK_FACE];
}

ienc_status ienc_cell_arrange(ienc_cell *cell, const ienc_profile *profile, ienc_error *error)
{
    ienc_cell_count_records(cell, profile);
    ienc_arena scratch = {0};
    const bool done = arrange_vectors(cell, &scratch) && arrange_features(cell, profile, &scratch);
    ienc_arena_free(&scratch);
    return done ? ienc_cell_link(cell, error) : ienc_out_of_memory(error);
}
