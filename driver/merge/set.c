#include "merge/set.h"

#include <string.h>

#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/journal.h"
#include "cell/value.h"
#include "exchange/catalogue.h"
#include "profile/choice.h"

/* In bytes of files. Cells stay open because reading each layer visits every cell again. */
enum { MOST_KEPT_OPEN = 64 << 20 };

/* The state of the search for the cells of a set. */
typedef struct search {
    ienc_inventory *all, listed;
    bool has_window;
    ienc_extent window;
    ienc_text_set distant; /* the files whose extent in a catalogue misses the window */
} search;

static ienc_status parse_window(const char *text, ienc_extent *window, ienc_error *error)
{
    double *const sides[] = {&window->west, &window->south, &window->east, &window->north};
    char **numbers = CSLTokenizeString2(text, ", ", 0);
    bool is_sound = CSLCount(numbers) == IENC_COUNT(sides);
    for (size_t i = 0; i < IENC_COUNT(sides) && is_sound; i++)
        is_sound = ienc_value_real(numbers[i], sides[i]);
    CSLDestroy(numbers);
    if (!is_sound || window->south > window->north)
        return ienc_fail(error, IENC_INVALID,
                         "BBOX must be WEST,SOUTH,EAST,NORTH in degrees, not %s", text);
    return IENC_OK;
}

static bool extents_meet(ienc_extent a, ienc_extent b)
{
    if (a.south > b.north || b.south > a.north)
        return false;
    const int crossings = (a.west > a.east) + (b.west > b.east);
    return (a.west <= b.east) + (b.west <= a.east) + crossings >= 2;
}

static ienc_status note_distant(search *found, const char *path, ienc_error *error)
{
    ienc_catalogue catalogue = {0};
    ienc_status status = ienc_catalogue_read(path, &catalogue, error);
    for (size_t i = 0; i < catalogue.entries.count && status == IENC_OK; i++) {
        const ienc_catalogue_entry *entry = &catalogue.entries.items[i];
        const char *file = NULL;
        if (!entry->has_extent || extents_meet(entry->extent, found->window))
            continue;
        status = ienc_catalogue_resolve(path, entry->file, &catalogue.arena, &file, error);
        if (status == IENC_OK && ienc_text_set_add(&found->distant, file, NULL) == IENC_NONE)
            status = ienc_out_of_memory(error);
    }
    ienc_catalogue_free(&catalogue);
    return status;
}

/* Where there are catalogues, they say which cells belong to the set. */
static ienc_status find_cells(search *found, const char *path, const ienc_inventory **cells,
                              ienc_error *error)
{
    IENC_TRY(ienc_inventory_search(found->all, path, error));
    const bool searches_again = found->all->catalogues.count > 0 && !ienc_catalogue_is_named(path);
    for (size_t i = 0; i < found->all->catalogues.count; i++) {
        const char *catalogue = found->all->catalogues.items[i];
        if (searches_again)
            IENC_TRY(ienc_inventory_search(&found->listed, catalogue, error));
        if (found->has_window)
            IENC_TRY(note_distant(found, catalogue, error));
    }
    *cells = searches_again ? &found->listed : found->all;
    if ((*cells)->cells.count == 0)
        return ienc_fail(error, IENC_UNSUPPORTED, "%s: holds no base cell (*.000)%s", path,
                         (*cells)->stray_updates.count > 0 ? ", only updates" : "");
    ienc_warn_of_stray_updates(found->all);
    return IENC_OK;
}

static void close_cell(ienc_set *set, ienc_set_cell *cell)
{
    GDALClose(cell->dataset);
    cell->dataset = NULL;
    set->open_size -= cell->size;
}

static void make_room(ienc_set *set)
{
    while (set->open_size > set->open_limit) {
        ienc_set_cell *oldest = NULL;
        ienc_array_for (ienc_set_cell, cell, &set->cells)
            if (cell->dataset != NULL && cell->user_count == 0 &&
                (oldest == NULL || cell->last_use < oldest->last_use))
                oldest = cell;
        if (oldest == NULL)
            return;
        close_cell(set, oldest);
    }
}

