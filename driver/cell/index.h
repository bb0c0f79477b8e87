/* Finds a cell's records by kind and number. Outside cell/, use ienc_cell_find(). */
#ifndef IENC_CELL_INDEX_H
#define IENC_CELL_INDEX_H

#include "cell/cell.h"

/* The five kinds of record, and any other. */
enum { IENC_INDEX_KINDS = 6 };

/* Producers mostly number records one after another, so most go in plain arrays. */
typedef struct ienc_index_run {
    uint32_t first_id;
    size_t count;
    uint32_t *places;
} ienc_index_run;

typedef struct ienc_cell_index {
    ienc_index_run runs[IENC_INDEX_KINDS];
    ienc_map strays;
} ienc_cell_index;

/* Indexes the records of `cell`; NULL if memory is short. */
ienc_cell_index *ienc_index_new(const ienc_cell *cell);
void ienc_index_free(ienc_cell_index *index);

uint32_t ienc_index_get(const ienc_cell_index *index, uint8_t kind, uint32_t id);

/* False if memory is short, which it never is while `strays` has room reserved. */
bool ienc_index_put(ienc_cell_index *index, uint8_t kind, uint32_t id, uint32_t place);

#endif
