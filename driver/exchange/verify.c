#include "exchange/verify.h"

#include <stdarg.h>
#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"

#include "base/file.h"
#include "base/platform.h"
#include "base/utf8.h"
#include "cell/value.h"
#include "exchange/inventory.h"
#include "exchange/listing.h"
#include "exchange/verify_set.h"
#include "exchange/walk.h"

static const struct {
    const char *name;
    bool is_error;
} faults[IENC_SET_FAULT_COUNT] = {
    [IENC_SET_NO_CATALOGUE] = {"no-catalogue", true},
    [IENC_SET_BAD_CATALOGUE] = {"bad-catalogue", true},
    [IENC_SET_CATALOGUE_NAME] = {"catalogue-name", false},
    [IENC_SET_NOT_IN_ROOT] = {"not-in-root", false},
    [IENC_SET_BAD_VOLUME] = {"bad-volume", false},
    [IENC_SET_BAD_IMPLEMENTATION] = {"bad-implementation", false},
    [IENC_SET_BAD_PATH] = {"bad-path", true},
    [IENC_SET_LISTED_TWICE] = {"listed-twice", false},
    [IENC_SET_MISSING_FILE] = {"missing-file", true},
    [IENC_SET_UNLISTED_FILE] = {"unlisted-file", false},
    [IENC_SET_NO_CRC] = {"no-crc", true},
    [IENC_SET_WRONG_CRC] = {"wrong-crc", true},
    [IENC_SET_NO_CELL] = {"no-cell", true},
    [IENC_SET_BAD_CELL] = {"bad-cell", true},
    [IENC_SET_WRONG_EXTENT] = {"wrong-extent", false},
    [IENC_SET_UPDATE_EXTENT] = {"update-extent", false},
    [IENC_SET_MISSING_REFERENCE] = {"missing-reference", false},
    [IENC_SET_UPDATE_GAP] = {"update-gap", true},
    [IENC_SET_UPDATE_NUMBER] = {"update-number", true},
    [IENC_SET_UPDATE_EDITION] = {"update-edition", true},
    [IENC_SET_UPDATE_AGENCY] = {"update-agency", false},
    [IENC_SET_UPDATE_LEVEL] = {"update-level", false},
    [IENC_SET_UPDATE_MISFIT] = {"update-misfit", true},
    [IENC_SET_UPDATE_AFTER_NOTICE] = {"update-after-notice", true},
    [IENC_SET_UPDATE_COVERAGE] = {"update-coverage", false},
};

const char *ienc_set_fault_name(ienc_set_fault fault)
{
    return faults[fault].name;
}

bool ienc_set_fault_is_error(ienc_set_fault fault)
{
    return faults[fault].is_error;
}

