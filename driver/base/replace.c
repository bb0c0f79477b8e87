#include "base/replace.h"

#include <errno.h>

#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/arena.h"
#include "base/file.h"
#include "base/permissions.h"
#include "base/platform.h"

static ienc_status prepare(const char *source, const char *target, ienc_arena *arena,
                           ienc_error *error)
{
    char **entries = ienc_file_is_folder(source) ? ienc_folder_list(source) : NULL;
    ienc_status status = IENC_OK;
    for (char **entry = entries; entry != NULL && *entry != NULL && status == IENC_OK; entry++) {
        const char *from = ienc_arena_join(arena, source, "/", *entry);
        const char *to = ienc_arena_join(arena, target, "/", *entry);
        status = from != NULL && to != NULL ? prepare(from, to, arena, error)
                                            : ienc_out_of_memory(error);
    }
    CSLDestroy(entries);
    IENC_TRY(status);
    if (!ienc_platform_sync(source))
        return ienc_fail_io(error, target, "written");
    return ienc_permissions_copy(target, source, error);
}

/* No system renames over a folder that has files, so the old one is first moved aside. */
static ienc_status swap_folder(const char *source, const char *target, ienc_arena *arena,
                               ienc_error *error)
{
    const char *aside = ienc_arena_join(arena, source, ".old", "");
    if (aside == NULL)
        return ienc_out_of_memory(error);
    if (VSIRename(target, aside) != 0)
        return ienc_fail_io(error, target, "replaced");
    if (VSIRename(source, target) != 0) {
        const ienc_status status = ienc_fail_io(error, target, "replaced");
        VSIRename(aside, target);
        return status;
    }
    /* Of a symbolic link to a folder, only the link is removed. */
    if (ienc_path_is_virtual(aside) || VSIUnlink(aside) != 0)
        VSIRmdirRecursive(aside);
    return IENC_OK;
}

static ienc_status replace(const char *source, const char *target, ienc_arena *arena,
                           ienc_error *error)
{
    const bool is_real = !ienc_path_is_virtual(target);
    if (is_real)
        IENC_TRY(prepare(source, target, arena, error));
    const bool swaps = ienc_file_is_folder(source) && ienc_file_is_folder(target);
    errno = 0;
    if (swaps)
        return swap_folder(source, target, arena, error);
    return (is_real ? ienc_platform_rename(source, target) : VSIRename(source, target) == 0)
               ? IENC_OK
               : ienc_fail_io(error, target, "written");
}

ienc_status ienc_replace(const char *source, const char *target, ienc_error *error)
{
    ienc_arena arena = {0};
    const ienc_status status = replace(source, target, &arena, error);
    ienc_arena_free(&arena);
    return status;
}
