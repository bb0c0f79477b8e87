#include "style/geopackage.h"

#include "cell/cell.h"
#include "layout/style_table.h"
#include "style/xml.h"

enum { BLEND_DARKEN = 5 }; /* QgsPainting::BlendDarken */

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
    IENC_TRY(ienc_qgis_write_form(layer, out, error));
    ienc_buffer_puts(out, "</qgis>\n");
    ienc_buffer_byte(out, '\0');
    return ienc_buffer_check(out, error);
}

static ienc_status style_layer(const ienc_style_source *source, OGRLayerH features,
                               ienc_buffer *qml, ienc_error *error)
{
    const uint16_t class_code = ienc_qgis_class_of(features);
    if (class_code == 0 && strcmp(OGR_L_GetName(features), IENC_EDGE_LAYER) != 0)
        return IENC_OK;
    ienc_qgis_layer layer;
    IENC_TRY(ienc_style_source_layer(source, features, class_code, &layer, error));
    qml->size = 0;
    IENC_TRY(put_qml(&layer, qml, error));
    return ienc_style_table_add(source->dataset, features, "InlandENC", layer.title,
                                (const char *)qml->data, error);
}

ienc_status ienc_style_geopackage(ienc_style_source source, ienc_error *error)
{
    ienc_buffer qml = {0};
    ienc_status status = ienc_style_source_open(&source, error);
    const int count = GDALDatasetGetLayerCount(source.dataset);
    for (int i = 0; i < count && status == IENC_OK; i++)
        status = style_layer(&source, GDALDatasetGetLayer(source.dataset, i), &qml, error);
    ienc_style_source_close(&source);
    ienc_buffer_free(&qml);
    return status;
}
