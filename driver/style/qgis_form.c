/* A layer's form as QGIS keeps it: widgets, aliases, virtual fields and tabs. */
#include "cpl_string.h"

#include "profile/numbers.h"
#include "style/expression.h"
#include "style/form.h"
#include "style/xml.h"

/* QgsValueMapFieldFormatter::NULL_VALUE */
#define NULL_VALUE "{2839923C-8B7D-419E-B84B-CA2FE9B80EC7}"

/* The rows of titles.tsv that name the tab of each section. */
static const char *const tabs[IENC_FORM_SECTION_COUNT] = {
    [IENC_FORM_MANDATORY] = "attributes", [IENC_FORM_LIGHTS] = "attributes",
    [IENC_FORM_OPTIONAL] = "attributes",  [IENC_FORM_FILES] = "files",
    [IENC_FORM_RECORD] = "record",
};

/* Producers use values that the class does not allow, and those must not lose their names. */
static bool find_strays(const ienc_qgis_layer *layer, const ienc_form_field *field, ienc_map *used)
{
    if (*field->allowed == '\0' || field->widget != IENC_WIDGET_CHOICE)
        return true;
    ienc_buffer filter = {0};
    const char *allowed = field->allowed;
    for (ienc_range range; ienc_numbers_next(&allowed, &range);) {
        ienc_buffer_puts(&filter, filter.size > 0 ? " AND " : "");
        ienc_expression_quote(&filter, field->name, '"');
        ienc_buffer_printf(&filter, " NOT BETWEEN %u AND %u", range.first, range.last);
    }
    bool enough = !filter.failed;
    const int index = OGR_FD_GetFieldIndex(layer->definition, field->name);
    if (enough &&
        OGR_L_SetAttributeFilter(layer->features, ienc_buffer_text(&filter)) == OGRERR_NONE)
        for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature(layer->features)) != NULL;) {
            enough &= ienc_map_put(used, (uint32_t)OGR_F_GetFieldAsInteger(feature, index), 1);
            OGR_F_Destroy(feature);
        }
    OGR_L_SetAttributeFilter(layer->features, NULL);
    ienc_buffer_free(&filter);
    return enough;
}

static void put_entry(const char *name, const char *value, ienc_buffer *out)
{
    ienc_xml_begin_map(out, NULL);
    ienc_xml_option(out, name, value);
    ienc_xml_end_map(out);
}

static void put_values(const ienc_qgis_layer *layer, const ienc_form_field *field, ienc_buffer *out)
{
    ienc_map used = {0};
    out->failed |= !find_strays(layer, field, &used);
    const bool is_choice = field->widget == IENC_WIDGET_CHOICE;
    ienc_buffer_printf(out, "<Option type=\"List\" name=\"%s\">\n",
                       is_choice ? "map" : "inlandenc_values");
    if (is_choice)
        put_entry("—", NULL_VALUE, out);
    const ienc_value_def *values = ienc_attribute_def_values(field->attribute);
    for (const ienc_value_def *at = values; at != values + field->attribute->value_count; at++)
        if (*field->allowed == '\0' || ienc_numbers_contain(field->allowed, (uint32_t)at->value) ||
            ienc_map_get(&used, (uint32_t)at->value) != IENC_NONE)
            put_entry(ienc_value_def_name(field->attribute, at, layer->styles->language),
                      CPLSPrintf("%d", (int)at->value), out);
    ienc_buffer_puts(out, "</Option>");
    ienc_map_free(&used);
}

static void begin_field(const ienc_form_field *field, ienc_buffer *out)
{
    ienc_buffer_puts(out, "<field");
    ienc_xml_attribute(out, "name", field->name);
}

/* A list has no type of widget, so QGIS takes the best that it has: the picker of our plugin, or a
 * line of text. */
static void put_widget(const ienc_qgis_layer *layer, const ienc_form_field *field, ienc_buffer *out)
{
    if (field->widget == IENC_WIDGET_DEFAULT)
        return;
    const bool is_file = field->widget == IENC_WIDGET_LINK || field->widget == IENC_WIDGET_PICTURE;
    begin_field(field, out);
    ienc_buffer_printf(out, "><editWidget type=\"%s\"><config>",
                       is_file                               ? "ExternalResource"
                       : field->widget == IENC_WIDGET_CHOICE ? "ValueMap"
                                                             : "");
    ienc_xml_begin_map(out, NULL);
    if (is_file) {
        ienc_xml_option(out, "FileWidget", "true");
        ienc_xml_option(out, "FileWidgetButton", "false");
        ienc_xml_option(out, "UseLink", "true");
        ienc_xml_option(out, "DocumentViewer", field->widget == IENC_WIDGET_PICTURE ? "1" : "0");
    } else {
        put_values(layer, field, out);
    }
    ienc_buffer_puts(out, "</Option></config></editWidget></field>\n");
}

