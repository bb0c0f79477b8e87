#include "exchange/verify.h"

#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/file.h"
#include "edit/diff.h"
#include "edit/lattice.h"
#include "exchange/contents.h"
#include "exchange/pack.h"
#include "support/test.h"

#define SOURCE TEST_FOLDER "/source/"
#define OUT TEST_FOLDER "/out"
#define SET OUT "/ENC_ROOT/"

enum { TXTDSC = 158 };

static void write_text(const char *path, const char *text)
{
    ienc_error error;
    REQUIRE_OK(ienc_file_write(path, (ienc_bytes){(const uint8_t *)text, strlen(text)}, &error));
}

static void write_cell(const char *path, const ienc_cell *cell)
{
    ienc_error error;
    ienc_buffer file = {0};
    REQUIRE_OK(ienc_cell_encode(cell, &file, &error));
    REQUIRE_OK(ienc_file_write(path, ienc_buffer_bytes(&file), &error));
    ienc_buffer_free(&file);
}

/* A cell that refers to Notes.txt, and three updates that each modify its first node. */
static void write_sources(void (*spoil_second)(ienc_cell *update))
{
    ienc_error error;
    const lattice chart = {.features = {{.lnam = 1, .count = 1, .name = "Notes.txt"},
                                        {.lnam = 2, .count = 2, .points = {{0, 0}, {900, 500}}}}};
    ienc_cell *cell = lattice_cell(&chart, 0);
    cell->features.items[0].attributes[0].code = TXTDSC;
    VSIMkdirRecursive(SOURCE, 0700);
    write_cell(SOURCE "8r6a0001.000", cell);
    write_text(SOURCE "notes.TXT", "123456789");

    ienc_header header = cell->header;
    const char *numbers[] = {"0", "1", "2"};
    for (size_t i = 0; i < IENC_COUNT(numbers); i++) {
        ienc_cell *update = NULL;
        header.update = numbers[i];
        REQUIRE_OK(ienc_diff_begin(&header, IENC_UPDATE_CHANGES, "20240202", &update, &error));
        const ienc_vector change = {.id = cell->vectors.items[0].id,
                                    .kind = IENC_RECORD_ISOLATED_NODE,
                                    .version = (uint16_t)(2 + i),
                                    .instruction = IENC_MODIFY};
        REQUIRE(ienc_cell_add_vector(update, &change));
        if (i == 1 && spoil_second != NULL)
            spoil_second(update);
        write_cell(CPLSPrintf(SOURCE "8r6a0001.00%zu", i + 1), update);
        ienc_cell_free(update);
    }
    ienc_cell_free(cell);
}

static ienc_status pack(const char *path, bool overwrite, ienc_error *error)
{
    const ienc_pack_options options = {
        .paths = &path, .path_count = 1, .folder = OUT, .overwrite = overwrite};
    ienc_pack_summary summary;
    return ienc_pack(&options, &summary, error);
}

static void make_set(void)
{
    ienc_error error;
    write_sources(NULL);
    REQUIRE_OK(pack(SOURCE, false, &error));
}

static void note(void *context, const ienc_set_finding *finding)
{
    char *text = context;
    CPLStrlcat(
        text,
        CPLSPrintf("%s %s;", CPLGetFilename(finding->path), ienc_set_fault_name(finding->fault)),
        IENC_MESSAGE_SIZE);
}

static void check_findings(const char *expected)
{
    ienc_error error;
    char text[IENC_MESSAGE_SIZE] = "";
    const ienc_verify_options options = {.found = note, .context = text};
    ienc_verify_summary summary = {0};
    REQUIRE_OK(ienc_verify(OUT, &options, &summary, &error));
    CHECK_TEXT(text, expected);
}

/* Rewrites the set's catalogue, with the entry of `file` changed. */
static void change_entry(const char *file, void (*change)(ienc_catalogue_entry *entry))
{
    ienc_error error;
    ienc_catalogue catalogue = {0};
    ienc_buffer content = {0};
    REQUIRE_OK(ienc_catalogue_read(SET "CATALOG.031", &catalogue, &error));
    size_t kept = 0;
    ienc_array_for (ienc_catalogue_entry, entry, &catalogue.entries) {
        const bool is_meant = strcmp(entry->file, file) == 0;
        if (is_meant && change != NULL)
            change(entry);
        if (!is_meant || change != NULL)
            catalogue.entries.items[kept++] = *entry;
    }
    catalogue.entries.count = kept;
    REQUIRE_OK(ienc_catalogue_encode(&catalogue, &content, &error));
    REQUIRE_OK(ienc_file_write(SET "CATALOG.031", ienc_buffer_bytes(&content), &error));
    ienc_buffer_free(&content);
    ienc_catalogue_free(&catalogue);
}

TEST(a_crc_may_lack_its_leading_zero_or_have_its_bytes_reversed)
{
    CHECK_INT(ienc_crc((ienc_bytes){(const uint8_t *)"123456789", 9}), 0xCBF43926);
    CHECK(ienc_crc_matches("B9D9E68", 0x0B9D9E68));
    CHECK(ienc_crc_matches("689e9d0b", 0x0B9D9E68));
    CHECK(!ienc_crc_matches("0B9D9E69", 0x0B9D9E68));
    CHECK(!ienc_crc_matches("10B9D9E68", 0x0B9D9E68));
    CHECK(!ienc_crc_matches("0x", 0));
}

