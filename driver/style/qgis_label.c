/* A row of labels.tsv as the labelling of a QGIS layer. */
#include <string.h>

#include "cell/cell.h"
#include "cell/value.h"
#include "style/expression.h"
#include "style/source.h"
#include "style/xml.h"

enum { NAME, SIZE, COLOUR, FONT, HALO, PLACE, SCALE, PRIORITY, TEXT };
const char *const ienc_qgis_label_columns[] = {"label",  "size",      "colour",
                                               "?font",  "?halo",     "place",
                                               "?scale", "?priority", IENC_TRANSLATED("text"),
                                               NULL};

/* The name of the label that writes nothing. */
#define NO_LABEL "none"

/* Qt's font weights. */
enum { NORMAL = 50, BOLD = 75 };

/* The attributes of <placement>, by primitive. The numbers are QgsPalLayerSettings::Placement: 0
 * around a point, 1 over it, 2 parallel to a line, 3 curved, 4 horizontal, 6 cartographic. */
static const struct place {
    const char *name;
    const char *attributes[IENC_PRIMITIVE_AREA];
} places[] = {
    {"beside",
     {"placement=\"6\" dist=\"2.8\" predefinedPositionOrder=\"R,TR,L,TL,BR,BL,B\"",
      "placement=\"4\"", "placement=\"0\" dist=\"2.2\" centroidInside=\"1\""}},
    {"below",
     {"placement=\"6\" dist=\"1.5\" predefinedPositionOrder=\"BL,L,B\"",
      "placement=\"2\" placementFlags=\"12\" dist=\"1\"", "placement=\"4\""}},
    {"on",
     {"placement=\"1\" quadOffset=\"4\"",
      "placement=\"2\" placementFlags=\"9\" repeatDistance=\"120\"", "placement=\"4\""}},
    {"within",
     {"placement=\"6\" dist=\"0.8\"", "placement=\"3\" placementFlags=\"10\" dist=\"0.5\"",
      "placement=\"4\" fitInPolygonOnly=\"1\""}},
};

typedef struct label {
    const char **cells;
    double size, scale;
    ienc_colour colour, halo;
    const struct place *place;
} label;

static ienc_status parse_label(const ienc_palette *palette, const ienc_table *table,
                               const ienc_table_row *row, label *parsed, ienc_error *error)
{
    const char **cells = row->cells;
    *parsed = (label){.cells = cells};
    for (size_t i = 0; i < IENC_COUNT(places); i++)
        if (strcmp(places[i].name, cells[PLACE]) == 0)
            parsed->place = &places[i];
    const struct {
        bool sound;
        int column;
        const char *expected;
    } checks[] = {
        {ienc_value_real(cells[SIZE], &parsed->size), SIZE, "a size in points"},
        {ienc_palette_find(palette, cells[COLOUR], &parsed->colour), COLOUR, "a colour"},
        {!*cells[HALO] || ienc_palette_find(palette, cells[HALO], &parsed->halo), HALO, "a colour"},
        {!*cells[SCALE] || ienc_value_real(cells[SCALE], &parsed->scale), SCALE, "a scale"},
        {parsed->place != NULL, PLACE, "beside, below, on or within"},
    };
    for (size_t i = 0; i < IENC_COUNT(checks); i++)
        if (!checks[i].sound)
            return ienc_table_fail(table, row, error, "expected %s; found \"%s\"",
                                   checks[i].expected, cells[checks[i].column]);
    return IENC_OK;
}

/* No font is named, so that QGIS takes one that the machine has, for each script. */
static void put_text_style(const label *l, const char *expression, ienc_buffer *out)
{
    ienc_buffer_printf(
        out,
        "<text-style isExpression=\"1\" fontSize=\"%g\" fontSizeUnit=\"Point\" "
        "fontItalic=\"%d\" fontWeight=\"%d\" textOpacity=\"1\" multilineHeight=\"1\"",
        l->size, strstr(l->cells[FONT], "italic") != NULL,
        strstr(l->cells[FONT], "bold") != NULL ? BOLD : NORMAL);
    ienc_xml_colour_attribute(out, "textColor", l->colour);
    ienc_xml_attribute(out, "fieldName", expression);
    ienc_buffer_printf(
        out,
        ">\n<text-buffer bufferDraw=\"%d\" bufferSize=\"0.5\" bufferSizeUnits=\"MM\" "
        "bufferJoinStyle=\"128\" bufferOpacity=\"%g\"",
        l->halo.alpha > 0, (double)l->halo.alpha / UINT8_MAX);
    ienc_xml_colour_attribute(out, "bufferColor", l->halo);
    ienc_buffer_puts(out, "/>\n</text-style>\n");
}

