/* The layers of many cells as those of one dataset. Cells differ in their layers, in a layer's
 * name, geometry type and fields, and in a field's name and type; the merged layers hold all. */
#ifndef IENC_MERGE_SCHEMA_H
#define IENC_MERGE_SCHEMA_H

#include "gdal.h"
#include "ogr_api.h"

#include "base/array.h"
#include "base/buffer.h"

CPL_C_START

/* The metadata item of a layer that has the name of its class in words. */
#define IENC_LAYER_TITLE "DESCRIPTION"

typedef struct ienc_schema ienc_schema;

/* One layer of one cell. */
typedef struct ienc_layer_source {
    uint32_t cell;
    int layer;
    GIntBig feature_count;
    bool has_extent;
    OGREnvelope extent; /* in the cell's own CRS */
} ienc_layer_source;

typedef IENC_ARRAY(ienc_layer_source) ienc_layer_sources;

/* With an `acronym`, which must outlive it, the schema has one layer: all primitives of that
 * class, which each cell must have. NULL if memory is short. */
ienc_schema *ienc_schema_new(const char *acronym);
void ienc_schema_free(ienc_schema *schema);

/* Takes in the layers of a cell, to which the caller gives a number. `profile_folder` (or NULL) has
 * the user's tables, whose styles order the layers. */
ienc_status ienc_schema_add(ienc_schema *schema, GDALDatasetH cell, uint32_t number,
                            const char *profile_folder, ienc_error *error);

/* Settles names and types, after the last cell. `crs` may be NULL. A field domain that gives one
 * code two meanings is left out, with a warning through CPLError. */
ienc_status ienc_schema_finish(ienc_schema *schema, OGRSpatialReferenceH crs, ienc_error *error);

/* What follows needs a finished schema, and changes nothing in it. */

/* The merged layers, empty, and their field domains. It belongs to the schema. */
GDALDatasetH ienc_schema_dataset(const ienc_schema *schema);

/* What goes into a layer of that dataset, in order of arrival. */
ienc_layer_sources ienc_schema_sources(const ienc_schema *schema, int layer);

/* The name of a layer of that dataset, less `_i` and the letter of its primitive. */
const char *ienc_schema_acronym(const ienc_schema *schema, int layer);

/* Layer number `index` of those that the schema takes from `cell`; NULL past the last. */
OGRLayerH ienc_schema_layer_in(const ienc_schema *schema, GDALDatasetH cell, int index);

/* How the features of one cell's layer become those of a merged layer. Zeroed, it is empty. */
typedef struct ienc_layer_link {
    int layer;
    OGRFeatureDefnH definition; /* of the merged layer */
    int *fields;                /* for each field of the cell's layer, its index there */
    int unknown_field;          /* the cell's UNKNOWN, if names in it may have to change; or -1 */
    ienc_buffer scratch;
} ienc_layer_link;

/* Replaces `link`. It is an error if the cell has changed since ienc_schema_add() saw it. */
ienc_status ienc_schema_link(const ienc_schema *schema, OGRLayerH source, ienc_layer_link *link,
                             ienc_error *error);

/* A new feature with the values and the geometry of `feature`, which loses its geometry.
 * NULL if memory is short. */
OGRFeatureH ienc_layer_link_translate(ienc_layer_link *link, OGRFeatureH feature,
                                      const char *cell_name);

void ienc_layer_link_free(ienc_layer_link *link);

CPL_C_END

#endif
