#include "merge/set_identify.h"

#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/file.h"
#include "exchange/catalogue.h"
#include "exchange/inventory.h"
#include "exchange/walk.h"
#include "profile/detect.h"

/* A set usually has one producer, so its first cells decide for all. */
enum { CELLS_ASKED = 8 };

/* What makes a folder a dataset of one of GDAL's own drivers. */
static const char *const foreign_extensions[] = {".shp", ".tab", ".mif", ".fgb", ".gdbtable"};

static bool has_foreign_file(const char *folder)
{
    char **entries = VSIReadDir(folder);
    bool found = false;
    for (size_t i = 0; entries != NULL && entries[i] != NULL; i++) {
        const char *dot = strrchr(entries[i], '.');
        for (size_t k = 0; dot != NULL && k < IENC_COUNT(foreign_extensions); k++)
            found = found || EQUAL(dot, foreign_extensions[k]);
    }
    CSLDestroy(entries);
    return found;
}

/* Each looks in one folder, and gives NULL if that is not the place. */
typedef const char *(*finder)(const char *folder, ienc_arena *arena);

static const char *find_root(const char *folder, ienc_arena *arena)
{
    static const char *const roots[] = {"ENC_ROOT", "enc_root"};
    for (size_t i = 0; i < IENC_COUNT(roots); i++) {
        const char *root = ienc_arena_printf(arena, "%s/%s", folder, roots[i]);
        if (root != NULL && ienc_file_is_folder(root))
            return root;
    }
    return EQUAL(CPLGetFilename(CPLCleanTrailingSlash(folder)), roots[0]) ? folder : NULL;
}

/* In `folder` or its ENC_ROOT. */
static const char *find_catalogue(const char *folder, ienc_arena *arena)
{
    const char *path = NULL;
    ienc_error error;
    (void)ienc_catalogue_find(folder, true, arena, &path, &error);
    const char *root = path == NULL ? find_root(folder, arena) : NULL;
    if (root != NULL)
        (void)ienc_catalogue_find(root, true, arena, &path, &error);
    return path;
}

/* Zipping a folder puts all of a set one level down. */
static const char *find_below(const char *zip, finder find, ienc_arena *arena)
{
    enum { ENTRIES_ASKED = 4 };
    char **entries = VSIReadDirEx(zip, ENTRIES_ASKED);
    const char *path = NULL;
    for (int i = 0; i < MIN(CSLCount(entries), ENTRIES_ASKED) && path == NULL; i++) {
        const char *folder = ienc_arena_printf(arena, "%s/%s", zip, entries[i]);
        if (folder != NULL && ienc_file_is_folder(folder))
            path = find(folder, arena);
    }
    CSLDestroy(entries);
    return path;
}

/* `path` is a folder or a zip. */
static const char *find_in(const char *path, finder find, ienc_arena *arena)
{
    const char *folder = ienc_file_is_zip(path) ? ienc_zip_folder(path, arena) : path;
    if (folder == NULL)
        return NULL;
    const char *found = find(folder, arena);
    if (found == NULL && STARTS_WITH(folder, "/vsizip/"))
        found = find_below(folder, find, arena);
    return found != NULL && !has_foreign_file(folder) ? found : NULL;
}

typedef enum verdict { UNREADABLE, THEIRS, OURS } verdict;

static verdict judge_cell(const char *path, const char *profile_folder, ienc_arena *arena)
{
    ienc_header header;
    ienc_error error;
    if (ienc_chart_read_header(path, arena, &header, &error) != IENC_OK)
        return error.status == IENC_IO ? UNREADABLE : THEIRS;
    return ienc_profile_claims(&header, profile_folder) ? OURS : THEIRS;
}

/* We also claim a damaged catalogue, or one whose cells are unreachable, to report the error. */
static bool lists_our_cells(const char *path, const char *profile_folder, ienc_arena *arena)
{
    ienc_catalogue catalogue = {0};
    ienc_error error;
    verdict found =
        ienc_catalogue_read(path, &catalogue, &error) == IENC_UNSUPPORTED ? THEIRS : UNREADABLE;
    for (size_t i = 0, asked = 0;
         i < catalogue.entries.count && asked < CELLS_ASKED && found != OURS; i++) {
        const char *file = catalogue.entries.items[i].file, *cell = NULL;
        if (ienc_file_number(file) < 0 || ienc_catalogue_is_named(file))
            continue;
        asked++;
        if (ienc_catalogue_resolve(path, file, arena, &cell, &error) == IENC_OK) {
            const verdict own = judge_cell(cell, profile_folder, arena);
            found = MAX(found, own);
        }
    }
    ienc_catalogue_free(&catalogue);
    return found != THEIRS;
}

static bool holds_cells(const char *path)
{
    ienc_inventory inventory = {0};
    ienc_error error;
    /* If the search fails, opening the set will report why. */
    const bool holds =
        ienc_inventory_search(&inventory, path, &error) != IENC_OK || inventory.cells.count > 0;
    ienc_inventory_free(&inventory);
    return holds;
}

static bool holds_our_cells(const char *root, const char *profile_folder, ienc_arena *arena)
{
    ienc_inventory inventory = {0};
    ienc_error error;
    (void)ienc_inventory_search(&inventory, root, &error);
    bool found = false;
    for (size_t i = 0; i < MIN(inventory.cells.count, CELLS_ASKED) && !found; i++)
        found = judge_cell(inventory.cells.items[i], profile_folder, arena) == OURS;
    ienc_inventory_free(&inventory);
    return found;
}

static bool identify(const char *path, ienc_set_claim claim, const char *profile_folder,
                     ienc_arena *arena)
{
    const char *catalogue = ienc_catalogue_is_named(path) && !ienc_file_is_folder(path)
                                ? path
                                : find_in(path, find_catalogue, arena);
    if (catalogue != NULL)
        return claim != IENC_CLAIM_OURS || lists_our_cells(catalogue, profile_folder, arena);
    if (claim == IENC_CLAIM_ANY_CELLS)
        return holds_cells(path);
    const char *root = find_in(path, find_root, arena);
    return root != NULL &&
           (claim == IENC_CLAIM_ANY_SET ? holds_cells(root)
                                        : holds_our_cells(root, profile_folder, arena));
}

bool ienc_set_identify(const char *path, ienc_set_claim claim, const char *profile_folder)
{
    ienc_arena arena = {0};
    const bool is_ours = identify(path, claim, profile_folder, &arena);
    ienc_arena_free(&arena);
    return is_ours;
}
