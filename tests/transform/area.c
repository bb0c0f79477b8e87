#include "transform/area.h"
#include "support/test.h"
#include "transform/projector.h"

static ienc_status check(const char *name, double x, double y, ienc_error *error)
{
    OGRSpatialReferenceH crs = NULL;
    ienc_crs_area *area = NULL;
    IENC_TRY(ienc_crs_parse(name, &crs, error));
    ienc_status status = ienc_crs_area_new(crs, &area, error);
    if (status == IENC_OK)
        status = ienc_crs_area_check(area, x, y, error);
    ienc_crs_area_free(area);
    OSRRelease(crs);
    return status;
}

TEST(a_position_in_the_area_or_some_degrees_beyond_it_is_taken)
{
    ienc_error error;
    REQUIRE_OK(check("EPSG:4547", 530200, 3385100, &error));
    REQUIRE_OK(check("EPSG:4547", 1210000, 3480000, &error));  /* Shanghai, in Wuhan's zone */
    REQUIRE_OK(check("EPSG:32633", 1100000, 7890000, &error)); /* Norway uses one zone for all */
    REQUIRE_OK(check("EPSG:28406", 6950000, 6400000, &error)); /* it would fit swapped, too */
    REQUIRE_OK(check("EPSG:4807", 0, 54, &error));             /* grads from Paris */
}

TEST(an_area_may_cross_the_180th_meridian)
{
    ienc_error error;
    REQUIRE_OK(check("EPSG:7683", 177.5, 64.7, &error));
    REQUIRE_OK(check("EPSG:7683", -172, 65, &error));
    REQUIRE_OK(check("EPSG:7683", 188, 65, &error));
    REQUIRE_OK(check("EPSG:28430", 30750000, 7200000, &error));
    CHECK_FAILS(check("EPSG:7683", -100, 50, &error), IENC_INVALID, "check the layer's CRS");
}

TEST(a_far_position_is_refused_and_the_message_says_if_swapping_would_fit)
{
    ienc_error error;
    CHECK_FAILS(check("EPSG:4547", 3385100, 530200, &error), IENC_INVALID, "X and Y swapped");
    CHECK_CONTAINS(error.message, "far outside the area of \"CGCS2000 / 3-degree");
    CHECK_FAILS(check("EPSG:4526", 3385100, 38530200, &error), IENC_INVALID, "X and Y swapped");
    CHECK_FAILS(check("EPSG:28407", 6180000, 7410000, &error), IENC_INVALID, "X and Y swapped");
    CHECK_FAILS(check("EPSG:4490", 30.6, 114.3, &error), IENC_INVALID, "X and Y swapped");
    CHECK_FAILS(check("EPSG:4547", 114.3, 30.6, &error), IENC_INVALID, "check the layer's CRS");
}

TEST(a_crs_without_an_area_takes_any_position_on_the_earth)
{
    ienc_error error;
    REQUIRE_OK(check("+proj=tmerc +lon_0=114 +x_0=500000 +ellps=krass", 3385100, 530200, &error));
    CHECK_FAILS(check("+proj=longlat +ellps=krass", 30, 114, &error), IENC_INVALID, "swapped");
}
