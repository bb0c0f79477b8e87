#include "cell/codec.h"
#include "support/sketch.h"
#include "support/test.h"

typedef struct text_case {
    const char *bytes; /* of the NATF field after the attribute's code, with its terminators */
    size_t size;
    uint32_t level;
    const char *legacy, *chosen;
    const char *expected, *encoding;
} text_case;

#define BYTES(text) text, sizeof(text) - 1

static const char *give_legacy(const ienc_cell *cell, void *legacy)
{
    (void)cell;
    return legacy;
}

/* Decodes a cell whose one NOBJNM is made of the case's bytes. */
static ienc_decode_report check_case(const text_case *c)
{
    ienc_cell *cell = sketch_cell("ru");
    cell->header.national_level = IENC_LEVEL_LATIN1;
    char filler[64] = "";
    memset(filler, '#', c->size - 2);
    ienc_feature *buoy = sketch_point(cell, BOYLAT, "1 1");
    sketch_value(cell, buoy, NOBJNM, filler);
    ienc_buffer file = sketch_encode(cell);
    memcpy(filler + c->size - 2, "\x1f\x1e", 3);
    sketch_patch(&file, filler, c->bytes, c->size);
    sketch_patch(&file, "\x1e\2\1\1", (const char[]){0x1E, 2, 1, (char)c->level}, 4);

    const ienc_decode_options options = {c->chosen, give_legacy, (void *)c->legacy};
    ienc_decode_report report;
    ienc_error error;
    REQUIRE_OK(ienc_cell_decode(ienc_buffer_bytes(&file), &options, &cell, &report, &error));
    CHECK_TEXT(ienc_record_value(&cell->features.items[0], NOBJNM), c->expected);
    CHECK_TEXT(report.encoding, c->encoding);
    ienc_cell_free(cell);
    ienc_buffer_free(&file);
    return report;
}

TEST(national_text_is_read_in_the_encoding_that_it_really_has)
{
    static const text_case CASES[] = {
        /* О and П hold the bytes of both terminators. */
        {BYTES("\x1e\4\x1f\4\x1f\0\x1e\0"), 2, NULL, NULL, "ОП", ""},
        {BYTES("\x1e\4\x1f\4\x1f\0\x1e"), 2, NULL, NULL, "ОП", ""},
        {BYTES("\x1e\4\x1f\4\x1f\0\x1e\0"), 1, NULL, NULL, "ОП", ""},
        {BYTES("\xff\xfe\x1e\4\x1f\0\x1e\0"), 2, NULL, NULL, "О", ""},
        {BYTES("\4\x1e\4\x1f\0\x1f\0\x1e"), 2, NULL, NULL, "ОП", "UTF-16BE"},
        {BYTES("\xfe\xff\4\x1e\0\x1f\0\x1e"), 2, NULL, NULL, "О", "UTF-16BE"},
        {BYTES("\4\x1e\4\x1f\x1f\0\x1e\0"), 2, NULL, NULL, "ОП", "UTF-16BE"},
        {BYTES("\0\x4e\x1f\0\x1e\0"), 2, NULL, NULL, "一", ""},
        {BYTES("\x40\xd8\x0b\xdc\x1f\0\x1e\0"), 2, NULL, NULL, "𠀋", ""},
        {BYTES("\xce\xea\xe0\x1f\x1e"), 1, "CP1251", NULL, "Ока", "CP1251"},
        {BYTES("\xce\xea\xe0\x1f\x1e"), 2, "CP1251", NULL, "Ока", "CP1251"},
        {BYTES("\xb3\xa4\xbd\xad\x1f\x1e"), 1, "GBK", NULL, "长江", "GBK"},
        {BYTES("长江\x1f\x1e"), 1, "GBK", NULL, "长江", "UTF-8"},
        {BYTES("\xef\xbb\xbfОка\x1f\x1e"), 0, NULL, NULL, "Ока", "UTF-8"},
        {BYTES("\xe9\xe9n \xe0\x1f\x1e"), 1, "CP1251", NULL, "één à", ""},
        {BYTES("\xe9\xe9n\x1f\x1e"), 1, NULL, NULL, "één", ""},
        {BYTES("\xef\xcb\xc1\x1f\x1e"), 1, "CP1251", "KOI8-R", "Ока", "KOI8-R"},
        {BYTES("Oka\0\x1f\x1e"), 1, NULL, NULL, "Oka", ""},
    };
    for (size_t i = 0; i < IENC_COUNT(CASES); i++) {
        const ienc_decode_report report = check_case(&CASES[i]);
        CHECK(!report.doubtful && report.damaged_texts == 0);
    }
}

TEST(text_that_cannot_be_trusted_is_reported)
{
    CHECK(
        check_case(&(text_case){BYTES("\xce\xea\xe0\x1f\x1e"), 1, NULL, NULL, "Îêà", ""}).doubtful);
    const text_case half_a_pair = {
        BYTES("\x40\xd8\x1e\4\x1f\0\x1e\0"), 2, NULL, NULL, "\uFFFDО", ""};
    CHECK_INT(check_case(&half_a_pair).damaged_texts, 1);
    const text_case cut_short = {BYTES("\xb3\xa4\xbd\x1f\x1e"), 1, "GBK", NULL, "长", "GBK"};
    CHECK_INT(check_case(&cut_short).damaged_texts, 1);
}

TEST(an_unknown_encoding_is_refused)
{
    ienc_buffer file = sketch_encode(sketch_cell("ru"));
    ienc_cell *cell;
    ienc_error error;
    CHECK_FAILS(ienc_cell_decode(ienc_buffer_bytes(&file),
                                 &(ienc_decode_options){.encoding = "RUNES"}, &cell, NULL, &error),
                IENC_INVALID, "unknown encoding \"RUNES\"");
    ienc_buffer_free(&file);
}
