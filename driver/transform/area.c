#include "transform/area.h"

#include <math.h>

#include "cpl_conv.h"
#include "cpl_string.h"

enum { MAX_LONGITUDE = 180, MAX_LATITUDE = 90, FULL_CIRCLE = 360 };

/* Degrees of arc outside the area. A position beyond the first is refused if it would lie inside
 * when swapped, and one beyond the second always. */
enum { SUSPECT_DISTANCE = 5, FAR_DISTANCE = 10 };

static const ienc_degree_box whole_earth = {-MAX_LONGITUDE, -MAX_LATITUDE, MAX_LONGITUDE,
                                            MAX_LATITUDE};

struct ienc_crs_area {
    OGRSpatialReferenceH crs;
    ienc_degree_box box;
    bool is_in_degrees;                      /* x is the longitude already, and y the latitude */
    OGRCoordinateTransformationH to_degrees; /* NULL also if the CRS is not tied to the earth */
};

static double degrees_eastwards(double from, double to)
{
    return to - from - FULL_CIRCLE * floor((to - from) / FULL_CIRCLE);
}

static double degrees_beside(ienc_degree_box box, double longitude)
{
    const double width = box.east - box.west + (box.west > box.east ? FULL_CIRCLE : 0);
    const double eastwards = degrees_eastwards(box.west, longitude);
    return eastwards <= width ? 0 : fmin(eastwards - width, FULL_CIRCLE - eastwards);
}

bool ienc_degree_box_contains(ienc_degree_box box, const double degrees[2])
{
    return degrees[1] >= box.south && degrees[1] <= box.north &&
           degrees_beside(box, degrees[0]) == 0;
}

double ienc_degree_box_distance(ienc_degree_box box, const double degrees[2])
{
    const double along = fmax(0, fmax(box.south - degrees[1], degrees[1] - box.north));
    return hypot(degrees_beside(box, degrees[0]) * cos(degrees[1] * IENC_PI / MAX_LONGITUDE),
                 along);
}

bool ienc_degrees_in_range(double longitude, double latitude)
{
    return fabs(longitude) <= MAX_LONGITUDE && fabs(latitude) <= MAX_LATITUDE;
}

static bool read_box(OGRSpatialReferenceH crs, ienc_degree_box *box)
{
    return OSRGetAreaOfUse(crs, &box->west, &box->south, &box->east, &box->north, NULL) &&
           ienc_degrees_in_range(box->west, box->south);
}

/* The older form of WKT keeps a CRS's code, but not its area. */
static ienc_degree_box box_of(OGRSpatialReferenceH crs)
{
    ienc_degree_box box;
    if (read_box(crs, &box))
        return box;
    const char *authority = OSRGetAuthorityName(crs, NULL);
    if (authority == NULL || !EQUAL(authority, "EPSG"))
        return whole_earth;
    const int code = (int)CPLAtoGIntBig(OSRGetAuthorityCode(crs, NULL));
    OGRSpatialReferenceH listed = OSRNewSpatialReference(NULL);
    const bool is_found = OSRImportFromEPSG(listed, code) == OGRERR_NONE && read_box(listed, &box);
    OSRRelease(listed);
    return is_found ? box : whole_earth;
}

static bool is_in_degrees(OGRSpatialReferenceH crs)
{
    const double degree = IENC_PI / MAX_LONGITUDE, noise = 1e-9;
    return OSRIsGeographic(crs) && !OSRIsDerivedGeographic(crs) &&
           OSRGetAxisMappingStrategy(crs) == OAMS_TRADITIONAL_GIS_ORDER &&
           fabs(OSRGetAngularUnits(crs, NULL) - degree) < noise &&
           OSRGetPrimeMeridian(crs, NULL) == 0;
}

static OGRCoordinateTransformationH new_transformation_to_degrees(OGRSpatialReferenceH crs)
{
    /* With no datum, PROJ searches for no change of datum, which would be slow and needless. */
    OGRSpatialReferenceH degrees = OSRNewSpatialReference(NULL);
    OSRSetAxisMappingStrategy(degrees, OAMS_TRADITIONAL_GIS_ORDER);
    OGRCoordinateTransformationH made =
        OSRImportFromProj4(degrees, "+proj=longlat +ellps=GRS80") == OGRERR_NONE
            ? OCTNewCoordinateTransformation(crs, degrees)
            : NULL;
    OSRRelease(degrees);
    return made;
}

