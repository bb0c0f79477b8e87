#include "profile/source.h"

#include <stdlib.h>
#include <string.h>

#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/ascii.h"
#include "base/file.h"
#include "base/resource.h"

#define BUILTIN_FOLDER "profiles/"

/* Finds `name` in `folder` in any letter case, as tables travel between file systems. `*path` is
 * NULL if it is not there. False if memory is short. */
static bool find_entry(const char *folder, const char *name, ienc_arena *arena, const char **path)
{
    char **entries = VSIReadDir(folder);
    int position = CSLFindStringCaseSensitive(entries, name);
    if (position < 0)
        position = CSLFindString(entries, name);
    *path = position < 0 ? NULL : ienc_arena_printf(arena, "%s/%s", folder, entries[position]);
    CSLDestroy(entries);
    return position < 0 || *path != NULL;
}

static ienc_status user_table(ienc_profile_source source, const char *file_name,
                              const char *const *columns, ienc_arena *arena, ienc_table *table,
                              ienc_error *error)
{
    const char *folder = NULL, *path = NULL;
    if (!find_entry(source.folder, source.profile, arena, &folder) ||
        (folder != NULL && !find_entry(folder, file_name, arena, &path)))
        return ienc_out_of_memory(error);
    if (path == NULL)
        return IENC_OK;

    ienc_buffer content = {0};
    ienc_status status = ienc_file_read(path, &content, error);
    if (status == IENC_OK)
        status = ienc_table_parse(ienc_buffer_bytes(&content), path, columns, arena, table, error);
    ienc_buffer_free(&content);
    return status;
}

ienc_status ienc_profile_source_table(ienc_profile_source source, const char *file_name,
                                      const char *const *columns, ienc_arena *arena,
                                      ienc_table *table, ienc_error *error)
{
    *table = (ienc_table){0};
    if (source.folder != NULL)
        return user_table(source, file_name, columns, arena, table, error);

    const char *path = ienc_arena_printf(arena, BUILTIN_FOLDER "%s/%s", source.profile, file_name);
    if (path == NULL)
        return ienc_out_of_memory(error);
    const ienc_resource *resource = ienc_resource_find(path);
    if (resource == NULL)
        return IENC_OK;
    return ienc_table_parse(resource->content, path, columns, arena, table, error);
}

static ienc_status list_builtin(ienc_arena *arena, const char ***names, ienc_error *error)
{
    size_t most = 0, count = 0;
    while (ienc_resources[most].path != NULL)
        most++;
    if ((*names = ienc_arena_new(arena, const char *, most + 1)) == NULL)
        return ienc_out_of_memory(error);
    for (const ienc_resource *resource = ienc_resources; resource->path != NULL; resource++) {
        if (!STARTS_WITH(resource->path, BUILTIN_FOLDER))
            continue;
        const char *name = resource->path + strlen(BUILTIN_FOLDER);
        const size_t length = strcspn(name, "/");
        if (strcmp(name + length, "/settings.tsv") == 0 &&
            ((*names)[count++] = ienc_arena_text(arena, name, length)) == NULL)
            return ienc_out_of_memory(error);
    }
    return IENC_OK;
}

static ienc_status list_entries(const char *folder, char **entries, ienc_arena *arena,
                                const char ***names, ienc_error *error)
{
    const size_t most = (size_t)CSLCount(entries);
    size_t count = 0;
    if ((*names = ienc_arena_new(arena, const char *, most + 1)) == NULL)
        return ienc_out_of_memory(error);
    for (size_t i = 0; i < most; i++) {
        const char *extension = strrchr(entries[i], '.');
        if (entries[i][0] == '.')
            continue;
        if (extension != NULL && EQUAL(extension, ".tsv"))
            return ienc_fail(error, IENC_INVALID,
                             "%s/%s: a table belongs in a subfolder named for its profile, such "
                             "as %s/ru/",
                             folder, entries[i], folder);
        const char *path = ienc_arena_printf(arena, "%s/%s", folder, entries[i]);
        if (path == NULL)
            return ienc_out_of_memory(error);
        if (ienc_file_is_folder(path))
            (*names)[count++] = path + strlen(folder) + 1;
    }
    qsort(*names, count, sizeof **names, ienc_compare_texts);
    return IENC_OK;
}

ienc_status ienc_profile_source_list(const char *folder, ienc_arena *arena, const char ***names,
                                     ienc_error *error)
{
    if (folder == NULL)
        return list_builtin(arena, names, error);
    if (!ienc_file_is_folder(folder))
        return ienc_fail(error, IENC_INVALID, "%s: no such folder of profile tables", folder);
    char **entries = VSIReadDir(folder);
    const ienc_status status = list_entries(folder, entries, arena, names, error);
    CSLDestroy(entries);
    return status;
}
