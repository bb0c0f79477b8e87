/* Reading one merged layer of an exchange set; see merge/set.h. */
#include "merge/set.h"

/* Degrees by which a change of datum may move a position, with room to spare. */
static const double datum_shift = 0.05;

static ienc_layer_sources sources_of(const ienc_set_cursor *cursor)
{
    return ienc_schema_sources(cursor->schema, cursor->layer);
}

static void leave_source(ienc_set_cursor *cursor)
{
    if (cursor->reading != NULL)
        ienc_set_release(cursor->set, sources_of(cursor).items[cursor->source].cell);
    cursor->reading = NULL;
}

static ienc_status select_transform(ienc_set_cursor *cursor, ienc_error *error)
{
    static const ienc_transform_request request = {.operation_option = "ienc convert --ct",
                                                   .epoch_option = "ienc convert --epoch"};
    OGRSpatialReferenceH own = OGR_L_GetSpatialRef(cursor->reading);
    cursor->projects = cursor->set->survey.has_many_crss && own != NULL;
    if (!cursor->projects)
        return IENC_OK;
    if (cursor->set->projector == NULL && (cursor->set->projector = ienc_projector_new()) == NULL)
        return ienc_out_of_memory(error);
    IENC_TRY(ienc_projector_select(cursor->set->projector, own, cursor->set->survey.crs, &request,
                                   error));
    cursor->route = ienc_projector_selection(cursor->set->projector);
    return IENC_OK;
}

static ienc_status enter_source(ienc_set_cursor *cursor, const ienc_layer_source *source,
                                ienc_error *error)
{
    const char *path = cursor->set->cells.items[source->cell].path;
    GDALDatasetH cell = NULL;
    IENC_TRY(ienc_set_acquire(cursor->set, source->cell, &cell, error));
    cursor->reading = ienc_schema_layer_in(cursor->schema, cell, source->layer);
    if (cursor->reading == NULL)
        ienc_set_release(cursor->set, source->cell);
    else if (ienc_schema_link(cursor->schema, cursor->reading, &cursor->link, error) != IENC_OK)
        return ienc_error_locate(error, "%s", path);
    if (cursor->reading == NULL || cursor->link.layer != cursor->layer)
        return ienc_fail(error, IENC_IO, "%s: changed since its exchange set was opened", path);
    return select_transform(cursor, error);
}

/* The identifiers of the sources, interleaved. */
static GIntBig merged_id(const ienc_set_cursor *cursor, GIntBig own)
{
    const GIntBig count = (GIntBig)sources_of(cursor).count;
    return own >= 0 && own < INT64_MAX / count ? own * count + (GIntBig)cursor->source : OGRNullFID;
}

/* Takes `own`, a feature of the source. */
static ienc_status translate(ienc_set_cursor *cursor, const ienc_layer_source *source,
                             OGRFeatureH own, OGRFeatureH *feature, ienc_error *error)
{
    OGRGeometryH geometry = OGR_F_GetGeometryRef(own);
    ienc_status status = IENC_OK;
    if (cursor->projects && geometry != NULL) {
        ienc_projector_reselect(cursor->set->projector, cursor->route);
        status = ienc_projector_apply(cursor->set->projector, geometry, error);
        if (status == IENC_OK)
            status = ienc_projector_warn(cursor->set->projector, NULL,
                                         cursor->set->cells.items[source->cell].path, error);
    }
    const char *name = cursor->set->cells.items[source->cell].name;
    if (status == IENC_OK &&
        (*feature = ienc_layer_link_translate(&cursor->link, own, name)) == NULL)
        status = ienc_out_of_memory(error);
    if (status == IENC_OK)
        OGR_F_SetFID(*feature, merged_id(cursor, OGR_F_GetFID(own)));
    OGR_F_Destroy(own);
    return status;
}

/* Sets `reading`, unless the source is outside the window. */
static ienc_status start_reading(ienc_set_cursor *cursor, const ienc_layer_source *source,
                                 ienc_error *error)
{
    const double margin = cursor->set->survey.has_many_crss ? datum_shift : 0;
    const double west = cursor->window.MinX - margin, east = cursor->window.MaxX + margin;
    const double south = cursor->window.MinY - margin, north = cursor->window.MaxY + margin;
    const OGREnvelope *extent = &source->extent;
    const bool is_filtered = cursor->has_window && source->has_extent;
    if (is_filtered && (extent->MaxX < west || extent->MinX > east || extent->MaxY < south ||
                        extent->MinY > north))
        return IENC_OK;
    IENC_TRY(enter_source(cursor, source, error));
    if (is_filtered)
        OGR_L_SetSpatialFilterRect(cursor->reading, west, south, east, north);
    else
        OGR_L_SetSpatialFilter(cursor->reading, NULL);
    OGR_L_ResetReading(cursor->reading);
    return IENC_OK;
}

ienc_status ienc_set_cursor_next(ienc_set_cursor *cursor, OGRFeatureH *feature, ienc_error *error)
{
    const ienc_layer_sources sources = sources_of(cursor);
    ienc_status status = IENC_OK;
    *feature = NULL;
    for (; cursor->source < sources.count && status == IENC_OK; cursor->source++) {
        const ienc_layer_source *source = &sources.items[cursor->source];
        if (cursor->reading == NULL)
            status = start_reading(cursor, source, error);
        OGRFeatureH own = status == IENC_OK && cursor->reading != NULL
                              ? OGR_L_GetNextFeature(cursor->reading)
                              : NULL;
        if (own != NULL)
            return translate(cursor, source, own, feature, error);
        leave_source(cursor);
    }
    return status;
}

ienc_status ienc_set_cursor_find(const ienc_set_cursor *cursor, GIntBig id, OGRFeatureH *feature,
                                 ienc_error *error)
{
    const ienc_layer_sources sources = sources_of(cursor);
    *feature = NULL;
    if (id < 0)
        return IENC_OK;
    ienc_set_cursor aside = {cursor->set, cursor->schema, cursor->layer,
                             .source = (size_t)(id % (GIntBig)sources.count)};
    ienc_status status = enter_source(&aside, &sources.items[aside.source], error);
    OGRFeatureH own =
        status == IENC_OK ? OGR_L_GetFeature(aside.reading, id / (GIntBig)sources.count) : NULL;
    if (own != NULL)
        status = translate(&aside, &sources.items[aside.source], own, feature, error);
    ienc_set_cursor_free(&aside);
    return status;
}

void ienc_set_cursor_rewind(ienc_set_cursor *cursor)
{
    leave_source(cursor);
    cursor->source = 0;
}

void ienc_set_cursor_free(ienc_set_cursor *cursor)
{
    leave_source(cursor);
    ienc_layer_link_free(&cursor->link);
}