void ienc_set_report(const ienc_set_check *check, ienc_set_fault fault, const char *path,
                     const char *format, ...)
{
    char message[IENC_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    ienc_platform_format(message, sizeof message, format, arguments);
    va_end(arguments);
    ienc_utf8_repair(message);

    ++*(faults[fault].is_error ? &check->summary->errors : &check->summary->warnings);
    const ienc_set_finding finding = {fault, path, message};
    if (check->options->found != NULL)
        check->options->found(check->options->context, &finding);
}

ienc_status ienc_set_report_error(const ienc_set_check *check, ienc_set_fault fault,
                                  const char *path)
{
    if (check->error->status == IENC_NO_MEMORY)
        return IENC_NO_MEMORY;
    ienc_set_report(check, fault, path, "%s", ienc_error_cause(check->error, path));
    return IENC_OK;
}

static void check_crc(const ienc_set_check *check, const ienc_catalogue_entry *entry,
                      const char *path, ienc_bytes content)
{
    const uint32_t crc = ienc_crc(content);
    if (!ienc_value_is_unknown(entry->crc) && !ienc_crc_matches(entry->crc, crc))
        ienc_set_report(check, IENC_SET_WRONG_CRC, path,
                        "its CRC is %08X, but the catalogue says %s", crc, entry->crc);
    /* The Chinese standard (table 7.2.2) and real sets exempt this file. */
    if (ienc_value_is_unknown(entry->crc) && !EQUAL(CPLGetFilename(path), IENC_SET_README))
        ienc_set_report(check, IENC_SET_NO_CRC, path, "the catalogue gives no CRC for it");
}

static ienc_status check_file(ienc_set_check *check, const ienc_catalogue_entry *entry,
                              const char *path)
{
    if (!ienc_file_exists(path)) {
        ienc_set_report(check, IENC_SET_MISSING_FILE, path,
                        "the catalogue lists it, but it is missing");
        return IENC_OK;
    }
    ienc_buffer content = {0};
    const ienc_status status = ienc_file_read(path, &content, check->error);
    if (status == IENC_OK)
        check_crc(check, entry, path, ienc_buffer_bytes(&content));
    ienc_buffer_free(&content);
    if (status != IENC_OK)
        return ienc_set_report_error(check, IENC_SET_MISSING_FILE, path);

    const ienc_set_member member = {path, entry, .number = ienc_file_number(path)};
    if (member.number < 0)
        return IENC_OK;
    if (strcmp(entry->implementation, "BIN") != 0)
        ienc_set_report(check, IENC_SET_BAD_IMPLEMENTATION, path,
                        "the catalogue gives IMPL \"%s\", where BIN was expected",
                        entry->implementation);
    return ienc_array_push(&check->members, member) ? IENC_OK : ienc_out_of_memory(check->error);
}

static ienc_status check_entry(ienc_set_check *check, const ienc_catalogue_entry *entry)
{
    const char *path = NULL;
    bool added = false;
    if (ienc_catalogue_resolve(check->path, entry->file, &check->arena, &path, check->error) !=
        IENC_OK)
        return ienc_set_report_error(check, IENC_SET_BAD_PATH, check->path);
    if (ienc_text_set_add(&check->paths, path, &added) == IENC_NONE ||
        ienc_text_set_add(&check->names, CPLGetFilename(path), NULL) == IENC_NONE)
        return ienc_out_of_memory(check->error);
    if (!added) {
        ienc_set_report(check, IENC_SET_LISTED_TWICE, path, "the catalogue lists it twice");
        return IENC_OK;
    }

    check->summary->files++;
    if (!ienc_volume_matches(entry->volume, "V##X##"))
        ienc_set_report(check, IENC_SET_BAD_VOLUME, path,
                        "the catalogue gives VOLM \"%s\", where the like of V01X01 was expected",
                        entry->volume);
    if (ienc_catalogue_is_named(path))
        return IENC_OK;
    const int number = ienc_file_number(path);
    check->summary->cells += number == 0;
    check->summary->updates += number > 0;
    return check_file(check, entry, path);
}

static ienc_status check_is_listed(void *context, const char *path, const char *identity,
                                   ienc_error *error)
{
    (void)identity, (void)error;
    const ienc_set_check *check = context;
    const bool is_here = CPLGetFilename(check->path) == check->path && STARTS_WITH(path, "./");
    if (!ienc_catalogue_is_named(path) &&
        ienc_text_set_find(&check->paths, is_here ? path + strlen("./") : path) == IENC_NONE)
        ienc_set_report(check, IENC_SET_UNLISTED_FILE, path, "the catalogue does not list it");
    return IENC_OK;
}

static ienc_status check_folder(ienc_set_check *check)
{
    const char *folder = ienc_arena_string(&check->arena, CPLGetDirname(check->path));
    const char *real = folder != NULL ? ienc_path_resolve(folder, &check->arena) : NULL;
    if (real == NULL)
        return ienc_out_of_memory(check->error);
    if (!EQUAL(CPLGetFilename(real), IENC_SET_ROOT))
        ienc_set_report(check, IENC_SET_NOT_IN_ROOT, check->path,
                        "it is not in a folder named " IENC_SET_ROOT);
    if (ienc_walk(folder, check_is_listed, check, check->error) != IENC_OK)
        return ienc_set_report_error(check, IENC_SET_UNLISTED_FILE, folder);
    return IENC_OK;
}

static ienc_status check_set(ienc_set_check *check)
{
    ienc_verify_summary *summary = check->summary;
    summary->catalogues++;
    if (ienc_catalogue_read(check->path, &check->catalogue, check->error) != IENC_OK)
        return ienc_set_report_error(check, IENC_SET_BAD_CATALOGUE, check->path);
    char text[IENC_MESSAGE_SIZE];
    for (size_t i = 0; i < check->catalogue.repairs.count; i++)
        ienc_set_report(check, IENC_SET_BAD_CATALOGUE, check->path, "%s",
                        ienc_repair_describe(&check->catalogue.repairs.items[i], text));

    const size_t listed = summary->cells + summary->updates;
    ienc_array_for (const ienc_catalogue_entry, entry, &check->catalogue.entries)
        IENC_TRY(check_entry(check, entry));
    if (summary->cells + summary->updates == listed)
        ienc_set_report(check, IENC_SET_NO_CELL, check->path, "it lists no cell and no update");
    IENC_TRY(check_folder(check));
    return ienc_set_check_cells(check);
}

static ienc_status verify_set(const ienc_set_check *blank, const char *catalogue)
{
    ienc_set_check check = *blank;
    check.path = catalogue;
    check.names.any_case = true;
    const ienc_status status = check_set(&check);
    ienc_catalogue_free(&check.catalogue);
    ienc_text_set_free(&check.paths);
    ienc_text_set_free(&check.names);
    ienc_array_free(&check.members);
    ienc_arena_free(&check.arena);
    return status;
}

static ienc_status verify_all(const ienc_set_check *blank, const ienc_inventory *inventory,
                              const char *path)
{
    if (inventory->catalogues.count == 0) {
        ienc_set_report(blank, IENC_SET_NO_CATALOGUE, path,
                        "no exchange set: there is no catalogue file (CATALOG.031, CATALOG.010)");
        return IENC_OK;
    }
    for (size_t i = 0; i < inventory->catalogues.count; i++)
        IENC_TRY(verify_set(blank, inventory->catalogues.items[i]));
    for (size_t i = 0; i < inventory->cells.count; i++)
        if (ienc_catalogue_nearest(&inventory->catalogues, inventory->cells.items[i]) == NULL)
            ienc_set_report(blank, IENC_SET_UNLISTED_FILE, inventory->cells.items[i],
                            "it is in none of the exchange sets");
    return IENC_OK;
}

ienc_status ienc_verify(const char *path, const ienc_verify_options *options,
                        ienc_verify_summary *summary, ienc_error *error)
{
    const ienc_set_check blank = {.options = options, .summary = summary, .error = error};
    if (ienc_catalogue_is_named(path) && ienc_file_exists(path))
        return verify_set(&blank, path);

    ienc_inventory inventory = {0};
    ienc_status status = ienc_inventory_search(&inventory, path, error);
    if (status == IENC_OK)
        status = verify_all(&blank, &inventory, path);
    ienc_inventory_free(&inventory);
    return status;
}
