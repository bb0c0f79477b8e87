/* Moves longitudes and latitudes with their plates, between a frame that is fixed to the ground and
 * one in which the ground moves. For transform/ only. */
#ifndef IENC_TRANSFORM_PLATE_SHIFT_H
#define IENC_TRANSFORM_PLATE_SHIFT_H

#include "transform/frames.h"
#include "transform/operation.h"

typedef struct ienc_plate_shift {
    /* Set by the caller. */
    const ienc_frame_tables *tables;
    double years; /* since the frame was fixed */
    bool is_to_fixed;

    PJ **rotations; /* for each plate, from the fixed frame to the moving one */
} ienc_plate_shift;

/* The two geographic CRSs give the ellipsoids. Close the shift even after a failure. */
ienc_status ienc_plate_shift_open(ienc_plate_shift *shift, PJ_CONTEXT *context, const PJ *fixed,
                                  const PJ *moving, ienc_error *error);
void ienc_plate_shift_close(ienc_plate_shift *shift);

/* Gives the plate that moved the position, or NULL if none has it in its region. */
const ienc_plate *ienc_plate_shift_apply(const ienc_plate_shift *shift, double degrees[2]);

#endif
