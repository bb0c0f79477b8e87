#include "base/text_set.h"

#include <string.h>

#include "cpl_string.h"

/* FNV-1a, blind to the bit in which the cases of an ASCII letter differ. */
static uint64_t hash(const char *text)
{
    const uint64_t offset_basis = 14695981039346656037U, prime = 1099511628211U;
    uint64_t value = offset_basis;
    for (; *text != '\0'; text++)
        value = (value ^ (uint8_t)(*text | ('a' - 'A'))) * prime;
    return value;
}

/* The key under which `text` is, or would be, filed: texts with one hash take successive keys. */
static uint64_t key_of(const ienc_text_set *set, const char *text)
{
    for (uint64_t key = hash(text);; key++) {
        const uint32_t number = ienc_map_get(&set->index, key);
        if (number == IENC_NONE)
            return key;
        const char *other = set->texts.items[number];
        if (set->any_case ? EQUAL(other, text) : strcmp(other, text) == 0)
            return key;
    }
}

uint32_t ienc_text_set_find(const ienc_text_set *set, const char *text)
{
    return ienc_map_get(&set->index, key_of(set, text));
}

uint32_t ienc_text_set_add(ienc_text_set *set, const char *text, bool *added)
{
    const uint64_t key = key_of(set, text);
    const uint32_t known = ienc_map_get(&set->index, key);
    if (added != NULL)
        *added = known == IENC_NONE;
    if (known != IENC_NONE)
        return known;

    const uint32_t number = (uint32_t)set->texts.count;
    const char *copy = ienc_arena_string(&set->arena, text);
    if (copy == NULL || !ienc_array_reserve(&set->texts, number + 1) ||
        !ienc_map_put(&set->index, key, number))
        return IENC_NONE;
    set->texts.items[set->texts.count++] = copy;
    return number;
}

void ienc_text_set_free(ienc_text_set *set)
{
    ienc_array_free(&set->texts);
    ienc_map_free(&set->index);
    ienc_arena_free(&set->arena);
}
