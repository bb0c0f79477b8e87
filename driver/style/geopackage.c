#include "style/geopackage.h"

#include <string.h>

#include "cpl_string.h"

#include "layout/names.h"
#include "layout/style_table.h"
#include "style/qgis.h"
#include "style/xml.h"

enum { BLEND_DARKEN = 5 }; /* QgsPainting::BlendDarken */

static const ienc_attribute_def *attribute_of(const ienc_qgis_layer *layer, const char *field)
{
    const ienc_name_parts name = ienc_name_parse_field(field);
    return name.suffix == 0
               ? ienc_profile_find_attribute(layer->styles->sheet.profile, name.stem.text)
               : NULL;
}

static const char *alias_of(const ienc_qgis_layer *layer, const char *name)
{
    const ienc_qgis_sheet *styles = layer->styles;
    const ienc_attribute_def *attribute = attribute_of(layer, name);
    if (attribute != NULL)
        return ienc_attribute_def_name(attribute, styles->language);

    for (int role = 0; role < IENC_FIXED_FIELD_COUNT; role++) {
        const ienc_field fixed = ienc_fixed_field(styles->locale, role);
        if (strcmp(fixed.name, name) == 0)
            return fixed.alias;
    }
    return ienc_qgis_title(styles, name);
}

static void put_alias(const ienc_qgis_layer *layer, OGRFieldDefnH field, ienc_buffer *out)
{
    const char *name = OGR_Fld_GetNameRef(field);
    const char *alias = alias_of(layer, name);
    if (strcmp(alias, name) == 0)
        return;
    ienc_buffer_puts(out, "<alias");
    ienc_xml_attribute(out, "field", name);
    ienc_xml_attribute(out, "name", alias);
    ienc_buffer_puts(out, "/>\n");
}

static void put_value_map(const ienc_qgis_layer *layer, OGRFieldDefnH field, ienc_buffer *out)
{
    const ienc_attribute_def *attribute = attribute_of(layer, OGR_Fld_GetNameRef(field));
    /* A field has no domain where merged cells give its codes different meanings. */
    if (attribute == NULL || attribute->value_count == 0 || *OGR_Fld_GetDomainName(field) == '\0')
        return;
    ienc_buffer_puts(out, "<field");
    ienc_xml_attribute(out, "name", OGR_Fld_GetNameRef(field));
    ienc_buffer_puts(out, "><editWidget type=\"ValueMap\"><config>");
    ienc_xml_begin_map(out, NULL);
    ienc_buffer_puts(out, "<Option type=\"List\" name=\"map\">\n");
    for (size_t i = 0; i < attribute->value_count; i++) {
        const ienc_value_def *value = &ienc_attribute_def_values(attribute)[i];
        ienc_xml_begin_map(out, NULL);
        ienc_xml_option(out, ienc_value_def_name(attribute, value, layer->styles->language),
                        CPLSPrintf("%d", (int)value->value));
        ienc_xml_end_map(out);
    }
    ienc_buffer_puts(out, "</Option></Option></config></editWidget></field>\n");
}

static void put_fields(const ienc_qgis_layer *layer, const char *tag,
                       void (*put)(const ienc_qgis_layer *, OGRFieldDefnH, ienc_buffer *),
                       ienc_buffer *out)
{
    ienc_buffer_printf(out, "<%s>\n", tag);
    for (int i = 0; i < OGR_FD_GetFieldCount(layer->definition); i++)
        put(layer, OGR_FD_GetFieldDefn(layer->definition, i), out);
    ienc_buffer_printf(out, "</%s>\n", tag);
}

/* QGIS's dialog stacks layers by name, which puts DEPARE_A over SOUNDG. An area drawn in the blend
 * mode "darken" hides nothing, whatever its place in the stack. */
static void put_blending(const ienc_qgis_layer *layer, ienc_buffer *out)
{
    const ienc_portrayal *portrayal = &layer->portrayal;
    if (layer->primitive == IENC_PRIMITIVE_AREA &&
        portrayal->rules[portrayal->rule_count - 1].fill.alpha > UINT8_MAX / 2)
        ienc_buffer_printf(out, "<blendMode>%d</blendMode>\n", BLEND_DARKEN);
}

static ienc_status put_qml(const ienc_qgis_layer *layer, ienc_buffer *out, ienc_error *error)
{
    ienc_buffer_puts(out, "<!DOCTYPE qgis>\n<qgis version=\"" IENC_QGIS_VERSION
                          "\" " IENC_QGIS_STYLE_ATTRIBUTES ">\n");
    IENC_TRY(ienc_qgis_write_renderer(layer, out, error));
    IENC_TRY(ienc_qgis_write_labels(layer, out, error));
    put_blending(layer, out);
    put_fields(layer, "fieldConfiguration", put_value_map, out);
    put_fields(layer, "aliases", put_alias, out);
    ienc_buffer_puts(out, "</qgis>\n");
    ienc_buffer_byte(out, '\0');
    return ienc_buffer_check(out, error);
}

typedef struct job {
    GDALDatasetH geopackage;
    ienc_qgis_sheet *sheets; /* one for each profile */
    size_t sheet_count;
    ienc_buffer qml;
} job;

static ienc_qgis_sheet *sheet_for(const job *j, uint16_t class_code)
{
    for (size_t i = 0; i < j->sheet_count; i++)
        if (ienc_profile_class(j->sheets[i].sheet.profile, class_code) != NULL)
            return &j->sheets[i];
    return j->sheets;
}

static ienc_status style_layer(job *j, OGRLayerH source, ienc_error *error)
{
    const uint16_t class_code = ienc_qgis_class_of(source);
    if (class_code == 0 && strcmp(OGR_L_GetName(source), IENC_EDGE_LAYER) != 0)
        return IENC_OK;
    ienc_qgis_layer layer;
    IENC_TRY(ienc_qgis_layer_init(&layer, sheet_for(j, class_code), source, class_code, error));
    j->qml.size = 0;
    IENC_TRY(put_qml(&layer, &j->qml, error));
    return ienc_style_table_add(j->geopackage, source, "InlandENC", layer.title,
                                (const char *)j->qml.data, error);
}

ienc_status ienc_style_geopackage(GDALDatasetH geopackage, const ienc_profile *const *profiles,
                                  size_t profile_count, ienc_language language, ienc_error *error)
{
    job j = {.geopackage = geopackage, .sheets = calloc(profile_count, sizeof *j.sheets)};
    if (j.sheets == NULL)
        return ienc_out_of_memory(error);
    ienc_status status = IENC_OK;
    for (; status == IENC_OK && j.sheet_count < profile_count; j.sheet_count++)
        status = ienc_qgis_sheet_open(&j.sheets[j.sheet_count], profiles[j.sheet_count], language,
                                      error);
    for (int i = 0, count = GDALDatasetGetLayerCount(geopackage); i < count && status == IENC_OK;
         i++)
        status = style_layer(&j, GDALDatasetGetLayer(geopackage, i), error);
    for (size_t i = 0; i < j.sheet_count; i++)
        ienc_sheet_close(&j.sheets[i].sheet);
    free(j.sheets);
    ienc_buffer_free(&j.qml);
    return status;
}
