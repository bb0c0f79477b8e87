#include "iso8211/writer.h"
#include "support/sketch.h"
#include "support/test.h"

static const iso8211_spec PLACE = {"PLAC",           NULL,         "1600;&   ", "A place",
                                   "NAME!SIZE!RISE", "(A,b12,b24)"};

/* A file that describes `spec` and has one record, of one such field. */
static ienc_buffer file_of(iso8211_spec spec, const char *content, size_t size)
{
    ienc_buffer file = {0};
    iso8211_writer writer = {.out = &file};
    ienc_error error;
    REQUIRE_OK(iso8211_write_description(&writer, &spec, 1, &error));
    ienc_buffer_append(&writer.area, content, size);
    iso8211_end_field(&writer, spec.tag, false);
    REQUIRE_OK(iso8211_end_record(&writer, &error));
    iso8211_writer_free(&writer);
    return file;
}

/* Reads the last row of the file as a PLACE, and frees the file. */
static ienc_status read_place(ienc_buffer file, char found[64], ienc_error *error)
{
    iso8211_reader reader;
    iso8211_view view;
    iso8211_value v[3];
    ienc_status status = iso8211_reader_open(&reader, ienc_buffer_bytes(&file), NULL, error);
    if (status == IENC_OK)
        status = iso8211_view_open(&view, &reader, &PLACE, error);
    while (status == IENC_OK && !iso8211_reader_at_end(&reader) &&
           (status = iso8211_reader_next(&reader, error)) == IENC_OK) {
        ienc_bytes rows = iso8211_field_rows(&reader.fields.items[0]);
        if ((status = iso8211_view_read(&view, &rows, v, error)) == IENC_OK)
            snprintf(found, 64, "%.*s/%zu/%d/%d", (int)MIN(v[0].bytes.size, 8), v[0].bytes.data,
                     v[0].bytes.size, (int)v[1].number, (int)v[2].number);
    }
    iso8211_reader_close(&reader);
    ienc_buffer_free(&file);
    return status;
}

#define FILE_OF(labels, formats, content)                                                          \
    file_of((iso8211_spec){"PLAC", NULL, "1600;&   ", "", labels, formats}, content,               \
            sizeof(content) - 1)
#define USUAL_FILE FILE_OF("NAME!SIZE!RISE", "(A,b12,b24)", "Oka\x1f\x01\x02\xfe\xff\xff\xff")

TEST(subfields_are_read_as_the_file_describes_them)
{
    char found[64];
    ienc_error error;
    REQUIRE_OK(read_place(USUAL_FILE, found, &error));
    CHECK_TEXT(found, "Oka/3/513/-2");

    /* Reordered, in other formats, and with one more. */
    REQUIRE_OK(read_place(FILE_OF("RISE!XTRA!NAME!SIZE", "(b21,A,A(5),I(4))", "\xfex\x1fOka   513"),
                          found, &error));
    CHECK_TEXT(found, "Oka/3/513/-2");

    /* A misspelt label, in a repeated group of formats. */
    REQUIRE_OK(read_place(FILE_OF("NAME!SIEZ!RISE", "(A,2(I(2)))",
                                  "Oka\037"
                                  "07-2"),
                          found, &error));
    CHECK_TEXT(found, "Oka/3/7/-2");

    REQUIRE_OK(read_place(FILE_OF("SIZE!RISE", "(2b11)", "\1\2"), found, &error));
    CHECK_TEXT(found, "/0/1/2");
}

TEST(a_field_that_cannot_be_what_is_expected_is_refused)
{
    char found[64];
    ienc_error error;
    CHECK_FAILS(read_place(FILE_OF("NAME!SIZE", "(A,b12)", ""), found, &error), IENC_MALFORMED,
                "field PLAC has no subfield RISE");
    CHECK_FAILS(read_place(FILE_OF("*NAME!SIZE", "(A,b12,b24)", ""), found, &error), IENC_MALFORMED,
                "2 labels for 3 formats");
    CHECK_FAILS(read_place(FILE_OF("NAME", "(99999(99999A))", ""), found, &error), IENC_MALFORMED,
                "cannot read the formats");
    CHECK_FAILS(read_place(FILE_OF("NAME!SIZE!RISE", "(A,2I(5))",
                                   "\037"
                                   "7000000001"),
                           found, &error),
                IENC_MALFORMED, "SIZE is no number in range");
    CHECK_FAILS(
        read_place(FILE_OF("NAME!SIZE!RISE", "(A,b12,b24)", "Oka\x1f\1\2\3"), found, &error),
        IENC_MALFORMED, "ends within subfield RISE");
}

TEST(a_record_may_be_longer_than_its_leader_can_say)
{
    enum { LENGTH = 120000 };
    static char content[LENGTH + 7];
    memset(content, 'x', LENGTH);
    memcpy(content + LENGTH, "\x1f\1\0\2\0\0", 7);
    char found[64];
    ienc_error error;
    ienc_buffer file = file_of(PLACE, content, sizeof content);
    sketch_patch(&file, "00000 D", "00000 D", 7);
    REQUIRE_OK(read_place(file, found, &error));
    CHECK_TEXT(found, "xxxxxxxx/120000/1/2");

    file = file_of(PLACE, content, sizeof content);
    sketch_patch(&file, "00000 D", "99999 D", 7);
    REQUIRE_OK(read_place(file, found, &error));
    CHECK_TEXT(found, "xxxxxxxx/120000/1/2");
}

TEST(a_leader_marked_for_reuse_serves_the_records_after_it)
{
    char found[64];
    ienc_error error;
    ienc_buffer file = USUAL_FILE;
    sketch_patch(&file, " D  ", " R  ", 4);
    ienc_buffer_append(&file, "Don\x1f\x05\0\x06\0\0\0\x1e", 11);
    REQUIRE_OK(read_place(file, found, &error));
    CHECK_TEXT(found, "Don/3/5/6");
}

TEST(padding_is_ignored_and_other_trailing_bytes_are_not)
{
    char found[64];
    ienc_error error;
    ienc_buffer file = USUAL_FILE;
    for (int i = 0; i < 100; i++)
        ienc_buffer_append(&file, "\0 \r\n\x1a", 5);
    REQUIRE_OK(read_place(file, found, &error));

    file = USUAL_FILE;
    ienc_buffer_puts(&file, "<html>404 Not Found</html>");
    CHECK_FAILS(read_place(file, found, &error), IENC_MALFORMED,
                "record 2 at byte 132: expected an ISO 8211 leader");
}

TEST(the_writer_refuses_what_a_subfield_cannot_hold)
{
    iso8211_definition definition;
    ienc_buffer file = {0};
    iso8211_writer writer = {.out = &file};
    ienc_error error;
    REQUIRE_OK(iso8211_definition_of_spec(&definition, &PLACE, &error));
    iso8211_value values[3] = {{.bytes = ienc_bytes_of_text("Oka")}, {.number = 65536}};
    CHECK_FAILS(iso8211_write_row(&writer, &definition, values, &error), IENC_INVALID,
                "SIZE of PLAC cannot hold 65536");
    values[0].bytes = ienc_bytes_of_text("a\x1f");
    CHECK_FAILS(iso8211_write_row(&writer, &definition, values, &error), IENC_INVALID,
                "NAME of PLAC cannot hold");
    iso8211_writer_free(&writer);
}
