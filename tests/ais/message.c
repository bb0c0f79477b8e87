#include "ais/sentences.h"

/* 2026-12-30 12:00 UTC. */
#define STAMP "1798632000 "
#define PLACE "28=27000000 27=-30300000 " /* 45 E, 50.5 S */

TEST(a_position_report_comes_in_plain_units)
{
    ienc_buffer log = {0};
    add_message(&log, "",
                "6=1 2=0 30=7 4=0 8=-20 10=100 1=1 " PLACE "12=1234 9=120 6=5 2=2 3=0 1=1 19=0");
    save_log(&log);
    CHECK_TEXT(
        rows_of("positions", NULL, NULL),
        "mmsi=7 message_type=1 status=0 speed_kn=10 speed_kmh=18.52 course=123.4 heading=120 "
        "turn=-1 turn_rate=-17.9 blue_sign=2 high_accuracy=1 raim=1 second=5 own_ship=0 line=1 (45 "
        "-50.5)\n");
}

TEST(what_is_not_available_is_null)
{
    ienc_buffer log = {0};
    add_message(
        &log, "",
        "6=3 2=0 30=7 4=15 8=-128 10=1023 1=0 28=108600000 27=54600000 12=3600 9=511 6=60 25=0");
    add_message(&log, "", "6=5 2=0 30=7 236=0 4=0 5=0 5=24 6=60 130=0");
    add_message(&log, "", "6=8 2=0 30=7 2=0 10=200 6=10 48='00000000' 37=0 3=5 24=0");
    add_message(&log, "", "6=6 2=0 30=7 34=0 10=200 6=55 8=255 13=8191 8=255 51=0");
    save_log(&log);
    CHECK_TEXT(rows_of("positions", NULL, NULL),
               "mmsi=7 message_type=3 high_accuracy=0 raim=0 own_ship=0 line=1\n");
    CHECK_TEXT(rows_of("vessels", NULL, NULL),
               "mmsi=7 speed_quality=0 course_quality=0 heading_quality=0 message_count=4\n");
}

TEST(a_turn_without_an_indicator_has_a_side_but_no_rate)
{
    ienc_buffer log = {0};
    add_message(&log, "", "6=2 2=0 30=7 4=0 8=127 118=0");
    save_log(&log);
    CHECK_TEXT(rows_of("positions", "turn turn_rate", NULL), "turn=1\n");
}

TEST(inland_data_refines_the_voyage_data_whichever_comes_first)
{
    ienc_buffer log = {0};
    add_message(&log, STAMP,
                "6=8 2=0 30=7 2=0 10=200 6=10 48='04801230' 13=1095 10=114 14=8021 3=2 11=285 2=1 "
                "1=1 1=0 1=1 8=0");
    add_message(&log, STAMP,
                "6=5 2=0 30=7 2=0 30=9074729 42='UB1' 120='OKA 5  ' 8=89 9=100 9=10 6=6 6=6 4=2 "
                "4=1 5=2 5=9 6=30 8=29 120='KAZAN' 2=0");
    add_message(&log, STAMP, "6=8 2=0 30=7 2=0 10=200 6=55 8=4 13=120 8=255 51=0");
    save_log(&log);
    CHECK_CONTAINS(
        rows_of("vessels", NULL, NULL),
        "mmsi=7 name=OKA 5 call_sign=UB1 imo=9074729 eni=04801230 ship_type=89 eri_type=8021 "
        "length=109.5 beam=11.4 draught=2.85 to_bow=100 to_stern=10 to_port=6 to_starboard=6 "
        "dangerous_cargo=2 loaded=1 crew=4 passengers=120 persons=124 destination=KAZAN "
        "eta=01-02T09:30Z eta_time=2027-01-02T09:30:00 fix_device=2 speed_quality=1 "
        "course_quality=0 heading_quality=1 first_time=");
}

TEST(the_two_parts_of_class_b_data_make_one_vessel)
{
    ienc_buffer log = {0};
    add_message(&log, "", "6=24 2=0 30=7 2=0 120='CHAIKA'");
    add_message(&log, "", "6=24 2=0 30=7 2=1 8=37 42=0 42='X1' 9=6 9=3 6=1 6=2 6=0");
    add_message(&log, "", "6=24 2=0 30=982730001 2=1 8=53 84=0 30=273000009 6=0");
    add_message(&log, "", "6=6 2=0 30=7 34=0 10=1 6=16 13=3 3=0");
    save_log(&log);
    CHECK_TEXT(rows_of("vessels", "name call_sign ship_type length beam persons mothership", NULL),
               "name=CHAIKA call_sign=X1 ship_type=37 length=9 beam=3 persons=3\n"
               "ship_type=53 mothership=273000009\n");
}

