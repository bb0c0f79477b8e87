#include "base/text_set.h"

#include "base/hash.h"

static bool is_entry(const ienc_text_set *set, uint32_t number, ienc_bytes text)
{
    const char *other = set->texts.items[number];
    return set->entries.items[number].size == text.size &&
           (text.size == 0 || (set->any_case ? EQUALN(other, (const char *)text.data, text.size)
                                             : memcmp(other, text.data, text.size) == 0));
}

/* The key under which `text` is, or would be, filed: texts with one hash take successive keys. */
static uint64_t key_of(const ienc_text_set *set, ienc_bytes text)
{
    for (uint64_t key = ienc_hash_bytes(0, text.data, text.size, set->any_case);; key++) {
        const uint32_t number = ienc_map_get(&set->index, key);
        if (number == IENC_NONE || is_entry(set, number, text))
            return key;
    }
}

uint32_t ienc_text_set_find(const ienc_text_set *set, const char *text)
{
    return ienc_map_get(&set->index, key_of(set, ienc_bytes_of_text(text)));
}

static uint32_t add(ienc_text_set *set, ienc_bytes text)
{
    const uint64_t key = key_of(set, text);
    const uint32_t known = ienc_map_get(&set->index, key), number = (uint32_t)set->texts.count;
    if (known != IENC_NONE)
        return known;
    const char *copy =
        ienc_arena_text(&set->arena, text.size > 0 ? (const char *)text.data : "", text.size);
    if (copy == NULL || !ienc_array_reserve(&set->texts, number + 1) ||
        !ienc_array_reserve(&set->entries, number + 1) || !ienc_map_put(&set->index, key, number))
        return IENC_NONE;
    set->texts.items[set->texts.count++] = copy;
    set->entries.items[set->entries.count++] = (ienc_text_set_entry){text.size, IENC_NONE};
    return number;
}

uint32_t ienc_text_set_add(ienc_text_set *set, const char *text, bool *added)
{
    const size_t count = set->texts.count;
    const uint32_t number = add(set, ienc_bytes_of_text(text));
    if (added != NULL)
        *added = number >= count;
    return number;
}

uint32_t *ienc_text_set_at(ienc_text_set *set, ienc_bytes key)
{
    const uint32_t number = add(set, key);
    return number != IENC_NONE ? &set->entries.items[number].value : NULL;
}

void ienc_text_set_free(ienc_text_set *set)
{
    ienc_array_free(&set->texts);
    ienc_array_free(&set->entries);
    ienc_map_free(&set->index);
    ienc_arena_free(&set->arena);
}
