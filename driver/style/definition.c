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
#include "style/expression.h"
#include "style/name_check.h"
#include "style/source.h"
#include "style/xml.h"

#define CHART_DRIVER "InlandENC"
#define GEOPACKAGE_DRIVER "GPKG"
#define LOG_DRIVER "InlandAIS"
#define LOG_PREFIX LOG_DRIVER ":"

/* A dataset whose layers are being added. */
typedef struct origin {
    const char *path, *driver;
    const char *profile;         /* if the dataset names none */
    const char *subset;          /* an SQL condition that takes some of its cells; or NULL */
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
    if (from->subset != NULL)
        ienc_buffer_printf(&source, "|subset=%s", from->subset);
    return keep(&definition->arena, &source);
}

static ienc_status write_style(const ienc_qgis_layer *layer, bool is_log, ienc_buffer *style,
                               ienc_error *error)
{
    for (size_t i = 0; is_log && i < layer->portrayal.rule_count; i++)
        IENC_TRY(ienc_style_check_names(&layer->portrayal.rules[i], layer->styles->sheet.profile,
                                        layer->definition, error));
    put_crs(OGR_L_GetSpatialRef(layer->features), style);
    IENC_TRY(ienc_qgis_write_renderer(layer, style, error));
    IENC_TRY(ienc_qgis_write_labels(layer, style, error));
    return is_log ? IENC_OK : ienc_qgis_write_form(layer, style, error);
}

