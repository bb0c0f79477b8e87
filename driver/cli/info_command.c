/* ienc info: what a cell is and holds, or why it cannot be read. */
#include "cpl_conv.h"
#include "cpl_string.h"
#include "ogr_srs_api.h"

#include "base/json.h"
#include "chart/chain.h"
#include "cli/choices.h"
#include "exchange/contents.h"
#include "exchange/inventory.h"
#include "exchange/listing.h"
#include "layout/layout.h"
#include "style/definition.h"
#include "transform/zone.h"

typedef struct summary {
    const ienc_chart *chart;
    const ienc_layout *layout;
    bool has_extent;
    ienc_extent extent;
    char crs_name[128];
} summary;

/* Soundings count by their records, as in the cell. */
static size_t count_features(const ienc_layer *layer)
{
    size_t count = 0;
    for (size_t i = 0; i < layer->rows.count; i++)
        count += i == 0 || layer->rows.items[i].feature != layer->rows.items[i - 1].feature;
    return count;
}

static summary summarise(const ienc_layout *layout)
{
    const ienc_chart *chart = layout->chart;
    summary s = {.chart = chart, .layout = layout};
    s.has_extent = ienc_cell_limits(chart->cell, false, &s.extent);
    OGRSpatialReferenceH crs = OSRNewSpatialReference(NULL);
    if (chart->epsg != 0 && OSRImportFromEPSG(crs, chart->epsg) == OGRERR_NONE)
        snprintf(s.crs_name, sizeof s.crs_name, "%s", OSRGetName(crs));
    OSRDestroySpatialReference(crs);
    return s;
}

static void put_header_text(ienc_buffer *out, const ienc_header *header, const char *tag)
{
    ienc_buffer_printf(out, "  %-9s", tag);
    for (size_t i = 0; i < IENC_HEADER_ITEM_COUNT; i++) {
        const ienc_header_item *item = &ienc_header_items[i];
        if (strcmp(item->tag, tag) != 0)
            continue;
        if (item->maximum > 0)
            ienc_buffer_printf(out, " %s=%u", item->label, ienc_header_number(header, item));
        else if (ienc_header_text(header, item)[0] != '\0')
            ienc_buffer_printf(out, " %s=%s", item->label, ienc_header_text(header, item));
    }
    ienc_buffer_byte(out, '\n');
}

static void put_text(ienc_buffer *out, const summary *s)
{
    const ienc_chart *chart = s->chart;
    const ienc_header *header = &chart->cell->header;
    ienc_buffer_printf(out, "%s\n  profile   %s\n", chart->path, ienc_profile_name(chart->profile));
    ienc_buffer_printf(out, "  edition   %s, update %s, issued %s: %s\n  scale     1:%u\n",
                       header->edition, header->update, header->issue_date,
                       ienc_chart_state_name(chart->state), header->scale);
    if (chart->epsg != 0)
        ienc_buffer_printf(out, "  datum     %s (EPSG:%d)\n", s->crs_name, chart->epsg);
    else
        ienc_buffer_printf(out, "  datum     HDAT %u, with no known CRS\n",
                           header->horizontal_datum);
    if (s->has_extent)
        ienc_buffer_printf(out, "  extent    longitude %.6f to %.6f, latitude %.6f to %.6f\n",
                           s->extent.west, s->extent.east, s->extent.south, s->extent.north);
    ienc_array_for (const ienc_update_file, update, &chart->updates)
        ienc_buffer_printf(out, "  update    %s (%s%s)\n", CPLGetFilename(update->path),
                           update->verdict != IENC_UPDATE_APPLIED ? "not applied: " : "",
                           ienc_update_verdict_name(update->verdict));
    put_header_text(out, header, "DSID");
    put_header_text(out, header, "DSSI");
    put_header_text(out, header, "DSPM");

    ienc_buffer_printf(out, "  features  %zu\n", chart->cell->features.count);
    ienc_array_for (ienc_layer *, layer, &s->layout->layers)
        if ((*layer)->kind == IENC_LAYER_CLASS)
            ienc_buffer_printf(out, "    %-13s %6zu  %s\n", (*layer)->name, count_features(*layer),
                               (*layer)->title);
}

