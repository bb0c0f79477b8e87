#include "cell/index.h"

#include <string.h>

/* How many places a run may have for each record that it holds. */
enum { MOST_SPARSE = 8 };

typedef struct span {
    uint32_t least, greatest;
    size_t count;
} span;

/* From 1; 0 for a kind that no record has, whose run is empty. */
static size_t run_of(uint8_t kind)
{
    static const uint8_t RUNS[UINT8_MAX + 1] = {[IENC_RECORD_FEATURE] = 1,
                                                [IENC_RECORD_ISOLATED_NODE] = 2,
                                                [IENC_RECORD_CONNECTED_NODE] = 3,
                                                [IENC_RECORD_EDGE] = 4,
                                                [IENC_RECORD_FACE] = 5};
    return RUNS[kind];
}

static uint32_t *find_place(const ienc_cell_index *index, uint8_t kind, uint32_t id)
{
    const ienc_index_run *run = &index->runs[run_of(kind)];
    return id - run->first_id < run->count ? &run->places[id - run->first_id] : NULL;
}

static uint64_t stray_key(uint8_t kind, uint32_t id)
{
    return (uint64_t)kind << 32 | id;
}

uint32_t ienc_index_get(const ienc_cell_index *index, uint8_t kind, uint32_t id)
{
    const uint32_t *place = find_place(index, kind, id);
    return place != NULL ? *place : ienc_map_get(&index->strays, stray_key(kind, id));
}

bool ienc_index_put(ienc_cell_index *index, uint8_t kind, uint32_t id, uint32_t place)
{
    uint32_t *in_run = find_place(index, kind, id);
    if (in_run == NULL)
        return ienc_map_put(&index->strays, stray_key(kind, id), place);
    *in_run = place;
    return true;
}

static void widen(span *span, uint32_t id)
{
    span->least = span->count++ == 0 ? id : MIN(span->least, id);
    span->greatest = MAX(span->greatest, id);
}

static bool make_runs(ienc_cell_index *index, const ienc_cell *cell)
{
    span spans[IENC_INDEX_KINDS] = {0};
    ienc_array_for (const ienc_feature, feature, &cell->features)
        widen(&spans[run_of(IENC_RECORD_FEATURE)], feature->id);
    ienc_array_for (const ienc_vector, vector, &cell->vectors)
        widen(&spans[run_of(vector->kind)], vector->id);

    for (size_t i = 1; i < IENC_INDEX_KINDS; i++) {
        const size_t last = spans[i].greatest - spans[i].least;
        if (last / MOST_SPARSE >= spans[i].count)
            continue;
        uint32_t *places = malloc((last + 1) * sizeof *places);
        if (places == NULL)
            return false;
        memset(places, 0xFF, (last + 1) * sizeof *places); /* IENC_NONE */
        index->runs[i] = (ienc_index_run){spans[i].least, last + 1, places};
    }
    return true;
}

ienc_cell_index *ienc_index_new(const ienc_cell *cell)
{
    ienc_cell_index *index = calloc(1, sizeof *index);
    bool made = index != NULL && make_runs(index, cell);
    for (uint32_t i = 0; made && i < cell->features.count; i++)
        made = ienc_index_put(index, IENC_RECORD_FEATURE, cell->features.items[i].id, i);
    for (uint32_t i = 0; made && i < cell->vectors.count; i++)
        made = ienc_index_put(index, cell->vectors.items[i].kind, cell->vectors.items[i].id, i);
    if (made)
        return index;
    ienc_index_free(index);
    return NULL;
}

void ienc_index_free(ienc_cell_index *index)
{
    if (index == NULL)
        return;
    for (size_t i = 0; i < IENC_INDEX_KINDS; i++)
        free(index->runs[i].places);
    ienc_map_free(&index->strays);
    free(index);
}
