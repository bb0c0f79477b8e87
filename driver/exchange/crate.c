#include "exchange/crate.h"

#include <errno.h>
#include <string.h>

#include "cpl_conv.h"
#include "cpl_multiproc.h"
#include "cpl_vsi.h"

#include "base/file.h"
#include "exchange/inventory.h"

#define VOLUME "V01X01"
enum { FOLDER_MODE = 0777, IMPLEMENTATION_LENGTH = 3 };

/* A symbolic link goes, and what it points at stays. */
static void remove_folder(const char *path)
{
    if (STARTS_WITH(path, "/vsi") || VSIUnlink(path) != 0)
        VSIRmdirRecursive(path);
}

ienc_status ienc_crate_open(ienc_crate *crate, const char *folder, bool overwrite,
                            ienc_error *error)
{
    *crate = (ienc_crate){.names.any_case = true};
    crate->root = ienc_arena_string(&crate->arena, CPLFormFilename(folder, IENC_SET_ROOT, NULL));
    const char *staging =
        ienc_arena_printf(&crate->arena, "%s/." IENC_SET_ROOT ".%d-%lld.tmp", folder,
                          CPLGetCurrentProcessID(), (long long)CPLGetPID());
    const ienc_catalogue_entry own = {.volume = VOLUME, .implementation = "ASC"};
    if (crate->root == NULL || staging == NULL || !ienc_array_push(&crate->catalogue.entries, own))
        return ienc_out_of_memory(error);
    if (!overwrite && ienc_file_exists(crate->root))
        return ienc_fail(error, IENC_INVALID, "%s: it exists; --overwrite replaces it",
                         crate->root);
    IENC_TRY(ienc_folder_make(folder, error));
    if (VSIMkdir(staging, FOLDER_MODE) != 0)
        return ienc_fail_io(error, crate->root, "made");
    crate->staging = staging;
    return IENC_OK;
}

static const char *in_capitals(ienc_arena *arena, const char *text)
{
    char *copy = ienc_arena_string(arena, text);
    for (char *letter = copy; letter != NULL && *letter != '\0'; letter++)
        if (*letter >= 'a' && *letter <= 'z')
            *letter = (char)(*letter - 'a' + 'A');
    return copy;
}

/* IMPL. Beyond those of the standards, it is the file's own extension. */
static const char *implementation_of(const char *name)
{
    static const char *const long_forms[][2] = {{"TIFF", "TIF"}, {"JPEG", "JPG"}, {"HTML", "HTM"}};
    const char *dot = strrchr(name, '.'), *extension = dot != NULL ? dot + 1 : "";
    if (ienc_file_number(name) >= 0)
        return "BIN";
    for (size_t i = 0; i < IENC_COUNT(long_forms); i++)
        if (strcmp(extension, long_forms[i][0]) == 0)
            return long_forms[i][1];
    return strlen(extension) == IMPLEMENTATION_LENGTH ? extension : "TXT";
}

static ienc_status store(ienc_crate *crate, const char *name, ienc_bytes content, ienc_error *error)
{
    const char *path = ienc_arena_printf(&crate->arena, "%s/%s", crate->staging, name);
    return path != NULL ? ienc_file_write(path, content, error) : ienc_out_of_memory(error);
}

static ienc_status add(ienc_crate *crate, const char *source, ienc_catalogue_entry entry,
                       ienc_bytes content, ienc_error *error)
{
    bool added = false;
    entry.crc = ienc_arena_printf(&crate->arena, "%08X", ienc_crc(content));
    source = ienc_arena_string(&crate->arena, source);
    const uint32_t index = ienc_text_set_add(&crate->names, entry.file, &added);
    if (entry.crc == NULL || source == NULL || index == IENC_NONE)
        return ienc_out_of_memory(error);
    if (!added && strcmp(entry.crc, crate->catalogue.entries.items[index + 1].crc) != 0)
        return ienc_fail(error, IENC_INVALID, "%s and %s differ, and a set holds only one %s",
                         crate->sources.items[index], source, entry.file);
    if (!added)
        return IENC_OK;
    if (!ienc_array_push(&crate->sources, source) ||
        !ienc_array_push(&crate->catalogue.entries, entry))
        return ienc_out_of_memory(error);
    return store(crate, entry.file, content, error);
}

ienc_status ienc_crate_add(ienc_crate *crate, const char *source, const char *name,
                           const ienc_extent *limits, ienc_error *error)
{
    /* Names are in capitals by the Chinese standard (6.3.1), and in real sets. */
    ienc_catalogue_entry entry = {.file = in_capitals(&crate->arena, name), .volume = VOLUME};
    if (entry.file == NULL)
        return ienc_out_of_memory(error);
    if (ienc_catalogue_is_named(name))
        return ienc_fail(error, IENC_INVALID, "%s: only the catalogue may have such a name",
                         source);
    entry.implementation = implementation_of(entry.file);
    entry.has_extent = limits != NULL;
    if (limits != NULL)
        entry.extent = *limits;

    ienc_buffer content = {0};
    ienc_status status = ienc_file_read(source, &content, error);
    if (status == IENC_OK)
        status = add(crate, source, entry, ienc_buffer_bytes(&content), error);
    ienc_buffer_free(&content);
    return status;
}

static ienc_status move_into_place(ienc_crate *crate, ienc_error *error)
{
    const char *aside = ienc_arena_printf(&crate->arena, "%s.old", crate->staging);
    if (aside == NULL)
        return ienc_out_of_memory(error);
    const bool replaces = ienc_file_exists(crate->root);
    if (replaces && VSIRename(crate->root, aside) != 0)
        return ienc_fail_io(error, crate->root, "replaced");
    if (VSIRename(crate->staging, crate->root) != 0) {
        const ienc_status status = ienc_fail_io(error, crate->root, "made");
        if (replaces)
            VSIRename(aside, crate->root);
        return status;
    }
    crate->staging = replaces ? aside : NULL;
    return IENC_OK;
}

ienc_status ienc_crate_seal(ienc_crate *crate, const char *name, ienc_error *error)
{
    ienc_buffer content = {0};
    crate->catalogue.entries.items[0].file = name;
    ienc_status status = ienc_catalogue_encode(&crate->catalogue, &content, error);
    if (status == IENC_OK)
        status = store(crate, name, ienc_buffer_bytes(&content), error);
    ienc_buffer_free(&content);
    return status == IENC_OK ? move_into_place(crate, error) : status;
}

void ienc_crate_close(ienc_crate *crate)
{
    if (crate->staging != NULL)
        remove_folder(crate->staging);
    ienc_catalogue_free(&crate->catalogue);
    ienc_text_set_free(&crate->names);
    ienc_array_free(&crate->sources);
    ienc_arena_free(&crate->arena);
}
