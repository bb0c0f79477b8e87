#include "exchange/pack.h"

#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"

#include "base/platform.h"
#include "chart/chain.h"
#include "exchange/inventory.h"
#include "exchange/set_writer.h"
#include "exchange/support.h"
#include "exchange/verify.h"
#include "exchange/walk.h"

typedef struct packer {
    const ienc_pack_options *options;
    ienc_inventory inventory;
    ienc_listing listing;
    ienc_set_writer writer;
    const char *catalogue_name, *named_after; /* and the cell whose profile gave it */
    ienc_arena arena;
    ienc_error refusal; /* the first error that verifying the draft finds */
    ienc_error *error;
} packer;

/* One base cell with its updates, or one update that comes alone. */
typedef struct pack_item {
    packer *pack;
    const char *path;
    int number; /* of the update that comes alone, or 0 */
    bool has_limits;
    ienc_extent limits;      /* of the base cell, which its updates are listed with too */
    ienc_text_set mentioned; /* the support files that any of its files names */
    ienc_text_set needed;    /* those that no update has withdrawn */
} pack_item;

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

static ienc_status add_file(pack_item *item, const char *path, const ienc_cell *content,
                            ienc_error *error)
{
    IENC_TRY(ienc_support_references(content, &item->mentioned, error));
    return ienc_set_writer_add(&item->pack->writer, path, CPLGetFilename(path),
                               item->has_limits ? &item->limits : NULL, error);
}

/* An update without its base cell may follow a gap: earlier ones were issued already. */
static ienc_status add_update(void *context, const ienc_chain_step *step, ienc_error *error)
{
    pack_item *item = context;
    const ienc_update_file *file = step->file;
    if (item->number > 0 ? file->number != item->number : file->verdict == IENC_UPDATE_HELD)
        return IENC_OK;
    for (ienc_update_fault fault = 0; fault <= IENC_UPDATE_MISFIT; fault++)
        if (ienc_chain_step_has(step, fault) &&
            (item->number == 0 || fault != IENC_UPDATE_AFTER_GAP))
            return ienc_fail(error, IENC_INVALID, "%s: %s", file->path, step->causes[fault]);
    if (file->verdict == IENC_UPDATE_BLOCKED || file->verdict == IENC_UPDATE_REFUSED)
        ienc_warn(&item->pack->options->chart.reporter,
                  "%s: an update before it is missing or refused, so it is not tried on its cell",
                  file->path);
    return add_file(item, file->path, step->update, error);
}

/* The file may be in another of the sets that are packed, if it is not in the cell's own. */
static ienc_status find_support_file(packer *pack, ienc_support_finder *finder, const char *name,
                                     const char **path)
{
    IENC_TRY(ienc_support_find(finder, name, path, pack->error));
    ienc_file_paths listed = {0};
    ienc_status status = IENC_OK;
    const ienc_file_paths *catalogues = &pack->inventory.catalogues;
    for (size_t i = 0; *path == NULL && status == IENC_OK && i < catalogues->count; i++) {
        listed.count = 0;
        status = ienc_listing_find(&pack->listing, catalogues->items[i], name, &pack->arena,
                                   &listed, pack->error);
        *path = listed.count > 0 && ienc_file_exists(listed.items[0]) ? listed.items[0] : NULL;
    }
    ienc_array_free(&listed);
    return status;
}

static ienc_status add_support_files(pack_item *item)
{
    packer *pack = item->pack;
    ienc_support_finder finder = {.cell_path = item->path, .listing = &pack->listing};
    ienc_status status = IENC_OK;
    for (size_t i = 0; i < item->mentioned.texts.count && status == IENC_OK; i++) {
        const char *name = item->mentioned.texts.items[i], *path = NULL;
        status = find_support_file(pack, &finder, name, &path);
        if (status == IENC_OK && path != NULL)
            status =
                ienc_set_writer_add(&pack->writer, path, CPLGetFilename(path), NULL, pack->error);
        else if (item->number > 0 || ienc_text_set_find(&item->needed, name) != IENC_NONE)
            ienc_warn(&pack->options->chart.reporter, "%s: refers to %s, which is not beside it",
                      item->path, name);
    }
    ienc_support_finder_free(&finder);
    return status;
}

/* Opens the item's base cell, with its chain still to be walked; or its update alone. */
static ienc_status open_chart(const pack_item *item, ienc_chart **chart)
{
    packer *pack = item->pack;
    ienc_chart_options options = pack->options->chart;
    options.defer_updates = true;
    if (item->number == 0)
        return ienc_listing_open_chart(&pack->listing, item->path, &options, chart, pack->error);

    const char *base = NULL, *name = CPLResetExtension(CPLGetFilename(item->path), "000");
    IENC_TRY(ienc_catalogue_resolve(item->path, name, &pack->arena, &base, pack->error));
    if (!ienc_file_exists(base))
        IENC_TRY(
            ienc_listing_find_base(&pack->listing, item->path, &pack->arena, &base, pack->error));
    options.limit_updates = true;
    options.last_update = item->number;
    if (base != NULL && ienc_file_exists(base))
        return ienc_listing_open_chart(&pack->listing, base, &options, chart, pack->error);
    ienc_warn(&options.reporter,
              "%s: its base cell is not beside it, so the catalogue cannot give its limits",
              item->path);
    const char *path = item->path;
    return ienc_chart_open_updates(&(ienc_file_paths){.items = &path, .count = 1}, &options, chart,
                                   pack->error);
}

