#include "edit/identity.h"

#include "cpl_string.h"

#include "base/limits.h"
#include "cell/geometry_type.h"

static OGRGeometryH geometry_of(OGRFeatureH feature)
{
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
    return geometry != NULL && !OGR_G_IsEmpty(geometry) ? geometry : NULL;
}

ienc_status ienc_identity_check_fid(int64_t fid, ienc_error *error)
{
    if (ienc_fid_point(fid) > IENC_MAX_VERTICES)
        return ienc_fail(error, IENC_INVALID,
                         "this feature shares its RCID with another; first write a copy of the "
                         "cell into another folder with ogr2ogr");
    return IENC_OK;
}

ienc_status ienc_identity_keep(OGRFeatureH feature, OGRFeatureH old, ienc_error *error)
{
    static const char *const names[] = {"RCID", "OBJL", "LNAM"};
    const long long fid = OGR_F_GetFID(old);
    for (size_t i = 0; i < IENC_COUNT(names); i++) {
        const int was = OGR_F_GetFieldIndex(old, names[i]),
                  now = OGR_F_GetFieldIndex(feature, names[i]);
        if (!OGR_F_IsFieldSetAndNotNull(old, was))
            continue;
        const char *value = OGR_F_GetFieldAsString(old, was);
        if (OGR_F_IsFieldSetAndNotNull(feature, now) &&
            !EQUAL(OGR_F_GetFieldAsString(feature, now), value))
            return ienc_fail(error, IENC_INVALID,
                             "feature %lld: %s cannot change; delete it and add another", fid,
                             names[i]);
        OGR_F_SetFieldString(feature, now, value);
    }
    OGRGeometryH was = geometry_of(old), now = geometry_of(feature);
    if (was != NULL && (now == NULL || OGR_G_GetDimension(now) != OGR_G_GetDimension(was)))
        return ienc_fail(error, IENC_INVALID, "feature %lld: it must keep a geometry like its %s",
                         fid, OGR_G_GetGeometryName(was));
    return IENC_OK;
}

ienc_status ienc_identity_check_primitive(OGRGeometryH geometry, OGRwkbGeometryType layer_type,
                                          ienc_error *error)
{
    const uint8_t primitive = ienc_primitive_of_type(layer_type);
    if (primitive != IENC_PRIMITIVE_NONE &&
        primitive != IENC_PRIMITIVE_POINT + OGR_G_GetDimension(geometry))
        return ienc_fail(error, IENC_INVALID, "it holds the type %s, not a %s",
                         OGRGeometryTypeToName(layer_type), OGR_G_GetGeometryName(geometry));
    return IENC_OK;
}

bool ienc_identity_has_same_geometry(OGRFeatureH saved, OGRFeatureH edited)
{
    OGRGeometryH was = saved != NULL ? geometry_of(saved) : NULL, now = geometry_of(edited);
    return was != NULL && now != NULL && OGR_G_GetDimension(was) > 0 &&
           OGR_F_IsFieldSetAndNotNull(saved, OGR_F_GetFieldIndex(saved, "LNAM")) &&
           OGR_G_Equals(was, now);
}
