/* The cells that a user means by a path: a cell, a folder, a catalogue file or a zip. */
#ifndef IENC_EXCHANGE_INVENTORY_H
#define IENC_EXCHANGE_INVENTORY_H

#include "base/text_set.h"
#include "chart/chart.h"

CPL_C_START

/* What a search refuses, so that a small hostile zip cannot keep it busy.
 * docs/converting.md repeats these figures. */
enum {
    IENC_MAX_FOLDER_DEPTH = 64,
    IENC_MAX_ZIP_DEPTH = 3,       /* a zip in a zip in a zip */
    IENC_MAX_ZIP_ENTRIES = 50000, /* of a zip, with the zips in it */
    IENC_MAX_ZIP_RATIO = 100,     /* of its content to its size, past IENC_MAX_FILE_SIZE */
};

/* A zeroed inventory is empty. Paths are ready for GDAL: those in a zip start with /vsizip/.
 * No file is listed twice, by whatever paths it was reached. */
typedef struct ienc_inventory {
    ienc_file_paths cells;         /* base cells; of a CELL/EDITION/UPDATE tree, only the newest */
    ienc_file_paths catalogues;    /* the catalogue files met on the way */
    ienc_file_paths stray_updates; /* those with no base cell beside them, in their tree or in their
                                      catalogue */
    ienc_text_set seen;
    ienc_arena arena;
} ienc_inventory;

/* Adds what `path` holds, in order of name. Folders and zips are searched to any depth, but for
 * hidden entries. A catalogue file gives the cells that it lists, present or not. Any other file
 * counts as a cell, so that opening it says what it is instead.
 * A path that is missing or holds no cell is an error. */
ienc_status ienc_inventory_add(ienc_inventory *inventory, const char *path, ienc_error *error);

/* The same, but a path without a cell, such as a set of updates only, is no error. */
ienc_status ienc_inventory_search(ienc_inventory *inventory, const char *path, ienc_error *error);

void ienc_inventory_free(ienc_inventory *inventory);

CPL_C_END

#endif
