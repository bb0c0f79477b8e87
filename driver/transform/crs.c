#include "transform/crs.h"

#include "cpl_conv.h"
#include "cpl_string.h"

#include "transform/operation.h"

ienc_status ienc_crs_parse(const char *text, OGRSpatialReferenceH *crs, ienc_error *error)
{
    *crs = OSRNewSpatialReference(NULL);
    OSRSetAxisMappingStrategy(*crs, OAMS_TRADITIONAL_GIS_ORDER);
    CPLPushErrorHandler(CPLQuietErrorHandler);
    const bool is_known = OSRSetFromUserInput(*crs, text) == OGRERR_NONE;
    CPLPopErrorHandler();
    if (is_known && (OSRIsGeographic(*crs) || OSRIsProjected(*crs)))
        return IENC_OK;
    OSRRelease(*crs);
    *crs = NULL;
    return ienc_fail(error, IENC_INVALID, "%s is %s", text,
                     is_known ? "neither a geographic nor a projected CRS"
                              : "no CRS that PROJ knows");
}

ienc_status ienc_crs_from_epsg(int epsg, OGRSpatialReferenceH *crs, ienc_error *error)
{
    char text[sizeof "EPSG:-2147483648"];
    CPLsnprintf(text, sizeof text, "EPSG:%d", epsg);
    return ienc_crs_parse(text, crs, error);
}

static OGRSpatialReferenceH new_unbound(const char *wkt)
{
    PJ_CONTEXT *context = ienc_operation_context_new();
    if (context == NULL)
        return NULL;
    PJ *bound = proj_create(context, wkt);
    PJ *base = bound != NULL ? proj_get_source_crs(context, bound) : NULL;
    const char *text = base != NULL ? proj_as_wkt(context, base, PJ_WKT2_2019, NULL) : NULL;
    OGRSpatialReferenceH crs = NULL;
    ienc_error ignored;
    if (text != NULL)
        (void)ienc_crs_parse(text, &crs, &ignored);
    proj_destroy(base);
    proj_destroy(bound);
    proj_context_destroy(context);
    return crs;
}

OGRSpatialReferenceH ienc_crs_new_storable(OGRSpatialReferenceH crs)
{
    char *newer = NULL, *older = NULL;
    CPLPushErrorHandler(CPLQuietErrorHandler);
    const bool is_unstorable =
        OSRExportToWktEx(crs, &newer, (const char *const[]){"FORMAT=WKT2_2019", NULL}) ==
            OGRERR_NONE &&
        STARTS_WITH(newer, "BOUNDCRS") &&
        OSRExportToWktEx(crs, &older, (const char *const[]){"FORMAT=WKT1_GDAL", NULL}) !=
            OGRERR_NONE;
    CPLPopErrorHandler();
    OGRSpatialReferenceH storable = is_unstorable ? new_unbound(newer) : NULL;
    CPLFree(newer);
    CPLFree(older);
    return storable;
}
