/* The QGIS style of an OGR layer. Symbols and texts are expressions of a feature's fields, so they
 * stay right when it is edited. */
#ifndef IENC_STYLE_QGIS_H
#define IENC_STYLE_QGIS_H

#include "ogr_api.h"

#include "style/sheet.h"

CPL_C_START

/* A sheet, with the tables that only QGIS has a use for. */
typedef struct ienc_qgis_sheet {
    ienc_sheet sheet;
    ienc_style_tables labels, titles;
    ienc_map structures; /* the classes that may carry a light */
    ienc_language language;
    ienc_locale locale; /* picks one of the IENC_TRANSLATED columns */
} ienc_qgis_sheet;

/* The columns of a text that is translated. The English one stands in for an empty one. */
#define IENC_TRANSLATED(column) column, ("?" column "_ru"), ("?" column "_zh")

/* From ienc_style_source_layer(). */
typedef struct ienc_qgis_layer {
    const struct ienc_style_source *source;
    ienc_qgis_sheet *styles;
    OGRLayerH features;
    OGRFeatureDefnH definition;
    const ienc_class_def *class_def; /* NULL if the profile has none */
    const char *class_name, *title;
    uint8_t primitive;
    ienc_portrayal portrayal;
} ienc_qgis_layer;

/* A branch of the layer tree. */
typedef struct ienc_qgis_group {
    const char *title;
    bool shown;
} ienc_qgis_group;

/* Close it even if this fails. */
ienc_status ienc_qgis_sheet_open(ienc_qgis_sheet *styles, const ienc_profile *profile,
                                 ienc_language language, ienc_error *error);
void ienc_qgis_sheet_close(ienc_qgis_sheet *styles);

/* The first row whose first cell is `name`, and its table; or NULL. */
const ienc_table_row *ienc_qgis_find_row(const ienc_style_tables *tables, const char *name,
                                         const ienc_table **table);

/* Of the IENC_TRANSLATED cells at `cells`, the one in the sheet's language. */
const char *ienc_qgis_translate(const ienc_qgis_sheet *styles, const char *const *cells);

/* What titles.tsv calls `name`, or `name` itself. */
const char *ienc_qgis_title(const ienc_qgis_sheet *styles, const char *name);

ienc_qgis_group ienc_qgis_group_of(const ienc_qgis_layer *layer);

/* The OBJL of the layer's first feature; 0 if it is not the layer of a class. */
uint16_t ienc_qgis_class_of(OGRLayerH source);

/* Each appends elements for the inside of a <qgis> or a <maplayer>. */
ienc_status ienc_qgis_write_renderer(const ienc_qgis_layer *layer, ienc_buffer *out,
                                     ienc_error *error);
ienc_status ienc_qgis_write_labels(const ienc_qgis_layer *layer, ienc_buffer *out,
                                   ienc_error *error);
ienc_status ienc_qgis_write_form(const ienc_qgis_layer *layer, ienc_buffer *out, ienc_error *error);
ienc_status ienc_qgis_write_symbol(const ienc_qgis_layer *layer, const ienc_style_rule *rule,
                                   size_t number, ienc_buffer *out, ienc_error *error);

/* The pattern of the label `name` in the sheet's language; NULL if there is no such label. */
const char *ienc_qgis_label_text(const ienc_qgis_sheet *styles, const char *name);

/* The attributes of that element. */
#define IENC_QGIS_STYLE_ATTRIBUTES "labelsEnabled=\"1\" simplifyDrawingHints=\"0\""

/* Of labels.tsv and titles.tsv. */
extern const char *const ienc_qgis_label_columns[];
extern const char *const ienc_qgis_title_columns[];

CPL_C_END

#endif
