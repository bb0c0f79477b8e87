#include <string.h>

#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/file.h"
#include "exchange/catalogue.h"
#include "exchange/inventory.h"
#include "support/test.h"

/* Makes a file of one byte for each of the words, which are paths from `folder`. */
static void touch(const char *folder, const char *words)
{
    char **names = CSLTokenizeString2(words, " ", 0);
    ienc_error error;
    for (int i = 0; names[i] != NULL; i++) {
        const char *path = CPLSPrintf("%s/%s", folder, names[i]);
        if (STARTS_WITH(path, TEST_FOLDER))
            VSIMkdirRecursive(CPLGetPath(path), 0);
        REQUIRE_OK(ienc_file_write(path, (ienc_bytes){(const uint8_t *)"x", 1}, &error));
    }
    CSLDestroy(names);
}

/* The paths as words, each from the test's folder. */
static const char *words_of(const ienc_file_paths *paths)
{
    const char *words = "";
    for (size_t i = 0; i < paths->count; i++)
        words = CPLSPrintf("%s%s%s", words, i > 0 ? " " : "",
                           strstr(paths->items[i], TEST_FOLDER) + strlen(TEST_FOLDER "/"));
    return words;
}

static void copy_file(const char *from, const char *to)
{
    ienc_buffer content = {0};
    ienc_error error;
    REQUIRE_OK(ienc_file_read(from, &content, &error));
    REQUIRE_OK(ienc_file_write(to, ienc_buffer_bytes(&content), &error));
    ienc_buffer_free(&content);
}

TEST(a_folder_gives_its_base_cells_in_order_and_each_once)
{
    touch(TEST_FOLDER, "b/C.000 A.000 a.001 b/CATALOG.031 .hidden/D.000 ._A.000 note.txt b/E.002");
    ienc_inventory found = {0};
    ienc_error error;
    REQUIRE_OK(ienc_inventory_add(&found, TEST_FOLDER, &error));
    REQUIRE_OK(ienc_inventory_add(&found, TEST_FOLDER "/b", &error));
    REQUIRE_OK(ienc_inventory_add(&found, TEST_FOLDER "/A.000", &error));
    CHECK_TEXT(words_of(&found.cells), "A.000 b/C.000");
    CHECK_TEXT(words_of(&found.catalogues), "b/CATALOG.031");
    CHECK_TEXT(words_of(&found.stray_updates), "b/E.002");
    ienc_inventory_free(&found);
}

TEST(a_tree_gives_its_newest_edition_and_other_numbered_folders_give_all)
{
    touch(TEST_FOLDER, "A/9/0/A.000 A/9/1/A.001 A/10/0/A.000 A/10/2/A.000 A/10/3/A.003 "
                       "years/2020/1/B.000 years/2021/1/B.000");
    ienc_inventory found = {0};
    ienc_error error;
    REQUIRE_OK(ienc_inventory_add(&found, TEST_FOLDER, &error));
    CHECK_TEXT(words_of(&found.cells), "A/10/2/A.000 years/2020/1/B.000 years/2021/1/B.000");
    CHECK_INT(found.stray_updates.count, 0);
    ienc_inventory_free(&found);
}

TEST(a_path_without_cells_is_an_error_only_where_cells_are_needed)
{
    touch(TEST_FOLDER, "A.001 CATALOG.031");
    ienc_inventory found = {0};
    ienc_error error;
    CHECK_FAILS(ienc_inventory_add(&found, TEST_FOLDER, &error), IENC_UNSUPPORTED, "only updates");
    CHECK_FAILS(ienc_inventory_search(&found, TEST_FOLDER "/no", &error), IENC_IO, "/no: no such");
    REQUIRE_OK(ienc_inventory_search(&found, TEST_FOLDER, &error));
    CHECK_TEXT(words_of(&found.catalogues), "CATALOG.031");
    ienc_inventory_free(&found);
}

