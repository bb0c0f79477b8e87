/* Where the update files of a base cell lie. */
#include "cpl_conv.h"
#include "cpl_string.h"

#include "base/limits.h"
#include "base/platform.h"
#include "chart/chart.h"

enum { EXTENSION_DIGITS = 3, DECIMAL = 10 };

/* Where nothing can be listed, the search goes this far past a missing update, to see a gap. */
enum { LOOK_AHEAD = 2 };

typedef struct search {
    const char *path, *stem;
    ienc_arena *arena;
    struct {
        const char *found, *listed;
    } files[IENC_MAX_UPDATE + 1]; /* by number */
    bool failed;                  /* for lack of memory */
} search;

/* -1 unless the text is one to three digits. */
static int number_of(const char *text)
{
    const size_t digits = strspn(text, "0123456789");
    return digits > 0 && digits <= EXTENSION_DIGITS && text[digits] == '\0'
               ? (int)strtol(text, NULL, DECIMAL)
               : -1;
}

int ienc_file_number(const char *path)
{
    const char *dot = strrchr(CPLGetFilename(path), '.');
    return dot != NULL && strlen(dot + 1) == EXTENSION_DIGITS ? number_of(dot + 1) : -1;
}

static const char *keep(search *s, const char *text)
{
    const char *copy = ienc_arena_string(s->arena, text);
    s->failed |= copy == NULL;
    return copy != NULL ? copy : "";
}

/* Notes the updates in `folder`; only that with the number `only`, unless it is 0. Returns whether
 * the folder shows any file of the cell: a web server may list nothing and yet serve files. */
static bool scan(search *s, const char *folder, int only)
{
    const size_t length = strlen(s->stem);
    char **names = ienc_folder_list(folder);
    bool is_listed = false;
    for (char **name = names; name != NULL && *name != NULL; name++) {
        if (!EQUALN(*name, s->stem, length) || (*name)[length] != '.')
            continue;
        is_listed = true;
        const int number =
            strlen(*name + length + 1) == EXTENSION_DIGITS ? ienc_file_number(*name) : -1;
        const bool same_case = strncmp(*name, s->stem, length) == 0;
        if (number > 0 && (only == 0 || number == only) &&
            (s->files[number].found == NULL || same_case))
            s->files[number].found = keep(s, CPLFormFilename(folder, *name, NULL));
    }
    CSLDestroy(names);
    return is_listed;
}

/* In CELL/EDITION/UPDATE, each update has a folder named by its number. Returns as scan(). */
static bool scan_tree(search *s, const char *edition)
{
    char **names = ienc_folder_list(edition);
    bool has_numbers = false, are_listed = true;
    for (char **name = names; name != NULL && *name != NULL; name++) {
        has_numbers |= number_of(*name) >= 0;
        if (number_of(*name) > 0)
            are_listed &= scan(s, keep(s, CPLFormFilename(edition, *name, NULL)), number_of(*name));
    }
    CSLDestroy(names);
    return has_numbers && are_listed;
}

/* The folder EDITION above `folder`, if that is named by a number; else NULL. */
static const char *edition_folder(search *s, const char *folder)
{
    ienc_buffer resolved = {0};
    if (number_of(CPLGetFilename(folder)) < 0 || CPLGetPath(folder)[0] == '\0') {
        ienc_platform_resolve(folder[0] != '\0' ? folder : ".", &resolved);
        folder = ienc_buffer_text(&resolved);
    }
    const char *edition =
        number_of(CPLGetFilename(folder)) >= 0 ? keep(s, CPLGetPath(folder)) : NULL;
    s->failed |= resolved.failed;
    ienc_buffer_free(&resolved);
    return edition;
}

/* Asks for each update by its name, in `folder` or in its own folder there. One that could not be
 * fetched is kept, so that the walker says so, and nothing is asked after it. */
static void probe(search *s, const char *folder, bool has_own_folder)
{
    ienc_header header;
    ienc_error error;
    const int held = ienc_chart_read_header(s->path, s->arena, &header, &error) == IENC_OK
                         ? MAX(ienc_header_update(&header), 0)
                         : 0;
    ienc_presence presence = IENC_FILE_PRESENT;
    for (int number = held + 1, last = held;
         number <= MIN(last + 1 + LOOK_AHEAD, IENC_MAX_UPDATE) && presence != IENC_FILE_UNREACHABLE;
         number++) {
        const char *name = has_own_folder ? CPLSPrintf("%d/%s", number, s->stem) : s->stem;
        const char *path =
            keep(s, CPLFormFilename(folder, CPLSPrintf("%s.%03d", name, number), NULL));
        if (s->files[number].found == NULL &&
            (presence = ienc_file_probe(path, &error)) != IENC_FILE_ABSENT)
            s->files[number].found = path;
        last = s->files[number].found != NULL ? number : last;
    }
}

/* The file that a catalogue lists comes before another of its number. */
static const char *choose(const char *found, const char *listed)
{
    if (found == NULL || listed == NULL)
        return found != NULL ? found : listed;
    return ienc_path_is_same(found, listed) || !ienc_file_exists(listed) ? found : listed;
}

ienc_status ienc_chart_find_updates(const char *path, const ienc_file_paths *listed,
                                    ienc_arena *arena, ienc_update_files *updates,
                                    ienc_error *error)
{
    search s = {.path = path, .arena = arena};
    s.stem = keep(&s, CPLGetBasename(path));
    const char *folder = keep(&s, CPLGetPath(path)), *edition = edition_folder(&s, folder);
    const bool is_tree_listed = edition == NULL || scan_tree(&s, edition);
    const bool is_folder_listed = scan(&s, folder, 0);
    if (!is_tree_listed)
        probe(&s, edition, true);
    if (!is_folder_listed)
        probe(&s, folder, false);
    for (size_t i = listed != NULL ? listed->count : 0; i-- > 0;)
        s.files[MAX(ienc_file_number(listed->items[i]), 0)].listed = keep(&s, listed->items[i]);

    for (int number = 1; number <= IENC_MAX_UPDATE && !s.failed; number++) {
        const ienc_update_file file = {choose(s.files[number].found, s.files[number].listed),
                                       s.files[number].listed, .number = number};
        s.failed = file.path != NULL && !ienc_array_push(updates, file);
    }
    return s.failed ? ienc_fail(error, IENC_NO_MEMORY, "%s: out of memory", path) : IENC_OK;
}
