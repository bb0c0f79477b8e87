#include "reading.h"

#include "cpl_string.h"

GDALDatasetH reading_try(ienc_cell *cell, const char *options)
{
    sketch_save(cell, READING_PATH);
    char **list = CSLTokenizeString(options);
    GDALDatasetH dataset =
        GDALOpenEx(READING_PATH, GDAL_OF_VECTOR, NULL, (const char *const *)list, NULL);
    CSLDestroy(list);
    return dataset;
}

GDALDatasetH reading_open(ienc_cell *cell, const char *options)
{
    GDALDatasetH dataset = reading_try(cell, options);
    if (dataset == NULL)
        test_stop(__FILE__, __LINE__, test_messages());
    return dataset;
}

OGRLayerH reading_layer(GDALDatasetH dataset, const char *name)
{
    OGRLayerH layer = GDALDatasetGetLayerByName(dataset, name);
    if (layer == NULL)
        test_stop(__FILE__, __LINE__, name);
    CHECK_TEXT(OGR_L_GetName(layer), name);
    return layer;
}

OGRFieldDefnH reading_field(OGRLayerH layer, const char *name)
{
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
    const int index = OGR_FD_GetFieldIndex(definition, name);
    if (index < 0)
        test_stop(__FILE__, __LINE__, name);
    CHECK_TEXT(OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(definition, index)), name);
    return OGR_FD_GetFieldDefn(definition, index);
}

static void put_value(ienc_buffer *out, OGRFeatureH feature, const char *name)
{
    const int index = OGR_F_GetFieldIndex(feature, name);
    char *wkt = NULL;
    if (strcmp(name, "FID") == 0)
        ienc_buffer_printf(out, "%lld", (long long)OGR_F_GetFID(feature));
    else if (strcmp(name, "WKT") == 0 && OGR_F_GetGeometryRef(feature) != NULL)
        OGR_G_ExportToIsoWkt(OGR_F_GetGeometryRef(feature), &wkt);
    else if (index < 0 || !OGR_F_IsFieldSet(feature, index))
        ienc_buffer_puts(out, "unset");
    else
        ienc_buffer_puts(out, OGR_F_IsFieldNull(feature, index)
                                  ? "null"
                                  : OGR_F_GetFieldAsString(feature, index));
    ienc_buffer_puts(out, wkt != NULL ? wkt : "");
    CPLFree(wkt);
}

const char *reading_column(OGRLayerH layer, const char *name)
{
    static ienc_buffer out;
    out.size = 0;
    OGR_L_ResetReading(layer);
    for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature(layer)) != NULL;) {
        ienc_buffer_puts(&out, out.size > 0 ? "|" : "");
        put_value(&out, feature, name);
        OGR_F_Destroy(feature);
    }
    return ienc_buffer_text(&out);
}
