/* A dataset that is being styled: a cell, a GeoPackage of cells or a log. It knows what the style
 * of a layer takes from the dataset as a whole. */
#ifndef IENC_STYLE_SOURCE_H
#define IENC_STYLE_SOURCE_H

#include "gdal.h"

#include "base/text_set.h"
#include "style/qgis.h"

CPL_C_START

/* A row of the layer DSID. */
typedef struct ienc_style_cell {
    const char *name; /* "" unless cells were merged */
    uint32_t usage;   /* INTU; 0 for a cell that lies over others */
    uint32_t scale;
} ienc_style_cell;

typedef struct ienc_style_source {
    /* Set by the caller. */
    GDALDatasetH dataset;
    const char *profile;     /* for a dataset whose DSID layer names none */
    const char *profile_dir; /* may be NULL */
    const char *file_folder; /* where a GeoPackage's texts and pictures may be; or NULL */
    ienc_language language;

    IENC_ARRAY(ienc_style_cell) cells;
    IENC_ARRAY(ienc_qgis_sheet *) sheets; /* one for each profile, and at least one */
    ienc_arena arena;
} ienc_style_source;

/* Close it even if this fails. That leaves the dataset open. */
ienc_status ienc_style_source_open(ienc_style_source *source, ienc_error *error);
void ienc_style_source_close(ienc_style_source *source);

/* Finds how to draw a layer, by the first profile that has its class; or by its name if
 * `class_code` is 0. */
ienc_status ienc_style_source_layer(const ienc_style_source *source, OGRLayerH features,
                                    uint16_t class_code, ienc_qgis_layer *layer, ienc_error *error);

/* Whether the layer is of one of the classes, whose acronyms have spaces between them. */
bool ienc_style_layer_is_of(OGRLayerH features, const char *classes);

/* Adds to `found` the LNAM of each feature of `features` that touches one of those classes. False
 * if memory is short. */
bool ienc_style_source_find_over(const ienc_style_source *source, OGRLayerH features,
                                 const char *classes, ienc_text_set *found);

CPL_C_END

#endif
