/* Turns a finished draft into the image and the indexes of a profile. */
#include <stddef.h>
#include <string.h>

#include "cpl_string.h"

#include "base/ascii.h"
#include "profile/draft.h"

static int compare_codes(const void *a, const void *b)
{
    return ((const ienc_profile_draft_code *)a)->code - ((const ienc_profile_draft_code *)b)->code;
}

/* For each entry, its position in the order of codes. NULL if memory is short. */
static uint16_t *rank_entries(const ienc_profile_draft_list *list, ienc_arena *arena)
{
    const size_t count = list->entries.count;
    ienc_profile_draft_code *order = ienc_arena_new(arena, ienc_profile_draft_code, count);
    uint16_t *ranks = ienc_arena_new(arena, uint16_t, count);
    if (order == NULL || ranks == NULL)
        return NULL;
    for (size_t i = 0; i < count; i++)
        order[i] = (ienc_profile_draft_code){list->entries.items[i].code, (uint32_t)i};
    qsort(order, count, sizeof *order, compare_codes);
    for (size_t i = 0; i < count; i++)
        ranks[order[i].position] = (uint16_t)i;
    return ranks;
}

static ienc_index_slot *start_index(ienc_index *index, size_t key_count, ienc_arena *arena)
{
    for (index->size = 1; index->size <= 2 * key_count;)
        index->size *= 2;
    ienc_index_slot *slots = ienc_arena_new(arena, ienc_index_slot, index->size);
    index->slots = slots;
    return slots;
}

static void add_key(const ienc_index *index, ienc_index_slot *slots, uint16_t key, uint16_t rank)
{
    size_t slot = ienc_index_start(index, key);
    while (slots[slot].number != 0)
        slot = ienc_index_step(index, slot);
    slots[slot] = (ienc_index_slot){key, (uint16_t)(rank + 1)};
}

static bool index_entries(const ienc_profile_draft_list *list, const uint16_t *ranks,
                          ienc_arena *arena, ienc_index *codes, ienc_index *acronyms)
{
    ienc_index_slot *code_slots = start_index(codes, list->codes.count, arena);
    ienc_index_slot *acronym_slots = start_index(acronyms, list->entries.count, arena);
    if (code_slots == NULL || acronym_slots == NULL)
        return false;
    ienc_array_for (const ienc_profile_draft_code, pair, &list->codes)
        add_key(codes, code_slots, pair->code, ranks[pair->position]);
    for (size_t i = 0; i < list->entries.count; i++)
        add_key(acronyms, acronym_slots, ienc_index_acronym_key(list->entries.items[i].acronym),
                ranks[i]);
    return true;
}

/* The image of a profile while it is built, and the offset of the current definition in it. */
typedef struct imager {
    ienc_buffer image;
    size_t def;
} imager;

static uint32_t add_text(imager *m, const char *text)
{
    const size_t offset = m->image.size - m->def;
    ienc_buffer_append(&m->image, text, strlen(text) + 1);
    return (uint32_t)offset;
}

static void add_names(imager *m, const ienc_names given, const char *last_resort,
                      uint32_t offsets[2])
{
    const char *national = given[IENC_LANGUAGE_NATIONAL], *english = given[IENC_LANGUAGE_ENGLISH];
    offsets[IENC_LANGUAGE_ENGLISH] = add_text(m, english != NULL    ? english
                                                 : national != NULL ? national
                                                                    : last_resort);
    offsets[IENC_LANGUAGE_NATIONAL] = national != NULL && english != NULL
                                          ? add_text(m, national)
                                          : offsets[IENC_LANGUAGE_ENGLISH];
}

/* Appends `size` zeros at the next whole word, and gives their offset. */
static uint32_t add_space(imager *m, size_t size)
{
    const size_t padding = -m->image.size % sizeof(uint32_t);
    uint8_t *space = ienc_buffer_extend(&m->image, padding + size);
    if (space != NULL)
        memset(space, 0, padding + size);
    return (uint32_t)(m->image.size - size - m->def);
}

static void fill(imager *m, size_t offset, const void *item, size_t size)
{
    if (!m->image.failed)
        memcpy(m->image.data + m->def + offset, item, size);
}

/* The entry with this acronym in upper case, if that is another; or NULL. */
static const ienc_profile_draft_entry *find_namesake(const ienc_profile_draft_list *list,
                                                     const char *acronym)
{
    char upper[IENC_ACRONYM_MAX + 1];
    CPLStrlcpy(upper, acronym, sizeof upper);
    ienc_ascii_recase(upper, IENC_UPPER_CASE);
    return strcmp(upper, acronym) != 0 ? ienc_profile_draft_find(list, upper) : NULL;
}

