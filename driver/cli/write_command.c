/* ienc write: a cell from the layers of any dataset that GDAL reads. */
#include <stdio.h>

#include "cpl_string.h"
#include "gdal.h"

#include "base/file.h"
#include "cli/command.h"
#include "writer/writer.h"

static ienc_status add_layer(ienc_writer *writer, OGRLayerH source, ienc_error *error)
{
    ienc_source_layer *layer = NULL;
    ienc_status status = ienc_writer_add_layer(writer, OGR_L_GetName(source),
                                               OGR_L_GetSpatialRef(source), &layer, error);
    CPLErrorReset();
    for (OGRFeatureH feature; status == IENC_OK && (feature = OGR_L_GetNextFeature(source));) {
        status = ienc_writer_add(writer, layer, feature, error);
        OGR_F_Destroy(feature);
    }
    if (status == IENC_OK && CPLGetLastErrorType() >= CE_Failure)
        return ienc_fail(error, IENC_IO, "the layer %s cannot be read to its end",
                         OGR_L_GetName(source));
    return status;
}

static ienc_status add_source(ienc_writer *writer, const char *path, ienc_error *error)
{
    CPLPushErrorHandler(CPLQuietErrorHandler);
    GDALDriverH driver = GDALIdentifyDriverEx(path, GDAL_OF_VECTOR, NULL, NULL);
    CPLPopErrorHandler();
    /* These hide the tables that have no geometry, and so the header. */
    const char *name = driver != NULL ? GDALGetDriverShortName(driver) : "";
    const char *const options[] = {
        EQUAL(name, "SQLite") || EQUAL(name, "PostgreSQL") ? "LIST_ALL_TABLES=YES" : NULL, NULL};
    GDALDatasetH source =
        GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, NULL, options, NULL);
    if (source == NULL)
        return ienc_fail(error, IENC_IO, "no cell is written, since a source cannot be opened");
    ienc_status status = IENC_OK;
    for (int i = 0; status == IENC_OK && i < GDALDatasetGetLayerCount(source); i++)
        status = add_layer(writer, GDALDatasetGetLayer(source, i), error);
    GDALClose(source);
    return status;
}

static ienc_status write_cell(const ienc_arguments *arguments, const ienc_writer_options *options,
                              ienc_error *error)
{
    if (ienc_file_exists(options->path) && ienc_arguments_get(arguments, "overwrite") == NULL)
        return ienc_fail(error, IENC_IO, "%s exists; --overwrite replaces it", options->path);
    ienc_writer *writer = NULL;
    ienc_status status = ienc_writer_new(options, &writer, error);
    for (size_t i = 0; status == IENC_OK && i < arguments->operands.count; i++)
        status = add_source(writer, arguments->operands.items[i], error);
    if (status == IENC_OK)
        status = ienc_writer_save(writer, error);
    ienc_writer_free(writer);
    return status;
}

static int run(const ienc_arguments *arguments)
{
    ienc_writer_options options = {.path = ienc_arguments_get(arguments, "output")};
    if (options.path == NULL || options.path[0] == '\0')
        return ienc_command_misused(arguments->command, "-o CELL.000 is missing");
    char **creation = ienc_arguments_list(arguments, "dsco");
    options.creation = creation;
    ienc_error error;
    const ienc_status status = write_cell(arguments, &options, &error);
    CSLDestroy(creation);
    if (status != IENC_OK)
        return ienc_command_failed(&error);
    puts(options.path);
    return IENC_EXIT_OK;
}

static const ienc_flag flags[] = {
    {"output", 'o', "CELL.000", "the cell to write"},
    {"dsco", 0, "KEY=VALUE", "a creation option, such as PROFILE=ru; may be repeated"},
    {"overwrite", 0, NULL, "replace a cell that is there"},
    {0},
};

const ienc_command ienc_write_command = {
    .name = "write",
    .synopsis = "SOURCE... -o CELL.000",
    .summary = "write a cell from the layers of GeoPackages or other datasets",
    .flags = flags,
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
