#include "merge/layer_order.h"

#include <limits.h>

static uint8_t primitive_of(OGRwkbGeometryType type)
{
    const OGRwkbGeometryType flat = wkbFlatten(type);
    if (flat == wkbPoint || flat == wkbMultiPoint)
        return IENC_PRIMITIVE_POINT;
    if (flat == wkbLineString || flat == wkbMultiLineString)
        return IENC_PRIMITIVE_LINE;
    return flat == wkbNone ? IENC_PRIMITIVE_NONE : IENC_PRIMITIVE_AREA;
}

/* -1 if the layer is not that of a class. */
static int class_of(OGRLayerH layer)
{
    const int field = OGR_L_FindFieldIndex(layer, "OBJL", TRUE);
    OGR_L_ResetReading(layer);
    OGRFeatureH feature = field >= 0 ? OGR_L_GetNextFeature(layer) : NULL;
    const int code = feature != NULL ? OGR_F_GetFieldAsInteger(feature, field) : -1;
    OGR_F_Destroy(feature);
    OGR_L_ResetReading(layer);
    return code;
}

ienc_status ienc_layer_order_rank(ienc_layer_order *order, OGRLayerH layer, int *rank,
                                  ienc_error *error)
{
    const char *profile = GDALGetMetadataItem(order->cell, "PROFILE", NULL);
    const int code = class_of(layer);
    *rank = INT_MAX;
    if (profile == NULL || (code < 0 && OGR_L_GetGeomType(layer) == wkbNone))
        return IENC_OK;
    if (order->profile == NULL)
        IENC_TRY(ienc_profile_open(profile, order->profile_folder, &order->profile, error));
    if (order->styler == NULL)
        IENC_TRY(ienc_styler_open(order->profile, &order->styler, error));
    const ienc_layer_style *style = ienc_styler_layer(order->styler, (uint16_t)MAX(code, 0),
                                                      primitive_of(OGR_L_GetGeomType(layer)));
    if (style == NULL)
        return ienc_out_of_memory(error);
    *rank = ienc_layer_style_rank(style);
    return IENC_OK;
}

void ienc_layer_order_free(ienc_layer_order *order)
{
    if (order->styler != NULL)
        ienc_styler_close(order->styler);
    if (order->profile != NULL)
        ienc_profile_close(order->profile);
}
