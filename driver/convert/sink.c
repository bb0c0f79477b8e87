#include "convert/sink.h"

#include <errno.h>
#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/buffer.h"
#include "base/staging.h"
#include "convert/checked_files.h"
#include "merge/schema.h"

typedef struct ienc_sink_layer {
    OGRLayerH layer;
    OGRFeatureH feature; /* used again for each one */
    int *fields;         /* for each field of the model's layer, its index here or -1 */
    size_t cut_count, left_out_count;
    int first_cut_field;
} sink_layer;

/* GDAL's configuration while a dataset or a layer is created. */
static void configure(bool is_creating)
{
    static const char *const settings[][2] = {
        /* The file is a draft that a failure discards, so SQLite need not guard it against a crash.
         */
        {"OGR_SQLITE_SYNCHRONOUS", "OFF"},
        {"OGR_SQLITE_JOURNAL", "MEMORY"},
        {"OGR_ARROW_ALLOW_ALL_DIMS", "YES"}, /* soundings have a Z */
    };
    for (size_t i = 0; i < IENC_COUNT(settings); i++)
        CPLSetThreadLocalConfigOption(settings[i][0], is_creating ? settings[i][1] : NULL);
}

/* As ienc_trap_check(), for calls made since errno was cleared. That is the only sign of a full
 * disk from a driver that ignores it and does not write through GDAL's virtual files. */
static ienc_status check_writing(ienc_sink *sink, bool succeeded, const char *otherwise,
                                 ienc_error *error)
{
    const int cause = errno;
    const ienc_status status = ienc_trap_check(sink->trap, succeeded, otherwise, error);
    if (ienc_is_write_failure(cause))
        return ienc_fail(error, IENC_IO, "%s: %s", otherwise, VSIStrerror(cause));
    return status;
}

static ienc_status create_dataset(ienc_sink *sink, const char *path, ienc_error *error)
{
    const ienc_output_format *format = sink->format;
    ienc_buffer name = {0};
    const bool is_checked = format->needs_checked_files && !STARTS_WITH(path, "/vsi");
    ienc_buffer_printf(&name, "%s%s", is_checked ? IENC_CHECKED_PREFIX : "", path);
    if (name.failed) {
        ienc_buffer_free(&name);
        return ienc_out_of_memory(error);
    }
    configure(true);
    sink->dataset = GDALCreate(format->driver, ienc_buffer_text(&name), 0, 0, 0, GDT_Unknown,
                               format->dataset_options);
    ienc_buffer_free(&name);
    configure(false);
    IENC_TRY(
        ienc_trap_check(sink->trap, sink->dataset != NULL, "the output cannot be created", error));

    if (format->is_geopackage)
        GDALSetMetadata(sink->dataset, GDALGetMetadata(sink->model, NULL), NULL);
    sink->is_in_transaction = GDALDatasetTestCapability(sink->dataset, ODsCTransactions) &&
                              GDALDatasetStartTransaction(sink->dataset, FALSE) == OGRERR_NONE;
    return ienc_trap_check(sink->trap, true, "", error);
}

static void release_layers(ienc_sink *sink)
{
    ienc_text_set_free(&sink->domains);
    sink->domains = (ienc_text_set){0};
    ienc_array_for (sink_layer, layer, &sink->layers) {
        OGR_F_Destroy(layer->feature);
        free(layer->fields);
        layer->feature = NULL;
        layer->fields = NULL;
    }
}

static ienc_status close_dataset(ienc_sink *sink, ienc_error *error)
{
    if (sink->dataset == NULL)
        return IENC_OK;
    release_layers(sink);
    errno = 0;
    const bool committed =
        !sink->is_in_transaction || GDALDatasetCommitTransaction(sink->dataset) == OGRERR_NONE;
    GDALClose(sink->dataset);
    sink->dataset = NULL;
    return check_writing(sink, committed, "the output cannot be completed", error);
}

ienc_status ienc_sink_open(ienc_sink *sink, ienc_error *error)
{
    if (sink->crs != NULL && (sink->storable_crs = ienc_crs_new_storable(sink->crs)) != NULL)
        sink->crs = sink->storable_crs;
    return sink->format->has_file_per_layer ? ienc_folder_make(sink->path, error)
                                            : create_dataset(sink, sink->path, error);
}

static ienc_status create_layer_file(ienc_sink *sink, const char *name, ienc_error *error)
{
    IENC_TRY(close_dataset(sink, error));
    if (strpbrk(name, "/\\") != NULL)
        return ienc_fail(error, IENC_INVALID, "the layer name %s cannot name a file", name);
    ienc_buffer path = {0};
    ienc_buffer_printf(&path, "%s/%s.%s", sink->path, name, sink->format->extension);
    const char *text = ienc_buffer_text(&path);
    const ienc_status status =
        path.failed ? ienc_out_of_memory(error) : create_dataset(sink, text, error);
    ienc_buffer_free(&path);
    return status;
}

