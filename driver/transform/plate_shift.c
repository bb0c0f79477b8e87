#include "transform/plate_shift.h"

#include <math.h>

static void put_ellipsoid(ienc_buffer *pipeline, PJ_CONTEXT *context, const PJ *crs)
{
    double major = 0, minor = 0;
    PJ *ellipsoid = proj_get_ellipsoid(context, crs);
    if (ellipsoid != NULL)
        proj_ellipsoid_get_parameters(context, ellipsoid, &major, &minor, NULL, NULL);
    proj_destroy(ellipsoid);
    ienc_buffer_printf(pipeline, " +proj=cart +a=%.6f +b=%.6f", major, minor);
}

/* A turn about the plate's pole, as arc seconds about the three axes of the earth. */
static void put_rotation(ienc_buffer *pipeline, const ienc_plate *plate, double years)
{
    const double seconds_in_degree = 3600, million = 1e6;
    const double angle = plate->rate * seconds_in_degree * years / million;
    const double latitude = proj_torad(plate->pole_latitude);
    const double longitude = proj_torad(plate->pole_longitude);
    ienc_buffer_printf(pipeline,
                       " +proj=helmert +convention=position_vector +rx=%.10f +ry=%.10f +rz=%.10f",
                       angle * cos(latitude) * cos(longitude),
                       angle * cos(latitude) * sin(longitude), angle * sin(latitude));
}

ienc_status ienc_plate_shift_open(ienc_plate_shift *shift, PJ_CONTEXT *context, const PJ *fixed,
                                  const PJ *moving, ienc_error *error)
{
    const size_t count = shift->tables->plates.count;
    if ((shift->rotations = calloc(count + 1, sizeof(PJ *))) == NULL)
        return ienc_out_of_memory(error);
    ienc_buffer pipeline = {0};
    ienc_status status = IENC_OK;
    for (size_t i = 0; i < count && status == IENC_OK; i++) {
        pipeline.size = 0;
        ienc_buffer_puts(&pipeline,
                         "+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad +step");
        put_ellipsoid(&pipeline, context, fixed);
        ienc_buffer_puts(&pipeline, " +step");
        put_rotation(&pipeline, &shift->tables->plates.items[i], shift->years);
        ienc_buffer_puts(&pipeline, " +step +inv");
        put_ellipsoid(&pipeline, context, moving);
        ienc_buffer_puts(&pipeline, " +step +proj=unitconvert +xy_in=rad +xy_out=deg");
        const char *text = ienc_buffer_text(&pipeline);
        status = pipeline.failed ? ienc_out_of_memory(error)
                                 : ienc_operation_parse(context, text, &shift->rotations[i], error);
    }
    ienc_buffer_free(&pipeline);
    return status;
}

void ienc_plate_shift_close(ienc_plate_shift *shift)
{
    for (size_t i = 0; shift->rotations != NULL && i < shift->tables->plates.count; i++)
        proj_destroy(shift->rotations[i]);
    free(shift->rotations);
    shift->rotations = NULL;
}

static const ienc_plate *plate_at(const ienc_plate_shift *shift, const double degrees[2])
{
    for (size_t i = 0; i < shift->tables->plates.count; i++)
        if (ienc_degree_box_contains(shift->tables->plates.items[i].region, degrees))
            return &shift->tables->plates.items[i];
    return NULL;
}

static PJ_COORD rotate(const ienc_plate_shift *shift, const ienc_plate *plate,
                       const double degrees[2])
{
    return proj_trans(shift->rotations[plate - shift->tables->plates.items],
                      shift->is_to_fixed ? PJ_INV : PJ_FWD,
                      proj_coord(degrees[0], degrees[1], 0, 0));
}

const ienc_plate *ienc_plate_shift_apply(const ienc_plate_shift *shift, double degrees[2])
{
    const ienc_plate *plate = plate_at(shift, degrees);
    if (plate == NULL)
        return NULL;
    PJ_COORD moved = rotate(shift, plate, degrees);
    /* The regions are fixed to the ground, so a position that drifted over an edge goes back by the
     * plate that brought it. */
    const ienc_plate *home = shift->is_to_fixed ? plate_at(shift, moved.v) : NULL;
    if (home != NULL && home != plate) {
        plate = home;
        moved = rotate(shift, plate, degrees);
    }
    degrees[0] = moved.v[0];
    degrees[1] = moved.v[1];
    return plate;
}