static void pass_warning(void *context, ienc_log_level kind, const char *text)
{
    (void)kind;
    *(char ***)context = CSLAddString(*(char ***)context, text);
}

/* A cell's errors become `error`. Its warnings are passed on the first time only. */
static ienc_status open_cell(ienc_set *set, ienc_set_cell *cell, ienc_error *error)
{
    char **warnings = NULL;
    ienc_journal journal;
    if (!ienc_journal_open(&journal, (ienc_listener){.tell = pass_warning, .context = &warnings}))
        return ienc_out_of_memory(error);
    ienc_trap trap;
    ienc_trap_push(&trap, &journal, cell->path);
    trap.is_muted = cell->last_use != 0;
    cell->dataset = set->open_cell(cell->path, set->open_options, &set->listing);
    const ienc_status status =
        ienc_trap_check(&trap, cell->dataset != NULL, "it cannot be opened", error);
    ienc_trap_pop();
    ienc_journal_close(&journal);
    for (size_t i = 0; warnings != NULL && warnings[i] != NULL; i++)
        ienc_warn(NULL, "%s", warnings[i]);
    CSLDestroy(warnings);
    if (cell->dataset != NULL) {
        set->open_size += cell->size;
        CPLDebug("InlandENC", "%s: opened for its exchange set", cell->path);
    }
    return status;
}

ienc_status ienc_set_acquire(ienc_set *set, uint32_t number, GDALDatasetH *dataset,
                             ienc_error *error)
{
    ienc_set_cell *cell = &set->cells.items[number];
    if (cell->dataset == NULL)
        IENC_TRY(open_cell(set, cell, error));
    cell->user_count++;
    cell->last_use = ++set->clock;
    make_room(set);
    *dataset = cell->dataset;
    return IENC_OK;
}

void ienc_set_release(ienc_set *set, uint32_t cell)
{
    set->cells.items[cell].user_count--;
}

static ienc_status add_cell(ienc_set *set, const char *path, const char *name, ienc_error *error)
{
    VSIStatBufL about;
    const ienc_set_cell cell = {.path = ienc_arena_string(&set->arena, path),
                                .name = name,
                                .size = VSIStatL(path, &about) == 0 ? (size_t)about.st_size : 0};
    if (cell.path == NULL || !ienc_array_push(&set->cells, cell))
        return ienc_out_of_memory(error);
    const uint32_t number = (uint32_t)set->cells.count - 1;
    GDALDatasetH dataset = NULL;
    const ienc_status opened = ienc_set_acquire(set, number, &dataset, error);
    if (opened == IENC_NO_MEMORY)
        return opened;
    if (opened != IENC_OK) {
        ienc_warn(NULL, "%s; the cell %s is left out of the exchange set", error->message, name);
        set->is_current = false;
        return IENC_OK;
    }
    char **files = GDALGetFileList(dataset);
    set->files = CSLInsertStrings(set->files, -1, files);
    CSLDestroy(files);
    const char *state = GDALGetMetadataItem(dataset, "STATUS", NULL);
    set->is_current = set->is_current && (state == NULL || EQUAL(state, "current"));
    const ienc_status status = ienc_survey_add(&set->survey, dataset, number, error);
    ienc_set_release(set, number);
    return status;
}

static ienc_status add_cells(ienc_set *set, search *found, const char *path, ienc_error *error)
{
    const ienc_inventory *inventory = NULL;
    const char **names = NULL;
    IENC_TRY(find_cells(found, path, &inventory, error));
    for (size_t i = 0; i < found->all->catalogues.count; i++)
        set->files = CSLAddString(set->files, found->all->catalogues.items[i]);
    IENC_TRY(ienc_name_cells(&inventory->cells, &set->arena, &names, error));
    for (size_t i = 0; i < inventory->cells.count; i++)
        if (ienc_text_set_find(&found->distant, inventory->cells.items[i]) == IENC_NONE)
            IENC_TRY(add_cell(set, inventory->cells.items[i], names[i], error));
    if (set->survey.cell_count == 0)
        return ienc_fail(error, IENC_MALFORMED, "%s: none of its cells %s", path,
                         set->cells.count == 0 ? "meets BBOX" : "can be read");
    if (set->survey.has_cell_without_crs && set->survey.crs != NULL)
        ienc_warn(NULL, "%s: the cells of unknown datum are taken to be in %s", path,
                  OSRGetName(set->survey.crs));
    return ienc_schema_finish(set->survey.schema, set->survey.crs, error);
}

