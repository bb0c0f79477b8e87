#include "transform/projector.h"

#include <math.h>
#include <string.h>

#include "cpl_conv.h"

#include "base/text_set.h"
#include "transform/route.h"

enum { WEST, EAST, SOUTH, NORTH, SIDE_COUNT };

/* PROJ chooses operations by bounding box, and plates go by boxes too. So the outermost positions
 * stand for all others in what is checked and reported. */
typedef struct tracked_route {
    ienc_route route;
    double resolution; /* about 100 m in the source's units; those boxes are much coarser */
    bool has_outermost, has_reported;
    double outermost[SIDE_COUNT][2];
    double reported[SIDE_COUNT]; /* how far each side reached when it was last reported */
} tracked_route;

typedef struct vertex {
    double xy[2], z;
} vertex;

struct ienc_projector {
    PJ_CONTEXT *context;
    ienc_text_set keys; /* of `routes`, in the same order */
    IENC_ARRAY(tracked_route *) routes;
    uint32_t selection;
    IENC_ARRAY(vertex) vertices;
    ienc_text_set told;
};

ienc_projector *ienc_projector_new(void)
{
    return calloc(1, sizeof(ienc_projector));
}

static void free_route(tracked_route *tracked)
{
    ienc_route_close(&tracked->route);
    free(tracked);
}

void ienc_projector_free(ienc_projector *projector)
{
    if (projector == NULL)
        return;
    for (size_t i = 0; i < projector->routes.count; i++)
        free_route(projector->routes.items[i]);
    if (projector->context != NULL)
        proj_context_destroy(projector->context);
    ienc_text_set_free(&projector->keys);
    ienc_text_set_free(&projector->told);
    ienc_array_free(&projector->routes);
    ienc_array_free(&projector->vertices);
    free(projector);
}

static tracked_route *selected(const ienc_projector *projector)
{
    return projector->routes.items[projector->selection];
}

static ienc_status add_route(ienc_projector *projector, const ienc_crs_pair *pair,
                             const ienc_transform_request *request, const char *key,
                             ienc_error *error)
{
    const double in_degrees = 0.001, in_metres = 100;
    if (projector->context == NULL && (projector->context = ienc_operation_context_new()) == NULL)
        return ienc_out_of_memory(error);
    tracked_route *made = calloc(1, sizeof *made);
    if (made == NULL)
        return ienc_out_of_memory(error);
    made->resolution =
        pair->crs[0] != NULL && OSRIsGeographic(pair->crs[0]) ? in_degrees : in_metres;
    ienc_status status = ienc_route_open(&made->route, projector->context, pair, request, error);
    if (status == IENC_OK &&
        (!ienc_array_reserve(&projector->routes, projector->routes.count + 1) ||
         ienc_text_set_add(&projector->keys, key, NULL) == IENC_NONE))
        status = ienc_out_of_memory(error);
    if (status == IENC_OK)
        projector->routes.items[projector->routes.count++] = made;
    else
        free_route(made);
    return status;
}

/* All that a route depends on. */
static void put_key(ienc_buffer *key, const ienc_crs_pair *pair,
                    const ienc_transform_request *request)
{
    const ienc_transform_options *options = &request->options;
    for (int i = 0; i < 2; i++) {
        int count = 0;
        if (pair->crs[i] == NULL)
            continue;
        const int *axes = OSRGetDataAxisToSRSAxisMapping(pair->crs[i], &count);
        ienc_buffer_puts(key, pair->wkt[i]);
        ienc_buffer_printf(key, " %d %f\n", count > 0 ? axes[0] : 0,
                           OSRGetCoordinateEpoch(pair->crs[i]));
    }
    ienc_buffer_printf(key, "%f %d %s\n", options->epoch, options->refuses_ballpark,
                       request->profile != NULL ? ienc_profile_name(request->profile) : "");
    ienc_buffer_puts(key, options->operation != NULL ? options->operation : "");
}

static ienc_status select_pair(ienc_projector *projector, const ienc_crs_pair *pair,
                               const ienc_transform_request *request, ienc_buffer *key,
                               ienc_error *error)
{
    put_key(key, pair, request);
    const char *text = ienc_buffer_text(key);
    IENC_TRY(ienc_buffer_check(key, error));
    if (ienc_text_set_find(&projector->keys, text) == IENC_NONE)
        IENC_TRY(add_route(projector, pair, request, text, error));
    projector->selection = ienc_text_set_find(&projector->keys, text);
    selected(projector)->has_outermost = selected(projector)->has_reported = false;
    return IENC_OK;
}

