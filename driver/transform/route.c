/* Takes positions along a route, and describes it. */
#include "transform/route.h"

#include <math.h>

/* Degrees of arc. No change of datum comes near it, but a wrong zone or axis order goes past it. */
enum { LARGEST_SHIFT = 2 };

bool ienc_route_is_empty(const ienc_route *route)
{
    return route->steps[IENC_STEP_IN] == NULL && route->steps[IENC_STEP_DATUM] == NULL;
}

static const ienc_plate *move_with_plate(const ienc_route *route, PJ_COORD *position)
{
    const bool was_swapped = route->is_latitude_first[0], is_swapped = route->is_latitude_first[1];
    double degrees[2] = {position->v[was_swapped], position->v[!was_swapped]};
    const ienc_plate *plate = ienc_plate_shift_apply(&route->shift, degrees);
    position->v[is_swapped] = degrees[0];
    position->v[!is_swapped] = degrees[1];
    return plate;
}

static ienc_status fail_position(const ienc_route *route, const double xy[2], bool lacks_plate,
                                 ienc_error *error)
{
    const char *own = route->request.options.operation;
    if (own != NULL)
        return ienc_fail(error, IENC_INVALID,
                         IENC_OPERATION_FORMAT " fails on the position %.7f, %.7f; it must take "
                                               "and give the axis order of the CRSs, %s",
                         own, xy[0], xy[1], route->title);
    return ienc_fail(error, IENC_INVALID, "the position %.7f, %.7f cannot be taken from %s%s",
                     xy[0], xy[1], route->title,
                     lacks_plate ? " at an epoch: it is in no region of the table plates.tsv" : "");
}

static ienc_status travel(const ienc_route *route, double xy[2], const ienc_plate **plate,
                          ienc_error *error)
{
    PJ_COORD position = {.v = {0, 0, 0, route->time}};
    for (int i = 0; i < 2; i++)
        position.v[route->source.index[i]] = route->source.sign[i] * xy[i];
    for (int step = 0; step < IENC_STEP_COUNT; step++) {
        if (route->steps[step] != NULL)
            position = proj_trans(route->steps[step], PJ_FWD, position);
        else if (step == IENC_STEP_DATUM && route->shift.rotations != NULL &&
                 (*plate = move_with_plate(route, &position)) == NULL)
            return fail_position(route, xy, true, error);
        if (!isfinite(position.v[0]) || !isfinite(position.v[1]))
            return fail_position(route, xy, false, error);
    }
    for (int i = 0; i < 2; i++)
        xy[i] = route->target.sign[i] * position.v[route->target.index[i]];
    return IENC_OK;
}

ienc_status ienc_route_apply(const ienc_route *route, double xy[2], ienc_error *error)
{
    const ienc_plate *plate = NULL;
    return travel(route, xy, &plate, error);
}

ienc_status ienc_route_check(const ienc_route *route, const double from[2], const double to[2],
                             ienc_error *error)
{
    if (route->target_area == NULL)
        return IENC_OK;
    double was[2] = {NAN, NAN}, is[2];
    const bool is_in_area = ienc_crs_area_holds(route->target_area, to, is);
    if (route->source_area != NULL)
        (void)ienc_crs_area_holds(route->source_area, from, was);
    const bool has_strayed =
        isfinite(was[0]) && isfinite(is[0]) &&
        ienc_degree_box_distance((ienc_degree_box){was[0], was[1], was[0], was[1]}, is) >
            LARGEST_SHIFT;
    if (is_in_area && !has_strayed)
        return IENC_OK;
    return ienc_fail(error, IENC_INVALID,
                     IENC_OPERATION_FORMAT " takes the position %.10g %.10g to %.10g %.10g, which "
                                           "is %s; it must take and give the axis order and the "
                                           "units of the CRSs, %s",
                     route->request.options.operation, from[0], from[1], to[0], to[1],
                     is_in_area ? "hundreds of kilometres from where it was"
                                : "outside the target's area",
                     route->title);
}

