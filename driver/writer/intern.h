/* A table that gives equal runs of bytes one index. A zeroed table is empty. */
#ifndef IENC_WRITER_INTERN_H
#define IENC_WRITER_INTERN_H

#include "base/arena.h"
#include "base/array.h"
#include "base/buffer.h"
#include "base/map.h"

CPL_C_START

typedef struct ienc_intern_entry {
    ienc_bytes key;
    uint32_t value;
} ienc_intern_entry;

typedef struct ienc_intern_table {
    ienc_map by_hash;
    IENC_ARRAY(ienc_intern_entry) entries;
    ienc_arena arena;
} ienc_intern_table;

/* As ienc_map_at(), with a key that is copied. */
uint32_t *ienc_intern_at(ienc_intern_table *table, ienc_bytes key);

void ienc_intern_free(ienc_intern_table *table);

CPL_C_END

#endif
