/* Gathers the layers of a definition from cells and logs. */
#include "style/definition.h"

#include <string.h>

#include "cpl_string.h"
#include "gdal.h"
#include "ogr_srs_api.h"

#include "base/file.h"
#include "base/platform.h"
#include "exchange/listing.h"
#include "profile/choice.h"
#include "style/name_check.h"
#include "style/qgis.h"
#include "style/xml.h"

#define CHART_DRIVER "InlandENC"
#define LOG_DRIVER "InlandAIS"
#define LOG_PREFIX LOG_DRIVER ":"

/* Other values of INTU mark overlays, and PRSP 200 a bathymetric cell. */
enum { LAST_USAGE = 9, PRODUCT_BATHYMETRIC = 200 };

/* A dataset whose layers are being added. */
typedef struct origin {
    const char *path, *driver;
    const ienc_profile *profile;
    char **options;              /* which QGIS must pass too */
    ienc_definition_layer model; /* what its layers have in common */
} origin;

/* The length of a prefix such as /vsizip/, behind which the path of a real file begins. */
static size_t archive_prefix(const char *path)
{
    static const char *const prefixes[] = {"/vsizip/", "/vsigzip/"};
    for (size_t i = 0; i < IENC_COUNT(prefixes); i++)
        if (STARTS_WITH(path, prefixes[i]))
            return strlen(prefixes[i]) + (path[strlen(prefixes[i])] == '{');
    return 0;
}

/* `is_member`: the path goes on into an archive, so it cannot be resolved. */
static const char *make_absolute(const char *path, bool is_member, ienc_arena *arena)
{
    if (is_member && !CPLIsFilenameRelative(path))
        return path;
    /* Only the folder is resolved: the updates of a linked cell lie beside the link. */
    const char *folder = ienc_path_resolve(is_member ? "." : CPLGetDirname(path), arena);
    const char *rest = is_member ? path : CPLGetFilename(path);
    return folder != NULL ? ienc_arena_join(arena, folder, "/", rest) : NULL;
}

static void put_path(ienc_definition *definition, const char *path, ienc_buffer *out)
{
    const size_t forcing = STARTS_WITH_CI(path, LOG_PREFIX) ? strlen(LOG_PREFIX) : 0;
    const size_t archive = archive_prefix(path + forcing);
    ienc_buffer_append(out, path, forcing + archive);

    const char *folder = ienc_path_resolve(CPLGetDirname(definition->path), &definition->arena);
    const char *absolute = make_absolute(path + forcing + archive, archive > 0, &definition->arena);
    out->failed |= folder == NULL || absolute == NULL;
    if (folder == NULL || absolute == NULL)
        return;
    int below = FALSE;
    const char *relative = CPLExtractRelativePath(folder, absolute, &below);
    /* GDAL ignores letter case in comparing paths, but most file systems do not. */
    below = below && STARTS_WITH(absolute, folder);
    /* QGIS finds a relative path behind /vsizip/, but not behind a driver's prefix or a brace. */
    below = below && forcing == 0 && (archive == 0 || path[archive - 1] != '{');
    ienc_buffer_puts(out, below ? "./" : "");
    ienc_buffer_puts(out, below ? relative : absolute);
}

static void put_crs(OGRSpatialReferenceH crs, ienc_buffer *out)
{
    char *wkt = NULL;
    if (crs != NULL && OSRExportToWkt(crs, &wkt) == OGRERR_NONE) {
        ienc_buffer_puts(out, "<srs><spatialrefsys>");
        ienc_xml_element(out, "wkt", wkt);
        ienc_buffer_puts(out, "</spatialrefsys></srs>\n");
    }
    CPLFree(wkt);
}

/* Moves the text out of `buffer`. NULL if memory is short. */
static const char *keep(ienc_arena *arena, ienc_buffer *buffer)
{
    const char *text = ienc_buffer_text(buffer);
    text = buffer->failed ? NULL : ienc_arena_string(arena, text);
    ienc_buffer_free(buffer);
    return text;
}

