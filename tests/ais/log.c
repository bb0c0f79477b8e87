#include <string.h>

#include "ais/lines.h"
#include "ais/sentences.h"

/* Vessel 7, then message 5 of four vessels. Only KAMA has OKA's sequence number and channel. */
#define POSITION "!AIVDM,1,1,,A,100001hP0:S=wV0LW3P000000000,0*23"
#define OKA_1 "!AIVDM,2,1,1,A,500000D000000000000td400000000000000001?50:44<@Q1543lU83i`52,0*52"
#define OKA_2 "!AIVDM,2,2,1,A,1H3jh@00000,2*2D"
#define DON_1 "!AIVDM,2,1,2,A,500000T000000000000@tp00000000000000001?50:44<@Q1543lU83i`52,0*21"
#define DON_2 "!AIVDM,2,2,2,A,1H13kP00000,2*66"
#define URAL_1 "!AIVDM,2,1,1,B,500000l000000000001E84h0000000000000001?50:44<@Q1543lU83i`52,0*4D"
#define URAL_2 "!AIVDM,2,2,1,B,1H5DPC00000,2*3D"
#define KAMA_1 "!AIVDM,2,1,1,A,5000014000000000000d4l40000000000000001?50:44<@Q1543lU83i`52,0*3F"
#define KAMA_2 "!AIVDM,2,2,1,A,1H2hC@@0000,2*75"

TEST(interleaved_parts_find_their_own_messages)
{
    save_text(OKA_1 "\n" DON_1 "\n" POSITION "\n" URAL_1 "\n" OKA_2 "\n" URAL_2 "\n" DON_2);
    CHECK_TEXT(rows_of("vessels", "destination", NULL),
               "\ndestination=PORT OF THE OKA\ndestination=PORT OF THE URAL\ndestination=PORT OF "
               "THE DON\n");
    CHECK_TEXT(test_messages(), "");
}

TEST(tag_blocks_keep_the_parts_of_two_receivers_apart)
{
    static const char *const logs[] = {
        "\\s:a*00\\" OKA_1 "\n\\s:b*00\\" KAMA_1 "\n\\s:a*00\\" OKA_2 "\n\\s:b*00\\" KAMA_2,
        "\\g:1-2-8,s:a*00\\" OKA_1 "\n\\g:1-2-9,s:a*00\\" KAMA_1 "\n\\g:2-2-8*00\\" OKA_2
        "\n\\g:2-2-9*00\\" KAMA_2,
        "\\1G2:8*00\\" OKA_1 "\n\\1G2:9*00\\" KAMA_1 "\n\\2G2:8*00\\" OKA_2 "\n\\2G2:9*00\\" KAMA_2,
        "\\s:a*00\\" OKA_1 "\n" OKA_2 "\n\\s:b*00\\" KAMA_1 "\n" KAMA_2,
    };
    for (size_t i = 0; i < IENC_COUNT(logs); i++) {
        save_text(logs[i]);
        CHECK_TEXT(rows_of("vessels", "destination", NULL),
                   "destination=PORT OF THE OKA\ndestination=PORT OF THE KAMA\n");
    }
    CHECK_TEXT(test_messages(), "");
}

TEST(parts_far_apart_in_time_are_not_joined)
{
    save_text("1780297200 " OKA_1 "\n1780297900 " KAMA_2 "\n");
    CHECK_TEXT(rows_of("vessels", NULL, NULL), "");
    CHECK_CONTAINS(test_messages(), "skipped 2 damaged lines, the first at line 1 (a part");
}

TEST(the_time_comes_from_a_tag_or_from_either_end_of_the_line)
{
    save_text("\\s:2573000001,c:1780297201*00\\" POSITION ",1780297209\n"
              "2026-06-01 07:00:02 \\s:2573000001*00\\" POSITION "\n" POSITION
              ",1780297203\n" POSITION "\n01/06/2026 07:00:05 " POSITION "\n");
    CHECK_TEXT(
        rows_of("positions", "time", NULL),
        "time=2026-06-01T07:00:01\ntime=2026-06-01T07:00:02\ntime=2026-06-01T07:00:03\n\n\n");
    CHECK_CONTAINS(test_messages(), "could not read 1 time stamp, the first at line 5");
    CHECK_CONTAINS(rows_of("positions", "time", "DATE_ORDER=DMY"), "time=2026-06-01T07:00:05");
}