static void put_member(ienc_buffer *out, const char *before, const char *key, const char *text)
{
    ienc_buffer_printf(out, "%s\"%s\": ", before, key);
    ienc_json_put_string(out, text);
}

static void put_header_json(ienc_buffer *out, const ienc_header *header)
{
    ienc_buffer_puts(out, ",\n   \"header\": ");
    for (size_t i = 0; i < IENC_HEADER_ITEM_COUNT; i++) {
        const ienc_header_item *item = &ienc_header_items[i];
        const char *before = i == 0 ? "{" : ", ";
        if (item->maximum > 0)
            ienc_buffer_printf(out, "%s\"%s\": %u", before, item->key,
                               ienc_header_number(header, item));
        else
            put_member(out, before, item->key, ienc_header_text(header, item));
    }
    ienc_buffer_byte(out, '}');
}

static void put_layers_json(ienc_buffer *out, const ienc_layout *layout)
{
    const char *separator = "";
    ienc_buffer_puts(out, ",\n   \"layers\": [");
    ienc_array_for (ienc_layer *, each, &layout->layers) {
        const ienc_layer *layer = *each;
        if (layer->kind != IENC_LAYER_CLASS)
            continue;
        ienc_buffer_puts(out, separator);
        put_member(out, "\n    {", "name", layer->name);
        put_member(out, ", ", "class", layer->class_def != NULL ? layer->class_def->acronym : NULL);
        put_member(out, ", ", "title", layer->title);
        ienc_buffer_printf(out, ", \"code\": %u, \"features\": %zu}", layer->class_code,
                           count_features(layer));
        separator = ",";
    }
    ienc_buffer_byte(out, ']');
}

static void put_json(ienc_buffer *out, const summary *s)
{
    const ienc_chart *chart = s->chart;
    put_member(out, "  {", "path", chart->path);
    put_member(out, ", ", "profile", ienc_profile_name(chart->profile));
    put_member(out, ", ", "status", ienc_chart_state_name(chart->state));
    put_member(out, ", ", "crs", chart->epsg != 0 ? CPLSPrintf("EPSG:%d", chart->epsg) : NULL);
    put_member(out, ", ", "datum", chart->epsg != 0 ? s->crs_name : NULL);
    if (s->has_extent)
        ienc_buffer_printf(out, ",\n   \"extent\": [%.15g, %.15g, %.15g, %.15g]", s->extent.west,
                           s->extent.south, s->extent.east, s->extent.north);
    else
        ienc_buffer_puts(out, ",\n   \"extent\": null");
    const int zone = s->has_extent
                         ? ienc_zone_local(chart->epsg, (s->extent.west + s->extent.east) / 2,
                                           (s->extent.south + s->extent.north) / 2)
                         : 0;
    put_member(out, ", ", "local_crs", zone != 0 ? CPLSPrintf("EPSG:%d", zone) : NULL);
    put_header_json(out, &chart->cell->header);

    ienc_buffer_puts(out, ",\n   \"updates\": [");
    ienc_array_for (const ienc_update_file, update, &chart->updates) {
        put_member(out, update == chart->updates.items ? "{" : ", {", "path", update->path);
        put_member(out, ", ", "verdict", ienc_update_verdict_name(update->verdict));
        ienc_buffer_printf(out, ", \"number\": %d, \"applied\": %s}", update->number,
                           update->verdict == IENC_UPDATE_APPLIED ? "true" : "false");
    }
    ienc_buffer_printf(out, "],\n   \"features\": %zu", chart->cell->features.count);
    put_layers_json(out, s->layout);
    ienc_buffer_byte(out, '}');
}

