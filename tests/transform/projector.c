#include "transform/projector.h"

#include <math.h>

#include "support/test.h"

static ienc_status select_crss(ienc_projector *projector, const char *from, const char *to,
                               double epoch, ienc_error *error)
{
    const ienc_transform_request request = {{.epoch = epoch}, NULL, "--ct", "--epoch"};
    OGRSpatialReferenceH source = NULL, target = NULL;
    IENC_TRY(ienc_crs_parse(from, &source, error));
    ienc_status status = ienc_crs_parse(to, &target, error);
    if (status == IENC_OK) {
        status = ienc_projector_select(projector, source, target, &request, error);
        OSRRelease(target);
    }
    OSRRelease(source);
    return status;
}

static void move(ienc_projector *projector, const char *from, const char *to, double epoch,
                 double xy[2])
{
    ienc_error error;
    REQUIRE_OK(select_crss(projector, from, to, epoch, &error));
    REQUIRE_OK(ienc_projector_apply_position(projector, xy, &error));
}

/* Millimetres east and north from one position to another that is near it. */
static void offset(const double from[2], const double to[2], double millimetres[2])
{
    const double radian = IENC_PI / 180, radius = 6378137e3, eccentricity_squared = 0.00669438;
    const double w = 1 - eccentricity_squared * pow(sin(from[1] * radian), 2);
    millimetres[0] = (to[0] - from[0]) * radian * radius / sqrt(w) * cos(from[1] * radian);
    millimetres[1] = (to[1] - from[1]) * radian * radius * (1 - eccentricity_squared) / pow(w, 1.5);
}

TEST(the_plates_move_as_gnss_stations_do)
{
    /* Velocities of ITRF2014 (IGN, ITRF2014_GNSS.SSC.txt), turned to millimetres a year east and
     * north. The residuals are those that docs/datums.md gives. */
    static const struct {
        const char *station, *crs;
        double position[2], velocity[2], residual;
    } stations[] = {
        {"WUHN", "EPSG:4490", {114.357, 30.532}, {32.3, -11.5}, 2.2},
        {"SHAO", "EPSG:4490", {121.200, 31.100}, {32.1, -12.5}, 2.0},
        {"KUNM", "EPSG:4490", {102.797, 25.030}, {38.0, -12.5}, 3.0},
        {"BJFS", "EPSG:4490", {115.892, 39.609}, {30.6, -10.6}, 2.1},
        {"CHAN", "EPSG:4490", {125.444, 43.791}, {25.7, -11.8}, 1.0},
        {"URUM", "EPSG:4490", {87.601, 43.808}, {31.8, 6.9}, 9.6},
        {"LHAZ", "EPSG:4490", {91.104, 29.657}, {45.9, 15.8}, 25.5},
        {"SVTL", "EPSG:7683", {29.781, 60.533}, {21.0, 12.0}, 0.9},
        {"ZWEN", "EPSG:7683", {36.759, 55.699}, {22.7, 11.9}, 0.6},
        {"ZECK", "EPSG:7683", {41.565, 43.788}, {25.5, 11.5}, 1.3},
        {"ARTU", "EPSG:7683", {58.560, 56.430}, {25.3, 6.2}, 0.2},
        {"NRIL", "EPSG:7683", {88.360, 69.362}, {22.3, -2.1}, 1.0},
        {"KSTU", "EPSG:7683", {92.794, 55.993}, {25.2, -4.4}, 1.4},
        {"BADG", "EPSG:7683", {102.235, 51.770}, {26.8, -6.9}, 1.1},
        {"YAKT", "EPSG:7683", {129.680, 62.031}, {18.7, -12.6}, 1.7},
        {"TIXI", "EPSG:7683", {128.866, 71.634}, {17.0, -11.6}, 0.7},
        {"KHAJ", "EPSG:7683", {135.046, 48.521}, {21.8, -13.4}, 0.7},
        {"MAG0", "EPSG:7683", {150.770, 59.576}, {7.4, -20.3}, 3.2},
        {"BILI", "EPSG:7683", {166.438, 68.076}, {8.8, -20.8}, 4.4},
        {"PETS", "EPSG:7683", {158.650, 53.023}, {-12.3, -4.2}, 22.6},
    };
    ienc_projector *projector = ienc_projector_new();
    REQUIRE(projector != NULL);
    for (size_t i = 0; i < IENC_COUNT(stations); i++) {
        double first[2] = {stations[i].position[0], stations[i].position[1]};
        double second[2] = {first[0], first[1]}, moved[2];
        move(projector, stations[i].crs, "EPSG:9000", 2026, first);
        move(projector, stations[i].crs, "EPSG:9000", 2027, second);
        offset(first, second, moved);
        const double residual =
            hypot(moved[0] - stations[i].velocity[0], moved[1] - stations[i].velocity[1]);
        test_check(fabs(residual - stations[i].residual) < 0.15, __FILE__, __LINE__,
                   "%s has a residual of %.2f", stations[i].station, residual);
    }
    ienc_projector_free(projector);
}