static void put_ballpark(ienc_buffer *text, const ienc_route *route, int step)
{
    const ienc_frame *from = route->frames[0], *to = route->frames[1];
    const ienc_transform_request *request = &route->request;
    ienc_buffer_puts(text, "a ballpark one: it takes the two datums as equal");
    if (step != IENC_STEP_DATUM || from == NULL || to == NULL)
        ienc_buffer_printf(text,
                           ", so positions may be wrong by tens of metres or more; give your own "
                           "parameters with %s, or with +towgs84 in the CRS",
                           request->operation_option);
    else
        ienc_buffer_printf(text, ". %s and %s do agree to about a metre; to do better, give %s",
                           from->name, to->name,
                           ienc_frames_differ_by_epoch(from, to) ? request->epoch_option
                                                                 : request->operation_option);
}

/* Returns whether the operation is a ballpark one. Beside other steps, a conversion is not worth a
 * sentence. */
static bool put_operation(ienc_buffer *text, const ienc_route *route, PJ_CONTEXT *context, int step,
                          PJ *operation)
{
    const bool is_conversion = proj_get_type(operation) == PJ_TYPE_CONVERSION;
    const double accuracy = proj_coordoperation_get_accuracy(context, operation);
    if (step != IENC_STEP_DATUM && (is_conversion || accuracy == 0))
        return false;
    /* PROJ does not know all the names that users give to one frame. */
    const bool is_one_frame = step == IENC_STEP_DATUM &&
                              ienc_frames_are_same(route->frames[0], route->frames[1]) &&
                              route->frames[0]->epoch != 0;
    const bool is_guess = proj_coordoperation_has_ballpark_transformation(context, operation);
    const bool is_ballpark = is_guess && !is_one_frame;
    ienc_buffer_printf(text, "%s: PROJ operation \"%s\", ", route->title, proj_get_name(operation));
    if (is_ballpark)
        put_ballpark(text, route, step);
    else if (is_conversion || is_guess)
        ienc_buffer_puts(text, "accuracy 0 m: the datum stays");
    else if (accuracy < 0)
        ienc_buffer_puts(text, "accuracy unknown");
    else
        ienc_buffer_printf(text, "accuracy %g m", accuracy);
    return is_ballpark;
}

/* The sentence on one step, if any, for the position that last went through it. */
static bool put_step(ienc_buffer *text, const ienc_route *route, PJ_CONTEXT *context, int step,
                     const ienc_plate *plate)
{
    PJ *operations = route->steps[step];
    const double epoch = route->request.options.epoch;
    if (step == IENC_STEP_DATUM && plate != NULL) {
        const double fixed = epoch - route->shift.years;
        ienc_buffer_printf(text, "%s: moved from the epoch %.2f to %.2f with the plate %s",
                           route->title, route->shift.is_to_fixed ? epoch : fixed,
                           route->shift.is_to_fixed ? fixed : epoch, plate->name);
    } else if (step == IENC_STEP_DATUM && route->request.options.operation != NULL) {
        ienc_buffer_printf(text, "%s: your own operation", route->title);
    } else if (step == IENC_STEP_DATUM && operations == NULL) {
        ienc_buffer_printf(text, "%s: no PROJ operation is needed", route->title);
    } else if (operations != NULL) {
        /* Where PROJ chooses among several, it has no type, and copying the chosen one is slow. */
        const bool is_choice = proj_get_type(operations) == PJ_TYPE_UNKNOWN;
        PJ *used = is_choice ? proj_trans_get_last_used_operation(operations) : operations;
        const bool is_ballpark = used != NULL && put_operation(text, route, context, step, used);
        if (is_choice)
            proj_destroy(used);
        return is_ballpark;
    }
    return false;
}

ienc_status ienc_route_describe(const ienc_route *route, PJ_CONTEXT *context, const double xy[2],
                                ienc_operation_listener listener, void *listener_context,
                                ienc_error *error)
{
    const ienc_plate *plate = NULL;
    double position[2] = {xy[0], xy[1]};
    ienc_status status = travel(route, position, &plate, error);
    ienc_buffer text = {0};
    for (int step = 0; step < IENC_STEP_COUNT && status == IENC_OK; step++) {
        text.size = 0;
        const bool is_ballpark = put_step(&text, route, context, step, plate);
        const char *sentence = ienc_buffer_text(&text);
        if (text.failed)
            status = ienc_out_of_memory(error);
        else if (is_ballpark && route->request.options.refuses_ballpark)
            status = ienc_fail(error, IENC_INVALID, "refused, as you asked: %s", sentence);
        else if (*sentence != '\0')
            listener(listener_context, sentence, is_ballpark);
    }
    ienc_buffer_free(&text);
    return status;
}
