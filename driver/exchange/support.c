#include "exchange/support.h"

#include <string.h>

#include "cell/value.h"

bool ienc_attribute_names_file(uint16_t code)
{
    return code == IENC_ATTRIBUTE_PICREP || code == IENC_ATTRIBUTE_TXTDSC ||
           code == IENC_ATTRIBUTE_NTXTDS;
}

ienc_status ienc_support_references(const ienc_cell *cell, ienc_text_set *names, ienc_error *error)
{
    ienc_array_for (const ienc_feature, feature, &cell->features)
        for (uint32_t i = 0; i < feature->attribute_count; i++) {
            const char *name = feature->attributes[i].value;
            if (ienc_attribute_names_file(feature->attributes[i].code) &&
                !ienc_value_is_unknown(name) && strcmp(name, IENC_DELETED_VALUE) != 0 &&
                ienc_text_set_add(names, name, NULL) == IENC_NONE)
                return ienc_out_of_memory(error);
        }
    return IENC_OK;
}

static ienc_listing *listing_of(ienc_support_finder *finder)
{
    return finder->listing != NULL ? finder->listing : &finder->own_listing;
}

/* A file that comes with an update replaces the one of its name. */
static ienc_status list_neighbours(ienc_support_finder *finder, ienc_error *error)
{
    const char *cell = finder->cell_path;
    if (!ienc_array_push(&finder->neighbours, cell))
        return ienc_out_of_memory(error);
    if (ienc_file_number(cell) > 0)
        return IENC_OK;
    ienc_update_files updates = {0};
    ienc_status status =
        ienc_listing_find_updates(listing_of(finder), cell, &finder->arena, &updates, error);
    ienc_array_for (const ienc_update_file, update, &updates) {
        const char *last = finder->neighbours.items[finder->neighbours.count - 1];
        const size_t length = ienc_path_folder_length(last);
        const bool is_beside = length == ienc_path_folder_length(update->path) &&
                               strncmp(update->path, last, length) == 0;
        if (!is_beside && !ienc_array_push(&finder->neighbours, update->path))
            status = ienc_out_of_memory(error);
    }
    ienc_array_free(&updates);
    return status;
}

static bool is_file(const char *path)
{
    return ienc_file_exists(path) && !ienc_file_is_folder(path);
}

static ienc_status look(ienc_support_finder *finder, const char *name, const char **path,
                        ienc_error *error)
{
    if (finder->neighbours.count == 0)
        IENC_TRY(list_neighbours(finder, error));
    for (size_t i = finder->neighbours.count; i-- > 0;) {
        const ienc_status status =
            ienc_catalogue_resolve(finder->neighbours.items[i], name, &finder->arena, path, error);
        if (status == IENC_NO_MEMORY || (status == IENC_OK && is_file(*path)))
            return status;
    }
    ienc_file_paths listed = {0};
    const ienc_status status = ienc_listing_find(listing_of(finder), finder->cell_path, name,
                                                 &finder->arena, &listed, error);
    *path = NULL;
    for (size_t i = 0; i < listed.count && *path == NULL; i++)
        *path = is_file(listed.items[i]) ? listed.items[i] : NULL;
    ienc_array_free(&listed);
    return status;
}

ienc_status ienc_support_find(ienc_support_finder *finder, const char *name, const char **path,
                              ienc_error *error)
{
    const uint32_t known = ienc_text_set_find(&finder->names, name);
    *path = known != IENC_NONE ? finder->paths.items[known] : NULL;
    if (known != IENC_NONE)
        return IENC_OK;
    IENC_TRY(look(finder, name, path, error));
    if ((*path != NULL && (*path = ienc_path_absolute(*path, &finder->arena)) == NULL) ||
        !ienc_array_reserve(&finder->paths, finder->paths.count + 1) ||
        ienc_text_set_add(&finder->names, name, NULL) == IENC_NONE)
        return ienc_out_of_memory(error);
    finder->paths.items[finder->paths.count++] = *path;
    return IENC_OK;
}

void ienc_support_finder_free(ienc_support_finder *finder)
{
    ienc_listing_free(&finder->own_listing);
    ienc_array_free(&finder->neighbours);
    ienc_text_set_free(&finder->names);
    ienc_array_free(&finder->paths);
    ienc_arena_free(&finder->arena);
}
