/* What a profile holds. Only profile/ and the source that its generator writes look inside. */
#ifndef IENC_PROFILE_DEFINITION_H
#define IENC_PROFILE_DEFINITION_H

#include "profile/profile.h"

/* The columns of the small tables, which a profile keeps as rows of text. */
enum { IENC_SETTING_KEY, IENC_SETTING_VALUE, IENC_SETTING_COLUMNS };
enum { IENC_DATUM_EPSG, IENC_DATUM_HDAT, IENC_DATUM_COMMENT, IENC_DATUM_COLUMNS };
enum { IENC_NAMING_POSITIONS, IENC_NAMING_ALLOWED, IENC_NAMING_MEANING, IENC_NAMING_COLUMNS };
enum {
    IENC_HINT_WEIGHT,
    IENC_HINT_PRSP,
    IENC_HINT_STED,
    IENC_HINT_AGEN,
    IENC_HINT_DSNM,
    IENC_HINT_CLASSES,
    IENC_HINT_ENCODING,
    IENC_HINT_COLUMNS,
};

/* The row with the highest priority comes first. */
typedef struct ienc_profile_rows {
    const char *const *const *items;
    size_t count;
} ienc_profile_rows;

typedef struct ienc_index_slot {
    uint16_t key;
    uint16_t number; /* the definition's position plus 1; 0 in a free slot */
} ienc_index_slot;

/* A hash table with linear probing and no pointers in its slots, at most half full. */
typedef struct ienc_index {
    const ienc_index_slot *slots;
    size_t size; /* a power of two */
} ienc_index;

static inline size_t ienc_index_start(const ienc_index *index, uint16_t key)
{
    const uint32_t golden_ratio = 0x9E3779B1U;
    return (key * golden_ratio >> 15) & (index->size - 1);
}

static inline size_t ienc_index_step(const ienc_index *index, size_t slot)
{
    return (slot + 1) & (index->size - 1);
}

static inline uint16_t ienc_index_acronym_key(const char *acronym)
{
    uint16_t key = 0;
    for (; *acronym != '\0'; acronym++)
        key = (uint16_t)(key * 31U + (uint8_t)*acronym);
    return key;
}

struct ienc_profile {
    const char *const *lineage; /* its own name, then those of its parents; ends in NULL */
    const char *folder;         /* of the user's tables, or NULL */
    ienc_bytes image;           /* the classes, the attributes, and all that their offsets reach */
    const ienc_class_def *classes;
    const ienc_attribute_def *attributes;
    size_t class_count, attribute_count;
    ienc_index class_codes, class_acronyms, attribute_codes, attribute_acronyms;
    ienc_profile_rows settings, datums, naming;
    ienc_profile_rows hints; /* its own alone */
    ienc_arena *arena;       /* which holds all this and itself; NULL in a built-in profile */
};

#endif
