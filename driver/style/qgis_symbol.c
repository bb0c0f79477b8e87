/* One rule's paint as a QGIS symbol: a stack of fills, lines, markers and drawings. */
#include <string.h>

#include "cpl_string.h"

#include "cell/cell.h"
#include "style/drawing.h"
#include "style/expression.h"
#include "style/xml.h"

#define PROPERTIES "data_defined_properties"

/* The name of the drawing that shows nothing, for features that are only labelled. */
#define NO_DRAWING "none"

/* Markers and drawings shrink as the map gets smaller, where a cell has no SCAMIN to thin them. */
#define SHRUNK " * scale_linear(coalesce(@map_scale, 0), 8000, 60000, 1, 0.65)"

/* Of water that is shallower than the safety depth. */
#define TINT "shallow/35"

enum { NUMBER_SIZE = 32 };

typedef struct painter {
    const ienc_qgis_layer *layer;
    const ienc_style_rule *rule;
    ienc_buffer *out;
} painter;

static void begin_layer(const painter *p, const char *kind)
{
    ienc_buffer_printf(p->out, "<layer class=\"%s\" enabled=\"1\">", kind);
    ienc_xml_begin_map(p->out, NULL);
}

/* Ends a layer's options and begins its properties, of which every layer has SCAMIN's. */
static void begin_properties(const painter *p)
{
    ienc_xml_end_map(p->out);
    ienc_xml_begin_properties(p->out, PROPERTIES);
    ienc_expression_property(p->layer, "enabled", IENC_EXPRESSION_IN_SCALE, p->out);
}

static void end_layer(const painter *p)
{
    ienc_xml_end_properties(p->out, PROPERTIES);
    ienc_buffer_puts(p->out, "</layer>\n");
}

#define COLOURS "string_to_array({COLOUR})"
#define COLOUR_COUNT "array_length(" COLOURS ")"

/* Appends a property: the RGB of the item of COLOUR that the expression `index` picks. */
static void put_own_colour(const painter *p, const char *name, const char *index)
{
    const ienc_colour *own = p->layer->styles->sheet.palette.own;
    ienc_buffer text = {0};
    /* The legend has no feature, and falls back to the unknown colour too. */
    ienc_buffer_puts(&text, "'#' || coalesce(try(string_to_array('");
    for (size_t i = 0; i < IENC_OWN_COLOUR_COUNT; i++)
        ienc_buffer_printf(&text, "%s%02X%02X%02X", i > 0 ? "," : "", own[i].red, own[i].green,
                           own[i].blue);
    ienc_buffer_printf(&text, "')[to_int(" COLOURS "[%s])]), '%02X%02X%02X')", index, own->red,
                       own->green, own->blue);
    ienc_expression_property(p->layer, name, ienc_buffer_text(&text), p->out);
    p->out->failed |= text.failed;
    ienc_buffer_free(&text);
}

static void put_fill_property(const painter *p)
{
    if (p->rule->own_colour)
        put_own_colour(p, "fillColor", "0");
}

static void put_size_property(const painter *p, const char *size)
{
    ienc_xml_property(p->out, "size", CPLSPrintf("%.32s" SHRUNK, size));
}

static void put_fill(const painter *p)
{
    const ienc_style_rule *rule = p->rule;
    begin_layer(p, "SimpleFill");
    ienc_xml_colour_option(p->out, "color", rule->fill);
    ienc_xml_option(p->out, "style", rule->hatching->qgis);
    /* A hairline in the fill's colour closes the seams that antialiasing leaves between areas. */
    const bool seamless =
        rule->fill.alpha == UINT8_MAX && rule->dashes == NULL && !rule->own_colour;
    ienc_xml_option(p->out, "outline_style", seamless ? "solid" : "no");
    ienc_xml_colour_option(p->out, "outline_color", rule->fill);
    ienc_xml_option(p->out, "outline_width", "0");
    begin_properties(p);
    put_fill_property(p);
    end_layer(p);
}