static void add_class(imager *m, const ienc_profile_draft *draft,
                      const ienc_profile_draft_entry *entry)
{
    ienc_class_def def = {
        .kind = entry->kind,
        .code = entry->code,
        .primitives = entry->primitives,
        .skin = entry->skin,
        .has_namesake = find_namesake(&draft->classes, entry->acronym) != NULL,
        .inherited = entry->inherited,
        .binding_count = (uint32_t)entry->bindings.count,
        .bindings_offset = add_space(m, entry->bindings.count * sizeof(ienc_binding)),
    };
    CPLStrlcpy(def.acronym, entry->acronym, sizeof def.acronym);
    add_names(m, entry->names, entry->acronym, def.name_offsets);
    fill(m, 0, &def, sizeof def);
    for (size_t i = 0; i < def.binding_count; i++) {
        const ienc_profile_draft_binding *given = &entry->bindings.items[i];
        const ienc_binding binding = {draft->attributes.entries.items[given->attribute].code,
                                      given->usage, add_text(m, given->allowed_values)};
        fill(m, def.bindings_offset + i * sizeof binding, &binding, sizeof binding);
    }
}

static void add_attribute(imager *m, const ienc_profile_draft_list *list,
                          const ienc_profile_draft_entry *entry)
{
    const ienc_profile_draft_entry *namesake = find_namesake(list, entry->acronym);
    const bool coded = entry->type == IENC_TYPE_ENUMERATION || entry->type == IENC_TYPE_LIST;
    ienc_attribute_def def = {
        .type = entry->type,
        .code = entry->code,
        .namesake = namesake != NULL ? namesake->code : 0,
        .national = entry->national,
        .spatial = entry->spatial,
        .inherited = entry->inherited,
        .value_count = coded ? (uint32_t)entry->values.count : 0,
    };
    CPLStrlcpy(def.acronym, entry->acronym, sizeof def.acronym);
    add_names(m, entry->names, entry->acronym, def.name_offsets);
    fill(m, 0, &def, sizeof def);
}

static void add_values(imager *m, const ienc_profile_draft_entry *entry)
{
    if (m->image.failed)
        return;
    const size_t count = ((const ienc_attribute_def *)(m->image.data + m->def))->value_count;
    const uint32_t offset = add_space(m, count * sizeof(ienc_value_def));
    fill(m, offsetof(ienc_attribute_def, values_offset), &offset, sizeof offset);
    for (size_t i = 0; i < count; i++) {
        ienc_value_def value = {.value = entry->values.items[i].value};
        add_names(m, entry->values.items[i].names, "", value.name_offsets);
        fill(m, offset + i * sizeof value, &value, sizeof value);
    }
}

/* The values are most of it and come last, so that opening a cell touches few pages. */
static bool make_image(const ienc_profile_draft *draft, const uint16_t *class_ranks,
                       const uint16_t *attribute_ranks, ienc_profile *profile)
{
    const ienc_profile_draft_list *attributes = &draft->attributes;
    const size_t classes_size = profile->class_count * sizeof(ienc_class_def);
    imager m = {0};
    add_space(&m, classes_size + profile->attribute_count * sizeof(ienc_attribute_def));
    for (size_t i = 0; i < profile->class_count; i++) {
        m.def = class_ranks[i] * sizeof(ienc_class_def);
        add_class(&m, draft, &draft->classes.entries.items[i]);
    }
    for (size_t i = 0; i < profile->attribute_count; i++) {
        m.def = classes_size + attribute_ranks[i] * sizeof(ienc_attribute_def);
        add_attribute(&m, attributes, &attributes->entries.items[i]);
    }
    for (size_t i = 0; i < profile->attribute_count; i++) {
        m.def = classes_size + attribute_ranks[i] * sizeof(ienc_attribute_def);
        add_values(&m, &attributes->entries.items[i]);
    }
    add_space(&m, 0);

    const uint8_t *kept =
        m.image.failed ? NULL : ienc_arena_copy(profile->arena, m.image.data, m.image.size);
    profile->image = (ienc_bytes){kept, m.image.size};
    ienc_buffer_free(&m.image);
    if (kept == NULL)
        return false;
    profile->classes = (const ienc_class_def *)kept;
    profile->attributes = (const ienc_attribute_def *)(kept + classes_size);
    return true;
}

ienc_status ienc_profile_draft_publish(const ienc_profile_draft *draft, ienc_profile *profile,
                                       ienc_error *error)
{
    const uint16_t *class_ranks = rank_entries(&draft->classes, profile->arena);
    const uint16_t *attribute_ranks = rank_entries(&draft->attributes, profile->arena);
    profile->class_count = draft->classes.entries.count;
    profile->attribute_count = draft->attributes.entries.count;
    const bool published = class_ranks != NULL && attribute_ranks != NULL &&
                           make_image(draft, class_ranks, attribute_ranks, profile) &&
                           index_entries(&draft->classes, class_ranks, profile->arena,
                                         &profile->class_codes, &profile->class_acronyms) &&
                           index_entries(&draft->attributes, attribute_ranks, profile->arena,
                                         &profile->attribute_codes, &profile->attribute_acronyms);
    return published ? IENC_OK : ienc_out_of_memory(error);
}
