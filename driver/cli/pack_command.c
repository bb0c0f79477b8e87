/* ienc pack: an exchange set from cells. */
#include <stdio.h>

#include "cli/command.h"
#include "cli/progress.h"
#include "exchange/contents.h"
#include "exchange/pack.h"

static void advance(void *bar, const ienc_progress *progress)
{
    ienc_progress_bar_show(bar, progress);
}

static int run(const ienc_arguments *arguments)
{
    ienc_progress_bar bar = ienc_progress_bar_start(arguments, false);
    const ienc_pack_options options = {
        .paths = arguments->operands.items,
        .path_count = arguments->operands.count,
        .folder = ienc_arguments_get(arguments, "output"),
        .readme = ienc_arguments_get(arguments, "readme"),
        .overwrite = ienc_arguments_get(arguments, "overwrite") != NULL,
        .chart = ienc_arguments_chart_options(arguments),
        .advance = advance,
        .context = &bar,
    };
    if (options.folder == NULL || options.folder[0] == '\0')
        return ienc_command_misused(arguments->command, "-o DIR is missing");

    ienc_error error;
    ienc_pack_summary summary;
    if (ienc_pack(&options, &summary, &error) != IENC_OK)
        return ienc_command_failed(&error);
    printf("%s/" IENC_SET_ROOT ": cells %zu, updates %zu, other files %zu\n", options.folder,
           summary.cells, summary.updates, summary.other_files);
    return IENC_EXIT_OK;
}

static const ienc_flag flags[] = {
    {"output", 'o', "DIR", "the folder that gets " IENC_SET_ROOT},
    {"readme", 0, "FILE", "include this file as " IENC_SET_README},
    {"overwrite", 0, NULL, "replace an " IENC_SET_ROOT " that is there, with all it holds"},
    IENC_PROGRESS_FLAG,
    IENC_CHART_FLAGS,
    {0},
};

const ienc_command ienc_pack_command = {
    .name = "pack",
    .synopsis = "PATH... -o DIR",
    .summary = "make an exchange set of cells, their updates and the files they refer to",
    .flags = flags,
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
