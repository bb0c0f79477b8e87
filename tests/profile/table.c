#include "profile/table.h"

#include <string.h>

#include "profile/numbers.h"
#include "support/test.h"

#define BYTES(literal)                                                                             \
    {                                                                                              \
        (const uint8_t *)(literal), sizeof(literal) - 1                                            \
    }

/* The rows as "LINE:code|name|note;", or the error. */
static void check_parse(ienc_bytes content, const char *expected)
{
    static const char *const columns[] = {"code", "name", "?note", NULL};
    ienc_arena arena = {0};
    ienc_buffer found = {0};
    ienc_table table;
    ienc_error error;
    if (ienc_table_parse(content, "t.tsv", columns, &arena, &table, &error) != IENC_OK)
        ienc_buffer_puts(&found, error.message);
    for (size_t i = 0; i < table.row_count; i++)
        ienc_buffer_printf(&found, "%u:%s|%s|%s;", table.rows[i].line, table.rows[i].cells[0],
                           table.rows[i].cells[1], table.rows[i].cells[2]);
    CHECK_TEXT(ienc_buffer_text(&found), expected);
    ienc_buffer_free(&found);
    ienc_arena_free(&arena);
}

static void check_text(const char *text, const char *expected)
{
    check_parse((ienc_bytes){(const uint8_t *)text, strlen(text)}, expected);
}

TEST(every_way_of_saving_a_table_gives_the_same_row)
{
    static const ienc_bytes forms[] = {
        BYTES("code\tname\n1\tЯ\n"),
        BYTES("code\tname\r\n1\tЯ\r\n\t\r\n"),
        BYTES("code\tname\r1\tЯ"),
        BYTES("\xEF\xBB\xBF\"code\"\t\"name\"\n\"1\"\t\"Я\"\n"),
        BYTES("Name\tremark\tCODE\t\t\n Я\xC2\xA0\tx\t 1\t\t\n"),
        BYTES("code;name\n1;Я\n"),
        BYTES("code,name\n1,Я\n"),
        BYTES("\xFF\xFE"
              "c\0o\0d\0e\0\t\0n\0a\0m\0e\0\r\0\n\0"
              "1\0\t\0\x2F\x04"),
        BYTES("\xFE\xFF\0c\0o\0d\0e\0\t\0n\0a\0m\0e\0\n\0"
              "1\0\t\x04\x2F"),
        BYTES("c\0o\0d\0e\0\t\0n\0a\0m\0e\0\n\0"
              "1\0\t\0\x2F\x04"),
    };
    for (size_t i = 0; i < IENC_COUNT(forms); i++)
        check_parse(forms[i], "2:1|Я|;");
}

TEST(utf16_reaches_beyond_the_basic_plane)
{
    check_parse((ienc_bytes)BYTES("c\0o\0d\0e\0\t\0n\0a\0m\0e\0\n\0\t\0\x40\xD8\x00\xDC"),
                "2:|\xF0\xA0\x80\x80|;");
}

TEST(comments_and_empty_rows_are_skipped_but_counted)
{
    check_text("# a, b\n\ncode\tname\n\t\n\"# c, d\"\n1\ta\n", "6:1|a|;");
    check_text("", "");
}

TEST(titles_may_stand_above_the_header)
{
    check_text("Our classes, 2024\ncode\tname\n1\ta\n", "3:1|a|;");
    check_text("1\ta\n2\tb\n", "t.tsv:1: expected a header row with the column \"code\"");
}

TEST(a_quoted_cell_may_hold_quotes_and_line_ends)
{
    check_text("code\tname\n1\t\"a \"\"b\"\"\nc\"\n2\td\n", "2:1|a \"b\"\nc|;4:2|d|;");
}

TEST(a_quote_that_no_spreadsheet_wrote_stays_text)
{
    check_text("code\tname\n1\t\"DRVAL1\" < 2\n2\t\"open\n3\t12\"\n",
               "2:1|\"DRVAL1\" < 2|;3:2|\"open|;4:3|12\"|;");
}

TEST(a_faulty_table_is_refused_with_its_line)
{
    check_text("\ncode\tnmae\n", "t.tsv:2: the header row lacks the column \"name\"");
    check_text("code\tname\tcode\n", "t.tsv:1: two columns are named \"code\"");
    check_text("code\tname\n1\ta\tb\n", "t.tsv:2: 3 cells, but the header row has 2");
    check_text("code\tname\r\n1\ta\r\n2\t\xCC\xEE\xF1\xF2\r\n",
               "t.tsv:3: not UTF-8 or UTF-16 text; save the table as one of them");
}

TEST(sets_of_numbers_have_members_and_ranges)
{
    uint32_t number = 0;
    CHECK(ienc_numbers_contain("1, 5,10-20", 5) && ienc_numbers_contain("1,5,10-20", 20));
    CHECK(!ienc_numbers_contain("1,5,10-20", 21) && !ienc_numbers_contain("", 0));
    CHECK(ienc_numbers_valid("", 9) && !ienc_numbers_valid("10", 9));
    CHECK(!ienc_numbers_valid("1.2", 9) && !ienc_numbers_valid("5-1", 9));
    CHECK(ienc_numbers_single("007", 9, &number) && number == 7);
    CHECK(ienc_numbers_single("8.0", 9, &number) && !ienc_numbers_single("8.5", 9, &number));
    CHECK(!ienc_numbers_single("4294967297", INT32_MAX, &number));
}