static const char *make_source(ienc_definition *definition, const origin *from, OGRLayerH layer)
{
    ienc_buffer source = {0};
    put_path(definition, from->path, &source);
    ienc_buffer_printf(&source, "|layername=%s", OGR_L_GetName(layer));
    for (char **option = from->options; option != NULL && *option != NULL; option++)
        ienc_buffer_printf(&source, "|option:%s", *option);
    return keep(&definition->arena, &source);
}

static ienc_status add_layer(ienc_definition *definition, const origin *from,
                             ienc_qgis_sheet *styles, OGRLayerH source, ienc_error *error)
{
    static const char *const geometries[] = {NULL, "Point", "Line", "Polygon"};
    ienc_qgis_layer layer;
    IENC_TRY(ienc_qgis_layer_init(&layer, styles, source, ienc_qgis_class_of(source), error));
    if (layer.portrayal.rule_count == 0)
        return IENC_OK;
    for (size_t i = 0; from->model.is_log && i < layer.portrayal.rule_count; i++)
        IENC_TRY(ienc_style_check_names(&layer.portrayal.rules[i], from->profile, layer.definition,
                                        error));

    ienc_buffer style = {0};
    put_crs(OGR_L_GetSpatialRef(source), &style);
    ienc_status status = ienc_qgis_write_renderer(&layer, &style, error);
    if (status == IENC_OK)
        status = ienc_qgis_write_labels(&layer, &style, error);
    ienc_arena *arena = &definition->arena;
    ienc_definition_layer added = from->model;
    added.style = keep(arena, &style);
    IENC_TRY(status);

    const ienc_qgis_group group = ienc_qgis_group_of(&layer);
    added.group = ienc_arena_string(arena, group.title);
    added.shown = group.shown;
    added.class_name = ienc_arena_string(arena, layer.class_name);
    added.title = ienc_arena_string(arena, layer.title);
    added.rank = layer.portrayal.rank;
    added.number = definition->layers.count;
    added.source = make_source(definition, from, source);
    added.geometry = geometries[layer.primitive];
    if (!added.style || !added.group || !added.class_name || !added.title || !added.source ||
        !added.origin || !ienc_array_push(&definition->layers, added))
        return ienc_out_of_memory(error);
    return IENC_OK;
}

static GDALDatasetH open_quietly(const origin *from)
{
    const char *const drivers[] = {from->driver, NULL};
    char **options = CSLDuplicate(from->options);
    if (!from->model.is_log)
        options = CSLSetNameValue(options, "LAYOUT", "GIS");
    /* A cell's warnings were given when it was opened as a chart. */
    CPLPushErrorHandler(CPLQuietErrorHandler);
    CPLErrorReset();
    GDALDatasetH dataset = GDALOpenEx(from->path, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, drivers,
                                      (const char *const *)options, NULL);
    CPLPopErrorHandler();
    CSLDestroy(options);
    return dataset;
}

static ienc_status add_origin(ienc_definition *definition, const origin *from, ienc_error *error)
{
    if (strchr(from->path, '|') != NULL || !CPLIsUTF8(from->path, -1))
        return ienc_fail(error, IENC_INVALID,
                         "%s: QGIS cannot open a path that has a '|' or is not UTF-8", from->path);
    GDALDatasetH dataset = open_quietly(from);
    if (dataset == NULL)
        return ienc_fail(error, IENC_IO, "%s: %s", from->path, CPLGetLastErrorMsg());

    const size_t count_before = definition->layers.count;
    ienc_qgis_sheet styles;
    ienc_status status = ienc_qgis_sheet_open(&styles, from->profile, definition->language, error);
    if (status == IENC_OK && styles.sheet.misspelling.status != IENC_OK)
        status = (*error = styles.sheet.misspelling).status;
    for (int i = 0; status == IENC_OK && i < GDALDatasetGetLayerCount(dataset); i++)
        status = add_layer(definition, from, &styles, GDALDatasetGetLayer(dataset, i), error);
    if (status != IENC_OK)
        definition->layers.count = count_before;
    ienc_sheet_close(&styles.sheet);
    GDALClose(dataset);
    return status;
}