/* The label's limit holds for the coarsest cell, so among merged cells each needs its own too. */
static void put_visibility(const ienc_qgis_layer *layer, const label *l, ienc_buffer *out)
{
    ienc_buffer pattern = {0}, shown = {0};
    ienc_buffer_puts(&pattern, IENC_EXPRESSION_IN_SCALE);
    const bool by_cell =
        l->scale > 0 && layer->source->cells.count > 1 && ienc_expression_coarseness(layer) > 1;
    if (by_cell)
        ienc_buffer_printf(&pattern, " AND coalesce({SCALE} <= %.0f, true)", l->scale);
    if (ienc_expression_expand(layer, ienc_buffer_text(&pattern), &shown) || by_cell)
        ienc_xml_property(out, "Show", ienc_buffer_text(&shown));
    out->failed |= pattern.failed || shown.failed;
    ienc_buffer_free(&pattern);
    ienc_buffer_free(&shown);
}

static void put_label(const ienc_qgis_layer *layer, const label *l, const char *expression,
                      ienc_buffer *out)
{
    const double coarseness = ienc_expression_coarseness(layer);
    ienc_buffer_puts(out, "<labeling type=\"simple\"><settings>\n");
    put_text_style(l, expression, out);
    ienc_buffer_printf(
        out,
        "<text-format multilineAlign=\"1\" autoWrapLength=\"28\" "
        "useMaxLineLengthForAutoWrap=\"1\"/>\n"
        "<placement %s distUnits=\"MM\" repeatDistanceUnits=\"MM\" priority=\"5\"/>\n"
        "<rendering drawLabels=\"1\" obstacle=\"%d\" mergeLines=\"1\" "
        "scaleVisibility=\"%d\" scaleMin=\"0\" scaleMax=\"%.0f\"/>\n",
        l->place->attributes[layer->primitive - IENC_PRIMITIVE_POINT],
        layer->primitive == IENC_PRIMITIVE_POINT && l->place == places, l->scale > 0,
        l->scale * coarseness);
    ienc_xml_begin_properties(out, "dd_properties");
    put_visibility(layer, l, out);
    ienc_expression_property(layer, "FontOpacity", ienc_expression_opacity, out);
    if (*l->cells[PRIORITY] != '\0')
        ienc_expression_property(layer, "Priority", l->cells[PRIORITY], out);
    ienc_xml_end_properties(out, "dd_properties");
    ienc_buffer_puts(out, "</settings></labeling>\n");
}

const char *ienc_qgis_label_text(const ienc_qgis_sheet *styles, const char *name)
{
    const ienc_table *table = NULL;
    const ienc_table_row *row = ienc_qgis_find_row(&styles->labels, name, &table);
    return row != NULL ? ienc_qgis_translate(styles, &row->cells[TEXT]) : NULL;
}

ienc_status ienc_qgis_write_labels(const ienc_qgis_layer *layer, ienc_buffer *out,
                                   ienc_error *error)
{
    const char *name = layer->portrayal.label;
    if (*name == '\0' || strcmp(name, NO_LABEL) == 0)
        return IENC_OK;
    const ienc_table *table = NULL;
    const ienc_table_row *row = ienc_qgis_find_row(&layer->styles->labels, name, &table);
    if (row == NULL)
        return ienc_fail(error, IENC_MALFORMED, "the style of %s: there is no label \"%s\"",
                         layer->class_name, name);
    label parsed;
    IENC_TRY(parse_label(&layer->styles->sheet.palette, table, row, &parsed, error));

    ienc_buffer text = {0};
    if (ienc_expression_expand(layer, ienc_qgis_translate(layer->styles, &row->cells[TEXT]), &text))
        put_label(layer, &parsed, ienc_buffer_text(&text), out);
    out->failed |= text.failed;
    ienc_buffer_free(&text);
    return ienc_buffer_check(out, error);
}