static void put_safety_tint(const painter *p)
{
    ienc_colour tint = {0};
    if (*p->layer->portrayal.depth == '\0' ||
        !ienc_palette_find(&p->layer->styles->sheet.palette, TINT, &tint))
        return;
    begin_layer(p, "SimpleFill");
    ienc_xml_colour_option(p->out, "color", tint);
    ienc_xml_option(p->out, "outline_style", "no");
    ienc_xml_end_map(p->out);
    ienc_xml_begin_properties(p->out, PROPERTIES);
    /* A layer that lacks the field has unknown depths, which may be too shallow. */
    ienc_buffer enabled = {0};
    ienc_expression_expand(p->layer,
                           CPLSPrintf(IENC_EXPRESSION_TOO_SHALLOW(
                                          "try(to_real({%.64s}))") " AND " IENC_EXPRESSION_IN_SCALE,
                                      p->layer->portrayal.depth),
                           &enabled);
    ienc_xml_property(p->out, "enabled", ienc_buffer_text(&enabled));
    p->out->failed |= enabled.failed;
    ienc_buffer_free(&enabled);
    end_layer(p);
}

static void put_line(const painter *p)
{
    const char *dashes = p->rule->dashes->qgis;
    begin_layer(p, "SimpleLine");
    ienc_xml_colour_option(p->out, "line_color", p->rule->line);
    ienc_xml_option(p->out, "line_width", p->rule->line_width);
    ienc_xml_option(p->out, "capstyle", "flat");
    ienc_xml_option(p->out, "joinstyle", "round");
    if (*dashes != '\0') {
        ienc_xml_option(p->out, "use_custom_dash", "1");
        ienc_xml_option(p->out, "customdash", dashes);
    }
    begin_properties(p);
    end_layer(p);
}

static void put_marker(const painter *p)
{
    const ienc_style_rule *rule = p->rule;
    /* A cross has no inside, and is drawn with its outline. */
    const bool stroked = STARTS_WITH(rule->marker->qgis, "cross");
    begin_layer(p, "SimpleMarker");
    ienc_xml_option(p->out, "name", rule->marker->qgis);
    ienc_xml_option(p->out, "size", rule->marker_size);
    ienc_xml_colour_option(p->out, "color", rule->fill);
    ienc_xml_option(p->out, "outline_style", rule->dashes != NULL || stroked ? "solid" : "no");
    ienc_xml_colour_option(p->out, "outline_color", rule->dashes != NULL ? rule->line : rule->fill);
    ienc_xml_option(p->out, "outline_width", rule->dashes != NULL ? rule->line_width : "0");
    begin_properties(p);
    put_size_property(p, rule->marker_size);
    put_fill_property(p);
    end_layer(p);
}

static void put_bands(const painter *p)
{
    /* Five or more colours alternate, so the first three are enough. */
    static const char *const bands[IENC_DRAWING_BANDS][2] = {
        {"band0", "0"},
        {"band1", "if(" COLOUR_COUNT " > 2, 1, 0)"},
        {"band2", "if(" COLOUR_COUNT " = 4, 2, min(" COLOUR_COUNT " - 1, 1))"},
        {"band3", "if(" COLOUR_COUNT " > 4, 2, -1)"},
    };
    for (size_t i = 0; i < IENC_DRAWING_BANDS; i++)
        put_own_colour(p, bands[i][0], bands[i][1]);
    /* COLPAT 2 is vertical stripes, and 3 diagonal ones. */
    ienc_expression_property(p->layer, "across", "if(try({COLPAT}) IN ('2', '3'), '1', '0')",
                             p->out);
    ienc_expression_property(p->layer, "down", "if(try({COLPAT}) = '2', '0', '1')", p->out);
}

/* A sector's width in radians. Bearings are from the water to the light, so a drawing that is
 * turned by SECTR1 has the first limit pointing down. Equal limits mean all round. */
#define WIDTH "radians(359.9 - (coalesce(try({SECTR1} - {SECTR2}), 300) + 719.9) % 360)"
#define ON_LAST_LIMIT(radius)                                                                      \
    "round(-" radius " * sin(" WIDTH "), 2), ' ', round(" radius " * cos(" WIDTH "), 2)"

static void put_sector(const painter *p)
{
    ienc_expression_property(p->layer, "arc",
                             "concat('M0 40A40 40 0 ', if(" WIDTH
                             " > pi(), 1, 0), ' 1 ', " ON_LAST_LIMIT("40") ")",
                             p->out);
    ienc_expression_property(p->layer, "limits", "concat('M0 54L0 0L', " ON_LAST_LIMIT("54") ")",
                             p->out);
}

static void put_parameters(const painter *p, const ienc_drawing *drawing)
{
    if (!drawing->banded && !drawing->has_sector)
        return;
    ienc_xml_begin_map(p->out, "parameters");
    if (drawing->banded)
        put_bands(p);
    if (drawing->has_sector)
        put_sector(p);
    ienc_xml_end_map(p->out);
}