static void add_domain(ienc_sink *sink, const char *name)
{
    if (name[0] == '\0' || !GDALDatasetTestCapability(sink->dataset, ODsCAddFieldDomain))
        return;
    bool is_new = false;
    if (ienc_text_set_add(&sink->domains, name, &is_new) == IENC_NONE)
        CPLError(CE_Failure, CPLE_OutOfMemory, "out of memory");
    OGRFieldDomainH domain = is_new ? GDALDatasetGetFieldDomain(sink->model, name) : NULL;
    if (domain != NULL && !GDALDatasetAddFieldDomain(sink->dataset, domain, NULL))
        ienc_warn(NULL, "%s takes no field domain %s", sink->format->name, name);
}

static bool create_field(ienc_sink *sink, OGRLayerH layer, OGRFieldDefnH field)
{
    if (!sink->format->breaks_on_domains) {
        add_domain(sink, OGR_Fld_GetDomainName(field));
        return OGR_L_CreateField(layer, field, TRUE) == OGRERR_NONE;
    }
    OGRFieldDefnH plain = OGR_Fld_Create(OGR_Fld_GetNameRef(field), OGR_Fld_GetType(field));
    OGR_Fld_SetAlternativeName(plain, OGR_Fld_GetAlternativeNameRef(field));
    const bool created = OGR_L_CreateField(layer, plain, TRUE) == OGRERR_NONE;
    OGR_Fld_Destroy(plain);
    return created;
}

static ienc_status create_fields(ienc_sink *sink, sink_layer *target, OGRFeatureDefnH model,
                                 ienc_error *error)
{
    const bool takes_fields =
        sink->format->is_cell || OGR_L_TestCapability(target->layer, OLCCreateField);
    for (int i = 0; i < OGR_FD_GetFieldCount(model); i++) {
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(model, i);
        const int before = OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(target->layer));
        const bool created = create_field(sink, target->layer, field);
        const ienc_status status =
            ienc_trap_check(sink->trap, created, "a field cannot be created", error);
        if (status != IENC_OK && takes_fields)
            return status;
        /* By position, as a format may change the name. */
        OGRFeatureDefnH definition = OGR_L_GetLayerDefn(target->layer);
        target->fields[i] = OGR_FD_GetFieldCount(definition) > before
                                ? before
                                : OGR_FD_GetFieldIndex(definition, OGR_Fld_GetNameRef(field));
        if (target->fields[i] < 0 && !sink->format->is_cell)
            ienc_journal_log_once(sink->trap->journal, IENC_LOG_WARNING,
                                  "this format has fixed fields, so attributes are left out");
    }
    return IENC_OK;
}

static char **geopackage_options(OGRLayerH model)
{
    /* Most layers of a cell are small. Scanning one is as quick as an index, whose four tables and
     * six triggers would take longer to make than the layer. A merge's model is empty. */
    const GIntBig fewest_indexed = 1000, count = OGR_L_GetFeatureCount(model, FALSE);
    char **options =
        CSLSetNameValue(NULL, IENC_LAYER_TITLE, GDALGetMetadataItem(model, IENC_LAYER_TITLE, NULL));
    return count > 0 && count < fewest_indexed ? CSLSetNameValue(options, "SPATIAL_INDEX", "NO")
                                               : options;
}

static OGRLayerH create_layer(const ienc_sink *sink, OGRLayerH model)
{
    OGRwkbGeometryType type = OGR_L_GetGeomType(model);
    if (type == wkbNone && sink->format->hides_tables)
        type = wkbUnknown;
    char **options = CSLMerge(sink->format->is_geopackage ? geopackage_options(model) : NULL,
                              sink->format->layer_options);
    OGRLayerH layer = GDALDatasetCreateLayer(sink->dataset, OGR_L_GetName(model),
                                             type != wkbNone ? sink->crs : NULL, type, options);
    CSLDestroy(options);
    return layer;
}

ienc_status ienc_sink_add_layer(ienc_sink *sink, ienc_error *error)
{
    OGRLayerH model = GDALDatasetGetLayer(sink->model, (int)sink->layers.count);
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(model);
    const bool is_left_out = OGR_L_GetGeomType(model) == wkbNone && sink->format->needs_geometry;
    if (sink->format->has_file_per_layer && !is_left_out)
        IENC_TRY(create_layer_file(sink, OGR_L_GetName(model), error));
    if (!ienc_array_push(&sink->layers, (sink_layer){0}))
        return ienc_out_of_memory(error);
    if (is_left_out)
        return IENC_OK;

    sink_layer *target = &sink->layers.items[sink->layers.count - 1];
    target->fields = calloc((size_t)OGR_FD_GetFieldCount(definition) + 1, sizeof *target->fields);
    if (target->fields == NULL)
        return ienc_out_of_memory(error);
    configure(true);
    target->layer = create_layer(sink, model);
    configure(false);
    IENC_TRY(
        ienc_trap_check(sink->trap, target->layer != NULL, "a layer cannot be created", error));
    IENC_TRY(create_fields(sink, target, definition, error));
    /* This makes a GeoPackage create the table now, and so keep the order of the layers. */
    if (sink->format->is_geopackage)
        OGR_L_ResetReading(target->layer);
    target->feature = OGR_F_Create(OGR_L_GetLayerDefn(target->layer));
    return target->feature != NULL ? IENC_OK : ienc_out_of_memory(error);
}

