#include "validate/report_gpkg.h"

#include <string.h>

#include "cpl_conv.h"
#include "gdal.h"
#include "ogr_srs_api.h"

#include "base/staging.h"
#include "layout/style_table.h"
#include "profile/names.h"
#include "transform/projector.h"

#define LAYER_NAME "findings"

enum { EPSG_WGS84 = 4326 };

struct ienc_report_gpkg {
    ienc_staging draft;
    GDALDatasetH dataset;
    OGRLayerH layer;
    int epsg;
};

/* Named as in the JSON report; set_fields() gives the values in this order. */
static const char *const field_names[] = {"cell",  "check", "severity", "message", "lnam",
                                          "class", "name",  "record",   "file",    "profile"};

static ienc_status gdal_failed(const ienc_report_gpkg *gpkg, ienc_error *error)
{
    return ienc_fail(error, IENC_IO, "%s: cannot be written: %s", gpkg->draft.target,
                     CPLGetLastErrorMsg());
}

/* Whether the file has findings, and no layer of the user's. */
static bool is_report(const char *path)
{
    static const char *const drivers[] = {"GPKG", NULL};
    CPLPushErrorHandler(CPLQuietErrorHandler);
    GDALDatasetH dataset = GDALOpenEx(path, GDAL_OF_VECTOR, drivers, NULL, NULL);
    CPLPopErrorHandler();
    if (dataset == NULL)
        return false;
    bool has_findings = false, has_other = false;
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset); i++) {
        const char *name = OGR_L_GetName(GDALDatasetGetLayer(dataset, i));
        has_findings |= EQUAL(name, LAYER_NAME);
        has_other |= !EQUAL(name, LAYER_NAME) && !EQUAL(name, IENC_STYLE_LAYER);
    }
    GDALClose(dataset);
    return has_findings && !has_other;
}

/* An interrupted run leaves its draft. */
static ienc_status remove_old_drafts(const char *path, ienc_error *error)
{
    char *folder = VSIStrdup(CPLGetDirname(path));
    const ienc_status status =
        folder != NULL ? ienc_staging_sweep(folder, &path, 1, error) : ienc_out_of_memory(error);
    VSIFree(folder);
    return status;
}

static ienc_status open_dataset(ienc_report_gpkg *gpkg, const char *path, ienc_error *error)
{
    const char *dot = strrchr(path, '.');
    if (dot == NULL || !EQUAL(dot, ".gpkg"))
        return ienc_fail(error, IENC_INVALID, "%s: the name of a report must end in .gpkg", path);
    GDALDriverH driver = GDALGetDriverByName("GPKG");
    if (driver == NULL)
        return ienc_fail(error, IENC_UNSUPPORTED, "%s: this GDAL has no GeoPackage driver", path);
    if (ienc_file_exists(path) && !is_report(path))
        return ienc_fail(error, IENC_INVALID,
                         "%s: holds something other than findings, which a report would replace",
                         path);
    IENC_TRY(remove_old_drafts(path, error));
    IENC_TRY(ienc_staging_begin(&gpkg->draft, path, error));
    gpkg->dataset = GDALCreate(driver, gpkg->draft.path, 0, 0, 0, GDT_Unknown, NULL);
    if (gpkg->dataset == NULL || GDALDatasetStartTransaction(gpkg->dataset, FALSE) != OGRERR_NONE)
        return gdal_failed(gpkg, error);
    return IENC_OK;
}

ienc_status ienc_report_gpkg_begin(const char *path, ienc_report_gpkg **gpkg, ienc_error *error)
{
    *gpkg = calloc(1, sizeof **gpkg);
    if (*gpkg == NULL)
        return ienc_out_of_memory(error);
    const ienc_status status = open_dataset(*gpkg, path, error);
    if (status != IENC_OK) {
        ienc_report_gpkg_free(*gpkg);
        *gpkg = NULL;
    }
    return status;
}

static ienc_status create_layer(ienc_report_gpkg *gpkg, int epsg, ienc_error *error)
{
    if (gpkg->layer != NULL)
        return IENC_OK;
    gpkg->epsg = epsg != 0 ? epsg : EPSG_WGS84;
    OGRSpatialReferenceH crs = NULL;
    IENC_TRY(ienc_crs_from_epsg(gpkg->epsg, &crs, error));
    gpkg->layer = GDALDatasetCreateLayer(gpkg->dataset, LAYER_NAME, crs, wkbPoint, NULL);
    OSRRelease(crs);
    bool created = gpkg->layer != NULL;
    for (size_t i = 0; i < IENC_COUNT(field_names) && created; i++)
        created = ienc_layer_create_field(gpkg->layer, field_names[i], OFTString, OFSTNone);
    return created ? IENC_OK : gdal_failed(gpkg, error);
}

