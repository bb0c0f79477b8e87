/* The XML in which QGIS keeps styles. Whatever is passed as a name or a value stays text. */
#ifndef IENC_STYLE_XML_H
#define IENC_STYLE_XML_H

#include "base/buffer.h"
#include "style/rule.h"

CPL_C_START

/* The oldest QGIS that reads all that we write. */
#define IENC_QGIS_VERSION "3.22.0"

/* A character that XML cannot hold becomes U+FFFD. */
void ienc_xml_text(ienc_buffer *out, const char *text);

/* Each starts with a space. */
void ienc_xml_attribute(ienc_buffer *out, const char *name, const char *value);
void ienc_xml_colour_attribute(ienc_buffer *out, const char *name, ienc_colour colour);

void ienc_xml_element(ienc_buffer *out, const char *name, const char *text);

/* QGIS writes a dictionary as nested <Option> elements. A map's `name` may be NULL. */
void ienc_xml_begin_map(ienc_buffer *out, const char *name);
void ienc_xml_end_map(ienc_buffer *out);
void ienc_xml_option(ienc_buffer *out, const char *name, const char *value);
void ienc_xml_colour_option(ienc_buffer *out, const char *name, ienc_colour colour);

/* An entry whose value QGIS works out for each feature. */
void ienc_xml_property(ienc_buffer *out, const char *name, const char *expression);

/* The element `tag`, around a collection of such entries. */
void ienc_xml_begin_properties(ienc_buffer *out, const char *tag);
void ienc_xml_begin_properties_of(ienc_buffer *out, const char *tag, const char *name);
void ienc_xml_end_properties(ienc_buffer *out, const char *tag);

CPL_C_END

#endif
