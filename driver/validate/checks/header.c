/* The header of one file (DSID, DSSI and DSPM), with its name and size. */
#include <string.h>

#include "cpl_conv.h"
#include "cpl_csv.h"

#include "base/limits.h"
#include "cell/value.h"
#include "profile/cell_names.h"
#include "profile/datum.h"
#include "profile/numbers.h"
#include "validate/checks/passes.h"

enum { LARGEST_FILE = 5 << 20, PRODUCER_LETTERS = 2 };

static bool has_item(const ienc_header *header, const ienc_header_item *item)
{
    if (strcmp(item->tag, "DSSI") == 0)
        return header->has_structure;
    return strcmp(item->tag, "DSPM") != 0 || header->has_parameters;
}

static void check_numbers(ienc_run *run, const ienc_header *header, ienc_fault fault)
{
    ienc_array_for (const ienc_fault_use, use, ienc_fault_list_uses(run, fault)) {
        const ienc_header_item *item = ienc_fault_header_item(use);
        const uint32_t value = ienc_header_number(header, item);
        const char *allowed = use->argument + strcspn(use->argument, " ");
        allowed += strspn(allowed, " ");
        const bool valid = fault == IENC_FAULT_HEADER_NULL ? value != 0 && value != item->maximum
                                                           : ienc_numbers_contain(allowed, value);
        if (!valid && has_item(header, item))
            ienc_fault_use_found(run, use, ienc_on_file(), "%s %u %s", item->label, value, allowed);
    }
}

static void check_datum(ienc_run *run, const ienc_header *header)
{
    const char *allowed = ienc_fault_argument(run, IENC_FAULT_DATUM);
    if (header->has_parameters &&
        !ienc_numbers_contain(allowed, (uint32_t)ienc_profile_epsg(run->profile, header)))
        ienc_fault_found_with(run, IENC_FAULT_DATUM, ienc_on_file(), "%u %s",
                              header->horizontal_datum, allowed);
}

static void check_texts(ienc_run *run, const ienc_issued_file *file)
{
    static const char *const mandatory[] = {"DSNM", "EDTN", "UPDN", "ISDT", "STED", "PRED", "UADT"};
    for (size_t i = 0; i < IENC_COUNT(mandatory) - file->is_update; i++)
        if (ienc_value_is_unknown(ienc_header_text(file->header, ienc_header_find(mandatory[i]))))
            ienc_fault_found_with(run, IENC_FAULT_HEADER_EMPTY, ienc_on_file(), "%s", mandatory[i]);
    if (!ienc_value_is_unknown(file->header->product_name))
        ienc_fault_found_with(run, IENC_FAULT_FORBIDDEN_SUBFIELD, ienc_on_file(), "%s %s", "PSDN",
                              file->header->product_name);
}

static void check_purpose(ienc_run *run, const ienc_issued_file *file)
{
    const uint32_t expected = file->is_update ? IENC_PURPOSE_REVISION : IENC_PURPOSE_NEW;
    if (file->header->purpose != expected)
        ienc_fault_found_with(run, IENC_FAULT_EXCHANGE_PURPOSE, ienc_on_file(), "%u %u",
                              file->header->purpose, expected);
    if (file->header->application_profile != expected)
        ienc_fault_found_with(run, IENC_FAULT_APPLICATION_PROFILE, ienc_on_file(), "%u %u",
                              file->header->application_profile, expected);
}

static void check_dates(ienc_run *run, const ienc_issued_file *file)
{
    const char *applied = file->header->application_date;
    const char *issued = file->header->issue_date;
    if (!ienc_value_is_date(issued))
        ienc_fault_found_with(run, IENC_FAULT_ISSUE_DATE, ienc_on_file(), "%s", issued);
    if (file->is_update) {
        if (!ienc_value_is_unknown(applied))
            ienc_fault_found_with(run, IENC_FAULT_DATED_UPDATE, ienc_on_file(), "%s", applied);
    } else if (!ienc_value_is_date(applied)) {
        ienc_fault_found_with(run, IENC_FAULT_APPLICATION_DATE, ienc_on_file(), "%s", applied);
    } else if (ienc_value_is_date(issued) && strcmp(issued, applied) < 0) {
        ienc_fault_found_with(run, IENC_FAULT_DATE_ORDER, ienc_on_file(), "%s %s", issued, applied);
    }
}