static bool is_taken_unasked(const char *path)
{
    GDALDriverH driver = GDALIdentifyDriverEx(path, GDAL_OF_VECTOR, NULL, NULL);
    return driver != NULL && EQUAL(GDALGetDriverShortName(driver), CHART_DRIVER);
}

/* The open options with which QGIS sees the cell as we do. */
static char **open_options(const ienc_definition *definition, const ienc_chart *chart)
{
    const ienc_chart_options *given = &definition->options;
    char **options = NULL;
    if (ienc_chosen_profile(given->profile) != NULL || !is_taken_unasked(chart->path))
        options = CSLSetNameValue(options, "PROFILE", ienc_profile_name(chart->profile));
    const char *folder = ienc_chosen_profile_folder(given->profile_dir);
    if (folder != NULL) {
        ienc_buffer absolute = {0};
        ienc_platform_resolve(folder, &absolute);
        options = CSLSetNameValue(options, "PROFILE_DIR", ienc_buffer_text(&absolute));
        ienc_buffer_free(&absolute);
    }
    if (given->encoding != NULL)
        options = CSLSetNameValue(options, "ENCODING", given->encoding);
    if (definition->language == IENC_LANGUAGE_ENGLISH)
        options = CSLSetNameValue(options, "LANGUAGE", "EN");
    return options;
}

ienc_status ienc_definition_add_cell(ienc_definition *definition, const char *path,
                                     const char *name, ienc_error *error)
{
    ienc_chart *chart = NULL;
    IENC_TRY(ienc_listing_open_chart(NULL, path, &definition->options, &chart, error));
    const ienc_header *header = &chart->cell->header;
    const bool overlay = header->usage > LAST_USAGE || header->product == PRODUCT_BATHYMETRIC;
    const origin cell = {
        .path = path,
        .driver = CHART_DRIVER,
        .profile = chart->profile,
        .options = open_options(definition, chart),
        .model = {.origin = ienc_arena_string(&definition->arena, name),
                  .usage = overlay ? 0 : header->usage,
                  .scale = overlay ? 0 : header->scale},
    };
    const ienc_status status = add_origin(definition, &cell, error);
    if (status == IENC_OK && definition->cell_count++ == 0)
        definition->first_profile =
            ienc_arena_string(&definition->arena, ienc_profile_name(chart->profile));
    CSLDestroy(cell.options);
    ienc_chart_close(chart);
    return status;
}

bool ienc_definition_is_log(const char *path)
{
    /* Identifying is not enough: a log may begin with more comments than GDAL looks at. */
    GDALDatasetH log =
        open_quietly(&(origin){.path = path, .driver = LOG_DRIVER, .model.is_log = true});
    if (log != NULL)
        GDALClose(log);
    return log != NULL;
}

ienc_status ienc_definition_add_log(ienc_definition *definition, const char *path,
                                    ienc_error *error)
{
    const ienc_chart_options *given = &definition->options;
    const char *name = given->profile != NULL ? given->profile : definition->first_profile;
    origin log = {
        .path = path,
        .driver = LOG_DRIVER,
        .model = {.origin = ienc_arena_string(&definition->arena, CPLGetFilename(path)),
                  .is_log = true},
    };
    IENC_TRY(
        ienc_profile_open(name != NULL ? name : "ienc", given->profile_dir, &log.profile, error));
    const ienc_status status = add_origin(definition, &log, error);
    definition->log_count += status == IENC_OK;
    ienc_profile_close(log.profile);
    return status;
}

void ienc_definition_free(ienc_definition *definition)
{
    ienc_array_free(&definition->layers);
    ienc_arena_free(&definition->arena);
}
