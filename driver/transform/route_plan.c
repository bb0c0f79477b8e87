/* Chooses the operations of a route. */
#include <math.h>

#include "transform/route.h"

enum { SOURCE, TARGET, END_COUNT };

/* What PROJ's objects say of the source or the target. */
typedef struct route_end {
    PJ *crs;
    PJ *geographic; /* on its datum or, if it has parameters to another, on that */
    bool is_bound;  /* it has such parameters: +towgs84, or a BOUNDCRS */
} route_end;

static ienc_axes axes_of(OGRSpatialReferenceH crs)
{
    int count = 0;
    const int *mapping = crs != NULL ? OSRGetDataAxisToSRSAxisMapping(crs, &count) : NULL;
    ienc_axes found = {{0, 1}, {1, 1}};
    for (int i = 0; i < 2 && count >= 2; i++) {
        found.index[i] = abs(mapping[i]) == 2;
        found.sign[i] = mapping[i] < 0 ? -1 : 1;
    }
    return found;
}

static const char *name_of(OGRSpatialReferenceH crs, ienc_arena *arena)
{
    if (crs == NULL)
        return "a layer with no CRS";
    const char *name = OSRGetName(crs), *authority = OSRGetAuthorityName(crs, NULL);
    if (name == NULL || EQUAL(name, "unknown"))
        name = "the given CRS";
    return authority == NULL ? name
                             : ienc_arena_printf(arena, "%s (%s:%s)", name, authority,
                                                 OSRGetAuthorityCode(crs, NULL));
}

static const ienc_frame *frame_of(const ienc_route *route, PJ_CONTEXT *context, const PJ *crs)
{
    const PJ_TYPE type = crs != NULL ? proj_get_type(crs) : PJ_TYPE_UNKNOWN;
    if (type != PJ_TYPE_GEOGRAPHIC_2D_CRS && type != PJ_TYPE_GEOGRAPHIC_3D_CRS)
        return NULL;
    PJ *datum = proj_crs_get_datum_forced(context, crs);
    const char *name = datum != NULL ? proj_get_name(datum) : NULL;
    const ienc_frame *frame = name != NULL ? ienc_frame_find(&route->tables, name) : NULL;
    proj_destroy(datum);
    return frame;
}

static bool is_latitude_first(PJ_CONTEXT *context, const PJ *geographic)
{
    const char *direction = "";
    PJ *axes = proj_crs_get_coordinate_system(context, geographic);
    if (axes != NULL)
        proj_cs_get_axis_info(context, axes, 0, NULL, NULL, &direction, NULL, NULL, NULL, NULL);
    const bool is_first = EQUAL(direction, "north");
    proj_destroy(axes);
    return is_first;
}

static void replace(PJ **object, PJ *other)
{
    proj_destroy(*object);
    *object = other;
}

/* Z is a depth, so a vertical CRS has no part in the route. */
static route_end end_of(PJ_CONTEXT *context, const char *wkt)
{
    route_end end = {.crs = proj_create(context, wkt)};
    if (end.crs != NULL && proj_get_type(end.crs) == PJ_TYPE_COMPOUND_CRS)
        replace(&end.crs, proj_crs_get_sub_crs(context, end.crs, 0));
    if (end.crs != NULL) {
        end.geographic = proj_crs_get_geodetic_crs(context, end.crs);
        end.is_bound = proj_get_type(end.crs) == PJ_TYPE_BOUND_CRS;
    }
    return end;
}

/* Finds the frame of each end. Parameters lead to the frame that they name. They are not needed
 * between two CRSs of one frame, and an epoch takes the place of those of a frame. */
static void find_frames(ienc_route *route, PJ_CONTEXT *context, route_end ends[END_COUNT])
{
    for (int i = 0; i < END_COUNT; i++)
        route->frames[i] = frame_of(route, context, ends[i].geographic);
    const bool is_one_frame = ienc_frames_are_same(route->frames[SOURCE], route->frames[TARGET]);
    for (int i = 0; i < END_COUNT && !is_one_frame; i++) {
        route_end *end = &ends[i];
        if (end->is_bound && route->frames[i] != NULL && route->request.options.epoch != 0) {
            replace(&end->crs, proj_get_source_crs(context, end->crs));
        } else if (end->is_bound) {
            replace(&end->geographic, proj_get_target_crs(context, end->crs));
            route->frames[i] = frame_of(route, context, end->geographic);
        }
    }
}

static ienc_status add_step(ienc_route *route, PJ_CONTEXT *context, int step, const PJ *from,
                            const PJ *to, ienc_error *error)
{
    if (from != NULL && to != NULL)
        route->steps[step] = proj_create_crs_to_crs_from_pj(context, from, to, NULL, NULL);
    if (route->steps[step] == NULL)
        return ienc_fail(error, IENC_INVALID,
                         "PROJ knows no way from %s; check the CRS, or give an operation with %s",
                         route->title, route->request.operation_option);
    return IENC_OK;
}