ienc_status ienc_projector_select(ienc_projector *projector, OGRSpatialReferenceH source,
                                  OGRSpatialReferenceH target,
                                  const ienc_transform_request *request, ienc_error *error)
{
    static const char *const as_wkt2[] = {"FORMAT=WKT2_2019", NULL};
    ienc_crs_pair pair = {.crs = {source, target}};
    ienc_buffer key = {0};
    ienc_status status = IENC_OK;
    for (int i = 0; i < 2; i++)
        if (pair.crs[i] != NULL &&
            OSRExportToWktEx(pair.crs[i], &pair.wkt[i], as_wkt2) != OGRERR_NONE)
            status = ienc_fail(error, IENC_INVALID, "a CRS cannot be written as WKT");
    if (status == IENC_OK)
        status = select_pair(projector, &pair, request, &key, error);
    ienc_buffer_free(&key);
    CPLFree(pair.wkt[0]);
    CPLFree(pair.wkt[1]);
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

/* How far a position lies towards one side. */
static double reach(const double xy[2], int side)
{
    const double along = xy[side == SOUTH || side == NORTH];
    return side == WEST || side == SOUTH ? -along : along;
}

static bool is_beyond(const tracked_route *tracked, const double xy[2], int side)
{
    return !tracked->has_outermost || reach(xy, side) > reach(tracked->outermost[side], side);
}

ienc_status ienc_projector_apply_position(ienc_projector *projector, double xy[2],
                                          ienc_error *error)
{
    tracked_route *tracked = selected(projector);
    if (ienc_route_is_empty(&tracked->route))
        return IENC_OK;
    const double from[2] = {xy[0], xy[1]};
    IENC_TRY(ienc_route_apply(&tracked->route, xy, error));
    bool is_checked = false;
    for (int side = 0; side < SIDE_COUNT; side++) {
        if (!is_beyond(tracked, from, side))
            continue;
        if (!is_checked)
            IENC_TRY(ienc_route_check(&tracked->route, from, xy, error));
        is_checked = true;
        memcpy(tracked->outermost[side], from, sizeof from);
    }
    tracked->has_outermost = true;
    return IENC_OK;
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
    for (int i = 0; i < count; i++)
        IENC_TRY(ienc_projector_apply_position(projector, points[i].xy, error));
    OGR_G_SetPoints(geometry, count, &points->xy[0], stride, &points->xy[1], stride, depths,
                    stride);
    return IENC_OK;
}

ienc_status ienc_projector_apply(ienc_projector *projector, OGRGeometryH geometry,
                                 ienc_error *error)
{
    if (ienc_route_is_empty(&selected(projector)->route) || OGR_G_IsEmpty(geometry))
        return IENC_OK;
    const int part_count = OGR_G_GetGeometryCount(geometry);
    if (part_count == 0)
        return apply_to_vertices(projector, geometry, error);
    for (int i = 0; i < part_count; i++)
        IENC_TRY(ienc_projector_apply(projector, OGR_G_GetGeometryRef(geometry, i), error));
    return IENC_OK;
}

typedef struct first_telling {
    ienc_text_set *told;
    ienc_operation_listener listener;
    void *context;
} first_telling;

/* If memory is short, a sentence may be told again. */
static void tell_if_new(void *context, const char *sentence, bool is_ballpark)
{
    const first_telling *telling = context;
    bool is_new = true;
    if (ienc_text_set_add(telling->told, sentence, &is_new) == IENC_NONE || is_new)
        telling->listener(telling->context, sentence, is_ballpark);
}

ienc_status ienc_projector_report(ienc_projector *projector, ienc_operation_listener listener,
                                  void *context, ienc_error *error)
{
    tracked_route *tracked = selected(projector);
    first_telling telling = {&projector->told, listener, context};
    const bool is_empty = ienc_route_is_empty(&tracked->route);
    for (int side = 0; side < SIDE_COUNT && (tracked->has_outermost || is_empty); side++) {
        const double *xy = tracked->outermost[side];
        if (tracked->has_reported &&
            reach(xy, side) < tracked->reported[side] + tracked->resolution)
            continue;
        const ienc_status status = ienc_route_describe(&tracked->route, projector->context, xy,
                                                       tell_if_new, &telling, error);
        if (status != IENC_OK) {
            /* The caller drops these positions, and may go on with others. */
            tracked->has_outermost = tracked->has_reported = false;
            return status;
        }
        tracked->reported[side] = reach(xy, side);
    }
    tracked->has_reported = tracked->has_outermost || is_empty;
    return IENC_OK;
}

typedef struct file_warning {
    const ienc_reporter *reporter;
    const char *path;
} file_warning;

static void warn_of_ballpark(void *context, const char *sentence, bool is_ballpark)
{
    const file_warning *warning = context;
    if (is_ballpark)
        ienc_warn(warning->reporter, "%s: %s", warning->path, sentence);
}

ienc_status ienc_projector_warn(ienc_projector *projector, const ienc_reporter *reporter,
                                const char *path, ienc_error *error)
{
    return ienc_projector_report(projector, warn_of_ballpark, &(file_warning){reporter, path},
                                 error);
}
