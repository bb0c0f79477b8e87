#include "base/staging.h"

#include <string.h>

#include "cpl_conv.h"
#include "cpl_multiproc.h"
#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/file.h"
#include "base/replace.h"
#include "base/text_set.h"

/* A draft of NAME.EXT is the folder .NAME_EXT.ienc-draft-PROCESS. */
static const char draft_mark[] = ".ienc-draft-";

/* SQLite would apply these old files to the new database of the same name. */
static const char *const journal_endings[] = {"-wal", "-shm", "-journal"};

/* Without dots, as GDAL takes a folder with .xlsx or .zip in its name for an archive. */
static const char *draft_name(const char *target, ienc_arena *arena)
{
    char *name = ienc_arena_string(arena, CPLGetFilename(target));
    for (char *dot = name; dot != NULL && (dot = strchr(dot, '.')) != NULL;)
        *dot = '_';
    return name;
}

ienc_status ienc_staging_begin(ienc_staging *draft, const char *target, ienc_error *error)
{
    const char *name = CPLGetFilename(target);
    *draft = (ienc_staging){.target = target};
    ienc_arena *arena = &draft->arena;
    const char *hidden = draft_name(target, arena);
    if (hidden != NULL)
        draft->scratch = ienc_arena_printf(arena, "%.*s.%s%s%d", (int)(name - target), target,
                                           hidden, draft_mark, CPLGetCurrentProcessID());
    if (draft->scratch == NULL ||
        (draft->folder = ienc_arena_printf(arena, "%s/new", draft->scratch)) == NULL ||
        (draft->path = ienc_arena_printf(arena, "%s/%s", draft->folder, name)) == NULL)
        return ienc_out_of_memory(error);
    return ienc_folder_make(draft->folder, error);
}

void ienc_staging_reword(char *message)
{
    static const char inside[] = "/new/";
    for (char *mark = strstr(message, draft_mark); mark != NULL;) {
        const char *rest = mark + strlen(draft_mark);
        rest += strspn(rest, "0123456789");
        /* The only other dot in a draft's path is the one that starts its name. */
        char *start = mark;
        while (start > message && *--start != '.')
            continue;
        if (start != mark && *start == '.' && STARTS_WITH(rest, inside)) {
            rest += strlen(inside);
            memmove(start, rest, strlen(rest) + 1);
            mark = start;
        } else {
            mark++;
        }
        mark = strstr(mark, draft_mark);
    }
}

/* The place of an entry of the draft's folder. NULL if memory is short. */
static const char *place_of(ienc_staging *draft, const char *entry)
{
    const int length = (int)(CPLGetFilename(draft->target) - draft->target);
    return ienc_arena_printf(&draft->arena, "%.*s%s", length, draft->target, entry);
}

static ienc_status move_entry(ienc_staging *draft, const char *entry, ienc_error *error)
{
    const char *source = ienc_arena_printf(&draft->arena, "%s/%s", draft->folder, entry);
    const char *target = place_of(draft, entry);
    if (source == NULL || target == NULL)
        return ienc_out_of_memory(error);
    for (size_t i = 0; i < IENC_COUNT(journal_endings); i++) {
        const char *journal = ienc_arena_printf(&draft->arena, "%s%s", target, journal_endings[i]);
        if (journal == NULL)
            return ienc_out_of_memory(error);
        VSIUnlink(journal);
    }
    return ienc_replace(source, target, error);
}

static ienc_status publish_entries(ienc_staging *draft, char **entries, bool may_replace,
                                   ienc_error *error)
{
    for (size_t i = 0; entries[i] != NULL && !may_replace; i++) {
        const char *place = place_of(draft, entries[i]);
        if (place == NULL)
            return ienc_out_of_memory(error);
        if (entries[i][0] != '.' && !ienc_path_is_vacant(place))
            return ienc_fail(error, IENC_IO, "%s exists; --overwrite replaces it", place);
    }
    const char *name = CPLGetFilename(draft->target);
    for (size_t i = 0; entries[i] != NULL; i++)
        if (strcmp(entries[i], name) != 0)
            IENC_TRY(move_entry(draft, entries[i], error));
    return move_entry(draft, name, error);
}

ienc_status ienc_staging_publish(ienc_staging *draft, bool may_replace, ienc_error *error)
{
    char **entries = ienc_folder_list(draft->folder);
    const ienc_status status =
        entries != NULL && ienc_file_exists(draft->path)
            ? publish_entries(draft, entries, may_replace, error)
            : ienc_fail(error, IENC_IO, "%s: the format's driver wrote nothing", draft->target);
    CSLDestroy(entries);
    return status;
}

void ienc_staging_discard(ienc_staging *draft)
{
    if (draft->scratch != NULL)
        VSIRmdirRecursive(draft->scratch);
    ienc_arena_free(&draft->arena);
    *draft = (ienc_staging){0};
}

static bool sweep(const char *folder, ienc_text_set *names)
{
    char **entries = VSIReadDir(folder);
    bool enough = true;
    for (size_t i = 0; enough && entries != NULL && entries[i] != NULL; i++) {
        char *mark = entries[i][0] == '.' ? strstr(entries[i] + 1, draft_mark) : NULL;
        if (mark == NULL)
            continue;
        const char *path = ienc_arena_printf(&names->arena, "%s/%s", folder, entries[i]);
        enough = path != NULL;
        *mark = '\0';
        if (enough && ienc_text_set_find(names, entries[i] + 1) != IENC_NONE)
            VSIRmdirRecursive(path);
    }
    CSLDestroy(entries);
    return enough;
}

ienc_status ienc_staging_sweep(const char *folder, const char *const *targets, size_t count,
                               ienc_error *error)
{
    ienc_text_set names = {0};
    bool enough = true;
    for (size_t i = 0; i < count && enough; i++) {
        const char *name = draft_name(targets[i], &names.arena);
        enough = name != NULL && ienc_text_set_add(&names, name, NULL) != IENC_NONE;
    }
    enough = enough && sweep(folder, &names);
    ienc_text_set_free(&names);
    return enough ? IENC_OK : ienc_out_of_memory(error);
}
