/* ienc style: a QGIS layer definition for cells and AIS logs. */
#include "cpl_conv.h"

#include "cli/command.h"
#include "exchange/inventory.h"
#include "style/definition.h"

static const ienc_flag flags[] = {
    {"output", 'o', "CHART.qlr", "the layer definition to write"},
    {"language", 0, "NAME", "NATIONAL (the default) or EN, for titles and labels"},
    IENC_CHART_FLAGS,
    {NULL, 0, NULL, NULL},
};

/* Sorts the operands into cells and logs. */
static ienc_status find_sources(const ienc_arguments *arguments, ienc_inventory *inventory,
                                ienc_paths *logs, ienc_error *error)
{
    ienc_array_for (const char *, path, &arguments->operands) {
        if (!ienc_definition_is_log(*path))
            IENC_TRY(ienc_inventory_add(inventory, *path, error));
        else if (!ienc_array_push(logs, *path))
            return ienc_out_of_memory(error);
    }
    return IENC_OK;
}

/* A source that cannot be read is reported, and the chart is made of the rest. */
static int write_definition(ienc_definition *definition, const ienc_paths *cells,
                            const ienc_paths *logs)
{
    int code = IENC_EXIT_OK;
    ienc_error error;
    ienc_array_for (const char *, path, cells)
        if (ienc_definition_add_cell(definition, *path, &error) != IENC_OK)
            code = ienc_command_failed(&error);
    ienc_array_for (const char *, path, logs)
        if (ienc_definition_add_log(definition, *path, &error) != IENC_OK)
            code = ienc_command_failed(&error);
    return ienc_definition_write(definition, &error) == IENC_OK ? code
                                                                : ienc_command_failed(&error);
}

static int run(const ienc_arguments *arguments)
{
    ienc_definition definition = {.path = ienc_arguments_get(arguments, "output"),
                                  .options = ienc_arguments_chart_options(arguments)};
    if (definition.path == NULL)
        return ienc_command_misused(arguments->command, "-o is missing");
    /* QGIS goes by the extension, and a slip must not replace a cell. */
    if (!EQUAL(CPLGetExtension(definition.path), "qlr"))
        return ienc_command_misused(arguments->command, "%s must end in .qlr", definition.path);
    const char *language = ienc_arguments_get(arguments, "language");
    if (language != NULL && EQUAL(language, "EN"))
        definition.language = IENC_LANGUAGE_ENGLISH;
    else if (language != NULL && !EQUAL(language, "NATIONAL"))
        return ienc_command_misused(arguments->command, "--language is NATIONAL or EN, not %s",
                                    language);

    ienc_inventory inventory = {0};
    ienc_paths logs = {0};
    ienc_error error;
    const int code = find_sources(arguments, &inventory, &logs, &error) == IENC_OK
                         ? write_definition(&definition, &inventory.cells, &logs)
                         : ienc_command_failed(&error);
    ienc_array_free(&logs);
    ienc_inventory_free(&inventory);
    ienc_definition_free(&definition);
    return code;
}

const ienc_command ienc_style_command = {
    .name = "style",
    .synopsis = "PATH... -o CHART.qlr",
    .summary = "write a QGIS layer definition that shows cells and AIS logs as a chart",
    .flags = flags,
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
