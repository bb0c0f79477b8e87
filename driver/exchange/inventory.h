/* The cells that a user means by a path: a cell, a folder, a catalogue file or a zip. */
#ifndef IENC_EXCHANGE_INVENTORY_H
#define IENC_EXCHANGE_INVENTORY_H

#include "base/arena.h"
#include "base/array.h"

CPL_C_START

/* A zeroed inventory is empty. Paths are ready for GDAL: those in a zip start with /vsizip/. */
typedef struct ienc_inventory {
    IENC_ARRAY(const char *) cells;      /* base cells, each once */
    IENC_ARRAY(const char *) catalogues; /* the catalogue files met on the way */
    ienc_arena arena;
} ienc_inventory;

/* Adds what `path` holds, in order of name; folders and zips are searched to any depth. A file
 * that is no zip and no catalogue counts as a cell, so that opening it says what it is instead.
 * A path that is missing or holds no cell is an error. */
ienc_status ienc_inventory_add(ienc_inventory *inventory, const char *path, ienc_error *error);

void ienc_inventory_free(ienc_inventory *inventory);

CPL_C_END

#endif
