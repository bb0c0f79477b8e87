/* ienc verify: whether an exchange set is whole. */
#include <stdio.h>

#include "cli/command.h"
#include "exchange/verify.h"

static void print_finding(void *context, const ienc_set_finding *finding)
{
    (void)context;
    printf("%s: %s: %s [%s]\n", finding->path,
           ienc_set_fault_is_error(finding->fault) ? "error" : "warning", finding->message,
           ienc_set_fault_name(finding->fault));
}

static int verify(const char *path, const ienc_verify_options *options, bool strict)
{
    ienc_error error;
    ienc_verify_summary summary = {0};
    if (ienc_verify(path, options, &summary, &error) != IENC_OK)
        return ienc_command_failed(&error);
    const bool passed = summary.errors == 0 && (!strict || summary.warnings == 0);
    printf("%s: %s (files %zu, cells %zu, updates %zu; errors %zu, warnings %zu)\n", path,
           passed ? "OK" : "FAILED", summary.files, summary.cells, summary.updates, summary.errors,
           summary.warnings);
    return passed ? IENC_EXIT_OK : IENC_EXIT_FAILED;
}

static int run(const ienc_arguments *arguments)
{
    const ienc_verify_options options = {.chart = ienc_arguments_chart_options(arguments),
                                         .found = print_finding};
    const bool strict = ienc_arguments_get(arguments, "strict") != NULL;
    int code = IENC_EXIT_OK;
    for (size_t i = 0; i < arguments->operands.count; i++)
        if (verify(arguments->operands.items[i], &options, strict) != IENC_EXIT_OK)
            code = IENC_EXIT_FAILED;
    return code;
}

static const ienc_flag flags[] = {
    {"strict", 0, NULL, "fail on warnings too"},
    IENC_CHART_FLAGS,
    {0},
};

const ienc_command ienc_verify_command = {
    .name = "verify",
    .synopsis = "PATH... [--strict]",
    .summary = "check an exchange set's CRCs, missing files and update sequence",
    .flags = flags,
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
