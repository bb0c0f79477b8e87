#include "convert/ranker.h"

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

ienc_status ienc_ranker_rank(ienc_ranker *ranker, OGRLayerH layer, int *rank, ienc_error *error)
{
    const char *profile = GDALGetMetadataItem(ranker->cell, "PROFILE", NULL);
    const int code = class_of(layer);
    *rank = INT_MAX;
    if (profile == NULL || (code < 0 && OGR_L_GetGeomType(layer) == wkbNone))
        return IENC_OK;
    if (ranker->profile == NULL)
        IENC_TRY(ienc_profile_open(profile, ranker->profile_folder, &ranker->profile, error));
    if (ranker->styler == NULL)
        IENC_TRY(ienc_styler_open(ranker->profile, &ranker->styler, error));
    const ienc_layer_style *style = ienc_styler_layer(ranker->styler, (uint16_t)MAX(code, 0),
                                                      primitive_of(OGR_L_GetGeomType(layer)));
    if (style == NULL)
        return ienc_out_of_memory(error);
    *rank = ienc_layer_style_rank(style);
    return IENC_OK;
}

void ienc_ranker_free(ienc_ranker *ranker)
{
    if (ranker->styler != NULL)
        ienc_styler_close(ranker->styler);
    if (ranker->profile != NULL)
        ienc_profile_close(ranker->profile);
}
