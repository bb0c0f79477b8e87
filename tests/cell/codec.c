#include "cell/codec.h"
#include "support/sketch.h"
#include "support/test.h"

static ienc_cell *busy_cell(void)
{
    ienc_cell *cell = sketch_cell("ru");
    sketch_point(cell, SOUNDG, "1 2 35, -3 -4 -5");
    ienc_vector *edge = sketch_edge(cell, "0 0, 5 5, 10 0");
    sketch_value(cell, edge, IENC_ATTRIBUTE_QUAPOS, "4");
    ienc_feature *bank = sketch_feature(cell, COALNE, IENC_PRIMITIVE_LINE, "-1m");
    sketch_value(cell, bank, OBJNAM, "Île");
    sketch_value(cell, bank, SCAMIN, "");
    sketch_value(cell, bank, NOBJNM, "ОП 长江");
    sketch_relation(cell, bank, 0x0102030405060708, IENC_PEER, "beside");
    return cell;
}

TEST(a_cell_comes_back_from_its_file_and_gives_the_same_bytes)
{
    ienc_buffer file = sketch_encode(busy_cell()), again = {0};
    ienc_cell *cell;
    ienc_decode_report report;
    ienc_error error;
    REQUIRE_OK(ienc_cell_decode(ienc_buffer_bytes(&file), NULL, &cell, &report, &error));
    CHECK_TEXT(report.encoding, "");
    CHECK_TEXT(cell->header.standard_edition, "03.1");
    CHECK_INT(cell->header.agency, 42018);
    CHECK_INT(cell->vectors.items[0].points[1].x, -3);
    CHECK_INT(cell->vectors.items[0].depths[1], -5);

    const ienc_feature *bank = &cell->features.items[1];
    CHECK(bank->lnam == SKETCH_LNAM(2));
    CHECK_TEXT(ienc_record_value(bank, OBJNAM), "Île");
    CHECK_TEXT(ienc_record_value(bank, SCAMIN), "");
    CHECK_TEXT(ienc_record_value(bank, NOBJNM), "ОП 长江");
    CHECK_TEXT(bank->relations[0].comment, "beside");
    CHECK_INT(bank->pointers[0].mask, IENC_MASKED);
    CHECK_TEXT(
        ienc_record_value(&cell->vectors.items[bank->pointers[0].target], IENC_ATTRIBUTE_QUAPOS),
        "4");

    REQUIRE_OK(ienc_cell_encode(cell, &again, &error));
    CHECK(again.size == file.size && memcmp(again.data, file.data, file.size) == 0);
    /* AGEN, FIDN and FIDS, each with its least significant byte first. */
    sketch_patch(&file, "\x02\x01\x06\x05\x04\x03\x08\x07", "12345678", 8);
    ienc_cell_free(cell);
    ienc_buffer_free(&file);
    ienc_buffer_free(&again);
}

TEST(coordinates_follow_the_description_in_the_file)
{
    ienc_buffer file = sketch_encode(busy_cell());
    sketch_patch(&file, "*YCOO!XCOO!VE3D", "*XCOO!YCOO!VE3D", 15);
    ienc_cell *cell;
    ienc_error error;
    REQUIRE_OK(ienc_cell_decode(ienc_buffer_bytes(&file), NULL, &cell, NULL, &error));
    CHECK_INT(cell->vectors.items[0].points[1].x, -4);
    CHECK_INT(cell->vectors.items[0].points[1].y, -3);
    ienc_cell_free(cell);
    ienc_buffer_free(&file);
}

TEST(text_beyond_the_lexical_level_is_not_encoded)
{
    ienc_cell *cell = sketch_cell("ru");
    ienc_feature *buoy = sketch_point(cell, BOYLAT, "1 1");
    sketch_value(cell, buoy, OBJNAM, "Ока");
    ienc_buffer file = {0};
    ienc_error error;
    CHECK_FAILS(ienc_cell_encode(cell, &file, &error), IENC_INVALID,
                "feature 1: attribute 116: lexical level 1 cannot hold \"Ока\"");
    CHECK_INT(ienc_text_level("\xF0\x9F\x9A\xA2"), -1);
    CHECK_INT(ienc_text_level("a\x1f"), -1);
    CHECK_INT(ienc_text_level("é"), IENC_LEVEL_LATIN1);
    ienc_cell_free(cell);
    ienc_buffer_free(&file);
}

TEST(a_file_of_another_kind_is_told_for_what_it_is)
{
    ienc_arena arena = {0};
    ienc_header header;
    ienc_error error;
    uint8_t noise[1024];
    uint64_t seed = 63;
    for (size_t i = 0; i < sizeof noise; i++)
        noise[i] = (uint8_t)test_random(&seed, 256);
    CHECK_FAILS(ienc_header_decode((ienc_bytes){noise, sizeof noise}, &arena, &header, &error),
                IENC_UNSUPPORTED, "S-63");
    memset(noise, 'x', sizeof noise);
    CHECK_FAILS(ienc_header_decode((ienc_bytes){noise, sizeof noise}, &arena, &header, &error),
                IENC_UNSUPPORTED, "not an S-57 cell");

    ienc_buffer file = sketch_encode(sketch_cell("ru"));
    sketch_patch(&file, "ATTV", "ATCS", 4);
    CHECK_FAILS(ienc_header_decode(ienc_buffer_bytes(&file), &arena, &header, &error),
                IENC_UNSUPPORTED, "S-101");
    ienc_buffer_free(&file);
}

static ienc_status decode_and_encode(void *file, ienc_error *error)
{
    ienc_cell *cell;
    IENC_TRY(ienc_cell_decode(ienc_buffer_bytes(file), NULL, &cell, NULL, error));
    ienc_buffer again = {0};
    const ienc_status status = ienc_cell_encode(cell, &again, error);
    ienc_buffer_free(&again);
    ienc_cell_free(cell);
    return status;
}

TEST(the_codec_survives_each_failed_allocation)
{
    ienc_buffer file = sketch_encode(busy_cell());
    test_fail_each_allocation(decode_and_encode, &file);
    ienc_buffer_free(&file);
}
