/* Lines through a vessel's positions. */
#ifndef IENC_AIS_TRACK_H
#define IENC_AIS_TRACK_H

#include "ais/fleet.h"

CPL_C_START

typedef struct ienc_ais_point {
    double longitude, latitude;
} ienc_ais_point;

/* Values, and the vertices of their geometry: none for a null one. */
typedef struct ienc_ais_row {
    ienc_ais_record record;
    IENC_ARRAY(ienc_ais_point) points;
} ienc_ais_row;

/* What breaks a track. */
typedef struct ienc_ais_breaks {
    double seconds, metres;
} ienc_ais_breaks;

/* Fills `row` with the first track that starts at or after the fix `*next`, and steps over it.
 * The row has no points if there is none. */
ienc_status ienc_ais_track_next(const ienc_ais_sender *vessel, ienc_ais_breaks breaks, size_t *next,
                                ienc_ais_row *row, ienc_error *error);

CPL_C_END

#endif
