/* QGIS expressions about the features of a layer. */
#ifndef IENC_STYLE_EXPRESSION_H
#define IENC_STYLE_EXPRESSION_H

#include "style/qgis.h"

CPL_C_START

/* Whether a feature is shown at the map's scale. */
#define IENC_EXPRESSION_IN_SCALE "coalesce(@map_scale <= nullif({SCAMIN}, 0), true)"

/* The field for an attribute, in either letter case; NULL if the layer has none. */
OGRFieldDefnH ienc_expression_field(const ienc_qgis_layer *layer, const char *acronym);

/* Appends `pattern` with each {ACRONYM} replaced by the attribute's value, which is NULL where the
 * layer lacks the field, and {NAME} by the feature's name in the sheet's language. Returns
 * whether the layer has any of the fields. */
bool ienc_expression_expand(const ienc_qgis_layer *layer, const char *pattern, ienc_buffer *out);

/* Appends an entry for ienc_xml_begin_properties(), from such a pattern; but nothing if the
 * pattern names fields and the layer has none of them. */
void ienc_expression_property(const ienc_qgis_layer *layer, const char *name, const char *pattern,
                              ienc_buffer *out);

/* The layer must have the condition's field. */
void ienc_expression_condition(const ienc_qgis_layer *layer, const ienc_style_condition *condition,
                               ienc_buffer *out);

CPL_C_END

#endif