static ienc_status add_layer(ienc_definition *definition, const origin *from,
                             const ienc_style_source *dataset, OGRLayerH source, ienc_error *error)
{
    static const char *const geometries[] = {NULL, "Point", "Line", "Polygon"};
    if (OGR_L_GetGeomType(source) == wkbNone)
        return IENC_OK;
    OGR_L_SetAttributeFilter(source, from->subset);
    const bool is_empty = from->subset != NULL && OGR_L_GetFeatureCount(source, TRUE) <= 0;
    OGR_L_SetAttributeFilter(source, NULL);
    ienc_qgis_layer layer;
    IENC_TRY(ienc_style_source_layer(dataset, source, ienc_qgis_class_of(source), &layer, error));
    if (is_empty || layer.portrayal.rule_count == 0)
        return IENC_OK;

    ienc_buffer style = {0};
    const ienc_status status = write_style(&layer, from->model.is_log, &style, error);
    ienc_arena *arena = &definition->arena;
    ienc_definition_layer added = from->model;
    added.style = keep(arena, &style);
    IENC_TRY(status);

    const ienc_qgis_group group = ienc_qgis_group_of(&layer);
    added.group = ienc_arena_string(arena, group.title);
    added.shown = group.shown;
    added.class_name = ienc_arena_string(arena, layer.class_name);
    added.title = from->subset != NULL && from->model.usage == 0
                      ? ienc_arena_printf(arena, "%s (%s)", layer.title,
                                          ienc_qgis_title(layer.styles, "overlay"))
                      : ienc_arena_string(arena, layer.title);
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
    if (EQUAL(from->driver, CHART_DRIVER))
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

/* The condition that takes the cells of a usage; NULL, with `*takes_all`, if there are no others.
 */
static const char *subset_of(const ienc_style_source *source, uint32_t usage, ienc_arena *arena,
                             bool *takes_all)
{
    ienc_buffer sql = {0};
    *takes_all = true;
    ienc_array_for (const ienc_style_cell, cell, &source->cells) {
        *takes_all &= cell->usage == usage;
        if (cell->usage != usage)
            continue;
        char *name = CPLEscapeString(cell->name, -1, CPLES_SQL);
        ienc_buffer_printf(&sql, "%s'%s'", sql.size > 0 ? "," : "\"" IENC_CELL_FIELD "\" IN (",
                           name);
        CPLFree(name);
    }
    ienc_buffer_byte(&sql, ')');
    const char *kept = keep(arena, &sql);
    return *takes_all ? NULL : kept;
}

/* Adds the layers of those cells of the dataset that have the usage of `first`. Each usage needs
 * layers of its own, or a coarse cell's water would hide a detailed cell's land. */
static ienc_status add_usage(ienc_definition *definition, origin from,
                             const ienc_style_source *source, const ienc_style_cell *first,
                             ienc_error *error)
{
    bool takes_all = true;
    from.subset = subset_of(source, first->usage, &definition->arena, &takes_all);
    if (!takes_all && from.subset == NULL)
        return ienc_out_of_memory(error);
    from.model.usage = first->usage;
    from.model.scale = first->usage != 0 ? first->scale : 0;
    for (int i = 0; i < GDALDatasetGetLayerCount(source->dataset); i++)
        IENC_TRY(
            add_layer(definition, &from, source, GDALDatasetGetLayer(source->dataset, i), error));
    return IENC_OK;
}

static ienc_status add_usages(ienc_definition *definition, const origin *from,
                              ienc_style_source *source, ienc_error *error)
{
    IENC_TRY(ienc_style_source_open(source, error));
    ienc_array_for (ienc_qgis_sheet *, styles, &source->sheets)
        if ((*styles)->sheet.misspelling.status != IENC_OK)
            return (*error = (*styles)->sheet.misspelling).status;
    if (from->model.is_log)
        return add_usage(definition, *from, source, &(ienc_style_cell){0}, error);
    if (source->cells.count == 0)
        return ienc_fail(error, IENC_INVALID,
                         "%s: it has no layer " IENC_HEADER_LAYER
                         ", so it was not converted from cells",
                         from->path);
    ienc_array_for (const ienc_style_cell, cell, &source->cells) {
        const ienc_style_cell *first = source->cells.items;
        while (first->usage != cell->usage)
            first++;
        if (first == cell)
            IENC_TRY(add_usage(definition, *from, source, cell, error));
    }
    if (definition->cell_count++ == 0)
        definition->first_profile = ienc_arena_string(
            &definition->arena, ienc_profile_name(source->sheets.items[0]->sheet.profile));
    return IENC_OK;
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
    ienc_style_source source = {
        .dataset = dataset,
        .profile = from->profile,
        .profile_dir = ienc_chosen_profile_folder(definition->options.profile_dir),
        .language = definition->language,
    };
    const ienc_status status = add_usages(definition, from, &source, error);
    if (status != IENC_OK)
        definition->layers.count = count_before;
    ienc_style_source_close(&source);
    GDALClose(dataset);
    return status;
}

static bool is_taken_by(const char *path, const char *name)
{
    GDALDriverH driver = GDALIdentifyDriverEx(path, GDAL_OF_VECTOR, NULL, NULL);
    return driver != NULL && EQUAL(GDALGetDriverShortName(driver), name);
}

bool ienc_cell_is_recognised(const char *path)
{
    return is_taken_by(path, CHART_DRIVER);
}

bool ienc_definition_is_geopackage(const char *path)
{
    return EQUAL(CPLGetExtension(path), "gpkg") && is_taken_by(path, GEOPACKAGE_DRIVER);
}

/* The open options with which QGIS sees the cell as we do. */
static char **open_options(const ienc_definition *definition, const ienc_chart *chart)
{
    const ienc_chart_options *given = &definition->options;
    char **options = CSLSetNameValue(NULL, "FILE_PATHS", "YES");
    if (ienc_chosen_profile(given->profile) != NULL || !ienc_cell_is_recognised(chart->path))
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
    if (definition->language != IENC_LANGUAGE_NATIONAL)
        options = CSLSetNameValue(options, "LANGUAGE", ienc_language_word(definition->language));
    return options;
}

ienc_status ienc_definition_add_cell(ienc_definition *definition, const char *path,
                                     const char *name, ienc_error *error)
{
    ienc_chart *chart = NULL;
    IENC_TRY(ienc_listing_open_chart(NULL, path, &definition->options, &chart, error));
    const origin cell = {
        .path = path,
        .driver = CHART_DRIVER,
        .profile = ienc_profile_name(chart->profile),
        .options = open_options(definition, chart),
        .model.origin = ienc_arena_string(&definition->arena, name),
    };
    const ienc_status status = add_origin(definition, &cell, error);
    CSLDestroy(cell.options);
    ienc_chart_close(chart);
    return status;
}

ienc_status ienc_definition_add_geopackage(ienc_definition *definition, const char *path,
                                           ienc_error *error)
{
    const char *profile = ienc_chosen_profile(definition->options.profile);
    const origin geopackage = {
        .path = path,
        .driver = GEOPACKAGE_DRIVER,
        .profile = profile != NULL ? profile : "ienc",
        .model.origin = ienc_arena_string(&definition->arena, CPLGetBasename(path)),
    };
    return add_origin(definition, &geopackage, error);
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
    const origin log = {
        .path = path,
        .profile = name != NULL ? name : "ienc",
        .driver = LOG_DRIVER,
        .model = {.origin = ienc_arena_string(&definition->arena, CPLGetFilename(path)),
                  .is_log = true},
    };
    const ienc_status status = add_origin(definition, &log, error);
    definition->log_count += status == IENC_OK;
    return status;
}

void ienc_definition_free(ienc_definition *definition)
{
    ienc_array_free(&definition->layers);
    ienc_arena_free(&definition->arena);
}