static void write_catalogue(const char *first, const char *second)
{
    ienc_catalogue_entry entries[] = {{.file = "CATALOG.031", .implementation = "ASC"},
                                      {.file = first, .implementation = "BIN"},
                                      {.file = second, .implementation = "BIN"}};
    ienc_buffer file = {0};
    ienc_error error;
    REQUIRE_OK(ienc_catalogue_encode(&(ienc_catalogue){.entries = {entries, 3, 0}}, &file, &error));
    REQUIRE_OK(ienc_file_write(TEST_FOLDER "/CATALOG.031", ienc_buffer_bytes(&file), &error));
    ienc_buffer_free(&file);
}

TEST(a_catalogue_gives_the_cells_that_it_lists)
{
    touch(TEST_FOLDER, "river/a.000 UNLISTED.000");
    write_catalogue("RIVER\\A.000", "MISSING.000");
    ienc_inventory found = {0};
    ienc_error error;
    REQUIRE_OK(ienc_inventory_add(&found, TEST_FOLDER "/CATALOG.031", &error));
    CHECK_TEXT(words_of(&found.cells), "river/a.000 MISSING.000");
    write_catalogue("UNLISTED.000", "..\\A.TXT");
    CHECK_FAILS(ienc_inventory_add(&found, TEST_FOLDER "/CATALOG.031", &error), IENC_INVALID,
                "..\\A.TXT leads outside");
    CHECK_INT(found.cells.count, 2);
    ienc_inventory_free(&found);
}

TEST(zips_are_entered_three_deep_and_no_deeper)
{
    touch("/vsizip/" TEST_FOLDER "/1.zip", "ENC_ROOT/A.000");
    copy_file(TEST_FOLDER "/1.zip", "/vsizip/" TEST_FOLDER "/2.zip/1.zip");
    copy_file(TEST_FOLDER "/2.zip", "/vsizip/" TEST_FOLDER "/3.zip/2.zip");
    copy_file(TEST_FOLDER "/3.zip", "/vsizip/" TEST_FOLDER "/4.zip/3.zip");
    ienc_inventory found = {0};
    ienc_error error;
    REQUIRE_OK(ienc_inventory_add(&found, TEST_FOLDER "/3.zip", &error));
    CHECK_TEXT(words_of(&found.cells), "3.zip}/2.zip}/1.zip}/ENC_ROOT/A.000");
    CHECK(found.cells.count == 1 && ienc_file_exists(found.cells.items[0]));
    CHECK_FAILS(ienc_inventory_add(&found, TEST_FOLDER "/4.zip", &error), IENC_TOO_LARGE,
                "4.zip: zips nested more than 3 deep");
    ienc_inventory_free(&found);
}

TEST(a_damaged_zip_is_an_error_or_in_a_folder_one_bad_cell)
{
    touch(TEST_FOLDER, "A.000 cut.zip");
    ienc_inventory found = {0};
    ienc_error error;
    CHECK_FAILS(ienc_inventory_add(&found, TEST_FOLDER "/cut.zip", &error), IENC_MALFORMED,
                "cut.zip: a damaged or empty zip");
    REQUIRE_OK(ienc_inventory_add(&found, TEST_FOLDER, &error));
    CHECK_TEXT(words_of(&found.cells), "A.000 cut.zip");
    ienc_inventory_free(&found);
}

static ienc_status search_test_folder(void *context, ienc_error *error)
{
    (void)context;
    ienc_inventory found = {0};
    ienc_status status = ienc_inventory_add(&found, TEST_FOLDER, error);
    if (status == IENC_OK)
        status = ienc_inventory_add(&found, TEST_FOLDER "/CATALOG.031", error);
    ienc_inventory_free(&found);
    return status;
}

TEST(a_search_survives_the_failure_of_any_allocation)
{
    touch(TEST_FOLDER, "A/1/0/A.000 B.001");
    touch("/vsizip/" TEST_FOLDER "/more.zip", "C.000");
    write_catalogue("A\\1\\0\\A.000", "B.001");
    test_fail_each_allocation(search_test_folder, NULL);
}
