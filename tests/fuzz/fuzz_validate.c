/* Runs all checks of one of the two standards on a cell. Seeds: the cells in data/. */
#include "cpl_vsi.h"

#include "base/file.h"
#include "validate/report.h"

#define PATH "/vsimem/fuzz/8R6A0001.000"

static void ignore(void *context, const char *message)
{
    (void)context;
    (void)message;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* Kept, since reading the tables takes longer than a small cell does. */
    static ienc_validator *validators[2];
    const size_t which = size % 2;
    if (validators[which] == NULL)
        validators[which] = ienc_validator_new(&(ienc_validator_options){
            .chart = {.profile = which ? "cn" : "ru", .reporter.warn = ignore}});
    ienc_error error;
    VSIMkdir("/vsimem/fuzz", 0755);
    if (validators[which] == NULL ||
        ienc_file_write(PATH, (ienc_bytes){data, size}, &error) != IENC_OK)
        return 0;

    ienc_validation_result outcome;
    ienc_report report = {.as_json = which};
    ienc_buffer text = {0};
    ienc_validate_cell(validators[which], PATH, &outcome);
    ienc_report_add(&report, &outcome, &text);
    ienc_report_end(&report, &text);
    ienc_buffer_free(&text);
    ienc_findings_free(&outcome.findings);
    return 0;
}