static ienc_status add_chart(pack_item *item, ienc_chart *chart)
{
    ienc_error *error = item->pack->error;
    item->has_limits = chart->cell != NULL && ienc_cell_limits(chart->cell, true, &item->limits);
    if (item->number == 0)
        IENC_TRY(add_file(item, item->path, chart->cell, error));
    /* The file that the user named is packed, even if another has the same update number. */
    ienc_array_for (ienc_update_file, file, &chart->updates)
        file->path = file->number == item->number ? item->path : file->path;
    chart->reporter = item->number == 0 ? chart->reporter : ienc_no_warnings;
    IENC_TRY(ienc_chain_walk(chart, &(ienc_chain_observer){.judged = add_update, .context = item},
                             error));
    if (item->number == 0)
        IENC_TRY(ienc_support_references(chart->cell, &item->needed, error));
    IENC_TRY(name_catalogue(item->pack, chart->profile, item->path));
    return add_support_files(item);
}

static ienc_status add_path(packer *pack, const char *path)
{
    const int number = ienc_file_number(path);
    if (number < 0 && !ienc_file_is_zip(path))
        return ienc_fail(pack->error, IENC_INVALID, "%s: a cell's name ends in .000", path);
    pack_item item = {pack, path, MAX(number, 0), .mentioned.any_case = true,
                      .needed.any_case = true};
    ienc_chart *chart = NULL;
    ienc_status status = open_chart(&item, &chart);
    if (status == IENC_OK)
        status = add_chart(&item, chart);
    ienc_chart_close(chart);
    ienc_text_set_free(&item.mentioned);
    ienc_text_set_free(&item.needed);
    return status;
}

/* Verifying reads every cell again, so adding them is half of the work. */
static ienc_status add_inventory(packer *pack)
{
    const ienc_file_paths *cells = &pack->inventory.cells, *strays = &pack->inventory.stray_updates;
    const size_t count = cells->count + strays->count;
    for (size_t i = 0; i < count; i++) {
        IENC_TRY(
            add_path(pack, i < cells->count ? cells->items[i] : strays->items[i - cells->count]));
        if (pack->options->advance != NULL)
            pack->options->advance(
                pack->options->context,
                &(ienc_progress){i + 1, count, (double)i + 1, 2.0 * (double)count});
    }
    return IENC_OK;
}

/* Keeps the first error, under the name that the file has among the sources. */
static void note_error(void *context, const ienc_set_finding *finding)
{
    packer *pack = context;
    const uint32_t index = ienc_text_set_find(&pack->writer.names, CPLGetFilename(finding->path));
    if (ienc_set_fault_is_error(finding->fault) && pack->refusal.status == IENC_OK)
        ienc_error_set(&pack->refusal, IENC_INVALID, "%s: %s",
                       index != IENC_NONE ? pack->writer.sources.items[index] : finding->path,
                       finding->message);
}

/* Only the finished set shows whether updates from different places leave a gap. */
static ienc_status verify_draft(packer *pack)
{
    const ienc_verify_options options = {pack->options->chart, note_error, pack};
    ienc_verify_summary summary = {0};
    IENC_TRY(ienc_verify(pack->writer.draft.path, &options, &summary, pack->error));
    *pack->error = pack->refusal;
    return pack->refusal.status;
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
    pack->listing.known = &inventory->catalogues;
    return IENC_OK;
}

static bool holds_an_input(const packer *pack)
{
    ienc_buffer root = {0};
    ienc_platform_resolve(CPLFormFilename(pack->options->folder, IENC_SET_ROOT, NULL), &root);
    ienc_buffer_byte(&root, '/');
    const ienc_text_set *inputs = &pack->inventory.seen;
    bool holds = false;
    for (size_t i = 0; i < inputs->texts.count && !root.failed; i++)
        holds |= STARTS_WITH(inputs->texts.items[i], ienc_buffer_text(&root));
    ienc_buffer_free(&root);
    return holds;
}

static ienc_status pack_all(packer *pack)
{
    const ienc_pack_options *options = pack->options;
    IENC_TRY(take_inventory(pack));
    if (!options->overwrite && holds_an_input(pack))
        return ienc_fail(pack->error, IENC_INVALID,
                         "%s: its " IENC_SET_ROOT " holds the input; give another folder with -o",
                         options->folder);
    IENC_TRY(ienc_set_writer_open(&pack->writer, options->folder, options->overwrite, pack->error));
    if (options->readme != NULL)
        IENC_TRY(ienc_set_writer_add(&pack->writer, options->readme, IENC_SET_README, NULL,
                                     pack->error));
    IENC_TRY(add_inventory(pack));
    IENC_TRY(ienc_set_writer_finish(&pack->writer, pack->catalogue_name, pack->error));
    IENC_TRY(verify_draft(pack));
    return ienc_staging_publish(&pack->writer.draft, true, pack->error);
}

ienc_status ienc_pack(const ienc_pack_options *options, ienc_pack_summary *summary,
                      ienc_error *error)
{
    packer pack = {.options = options, .error = error};
    const ienc_status status = pack_all(&pack);
    *summary = (ienc_pack_summary){0};
    for (size_t i = 0; i < pack.writer.names.texts.count; i++) {
        const int number = ienc_file_number(pack.writer.names.texts.items[i]);
        ++*(number < 0 ? &summary->other_files : number > 0 ? &summary->updates : &summary->cells);
    }
    ienc_set_writer_close(&pack.writer);
    ienc_listing_free(&pack.listing);
    ienc_inventory_free(&pack.inventory);
    ienc_arena_free(&pack.arena);
    return status;
}