TEST(stations_hold_clocks_long_names_and_group_assignments)
{
    ienc_buffer log = {0};
    add_message(&log, "", "6=4 2=0 30=2 14=2024 4=2 5=29 5=23 6=59 6=58 1=1 " PLACE "4=7 30=0");
    add_message(
        &log, "",
        "6=23 2=0 30=2 2=0 18=27300 17=30600 18=-300 17=30300 4=6 8=0 22=0 2=1 4=11 4=0 6=0");
    add_message(&log, "",
                "6=21 2=0 30=9 5=24 120='UPPER END OF THE BAR' 1=0 " PLACE
                "30=0 4=0 6=0 1=1 9=0 1=1 2=0 24=' 12'");
    save_log(&log);
    CHECK_TEXT(
        rows_of("stations", NULL, NULL),
        "mmsi=2 station_type=1 station_time=2024-02-29T23:59:58 high_accuracy=1 fix_device=7 "
        "message_count=2 group_west=-0.5 group_south=50.5 group_east=45.5 group_north=51 "
        "group_stations=6 group_mode=1 group_interval=11 (45 -50.5)\n"
        "mmsi=9 station_type=2 name=UPPER END OF THE BAR 12 aid_type=24 virtual_aid=1 "
        "off_position=1 high_accuracy=0 message_count=1 (45 -50.5)\n");
    CHECK_TEXT(rows_of("vessels", NULL, NULL), "");
}

TEST(each_gauge_in_use_is_a_row_with_its_sign_in_the_last_bit)
{
    ienc_buffer log = {0};
    add_message(
        &log, "",
        "6=8 2=0 30=2 2=0 10=200 6=24 12='RU' 11=1 13=215 1=1 11=0 14=0 11=3 13=40 1=0 11=4 14=0");
    save_log(&log);
    CHECK_TEXT(
        rows_of("water_levels", "country gauge level", NULL),
        "country=RU gauge=1 level=2.15\ncountry=RU gauge=3 level=-0.4\ncountry=RU gauge=4\n");
}

TEST(a_warning_without_a_time_of_day_lasts_the_whole_day)
{
    ienc_buffer log = {0};
    add_message(&log, "",
                "6=8 2=0 30=2 2=0 10=200 6=23 8=26 4=1 5=5 8=26 4=1 5=6 5=24 6=60 5=24 6=60 " PLACE
                "55=0 4=6 8=25 1=1 8=255 1=1 2=3 4=0 6=0");
    save_log(&log);
    CHECK_TEXT(rows_of("warnings", NULL, NULL),
               "mmsi=2 warning_type=6 severity=3 start_time=2026-01-05T00:00:00 "
               "end_time=2026-01-06T23:59:59 minimum=-25 line=1 (45 -50.5) (45 -50.5)\n");
}

TEST(the_lights_of_a_signal_are_its_digits_from_the_left)
{
    ienc_buffer log = {0};
    add_message(&log, "", "6=8 2=0 30=2 2=0 10=200 6=40 " PLACE "4=5 9=511 3=2 30=540000007 11=0");
    save_log(&log);
    CHECK_TEXT(rows_of("signals", NULL, NULL),
               "mmsi=2 form=5 impact=2 light_1=5 light_2=4 light_9=7 line=1 (45 -50.5)\n");
}

TEST(an_arrival_takes_the_nearest_year)
{
    ienc_buffer log = {0};
    add_message(&log, STAMP,
                "6=6 2=0 30=7 2=0 30=2 2=0 10=200 6=21 120=0 4=12 5=31 5=6 6=0 3=7 12=650 5=0");
    add_message(&log, STAMP, "6=6 2=0 30=2 2=0 30=7 2=0 10=200 6=22 120=0 4=1 5=1 5=0 6=5 2=2 2=0");
    add_message(&log, STAMP,
                "6=6 2=0 30=2 2=0 30=7 2=0 10=200 6=22 120=0 4=1 5=1 5=24 6=60 2=3 2=0");
    save_log(&log);
    CHECK_TEXT(
        rows_of("arrivals", "arrival_type arrival arrival_time tugs air_draught facility_status",
                NULL),
        "arrival_type=1 arrival=12-31T06:00Z arrival_time=2026-12-31T06:00:00 air_draught=6.5\n"
        "arrival_type=2 arrival=01-01T00:05Z arrival_time=2027-01-01T00:05:00 facility_status=2\n"
        "arrival_type=2 arrival=01-01\n");
}

TEST(a_message_too_short_for_its_type_is_damage_and_an_unknown_one_is_not)
{
    ienc_buffer log = {0};
    add_message(&log, "", "6=14 2=0 30=7 2=0 900='SECURITE'");
    add_message(&log, "", "6=1 2=0 30=7 60=0");
    add_message(&log, "", "6=8 2=0 30=7 4=0");
    save_log(&log);
    CHECK_TEXT(rows_of("positions", NULL, NULL), "");
    CHECK_CONTAINS(test_messages(),
                   "skipped 2 damaged lines, the first at line 4 (the message is too short");
}