ienc_status ienc_set_open(ienc_set *set, const char *path, CSLConstList open_options,
                          ienc_cell_opener opener, ienc_error *error)
{
    const char *window = CSLFetchNameValueDef(open_options, "BBOX", "");
    *set = (ienc_set){.is_current = true,
                      .open_cell = opener,
                      .open_options = CSLDuplicate(open_options),
                      .open_limit = MOST_KEPT_OPEN,
                      .listing.known = &set->found.catalogues};
    const char *folder = ienc_profile_folder_of(open_options);
    if (folder != NULL &&
        (set->survey.profile_folder = ienc_arena_string(&set->arena, folder)) == NULL)
        return ienc_out_of_memory(error);
    search found = {.all = &set->found, .has_window = window[0] != '\0'};
    if (found.has_window)
        IENC_TRY(parse_window(window, &found.window, error));
    const ienc_status status = add_cells(set, &found, path, error);
    ienc_inventory_free(&found.listed);
    ienc_text_set_free(&found.distant);
    return status;
}

static bool has_class(const ienc_set *set, uint32_t cell, const char *acronym, size_t *next_sources)
{
    const ienc_schema *all = set->survey.schema;
    bool found = false;
    for (int i = 0; i < GDALDatasetGetLayerCount(ienc_schema_dataset(all)); i++) {
        const ienc_layer_sources sources = ienc_schema_sources(all, i);
        for (size_t *at = &next_sources[i]; *at < sources.count && sources.items[*at].cell == cell;
             ++*at)
            found = found || strcmp(ienc_schema_acronym(all, i), acronym) == 0;
    }
    return found;
}

ienc_status ienc_set_merge_class(ienc_set *set, const char *acronym, ienc_schema **schema,
                                 ienc_error *error)
{
    const int layer_count = GDALDatasetGetLayerCount(ienc_schema_dataset(set->survey.schema));
    size_t *next_sources = ienc_arena_new(&set->arena, size_t, (size_t)layer_count);
    *schema = ienc_schema_new(acronym);
    if (*schema == NULL || next_sources == NULL)
        return ienc_out_of_memory(error);
    for (uint32_t i = 0; i < set->cells.count; i++) {
        if (!has_class(set, i, acronym, next_sources))
            continue;
        GDALDatasetH cell = NULL;
        IENC_TRY(ienc_set_acquire(set, i, &cell, error));
        const ienc_status status =
            ienc_schema_add(*schema, cell, i, set->survey.profile_folder, error);
        ienc_set_release(set, i);
        IENC_TRY(status);
    }
    IENC_TRY(ienc_schema_finish(*schema, set->survey.crs, error));
    return GDALDatasetGetLayerCount(ienc_schema_dataset(*schema)) > 0
               ? IENC_OK
               : ienc_fail(error, IENC_INVALID, "no cell has a class %s", acronym);
}

void ienc_set_close(ienc_set *set)
{
    ienc_array_for (ienc_set_cell, cell, &set->cells)
        if (cell->dataset != NULL)
            close_cell(set, cell);
    ienc_array_free(&set->cells);
    ienc_survey_free(&set->survey);
    ienc_projector_free(set->projector);
    CSLDestroy(set->files);
    CSLDestroy(set->open_options);
    ienc_listing_free(&set->listing);
    ienc_inventory_free(&set->found);
    ienc_arena_free(&set->arena);
}
