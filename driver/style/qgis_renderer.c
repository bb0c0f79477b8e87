/* Which symbol each feature gets, and what the legend calls it. */
#include <stdlib.h>
#include <string.h>

#include "cpl_string.h"

#include "style/expression.h"
#include "style/xml.h"

enum { DECIMAL = 10, MAX_LEGEND_VALUES = 2 };

/* A rule about a field that the layer lacks matches no feature. */
static bool can_hold(const ienc_qgis_layer *layer, const ienc_style_rule *rule)
{
    for (size_t i = 0; i < rule->condition_count; i++)
        if (ienc_expression_field(layer, rule->conditions[i].attribute) == NULL)
            return false;
    return true;
}

/* Appends an expression for the number of a feature's rule. False if there is no choice. */
static bool put_choice(const ienc_qgis_layer *layer, ienc_buffer *out)
{
    const size_t last = layer->portrayal.rule_count - 1;
    bool any = false;
    ienc_buffer_puts(out, "CASE");
    for (size_t i = 0; i < last; i++) {
        const ienc_style_rule *rule = &layer->portrayal.rules[i];
        if (!can_hold(layer, rule))
            continue;
        any = true;
        for (size_t k = 0; k < rule->condition_count; k++) {
            ienc_buffer_puts(out, k == 0 ? " WHEN " : " AND ");
            ienc_expression_condition(layer, &rule->conditions[k], out);
        }
        ienc_buffer_printf(out, " THEN %u", (unsigned)i);
    }
    ienc_buffer_printf(out, " ELSE %u END", (unsigned)last);
    return any;
}

static void put_value_names(const ienc_attribute_def *attribute, const char *list,
                            ienc_language language, ienc_buffer *out)
{
    char *end = NULL;
    for (int count = 0; *list != '\0' && count < MAX_LEGEND_VALUES; list = end + (*end == ',')) {
        const long number = strtol(list, &end, DECIMAL);
        const ienc_value_def *value = ienc_attribute_def_value(attribute, (int32_t)number);
        ienc_buffer_puts(out, count++ > 0 ? " / " : "");
        if (value != NULL)
            ienc_xml_text(out, ienc_value_def_name(attribute, value, language));
        else
            ienc_buffer_printf(out, "%s %ld", attribute->acronym, number);
    }
    ienc_buffer_puts(out, *list != '\0' ? " ..." : "");
}

static void put_legend(const ienc_qgis_layer *layer, const ienc_style_condition *condition,
                       ienc_buffer *out)
{
    const ienc_language language = layer->styles->language;
    const char *field = OGR_Fld_GetNameRef(ienc_expression_field(layer, condition->attribute));
    const ienc_attribute_def *attribute =
        ienc_profile_find_attribute(layer->styles->sheet.profile, field);
    const ienc_style_operator test = condition->test;
    const bool named = attribute != NULL && test.comparison == IENC_IS_ONE_OF &&
                       attribute->value_count > 0 && strchr(condition->operand, '.') == NULL;
    if (test.negated || !(named || test.comparison == IENC_CONTAINS)) {
        ienc_xml_text(out,
                      attribute != NULL ? ienc_attribute_def_name(attribute, language) : field);
        ienc_xml_text(out, CPLSPrintf(" %s ", test.sign));
    }
    if (named)
        put_value_names(attribute, condition->operand, language, out);
    else
        ienc_xml_text(out, condition->operand);
}

static void put_category(const ienc_qgis_layer *layer, unsigned number, ienc_buffer *out)
{
    const ienc_style_rule *rule = &layer->portrayal.rules[number];
    ienc_buffer_printf(out, "<category render=\"true\" value=\"%u\" symbol=\"%u\" label=\"", number,
                       number);
    for (size_t i = 0; i < rule->condition_count; i++) {
        ienc_buffer_puts(out, i > 0 ? "; " : "");
        put_legend(layer, &rule->conditions[i], out);
    }
    if (rule->condition_count == 0)
        ienc_xml_text(out, ienc_qgis_title(layer->styles, "other"));
    ienc_buffer_puts(out, "\"/>\n");
}

/* Opens the renderer's element. Returns whether it has categories. */
static bool begin_renderer(const ienc_qgis_layer *layer, ienc_buffer *out)
{
    ienc_buffer choice = {0};
    const bool categorized = put_choice(layer, &choice);
    ienc_buffer_puts(out, "<renderer-v2");
    ienc_xml_attribute(out, "type", categorized ? "categorizedSymbol" : "singleSymbol");
    if (categorized) {
        ienc_xml_attribute(out, "attr", ienc_buffer_text(&choice));
        ienc_buffer_puts(out, ">\n<categories>\n");
        for (unsigned i = 0; i < layer->portrayal.rule_count; i++)
            if (can_hold(layer, &layer->portrayal.rules[i]))
                put_category(layer, i, out);
        ienc_buffer_puts(out, "</categories");
    }
    ienc_buffer_puts(out, ">\n");
    out->failed |= choice.failed;
    ienc_buffer_free(&choice);
    return categorized;
}

ienc_status ienc_qgis_write_renderer(const ienc_qgis_layer *layer, ienc_buffer *out,
                                     ienc_error *error)
{
    if (layer->portrayal.rule_count == 0)
        return IENC_OK;
    const bool categorized = begin_renderer(layer, out);
    ienc_buffer_puts(out, "<symbols>\n");
    for (size_t i = 0; i < layer->portrayal.rule_count; i++) {
        const ienc_style_rule *rule = &layer->portrayal.rules[i];
        if (can_hold(layer, rule))
            IENC_TRY(ienc_qgis_write_symbol(layer, rule, categorized ? i : 0, out, error));
    }
    ienc_buffer_puts(out, "</symbols>\n</renderer-v2>\n");
    return ienc_buffer_check(out, error);
}
