#include "transform/zone.h"
#include "support/test.h"
#include "transform/projector.h"

static int zone_of(const char *name, double longitude, double latitude)
{
    const ienc_zone_family *family = NULL;
    ienc_error error;
    int epsg = 0;
    REQUIRE_OK(ienc_zone_family_find(name, &family, &error));
    REQUIRE_OK(ienc_zone_pick(family, longitude, latitude, &epsg, &error));
    return epsg;
}

TEST(the_first_and_last_zones_are_those_that_proj_knows_by_name)
{
    static const struct {
        const char *family;
        double longitude, latitude;
        const char *name;
    } cases[] = {
        {"auto:cgcs2000-3", 73.5, 39, "CGCS2000 / 3-degree Gauss-Kruger CM 75E"},
        {"auto:cgcs2000-3", 115.49, 30, "CGCS2000 / 3-degree Gauss-Kruger CM 114E"},
        {"auto:cgcs2000-3", 115.5, 30, "CGCS2000 / 3-degree Gauss-Kruger CM 117E"},
        {"auto:cgcs2000-3", 136.4, 48, "CGCS2000 / 3-degree Gauss-Kruger CM 135E"},
        {"auto:cgcs2000-6", 72, 39, "CGCS2000 / Gauss-Kruger CM 75E"},
        {"auto:cgcs2000-6", 137.9, 48, "CGCS2000 / Gauss-Kruger CM 135E"},
        {"auto:gsk2011-6", 20, 54, "GSK-2011 / Gauss-Kruger zone 4"},
        {"auto:gsk2011-6", -170, 66, "GSK-2011 / Gauss-Kruger zone 32"},
        {"auto:pulkovo1942-6", 20, 54, "Pulkovo 1942 / Gauss-Kruger zone 4"},
        {"AUTO:Pulkovo1942-6", -170, 66, "Pulkovo 1942 / Gauss-Kruger zone 32"},
        {"auto:utm", -180, 0, "WGS 84 / UTM zone 1N"},
        {"auto:utm", 179.9, -1, "WGS 84 / UTM zone 60S"},
    };
    ienc_error error;
    for (size_t i = 0; i < IENC_COUNT(cases); i++) {
        OGRSpatialReferenceH crs = NULL;
        const int epsg = zone_of(cases[i].family, cases[i].longitude, cases[i].latitude);
        REQUIRE_OK(ienc_crs_from_epsg(epsg, &crs, &error));
        CHECK_TEXT(OSRGetName(crs), cases[i].name);
        OSRRelease(crs);
    }
}

TEST(a_position_outside_the_family_and_an_unknown_family_are_refused)
{
    const ienc_zone_family *family = NULL;
    ienc_error error;
    int epsg = 0;
    CHECK_FAILS(ienc_zone_family_find("auto:mars", &family, &error), IENC_INVALID, "auto:utm");
    REQUIRE_OK(ienc_zone_family_find("EPSG:4326", &family, &error));
    CHECK(family == NULL);
    REQUIRE_OK(ienc_zone_family_find("auto:cgcs2000-3", &family, &error));
    CHECK_FAILS(ienc_zone_pick(family, 73.4, 39, &epsg, &error), IENC_INVALID, "73.5 to 136.5");
    CHECK_FAILS(ienc_zone_pick(family, 136.5, 39, &epsg, &error), IENC_INVALID, "outside");
}
