#include "convert/format.h"

#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"

#include "convert/checked_files.h"

/* Where GDAL's defaults would lose something, or its metadata do not tell enough. */
typedef struct quirks {
    const char *driver;
    const char *extension; /* this driver is chosen for files with this extension */
    const char *dataset_options, *layer_options;
    size_t longest_text;
    bool needs_geometry, hides_tables, breaks_on_domains;
} quirks;

static const quirks known_quirks[] = {
    {"GPKG", .extension = "gpkg"},
    {"InlandENC", .extension = "000"},
    {"ESRI Shapefile", .extension = "shp", .layer_options = "ENCODING=UTF-8", .longest_text = 254},
    {"GeoJSON", .extension = "geojson"},
    {"CSV", .extension = "csv", .layer_options = "GEOMETRY=AS_WKT CREATE_CSVT=YES"},
    {"SQLite", .extension = "sqlite", .layer_options = "LAUNDER=NO", .hides_tables = true},
    {"PGDUMP", .extension = "sql", .layer_options = "LAUNDER=NO"},
    {"FlatGeobuf", .extension = "fgb", .needs_geometry = true},
    {"Parquet", .extension = "parquet", .breaks_on_domains = true},
    {"Arrow", .extension = "arrow", .breaks_on_domains = true},
    {"MapInfo File", .extension = "tab", .longest_text = 254},
    {"LIBKML", .extension = "kml"},
    {"DXF", .extension = "dxf", .needs_geometry = true},
    {"DGN", .extension = "dgn", .needs_geometry = true},
    {"OGR_GMT", .extension = "gmt", .needs_geometry = true},
};

static bool has_capability(GDALDriverH driver, const char *name)
{
    return GDALGetMetadataItem(driver, name, NULL) != NULL;
}

static bool writes_vectors(GDALDriverH driver)
{
    return driver != NULL && has_capability(driver, GDAL_DCAP_VECTOR) &&
           has_capability(driver, GDAL_DCAP_CREATE);
}

/* The first of the driver's extensions; "" if it has none. */
static void first_extension(GDALDriverH driver, char extension[IENC_EXTENSION_SIZE])
{
    const char *all = GDALGetMetadataItem(driver, GDAL_DMD_EXTENSIONS, NULL);
    CPLStrlcpy(extension, all != NULL ? all : "", IENC_EXTENSION_SIZE);
    extension[strcspn(extension, " ")] = '\0';
}

static GDALDriverH driver_of_extension(const char *extension)
{
    for (size_t i = 0; i < IENC_COUNT(known_quirks); i++)
        if (EQUAL(known_quirks[i].extension, extension) &&
            GDALGetDriverByName(known_quirks[i].driver) != NULL)
            return GDALGetDriverByName(known_quirks[i].driver);
    for (int i = 0; i < GDALGetDriverCount() && extension[0] != '\0'; i++) {
        GDALDriverH driver = GDALGetDriver(i);
        char own[IENC_EXTENSION_SIZE];
        first_extension(driver, own);
        if (EQUAL(own, extension) && writes_vectors(driver))
            return driver;
    }
    return NULL;
}

const char *ienc_output_format_of_path(const char *path)
{
    const char *dot = strrchr(CPLGetFilename(path), '.');
    GDALDriverH driver = dot != NULL ? driver_of_extension(dot + 1) : NULL;
    return driver != NULL ? GDALGetDriverShortName(driver) : NULL;
}

static char **join_options(const char *own, CSLConstList given)
{
    return CSLMerge(CSLTokenizeString2(own != NULL ? own : "", " ", 0), given);
}

ienc_status ienc_output_format_open(ienc_output_format *format, const char *name,
                                    CSLConstList dataset_options, CSLConstList layer_options,
                                    ienc_error *error)
{
    GDALDriverH driver = GDALGetDriverByName(EQUAL(name, "Shapefile") ? "ESRI Shapefile" : name);
    if (driver == NULL)
        driver = driver_of_extension(EQUAL(name, "GeoPackage") ? "gpkg" : name);
    *format = (ienc_output_format){.driver = driver};
    if (!writes_vectors(driver))
        return ienc_fail(error, IENC_INVALID,
                         "%s is no vector format that GDAL writes; `ogrinfo --formats` lists them",
                         name);

    format->name = GDALGetDriverShortName(driver);
    quirks own = {0};
    for (size_t i = 0; i < IENC_COUNT(known_quirks); i++)
        if (EQUAL(known_quirks[i].driver, format->name))
            own = known_quirks[i];
    if (own.extension != NULL)
        CPLStrlcpy(format->extension, own.extension, sizeof format->extension);
    else
        first_extension(driver, format->extension);
    if (format->extension[0] == '\0')
        return ienc_fail(error, IENC_INVALID,
                         "%s is no format of files; ogr2ogr can write to it from an exchange set",
                         format->name);

    format->is_geopackage = EQUAL(format->name, "GPKG");
    format->is_cell = EQUAL(format->name, "InlandENC");
    /* DXF and DGN declare many layers, and take one. */
    format->has_file_per_layer =
        own.needs_geometry || !has_capability(driver, GDAL_DCAP_MULTIPLE_VECTOR_LAYERS);
    format->hides_tables = own.hides_tables;
    format->needs_geometry = own.needs_geometry;
    format->breaks_on_domains = own.breaks_on_domains;
    /* Some raster formats, such as netCDF, declare virtual files but can only read them. */
    format->needs_checked_files = !format->is_cell && has_capability(driver, GDAL_DCAP_VIRTUALIO) &&
                                  !has_capability(driver, GDAL_DCAP_RASTER);
    if (format->needs_checked_files)
        ienc_checked_files_install();
    format->longest_text = own.longest_text;
    format->dataset_options = join_options(own.dataset_options, dataset_options);
    format->layer_options = join_options(own.layer_options, layer_options);
    return IENC_OK;
}

void ienc_output_format_free(ienc_output_format *format)
{
    CSLDestroy(format->dataset_options);
    CSLDestroy(format->layer_options);
}