typedef struct request {
    ienc_chart_options chart;
    ienc_layout_options layout;
    bool json, is_brief;
} request;

static ienc_status identify(const char *path, const request *request, ienc_buffer *out,
                            ienc_error *error)
{
    const bool is_ours = ienc_cell_is_recognised(path);
    if (request->json) {
        put_member(out, "  {", "path", path);
        ienc_buffer_printf(out, ", \"recognised\": %s}", is_ours ? "true" : "false");
    } else {
        ienc_buffer_printf(out, "%s\t%s\n", path, is_ours ? "recognised" : "other");
    }
    return ienc_buffer_check(out, error);
}

static ienc_status describe(const char *path, const request *request, ienc_buffer *out,
                            ienc_error *error)
{
    ienc_chart *chart;
    ienc_layout *layout;
    IENC_TRY(ienc_listing_open_chart(NULL, path, &request->chart, &chart, error));
    ienc_status status = ienc_layout_open(chart, &request->layout, &layout, error);
    if (status == IENC_OK) {
        const summary s = summarise(layout);
        (request->json ? put_json : put_text)(out, &s);
        status = ienc_buffer_check(out, error);
    }
    ienc_layout_close(layout);
    ienc_chart_close(chart);
    return status;
}

static int describe_all(const ienc_inventory *inventory, const request *request)
{
    const bool json = request->json;
    const char *separator = json ? ",\n" : request->is_brief ? "" : "\n";
    int code = IENC_EXIT_OK;
    fputs(json ? "{\"cells\": [\n" : "", stdout);
    for (size_t i = 0; i < inventory->cells.count; i++) {
        const char *path = inventory->cells.items[i];
        ienc_buffer out = {0};
        ienc_error error;
        if ((request->is_brief ? identify : describe)(path, request, &out, &error) != IENC_OK) {
            code = ienc_command_failed(&error);
            ienc_buffer_free(&out);
            if (json) {
                put_member(&out, "  {", "path", path);
                put_member(&out, ", ", "error", error.message);
                ienc_buffer_byte(&out, '}');
            }
        }
        if (out.size > 0)
            printf("%s%s", i == 0 ? "" : separator, ienc_buffer_text(&out));
        ienc_buffer_free(&out);
    }
    fputs(json ? "\n]}\n" : "", stdout);
    return code;
}

static int run(const ienc_arguments *arguments)
{
    request request = {.json = ienc_arguments_get(arguments, "json") != NULL,
                       .is_brief = ienc_arguments_get(arguments, "brief") != NULL};
    ienc_error error;
    if (ienc_choose_chart_options(arguments, &request.chart, &error) != IENC_OK ||
        ienc_choose_language(arguments, &request.layout.language, &error) != IENC_OK)
        return ienc_command_refused(arguments->command, &error);

    ienc_inventory inventory = {0};
    int code = IENC_EXIT_OK;
    for (size_t i = 0; i < arguments->operands.count; i++)
        if (ienc_inventory_add(&inventory, arguments->operands.items[i], &error) != IENC_OK)
            code = ienc_command_failed(&error);
    if (describe_all(&inventory, &request) != IENC_EXIT_OK)
        code = IENC_EXIT_FAILED;
    ienc_inventory_free(&inventory);
    return code;
}

static const ienc_flag FLAGS[] = {
    {"json", 0, NULL, "print JSON"},
    {"brief", 0, NULL, "only list the cells, and say which the driver recognises"},
    {"language", 0, "LANG", "national (default), en, ru or zh, for the names of classes"},
    IENC_CHART_FLAGS,
    {NULL, 0, NULL, NULL},
};

const ienc_command ienc_info_command = {
    .name = "info",
    .synopsis = "PATH... [--json]",
    .summary = "show the profile, header, extent, updates and features of cells",
    .flags = FLAGS,
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .run = run,
};
