#include "ais/track.h"

#include <geodesic.h>
#include <math.h>

#include "ogr_srs_api.h"

static ienc_ais_point point_of(const ienc_ais_fix *fix)
{
    return (ienc_ais_point){(double)fix->x / IENC_AIS_DEGREE, (double)fix->y / IENC_AIS_DEGREE};
}

/* Metres from the fix before, or NaN if the track breaks between the two. */
static double step_to(const ienc_ais_fix *fix, ienc_ais_breaks breaks,
                      const struct geod_geodesic *earth)
{
    const ienc_ais_fix *previous = fix - 1;
    if (fix->voyage != previous->voyage || fabs(fix->time - previous->time) > breaks.seconds)
        return NAN;
    if (fix->x == previous->x && fix->y == previous->y)
        return 0;
    const ienc_ais_point from = point_of(previous), to = point_of(fix);
    double metres = 0;
    geod_inverse(earth, from.latitude, from.longitude, to.latitude, to.longitude, &metres, NULL,
                 NULL);
    /* A line across the antimeridian would be drawn round the world. */
    return metres > breaks.metres || fabs(to.longitude - from.longitude) > 180 ? NAN : metres;
}

static void describe(const ienc_ais_sender *vessel, const ienc_ais_fix *first, size_t count,
                     double metres, ienc_ais_record *record)
{
    ienc_ais_sender_describe(vessel, record);
    record->has[AIS_DESTINATION] = false;
    if (vessel->voyages.count > 0)
        ienc_ais_record_set_text(record, AIS_DESTINATION,
                                 vessel->voyages.items[first->voyage].destination);
    ienc_ais_record_set(record, AIS_VOYAGE, first->voyage + 1);
    ienc_ais_record_set(record, AIS_START_TIME, first->time);
    ienc_ais_record_set(record, AIS_END_TIME, first[count - 1].time);
    ienc_ais_record_set(record, AIS_POSITION_COUNT, (double)count);
    ienc_ais_record_set(record, AIS_LENGTH_KM, round(metres) / 1000);
}

ienc_status ienc_ais_track_next(const ienc_ais_sender *vessel, ienc_ais_breaks breaks, size_t *next,
                                ienc_ais_row *row, ienc_error *error)
{
    struct geod_geodesic earth;
    geod_init(&earth, SRS_WGS84_SEMIMAJOR, 1 / SRS_WGS84_INVFLATTENING);

    while (*next < vessel->fixes.count) {
        const size_t start = *next;
        double metres = 0;
        row->points.count = 0;
        for (; *next < vessel->fixes.count; ++*next) {
            const ienc_ais_fix *fix = &vessel->fixes.items[*next];
            const double step = *next == start ? 0 : step_to(fix, breaks, &earth);
            if (isnan(step))
                break;
            metres += step;
            if ((*next == start || step > 0) && !ienc_array_push(&row->points, point_of(fix)))
                return ienc_out_of_memory(error);
        }
        if (row->points.count > 1) {
            describe(vessel, &vessel->fixes.items[start], *next - start, metres, &row->record);
            return IENC_OK;
        }
    }
    row->points.count = 0;
    return IENC_OK;
}
