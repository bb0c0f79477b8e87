/* The GIS layout: a chart as layers of simple features, with their names, fields and rows. */
#ifndef IENC_LAYOUT_LAYOUT_H
#define IENC_LAYOUT_LAYOUT_H

#include "ogr_core.h"

#include "cell/shape.h"
#include "chart/chart.h"
#include "profile/fixed_fields.h"

CPL_C_START

typedef struct ienc_field {
    const char *name, *alias;
    const char *domain; /* the name of its coded field domain, or NULL */
    OGRFieldType type;
    ienc_field_role role;
    uint16_t code;                       /* of an attribute, or of a label's */
    const ienc_attribute_def *attribute; /* NULL if no table knows the code */
} ienc_field;

/* One simple feature. */
typedef struct ienc_row {
    int64_t fid;
    uint32_t feature; /* index in the cell; IENC_NONE for an edge's own attributes */
    uint32_t vector;  /* the node of a sounding, or the edge of a row of EDGE_ATTRS; or IENC_NONE */
    uint32_t point;   /* of a sounding, in its node */
    bool broken;      /* its geometry cannot be built */
} ienc_row;

typedef enum ienc_layer_kind {
    IENC_LAYER_CLASS,
    IENC_LAYER_EDGES,
    IENC_LAYER_HEADER
} ienc_layer_kind;

/* The primitive of a layer that holds all features of a class, under GDAL's name for it. */
enum { IENC_PRIMITIVE_ANY = 0 };

typedef struct ienc_layer {
    const char *name;  /* "bridge_i_A" */
    const char *title; /* the class's name in the layout's language */
    ienc_layer_kind kind;
    uint16_t class_code;
    const ienc_class_def *class_def; /* NULL if no table knows the code */
    uint8_t primitive;
    OGRwkbGeometryType geometry_type;
    IENC_ARENA_ARRAY(ienc_field) fields;
    IENC_ARENA_ARRAY(ienc_row) rows;

    int fixed_fields[IENC_FIXED_FIELD_COUNT]; /* the index of the field of each role, or -1 */
    ienc_map attribute_fields;                /* from the codes in its rows to field indexes */
} ienc_layer;

/* The index of the field of an attribute, by the profile's own code for it; or IENC_NONE. */
static inline uint32_t ienc_layer_find_attribute(const ienc_layer *layer, uint16_t code)
{
    for (uint32_t i = 0; i < layer->fields.count; i++)
        if (layer->fields.items[i].code == code &&
            layer->fields.items[i].role == IENC_FIELD_ATTRIBUTE)
            return i;
    return IENC_NONE;
}

/* The usual type of an attribute's field. `def` is NULL for a code that no table knows. */
OGRFieldType ienc_field_type_of(const ienc_attribute_def *def);

/* Whether a field of one of those types holds the value without loss. */
bool ienc_field_type_holds(OGRFieldType type, const char *value);

typedef struct ienc_layout_options {
    ienc_language language;
    bool labels;
    bool file_paths;
    bool without_domains;
} ienc_layout_options;

typedef struct ienc_layout {
    const ienc_chart *chart;
    ienc_layout_options options;
    ienc_locale locale;              /* of its own captions */
    IENC_ARRAY(ienc_layer *) layers; /* the classes by name, then EDGE_ATTRS if needed, then DSID */
    IENC_ARRAY(ienc_layer *) class_views; /* those that ienc_layout_find() has made */
    ienc_edge_ends edge_ends;
    ienc_arena arena;
} ienc_layout;

/* Lays out a chart, which must outlive the layout. Warns of each feature whose geometry cannot
 * be built, through the chart's reporter. `options` may be NULL. */
ienc_status ienc_layout_open(const ienc_chart *chart, const ienc_layout_options *options,
                             ienc_layout **layout, ienc_error *error);
void ienc_layout_close(ienc_layout *layout);

/* Finds a layer by its name or makes one, of IENC_PRIMITIVE_ANY, for the acronym of a class that
 * the chart has. The exact letter case comes first. `*layer` is NULL if there is none. */
ienc_status ienc_layout_find(ienc_layout *layout, const char *name, const ienc_layer **layer,
                             ienc_error *error);

CPL_C_END

#endif
