/* A hash table from 64-bit keys to array indexes. A zeroed map is empty. */
#ifndef IENC_BASE_MAP_H
#define IENC_BASE_MAP_H

#include "base/error.h"

CPL_C_START

/* The index of nothing. */
#define IENC_NONE UINT32_MAX

struct ienc_map_slot {
    uint64_t key;
    uint32_t value;
    bool used;
};

typedef struct ienc_map {
    struct ienc_map_slot *slots;
    size_t count, capacity;
} ienc_map;

/* Makes room for `count` keys in all. False if memory is short. */
bool ienc_map_reserve(ienc_map *map, size_t count);

/* The slot that has `key`, or the free one where it belongs, of a map that has room. */
static inline struct ienc_map_slot *ienc_map_slot_of(const ienc_map *map, uint64_t key)
{
    const uint64_t golden_ratio = 0x9E3779B97F4A7C15U;
    uint64_t hash = key * golden_ratio;
    hash = (hash ^ hash >> 32) * golden_ratio;
    size_t at = (size_t)(hash >> 32) & (map->capacity - 1);
    while (map->slots[at].used && map->slots[at].key != key)
        at = (at + 1) & (map->capacity - 1);
    return &map->slots[at];
}

/* The value of `key`, or IENC_NONE. */
static inline uint32_t ienc_map_get(const ienc_map *map, uint64_t key)
{
    const struct ienc_map_slot *slot = map->count == 0 ? NULL : ienc_map_slot_of(map, key);
    return slot != NULL && slot->used ? slot->value : IENC_NONE;
}

/* Where the value of `key` is kept, IENC_NONE for a new key; NULL if memory is short.
 * The place is valid until the next key is added. */
uint32_t *ienc_map_at(ienc_map *map, uint64_t key);

/* Sets the value of `key`. False if memory is short. */
bool ienc_map_put(ienc_map *map, uint64_t key, uint32_t value);

void ienc_map_free(ienc_map *map);

CPL_C_END

#endif
