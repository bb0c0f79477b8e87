#include "profile/load.h"

#include "cpl_string.h"

#include "profile/draft.h"
#include "profile/rows.h"

enum { MOST_GENERATIONS = 16 };
enum { BUILTIN, USER, PLACES };

/* A profile or one of its parents. */
typedef struct generation {
    const char *name;
    ienc_table settings[PLACES];
} generation;

typedef struct profile_loader {
    ienc_profile *profile;
    const char **names[PLACES];
    generation generations[MOST_GENERATIONS];
    size_t generation_count;
    ienc_profile_draft draft;
} profile_loader;

/* The name as its folder spells it, or NULL. */
static const char *find_name(const profile_loader *loader, const char *name)
{
    for (int place = BUILTIN; place < PLACES; place++)
        for (const char **each = loader->names[place]; each != NULL && *each != NULL; each++)
            if (EQUAL(*each, name))
                return *each;
    return NULL;
}

static ienc_status fail_unknown(const profile_loader *loader, const char *name, ienc_error *error)
{
    char known[IENC_MESSAGE_SIZE] = "";
    for (int place = BUILTIN; place < PLACES; place++)
        for (const char **each = loader->names[place]; each != NULL && *each != NULL; each++)
            if (find_name(loader, *each) == *each) {
                CPLStrlcat(known, *known != '\0' ? ", " : "", sizeof known);
                CPLStrlcat(known, *each, sizeof known);
            }
    return ienc_fail(error, IENC_INVALID, "no profile is named \"%s\"; expected one of %s", name,
                     known);
}

static ienc_profile_source source_of(const profile_loader *loader, const generation *member,
                                     int place)
{
    return (ienc_profile_source){place == USER ? loader->profile->folder : NULL, member->name};
}

static int place_count(const profile_loader *loader)
{
    return loader->profile->folder != NULL ? PLACES : USER;
}

/* Sets `*parent` to the name of the parent of `member`, or to NULL. */
static ienc_status find_parent(const profile_loader *loader, const generation *member,
                               const char **parent, ienc_error *error)
{
    const ienc_table *table = &member->settings[USER];
    if (ienc_profile_rows_setting(table, "parent") == NULL)
        table = &member->settings[BUILTIN];
    const ienc_table_row *row = ienc_profile_rows_setting(table, "parent");
    *parent = NULL;
    if (row == NULL && member->settings[BUILTIN].path == NULL)
        return ienc_fail(error, IENC_MALFORMED,
                         "%s/%s/settings.tsv: a new profile needs this table, with a row for its "
                         "parent",
                         loader->profile->folder, member->name);
    if (row == NULL || *row->cells[IENC_SETTING_VALUE] == '\0')
        return IENC_OK;

    const char *name = row->cells[IENC_SETTING_VALUE];
    if ((*parent = find_name(loader, name)) == NULL)
        return ienc_table_fail(table, row, error, "no profile is named \"%s\"", name);
    for (size_t i = 0; i < loader->generation_count; i++)
        if (loader->generations[i].name == *parent)
            return ienc_table_fail(table, row, error, "%s would be its own parent", name);
    if (loader->generation_count == MOST_GENERATIONS)
        return ienc_table_fail(table, row, error, "a chain of over %d profiles", MOST_GENERATIONS);
    return IENC_OK;
}

static ienc_status trace_lineage(profile_loader *loader, const char *name, ienc_error *error)
{
    ienc_arena *arena = loader->profile->arena;
    const char **lineage = ienc_arena_new(arena, const char *, MOST_GENERATIONS + 1);
    if ((loader->profile->lineage = lineage) == NULL)
        return ienc_out_of_memory(error);
    while (name != NULL) {
        lineage[loader->generation_count] = name;
        generation *member = &loader->generations[loader->generation_count++];
        member->name = name;
        for (int place = BUILTIN; place < place_count(loader); place++)
            IENC_TRY(ienc_profile_rows_read(source_of(loader, member, place), IENC_ROWS_SETTINGS,
                                            arena, &member->settings[place], error));
        IENC_TRY(find_parent(loader, member, &name, error));
    }
    return IENC_OK;
}

static ienc_status add_rows(ienc_profile_source source, ienc_profile_rows_kind kind,
                            ienc_arena *arena, ienc_profile_rows *rows, ienc_error *error)
{
    ienc_table table;
    IENC_TRY(ienc_profile_rows_read(source, kind, arena, &table, error));
    /* The rows of a naming rule make sense only together. */
    if (kind == IENC_ROWS_NAMING && table.path != NULL)
        rows->count = 0;
    return ienc_profile_rows_prepend(rows, &table, arena, error);
}

static ienc_status read_source(profile_loader *loader, const generation *member, int place,
                               ienc_error *error)
{
    ienc_profile *profile = loader->profile;
    const ienc_profile_source source = source_of(loader, member, place);
    const ienc_table_row *row = ienc_profile_rows_setting(&member->settings[place], "standalone");
    const bool standalone = row != NULL && EQUAL(row->cells[IENC_SETTING_VALUE], "yes");

    IENC_TRY(ienc_profile_rows_prepend(&profile->settings, &member->settings[place], profile->arena,
                                       error));
    IENC_TRY(add_rows(source, IENC_ROWS_DATUMS, profile->arena, &profile->datums, error));
    IENC_TRY(add_rows(source, IENC_ROWS_NAMING, profile->arena, &profile->naming, error));
    if (member == loader->generations)
        IENC_TRY(add_rows(source, IENC_ROWS_HINTS, profile->arena, &profile->hints, error));
    return ienc_profile_draft_read(&loader->draft, source, standalone, profile->arena, error);
}

static ienc_status read_profile(profile_loader *loader, const char *name, const char *folder,
                                ienc_error *error)
{
    ienc_profile *profile = loader->profile;
    IENC_TRY(ienc_profile_source_list(NULL, profile->arena, &loader->names[BUILTIN], error));
    if (folder != NULL) {
        if ((profile->folder = ienc_arena_string(profile->arena, folder)) == NULL)
            return ienc_out_of_memory(error);
        IENC_TRY(ienc_profile_source_list(folder, profile->arena, &loader->names[USER], error));
    }
    const char *found = find_name(loader, name);
    if (found == NULL)
        return fail_unknown(loader, name, error);

    IENC_TRY(trace_lineage(loader, found, error));
    for (size_t i = loader->generation_count; i-- > 0;)
        for (int place = BUILTIN; place < place_count(loader); place++)
            IENC_TRY(read_source(loader, &loader->generations[i], place, error));
    return ienc_profile_draft_publish(&loader->draft, profile, error);
}

ienc_status ienc_profile_load(const char *name, const char *folder, const ienc_profile **profile,
                              ienc_error *error)
{
    ienc_arena first = {0};
    profile_loader loader = {.profile = ienc_arena_new(&first, ienc_profile, 1)};
    ienc_arena *arena = ienc_arena_new(&first, ienc_arena, 1);
    *profile = NULL;
    if (loader.profile == NULL || arena == NULL) {
        ienc_arena_free(&first);
        return ienc_out_of_memory(error);
    }
    *arena = first;
    loader.profile->arena = arena;

    const ienc_status status = read_profile(&loader, name, folder, error);
    ienc_profile_draft_free(&loader.draft);
    if (status == IENC_OK)
        *profile = loader.profile;
    else
        ienc_profile_unload(loader.profile);
    return status;
}

void ienc_profile_unload(const ienc_profile *profile)
{
    ienc_arena arena = *profile->arena;
    ienc_arena_free(&arena);
}
