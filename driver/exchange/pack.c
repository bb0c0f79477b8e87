#include "exchange/pack.h"

#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"

#include "base/file.h"
#include "exchange/inventory.h"
#include "exchange/set_writer.h"
#include "exchange/walk.h"
#include "profile/detect.h"

typedef struct packer {
    const ienc_pack_options *options;
    ienc_inventory inventory;
    ienc_set_writer writer;
    const char *catalogue_name, *named_after; /* and the cell whose profile gave it */
    ienc_text_set listed_names;               /* of the files in the sets that we pack from */
    ienc_file_paths listed_paths;
    ienc_arena arena;
    ienc_error *error;
} packer;

static ienc_status note_listed_file(packer *pack, const char *catalogue, const char *file)
{
    const char *path = NULL;
    bool added = false;
    IENC_TRY(ienc_catalogue_resolve(catalogue, file, &pack->arena, &path, pack->error));
    if (ienc_text_set_add(&pack->listed_names, CPLGetFilename(path), &added) == IENC_NONE ||
        (added && !ienc_array_push(&pack->listed_paths, path)))
        return ienc_out_of_memory(pack->error);
    return IENC_OK;
}

/* A catalogue among the sources may keep a cell's texts and pictures in other folders. One that
 * is damaged is no obstacle, since packing anew is the way to mend it. */
static ienc_status note_listed_files(packer *pack, const char *path)
{
    ienc_catalogue catalogue = {0};
    ienc_status status = ienc_catalogue_read(path, &catalogue, pack->error);
    for (size_t i = 0; status == IENC_OK && i < catalogue.entries.count; i++)
        status = note_listed_file(pack, path, catalogue.entries.items[i].file);
    ienc_catalogue_free(&catalogue);
    return status == IENC_NO_MEMORY ? status : IENC_OK;
}

static ienc_status name_catalogue(packer *pack, const ienc_profile *profile, const char *path)
{
    const char *name = ienc_profile_setting(profile, "catalogue_file");
    if (name == NULL)
        return ienc_fail(pack->error, IENC_INVALID, "%s: its profile has no catalogue_file", path);
    if (pack->catalogue_name == NULL) {
        pack->catalogue_name = ienc_arena_string(&pack->arena, name);
        pack->named_after = path;
    }
    if (pack->catalogue_name == NULL)
        return ienc_out_of_memory(pack->error);
    if (strcmp(name, pack->catalogue_name) != 0)
        return ienc_fail(pack->error, IENC_INVALID, "%s needs %s and %s needs %s: pack them apart",
                         pack->named_after, pack->catalogue_name, path, name);
    return IENC_OK;
}

/* Looks beside the last of `files` first: a file that comes with an update replaces the one of
 * its name. Gives NULL if there is none. */
static ienc_status find_reference(packer *pack, const ienc_file_paths *files, const char *name,
                                  const char **path)
{
    for (size_t i = files->count; i-- > 0;) {
        const ienc_status status =
            ienc_catalogue_resolve(files->items[i], name, &pack->arena, path, pack->error);
        if (status == IENC_NO_MEMORY)
            return status;
        if (status == IENC_OK && ienc_file_exists(*path) && !ienc_file_is_folder(*path))
            return IENC_OK;
    }
    const uint32_t listed = ienc_text_set_find(&pack->listed_names, name);
    *path = listed != IENC_NONE && ienc_file_exists(pack->listed_paths.items[listed])
                ? pack->listed_paths.items[listed]
                : NULL;
    return IENC_OK;
}

/* The first `needed` names are still in use; an update has withdrawn the others. */
static ienc_status pack_references(packer *pack, const ienc_file_paths *files,
                                   const ienc_text_set *names, size_t needed)
{
    for (size_t i = 0; i < names->texts.count; i++) {
        const char *name = names->texts.items[i], *path = NULL;
        IENC_TRY(find_reference(pack, files, name, &path));
        if (path != NULL)
            IENC_TRY(
                ienc_set_writer_add(&pack->writer, path, CPLGetFilename(path), NULL, pack->error));
        else if (i < needed)
            ienc_warn(&pack->options->chart.reporter, "%s: refers to %s, which is not beside it",
                      files->items[0], name);
    }
    return IENC_OK;
}

