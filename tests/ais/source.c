#include "ais/source.h"

#include "cpl_string.h"

#include "ais/sentences.h"

/* On the equator, where a thousandth of a degree is 111.3 m. A negative `second` gives no stamp. */
static void add_position(ienc_buffer *log, int mmsi, int second, int millidegrees)
{
    add_message(log, second < 0 ? "" : CPLSPrintf("%d ", 1780297200 + second),
                "6=1 2=0 30=%d 23=0 28=%d 79=0", mmsi, millidegrees * 600);
}

static void add_destination(ienc_buffer *log, const char *destination)
{
    add_message(log, "", "6=5 2=0 30=7 74=0 120='OKA' 70=0 120='%s' 2=0", destination);
}

TEST(a_track_breaks_at_a_gap_and_a_vessel_at_rest_has_none)
{
    static const int reports[][3] = {{7, 0, 0},  {8, 0, 5},    {7, 600, 0}, {7, 1200, 1},
                                     {8, 60, 5}, {7, 2200, 2}, {7, 2260, 4}};
    ienc_buffer log = {0};
    for (size_t i = 0; i < IENC_COUNT(reports); i++)
        add_position(&log, reports[i][0], reports[i][1], reports[i][2]);
    save_log(&log);
    CHECK_TEXT(rows_of("tracks", NULL, NULL),
               "mmsi=7 voyage=1 start_time=2026-06-01T07:00:00 end_time=2026-06-01T07:20:00 "
               "position_count=3 length_km=0.111 (0 0) (0.001 0)\n"
               "mmsi=7 voyage=1 start_time=2026-06-01T07:36:40 end_time=2026-06-01T07:37:40 "
               "position_count=2 length_km=0.223 (0.002 0) (0.004 0)\n");
    CHECK_TEXT(rows_of("tracks", "position_count", "TRACK_GAP=1000"), "position_count=5\n");
}

TEST(a_log_without_times_breaks_at_jumps_and_at_the_antimeridian)
{
    static const int places[] = {0, 1, 100, 101, 179998, 179999, -179999, -179998};
    ienc_buffer log = {0};
    for (size_t i = 0; i < IENC_COUNT(places); i++)
        add_position(&log, 7, -1, places[i]);
    save_log(&log);
    CHECK_TEXT(
        rows_of("tracks", "points", NULL),
        "(0 0) (0.001 0)\n(0.1 0) (0.101 0)\n(179.998 0) (179.999 0)\n(-179.999 0) (-179.998 0)\n");
    CHECK_CONTAINS(rows_of("tracks", "points", "TRACK_JUMP=12000"), "(0.001 0) (0.1 0)");
}

static void save_two_voyages(void)
{
    static const char *const destinations[] = {"KAZAN", "", "KAZAN", "SAMARA", "SAMARA"};
    ienc_buffer log = {0};
    add_position(&log, 7, 0, 0);
    for (int i = 0; i < (int)IENC_COUNT(destinations); i++) {
        add_destination(&log, destinations[i]);
        add_position(&log, 7, i + 1, i + 1);
    }
    save_log(&log);
}

TEST(a_new_destination_starts_a_new_voyage)
{
    save_two_voyages();
    CHECK_TEXT(rows_of("tracks", "name voyage destination position_count", NULL),
               "name=OKA voyage=1 destination=KAZAN position_count=4\n"
               "name=OKA voyage=2 destination=SAMARA position_count=2\n");
}

TEST(reports_out_of_order_are_put_in_order_of_time)
{
    ienc_buffer log = {0};
    add_position(&log, 7, 20, 2);
    add_position(&log, 7, 0, 0);
    add_position(&log, 7, 10, 1);
    add_position(&log, 7, 30, 181000);
    save_log(&log);
    CHECK_TEXT(rows_of("tracks", "points", NULL), "(0 0) (0.001 0) (0.002 0)\n");
    CHECK_TEXT(rows_of("vessels", "time last_time points", NULL),
               "time=2026-06-01T07:00:20 last_time=2026-06-01T07:00:30 (0.002 0)\n");
}

TEST(a_bad_option_is_refused_by_name)
{
    static const char *const cases[][2] = {
        {"TRACK_GAP=15min", LOG_PATH ": TRACK_GAP: expected a number above 0, found '15min'"},
        {"TRACK_JUMP=0", "TRACK_JUMP: expected a number above 0"},
        {"UTC_OFFSET=MSK", "UTC_OFFSET: expected the form +03:00"},
        {"DATE_ORDER=YMD", "DATE_ORDER: expected DMY or MDY"},
    };
    for (size_t i = 0; i < IENC_COUNT(cases); i++) {
        char *options[] = {(char *)cases[i][0], NULL};
        ienc_ais_source *source;
        ienc_error error;
        CHECK_FAILS(ienc_ais_source_open(LOG_PATH, options, NULL, &source, &error), IENC_INVALID,
                    cases[i][1]);
    }
}

static ienc_status read_all_layers(void *context, ienc_error *error)
{
    (void)context;
    ienc_ais_source *source;
    ienc_status status = ienc_ais_source_open(LOG_PATH, NULL, NULL, &source, error);
    for (size_t i = 0; status == IENC_OK && i < IENC_AIS_LAYER_COUNT; i++) {
        ienc_ais_cursor *cursor;
        const ienc_ais_row *row = NULL;
        status = ienc_ais_cursor_open(source, &ienc_ais_layers[i], &cursor, error);
        while (status == IENC_OK &&
               (status = ienc_ais_cursor_next(cursor, &row, error)) == IENC_OK && row != NULL)
            continue;
        ienc_ais_cursor_close(cursor);
    }
    ienc_ais_source_close(source);
    return status;
}

TEST(a_missing_file_and_each_failed_allocation_are_errors)
{
    ienc_error error;
    CHECK_FAILS(read_all_layers(NULL, &error), IENC_IO, LOG_PATH ": cannot be opened");
    save_two_voyages();
    test_fail_each_allocation(read_all_layers, NULL);
}
