#include <string.h>

#include "cpl_vsi.h"

#include "base/file.h"
#include "exchange/catalogue.h"
#include "support/test.h"

/* In the layout of another producer: short directory entries, and a title in the first field. */
static const char foreign[] =
    "002483LE1 0900052 ! 3204000003000000104430CATD12274\x1e"
    "0000;&   CATALOG.031\x1f"
    "0001CATD\x1e"
    "0500;&   ISO 8211 Record Identifier\x1f\x1f(I(5))\x1e"
    "1600;&   Catalogue Directory Field\x1f"
    "RCNM!RCID!FILE!LFIL!VOLM!IMPL!SLAT!WLON!NLAT!ELON!CRCS!COMT\x1f(A(2),I(10),3A,A(3),4R,2A)\x1e"
    "00106 D     00039   21040001060CATD616\x1e"
    "00001\x1e"
    "CD0000000001A\\B\xe9.000\x1f\x1fV01X01\x1f"
    "BIN-1.5\x1f"
    "4,25\x1f"
    "2\x1f"
    "5.0\x1f"
    "E79F968\x1f"
    "new\x1f\x1e";

static ienc_bytes foreign_bytes(size_t cut)
{
    return (ienc_bytes){(const uint8_t *)foreign, strlen(foreign) - cut};
}

TEST(reads_every_subfield_of_an_entry)
{
    ienc_catalogue catalogue = {0};
    ienc_error error;
    REQUIRE_OK(ienc_catalogue_decode(foreign_bytes(0), &catalogue, &error));
    REQUIRE(catalogue.entries.count == 1);
    const ienc_catalogue_entry *entry = catalogue.entries.items;
    CHECK_TEXT(entry->file, "A\\Bé.000");
    CHECK_TEXT(entry->long_file, "");
    CHECK_TEXT(entry->volume, "V01X01");
    CHECK_TEXT(entry->implementation, "BIN");
    CHECK_TEXT(entry->crc, "E79F968");
    CHECK_TEXT(entry->comment, "new");
    CHECK(entry->has_extent);
    CHECK(entry->extent.south == -1.5 && entry->extent.west == 4.25);
    CHECK(entry->extent.north == 2 && entry->extent.east == 5);
    ienc_catalogue_free(&catalogue);
}

TEST(a_cut_catalogue_is_refused_with_its_file_and_record)
{
    ienc_catalogue catalogue = {0};
    ienc_error error;
    REQUIRE_OK(ienc_file_write(TEST_FOLDER "/CATALOG.031", foreign_bytes(9), &error));
    CHECK_FAILS(ienc_catalogue_read(TEST_FOLDER "/CATALOG.031", &catalogue, &error), IENC_MALFORMED,
                "CATALOG.031: record 1");
    ienc_catalogue_free(&catalogue);
}

static ienc_status round_trip(void *result, ienc_error *error)
{
    ienc_catalogue_entry entries[] = {
        {.file = "CATALOG.031", .volume = "V01X01", .implementation = "ASC"},
        {"Волга\\8R6A0001.000",
         "long",
         "V01X01",
         "BIN",
         "0000ABCD",
         "note",
         true,
         {37.5, -55.00000004, 37.75, 55.1234567}},
    };
    const ienc_catalogue written = {.entries = {entries, IENC_COUNT(entries), 0}};
    ienc_buffer file = {0};
    ienc_catalogue_free(result);
    ienc_status status = ienc_catalogue_encode(&written, &file, error);
    if (status == IENC_OK)
        status = ienc_catalogue_decode(ienc_buffer_bytes(&file), result, error);
    ienc_buffer_free(&file);
    return status;
}

TEST(what_is_written_reads_back_though_any_allocation_fail)
{
    ienc_catalogue read = {0};
    test_fail_each_allocation(round_trip, &read);
    REQUIRE(read.entries.count == 2);
    CHECK(!read.entries.items[0].has_extent);
    CHECK_TEXT(read.entries.items[0].crc, "");
    const ienc_catalogue_entry *cell = &read.entries.items[1];
    CHECK_TEXT(cell->file, "Волга\\8R6A0001.000");
    CHECK_TEXT(cell->long_file, "long");
    CHECK_TEXT(cell->crc, "0000ABCD");
    CHECK_TEXT(cell->comment, "note");
    CHECK(cell->extent.west == 37.5 && cell->extent.south == -55.00000004);
    CHECK(cell->extent.east == 37.75 && cell->extent.north == 55.1234567);
    ienc_catalogue_free(&read);
}

TEST(an_entry_that_would_not_read_back_is_refused)
{
    ienc_catalogue_entry entry = {.file = "A\x1f.000", .implementation = "BIN"};
    const ienc_catalogue catalogue = {.entries = {&entry, 1, 0}};
    ienc_buffer file = {0};
    ienc_error error;
    CHECK_FAILS(ienc_catalogue_encode(&catalogue, &file, &error), IENC_INVALID,
                "entry 1: FILE holds a terminator");
    entry = (ienc_catalogue_entry){.file = "A.JPEG", .implementation = "JPEG"};
    CHECK_FAILS(ienc_catalogue_encode(&catalogue, &file, &error), IENC_INVALID, "three letters");
    ienc_buffer_free(&file);
}

TEST(an_entry_is_found_in_any_case_and_with_either_slash)
{
    static const char *const cases[][2] = {
        {"RIVER\\CELL.000", TEST_FOLDER "/River/cell.000"},
        {"./river/MIXED.txt", TEST_FOLDER "/River/Mixed.TXT"},
        {"RIVER/Absent.TXT", TEST_FOLDER "/River/Absent.TXT"},
    };
    ienc_arena arena = {0};
    ienc_error error;
    VSIMkdir(TEST_FOLDER "/River", 0);
    REQUIRE_OK(ienc_file_write(cases[0][1], foreign_bytes(0), &error));
    REQUIRE_OK(ienc_file_write(cases[1][1], foreign_bytes(0), &error));
    for (size_t i = 0; i < IENC_COUNT(cases); i++) {
        const char *path = NULL;
        REQUIRE_OK(
            ienc_catalogue_resolve(TEST_FOLDER "/CATALOG.031", cases[i][0], &arena, &path, &error));
        CHECK_TEXT(path, cases[i][1]);
    }
    ienc_arena_free(&arena);
}

TEST(a_path_that_leads_outside_the_set_is_refused)
{
    static const char *const files[] = {"../A.000", "B\\..\\..\\A.000", "/A.000", "\\A.000",
                                        "C:A.000",  "/vsimem/A.000",    ".."};
    ienc_arena arena = {0};
    ienc_error error;
    const char *path = NULL;
    for (size_t i = 0; i < IENC_COUNT(files); i++)
        CHECK_FAILS(ienc_catalogue_resolve("CATALOG.031", files[i], &arena, &path, &error),
                    IENC_INVALID, "leads outside the exchange set");
    CHECK(path == NULL);
    ienc_arena_free(&arena);
}
