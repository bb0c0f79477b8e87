/* From the file names in a catalogue to files. Sets are made on systems that ignore letter case,
 * and discs and zips change it. */
#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/ascii.h"
#include "base/file.h"
#include "chart/chart.h"
#include "exchange/catalogue.h"

static const char slashes[] = "/\\";

bool ienc_catalogue_is_named(const char *path)
{
    const char *name = CPLGetFilename(path);
    return strlen(name) == strlen("CATALOG.031") && STARTS_WITH_CI(name, "CATALOG.") &&
           ienc_file_number(name) >= 0;
}

static bool is_spelt_outside(const char *file)
{
    if (strspn(file, slashes) > 0 || strchr(file, ':') != NULL)
        return true;
    for (size_t length; (length = ienc_ascii_word(&file, slashes)) > 0; file += length)
        if (length == 2 && STARTS_WITH(file, ".."))
            return true;
    return false;
}

/* Respells `name`, the last part of `path`, as its folder has it. `spelt` is the first guess. */
static void match_case(char *path, char *name, const char *spelt)
{
    if (ienc_file_exists(path))
        return;
    /* Two guesses usually avoid listing a large folder once for each of its files. */
    ienc_ascii_recase(name, IENC_LOWER_CASE);
    if (ienc_file_exists(path))
        return;
    ienc_ascii_recase(name, IENC_UPPER_CASE);
    if (ienc_file_exists(path))
        return;

    const size_t length = strlen(name);
    name[0] = '\0';
    char **entries = VSIReadDir(name == path ? "." : path);
    memcpy(name, spelt, length);
    const int found = CSLFindString(entries, name);
    if (found >= 0)
        memcpy(name, entries[found], length);
    CSLDestroy(entries);
}

/* Appends the parts of `file` to `path`, which has room for them. */
static void descend(char *path, const char *file)
{
    char *const start = path + strlen(path), *end = start;
    for (size_t length; (length = ienc_ascii_word(&file, slashes)) > 0; file += length) {
        if (length == 1 && file[0] == '.')
            continue;
        if (end != start)
            *end++ = '/';
        memcpy(end, file, length);
        end[length] = '\0';
        match_case(path, end, file);
        end += length;
    }
}

/* Sets `*outside` if symbolic links take `path` out of `folder`. False if memory is short. */
static bool check_links(const char *folder, const char *path, ienc_arena *arena, bool *outside)
{
    if (ienc_path_is_virtual(path) || !ienc_file_exists(path))
        return true;
    const char *root = ienc_path_resolve(folder[0] != '\0' ? folder : ".", arena);
    const char *real = ienc_path_resolve(path, arena);
    if (root == NULL || real == NULL)
        return false;
    const size_t length = strlen(root);
    if (!CPLIsFilenameRelative(root) && length > 1)
        *outside = strncmp(root, real, length) != 0 ||
                   (root[length - 1] != '/' && real[length] != '/' && real[length] != '\0');
    return true;
}

ienc_status ienc_catalogue_resolve(const char *beside, const char *file, ienc_arena *arena,
                                   const char **path, ienc_error *error)
{
    bool outside = is_spelt_outside(file);
    if (!outside) {
        const size_t length = ienc_path_folder_length(beside);
        const char *folder = ienc_arena_text(arena, beside, length);
        char *found = ienc_arena_new(arena, char, length + strlen(file) + 1);
        if (folder == NULL || found == NULL)
            return ienc_out_of_memory(error);
        memcpy(found, folder, length + 1);
        descend(found, file);
        if (!check_links(folder, found, arena, &outside))
            return ienc_out_of_memory(error);
        *path = found;
    }
    if (outside)
        return ienc_fail(error, IENC_INVALID, "%s: the path %s leads outside the exchange set",
                         beside, file);
    return IENC_OK;
}

ienc_status ienc_catalogue_find(const char *folder, bool any_spelling, ienc_arena *arena,
                                const char **path, ienc_error *error)
{
    /* Asking for a few names is cheap where listing a folder may not be. */
    static const char *const names[] = {"CATALOG.031", "CATALOG.010", "CATALOG.030",
                                        "catalog.031", "catalog.010", "Catalog.031"};
    enum { STANDARD_NAMES = 2 };
    const char *slash = *CPLGetFilename(folder) != '\0' ? "/" : "";
    *path = NULL;
    for (size_t i = 0; i < (any_spelling ? IENC_COUNT(names) : STANDARD_NAMES) && *path == NULL;
         i++) {
        const char *candidate = ienc_arena_printf(arena, "%s%s%s", folder, slash, names[i]);
        if (candidate == NULL)
            return ienc_out_of_memory(error);
        if (ienc_file_exists(candidate))
            *path = candidate;
    }
    return IENC_OK;
}
