#include "exchange/listing.h"

#include "cpl_conv.h"
#include "cpl_string.h"

#include "base/file.h"
#include "exchange/contents.h"

/* ENC_ROOT/PRODUCER/CELL/EDITION/UPDATE is the deepest that sets are laid out. */
enum { FOLDERS_TO_ROOT = 4, DECIMAL = 10 };

const char *ienc_catalogue_nearest(const ienc_file_paths *catalogues, const char *member)
{
    const char *nearest = NULL;
    for (size_t i = 0; catalogues != NULL && i < catalogues->count; i++) {
        const char *path = catalogues->items[i];
        if (strncmp(path, member, ienc_path_folder_length(path)) == 0 &&
            (nearest == NULL || ienc_path_folder_length(path) > ienc_path_folder_length(nearest)))
            nearest = path;
    }
    return nearest;
}

/* On a server each attempt is a request, so only the likely folders are tried there. */
static ienc_status catalogue_above(const char *member, ienc_arena *arena, const char **path,
                                   ienc_error *error)
{
    const char *absolute = ienc_path_absolute(member, arena);
    char *folder = absolute != NULL ? ienc_arena_string(arena, CPLGetDirname(absolute)) : NULL;
    if (folder != NULL && strstr(absolute, "./") != NULL)
        folder = ienc_path_resolve(folder, arena);
    if (folder == NULL)
        return ienc_out_of_memory(error);
    const bool is_local = !ienc_path_is_virtual(member) || VSIIsLocal(member);
    for (int up = 0; *path == NULL; up++) {
        const bool is_root = EQUAL(CPLGetFilename(folder), IENC_SET_ROOT);
        if (up == 0 || is_root || (is_local && up <= FOLDERS_TO_ROOT))
            IENC_TRY(ienc_catalogue_find(folder, up == 0 || is_root, arena, path, error));
        const size_t length = ienc_path_folder_length(folder);
        if (is_root || length <= 1 ||
            (ienc_path_is_virtual(folder) && is_local && !ienc_file_is_folder(folder)))
            break;
        folder[length - 1] = '\0';
    }
    return IENC_OK;
}

/* The readable entries of a faulty catalogue are still used. */
static ienc_status read_catalogue(ienc_listing *listing, const char *path, ienc_error *error)
{
    ienc_listing_free(listing);
    ienc_catalogue *catalogue = &listing->catalogue;
    if (ienc_catalogue_read(path, catalogue, &listing->fault) == IENC_NO_MEMORY)
        return ienc_out_of_memory(error);
    listing->stems.any_case = true;
    listing->next = ienc_arena_new(&catalogue->arena, uint32_t, catalogue->entries.count);
    if (listing->next == NULL)
        return ienc_out_of_memory(error);
    for (uint32_t i = (uint32_t)catalogue->entries.count; i-- > 0;) {
        uint32_t *first = ienc_text_set_at(
            &listing->stems, ienc_bytes_of_text(CPLGetBasename(catalogue->entries.items[i].file)));
        if (first == NULL)
            return ienc_out_of_memory(error);
        listing->next[i] = *first;
        *first = i;
    }
    listing->path = ienc_arena_string(&catalogue->arena, path);
    return listing->path != NULL ? IENC_OK : ienc_out_of_memory(error);
}

/* Appends the listed files that are named `name` but for their extensions. */
static ienc_status find_namesakes(ienc_listing *listing, const char *member, const char *name,
                                  ienc_arena *arena, ienc_file_paths *files, ienc_error *error)
{
    const char *catalogue = ienc_catalogue_nearest(listing->known, member);
    if (catalogue == NULL)
        IENC_TRY(catalogue_above(member, arena, &catalogue, error));
    if (catalogue == NULL)
        ienc_listing_free(listing);
    else if (listing->path == NULL || strcmp(listing->path, catalogue) != 0)
        IENC_TRY(read_catalogue(listing, catalogue, error));

    const uint32_t stem = ienc_text_set_find(&listing->stems, CPLGetBasename(name));
    for (uint32_t i = stem != IENC_NONE ? listing->stems.entries.items[stem].value : IENC_NONE;
         i != IENC_NONE; i = listing->next[i]) {
        const char *path;
        const ienc_status status = ienc_catalogue_resolve(
            listing->path, listing->catalogue.entries.items[i].file, arena, &path, error);
        if (status == IENC_NO_MEMORY || (status == IENC_OK && !ienc_array_push(files, path)))
            return ienc_out_of_memory(error);
    }
    return IENC_OK;
}

ienc_status ienc_listing_find(ienc_listing *listing, const char *member, const char *name,
                              ienc_arena *arena, ienc_file_paths *files, ienc_error *error)
{
    size_t kept = files->count;
    const ienc_status status = find_namesakes(listing, member, name, arena, files, error);
    for (size_t i = kept; i < files->count; i++)
        if (EQUAL(CPLGetFilename(files->items[i]), name))
            files->items[kept++] = files->items[i];
    files->count = kept;
    return status;
}

