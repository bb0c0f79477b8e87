#include "exchange/inventory.h"

#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"

#include "base/file.h"
#include "exchange/catalogue.h"
#include "exchange/listing.h"
#include "exchange/walk.h"

enum { FOLDER_DIGITS = 4, RANKS_OF_AN_EDITION = 10000, DECIMAL = 10 };

/* A base cell or an update. The files of one cell, in all its editions, are a family. */
typedef struct member {
    const char *path, *identity;
    uint32_t family;
    long rank; /* in a tree, higher for a later edition or re-issue; else 0 */
    bool is_update;
} member;

typedef struct search {
    ienc_inventory *inventory;
    IENC_ARRAY(member) members;
    ienc_text_set families;
    ienc_listing listing;
    ienc_arena arena;
    size_t cell_count, update_count; /* including those that the inventory had already */
} search;

/* If the folder before `*name` is a number, steps `*name` back to it and returns it; else -1. */
static long step_to_numbered_folder(const char *path, const char **name)
{
    if (*name == path)
        return -1;
    const char *end = *name - 1, *start = end;
    while (start != path && start[-1] >= '0' && start[-1] <= '9')
        start--;
    if (start == end || end - start > FOLDER_DIGITS ||
        (start != path && start[-1] != '/' && start[-1] != '\\'))
        return -1;
    *name = start;
    return strtol(start, NULL, DECIMAL);
}

/* A family is named by its stem and its folder, less a last part that numbers an update; in a
 * CELL/EDITION/UPDATE tree, less the edition too. */
static const char *name_family(search *found, member *file)
{

    const char *path = file->path, *name = CPLGetFilename(path), *folder = name;
    const size_t stem = strlen(name) - strlen(".000");
    const long update = step_to_numbered_folder(path, &folder);
    const char *const update_folder = folder;
    const long edition = update < 0 ? -1 : step_to_numbered_folder(path, &folder);
    /* A search from inside the tree does not see the folder CELL. */
    const size_t above = (size_t)(folder - path);
    const bool is_inside = above == 0 || (above == strlen("./") && path[0] == '.');
    if (edition >= 0 && (is_inside || (above > stem && EQUALN(folder - 1 - stem, name, stem))))
        file->rank = edition * RANKS_OF_AN_EDITION + update;
    else
        folder = update_folder;
    return ienc_arena_printf(&found->arena, "%.*s%.*s", (int)(folder - path), path, (int)stem,
                             name);
}

static ienc_status keep(ienc_inventory *inventory, ienc_file_paths *list, const char *path,
                        const char *identity, ienc_error *error)
{
    bool added = false;
    if (ienc_text_set_add(&inventory->seen, identity, &added) == IENC_NONE)
        return ienc_out_of_memory(error);
    if (!added)
        return IENC_OK;
    const char *copy = ienc_arena_string(&inventory->arena, path);
    return copy != NULL && ienc_array_push(list, copy) ? IENC_OK : ienc_out_of_memory(error);
}

static ienc_status keep_cell(void *context, const char *path, const char *identity,
                             ienc_error *error)
{
    search *found = context;
    found->cell_count++;
    return keep(found->inventory, &found->inventory->cells, path, identity, error);
}

static ienc_status add_member(void *context, const char *path, const char *identity,
                              ienc_error *error)
{
    search *found = context;
    member file = {.path = ienc_arena_string(&found->arena, path),
                   .identity = ienc_arena_string(&found->arena, identity),
                   .is_update = ienc_file_number(path) > 0};
    const char *family = file.path != NULL ? name_family(found, &file) : NULL;
    file.family = family != NULL ? ienc_text_set_add(&found->families, family, NULL) : IENC_NONE;
    if (file.identity == NULL || file.family == IENC_NONE ||
        !ienc_array_push(&found->members, file))
        return ienc_out_of_memory(error);
    return IENC_OK;
}

static ienc_status visit(void *context, const char *path, const char *identity, ienc_error *error)
{
    search *found = context;
    if (ienc_catalogue_is_named(path))
        return keep(found->inventory, &found->inventory->catalogues, path, identity, error);
    if (ienc_file_number(path) >= 0)
        return add_member(found, path, identity, error);
    /* A zip that could not be entered may hold cells, so it counts as a failed cell. */
    return ienc_file_is_zip(path) ? add_member(found, path, identity, error) : IENC_OK;
}

