#include "cell/index.h"

#include <string.h>

#include "base/pages.h"

/* Slots for each record: the most that a direct table may have, and what a hash table gets. */
enum { MOST_SPARSE = 6, HASHED_SLOTS = 3 };

typedef struct span {
    uint32_t least, greatest;
    size_t count;
} span;

/* From 1; 0 for a kind that no record has, whose table is empty. */
static size_t table_of(uint8_t kind)
{
    static const uint8_t TABLES[UINT8_MAX + 1] = {[IENC_RECORD_FEATURE] = 1,
                                                  [IENC_RECORD_ISOLATED_NODE] = 2,
                                                  [IENC_RECORD_CONNECTED_NODE] = 3,
                                                  [IENC_RECORD_EDGE] = 4,
                                                  [IENC_RECORD_FACE] = 5};
    return TABLES[kind];
}

/* The slot of the record, or the free one where it belongs; NULL if it belongs in none. */
static inline uint32_t *find_slot(const ienc_cell_index *index, const ienc_cell *cell, uint8_t kind,
                                  uint32_t id)
{
    const ienc_index_table *table = &index->tables[table_of(kind)];
    if (!table->hashed)
        return id - table->first_id < table->size ? &table->places[id - table->first_id] : NULL;

    const uint64_t golden_ratio = 0x9E3779B97F4A7C15U;
    for (size_t at = (size_t)((id * golden_ratio >> 32) * table->size >> 32);;) {
        const uint32_t place = table->places[at];
        if (place == IENC_NONE ||
            id == (kind == IENC_RECORD_FEATURE ? cell->features.items[place].id
                                               : cell->vectors.items[place].id))
            return &table->places[at];
        at = at + 1 < table->size ? at + 1 : 0;
    }
}

uint32_t ienc_index_get(const ienc_cell *cell, uint8_t kind, uint32_t id)
{
    const ienc_map *changes = &cell->index->changes;
    const struct ienc_map_slot *change =
        changes->count > 0 ? ienc_map_slot_of(changes, ienc_record_key(kind, id)) : NULL;
    if (change != NULL && change->used)
        return change->value;
    const uint32_t *slot = find_slot(cell->index, cell, kind, id);
    return slot != NULL ? *slot : IENC_NONE;
}

void ienc_index_put(ienc_cell_index *index, uint8_t kind, uint32_t id, uint32_t place)
{
    ienc_map_put(&index->changes, ienc_record_key(kind, id), place);
}

static void widen(span *span, uint32_t id)
{
    span->least = span->count++ == 0 ? id : MIN(span->least, id);
    span->greatest = MAX(span->greatest, id);
}

static bool make_tables(ienc_cell_index *index, const ienc_cell *cell)
{
    span spans[IENC_INDEX_KINDS] = {0};
    ienc_array_for (const ienc_feature, feature, &cell->features)
        widen(&spans[table_of(IENC_RECORD_FEATURE)], feature->id);
    ienc_array_for (const ienc_vector, vector, &cell->vectors)
        widen(&spans[table_of(vector->kind)], vector->id);

    for (size_t i = 1; i < IENC_INDEX_KINDS; i++) {
        const size_t last = spans[i].greatest - spans[i].least;
        const bool hashed = last / MOST_SPARSE > spans[i].count;
        const size_t size = hashed ? HASHED_SLOTS * spans[i].count : last + 1;
        uint32_t *places = malloc(size * sizeof *places);
        if (places == NULL)
            return false;
        ienc_pages_prefault(places, size * sizeof *places);
        memset(places, 0xFF, size * sizeof *places); /* IENC_NONE */
        index->tables[i] = (ienc_index_table){spans[i].least, hashed, size, places};
    }
    return true;
}

static void enter(ienc_cell_index *index, const ienc_cell *cell, uint8_t kind, uint32_t id,
                  uint32_t place)
{
    uint32_t *slot = find_slot(index, cell, kind, id);
    if (slot != NULL)
        *slot = place;
}

ienc_cell_index *ienc_index_new(const ienc_cell *cell)
{
    ienc_cell_index *index = calloc(1, sizeof *index);
    if (index == NULL || !make_tables(index, cell)) {
        ienc_index_free(index);
        return NULL;
    }
    for (uint32_t i = 0; i < cell->features.count; i++)
        enter(index, cell, IENC_RECORD_FEATURE, cell->features.items[i].id, i);
    for (uint32_t i = 0; i < cell->vectors.count; i++)
        enter(index, cell, cell->vectors.items[i].kind, cell->vectors.items[i].id, i);
    return index;
}

static void link_pointers(const ienc_cell *cell, ienc_pointer *pointers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint32_t *slot = find_slot(cell->index, cell, pointers[i].kind, pointers[i].id);
        pointers[i].target =
            slot != NULL && pointers[i].kind != IENC_RECORD_FEATURE ? *slot : IENC_NONE;
    }
}

void ienc_index_link(ienc_cell *cell)
{
    ienc_array_for (ienc_vector, vector, &cell->vectors)
        link_pointers(cell, vector->pointers, vector->pointer_count);
    ienc_array_for (ienc_feature, feature, &cell->features)
        link_pointers(cell, feature->pointers, feature->pointer_count);
}

void ienc_index_free(ienc_cell_index *index)
{
    if (index == NULL)
        return;
    for (size_t i = 0; i < IENC_INDEX_KINDS; i++)
        free(index->tables[i].places);
    ienc_map_free(&index->changes);
    free(index);
}
