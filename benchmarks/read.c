/* benchmark_read JOB DRIVER CELL...: prints the seconds that one driver takes for a job.
 *
 *   read    open, and read every feature of every layer
 *   list    open, and get each layer's definition and count
 *   window  open, and read what meets a window of 0.002 degrees in the first depth area
 *   floor   only make and destroy the features that `read` gives, as copies from memory */
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "cpl_conv.h"
#include "gdal.h"
#include "ogr_api.h"

#include "base/platform.h"

static const double WINDOW = 0.002;

static void read_all(OGRLayerH layer)
{
    for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature(layer)) != NULL;)
        OGR_F_Destroy(feature);
}

static double time_copies(OGRLayerH layer)
{
    const size_t count = (size_t)OGR_L_GetFeatureCount(layer, TRUE);
    OGRFeatureH *features = CPLCalloc(count + 1, sizeof *features);
    for (size_t i = 0; i < count; i++)
        features[i] = OGR_L_GetNextFeature(layer);
    const double start = ienc_platform_seconds();
    for (size_t i = 0; i < count; i++)
        OGR_F_Destroy(OGR_F_Clone(features[i]));
    const double seconds = ienc_platform_seconds() - start;
    for (size_t i = 0; i < count; i++)
        OGR_F_Destroy(features[i]);
    CPLFree(features);
    return seconds;
}

/* Both drivers must get the same place, so ours finds it, outside the timing. */
static OGREnvelope find_window(const char *path)
{
    OGREnvelope extent = {0};
    GDALDatasetH cell =
        GDALOpenEx(path, GDAL_OF_VECTOR, (const char *[]){"InlandENC", NULL}, NULL, NULL);
    OGRLayerH depths = cell != NULL ? GDALDatasetGetLayerByName(cell, "DEPARE") : NULL;
    OGRFeatureH first = depths != NULL ? OGR_L_GetNextFeature(depths) : NULL;
    if (first != NULL && OGR_F_GetGeometryRef(first) != NULL)
        OGR_G_GetEnvelope(OGR_F_GetGeometryRef(first), &extent);
    OGR_F_Destroy(first);
    GDALClose(cell);
    const double x = (extent.MinX + extent.MaxX - WINDOW) / 2,
                 y = (extent.MinY + extent.MaxY - WINDOW) / 2;
    return (OGREnvelope){x, x + WINDOW, y, y + WINDOW};
}

/* Negative if the cell does not open. */
static double time_job(const char *job, const char *driver, const char *path)
{
    const bool windowed = strcmp(job, "window") == 0, floor = strcmp(job, "floor") == 0;
    const OGREnvelope window = windowed ? find_window(path) : (OGREnvelope){0};
    const double start = ienc_platform_seconds();
    double copying = 0;
    GDALDatasetH cell =
        GDALOpenEx(path, GDAL_OF_VECTOR, (const char *[]){driver, NULL}, NULL, NULL);
    if (cell == NULL)
        return -1;
    for (int i = 0; i < GDALDatasetGetLayerCount(cell); i++) {
        OGRLayerH layer = GDALDatasetGetLayer(cell, i);
        if (OGR_FD_GetGeomFieldCount(OGR_L_GetLayerDefn(layer)) > 0 && windowed)
            OGR_L_SetSpatialFilterRect(layer, window.MinX, window.MinY, window.MaxX, window.MaxY);
        if (floor)
            copying += time_copies(layer);
        else if (strcmp(job, "list") == 0)
            OGR_L_GetFeatureCount(layer, TRUE);
        else
            read_all(layer);
    }
    GDALClose(cell);
    return floor ? copying : ienc_platform_seconds() - start;
}

int main(int argc, char **argv)
{
    GDALAllRegister();
    CPLPushErrorHandler(CPLQuietErrorHandler);
    double total = 0;
    for (int i = 3; i < argc; i++) {
        const double seconds = time_job(argv[1], argv[2], argv[i]);
        if (seconds < 0) {
            fprintf(stderr, "%s does not open %s\n", argv[2], argv[i]);
            return 1;
        }
        total += seconds;
    }
    printf("%.5f\n", total);
    return 0;
}
