/* A hash table from 64-bit keys to array indexes. A zeroed map is empty. */
#ifndef IENC_BASE_MAP_H
#define IENC_BASE_MAP_H

#include "base/error.h"

CPL_C_START

/* The index of nothing. */
#define IENC_NONE UINT32_MAX

typedef struct ienc_map {
    struct ienc_map_slot *slots;
    size_t count, capacity;
} ienc_map;

/* Makes room for `count` keys in all. False if memory is short. */
bool ienc_map_reserve(ienc_map *map, size_t count);

/* The value of `key`, or IENC_NONE. */
uint32_t ienc_map_get(const ienc_map *map, uint64_t key);

/* Where the value of `key` is kept, IENC_NONE for a new key; NULL if memory is short.
 * The place is valid until the next key is added. */
uint32_t *ienc_map_at(ienc_map *map, uint64_t key);

/* Sets the value of `key`. False if memory is short. */
bool ienc_map_put(ienc_map *map, uint64_t key, uint32_t value);

void ienc_map_free(ienc_map *map);

CPL_C_END

#endif
