#include "writer/intern.h"

#include <string.h>
#include <zlib.h>

uint32_t *ienc_intern_at(ienc_intern_table *table, ienc_bytes key)
{
    const uint64_t next_slot = (uint64_t)1 << 32;
    for (uint64_t hash = crc32_z(0, key.data, key.size);; hash += next_slot) {
        uint32_t *index = ienc_map_at(&table->by_hash, hash);
        if (index == NULL)
            return NULL;
        if (*index == IENC_NONE) {
            const ienc_bytes copy = {ienc_arena_copy(&table->arena, key.data, key.size), key.size};
            if (copy.data == NULL ||
                !ienc_array_push(&table->entries, (ienc_intern_entry){copy, IENC_NONE}))
                return NULL;
            *index = (uint32_t)table->entries.count - 1;
        }
        ienc_intern_entry *entry = &table->entries.items[*index];
        if (entry->key.size == key.size && memcmp(entry->key.data, key.data, key.size) == 0)
            return &entry->value;
    }
}

void ienc_intern_free(ienc_intern_table *table)
{
    ienc_map_free(&table->by_hash);
    ienc_array_free(&table->entries);
    ienc_arena_free(&table->arena);
}
