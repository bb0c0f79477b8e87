/* What we refuse, so that a small hostile file cannot take all of a machine's time or memory.
 * The standards allow a cell 5 MB. docs/driver.md repeats these figures. */
#ifndef IENC_BASE_LIMITS_H
#define IENC_BASE_LIMITS_H

enum {
    IENC_MAX_FILE_SIZE = 256 << 20, /* bytes of one file, after unzipping */
    IENC_MAX_RECORDS = 4000000,     /* of a cell with its updates */
    IENC_MAX_VERTICES = 100000000,  /* of all features, an edge counted at each use */
    IENC_MAX_FEATURE_VERTICES = 10000000,
    IENC_MAX_ROWS = 20000000,       /* of all layers, where each sounding is one */
    IENC_MAX_CELL_MEMORY = 1 << 30, /* bytes of a cell's arena, which updates only add to */
    IENC_MAX_ATTRIBUTES = 500,      /* of one record */
    IENC_MAX_LAYER_FIELDS = 1000,
    IENC_MAX_LAYERS = 2000,
    IENC_MAX_UPDATE = 999, /* a file's extension has three digits */
};

#endif