static void check_numbering(ienc_run *run, const ienc_issued_file *file)
{
    const ienc_header *header = file->header;
    const int edition = ienc_header_edition(header);
    const int update = ienc_header_update(header);
    if (edition < (file->is_update ? 0 : 1))
        ienc_fault_found_with(run, IENC_FAULT_EDITION_NUMBER, ienc_on_file(), "%s",
                              header->edition);
    if (file->is_update && update != file->number)
        ienc_fault_found_with(run, IENC_FAULT_UPDATE_NUMBER, ienc_on_file(), "%s %d",
                              header->update, file->number);
    if (!file->is_update && (update < 0 || update > IENC_MAX_UPDATE))
        ienc_fault_found_with(run, IENC_FAULT_BASE_UPDATE_NUMBER, ienc_on_file(), "%s",
                              header->update);

    const ienc_cell *cell = run->cell;
    const size_t records = cell == NULL ? 0 : cell->vectors.count + cell->features.count;
    if (file->is_update && edition == 0 && records > 0)
        ienc_fault_found_with(run, IENC_FAULT_CANCELLATION_RECORDS, ienc_on_file(), "%zu", records);
}

static void check_name(ienc_run *run, const ienc_issued_file *file)
{
    const ienc_header *header = file->header;
    ienc_error error;
    const ienc_status status = ienc_profile_check_name(run->profile, file->name, &error);
    if (ienc_run_allocated(run, status != IENC_NO_MEMORY) && status != IENC_OK)
        ienc_fault_found_with(run, IENC_FAULT_FILE_NAME, ienc_on_file(), "%s %s", file->name,
                              error.message);

    const int usage = strlen(file->name) > IENC_USAGE_LETTER ? file->name[IENC_USAGE_LETTER] : 0;
    if (usage >= '1' && usage <= '9' && (uint32_t)(usage - '0') != header->usage)
        ienc_fault_found_with(run, IENC_FAULT_NAME_USAGE, ienc_on_file(), "%s %u", file->name,
                              header->usage);
    if (EQUAL(CPLGetFilename(header->name), file->name))
        return;
    ienc_fault_found_with(run, IENC_FAULT_NAME_MISMATCH, ienc_on_file(), "%s %s", file->name,
                          header->name);
    if (!file->is_update && (ienc_header_edition(header) > 1 || ienc_header_update(header) > 0))
        ienc_fault_found_with(run, IENC_FAULT_RENAMED_EDITION, ienc_on_file(), "%s %s", file->name,
                              header->name);
}

/* A cell of the register of producers (IHO S-62) that GDAL installs; "" if it has no such row. */
static const char *registered(const char *key_column, const char *key, const char *column)
{
    const char *table = CPLFindFile("s57", "s57agencies.csv");
    return table == NULL ? "" : CSVGetField(table, key_column, key, CC_ExactString, column);
}

/* The register is older than many inland producers, so a code that it lacks is no fault. The
 * argument adds to it: "8R=42018". */
static void check_agency(ienc_run *run, const ienc_issued_file *file)
{
    const uint32_t agency = file->header->agency;
    char letters[PRODUCER_LETTERS + 1], code[sizeof "4294967295"];
    CPLStrlcpy(letters, file->name, sizeof letters);
    snprintf(code, sizeof code, "%u", agency);
    if (agency == 0 || agency == UINT16_MAX)
        ienc_fault_found_with(run, IENC_FAULT_AGENCY_CODE, ienc_on_file(), "%u", agency);
    if (agency == 0 || !ienc_fault_wanted(run, IENC_FAULT_AGENCY_LETTERS))
        return;

    const char *pairs = ienc_fault_argument(run, IENC_FAULT_AGENCY_LETTERS);
    for (const char *at = strchr(pairs, '='); at != NULL; at = strchr(at + 1, '=')) {
        const bool same_code = strtoul(at + 1, NULL, 10) == agency;
        const bool same_letters = at - pairs >= PRODUCER_LETTERS &&
                                  EQUALN(at - PRODUCER_LETTERS, letters, PRODUCER_LETTERS);
        if (same_code != same_letters)
            ienc_fault_found_with(run, IENC_FAULT_AGENCY_LETTERS, ienc_on_file(), "%s %u", letters,
                                  agency);
        if (same_code || same_letters)
            return;
    }
    const char *own_letters = registered("Code", code, "Token");
    const bool differs = own_letters[0] != '\0'
                             ? !EQUAL(own_letters, letters)
                             : strtoul(registered("Token", letters, "Code"), NULL, 10) != 0;
    if (differs)
        ienc_fault_found_with(run, IENC_FAULT_AGENCY_LETTERS, ienc_on_file(), "%s %u", letters,
                              agency);
}

void ienc_check_header(ienc_run *run, const ienc_issued_file *file)
{
    check_numbers(run, file->header, IENC_FAULT_HEADER_VALUE);
    check_numbers(run, file->header, IENC_FAULT_HEADER_NULL);
    check_datum(run, file->header);
    check_texts(run, file);
    check_purpose(run, file);
    check_dates(run, file);
    check_numbering(run, file);
    check_name(run, file);
    check_agency(run, file);
    if (file->bytes.size > LARGEST_FILE)
        ienc_fault_found_with(run, IENC_FAULT_FILE_SIZE, ienc_on_file(), "%zu %d", file->bytes.size,
                              LARGEST_FILE);
}
