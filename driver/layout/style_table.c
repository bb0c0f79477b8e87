#include "layout/style_table.h"

#include "profile/names.h"

bool ienc_layer_create_field(OGRLayerH layer, const char *name, OGRFieldType type,
                             OGRFieldSubType subtype)
{
    OGRFieldDefnH field = OGR_Fld_Create(name, type);
    OGR_Fld_SetSubType(field, subtype);
    const bool created = OGR_L_CreateField(layer, field, FALSE) == OGRERR_NONE;
    OGR_Fld_Destroy(field);
    return created;
}

ienc_status ienc_style_table_add(GDALDatasetH geopackage, OGRLayerH layer, const char *name,
                                 const char *description, const char *qml, ienc_error *error)
{
    const struct {
        const char *name;
        OGRFieldType type;
        const char *value;
    } columns[] = {
        {"f_table_catalog", OFTString, ""},
        {"f_table_schema", OFTString, ""},
        {"f_table_name", OFTString, OGR_L_GetName(layer)},
        {"f_geometry_column", OFTString, OGR_L_GetGeometryColumn(layer)},
        {"styleName", OFTString, name},
        {"styleQML", OFTString, qml},
        {"styleSLD", OFTString, ""},
        {"useAsDefault", OFTInteger, "1"},
        {"description", OFTString, description},
        {"owner", OFTString, NULL},
        {"ui", OFTString, NULL},
        {"update_time", OFTDateTime, NULL},
    };
    OGRLayerH table = GDALDatasetGetLayer(geopackage, GDALDatasetGetLayerCount(geopackage) - 1);
    if (!EQUAL(OGR_L_GetName(table), IENC_STYLE_LAYER)) {
        char *options[] = {"FID=id", NULL};
        table = GDALDatasetCreateLayer(geopackage, IENC_STYLE_LAYER, NULL, wkbNone, options);
        for (size_t i = 0; table != NULL && i < IENC_COUNT(columns); i++)
            if (!ienc_layer_create_field(table, columns[i].name, columns[i].type,
                                         columns[i].type == OFTInteger ? OFSTBoolean : OFSTNone))
                table = NULL;
    }
    OGRFeatureH row = table != NULL ? OGR_F_Create(OGR_L_GetLayerDefn(table)) : NULL;
    for (int i = 0; row != NULL && i < (int)IENC_COUNT(columns); i++)
        if (columns[i].value != NULL)
            OGR_F_SetFieldString(row, i, columns[i].value);
    const bool added = row != NULL && OGR_L_CreateFeature(table, row) == OGRERR_NONE;
    OGR_F_Destroy(row);
    return added ? IENC_OK
                 : ienc_fail(error, IENC_IO, "%s: cannot write " IENC_STYLE_LAYER ": %s",
                             GDALGetDescription(geopackage), CPLGetLastErrorMsg());
}