/* Packs the cell's `files`, the base cell first. All get the limits of that one. */
static ienc_status pack_files(packer *pack, const ienc_chart *chart, const ienc_file_paths *files,
                              ienc_text_set *references)
{
    ienc_extent limits;
    bool has_limits = false;
    for (size_t i = 0; i < files->count; i++) {
        const char *path = files->items[i];
        ienc_cell *file = NULL;
        ienc_decode_report report;
        if (files->count > 1)
            IENC_TRY(ienc_chart_read_file(chart, path, &file, &report, pack->error));
        const ienc_cell *cell = file != NULL ? file : chart->cell;
        if (i == 0)
            has_limits = ienc_cell_limits(cell, true, &limits);
        const ienc_status status =
            ienc_cell_references(cell, chart->profile, references, pack->error);
        ienc_cell_free(file);
        IENC_TRY(status);
        IENC_TRY(ienc_set_writer_add(&pack->writer, path, CPLGetFilename(path),
                                     has_limits ? &limits : NULL, pack->error));
    }
    return IENC_OK;
}

static ienc_status pack_chart(packer *pack, const ienc_chart *chart, ienc_file_paths *files,
                              ienc_text_set *references)
{
    if (chart->state == IENC_CHART_INCOMPLETE)
        return ienc_fail(pack->error, IENC_INVALID,
                         "%s: update %d is missing, damaged or does not fit", chart->path,
                         ienc_header_update(&chart->cell->header) + 1);
    bool fine = ienc_array_push(files, chart->path);
    ienc_array_for (const ienc_update_file, update, &chart->updates)
        if (update->applied || update->number > ienc_header_update(&chart->cell->header))
            fine = fine && ienc_array_push(files, update->path);
    if (!fine)
        return ienc_out_of_memory(pack->error);

    IENC_TRY(ienc_cell_references(chart->cell, chart->profile, references, pack->error));
    const size_t needed = references->texts.count;
    IENC_TRY(pack_files(pack, chart, files, references));
    return pack_references(pack, files, references, needed);
}

static ienc_status pack_cell(packer *pack, const char *path)
{
    if (ienc_file_number(path) != 0 && !ienc_file_is_zip(path))
        return ienc_fail(pack->error, IENC_INVALID, "%s: a cell's name ends in .000", path);
    ienc_chart *chart = NULL;
    IENC_TRY(ienc_chart_open(path, &pack->options->chart, &chart, pack->error));
    ienc_file_paths files = {0};
    ienc_text_set references = {.any_case = true};
    ienc_status status = name_catalogue(pack, chart->profile, path);
    if (status == IENC_OK)
        status = pack_chart(pack, chart, &files, &references);
    ienc_text_set_free(&references);
    ienc_array_free(&files);
    ienc_chart_close(chart);
    return status;
}

/* Opens the base cell beside an update, without updates; gives NULL if there is none. */
static ienc_status open_base(packer *pack, const char *update, ienc_chart **base)
{
    const char *name = CPLResetExtension(CPLGetFilename(update), "000"), *path = NULL;
    ienc_chart_options options = pack->options->chart;
    options.limit_updates = true;
    options.last_update = 0;
    IENC_TRY(ienc_catalogue_resolve(update, name, &pack->arena, &path, pack->error));
    return ienc_file_exists(path) ? ienc_chart_open(path, &options, base, pack->error) : IENC_OK;
}

static ienc_status pack_decoded_update(packer *pack, const char *path, const ienc_cell *update,
                                       const ienc_chart *base, const ienc_profile *profile)
{
    ienc_extent limits;
    const bool has_limits = base != NULL && ienc_cell_limits(base->cell, true, &limits);
    if (ienc_header_update(&update->header) != ienc_file_number(path))
        return ienc_fail(pack->error, IENC_INVALID, "%s: UPDN is \"%s\", unlike its name", path,
                         update->header.update);
    if (base == NULL)
        ienc_warn(&pack->options->chart.reporter,
                  "%s: its base cell is not beside it, so the catalogue cannot give its limits",
                  path);
    IENC_TRY(name_catalogue(pack, profile, path));
    IENC_TRY(ienc_set_writer_add(&pack->writer, path, CPLGetFilename(path),
                                 has_limits ? &limits : NULL, pack->error));

    const ienc_file_paths files = {.items = &path, .count = 1};
    ienc_text_set references = {.any_case = true};
    ienc_status status = ienc_cell_references(update, profile, &references, pack->error);
    if (status == IENC_OK)
        status = pack_references(pack, &files, &references, references.texts.count);
    ienc_text_set_free(&references);
    return status;
}

static ienc_status read_lone_update(packer *pack, const char *path, ienc_cell **update,
                                    const ienc_profile **profile)
{
    const ienc_chart_options *options = &pack->options->chart;
    ienc_buffer content = {0};
    ienc_status status = ienc_file_read(path, &content, pack->error);
    if (status == IENC_OK &&
        ienc_cell_decode(ienc_buffer_bytes(&content), NULL, update, NULL, pack->error) != IENC_OK)
        status = ienc_error_locate(pack->error, "%s", path);
    ienc_buffer_free(&content);
    IENC_TRY(status);
    return options->profile != NULL
               ? ienc_profile_open(options->profile, options->profile_dir, profile, pack->error)
               : ienc_profile_detect(*update, options->profile_dir, profile, pack->error);
}

