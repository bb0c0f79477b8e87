/* What spatial_index.c and spatial_index_geometry.c share. */
#ifndef IENC_VALIDATE_SPATIAL_INDEX_INTERNAL_H
#define IENC_VALIDATE_SPATIAL_INDEX_INTERNAL_H

#include "cell/shape.h"
#include "validate/spatial_index.h"

/* Lists of features: that of key `k` runs from `starts[k]` to `starts[k + 1]` in `items`. */
typedef struct ienc_lists {
    uint32_t *starts, *items;
} ienc_lists;

typedef struct ienc_figure {
    const ienc_class_def *class_def;
    ienc_box box;
    bool built, sound;
    GEOSGeometry *geometry;
    const GEOSPreparedGeometry *prepared;
} ienc_figure;

struct ienc_spatial_index {
    ienc_run *run;
    const ienc_cell *cell;
    ienc_figure *figures; /* one a feature */
    ienc_map by_lnam;
    ienc_map class_keys; /* from a code to its key in `by_class` and `trees` */
    ienc_lists by_class, users, referrers;
    GEOSSTRtree **trees;
    ienc_shape shape;
};

#endif
