#include "exchange/support.h"

#include <string.h>

#include "cpl_conv.h"

#include "base/file.h"
#include "chart/chart.h"

enum { PICREP = 120, TXTDSC = 158, NTXTDS = 304 };

/* ENC_ROOT/PRODUCER/CELL/EDITION/UPDATE is the deepest that sets are laid out. */
enum { FOLDERS_TO_ROOT = 4 };

bool ienc_attribute_names_file(uint16_t code)
{
    return code == PICREP || code == TXTDSC || code == NTXTDS;
}

static const char *make_absolute(const char *path, ienc_arena *arena)
{
    char *folder = CPLIsFilenameRelative(path) ? CPLGetCurrentDir() : NULL;
    const char *absolute = folder != NULL ? ienc_arena_printf(arena, "%s/%s", folder, path)
                                          : ienc_arena_string(arena, path);
    CPLFree(folder);
    return absolute;
}

/* A faulty catalogue gives what it can; `ienc verify` is there to say what is wrong with it. */
static ienc_status read_catalogue_above(ienc_support_finder *finder, const char *cell,
                                        ienc_error *error)
{
    char *folder = ienc_arena_string(&finder->arena, cell);
    if (folder == NULL)
        return ienc_out_of_memory(error);
    for (int i = 0; i <= FOLDERS_TO_ROOT && finder->catalogue_path == NULL; i++) {
        const size_t length = (size_t)(CPLGetFilename(folder) - folder);
        if (length <= 1)
            break;
        folder[length - 1] = '\0';
        IENC_TRY(ienc_catalogue_find(folder, &finder->arena, &finder->catalogue_path, error));
    }
    if (finder->catalogue_path != NULL &&
        ienc_catalogue_read(finder->catalogue_path, &finder->catalogue, error) == IENC_NO_MEMORY)
        return IENC_NO_MEMORY;
    return IENC_OK;
}

static ienc_status get_ready(ienc_support_finder *finder, ienc_error *error)
{
    finder->is_ready = true;
    const char *cell = make_absolute(finder->cell_path, &finder->arena);
    if (cell == NULL || !ienc_array_push(&finder->neighbours, cell))
        return ienc_out_of_memory(error);

    ienc_update_files updates = {0};
    ienc_status status = ienc_chart_find_updates(cell, &finder->arena, &updates, error);
    const size_t folder_length = (size_t)(CPLGetFilename(cell) - cell);
    ienc_array_for (const ienc_update_file, update, &updates)
        if (strncmp(update->path, cell, folder_length) != 0 &&
            !ienc_array_push(&finder->neighbours, update->path))
            status = ienc_out_of_memory(error);
    ienc_array_free(&updates);
    return status == IENC_OK ? read_catalogue_above(finder, cell, error) : status;
}

/* Sets `*path` only to a file that is there. */
static ienc_status look_beside(ienc_support_finder *finder, const char *beside, const char *name,
                               const char **path, ienc_error *error)
{
    const char *found = NULL;
    const ienc_status status = ienc_catalogue_resolve(beside, name, &finder->arena, &found, error);
    if (status == IENC_OK && ienc_file_exists(found) && !ienc_file_is_folder(found))
        *path = found;
    return status == IENC_NO_MEMORY ? status : IENC_OK;
}

static ienc_status look(ienc_support_finder *finder, const char *name, const char **path,
                        ienc_error *error)
{
    if (!finder->is_ready)
        IENC_TRY(get_ready(finder, error));
    for (size_t i = finder->neighbours.count; i > 0 && *path == NULL; i--)
        IENC_TRY(look_beside(finder, finder->neighbours.items[i - 1], name, path, error));
    ienc_array_for (const ienc_catalogue_entry, entry, &finder->catalogue.entries)
        if (*path == NULL && EQUAL(CPLGetFilename(entry->file), name))
            IENC_TRY(look_beside(finder, finder->catalogue_path, entry->file, path, error));
    return IENC_OK;
}

ienc_status ienc_support_find(ienc_support_finder *finder, const char *name, const char **path,
                              ienc_error *error)
{
    const uint32_t known = ienc_text_set_find(&finder->names, name);
    *path = known != IENC_NONE ? finder->paths.items[known] : NULL;
    if (known != IENC_NONE)
        return IENC_OK;
    IENC_TRY(look(finder, name, path, error));
    if (!ienc_array_reserve(&finder->paths, finder->paths.count + 1) ||
        ienc_text_set_add(&finder->names, name, NULL) == IENC_NONE)
        return ienc_out_of_memory(error);
    finder->paths.items[finder->paths.count++] = *path;
    return IENC_OK;
}

void ienc_support_finder_free(ienc_support_finder *finder)
{
    ienc_array_free(&finder->neighbours);
    ienc_catalogue_free(&finder->catalogue);
    ienc_text_set_free(&finder->names);
    ienc_array_free(&finder->paths);
    ienc_arena_free(&finder->arena);
}
