/* The writer's copy of what it was given: layers of rows, with every value as text and every
 * geometry as plain lists of coordinates. Nothing here depends on the profile. */
#ifndef IENC_WRITER_SOURCE_H
#define IENC_WRITER_SOURCE_H

#include "ogr_srs_api.h"

#include "base/buffer.h"
#include "topology/path.h"
#include "writer/writer.h"

CPL_C_START

typedef enum ienc_source_role {
    IENC_SOURCE_CLASS,
    IENC_SOURCE_HEADER,
    IENC_SOURCE_EDGES,
    IENC_SOURCE_PRIMITIVES, /* the nodes and edges that GDAL's S57 driver shows on request */
    IENC_SOURCE_IGNORED,
} ienc_source_role;

struct ienc_source_layer {
    const char *name;
    ienc_source_role role;
    uint32_t index;    /* in the source's `layers` */
    uint32_t crs;      /* index in the source's `crs`, or IENC_NONE */
    uint8_t primitive; /* that its geometry type declares, else IENC_PRIMITIVE_NONE */
    uint32_t row_count;
    IENC_ARRAY(const char *) fields;
    IENC_ARRAY(bool) is_filled; /* for each field, whether any row has a value in it */
};

typedef struct ienc_source_value {
    const char *text; /* lists are comma-separated, and dates CCYYMMDD */
    uint32_t field;
} ienc_source_value;

/* A point, a line or a ring; never empty. */
typedef struct ienc_source_part {
    double *x, *y;
    double *z; /* of a point, if it has one; else NULL */
    uint32_t count;
    ienc_path_kind kind;
} ienc_source_part;

typedef struct ienc_source_row {
    const ienc_source_layer *layer;
    ienc_source_value *values; /* of the fields that are not null */
    ienc_source_part *parts;
    uint32_t value_count, part_count;
    uint32_t number; /* in its layer, from 1 */
    uint32_t crs;    /* index in the source's `crs`, or IENC_NONE */
    bool has_height; /* a vertex has a Z that is not 0 */
} ienc_source_row;

/* A zeroed source is empty. */
typedef struct ienc_writer_source {
    IENC_ARRAY(ienc_source_layer *) layers;
    IENC_ARRAY(ienc_source_row) rows;
    IENC_ARRAY(OGRSpatialReferenceH) crs; /* all different; x is longitude or easting */
    ienc_arena arena;

    /* Reused from row to row. */
    ienc_buffer text;
    IENC_ARRAY(ienc_source_value) values;
    IENC_ARRAY(ienc_source_part) parts;
    OGRSpatialReferenceH last_crs;
    uint32_t last_crs_index;
} ienc_writer_source;

ienc_status ienc_source_add_layer(ienc_writer_source *source, const char *name,
                                  OGRSpatialReferenceH crs, ienc_source_layer **layer,
                                  ienc_error *error);
ienc_status ienc_source_add_row(ienc_writer_source *source, ienc_source_layer *layer,
                                OGRFeatureH feature, ienc_error *error);
void ienc_source_free(ienc_writer_source *source);

/* The index of the layer's field with this name in any letter case, or IENC_NONE. */
uint32_t ienc_source_field(const ienc_source_layer *layer, const char *name);

/* The text of the row's field with this index (or IENC_NONE); NULL if it is null or blank. */
const char *ienc_source_text(const ienc_source_row *row, uint32_t field);

enum { IENC_ROW_NAME_SIZE = 400 };

typedef struct ienc_row_name {
    char text[IENC_ROW_NAME_SIZE];
} ienc_row_name;

/* For messages: the layer, the row's number, and its LNAM, name and position if it has them. */
ienc_row_name ienc_source_row_name(const ienc_source_row *row);

CPL_C_END

#endif
