/* What records say, apart from how they say it: the spelling of numbers, the order of attributes
 * and relations, record numbers, and the way in which lines are cut into edges. */
#ifndef IENC_EDIT_MEANING_H
#define IENC_EDIT_MEANING_H

#include "cell/cell.h"
#include "profile/profile.h"

CPL_C_START

/* Equal for things that mean the same; others collide once in 2^64. */
typedef uint64_t ienc_hash;

/* The digest of `digest` followed by `value`. Sums of digests stand for unordered sets. */
static inline ienc_hash ienc_hash_mix(ienc_hash digest, uint64_t value)
{
    /* The finaliser of SplitMix64. */
    uint64_t bits = (digest + 0x9E3779B97F4A7C15U) * 0xD1342543DE82EF95U ^ value;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return bits ^ bits >> 31;
}

ienc_hash ienc_hash_text(const char *text);

/* Of a feature's identifier, class and primitive: what no update can change. */
ienc_hash ienc_hash_identity(const ienc_profile *profile, const ienc_feature *feature);

/* Of a feature's attributes and relations. */
ienc_hash ienc_hash_description(const ienc_profile *profile, const ienc_feature *feature);

/* Of the spatial attributes of a node or an edge that have a value; 0 if none has. */
ienc_hash ienc_hash_quality(const ienc_vector *vector);

/* Of a node's positions, depths and spatial attributes. */
ienc_hash ienc_hash_node(const ienc_vector *node);

/* Of a feature's nodes and directed segments; if `marks`, with the segments' masks and spatial
 * attributes. */
ienc_hash ienc_hash_geometry(const ienc_cell *cell, const ienc_feature *feature, bool marks);

/* Rewords `attributes` in `arena`, so that whatever means the same as in `old` has the order, the
 * code and the spelling that it has there. False if memory is short. */
bool ienc_reword_attributes(const ienc_profile *profile, const ienc_attribute *old,
                            uint32_t old_count, ienc_attribute **attributes, uint32_t *count,
                            ienc_arena *arena);

/* The same for the relations of `feature`, which also keep the comments that they have in `old`
 * unless they bring their own. */
bool ienc_reword_relations(const ienc_feature *old, ienc_feature *feature, ienc_arena *arena);

/* Whether two records are the same to the letter, apart from their versions. */
bool ienc_feature_equal(const ienc_feature *a, const ienc_feature *b);
bool ienc_vector_equal(const ienc_vector *a, const ienc_vector *b);

/* Of one row of a record, to the letter. */
ienc_hash ienc_hash_pointer(const ienc_pointer *pointer);
ienc_hash ienc_hash_relation(const ienc_relation *relation);
ienc_hash ienc_hash_position(const ienc_vector *vector, uint32_t index);

CPL_C_END

#endif
