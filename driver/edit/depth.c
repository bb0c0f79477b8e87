#include "edit/depth.h"

#include <math.h>

/* Each gives NaN if the feature has none. */

static double z_of(OGRFeatureH feature)
{
    OGRGeometryH point = OGR_F_GetGeometryRef(feature);
    const bool has_z = point != NULL && wkbFlatten(OGR_G_GetGeometryType(point)) == wkbPoint &&
                       OGR_G_Is3D(point) && !OGR_G_IsEmpty(point);
    return has_z ? OGR_G_GetZ(point, 0) : NAN;
}

static double depth_of(OGRFeatureH feature)
{
    const int field = OGR_F_GetFieldIndex(feature, "DEPTH");
    return field >= 0 && OGR_F_IsFieldSetAndNotNull(feature, field)
               ? OGR_F_GetFieldAsDouble(feature, field)
               : NAN;
}

void ienc_edit_settle_depth(const ienc_chart *chart, OGRFeatureH edited, OGRFeatureH old)
{
    const double z = z_of(edited), depth = depth_of(edited);
    if (isnan(z) || isnan(depth) || z == depth)
        return;
    OGRGeometryH point = OGR_F_GetGeometryRef(edited);
    if (z == z_of(old)) {
        OGR_G_SetPoint(point, 0, OGR_G_GetX(point, 0), OGR_G_GetY(point, 0), depth);
    } else if (depth == depth_of(old)) {
        OGR_F_SetFieldDouble(edited, OGR_F_GetFieldIndex(edited, "DEPTH"), z);
        if (z == 0)
            ienc_warn(&chart->reporter,
                      "%s: sounding %lld: its Z is now 0, which QGIS gives a point by default, so "
                      "its depth changes from %g to 0",
                      chart->path, (long long)OGR_F_GetFID(old), depth);
    }
}