static ienc_status check_epoch(const ienc_route *route, OGRSpatialReferenceH source,
                               ienc_error *error)
{
    const ienc_frame *from = route->frames[SOURCE], *to = route->frames[TARGET];
    const double epoch = route->request.options.epoch, recorded = OSRGetCoordinateEpoch(source);
    const double tolerance = 0.1; /* years, in which the ground moves some millimetres */
    if (!ienc_frames_differ_by_epoch(from, to))
        return ienc_fail(error, IENC_INVALID,
                         "the epoch %g cannot apply from %s: one must be on WGS 84 or an ITRF, and "
                         "the other on a frame that is fixed to its plate, such as CGCS2000 or "
                         "GSK-2011",
                         epoch, route->title);
    if (from->epoch == 0 && recorded > 0 && fabs(recorded - epoch) > tolerance)
        return ienc_fail(error, IENC_INVALID,
                         "the epoch %g cannot apply from %s: the source records the epoch %g",
                         epoch, route->title, recorded);
    return IENC_OK;
}

static ienc_status add_shift(ienc_route *route, PJ_CONTEXT *context,
                             const route_end ends[END_COUNT], ienc_error *error)
{
    const int fixed = route->frames[SOURCE]->epoch != 0 ? SOURCE : TARGET;
    const int moving = fixed == SOURCE ? TARGET : SOURCE;
    route->shift =
        (ienc_plate_shift){.tables = &route->tables,
                           .years = route->request.options.epoch - route->frames[fixed]->epoch,
                           .is_to_fixed = fixed == TARGET};
    for (int i = 0; i < END_COUNT; i++)
        route->is_latitude_first[i] = is_latitude_first(context, ends[i].geographic);
    return ienc_plate_shift_open(&route->shift, context, ends[fixed].geographic,
                                 ends[moving].geographic, error);
}

static ienc_status add_steps(ienc_route *route, PJ_CONTEXT *context, const ienc_crs_pair *pair,
                             route_end ends[END_COUNT], ienc_error *error)
{
    const route_end *from = &ends[SOURCE], *to = &ends[TARGET];
    const bool has_epoch = route->request.options.epoch != 0;
    IENC_TRY(ienc_frame_tables_load(route->request.profile, &route->arena, &route->tables, error));
    find_frames(route, context, ends);
    if (has_epoch)
        IENC_TRY(check_epoch(route, pair->crs[SOURCE], error));

    /* If PROJ knows no way from one frame to the other, it drops the parameters as well. */
    const bool is_bound_across =
        (from->is_bound || to->is_bound) && route->frames[SOURCE] != NULL &&
        route->frames[TARGET] != NULL &&
        !ienc_frames_are_same(route->frames[SOURCE], route->frames[TARGET]);
    if (!has_epoch && !is_bound_across)
        return add_step(route, context, IENC_STEP_DATUM, from->crs, to->crs, error);
    IENC_TRY(add_step(route, context, IENC_STEP_IN, from->crs, from->geographic, error));
    IENC_TRY(add_step(route, context, IENC_STEP_OUT, to->geographic, to->crs, error));
    return has_epoch
               ? add_shift(route, context, ends, error)
               : add_step(route, context, IENC_STEP_DATUM, from->geographic, to->geographic, error);
}

static ienc_status add_own_operation(ienc_route *route, PJ_CONTEXT *context,
                                     const ienc_crs_pair *pair, ienc_error *error)
{
    const char **text = &route->request.options.operation;
    if ((*text = ienc_arena_string(&route->arena, *text)) == NULL)
        return ienc_out_of_memory(error);
    IENC_TRY(ienc_operation_parse(context, *text, &route->steps[IENC_STEP_DATUM], error));
    if (pair->crs[SOURCE] != NULL)
        IENC_TRY(ienc_crs_area_new(pair->crs[SOURCE], &route->source_area, error));
    return ienc_crs_area_new(pair->crs[TARGET], &route->target_area, error);
}

static double time_of(const ienc_crs_pair *pair)
{
    for (int i = 0; i < END_COUNT; i++)
        if (pair->crs[i] != NULL && OSRGetCoordinateEpoch(pair->crs[i]) > 0)
            return OSRGetCoordinateEpoch(pair->crs[i]);
    return HUGE_VAL;
}

ienc_status ienc_route_open(ienc_route *route, PJ_CONTEXT *context, const ienc_crs_pair *pair,
                            const ienc_transform_request *request, ienc_error *error)
{
    const char *from = name_of(pair->crs[SOURCE], &route->arena);
    const char *to = name_of(pair->crs[TARGET], &route->arena);
    if (from == NULL || to == NULL ||
        (route->title = ienc_arena_join(&route->arena, from, " to ", to)) == NULL)
        return ienc_out_of_memory(error);
    route->request = *request;
    route->source = axes_of(pair->crs[SOURCE]);
    route->target = axes_of(pair->crs[TARGET]);
    route->time = time_of(pair);
    if (request->options.operation != NULL)
        return add_own_operation(route, context, pair, error);
    if (request->options.epoch == 0 && OSRIsSame(pair->crs[SOURCE], pair->crs[TARGET]))
        return IENC_OK;

    route_end ends[END_COUNT] = {end_of(context, pair->wkt[SOURCE]),
                                 end_of(context, pair->wkt[TARGET])};
    const ienc_status status = add_steps(route, context, pair, ends, error);
    route->request.profile = NULL; /* which need not outlive the route */
    for (int i = 0; i < END_COUNT; i++) {
        proj_destroy(ends[i].crs);
        proj_destroy(ends[i].geographic);
    }
    return status;
}

void ienc_route_close(ienc_route *route)
{
    for (int i = 0; i < IENC_STEP_COUNT; i++)
        proj_destroy(route->steps[i]);
    ienc_plate_shift_close(&route->shift);
    ienc_crs_area_free(route->source_area);
    ienc_crs_area_free(route->target_area);
    ienc_arena_free(&route->arena);
}
