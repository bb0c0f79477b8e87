/* ienc style: a QGIS layer definition for cells, their GeoPackages and AIS logs. */
#include "cpl_conv.h"

#include "cli/choices.h"
#include "merge/survey.h"
#include "style/definition.h"

static const ienc_flag flags[] = {
    {"output", 'o', "CHART.qlr", "the layer definition to write"},
    {"language", 0, "LANG", "national (default), en, ru or zh, for titles and labels"},
    IENC_CHART_FLAGS,
    {0},
};

/* Sorts the operands into cells and others. Returns an exit code; a bad path stops no other. */
static int find_sources(const ienc_arguments *arguments, ienc_inventory *inventory,
                        ienc_file_paths *others)
{
    int code = IENC_EXIT_OK;
    ienc_error error;
    ienc_array_for (const char *, path, &arguments->operands) {
        ienc_status status = IENC_OK;
        if (!ienc_definition_is_geopackage(*path) && !ienc_definition_is_log(*path))
            status = ienc_inventory_add(inventory, *path, &error);
        else if (!ienc_array_push(others, *path))
            status = ienc_out_of_memory(&error);
        if (status != IENC_OK)
            code = ienc_command_failed(&error);
    }
    if (inventory->cells.count > 0)
        ienc_warn_of_stray_updates(inventory);
    return code;
}

/* A source that cannot be read is reported, and the chart is made of the rest. */
static int write_definition(ienc_definition *definition, const ienc_file_paths *cells,
                            const ienc_file_paths *others)
{
    int code = IENC_EXIT_OK;
    ienc_error error;
    const char **names = NULL;
    if (ienc_name_cells(cells, &definition->arena, &names, &error) != IENC_OK)
        return ienc_command_failed(&error);
    for (size_t i = 0; i < cells->count; i++)
        if (ienc_definition_add_cell(definition, cells->items[i], names[i], &error) != IENC_OK)
            code = ienc_command_failed(&error);
    ienc_array_for (const char *, path, others)
        if (ienc_definition_is_geopackage(*path) &&
            ienc_definition_add_geopackage(definition, *path, &error) != IENC_OK)
            code = ienc_command_failed(&error);
    /* Last, since logs are titled in the language of the first cell. */
    ienc_array_for (const char *, path, others)
        if (!ienc_definition_is_geopackage(*path) &&
            ienc_definition_add_log(definition, *path, &error) != IENC_OK)
            code = ienc_command_failed(&error);
    return ienc_definition_write(definition, &error) == IENC_OK ? code
                                                                : ienc_command_failed(&error);
}

static ienc_status read_flags(const ienc_arguments *arguments, ienc_definition *definition,
                              ienc_error *error)
{
    definition->path = ienc_arguments_get(arguments, "output");
    if (definition->path == NULL)
        return ienc_fail(error, IENC_INVALID, "-o CHART.qlr is missing");
    /* QGIS needs the extension, and a typing mistake must not overwrite a cell. */
    if (!EQUAL(CPLGetExtension(definition->path), "qlr"))
        return ienc_fail(error, IENC_INVALID, "%s must end in .qlr", definition->path);
    IENC_TRY(ienc_choose_chart_options(arguments, &definition->options, error));
    return ienc_choose_language(arguments, &definition->language, error);
}

static int run(const ienc_arguments *arguments)
{
    ienc_definition definition = {0};
    ienc_error error;
    if (read_flags(arguments, &definition, &error) != IENC_OK)
        return ienc_command_refused(arguments->command, &error);

    ienc_inventory inventory = {0};
    ienc_file_paths others = {0};
    const int found = find_sources(arguments, &inventory, &others);
    const int written = write_definition(&definition, &inventory.cells, &others);
    ienc_array_free(&others);
    ienc_inventory_free(&inventory);
    ienc_definition_free(&definition);
    return MAX(found, written);
}

const ienc_command ienc_style_command = {
    .name = "style",
    .synopsis = "PATH... -o CHART.qlr",
    .summary =
        "write a QGIS layer definition that shows cells, GeoPackages and AIS logs as a chart",
    .flags = flags,
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
