#include "transform/projector.h"

#include <math.h>
#include <string.h>

#include <proj.h>

#include "cpl_conv.h"
#include "cpl_string.h"

#include "base/buffer.h"
#include "base/text_set.h"

enum { WEST, EAST, SOUTH, NORTH, SIDE_COUNT };

/* How an axis of a geometry maps to one of its CRS, as OSRGetDataAxisToSRSAxisMapping() says. */
typedef struct axes {
    int index[2];
    double sign[2];
} axes;

typedef struct route {
    PJ *operations; /* NULL where the two CRSs are the same */
    axes source, target;
    const char *title;
} route;

typedef struct vertex {
    double xy[2], z;
} vertex;

struct ienc_projector {
    PJ_CONTEXT *context;
    ienc_text_set keys; /* of `routes`, in the same order */
    IENC_ARRAY(route) routes;
    uint32_t selection;
    IENC_ARRAY(vertex) vertices;
    bool has_outermost;
    vertex outermost[SIDE_COUNT];
};

ienc_projector *ienc_projector_new(void)
{
    return calloc(1, sizeof(ienc_projector));
}

void ienc_projector_free(ienc_projector *projector)
{
    if (projector == NULL)
        return;
    ienc_array_for (route, known, &projector->routes)
        proj_destroy(known->operations);
    if (projector->context != NULL)
        proj_context_destroy(projector->context);
    ienc_text_set_free(&projector->keys);
    ienc_array_free(&projector->routes);
    ienc_array_free(&projector->vertices);
    free(projector);
}

/* A context that finds the database and the grids where GDAL's own do. */
static PJ_CONTEXT *new_context(void)
{
    PJ_CONTEXT *context = proj_context_create();
    if (context == NULL)
        return NULL;
    proj_log_level(context, PJ_LOG_NONE);
    char **folders = OSRGetPROJSearchPaths();
    if (folders != NULL)
        proj_context_set_search_paths(context, CSLCount(folders), (const char *const *)folders);
    CSLDestroy(folders);
    return context;
}

static axes axes_of(OGRSpatialReferenceH crs)
{
    int count = 0;
    const int *mapping = OSRGetDataAxisToSRSAxisMapping(crs, &count);
    axes found = {{0, 1}, {1, 1}};
    for (int i = 0; i < 2 && count >= 2; i++) {
        found.index[i] = abs(mapping[i]) == 2;
        found.sign[i] = mapping[i] < 0 ? -1 : 1;
    }
    return found;
}

static void put_name(ienc_buffer *text, OGRSpatialReferenceH crs)
{
    const char *name = OSRGetName(crs), *authority = OSRGetAuthorityName(crs, NULL);
    ienc_buffer_puts(text, name != NULL && !EQUAL(name, "unknown") ? name : "the given CRS");
    if (authority != NULL)
        ienc_buffer_printf(text, " (%s:%s)", authority, OSRGetAuthorityCode(crs, NULL));
}

static ienc_status make_route(ienc_projector *projector, OGRSpatialReferenceH source,
                              OGRSpatialReferenceH target, char *const wkt[2], route *made,
                              ienc_error *error)
{
    ienc_buffer title = {0};
    put_name(&title, source);
    ienc_buffer_puts(&title, " to ");
    put_name(&title, target);
    *made = (route){.source = axes_of(source), .target = axes_of(target)};
    if (!title.failed)
        made->title = ienc_arena_string(&projector->keys.arena, ienc_buffer_text(&title));
    ienc_buffer_free(&title);
    if (made->title == NULL)
        return ienc_out_of_memory(error);
    if (OSRIsSame(source, target))
        return IENC_OK;

    if (projector->context == NULL && (projector->context = new_context()) == NULL)
        return ienc_out_of_memory(error);
    made->operations = proj_create_crs_to_crs(projector->context, wkt[0], wkt[1], NULL);
    if (made->operations == NULL)
        return ienc_fail(error, IENC_INVALID, "PROJ knows no way from %s", made->title);
    return IENC_OK;
}

static ienc_status find_route(ienc_projector *projector, OGRSpatialReferenceH source,
                              OGRSpatialReferenceH target, char *const wkt[2], const char *key,
                              ienc_error *error)
{
    projector->selection = ienc_text_set_find(&projector->keys, key);
    if (projector->selection != IENC_NONE)
        return IENC_OK;
    route made;
    IENC_TRY(make_route(projector, source, target, wkt, &made, error));
    if (!ienc_array_reserve(&projector->routes, projector->routes.count + 1) ||
        ienc_text_set_add(&projector->keys, key, NULL) == IENC_NONE) {
        proj_destroy(made.operations);
        return ienc_out_of_memory(error);
    }
    projector->selection = (uint32_t)projector->routes.count;
    projector->routes.items[projector->routes.count++] = made;
    return IENC_OK;
}

ienc_status ienc_projector_select(ienc_projector *projector, OGRSpatialReferenceH source,
                                  OGRSpatialReferenceH target, ienc_error *error)
{
    static const char *const as_wkt2[] = {"FORMAT=WKT2_2019", NULL};
    projector->has_outermost = false;
    char *wkt[2] = {NULL, NULL};
    ienc_buffer key = {0};
    ienc_status status;
    if (OSRExportToWktEx(source, &wkt[0], as_wkt2) != OGRERR_NONE ||
        OSRExportToWktEx(target, &wkt[1], as_wkt2) != OGRERR_NONE) {
        status = ienc_fail(error, IENC_INVALID, "a CRS cannot be written as WKT");
    } else {
        ienc_buffer_puts(&key, wkt[0]);
        ienc_buffer_puts(&key, wkt[1]);
        const char *text = ienc_buffer_text(&key);
        status = key.failed ? ienc_out_of_memory(error)
                            : find_route(projector, source, target, wkt, text, error);
    }
    ienc_buffer_free(&key);
    CPLFree(wkt[0]);
    CPLFree(wkt[1]);
    return status;
}