TEST(at_its_own_epoch_a_frame_differs_only_by_its_ellipsoid)
{
    ienc_projector *projector = ienc_projector_new();
    REQUIRE(projector != NULL);
    double by_epoch[2] = {45, 56}, by_proj[2] = {45, 56}, moved[2];
    move(projector, "EPSG:7683", "EPSG:4326", 2011, by_epoch);
    move(projector, "EPSG:7683", "EPSG:4326", 0, by_proj);
    offset(by_epoch, by_proj, moved);
    CHECK_NEAR(hypot(moved[0], moved[1]), 0, 0.01);
    CHECK(by_epoch[1] != 56);
    ienc_projector_free(projector);
}

TEST(there_and_back_is_within_a_millimetre)
{
    static const char beijing[] =
        "+proj=tmerc +lon_0=114 +x_0=500000 +ellps=krass +towgs84=15.8,-154.4,-82.3";
    static const struct {
        const char *from, *to;
        double epoch, position[2];
    } cases[] = {
        {"EPSG:4490", "EPSG:32650", 2027, {114.3, 30.6}},
        {"EPSG:4490", "EPSG:4326", 2027, {114.3, 36.000001}}, /* it drifts into another region */
        {"EPSG:4326", "EPSG:4547", 2027, {114.3, 30.6}},
        {"EPSG:7683", "EPSG:7912", 2027, {45, 56}},
        {"EPSG:7683", "EPSG:4326", 2027, {-175, 66}},
        {"EPSG:4490", beijing, 0, {114.3, 30.6}},
        {"EPSG:4490", beijing, 2027, {114.3, 30.6}},
    };
    ienc_projector *projector = ienc_projector_new();
    REQUIRE(projector != NULL);
    for (size_t i = 0; i < IENC_COUNT(cases); i++) {
        double xy[2] = {cases[i].position[0], cases[i].position[1]}, moved[2];
        move(projector, cases[i].from, cases[i].to, cases[i].epoch, xy);
        CHECK(hypot(xy[0] - cases[i].position[0], xy[1] - cases[i].position[1]) > 1e-6);
        move(projector, cases[i].to, cases[i].from, cases[i].epoch, xy);
        offset(cases[i].position, xy, moved);
        CHECK_NEAR(hypot(moved[0], moved[1]), 0, 1);
    }
    ienc_projector_free(projector);
}

static void count_ballparks(void *count, const char *sentence, bool is_ballpark)
{
    (void)sentence;
    *(int *)count += is_ballpark;
}

TEST(a_later_position_beyond_the_area_of_an_operation_is_reported_as_ballpark)
{
    ienc_projector *projector = ienc_projector_new();
    REQUIRE(projector != NULL);
    ienc_error error;
    int count = 0;
    move(projector, "EPSG:4214", "EPSG:4326", 0, (double[]){108, 37}); /* the Ordos basin has one */
    REQUIRE_OK(ienc_projector_report(projector, count_ballparks, &count, &error));
    CHECK_INT(count, 0);
    REQUIRE_OK(ienc_projector_apply_position(projector, (double[]){114, 30}, &error));
    REQUIRE_OK(ienc_projector_report(projector, count_ballparks, &count, &error));
    CHECK_INT(count, 1);
    ienc_projector_free(projector);
}

static ienc_status move_with_plate(void *context, ienc_error *error)
{
    (void)context;
    ienc_projector *projector = ienc_projector_new();
    if (projector == NULL)
        return ienc_out_of_memory(error);
    ienc_status status = select_crss(projector, "EPSG:4490", "EPSG:4326", 2027, error);
    if (status == IENC_OK)
        status = ienc_projector_apply_position(projector, (double[]){114, 30}, error);
    ienc_projector_free(projector);
    return status;
}

TEST(a_route_survives_each_failed_allocation)
{
    test_fail_each_allocation(move_with_plate, NULL);
}
