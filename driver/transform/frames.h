/* A profile's frames.tsv and plates.tsv: the datums that differ only by the motion of the ground,
 * and that motion. For transform/ only. */
#ifndef IENC_TRANSFORM_FRAMES_H
#define IENC_TRANSFORM_FRAMES_H

#include "profile/profile.h"
#include "transform/area.h"

typedef struct ienc_frame {
    const char *datum; /* how the name of the datum starts */
    const char *name;
    double epoch; /* at which it was fixed to its plate; 0 if the ground moves in it */
} ienc_frame;

typedef struct ienc_plate {
    const char *name;
    ienc_degree_box region;
    double pole_latitude, pole_longitude;
    double rate; /* degrees in a million years, anticlockwise */
} ienc_plate;

/* Earlier rows go before later ones, and the user's before the built-in ones. */
typedef struct ienc_frame_tables {
    IENC_ARENA_ARRAY(ienc_frame) frames;
    IENC_ARENA_ARRAY(ienc_plate) plates;
} ienc_frame_tables;

/* Reads into `arena`. Without a profile, it reads the built-in tables that all profiles inherit. */
ienc_status ienc_frame_tables_load(const ienc_profile *profile, ienc_arena *arena,
                                   ienc_frame_tables *tables, ienc_error *error);

/* By the name of a datum. NULL if it is none of the frames. */
const ienc_frame *ienc_frame_find(const ienc_frame_tables *tables, const char *datum);

/* Either frame may be NULL, here and below. */
static inline bool ienc_frames_are_same(const ienc_frame *a, const ienc_frame *b)
{
    return a != NULL && b != NULL && strcmp(a->name, b->name) == 0;
}

/* Whether one frame is fixed to its plate and the other is not. */
static inline bool ienc_frames_differ_by_epoch(const ienc_frame *a, const ienc_frame *b)
{
    return a != NULL && b != NULL && (a->epoch == 0) != (b->epoch == 0);
}

#endif