static void put_alias(const ienc_qgis_layer *layer, const ienc_form_field *field, ienc_buffer *out)
{
    (void)layer;
    if (strcmp(field->alias, field->name) == 0)
        return;
    ienc_buffer_puts(out, "<alias");
    ienc_xml_attribute(out, "field", field->name);
    ienc_xml_attribute(out, "name", field->alias);
    ienc_buffer_puts(out, "/>\n");
}

/* The constraint "not null" only warns, since a mandatory attribute may be unknown. */
static void put_constraint(const ienc_qgis_layer *layer, const ienc_form_field *field,
                           ienc_buffer *out)
{
    (void)layer;
    if (field->section != IENC_FORM_MANDATORY || field->is_derived)
        return;
    ienc_buffer_puts(out, "<constraint constraints=\"1\" notnull_strength=\"2\"");
    ienc_xml_attribute(out, "field", field->name);
    ienc_buffer_puts(out, "/>\n");
}

static void put_virtual(const ienc_qgis_layer *layer, const ienc_form_field *field,
                        ienc_buffer *out)
{
    (void)layer;
    if (field->expression == NULL)
        return;
    begin_field(field, out);
    ienc_xml_attribute(out, "expression", field->expression);
    ienc_buffer_puts(out, " type=\"10\" typeName=\"string\"/>\n"); /* QVariant::String */
}

static void put_read_only(const ienc_qgis_layer *layer, const ienc_form_field *field,
                          ienc_buffer *out)
{
    (void)layer;
    if (!field->is_derived)
        return;
    begin_field(field, out);
    ienc_buffer_puts(out, " editable=\"0\"/>\n");
}

static void put_label(const ienc_qgis_layer *layer, const ienc_form_field *field, ienc_buffer *out)
{
    (void)layer;
    if (field->label == NULL)
        return;
    ienc_buffer quoted = {0};
    ienc_expression_quote(&quoted, field->label, '\'');
    ienc_xml_begin_properties_of(out, "field", field->name);
    ienc_xml_property(out, "dataDefinedAlias", ienc_buffer_text(&quoted));
    ienc_xml_end_properties(out, "field");
    out->failed |= quoted.failed;
    ienc_buffer_free(&quoted);
}

static void put_tabs(const ienc_qgis_layer *layer, const ienc_form *form, ienc_buffer *out)
{
    static const char end[] = "</attributeEditorContainer>\n";
    const char *open = NULL;
    ienc_buffer_puts(out, "<editorlayout>tablayout</editorlayout>\n<attributeEditorForm>\n");
    for (ienc_form_section section = 0; section < IENC_FORM_SECTION_COUNT; section++)
        ienc_array_for (const ienc_form_field, field, &form->fields) {
            if (field->section != section)
                continue;
            if (open == NULL || strcmp(open, tabs[section]) != 0) {
                ienc_buffer_printf(out, "%s<attributeEditorContainer groupBox=\"0\"",
                                   open != NULL ? end : "");
                open = tabs[section];
                ienc_xml_attribute(out, "name", ienc_qgis_title(layer->styles, open));
                ienc_buffer_puts(out, " columnCount=\"1\">\n");
            }
            ienc_buffer_puts(out, "<attributeEditorField");
            ienc_xml_attribute(out, "name", field->name);
            ienc_buffer_puts(out, "/>\n");
        }
    ienc_buffer_printf(out, "%s</attributeEditorForm>\n", open != NULL ? end : "");
}

ienc_status ienc_qgis_write_form(const ienc_qgis_layer *layer, ienc_buffer *out, ienc_error *error)
{
    static const struct {
        const char *tag;
        void (*put)(const ienc_qgis_layer *, const ienc_form_field *, ienc_buffer *);
    } lists[] = {
        {"expressionfields", put_virtual},
        {"fieldConfiguration", put_widget},
        {"aliases", put_alias},
        {"constraints", put_constraint},
        {"editable", put_read_only},
        {"dataDefinedFieldProperties", put_label},
    };
    ienc_form form;
    const ienc_status status = ienc_form_make(&form, layer, error);
    for (size_t i = 0; status == IENC_OK && i < IENC_COUNT(lists); i++) {
        ienc_buffer_printf(out, "<%s>\n", lists[i].tag);
        ienc_array_for (const ienc_form_field, field, &form.fields)
            lists[i].put(layer, field, out);
        ienc_buffer_printf(out, "</%s>\n", lists[i].tag);
    }
    if (status == IENC_OK) {
        put_tabs(layer, &form, out);
        ienc_xml_element(out, "previewExpression", form.title);
    }
    ienc_form_free(&form);
    IENC_TRY(status);
    return ienc_buffer_check(out, error);
}
