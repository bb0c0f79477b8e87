#include "merge/layer_order.h"

#include <limits.h>

#include "cell/geometry_type.h"
#include "style/qgis.h"

ienc_status ienc_layer_order_rank(ienc_layer_order *order, OGRLayerH layer, int *rank,
                                  ienc_error *error)
{
    const char *profile = GDALGetMetadataItem(order->cell, "PROFILE", NULL);
    const uint16_t code = ienc_qgis_class_of(layer);
    *rank = INT_MAX;
    if (profile == NULL || (code == 0 && OGR_L_GetGeomType(layer) == wkbNone))
        return IENC_OK;
    if (order->profile == NULL)
        IENC_TRY(ienc_profile_open(profile, order->profile_folder, &order->profile, error));
    if (order->styler == NULL)
        IENC_TRY(ienc_styler_open(order->profile, &order->styler, error));
    const ienc_layer_style *style =
        ienc_styler_layer(order->styler, code, ienc_primitive_of_type(OGR_L_GetGeomType(layer)));
    if (style == NULL)
        return ienc_out_of_memory(error);
    *rank = ienc_layer_style_rank(style);
    return IENC_OK;
}

void ienc_layer_order_free(ienc_layer_order *order)
{
    ienc_styler_close(order->styler);
    ienc_profile_close(order->profile);
}
