#include "transform/zone.h"

#include <math.h>

#include "cpl_string.h"

#include "base/buffer.h"

/* Zones of equal width, numbered eastwards with successive EPSG codes. */
struct ienc_zone_family {
    const char *name;
    double west, width; /* of the first zone, in degrees */
    int count;
    int first_north, first_south;
    int local_to; /* the geographic CRS whose usual zones these are, or 0 */
};

static const ienc_zone_family families[] = {
    {"auto:cgcs2000-3", 73.5, 3, 21, 4534, 4534, 4490}, /* central meridians 75 to 135 */
    {"auto:cgcs2000-6", 72, 6, 11, 4502, 4502, 0},
    {"auto:gsk2011-6", 18, 6, 29, 20904, 20904, 7683}, /* zones 4 to 32 */
    {"auto:pulkovo1942-6", 18, 6, 29, 28404, 28404, 4284},
    {"auto:utm", -180, 6, 60, 32601, 32701, 0},
};

ienc_status ienc_zone_family_find(const char *name, const ienc_zone_family **family,
                                  ienc_error *error)
{
    *family = NULL;
    for (size_t i = 0; i < IENC_COUNT(families); i++)
        if (EQUAL(name, families[i].name))
            *family = &families[i];
    if (*family != NULL || !STARTS_WITH_CI(name, "auto:"))
        return IENC_OK;

    ienc_buffer known = {0};
    for (size_t i = 0; i < IENC_COUNT(families); i++)
        ienc_buffer_printf(&known, "%s%s", i > 0 ? ", " : "", families[i].name);
    ienc_error_set(error, IENC_INVALID, "%s is no family of zones; there are %s", name,
                   ienc_buffer_text(&known));
    ienc_buffer_free(&known);
    return IENC_INVALID;
}

ienc_status ienc_zone_pick(const ienc_zone_family *family, double longitude, double latitude,
                           int *epsg, ienc_error *error)
{
    const double full_circle = 360;
    const double eastwards = longitude - family->west;
    const double zone =
        floor((eastwards - full_circle * floor(eastwards / full_circle)) / family->width);
    if (!(zone < family->count))
        return ienc_fail(error, IENC_INVALID,
                         "longitude %.4f is outside the zones of %s, which span %g to %g east",
                         longitude, family->name, family->west,
                         family->west + family->width * family->count);
    *epsg = (latitude < 0 ? family->first_south : family->first_north) + (int)zone;
    return IENC_OK;
}

int ienc_zone_local(int geographic, double longitude, double latitude)
{
    const ienc_zone_family *utm = &families[IENC_COUNT(families) - 1];
    int epsg = 0;
    ienc_error outside;
    for (const ienc_zone_family *family = families; family <= utm && epsg == 0; family++)
        if (family == utm || (geographic != 0 && family->local_to == geographic))
            (void)ienc_zone_pick(family, longitude, latitude, &epsg, &outside);
    return epsg;
}