TEST(damaged_lines_cost_one_warning_and_other_lines_none)
{
    save_text("# " POSITION "\r\n\r\n$GPZDA,070000,01,06,2026,,*4B\r\n!AIVDO,1,1,,,,0*65\r\n" OKA_2
              "\r\n" POSITION
              "\r\n!AIVDM,1,1,,A,1000\r\n!AIVDM,1,1,,A,1000,0*00\r\nnoise\r\n" POSITION POSITION
              "\r\n$GPZDA,07" POSITION "\r\n" DON_1 "\r\n");
    CHECK_TEXT(rows_of("positions", "line", NULL), "line=6\n");
    CHECK_CONTAINS(
        test_messages(), LOG_PATH
        ": skipped 7 damaged lines, the first at line 5 (a part of the message is missing)");
}

TEST(an_overlong_line_is_one_damaged_line)
{
    ienc_buffer log = {0};
    ienc_buffer_puts(&log, POSITION);
    for (int i = 0; i < 3 * IENC_AIS_BLOCK; i++)
        ienc_buffer_byte(&log, ' ');
    ienc_buffer_puts(&log, POSITION "\n" POSITION "\n");
    save_log(&log);
    CHECK_TEXT(rows_of("positions", "line", NULL), "line=2\n");
    CHECK_CONTAINS(test_messages(), "skipped 1 damaged line, the first at line 1 (too long)");
}

TEST(endless_unfinished_messages_push_out_the_oldest)
{
    ienc_buffer log = {0};
    for (int i = 0; i < 5000; i++)
        ienc_buffer_printf(&log, "\\g:1-2-%d*00\\" OKA_1 "\n", i);
    ienc_buffer_puts(&log, DON_1 "\n" DON_2 "\n");
    save_log(&log);
    CHECK_TEXT(rows_of("vessels", "name", NULL), "name=DON\n");
    CHECK_CONTAINS(test_messages(), "skipped 5000 damaged lines, the first at line 1");
}

static ienc_ais_verdict recognise(const char *text)
{
    return ienc_ais_recognise((ienc_bytes){(const uint8_t *)text, strlen(text)});
}

TEST(a_log_is_told_from_files_that_merely_quote_sentences)
{
    CHECK_INT(recognise(POSITION), IENC_AIS_LOG);
    CHECK_INT(recognise("\xEF\xBB\xBF# river\r" POSITION "\r"), IENC_AIS_LOG);
    CHECK_INT(recognise("000,0*27\n2026-06-01 07:00:00;" POSITION "\n"), IENC_AIS_LOG);
    CHECK_INT(recognise("# river\n$GPZDA,070000,01,06,2026,,*4B\n!AIV"), IENC_AIS_PERHAPS_LOG);
    CHECK_INT(recognise("{\"nmea\": \"" POSITION "\"}\n"), IENC_AIS_NO_LOG);
    CHECK_INT(recognise("<desc>" POSITION "</desc>\n"), IENC_AIS_NO_LOG);
    CHECK_INT(recognise("x,y\n1,2\n"), IENC_AIS_NO_LOG);
    CHECK_INT(recognise(""), IENC_AIS_NO_LOG);
    static const char binary[] = "SQLite format 3\0\x10\n" POSITION "\n";
    static const char padded[] = "\0\0" POSITION "\0\n";
    CHECK_INT(ienc_ais_recognise((ienc_bytes){(const uint8_t *)padded, sizeof padded}),
              IENC_AIS_LOG);
    CHECK_INT(ienc_ais_recognise((ienc_bytes){(const uint8_t *)binary, sizeof binary}),
              IENC_AIS_NO_LOG);
}
