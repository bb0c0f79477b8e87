/* A QGIS layer definition (.qlr): the chart of any number of cells, with AIS logs over it. */
#ifndef IENC_STYLE_DEFINITION_H
#define IENC_STYLE_DEFINITION_H

#include "chart/chart.h"

CPL_C_START

/* Zero it, and set what comes before `layers`. The OGR drivers must be registered. */
typedef struct ienc_definition {
    const char *path; /* of the .qlr. Sources in or below its folder get relative paths. */
    ienc_chart_options options;
    ienc_language language;

    IENC_ARRAY(struct ienc_definition_layer) layers;
    size_t cell_count, log_count; /* a GeoPackage counts as one cell */
    const char *first_profile;    /* logs are titled in its language */
    ienc_arena arena;
} ienc_definition;

/* Each adds the layers that have a geometry: all of them or, on error, none. `name` tells
 * a cell's layers from those of other cells. */
ienc_status ienc_definition_add_cell(ienc_definition *definition, const char *path,
                                     const char *name, ienc_error *error);
ienc_status ienc_definition_add_geopackage(ienc_definition *definition, const char *path,
                                           ienc_error *error);
ienc_status ienc_definition_add_log(ienc_definition *definition, const char *path,
                                    ienc_error *error);

bool ienc_definition_is_geopackage(const char *path);
bool ienc_definition_is_log(const char *path);

/* Whether GDAL gives the file to our driver when no option asks for that. */
bool ienc_cell_is_recognised(const char *path);

/* Makes the folder of the .qlr if need be. */
ienc_status ienc_definition_write(ienc_definition *definition, ienc_error *error);
void ienc_definition_free(ienc_definition *definition);

/* What the functions above pass on to ienc_definition_write(). */
typedef struct ienc_definition_layer {
    const char *origin; /* the name of the cell or the log */
    const char *class_name, *title, *group;
    bool shown, is_log;
    uint32_t usage; /* the cell's INTU; 0 for what lies over other cells */
    uint32_t scale;
    int rank;
    size_t number;      /* in the order of adding */
    const char *source; /* as QGIS's OGR provider takes it */
    const char *geometry;
    const char *style; /* XML: the CRS, the renderer, the labels and the form */
} ienc_definition_layer;

CPL_C_END

#endif
