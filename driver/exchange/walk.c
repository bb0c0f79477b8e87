#include "exchange/walk.h"

#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/ascii.h"
#include "base/file.h"
#include "base/limits.h"
#include "exchange/inventory.h"
#include "exchange/zip_names.h"

typedef struct walker {
    ienc_visitor visit;
    void *context;
    ienc_error *error;
    ienc_text_set folders; /* the identities of those entered */

    /* The outermost zip that the walk is in, and what it may still hold. */
    const char *zip;
    int entries_left;
    double bytes_left;
} walker;

typedef struct place {
    const char *path, *identity;
    int depth, zip_depth;
} place;

static ienc_status walk_entry(walker *walk, place entry);

static bool is_named_zip(const char *path)
{
    const size_t length = strlen(path), suffix = strlen(".zip");
    return length > suffix && EQUAL(path + length - suffix, ".zip");
}

bool ienc_file_is_zip(const char *path)
{
    /* To GDAL, /vsizip/a.zip is a folder. */
    return is_named_zip(path) && !ienc_file_is_folder(path) && ienc_file_exists(path);
}

const char *ienc_zip_folder(const char *path, ienc_arena *arena)
{
    /* Braces tell GDAL where the name of a zip ends, if it is inside another virtual file. */
    const char *folder =
        ienc_arena_printf(arena, ienc_path_is_virtual(path) ? "/vsizip/{%s}" : "/vsizip/%s", path);
    return folder != NULL && ienc_zip_settle_names(path, folder) ? folder : NULL;
}

static ienc_status walk_child(walker *walk, place folder, const char *name)
{
    if (folder.zip_depth > 0 && --walk->entries_left < 0)
        return ienc_fail(walk->error, IENC_TOO_LARGE, "%s: more than %d entries in one zip",
                         walk->zip, IENC_MAX_ZIP_ENTRIES);
    if (name[0] == '.' || name[0] == '\0')
        return IENC_OK;

    ienc_arena arena = {0};
    const bool ends_in_slash = *CPLGetFilename(folder.path) == '\0';
    place entry = {ienc_arena_join(&arena, folder.path, ends_in_slash ? "" : "/", name), NULL,
                   folder.depth + 1, folder.zip_depth};
    if (entry.path != NULL)
        entry.identity = folder.zip_depth > 0 ? ienc_arena_join(&arena, folder.identity, "/", name)
                                              : ienc_path_resolve(entry.path, &arena);
    const ienc_status status =
        entry.identity != NULL ? walk_entry(walk, entry) : ienc_out_of_memory(walk->error);
    ienc_arena_free(&arena);
    return status;
}

/* Takes the list `names`. */
static ienc_status walk_names(walker *walk, place folder, char **names)
{
    const size_t count = (size_t)CSLCount(names);
    bool first_visit = false;
    ienc_status status = IENC_OK;
    if (ienc_text_set_add(&walk->folders, folder.identity, &first_visit) == IENC_NONE)
        status = ienc_out_of_memory(walk->error);
    else if (folder.depth > IENC_MAX_FOLDER_DEPTH)
        status = ienc_fail(walk->error, IENC_TOO_LARGE, "folders more than %d deep: %s",
                           IENC_MAX_FOLDER_DEPTH, folder.path);
    else if (first_visit && count > 0)
        qsort(names, count, sizeof *names, ienc_compare_texts);
    for (size_t i = 0; first_visit && i < count && status == IENC_OK; i++)
        status = walk_child(walk, folder, names[i]);
    CSLDestroy(names);
    return status;
}

static ienc_status walk_zip(walker *walk, place zip, double size)
{
    if (zip.zip_depth == 0) {
        walk->zip = zip.path;
        walk->entries_left = IENC_MAX_ZIP_ENTRIES;
        walk->bytes_left = MAX(size * IENC_MAX_ZIP_RATIO, (double)IENC_MAX_FILE_SIZE);
    } else if (zip.zip_depth == IENC_MAX_ZIP_DEPTH) {
        return ienc_fail(walk->error, IENC_TOO_LARGE, "%s: zips nested more than %d deep",
                         walk->zip, IENC_MAX_ZIP_DEPTH);
    }

    const place folder = {ienc_zip_folder(zip.path, &walk->folders.arena), zip.identity, zip.depth,
                          zip.zip_depth + 1};
    if (folder.path == NULL)
        return ienc_out_of_memory(walk->error);
    char **names = VSIReadDir(folder.path);
    if (names != NULL)
        return walk_names(walk, folder, names);
    if (zip.depth > 0)
        return walk->visit(walk->context, zip.path, zip.identity, walk->error);
    return ienc_fail(walk->error, IENC_MALFORMED, "%s: a damaged or empty zip", zip.path);
}

static ienc_status walk_entry(walker *walk, place entry)
{
    /* A dangling link is visited, so that whoever wants the file says that it is missing. */
    VSIStatBufL about;
    if (VSIStatL(entry.path, &about) != 0)
        return walk->visit(walk->context, entry.path, entry.identity, walk->error);
    if (VSI_ISDIR(about.st_mode)) {
        char **names = VSIReadDir(entry.path);
        /* A real folder that can be listed has at least "." in it. */
        if (names == NULL && !ienc_path_is_virtual(entry.path))
            ienc_warn(NULL, "%s: this folder cannot be listed, and is left out", entry.path);
        return walk_names(walk, entry, names);
    }
    if (!VSI_ISREG(about.st_mode))
        return IENC_OK;

    const double size = (double)(uint64_t)about.st_size;
    if (entry.zip_depth > 0 && (walk->bytes_left -= size) < 0)
        return ienc_fail(walk->error, IENC_TOO_LARGE,
                         "%s: unpacks to more than %d MiB and %d times its size", walk->zip,
                         IENC_MAX_FILE_SIZE >> 20, IENC_MAX_ZIP_RATIO);
    if (is_named_zip(entry.path))
        return walk_zip(walk, entry, size);
    return walk->visit(walk->context, entry.path, entry.identity, walk->error);
}

ienc_status ienc_walk(const char *path, ienc_visitor visit, void *context, ienc_error *error)
{
    walker walk = {.visit = visit, .context = context, .error = error};
    const place start = {.path = path, .identity = ienc_path_resolve(path, &walk.folders.arena)};
    const ienc_status status =
        start.identity != NULL ? walk_entry(&walk, start) : ienc_out_of_memory(error);
    ienc_text_set_free(&walk.folders);
    return status;
}
