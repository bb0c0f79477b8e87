/* Where the update files of a base cell lie. */
#include "cpl_conv.h"
#include "cpl_string.h"

#include "base/file.h"
#include "base/limits.h"
#include "base/platform.h"
#include "chart/chart.h"

enum { EXTENSION_DIGITS = 3 };

typedef struct search {
    const char *stem;
    ienc_arena *arena;
    const char *paths[IENC_MAX_UPDATE + 1]; /* by number */
    bool failed;                            /* for lack of memory */
} search;

/* -1 unless the text is one to three digits. */
static int number_of(const char *text)
{
    const size_t digits = strspn(text, "0123456789");
    return digits > 0 && digits <= EXTENSION_DIGITS && text[digits] == '\0'
               ? (int)strtol(text, NULL, 10)
               : -1;
}

static const char *keep(search *s, const char *text)
{
    const char *copy = ienc_arena_string(s->arena, text);
    s->failed |= copy == NULL;
    return copy != NULL ? copy : "";
}

/* Notes the updates in `folder`; only that with the number `only`, unless it is 0. Returns false
 * if the folder cannot be listed. */
static bool scan(search *s, const char *folder, int only)
{
    const size_t length = strlen(s->stem);
    char **names = VSIReadDir(folder[0] != '\0' ? folder : ".");
    for (char **name = names; name != NULL && *name != NULL; name++) {
        if (!EQUALN(*name, s->stem, length) || (*name)[length] != '.' ||
            strlen(*name + length + 1) != EXTENSION_DIGITS)
            continue;
        const int number = number_of(*name + length + 1);
        const bool same_case = strncmp(*name, s->stem, length) == 0;
        if (number > 0 && (only == 0 || number == only) && (s->paths[number] == NULL || same_case))
            s->paths[number] = keep(s, CPLFormFilename(folder, *name, NULL));
    }
    const bool listed = names != NULL;
    CSLDestroy(names);
    return listed;
}

/* A web server may list nothing and yet serve files. */
static void probe(search *s, const char *folder)
{
    for (int number = 1; number <= IENC_MAX_UPDATE; number++) {
        const char *path = keep(s, CPLFormFilename(folder, s->stem, CPLSPrintf("%03d", number)));
        if (!ienc_file_exists(path))
            return;
        s->paths[number] = path;
    }
}

/* In CELL/EDITION/UPDATE, each update has a folder named by its number. */
static void scan_tree(search *s, const char *folder)
{
    ienc_buffer resolved = {0};
    if (number_of(CPLGetFilename(folder)) < 0 || CPLGetPath(folder)[0] == '\0') {
        ienc_platform_resolve(folder[0] != '\0' ? folder : ".", &resolved);
        folder = ienc_buffer_text(&resolved);
    }
    if (number_of(CPLGetFilename(folder)) >= 0) {
        const char *edition = keep(s, CPLGetPath(folder));
        char **names = VSIReadDir(edition);
        for (char **name = names; name != NULL && *name != NULL; name++)
            if (number_of(*name) > 0)
                scan(s, keep(s, CPLFormFilename(edition, *name, NULL)), number_of(*name));
        CSLDestroy(names);
    }
    s->failed |= resolved.failed;
    ienc_buffer_free(&resolved);
}

ienc_status ienc_chart_find_updates(const char *path, ienc_arena *arena, ienc_update_files *updates,
                                    ienc_error *error)
{
    search s = {.arena = arena};
    s.stem = keep(&s, CPLGetBasename(path));
    const char *folder = keep(&s, CPLGetPath(path));
    scan_tree(&s, folder);
    if (!scan(&s, folder, 0))
        probe(&s, folder);

    for (int number = 1; number <= IENC_MAX_UPDATE && !s.failed; number++)
        if (s.paths[number] != NULL)
            s.failed =
                !ienc_array_push(updates, (ienc_update_file){s.paths[number], number, false});
    return s.failed ? ienc_fail(error, IENC_NO_MEMORY, "%s: out of memory", path) : IENC_OK;
}