/* How much of their folders two paths share; -1 if the update lies in the tree of an earlier
 * edition than the base cell. */
static long nearness(const char *base, const char *update)
{
    size_t shared = 0;
    for (size_t i = 0; base[i] != '\0' && base[i] == update[i]; i++)
        shared = base[i] == '/' ? i + 1 : shared;
    char *base_rest, *update_rest;
    const bool is_earlier =
        strtol(update + shared, &update_rest, DECIMAL) < strtol(base + shared, &base_rest, DECIMAL);
    const bool are_editions = update_rest != update + shared && *base_rest == '/' &&
                              *update_rest == '/' && strchr(base_rest + 1, '/') != NULL &&
                              strchr(update_rest + 1, '/') != NULL;
    return is_earlier && are_editions ? -1 : (long)shared;
}

/* Of several editions of a cell, each in its own folder, an update belongs to the nearest. */
static const char *nearest_base(const ienc_file_paths *family, const char *update)
{
    const char *nearest = NULL;
    for (size_t i = 0; i < family->count; i++)
        if (ienc_file_number(family->items[i]) == 0 &&
            nearness(family->items[i], update) > (nearest != NULL ? nearness(nearest, update) : -1))
            nearest = family->items[i];
    return nearest;
}

static const char *find_self(const ienc_file_paths *family, const char *path)
{
    for (size_t i = 0; i < family->count; i++)
        if (ienc_file_number(family->items[i]) == ienc_file_number(path) &&
            ienc_path_is_same(family->items[i], path))
            return family->items[i];
    return NULL;
}

/* `self` is the cell as the catalogue lists it, or NULL. The catalogue of a set of updates that was
 * unpacked over their cell lists only those. */
static bool belongs(const ienc_file_paths *family, const char *update, const char *cell,
                    const char *self)
{
    const char *nearest = nearest_base(family, update);
    if (self != NULL)
        return nearest != NULL && nearness(self, update) == nearness(nearest, update);
    return ienc_path_is_same(CPLResetExtension(update, CPLGetExtension(cell)), cell);
}

static ienc_status list_updates(ienc_listing *listing, const char *cell, ienc_arena *arena,
                                ienc_file_paths *updates, ienc_error *error)
{
    ienc_file_paths family = {0};
    ienc_status status = find_namesakes(listing, cell, cell, arena, &family, error);
    const char *self = find_self(&family, cell);
    for (size_t i = 0; i < family.count && status == IENC_OK; i++)
        if (ienc_file_number(family.items[i]) > 0 &&
            belongs(&family, family.items[i], cell, self) &&
            !ienc_array_push(updates, family.items[i]))
            status = ienc_out_of_memory(error);
    ienc_array_free(&family);
    return status;
}

ienc_status ienc_listing_find_updates(ienc_listing *listing, const char *cell, ienc_arena *arena,
                                      ienc_update_files *updates, ienc_error *error)
{
    ienc_file_paths listed = {0};
    ienc_status status = list_updates(listing, cell, arena, &listed, error);
    if (status == IENC_OK)
        status = ienc_chart_find_updates(cell, &listed, arena, updates, error);
    ienc_array_free(&listed);
    return status;
}

ienc_status ienc_listing_find_base(ienc_listing *listing, const char *path, ienc_arena *arena,
                                   const char **cell, ienc_error *error)
{
    ienc_file_paths family = {0};
    const ienc_status status = find_namesakes(listing, path, path, arena, &family, error);
    const char *self = find_self(&family, path);
    *cell = self != NULL ? nearest_base(&family, self) : NULL;
    ienc_array_free(&family);
    return status;
}

ienc_status ienc_listing_open_chart(ienc_listing *listing, const char *path,
                                    const ienc_chart_options *options, ienc_chart **chart,
                                    ienc_error *error)
{
    ienc_listing own = {0};
    ienc_arena arena = {0};
    ienc_file_paths listed = {0};
    ienc_chart_options told = options != NULL ? *options : (ienc_chart_options){0};
    listing = listing != NULL ? listing : &own;
    told.listed = &listed;
    *chart = NULL;
    ienc_status status = list_updates(listing, path, &arena, &listed, error);
    status = status == IENC_OK ? ienc_chart_open(path, &told, chart, error)
                               : ienc_error_locate(error, "%s", path);
    if (status == IENC_OK && listing->fault.status != IENC_OK &&
        listing->fault.status != IENC_UNSUPPORTED)
        ienc_warn(&told.reporter, "%s; it may list further updates of %s", listing->fault.message,
                  CPLGetFilename(path));
    ienc_array_free(&listed);
    ienc_arena_free(&arena);
    ienc_listing_free(&own);
    return status;
}

void ienc_listing_free(ienc_listing *listing)
{
    ienc_catalogue_free(&listing->catalogue);
    ienc_text_set_free(&listing->stems);
    *listing = (ienc_listing){.known = listing->known};
}
