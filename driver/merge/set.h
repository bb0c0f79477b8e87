/* An exchange set as one dataset: merged layers whose features are read from the cells when they
 * are asked for. Only so many cells are open at a time. For one thread at a time. */
#ifndef IENC_MERGE_SET_H
#define IENC_MERGE_SET_H

#include "exchange/listing.h"
#include "merge/survey.h"
#include "transform/projector.h"

CPL_C_START

typedef struct ienc_set_cell {
    const char *path, *name;
    size_t size;
    GDALDatasetH dataset; /* while it is open */
    size_t user_count;
    uint64_t last_use;
} ienc_set_cell;

/* Makes the dataset of one cell for reading. NULL, after a CPLError, if it does not open. */
typedef GDALDatasetH (*ienc_cell_opener)(const char *path, CSLConstList open_options,
                                         ienc_listing *listing);

typedef struct ienc_set {
    ienc_survey survey; /* finished; the numbers of its cells are indexes in `cells` */
    IENC_ARRAY(ienc_set_cell) cells;
    char **files;    /* the catalogues, the cells that open, and their applied updates */
    bool is_current; /* no cell is left out, and each is `current` */
    ienc_cell_opener open_cell;
    char **open_options;
    ienc_inventory found; /* for its catalogues */
    ienc_listing listing;
    size_t open_size, open_limit; /* of the files of the cells that are open */
    uint64_t clock;
    ienc_projector *projector; /* made when first needed */
    ienc_arena arena;
} ienc_set;

/* Reads every cell once. A bad one is left out with a warning. The open options are those of a
 * cell, and BBOX. Close the set even after a failure. */
ienc_status ienc_set_open(ienc_set *set, const char *path, CSLConstList open_options,
                          ienc_cell_opener open_cell, ienc_error *error);
void ienc_set_close(ienc_set *set);

/* Gives an open cell, which stays so until it is released. */
ienc_status ienc_set_acquire(ienc_set *set, uint32_t cell, GDALDatasetH *dataset,
                             ienc_error *error);
void ienc_set_release(ienc_set *set, uint32_t cell);

/* Makes a schema for all primitives of a class; see ienc_schema_new(). `acronym` is one that
 * ienc_schema_acronym() gave. Free the schema even after a failure. */
ienc_status ienc_set_merge_class(ienc_set *set, const char *acronym, ienc_schema **schema,
                                 ienc_error *error);

/* A place in one merged layer. Set the first three members, and zero the rest. */
typedef struct ienc_set_cursor {
    ienc_set *set;
    const ienc_schema *schema;
    int layer;
    bool has_window;
    OGREnvelope window; /* features that cannot meet it may be skipped */

    size_t source;
    OGRLayerH reading; /* of that source, while its cell is acquired */
    ienc_layer_link link;
    bool projects;
    uint32_t route; /* its selection in the set's projector */
} ienc_set_cursor;

/* Gives a new feature, or NULL after the last. After an error, the next cell's follow. */
ienc_status ienc_set_cursor_next(ienc_set_cursor *cursor, OGRFeatureH *feature, ienc_error *error);

/* Gives a new feature, or NULL if there is none with this identifier. The cursor stays. */
ienc_status ienc_set_cursor_find(const ienc_set_cursor *cursor, GIntBig id, OGRFeatureH *feature,
                                 ienc_error *error);

void ienc_set_cursor_rewind(ienc_set_cursor *cursor);
void ienc_set_cursor_free(ienc_set_cursor *cursor);

CPL_C_END

#endif
