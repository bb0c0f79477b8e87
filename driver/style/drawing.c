#include "style/drawing.h"

#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"

#include "base/file.h"
#include "base/resource.h"

/* Qt's SVG cannot clip, so bands are a gradient with hard stops. Stops at the thirds and the half
 * serve one, two, three and four colours. */
#define STOP(offset, band)                                                                         \
    "<stop offset=\"" offset "\" stop-color=\"param(band" band ") #C9CDD1\"/>"
static const char bands[] =
    "<defs><linearGradient id=\"bands\" x1=\"0\" y1=\"0\" x2=\"param(across) 0\" "
    "y2=\"param(down) 1\">" STOP(".333", "0") STOP(".334", "1") STOP(".5", "1") STOP(".501", "2")
        STOP(".666", "2") STOP(".667", "3") "</linearGradient></defs>";

static ienc_status read_svg(const char *name, const ienc_style_rule *rule, ienc_buffer *svg,
                            ienc_error *error)
{
    const char *table = rule->table->path;
    if (ienc_resource_find(table) == NULL) {
        const char *path = CPLFormFilename(CPLGetPath(table), name, "svg");
        if (ienc_file_exists(path))
            return ienc_file_read(path, svg, error);
    }
    const ienc_resource *resource = ienc_resource_find(CPLSPrintf("data/symbols/%.99s.svg", name));
    if (resource == NULL)
        return ienc_table_fail(rule->table, rule->row, error, "there is no symbol \"%s\"", name);
    ienc_buffer_append(svg, resource->content.data, resource->content.size);
    return IENC_OK;
}

/* Returns the end of the <svg> tag, or NULL if it has no width in millimetres. */
static const char *read_width(const char *svg, double *width)
{
    static const char attribute[] = "width=\"";
    const char *tag = strstr(svg, "<svg");
    const char *end = tag != NULL ? strchr(tag, '>') : NULL;
    for (const char *at = tag; end != NULL && (at = strstr(at + 1, attribute)) && at < end;) {
        char *unit = NULL;
        *width = CPLStrtod(at + strlen(attribute), &unit);
        if (at[-1] != '-' && *width > 0 && STARTS_WITH(unit, "mm"))
            return end + 1;
    }
    return NULL;
}

static ienc_status embed(ienc_drawing *drawing, const char *svg, const char *body,
                         ienc_error *error)
{
    ienc_buffer whole = {0};
    drawing->banded = strstr(body, "url(#bands)") != NULL || strstr(body, "param(band") != NULL;
    drawing->has_sector = strstr(body, "param(arc)") != NULL;
    ienc_buffer_append(&whole, svg, (size_t)(body - svg));
    ienc_buffer_puts(&whole, drawing->banded ? bands : "");
    ienc_buffer_puts(&whole, body);
    char *encoded = CPLBase64Encode((int)whole.size, whole.data);
    ienc_buffer_puts(&drawing->source, "base64:");
    ienc_buffer_puts(&drawing->source, encoded);
    CPLFree(encoded);
    drawing->source.failed |= whole.failed;
    ienc_buffer_free(&whole);
    return ienc_buffer_check(&drawing->source, error);
}

ienc_status ienc_drawing_load(ienc_drawing *drawing, const char *name, const ienc_style_rule *rule,
                              ienc_error *error)
{
    *drawing = (ienc_drawing){0};
    ienc_buffer file = {0};
    ienc_status status = read_svg(name, rule, &file, error);
    const char *svg = ienc_buffer_text(&file);
    if (status == IENC_OK)
        status = ienc_buffer_check(&file, error);
    if (status == IENC_OK) {
        const char *body = read_width(svg, &drawing->width);
        status = body != NULL ? embed(drawing, svg, body, error)
                              : ienc_table_fail(rule->table, rule->row, error,
                                                "%s.svg: expected <svg width=\"...mm\">", name);
    }
    ienc_buffer_free(&file);
    return status;
}
