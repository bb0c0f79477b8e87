#include "exchange/names.h"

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
static uint64_t key_of(const ienc_names *names, const char *text)
{
    for (uint64_t key = hash(text);; key++) {
        const uint32_t number = ienc_map_get(&names->index, key);
        if (number == IENC_NONE)
            return key;
        const char *other = names->texts.items[number];
        if (names->any_case ? EQUAL(other, text) : strcmp(other, text) == 0)
            return key;
    }
}

uint32_t ienc_names_find(const ienc_names *names, const char *text)
{
    return ienc_map_get(&names->index, key_of(names, text));
}

uint32_t ienc_names_add(ienc_names *names, const char *text, bool *added)
{
    const uint64_t key = key_of(names, text);
    const uint32_t known = ienc_map_get(&names->index, key);
    if (added != NULL)
        *added = known == IENC_NONE;
    if (known != IENC_NONE)
        return known;

    const uint32_t number = (uint32_t)names->texts.count;
    const char *copy = ienc_arena_string(&names->arena, text);
    if (copy == NULL || !ienc_array_reserve(&names->texts, number + 1) ||
        !ienc_map_put(&names->index, key, number))
        return IENC_NONE;
    names->texts.items[names->texts.count++] = copy;
    return number;
}

void ienc_names_free(ienc_names *names)
{
    ienc_array_free(&names->texts);
    ienc_map_free(&names->index);
    ienc_arena_free(&names->arena);
}
