#include "cpl_vsi.h"

#include "exchange/support.h"
#include "support/sketch.h"
#include "support/test.h"

#define ROOT TEST_FOLDER "/ENC_ROOT"

static void save_set(void)
{
    static const char *const folders[] = {ROOT "/A/1/0", ROOT "/A/1/1", ROOT "/PHOTOS"};
    static const char *const files[] = {ROOT "/A/1/0/A.000",      ROOT "/A/1/0/old.txt",
                                        ROOT "/A/1/0/NEW.TXT",    ROOT "/A/1/1/A.001",
                                        ROOT "/A/1/1/NEW.TXT",    ROOT "/PHOTOS/Lock 1.jpg",
                                        TEST_FOLDER "/SECRET.TXT"};
    for (size_t i = 0; i < IENC_COUNT(folders); i++)
        VSIMkdirRecursive(folders[i], 0);
    for (size_t i = 0; i < IENC_COUNT(files); i++)
        sketch_save_bytes(files[i], "x", 1);

    ienc_catalogue_entry entries[] = {{.file = "PHOTOS\\LOCK 1.JPG", .implementation = "TIF"},
                                      {.file = "..\\SECRET.TXT", .implementation = "TXT"}};
    ienc_buffer file = {0};
    ienc_error error;
    REQUIRE_OK(ienc_catalogue_encode(&(ienc_catalogue){.entries = {entries, 2, 0}}, &file, &error));
    sketch_save_bytes(ROOT "/CATALOG.031", file.data, file.size);
    ienc_buffer_free(&file);
}

TEST(a_file_is_found_by_the_newest_update_by_the_cell_or_by_the_catalogue_but_never_outside)
{
    static const char *const cases[][2] = {
        {"NEW.TXT", ROOT "/A/1/1/NEW.TXT"},
        {"OLD.TXT", ROOT "/A/1/0/old.txt"},
        {"lock 1.jpg", ROOT "/PHOTOS/Lock 1.jpg"},
        {"OLD.TXT", ROOT "/A/1/0/old.txt"},
        {"ABSENT.TXT", "none"},
        {"SECRET.TXT", "none"},
        {"../../../../SECRET.TXT", "none"},
        {"", "none"},
    };
    save_set();
    ienc_support_finder finder = {.cell_path = ROOT "/A/1/0/A.000"};
    ienc_error error;
    for (size_t i = 0; i < IENC_COUNT(cases); i++) {
        const char *path = NULL;
        REQUIRE_OK(ienc_support_find(&finder, cases[i][0], &path, &error));
        CHECK_TEXT(path != NULL ? path : "none", cases[i][1]);
    }
    ienc_support_finder_free(&finder);
}