static void set_fields(OGRFeatureH feature, const ienc_finding *finding)
{
    const char *const values[IENC_COUNT(field_names)] = {
        finding->cell,    finding->check,  ienc_severity_name(finding->severity),
        finding->message, finding->lnam,   finding->acronym,
        finding->name,    finding->record, finding->file,
        finding->profile};
    for (size_t i = 0; i < IENC_COUNT(values); i++)
        if (values[i][0] != '\0')
            OGR_F_SetFieldString(feature, (int)i, values[i]);
}

static bool add_finding(const ienc_report_gpkg *gpkg, const ienc_finding *finding,
                        OGRCoordinateTransformationH transformation)
{
    OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(gpkg->layer));
    set_fields(feature, finding);
    double x = finding->longitude, y = finding->latitude;
    if (finding->has_position &&
        (transformation == NULL || OCTTransform(transformation, 1, &x, &y, NULL))) {
        OGRGeometryH point = OGR_G_CreateGeometry(wkbPoint);
        OGR_G_SetPoint_2D(point, 0, x, y);
        OGR_F_SetGeometryDirectly(feature, point);
    }
    const bool added = OGR_L_CreateFeature(gpkg->layer, feature) == OGRERR_NONE;
    OGR_F_Destroy(feature);
    return added;
}

ienc_status ienc_report_gpkg_add(ienc_report_gpkg *gpkg, const ienc_validation_result *outcome,
                                 ienc_error *error)
{
    IENC_TRY(create_layer(gpkg, outcome->epsg, error));
    bool added = true;
    OGRCoordinateTransformationH transformation = NULL;
    if (outcome->epsg != 0 && outcome->epsg != gpkg->epsg) {
        OGRSpatialReferenceH source = NULL;
        IENC_TRY(ienc_crs_from_epsg(outcome->epsg, &source, error));
        transformation = OCTNewCoordinateTransformation(source, OGR_L_GetSpatialRef(gpkg->layer));
        OSRRelease(source);
        added = transformation != NULL;
    }
    /* QGIS draws later features over earlier ones, and the worst are to be on top. */
    for (size_t i = outcome->findings.list.count; i-- > 0 && added;)
        added = add_finding(gpkg, &outcome->findings.list.items[i], transformation);
    if (transformation != NULL)
        OCTDestroyCoordinateTransformation(transformation);
    return added ? IENC_OK : gdal_failed(gpkg, error);
}

static void put_style(ienc_buffer *qml)
{
    static const struct {
        const char *colour, *size;
    } marks[IENC_SEVERITY_COUNT] = {{"215,25,28", "4"}, {"245,130,30", "3"}, {"255,225,60", "2"}};
    ienc_buffer_puts(qml, "<qgis version=\"3.22\" styleCategories=\"Symbology|MapTips\">"
                          "<renderer-v2 type=\"categorizedSymbol\" attr=\"severity\"><categories>");
    for (ienc_severity i = 0; i < IENC_SEVERITY_COUNT; i++)
        ienc_buffer_printf(qml,
                           "<category value=\"%s\" label=\"%s\" symbol=\"%d\" render=\"true\"/>",
                           ienc_severity_name(i), ienc_severity_name(i), (int)i);
    ienc_buffer_puts(qml, "</categories><symbols>");
    for (int i = 0; i < IENC_SEVERITY_COUNT; i++)
        ienc_buffer_printf(qml,
                           "<symbol name=\"%d\" type=\"marker\"><layer class=\"SimpleMarker\">"
                           "<Option type=\"Map\">"
                           "<Option name=\"color\" type=\"QString\" value=\"%s,255\"/>"
                           "<Option name=\"size\" type=\"QString\" value=\"%s\"/>"
                           "</Option></layer></symbol>",
                           i, marks[i].colour, marks[i].size);
    ienc_buffer_puts(qml, "</symbols></renderer-v2></qgis>");
}

ienc_status ienc_report_gpkg_publish(ienc_report_gpkg *gpkg, ienc_error *error)
{
    IENC_TRY(create_layer(gpkg, 0, error));
    ienc_buffer qml = {0};
    put_style(&qml);
    ienc_status status = ienc_buffer_check(&qml, error);
    if (status == IENC_OK)
        status = ienc_style_table_add(gpkg->dataset, gpkg->layer, "severity", NULL,
                                      ienc_buffer_text(&qml), error);
    ienc_buffer_free(&qml);
    IENC_TRY(status);
    if (GDALDatasetCommitTransaction(gpkg->dataset) != OGRERR_NONE)
        return gdal_failed(gpkg, error);

    CPLErrorReset();
    GDALClose(gpkg->dataset);
    gpkg->dataset = NULL;
    if (CPLGetLastErrorType() >= CE_Failure)
        return gdal_failed(gpkg, error);
    return ienc_staging_publish(&gpkg->draft, true, error);
}

void ienc_report_gpkg_free(ienc_report_gpkg *gpkg)
{
    if (gpkg == NULL)
        return;
    if (gpkg->dataset != NULL)
        GDALClose(gpkg->dataset);
    ienc_staging_discard(&gpkg->draft);
    free(gpkg);
}
