#include "base/map.h"

#include <stdlib.h>

bool ienc_map_reserve(ienc_map *map, size_t count)
{
    if (count <= map->capacity / 2)
        return true;
    if (count > SIZE_MAX / 8 / sizeof *map->slots)
        return false;
    ienc_map larger = {.count = map->count, .capacity = 16};
    while (larger.capacity / 2 < count)
        larger.capacity *= 2;
    larger.slots = calloc(larger.capacity, sizeof *larger.slots);
    if (larger.slots == NULL)
        return false;

    for (size_t i = 0; i < map->capacity; i++)
        if (map->slots[i].used)
            *ienc_map_slot_of(&larger, map->slots[i].key) = map->slots[i];
    free(map->slots);
    *map = larger;
    return true;
}

uint32_t *ienc_map_at(ienc_map *map, uint64_t key)
{
    if (!ienc_map_reserve(map, map->count + 1))
        return NULL;
    struct ienc_map_slot *slot = ienc_map_slot_of(map, key);
    if (!slot->used) {
        *slot = (struct ienc_map_slot){key, IENC_NONE, true};
        map->count++;
    }
    return &slot->value;
}

bool ienc_map_put(ienc_map *map, uint64_t key, uint32_t value)
{
    uint32_t *place = ienc_map_at(map, key);
    if (place != NULL)
        *place = value;
    return place != NULL;
}

void ienc_map_free(ienc_map *map)
{
    free(map->slots);
    *map = (ienc_map){0};
}
