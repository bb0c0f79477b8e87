/* QGIS expressions about the features of a layer.
 *
 * Those of symbols and labels avoid with_variable(), array_foreach() and array_filter(). With these
 * QGIS computes all virtual fields as it draws, which is slow. It can also hang, since the fields
 * that look at other layers wait for the main thread. */
#ifndef IENC_STYLE_EXPRESSION_H
#define IENC_STYLE_EXPRESSION_H

#include "style/qgis.h"

CPL_C_START

/* Whether a feature is shown at the map's scale. */
#define IENC_EXPRESSION_IN_SCALE "coalesce(@map_scale <= nullif({SCAMIN}, 0), true)"

/* A feature's opacity in percent, which is low outside its dates and its season. The day is that
 * of the variable @inlandenc_date, or today. */
extern const char ienc_expression_opacity[];

/* Whether the depth that follows, or NULL, fails the variable @inlandenc_safety_depth. */
#define IENC_EXPRESSION_TOO_SHALLOW(depth)                                                         \
    "coalesce(coalesce(" depth                                                                     \
    ", -1e9) < try(to_real(replace(@inlandenc_safety_depth, ',', '.'))), false)"

/* Appends `text` between quotes: ' for a string, and " for the name of a field. */
void ienc_expression_quote(ienc_buffer *out, const char *text, char quote);

/* The labels' table is written for cells of 1:10,000. This is how many times smaller the scale of
 * the layer's coarsest cell is, and at least 1. */
double ienc_expression_coarseness(const ienc_qgis_layer *layer);

/* The field for an attribute, in either letter case; NULL if the layer has none. */
OGRFieldDefnH ienc_expression_field(const ienc_qgis_layer *layer, const char *acronym);

/* Appends `pattern` with each {ACRONYM} replaced by the attribute's value, which is NULL where the
 * layer lacks the field, and {NAME} by the feature's name in the sheet's language. {SCALE}
 * is the map's scale as if the cell's were 1:10,000, and {OVER CLASS...} is 1 for a feature that
 * touches one of these classes, else 0. Returns whether the layer has any of the fields. */
bool ienc_expression_expand(const ienc_qgis_layer *layer, const char *pattern, ienc_buffer *out);

/* The same for the feature of another layer that the expression `feature` gives. */
void ienc_expression_expand_for(const ienc_qgis_layer *layer, const char *feature,
                                const char *pattern, ienc_buffer *out);

/* Appends an entry for ienc_xml_begin_properties(), from such a pattern; but nothing if the
 * pattern names fields and the layer has none of them. */
void ienc_expression_property(const ienc_qgis_layer *layer, const char *name, const char *pattern,
                              ienc_buffer *out);

/* The layer must have the condition's field. */
void ienc_expression_condition(const ienc_qgis_layer *layer, const ienc_style_condition *condition,
                               ienc_buffer *out);

CPL_C_END

#endif
