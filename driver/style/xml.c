#include "style/xml.h"

#include "base/utf8.h"

#define COLOUR_FORMAT "%u,%u,%u,%u"

enum { LAST_NONCHARACTER = 0xFFFF };

/* What stands for `character`, or NULL if it stands for itself. XML 1.0, 2.2 and 3.3.3. */
static const char *escape_of(int32_t character)
{
    static const char *const escapes[] = {
        ['&'] = "&amp;", ['<'] = "&lt;",   ['>'] = "&gt;",   ['"'] = "&quot;",
        ['\t'] = "&#9;", ['\n'] = "&#10;", ['\r'] = "&#13;",
    };
    if (character >= 0 && (size_t)character < IENC_COUNT(escapes) && escapes[character] != NULL)
        return escapes[character];
    return character < ' ' || (character | 1) == LAST_NONCHARACTER ? "&#xFFFD;" : NULL;
}

void ienc_xml_text(ienc_buffer *out, const char *text)
{
    const char *unwritten = text;
    while (*text != '\0') {
        const char *start = text;
        const char *escape = escape_of(ienc_utf8_next(&text));
        if (escape != NULL) {
            ienc_buffer_append(out, unwritten, (size_t)(start - unwritten));
            ienc_buffer_puts(out, escape);
            unwritten = text;
        }
    }
    ienc_buffer_puts(out, unwritten);
}

void ienc_xml_attribute(ienc_buffer *out, const char *name, const char *value)
{
    ienc_buffer_byte(out, ' ');
    ienc_buffer_puts(out, name);
    ienc_buffer_puts(out, "=\"");
    ienc_xml_text(out, value);
    ienc_buffer_byte(out, '"');
}

void ienc_xml_colour_attribute(ienc_buffer *out, const char *name, ienc_colour colour)
{
    ienc_buffer_printf(out, " %s=\"" COLOUR_FORMAT "\"", name, colour.red, colour.green,
                       colour.blue, colour.alpha);
}

void ienc_xml_element(ienc_buffer *out, const char *name, const char *text)
{
    ienc_buffer_printf(out, "<%s>", name);
    ienc_xml_text(out, text);
    ienc_buffer_printf(out, "</%s>\n", name);
}

void ienc_xml_begin_map(ienc_buffer *out, const char *name)
{
    ienc_buffer_puts(out, "<Option type=\"Map\"");
    if (name != NULL)
        ienc_xml_attribute(out, "name", name);
    ienc_buffer_byte(out, '>');
}

void ienc_xml_end_map(ienc_buffer *out)
{
    ienc_buffer_puts(out, "</Option>\n");
}

static void begin_option(ienc_buffer *out, const char *name)
{
    ienc_buffer_puts(out, "<Option type=\"QString\"");
    ienc_xml_attribute(out, "name", name);
}

void ienc_xml_option(ienc_buffer *out, const char *name, const char *value)
{
    begin_option(out, name);
    ienc_xml_attribute(out, "value", value);
    ienc_buffer_puts(out, "/>");
}

void ienc_xml_colour_option(ienc_buffer *out, const char *name, ienc_colour colour)
{
    begin_option(out, name);
    ienc_xml_colour_attribute(out, "value", colour);
    ienc_buffer_puts(out, "/>");
}

void ienc_xml_property(ienc_buffer *out, const char *name, const char *expression)
{
    ienc_xml_begin_map(out, name);
    /* Type 3 is QgsProperty::ExpressionBasedProperty. */
    ienc_buffer_puts(out, "<Option type=\"bool\" name=\"active\" value=\"true\"/>"
                          "<Option type=\"int\" name=\"type\" value=\"3\"/>");
    ienc_xml_option(out, "expression", expression);
    ienc_xml_end_map(out);
}

void ienc_xml_begin_properties(ienc_buffer *out, const char *tag)
{
    ienc_xml_begin_properties_of(out, tag, NULL);
}

void ienc_xml_begin_properties_of(ienc_buffer *out, const char *tag, const char *name)
{
    ienc_buffer_printf(out, "<%s", tag);
    if (name != NULL)
        ienc_xml_attribute(out, "name", name);
    ienc_buffer_byte(out, '>');
    ienc_xml_begin_map(out, NULL);
    ienc_xml_option(out, "type", "collection");
    ienc_xml_begin_map(out, "properties");
}

void ienc_xml_end_properties(ienc_buffer *out, const char *tag)
{
    ienc_buffer_printf(out, "</Option></Option></%s>\n", tag);
}