uint32_t ienc_projector_selection(const ienc_projector *projector)
{
    return projector->selection;
}

void ienc_projector_reselect(ienc_projector *projector, uint32_t selection)
{
    projector->selection = selection;
}

static const route *selected(const ienc_projector *projector)
{
    return &projector->routes.items[projector->selection];
}

static bool transform(const route *way, vertex *point)
{
    PJ_COORD position = {.v = {0, 0, 0, HUGE_VAL}};
    for (int i = 0; i < 2; i++)
        position.v[way->source.index[i]] = way->source.sign[i] * point->xy[i];
    position = proj_trans(way->operations, PJ_FWD, position);
    if (!isfinite(position.v[0]) || !isfinite(position.v[1]))
        return false;
    for (int i = 0; i < 2; i++)
        point->xy[i] = way->target.sign[i] * position.v[way->target.index[i]];
    return true;
}

static void note_outermost(ienc_projector *projector, vertex point)
{
    vertex *outermost = projector->outermost;
    const bool is_first = !projector->has_outermost;
    projector->has_outermost = true;
    if (is_first || point.xy[0] < outermost[WEST].xy[0])
        outermost[WEST] = point;
    if (is_first || point.xy[0] > outermost[EAST].xy[0])
        outermost[EAST] = point;
    if (is_first || point.xy[1] < outermost[SOUTH].xy[1])
        outermost[SOUTH] = point;
    if (is_first || point.xy[1] > outermost[NORTH].xy[1])
        outermost[NORTH] = point;
}

static ienc_status apply_to_vertices(ienc_projector *projector, OGRGeometryH geometry,
                                     ienc_error *error)
{
    const int count = OGR_G_GetPointCount(geometry), stride = sizeof(vertex);
    if (!ienc_array_reserve(&projector->vertices, count))
        return ienc_out_of_memory(error);
    vertex *points = projector->vertices.items;
    double *depths = OGR_G_Is3D(geometry) ? &points->z : NULL;
    OGR_G_GetPoints(geometry, &points->xy[0], stride, &points->xy[1], stride, depths, stride);
    for (int i = 0; i < count; i++) {
        note_outermost(projector, points[i]);
        if (!transform(selected(projector), &points[i]))
            return ienc_fail(error, IENC_INVALID, "the position %.7f, %.7f cannot be taken from %s",
                             points[i].xy[0], points[i].xy[1], selected(projector)->title);
    }
    OGR_G_SetPoints(geometry, count, &points->xy[0], stride, &points->xy[1], stride, depths,
                    stride);
    return IENC_OK;
}

ienc_status ienc_projector_apply(ienc_projector *projector, OGRGeometryH geometry,
                                 ienc_error *error)
{
    if (selected(projector)->operations == NULL || OGR_G_IsEmpty(geometry))
        return IENC_OK;
    const int part_count = OGR_G_GetGeometryCount(geometry);
    if (part_count == 0)
        return apply_to_vertices(projector, geometry, error);
    for (int i = 0; i < part_count; i++)
        IENC_TRY(ienc_projector_apply(projector, OGR_G_GetGeometryRef(geometry, i), error));
    return IENC_OK;
}

static void tell_operation(const ienc_projector *projector, PJ *operation,
                           ienc_operation_listener listener, void *context)
{
    const double accuracy = proj_coordoperation_get_accuracy(projector->context, operation);
    const bool is_ballpark =
        proj_coordoperation_has_ballpark_transformation(projector->context, operation);
    ienc_buffer text = {0};
    ienc_buffer_printf(&text, "%s: PROJ operation \"%s\", ", selected(projector)->title,
                       proj_get_name(operation));
    if (is_ballpark)
        ienc_buffer_puts(&text, "a ballpark one of unknown accuracy: it takes the two datums as "
                                "equal, so positions are off by as much as they differ");
    else if (proj_get_type(operation) == PJ_TYPE_CONVERSION)
        ienc_buffer_puts(&text, "accuracy 0 m: the datum stays");
    else if (accuracy < 0)
        ienc_buffer_puts(&text, "accuracy unknown");
    else
        ienc_buffer_printf(&text, "accuracy %g m", accuracy);
    listener(context, ienc_buffer_text(&text), is_ballpark);
    ienc_buffer_free(&text);
}

void ienc_projector_report(ienc_projector *projector, ienc_operation_listener listener,
                           void *context)
{
    const route *way = selected(projector);
    if (way->operations == NULL) {
        char sentence[IENC_MESSAGE_SIZE];
        CPLsnprintf(sentence, sizeof sentence, "%s: no PROJ operation is needed", way->title);
        listener(context, sentence, false);
        return;
    }
    /* PROJ chooses operations by bounding box, so the outermost vertices represent all others. */
    for (int side = 0; side < SIDE_COUNT && projector->has_outermost; side++) {
        vertex point = projector->outermost[side];
        PJ *used =
            transform(way, &point) ? proj_trans_get_last_used_operation(way->operations) : NULL;
        if (used != NULL)
            tell_operation(projector, used, listener, context);
        proj_destroy(used);
    }
}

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