/* Visits a file that no walk led to. */
static ienc_status visit_named(search *found, ienc_visitor visitor, const char *path,
                               ienc_error *error)
{
    const char *identity = ienc_path_resolve(path, &found->arena);
    return identity != NULL ? visitor(found, path, identity, error) : ienc_out_of_memory(error);
}

static ienc_status search_catalogue(search *found, const char *path, ienc_error *error)
{
    ienc_catalogue catalogue = {0};
    ienc_status status = ienc_catalogue_read(path, &catalogue, error);
    ienc_repairs_warn(&catalogue.repairs, path, NULL);
    if (status == IENC_OK)
        status = visit_named(found, visit, path, error);
    for (size_t i = 0; i < catalogue.entries.count && status == IENC_OK; i++) {
        const char *file = NULL;
        status = ienc_catalogue_resolve(path, catalogue.entries.items[i].file, &found->arena, &file,
                                        error);
        if (status == IENC_OK && ienc_file_number(file) >= 0 && !ienc_catalogue_is_named(file))
            status = visit_named(found, add_member, file, error);
    }
    ienc_catalogue_free(&catalogue);
    return status;
}

static ienc_status keep_if_stray(search *found, const member *file, ienc_error *error)
{
    const char *base = NULL;
    IENC_TRY(ienc_listing_find_base(&found->listing, file->path, &found->arena, &base, error));
    ienc_array_for (const member, other, &found->members)
        if (base != NULL && !other->is_update &&
            EQUAL(CPLGetFilename(other->path), CPLGetFilename(base)) &&
            ienc_path_is_same(other->path, base))
            return IENC_OK;
    return keep(found->inventory, &found->inventory->stray_updates, file->path, file->identity,
                error);
}

/* Keeps the newest base cell of each family, and the updates of an edition that has none. */
static ienc_status keep_members(search *found, ienc_error *error)
{
    const member **newest =
        ienc_arena_new(&found->arena, const member *, found->families.texts.count);
    if (newest == NULL)
        return ienc_out_of_memory(error);
    ienc_array_for (const member, file, &found->members)
        if (!file->is_update &&
            (newest[file->family] == NULL || file->rank > newest[file->family]->rank))
            newest[file->family] = file;

    ienc_array_for (const member, file, &found->members) {
        const member *base = newest[file->family];
        found->update_count += file->is_update;
        if (base == NULL || file->rank / RANKS_OF_AN_EDITION > base->rank / RANKS_OF_AN_EDITION)
            IENC_TRY(keep_if_stray(found, file, error));
        else if (!file->is_update && file->rank == base->rank)
            IENC_TRY(keep_cell(found, file->path, file->identity, error));
    }
    return IENC_OK;
}

static ienc_status search_path(search *found, const char *path, ienc_error *error)
{
    if (!ienc_file_exists(path))
        return ienc_fail(error, IENC_IO, "%s: no such file or folder", path);
    if (ienc_file_is_folder(path) || ienc_file_is_zip(path))
        IENC_TRY(ienc_walk(path, visit, found, error));
    else if (ienc_catalogue_is_named(path))
        IENC_TRY(search_catalogue(found, path, error));
    else
        IENC_TRY(visit_named(found, keep_cell, path, error));
    return keep_members(found, error);
}

static ienc_status add_path(ienc_inventory *inventory, const char *path, bool needs_cell,
                            ienc_error *error)
{
    search found = {
        .inventory = inventory, .families.any_case = true, .listing.known = &inventory->catalogues};
    ienc_status status = search_path(&found, path, error);
    if (status == IENC_OK && needs_cell && found.cell_count == 0)
        status = ienc_fail(error, IENC_UNSUPPORTED, "%s: holds no base cell (*.000)%s", path,
                           found.update_count > 0 ? ", only updates" : "");
    ienc_array_free(&found.members);
    ienc_text_set_free(&found.families);
    ienc_listing_free(&found.listing);
    ienc_arena_free(&found.arena);
    return status;
}

ienc_status ienc_inventory_add(ienc_inventory *inventory, const char *path, ienc_error *error)
{
    return add_path(inventory, path, true, error);
}

ienc_status ienc_inventory_search(ienc_inventory *inventory, const char *path, ienc_error *error)
{
    return add_path(inventory, path, false, error);
}

void ienc_inventory_free(ienc_inventory *inventory)
{
    ienc_array_free(&inventory->cells);
    ienc_array_free(&inventory->catalogues);
    ienc_array_free(&inventory->stray_updates);
    ienc_text_set_free(&inventory->seen);
    ienc_arena_free(&inventory->arena);
}