/* Whether the format will cut a text of the feature short. */
static bool count_cut_texts(const ienc_sink *sink, sink_layer *target, OGRFeatureH feature)
{
    const size_t before = target->cut_count;
    for (int i = 0; sink->format->longest_text > 0 && i < OGR_F_GetFieldCount(feature); i++)
        if (OGR_F_IsFieldSetAndNotNull(feature, i) &&
            OGR_Fld_GetType(OGR_F_GetFieldDefnRef(feature, i)) == OFTString &&
            strlen(OGR_F_GetFieldAsString(feature, i)) > sink->format->longest_text &&
            target->cut_count++ == 0)
            target->first_cut_field = i;
    return target->cut_count > before;
}

ienc_status ienc_sink_write(ienc_sink *sink, int layer, OGRFeatureH feature, ienc_error *error)
{
    sink_layer *target = &sink->layers.items[layer];
    if (sink->format->needs_geometry && OGR_F_GetGeometryRef(feature) == NULL) {
        target->left_out_count++;
        return IENC_OK;
    }
    OGRGeometryH geometry = OGR_F_StealGeometry(feature);
    bool written =
        OGR_F_SetFromWithMap(target->feature, feature, TRUE, target->fields) == OGRERR_NONE;
    if (geometry != NULL) {
        OGR_G_AssignSpatialReference(geometry, sink->crs);
        OGR_F_SetGeometryDirectly(target->feature, geometry);
    }
    /* GDAL's own warning of a cut text quotes all of it, and names no layer. */
    sink->trap->is_muted = count_cut_texts(sink, target, feature);
    errno = 0;
    written = written && OGR_L_CreateFeature(target->layer, target->feature) == OGRERR_NONE;
    sink->trap->is_muted = false;
    if (check_writing(sink, written, "a feature cannot be written", error) != IENC_OK)
        return ienc_error_locate(error, "layer %s", OGR_L_GetName(target->layer));
    return IENC_OK;
}

static ienc_status copy_layer(ienc_sink *sink, int layer, ienc_projector *projector,
                              ienc_error *error)
{
    OGRLayerH source = GDALDatasetGetLayer(sink->model, layer);
    OGR_L_ResetReading(source);
    ienc_status status = IENC_OK;
    for (OGRFeatureH feature; status == IENC_OK && (feature = OGR_L_GetNextFeature(source));) {
        OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
        if (projector != NULL && geometry != NULL)
            status = ienc_projector_apply(projector, geometry, error);
        if (status == IENC_OK)
            status = ienc_sink_write(sink, layer, feature, error);
        OGR_F_Destroy(feature);
    }
    return status != IENC_OK ? status : ienc_trap_check(sink->trap, true, "", error);
}

ienc_status ienc_sink_copy(ienc_sink *sink, ienc_projector *projector, ienc_error *error)
{
    for (int i = 0; i < GDALDatasetGetLayerCount(sink->model); i++) {
        if (ienc_journal_is_stopped(sink->trap->journal))
            return ienc_fail(error, IENC_IO, "interrupted");
        IENC_TRY(ienc_sink_add_layer(sink, error));
        IENC_TRY(copy_layer(sink, i, projector, error));
    }
    return IENC_OK;
}

ienc_status ienc_sink_close(ienc_sink *sink, ienc_error *error)
{
    IENC_TRY(close_dataset(sink, error));
    size_t left_out_count = 0;
    for (size_t i = 0; i < sink->layers.count; i++) {
        const sink_layer *layer = &sink->layers.items[i];
        OGRFeatureDefnH model = OGR_L_GetLayerDefn(GDALDatasetGetLayer(sink->model, (int)i));
        left_out_count += layer->left_out_count;
        if (layer->cut_count > 0)
            ienc_warn(NULL,
                      "layer %s: %zu %s cut to the %zu bytes that %s holds, first in the field %s; "
                      "a GeoPackage keeps all",
                      OGR_FD_GetName(model), layer->cut_count,
                      layer->cut_count == 1 ? "text is" : "texts are", sink->format->longest_text,
                      sink->format->name,
                      OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(model, layer->first_cut_field)));
    }
    if (left_out_count > 0)
        ienc_warn(NULL, "%s holds no feature without a geometry: %zu left out", sink->format->name,
                  left_out_count);
    return IENC_OK;
}

void ienc_sink_free(ienc_sink *sink)
{
    release_layers(sink);
    ienc_array_free(&sink->layers);
    if (sink->storable_crs != NULL)
        OSRRelease(sink->storable_crs);
    sink->storable_crs = NULL;
    if (sink->dataset == NULL)
        return;
    CPLPushErrorHandler(CPLQuietErrorHandler);
    if (sink->is_in_transaction)
        (void)GDALDatasetRollbackTransaction(sink->dataset);
    GDALClose(sink->dataset);
    CPLPopErrorHandler();
    sink->dataset = NULL;
}
