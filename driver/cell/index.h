/* Finds a cell's records by kind and number. Outside cell/, use ienc_cell_find(). */
#ifndef IENC_CELL_INDEX_H
#define IENC_CELL_INDEX_H

#include "cell/cell.h"

/* The five kinds of record, and any other. */
enum { IENC_INDEX_KINDS = 6 };

/* The records of one kind as the cell was linked. Most producers number them closely, and then a
 * record's slot follows from its number. Else the slots are a hash table. */
typedef struct ienc_index_table {
    uint32_t first_id;
    bool hashed;
    size_t size;
    uint32_t *places; /* in the cell's arrays, or IENC_NONE */
} ienc_index_table;

typedef struct ienc_cell_index {
    ienc_index_table tables[IENC_INDEX_KINDS];
    ienc_map changes; /* made by updates after linking; looked up first */
} ienc_cell_index;

/* Indexes the records of `cell`; NULL if memory is short. */
ienc_cell_index *ienc_index_new(const ienc_cell *cell);
void ienc_index_free(ienc_cell_index *index);

/* Sets the `target` of all pointers of a cell whose index is new. */
void ienc_index_link(ienc_cell *cell);

uint32_t ienc_index_get(const ienc_cell *cell, uint8_t kind, uint32_t id);

/* Notes a record's new place, or IENC_NONE. `changes` must have room reserved. */
void ienc_index_put(ienc_cell_index *index, uint8_t kind, uint32_t id, uint32_t place);

#endif
