#include "validate/inputs.h"

#include <string.h>

#include "exchange/contents.h"

/* The first cell or update, of the items from `first` on, under the folder of `path`. */
static const char *find_in_folder(const ienc_validation_inputs *inputs, size_t first,
                                  const char *path)
{
    for (size_t i = first; i < inputs->list.count; i++)
        if (!inputs->list.items[i].is_set &&
            strncmp(inputs->list.items[i].path, path, ienc_path_folder_length(path)) == 0)
            return inputs->list.items[i].path;
    return NULL;
}

static bool add_files(ienc_validation_inputs *inputs, const ienc_file_paths *paths, size_t first)
{
    for (size_t i = first; i < paths->count; i++)
        if (!ienc_array_push(&inputs->list, (ienc_validation_input){.path = paths->items[i]}))
            return false;
    return true;
}

static bool add_set(ienc_validation_inputs *inputs, size_t first, const char *catalogue)
{
    if (catalogue == NULL)
        return false;
    const ienc_validation_input set = {catalogue, true, find_in_folder(inputs, first, catalogue)};
    return ienc_array_push(&inputs->list, set);
}

/* The length of the path of the folder ENC_ROOT that holds `file`, if the search of `path` went
 * through it; else 0. */
static size_t root_length(const char *file, const char *path)
{
    size_t start = strlen(path);
    while (start > 0 && (path[start - 1] == '/' || path[start - 1] == '\\'))
        start--;
    const size_t name_length = strlen(IENC_SET_ROOT);
    for (size_t i = start - MIN(start, name_length);
         i + name_length < ienc_path_folder_length(file); i++)
        if (EQUALN(file + i, IENC_SET_ROOT, name_length) && strchr("/\\", file[i + name_length]) &&
            (i == 0 || strchr("/\\", file[i - 1])))
            return i + name_length;
    return 0;
}

/* Loose cells need no catalogue; those in a folder ENC_ROOT do. */
static bool add_bare_roots(ienc_validation_inputs *inputs, size_t first, size_t end,
                           const char *path)
{
    for (size_t i = first; i < end; i++) {
        const char *file = inputs->list.items[i].path;
        const size_t length = root_length(file, path);
        bool known = length == 0;
        for (size_t k = end; k < inputs->list.count && !known; k++)
            known = strncmp(inputs->list.items[k].path, file, length) == 0;
        if (known)
            continue;
        const ienc_validation_input set = {ienc_arena_text(&inputs->inventory.arena, file, length),
                                           true, file};
        if (set.path == NULL || !ienc_array_push(&inputs->list, set))
            return false;
    }
    return true;
}

ienc_status ienc_validation_inputs_add(ienc_validation_inputs *inputs, const char *path,
                                       ienc_error *error)
{
    ienc_inventory *inventory = &inputs->inventory;
    const ienc_inventory before = *inventory;
    const size_t first = inputs->list.count;
    const ienc_status status = ienc_inventory_search(inventory, path, error);
    /* A damaged catalogue is something to report on. */
    if (status == IENC_MALFORMED && ienc_catalogue_is_named(path))
        return add_set(inputs, first, ienc_arena_string(&inventory->arena, path))
                   ? IENC_OK
                   : ienc_out_of_memory(error);
    IENC_TRY(status);

    bool added = add_files(inputs, &inventory->cells, before.cells.count) &&
                 add_files(inputs, &inventory->stray_updates, before.stray_updates.count);
    const size_t end = inputs->list.count;
    for (size_t i = before.catalogues.count; i < inventory->catalogues.count && added; i++)
        added = add_set(inputs, first, inventory->catalogues.items[i]);
    if (!added || !add_bare_roots(inputs, first, end, path))
        return ienc_out_of_memory(error);
    if (inputs->list.count > first)
        return IENC_OK;

    /* Either all was added before, or the path holds nothing; this call then makes the error. */
    ienc_inventory alone = {0};
    const ienc_status found = ienc_inventory_add(&alone, path, error);
    ienc_inventory_free(&alone);
    return found;
}

void ienc_validation_inputs_free(ienc_validation_inputs *inputs)
{
    ienc_array_free(&inputs->list);
    ienc_inventory_free(&inputs->inventory);
}

void ienc_validation_input_run(const ienc_validation_input *item, ienc_validator *validator,
                               ienc_validation_result *outcome)
{
    if (item->is_set)
        ienc_validate_set(validator, item->path, item->member, outcome);
    else
        ienc_validate_cell(validator, item->path, outcome);
}
