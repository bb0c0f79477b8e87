/* Turns a finished draft into the sorted arrays and indexes of a profile. */
#include <string.h>

#include "profile/draft.h"

static int compare_codes(const void *a, const void *b)
{
    return ((const ienc_draft_code *)a)->code - ((const ienc_draft_code *)b)->code;
}

/* For each entry, its position in the order of codes. NULL if memory is short. */
static uint16_t *rank_entries(const ienc_draft_list *list, ienc_arena *arena)
{
    const size_t count = list->entries.count;
    ienc_draft_code *order = ienc_arena_new(arena, ienc_draft_code, count);
    uint16_t *ranks = ienc_arena_new(arena, uint16_t, count);
    if (order == NULL || ranks == NULL)
        return NULL;
    for (size_t i = 0; i < count; i++)
        order[i] = (ienc_draft_code){list->entries.items[i].code, (uint32_t)i};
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

static bool index_entries(const ienc_draft_list *list, const uint16_t *ranks, ienc_arena *arena,
                          ienc_index *codes, ienc_index *acronyms)
{
    ienc_index_slot *code_slots = start_index(codes, list->codes.count, arena);
    ienc_index_slot *acronym_slots = start_index(acronyms, list->entries.count, arena);
    if (code_slots == NULL || acronym_slots == NULL)
        return false;
    ienc_array_for (const ienc_draft_code, pair, &list->codes)
        add_key(codes, code_slots, pair->code, ranks[pair->position]);
    for (size_t i = 0; i < list->entries.count; i++)
        add_key(acronyms, acronym_slots, ienc_index_acronym_key(list->entries.items[i].acronym),
                ranks[i]);
    return true;
}

static void complete_names(const ienc_names given, const char *last_resort, ienc_names names)
{
    const char *national = given[IENC_LANGUAGE_NATIONAL], *english = given[IENC_LANGUAGE_ENGLISH];
    if (english == NULL)
        english = national != NULL ? national : last_resort;
    names[IENC_LANGUAGE_NATIONAL] = national != NULL ? national : english;
    names[IENC_LANGUAGE_ENGLISH] = english;
}

/* Appends a text with its NUL, and gives its offset. */
static uint32_t add_text(ienc_buffer *texts, const char *text)
{
    const size_t offset = texts->size;
    ienc_buffer_append(texts, text, strlen(text) + 1);
    return (uint32_t)offset;
}

/* Moves the texts to the arena. False if memory is short. */
static bool keep_texts(ienc_buffer *texts, ienc_arena *arena, ienc_bytes *kept)
{
    *kept = (ienc_bytes){texts->failed ? NULL : ienc_arena_copy(arena, texts->data, texts->size),
                         texts->size};
    ienc_buffer_free(texts);
    return kept->data != NULL;
}

/* The entry with this acronym in upper case, if that is another; or NULL. */
static const ienc_draft_entry *find_namesake(const ienc_draft_list *list, const char *acronym)
{
    char upper[IENC_ACRONYM_MAX + 1] = {0};
    for (size_t i = 0; acronym[i] != '\0'; i++)
        upper[i] =
            (char)(acronym[i] >= 'a' && acronym[i] <= 'z' ? acronym[i] - 'a' + 'A' : acronym[i]);
    return strcmp(upper, acronym) != 0 ? ienc_draft_find(list, upper) : NULL;
}

static bool publish_class(const ienc_draft *draft, const ienc_draft_entry *entry, ienc_arena *arena,
                          ienc_class_def *def)
{
    ienc_binding *bindings = ienc_arena_new(arena, ienc_binding, entry->bindings.count);
    if (bindings == NULL)
        return false;
    ienc_buffer texts = {0};
    for (size_t i = 0; i < entry->bindings.count; i++) {
        const ienc_draft_binding *binding = &entry->bindings.items[i];
        bindings[i] = (ienc_binding){draft->attributes.entries.items[binding->attribute].code,
                                     binding->usage, add_text(&texts, binding->allowed_values)};
    }
    *def = (ienc_class_def){
        .code = entry->code,
        .kind = entry->kind,
        .primitives = entry->primitives,
        .skin = entry->skin,
        .has_namesake = find_namesake(&draft->classes, entry->acronym) != NULL,
        .inherited = entry->inherited,
        .acronym = entry->acronym,
        .bindings = bindings,
        .binding_count = entry->bindings.count,
    };
    complete_names(entry->names, entry->acronym, def->names);
    return keep_texts(&texts, arena, &def->texts);
}

static bool publish_attribute(const ienc_draft_list *list, const ienc_draft_entry *entry, ienc_arena *arena,
                              ienc_attribute_def *def)
{
    const bool coded = entry->type == IENC_TYPE_ENUMERATION || entry->type == IENC_TYPE_LIST;
    const size_t count = coded ? entry->values.count : 0;
    ienc_value_def *values = ienc_arena_new(arena, ienc_value_def, count);
    if (values == NULL)
        return false;
    ienc_buffer texts = {0};
    for (size_t i = 0; i < count; i++) {
        values[i].value = entry->values.items[i].value;
        ienc_names names;
        complete_names(entry->values.items[i].names, "", names);
        values[i].name_offsets[0] = add_text(&texts, names[0]);
        values[i].name_offsets[1] =
            names[1] == names[0] ? values[i].name_offsets[0] : add_text(&texts, names[1]);
    }
    const ienc_draft_entry *namesake = find_namesake(list, entry->acronym);
    *def = (ienc_attribute_def){
        .code = entry->code,
        .namesake = namesake != NULL ? namesake->code : 0,
        .type = entry->type,
        .national = entry->national,
        .spatial = entry->spatial,
        .inherited = entry->inherited,
        .acronym = entry->acronym,
        .values = values,
        .value_count = count,
    };
    complete_names(entry->names, entry->acronym, def->names);
    return keep_texts(&texts, arena, &def->texts);
}

static bool publish_classes(const ienc_draft *draft, ienc_profile *profile)
{
    const ienc_draft_list *list = &draft->classes;
    const uint16_t *ranks = rank_entries(list, profile->arena);
    ienc_class_def *defs = ienc_arena_new(profile->arena, ienc_class_def, list->entries.count);
    if (ranks == NULL || defs == NULL)
        return false;
    for (size_t i = 0; i < list->entries.count; i++)
        if (!publish_class(draft, &list->entries.items[i], profile->arena, &defs[ranks[i]]))
            return false;
    profile->classes = defs;
    profile->class_count = list->entries.count;
    return index_entries(list, ranks, profile->arena, &profile->class_codes,
                         &profile->class_acronyms);
}

static bool publish_attributes(const ienc_draft_list *list, ienc_profile *profile)
{
    const uint16_t *ranks = rank_entries(list, profile->arena);
    ienc_attribute_def *defs =
        ienc_arena_new(profile->arena, ienc_attribute_def, list->entries.count);
    if (ranks == NULL || defs == NULL)
        return false;
    for (size_t i = 0; i < list->entries.count; i++)
        if (!publish_attribute(list, &list->entries.items[i], profile->arena, &defs[ranks[i]]))
            return false;
    profile->attributes = defs;
    profile->attribute_count = list->entries.count;
    return index_entries(list, ranks, profile->arena, &profile->attribute_codes,
                         &profile->attribute_acronyms);
}

ienc_status ienc_draft_publish(const ienc_draft *draft, ienc_profile *profile, ienc_error *error)
{
    if (publish_classes(draft, profile) && publish_attributes(&draft->attributes, profile))
        return IENC_OK;
    return ienc_out_of_memory(error);
}
