/* Orders the layers of a definition, and writes them as a tree.
 *
 * The layers of neighbouring cells are interleaved, so that no cell's areas hide another's marks.
 * But a more detailed usage lies wholly over a less detailed one, whose marks it must hide. */
#include <string.h>

#include "cpl_string.h"

#include "base/file.h"
#include "style/definition.h"
#include "style/qgis.h"
#include "style/xml.h"

typedef ienc_definition_layer layer;

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* The groups of the layer tree that a layer can be in, outermost first. */
enum { BY_USAGE, BY_GROUP, BY_CLASS, DEPTH };

static int compare_layers(const void *first, const void *second)
{
    const layer *a = first, *b = second;
    const int orders[] = {
        COMPARE(b->is_log, a->is_log), COMPARE(b->usage, a->usage),
        COMPARE(a->rank, b->rank),     STRCASECMP(a->class_name, b->class_name),
        COMPARE(a->scale, b->scale),   COMPARE(a->number, b->number),
    };
    for (size_t i = 0; i < IENC_COUNT(orders); i++)
        if (orders[i] != 0)
            return orders[i];
    return 0;
}

/* Gives overlays and logs the most detailed usage. Returns whether there are several. */
static bool settle_usages(ienc_definition *definition)
{
    uint32_t finest = 0;
    bool several = false;
    ienc_array_for (const layer, at, &definition->layers)
        finest = MAX(finest, at->usage);
    ienc_array_for (layer, at, &definition->layers) {
        at->usage = at->usage != 0 ? at->usage : finest;
        several |= at->usage != finest;
    }
    return several;
}

static const char *check_state(bool shown)
{
    return shown ? "Qt::Checked" : "Qt::Unchecked";
}

static void begin_branch(ienc_buffer *out, const char *name, bool shown, bool expanded)
{
    ienc_buffer_printf(out, "<layer-tree-group expanded=\"%d\" checked=\"%s\"", expanded,
                       check_state(shown));
    ienc_xml_attribute(out, "name", name);
    ienc_buffer_puts(out, ">\n");
}

static void end_branches(ienc_buffer *out, int count)
{
    while (count-- > 0)
        ienc_buffer_puts(out, "</layer-tree-group>\n");
}

/* Whether the layer's class may have a layer from another cell or log too. */
static bool has_peers(const ienc_definition *definition, const layer *at)
{
    return (at->is_log ? definition->log_count : definition->cell_count) > 1;
}

/* How many branches two layers share. */
static int shared_depth(const layer *a, const layer *b)
{
    if (a == NULL || b == NULL || a->usage != b->usage || a->is_log != b->is_log)
        return BY_USAGE;
    if (strcmp(a->group, b->group) != 0)
        return BY_GROUP;
    return a->rank != b->rank || strcmp(a->title, b->title) != 0 ? BY_CLASS : DEPTH;
}

static void put_name(const ienc_definition *definition, const layer *at, ienc_buffer *out)
{
    ienc_xml_text(out, at->title);
    if (has_peers(definition, at)) {
        ienc_buffer_puts(out, " (");
        ienc_xml_text(out, at->origin);
        ienc_buffer_byte(out, ')');
    }
}

static void put_leaf(const ienc_definition *definition, const layer *at, ienc_buffer *out)
{
    ienc_buffer_printf(out,
                       "<layer-tree-layer id=\"inlandenc_%u\" providerKey=\"ogr\" expanded=\"0\" "
                       "checked=\"%s\" name=\"",
                       (unsigned)at->number, check_state(true));
    put_name(definition, at, out);
    ienc_buffer_byte(out, '"');
    ienc_xml_attribute(out, "source", at->source);
    ienc_buffer_puts(out, "/>\n");
}

static void put_tree(const ienc_definition *definition, bool several_usages, ienc_buffer *out)
{
    const layer *layers = definition->layers.items;
    for (size_t i = 0; i < definition->layers.count; i++) {
        const layer *at = &layers[i];
        const int before = shared_depth(i > 0 ? at - 1 : NULL, at);
        const int after = shared_depth(at, i + 1 < definition->layers.count ? at + 1 : NULL);
        const bool by_usage = several_usages && !at->is_log, by_class = has_peers(definition, at);
        if (by_usage && before <= BY_USAGE)
            begin_branch(out, CPLSPrintf("INTU %u", (unsigned)at->usage), true, true);
        if (before <= BY_GROUP)
            begin_branch(out, at->group, at->shown, false);
        if (by_class && before <= BY_CLASS)
            begin_branch(out, at->title, true, false);
        put_leaf(definition, at, out);
        end_branches(out, (by_class && after <= BY_CLASS) + (after <= BY_GROUP) +
                              (by_usage && after <= BY_USAGE));
    }
}

static void put_layer(const ienc_definition *definition, const layer *at, ienc_buffer *out)
{
    ienc_buffer_printf(out,
                       "<maplayer type=\"vector\" geometry=\"%s\" " IENC_QGIS_STYLE_ATTRIBUTES
                       ">\n<id>inlandenc_%u</id>\n<layername>",
                       at->geometry, (unsigned)at->number);
    put_name(definition, at, out);
    ienc_buffer_puts(out, "</layername>\n");
    ienc_xml_element(out, "datasource", at->source);
    ienc_buffer_puts(out, "<provider encoding=\"UTF-8\">ogr</provider>\n");
    ienc_buffer_puts(out, at->style);
    ienc_buffer_puts(out, "</maplayer>\n");
}

static ienc_status make_folder_of(ienc_definition *definition, ienc_error *error)
{
    const char *folder = ienc_arena_string(&definition->arena, CPLGetPath(definition->path));
    return folder != NULL ? ienc_folder_make(folder, error) : ienc_out_of_memory(error);
}

ienc_status ienc_definition_write(ienc_definition *definition, ienc_error *error)
{
    if (definition->layers.count == 0)
        return ienc_fail(error, IENC_INVALID, "%s: not written: there is nothing to draw",
                         definition->path);
    const bool several_usages = settle_usages(definition);
    qsort(definition->layers.items, definition->layers.count, sizeof(layer), compare_layers);

    ienc_buffer out = {0};
    ienc_buffer_puts(&out, "<!DOCTYPE qgis-layer-definition>\n<qlr>\n");
    begin_branch(&out, "", true, true);
    begin_branch(&out, CPLGetBasename(definition->path), true, true);
    put_tree(definition, several_usages, &out);
    end_branches(&out, 2);
    ienc_buffer_puts(&out, "<maplayers>\n");
    ienc_array_for (const layer, at, &definition->layers)
        put_layer(definition, at, &out);
    ienc_buffer_puts(&out, "</maplayers>\n</qlr>\n");

    ienc_status status = ienc_buffer_check(&out, error);
    if (status == IENC_OK)
        status = make_folder_of(definition, error);
    if (status == IENC_OK)
        status = ienc_file_write(definition->path, ienc_buffer_bytes(&out), error);
    ienc_buffer_free(&out);
    return status;
}
