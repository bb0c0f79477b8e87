/* Compares records by meaning. It ignores the spelling of numbers, the order of attributes and
 * relations, record numbers, and the way in which lines are cut into edges. */
#ifndef IENC_EDIT_MEANING_H
#define IENC_EDIT_MEANING_H

#include "base/hash.h"
#include "cell/cell.h"
#include "profile/profile.h"

CPL_C_START

/* Each hash is equal for things that mean the same; others collide once in 2^64. */

/* Of a feature's identifier, class and primitive: what no update can change. */
ienc_hash ienc_meaning_of_identity(const ienc_profile *profile, const ienc_feature *feature);

/* Of a feature's attributes and relations. */
ienc_hash ienc_meaning_of_description(const ienc_profile *profile, const ienc_feature *feature);

/* Of the spatial attributes of a node or an edge that have a value; 0 if none has. */
ienc_hash ienc_meaning_of_quality(const ienc_vector *vector);

/* Of a node's positions, depths and spatial attributes. */
ienc_hash ienc_meaning_of_node(const ienc_vector *node);

/* Of a feature's nodes and directed segments; if `marks`, also of masks and spatial attributes. */
ienc_hash ienc_meaning_of_geometry(const ienc_cell *cell, const ienc_feature *feature, bool marks);

/* Rewords `attributes` in `arena`, so that whatever means the same as in `old` has the order, the
 * code and the spelling that it has there. False if memory is short. */
bool ienc_reword_attributes(const ienc_profile *profile, const ienc_attribute *old,
                            uint32_t old_count, ienc_attribute **attributes, uint32_t *count,
                            ienc_arena *arena);

/* The same for the relations of `feature`, which also keep the comments that they have in `old`
 * unless they bring their own. */
bool ienc_reword_relations(const ienc_feature *old, ienc_feature *feature, ienc_arena *arena);

/* Whether two records are exactly equal, apart from their versions. */
bool ienc_feature_equal(const ienc_feature *a, const ienc_feature *b);
bool ienc_vector_equal(const ienc_vector *a, const ienc_vector *b);

/* The same for one row of a record. */
ienc_hash ienc_meaning_of_pointer(const ienc_pointer *pointer);
ienc_hash ienc_meaning_of_relation(const ienc_relation *relation);
ienc_hash ienc_meaning_of_position(const ienc_vector *vector, uint32_t index);

CPL_C_END

#endif