/* What param(fill) stands for: a point's fill, else the colour of the line. */
static ienc_colour drawing_colour(const painter *p)
{
    const bool point = p->layer->primitive == IENC_PRIMITIVE_POINT;
    ienc_colour colour = point || p->rule->dashes == NULL ? p->rule->fill : p->rule->line;
    colour.alpha = UINT8_MAX;
    return colour;
}

static void put_drawing(const painter *p, ienc_drawing *drawing)
{
    char size[NUMBER_SIZE];
    CPLsnprintf(size, sizeof size, "%g", drawing->width);
    begin_layer(p, "SvgMarker");
    ienc_xml_option(p->out, "name", ienc_buffer_text(&drawing->source));
    p->out->failed |= drawing->source.failed;
    ienc_xml_option(p->out, "size", size);
    ienc_xml_colour_option(p->out, "color", drawing_colour(p));
    put_parameters(p, drawing);
    begin_properties(p);
    put_size_property(p, size);
    if (!drawing->banded)
        put_fill_property(p);
    if (p->rule->turned_by != NULL)
        ienc_expression_property(p->layer, "angle", CPLSPrintf("{%.64s}", p->rule->turned_by),
                                 p->out);
    end_layer(p);
}

static ienc_status put_drawings(const painter *p, ienc_error *error)
{
    for (size_t i = 0; i < p->rule->symbol_count; i++) {
        ienc_drawing drawing;
        const ienc_status status = ienc_drawing_load(&drawing, p->rule->symbols[i], p->rule, error);
        if (status == IENC_OK)
            put_drawing(p, &drawing);
        ienc_buffer_free(&drawing.source);
        IENC_TRY(status);
    }
    return IENC_OK;
}

/* A line or an area shows its drawings once, in its middle. */
static ienc_status put_middle_drawings(const painter *p, ienc_error *error)
{
    if (p->layer->primitive == IENC_PRIMITIVE_LINE) {
        begin_layer(p, "MarkerLine");
        ienc_xml_option(p->out, "placement", "centralpoint");
        ienc_xml_option(p->out, "rotate", "0");
    } else {
        begin_layer(p, "CentroidFill");
        ienc_xml_option(p->out, "point_on_surface", "1");
    }
    ienc_xml_end_map(p->out);
    ienc_buffer_puts(p->out, "<symbol type=\"marker\" name=\"@middle\">\n");
    IENC_TRY(put_drawings(p, error));
    ienc_buffer_puts(p->out, "</symbol></layer>\n");
    return IENC_OK;
}

static ienc_status put_point(const painter *p, ienc_error *error)
{
    const ienc_style_rule *rule = p->rule;
    if (rule->symbol_count == 0 && rule->marker != NULL) {
        put_marker(p);
    } else if (rule->symbol_count == 0 || strcmp(rule->symbols[0], NO_DRAWING) == 0) {
        /* QGIS labels only what has a symbol. */
        ienc_buffer_puts(p->out, "<layer class=\"SimpleMarker\" enabled=\"0\"/>\n");
    } else {
        return put_drawings(p, error);
    }
    return IENC_OK;
}

ienc_status ienc_qgis_write_symbol(const ienc_qgis_layer *layer, const ienc_style_rule *rule,
                                   size_t number, ienc_buffer *out, ienc_error *error)
{
    static const char *const types[] = {[IENC_PRIMITIVE_POINT] = "marker",
                                        [IENC_PRIMITIVE_LINE] = "line",
                                        [IENC_PRIMITIVE_AREA] = "fill"};
    const painter p = {layer, rule, out};
    ienc_buffer_printf(out, "<symbol type=\"%s\" name=\"%u\">\n", types[layer->primitive],
                       (unsigned)number);
    ienc_xml_begin_properties(out, PROPERTIES);
    ienc_expression_property(layer, "alpha", ienc_expression_opacity, out);
    ienc_xml_end_properties(out, PROPERTIES);
    if (layer->primitive == IENC_PRIMITIVE_POINT) {
        IENC_TRY(put_point(&p, error));
    } else {
        if (layer->primitive == IENC_PRIMITIVE_AREA && rule->hatching != NULL)
            put_fill(&p);
        if (layer->primitive == IENC_PRIMITIVE_AREA)
            put_safety_tint(&p);
        if (rule->dashes != NULL)
            put_line(&p);
        if (rule->symbol_count > 0)
            IENC_TRY(put_middle_drawings(&p, error));
    }
    ienc_buffer_puts(out, "</symbol>\n");
    return IENC_OK;
}