static ienc_status pack_update(packer *pack, const char *path)
{
    ienc_chart *base = NULL;
    ienc_cell *update = NULL;
    const ienc_profile *profile = NULL;
    ienc_decode_report report;
    IENC_TRY(open_base(pack, path, &base));
    ienc_status status = base != NULL
                             ? ienc_chart_read_file(base, path, &update, &report, pack->error)
                             : read_lone_update(pack, path, &update, &profile);
    if (status == IENC_OK)
        status =
            pack_decoded_update(pack, path, update, base, base != NULL ? base->profile : profile);
    if (profile != NULL)
        ienc_profile_close(profile);
    ienc_cell_free(update);
    ienc_chart_close(base);
    return status;
}

/* Updates that come alone must leave no gap among themselves. */
static ienc_status check_sequences(packer *pack)
{
    const ienc_text_set *names = &pack->writer.names;
    for (size_t i = 0; i < names->texts.count; i++) {
        const char *name = names->texts.items[i];
        const int number = ienc_file_number(name);
        for (int earlier = number - 1; earlier > 0; earlier--) {
            if (ienc_text_set_find(names, CPLResetExtension(name, CPLSPrintf("%03d", earlier))) ==
                IENC_NONE)
                continue;
            if (earlier < number - 1)
                return ienc_fail(pack->error, IENC_INVALID, "%s: update %d is missing before it",
                                 pack->writer.sources.items[i], earlier + 1);
            break;
        }
    }
    return IENC_OK;
}

static ienc_status take_inventory(packer *pack)
{
    const ienc_pack_options *options = pack->options;
    const ienc_inventory *inventory = &pack->inventory;
    for (size_t i = 0; i < options->path_count; i++) {
        const size_t known = inventory->cells.count + inventory->stray_updates.count;
        IENC_TRY(ienc_inventory_search(&pack->inventory, options->paths[i], pack->error));
        if (known == inventory->cells.count + inventory->stray_updates.count)
            ienc_warn(&options->chart.reporter, "%s: adds no cell and no update",
                      options->paths[i]);
    }
    if (inventory->cells.count + inventory->stray_updates.count == 0)
        return ienc_fail(pack->error, IENC_INVALID, "there is no cell and no update to pack");
    for (size_t i = 0; i < inventory->catalogues.count; i++)
        IENC_TRY(note_listed_files(pack, inventory->catalogues.items[i]));
    return IENC_OK;
}

static ienc_status pack_all(packer *pack)
{
    const ienc_pack_options *options = pack->options;
    IENC_TRY(take_inventory(pack));
    IENC_TRY(ienc_set_writer_open(&pack->writer, options->folder, options->overwrite, pack->error));
    if (options->readme != NULL)
        IENC_TRY(ienc_set_writer_add(&pack->writer, options->readme, IENC_SET_README, NULL,
                                     pack->error));
    for (size_t i = 0; i < pack->inventory.cells.count; i++) {
        const char *path = pack->inventory.cells.items[i];
        IENC_TRY(ienc_file_number(path) > 0 ? pack_update(pack, path) : pack_cell(pack, path));
    }
    for (size_t i = 0; i < pack->inventory.stray_updates.count; i++)
        IENC_TRY(pack_update(pack, pack->inventory.stray_updates.items[i]));
    IENC_TRY(check_sequences(pack));
    return ienc_set_writer_finish(&pack->writer, pack->catalogue_name, pack->error);
}

ienc_status ienc_pack(const ienc_pack_options *options, ienc_pack_summary *summary,
                      ienc_error *error)
{
    packer pack = {.options = options, .listed_names.any_case = true, .error = error};
    const ienc_status status = pack_all(&pack);
    *summary = (ienc_pack_summary){0};
    for (size_t i = 0; i < pack.writer.names.texts.count; i++) {
        const int number = ienc_file_number(pack.writer.names.texts.items[i]);
        ++*(number < 0 ? &summary->other_files : number > 0 ? &summary->updates : &summary->cells);
    }
    ienc_set_writer_close(&pack.writer);
    ienc_inventory_free(&pack.inventory);
    ienc_text_set_free(&pack.listed_names);
    ienc_array_free(&pack.listed_paths);
    ienc_arena_free(&pack.arena);
    return status;
}