ienc_status ienc_crs_area_new(OGRSpatialReferenceH crs, ienc_crs_area **area, ienc_error *error)
{
    ienc_crs_area *made = *area = calloc(1, sizeof *made);
    if (made == NULL)
        return ienc_out_of_memory(error);
    CPLPushErrorHandler(CPLQuietErrorHandler);
    made->crs = OSRClone(crs);
    made->box = box_of(crs);
    made->is_in_degrees = is_in_degrees(crs);
    if (!made->is_in_degrees && (OSRIsGeographic(crs) || OSRIsProjected(crs)))
        made->to_degrees = new_transformation_to_degrees(crs);
    CPLPopErrorHandler();
    return IENC_OK;
}

void ienc_crs_area_free(ienc_crs_area *area)
{
    if (area == NULL)
        return;
    if (area->to_degrees != NULL)
        OCTDestroyCoordinateTransformation(area->to_degrees);
    OSRRelease(area->crs);
    free(area);
}

/* The longitude and latitude of a position. False if it has none. */
static bool locate(const ienc_crs_area *area, double x, double y, double degrees[2])
{
    bool is_found = area->is_in_degrees;
    degrees[0] = x;
    degrees[1] = y;
    if (area->to_degrees != NULL) {
        CPLPushErrorHandler(CPLQuietErrorHandler);
        is_found = OCTTransform(area->to_degrees, 1, &degrees[0], &degrees[1], NULL);
        CPLPopErrorHandler();
    }
    /* Longitudes east of the 180th meridian are sometimes counted on, up to 360. */
    return is_found && degrees[0] >= -MAX_LONGITUDE && degrees[0] <= FULL_CIRCLE &&
           fabs(degrees[1]) <= MAX_LATITUDE;
}

static double distance_outside(const ienc_crs_area *area, double x, double y, double degrees[2])
{
    return locate(area, x, y, degrees) ? ienc_degree_box_distance(area->box, degrees) : HUGE_VAL;
}

static bool is_tied_to_earth(const ienc_crs_area *area)
{
    return area->is_in_degrees || area->to_degrees != NULL;
}

bool ienc_crs_area_holds(const ienc_crs_area *area, const double xy[2], double degrees[2])
{
    const double distance = distance_outside(area, xy[0], xy[1], degrees);
    if (!isfinite(distance))
        degrees[0] = degrees[1] = NAN;
    return distance <= FAR_DISTANCE || !is_tied_to_earth(area);
}

ienc_status ienc_crs_area_check(const ienc_crs_area *area, double x, double y, ienc_error *error)
{
    if (!is_tied_to_earth(area))
        return IENC_OK;
    double degrees[2], swapped_degrees[2];
    const double distance = distance_outside(area, x, y, degrees);
    if (distance <= SUSPECT_DISTANCE)
        return IENC_OK;
    const double swapped = distance_outside(area, y, x, swapped_degrees);
    if (distance <= FAR_DISTANCE && swapped > 0)
        return IENC_OK;

    const char *hint = swapped <= SUSPECT_DISTANCE ? IENC_SWAP_HINT : "check the layer's CRS";
    if (!isfinite(distance))
        return ienc_fail(error, IENC_INVALID, "position %.10g %.10g is out of range for \"%s\"; %s",
                         x, y, OSRGetName(area->crs), hint);
    return ienc_fail(error, IENC_INVALID,
                     "position %.10g %.10g lies at longitude %.1f, latitude %.1f, far outside the "
                     "area of \"%s\" (longitudes %g to %g, latitudes %g to %g); %s",
                     x, y, degrees[0], degrees[1], OSRGetName(area->crs), area->box.west,
                     area->box.east, area->box.south, area->box.north, hint);
}

ienc_status ienc_crs_area_check_geometry(const ienc_crs_area *area, OGRGeometryH geometry,
                                         ienc_error *error)
{
    if (OGR_G_IsEmpty(geometry))
        return IENC_OK;
    const int part_count = OGR_G_GetGeometryCount(geometry);
    for (int i = 0; i < part_count; i++)
        IENC_TRY(ienc_crs_area_check_geometry(area, OGR_G_GetGeometryRef(geometry, i), error));
    for (int i = 0; part_count == 0 && i < OGR_G_GetPointCount(geometry); i++)
        IENC_TRY(
            ienc_crs_area_check(area, OGR_G_GetX(geometry, i), OGR_G_GetY(geometry, i), error));
    return IENC_OK;
}