TEST(a_packed_set_lists_every_file_and_verifies_without_findings)
{
    ienc_error error;
    make_set();
    ienc_catalogue catalogue = {0};
    ienc_buffer listing = {0};
    REQUIRE_OK(ienc_catalogue_read(SET "CATALOG.031", &catalogue, &error));
    ienc_array_for (const ienc_catalogue_entry, entry, &catalogue.entries)
        ienc_buffer_printf(&listing, "%s %s %s %.5f\n", entry->file, entry->volume,
                           entry->implementation, entry->has_extent ? entry->extent.east : -1);
    CHECK_TEXT(ienc_buffer_text(&listing), "CATALOG.031 V01X01 ASC -1.00000\n"
                                           "8R6A0001.000 V01X01 BIN 0.00009\n"
                                           "8R6A0001.001 V01X01 BIN 0.00009\n"
                                           "8R6A0001.002 V01X01 BIN 0.00009\n"
                                           "8R6A0001.003 V01X01 BIN 0.00009\n"
                                           "NOTES.TXT V01X01 TXT -1.00000\n");
    CHECK_TEXT(catalogue.entries.items[catalogue.entries.count - 1].crc, "CBF43926");
    check_findings("");
    ienc_buffer_free(&listing);
    ienc_catalogue_free(&catalogue);
}

TEST(a_changed_a_missing_and_an_extra_file_are_found)
{
    make_set();
    write_text(SET "NOTES.TXT", "123456780");
    write_text(SET "EXTRA.TXT", "");
    VSIUnlink(SET "8R6A0001.003");
    check_findings("8R6A0001.003 missing-file;NOTES.TXT wrong-crc;EXTRA.TXT unlisted-file;");
}

TEST(a_gap_is_found_where_the_catalogue_has_it_too)
{
    make_set();
    VSIUnlink(SET "8R6A0001.002");
    change_entry("8R6A0001.002", NULL);
    check_findings("8R6A0001.003 update-gap;");
}

TEST(a_set_of_updates_alone_may_start_at_any_number_but_has_no_gap)
{
    make_set();
    VSIUnlink(SET "8R6A0001.000");
    change_entry("8R6A0001.000", NULL);
    check_findings("");
    VSIUnlink(SET "8R6A0001.002");
    change_entry("8R6A0001.002", NULL);
    check_findings("8R6A0001.003 update-gap;");
    VSIUnlink(SET "8R6A0001.001");
    change_entry("8R6A0001.001", NULL);
    check_findings("");
}

static void spoil_form(ienc_catalogue_entry *entry)
{
    entry->volume = "1";
    entry->implementation = "TXT";
    entry->crc = "";
    entry->extent.north += 1;
}

static void lead_outside(ienc_catalogue_entry *entry)
{
    entry->file = "..\\..\\source\\notes.TXT";
}

TEST(faults_of_an_entry_are_found)
{
    make_set();
    change_entry("8R6A0001.001", spoil_form);
    change_entry("NOTES.TXT", lead_outside);
    check_findings("8R6A0001.001 bad-volume;8R6A0001.001 no-crc;8R6A0001.001 bad-implementation;"
                   "CATALOG.031 bad-path;NOTES.TXT unlisted-file;8R6A0001.001 update-extent;"
                   "8R6A0001.000 missing-reference;");
}

TEST(a_damaged_or_absent_catalogue_is_a_finding)
{
    make_set();
    write_text(SET "CATALOG.031", "no catalogue");
    check_findings("CATALOG.031 bad-catalogue;");
    VSIUnlink(SET "CATALOG.031");
    check_findings("out no-catalogue;");
}

static void skip_a_version(ienc_cell *update)
{
    update->vectors.items[0].version++;
}

static void spoil_header(ienc_cell *update)
{
    update->header.update = "7";
    update->header.edition = "5";
    update->header.agency++;
    update->header.national_level++;
}

TEST(an_update_that_does_not_fit_its_cell_is_found)
{
    make_set();
    write_sources(skip_a_version);
    CPLCopyFile(SET "8R6A0001.002", SOURCE "8r6a0001.002");
    check_findings("8R6A0001.002 wrong-crc;8R6A0001.002 update-misfit;");
    write_sources(spoil_header);
    CPLCopyFile(SET "8R6A0001.002", SOURCE "8r6a0001.002");
    check_findings("8R6A0001.002 wrong-crc;8R6A0001.002 update-number;8R6A0001.002 update-edition;"
                   "8R6A0001.002 update-agency;8R6A0001.002 update-level;");
}

TEST(a_failed_packing_leaves_the_set_that_was_there)
{
    ienc_error error;
    make_set();
    CHECK_FAILS(pack(SOURCE, false, &error), IENC_INVALID, "it exists; --overwrite replaces it");
    VSIUnlink(SOURCE "8r6a0001.002");
    CHECK_FAILS(pack(SOURCE, true, &error), IENC_INVALID, "update 2 is missing");
    CHECK_CONTAINS(test_messages(), "8r6a0001.00");
    check_findings("");
    char **entries = VSIReadDir(OUT);
    CHECK_INT(CSLCount(entries), 1);
    CSLDestroy(entries);
}

TEST(a_file_that_a_cell_refers_to_in_vain_is_a_warning)
{
    ienc_error error;
    write_sources(NULL);
    VSIUnlink(SOURCE "notes.TXT");
    REQUIRE_OK(pack(SOURCE, false, &error));
    CHECK_CONTAINS(test_messages(), "refers to Notes.txt, which is not beside it");
    check_findings("8R6A0001.000 missing-reference;");
}

static ienc_status pack_and_verify(void *context, ienc_error *error)
{
    const ienc_verify_options options = {0};
    IENC_TRY(pack(SOURCE, true, error));
    return ienc_verify(OUT, &options, context, error);
}

TEST(packing_and_verifying_survive_each_failed_allocation)
{
    ienc_verify_summary summary = {0};
    write_sources(NULL);
    test_fail_each_allocation(pack_and_verify, &summary);
    CHECK_INT(summary.errors + summary.warnings, 0);
}
