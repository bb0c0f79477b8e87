#include "style/palette.h"

#include <stdlib.h>
#include <string.h>

#include "cell/value.h"

enum { NAME, RGB, VALUE };
enum { HEX_DIGITS = 6, HEX = 16, PERCENT = 100 };

const char *const ienc_palette_columns[] = {"name", "rgb", "?COLOUR", NULL};

/* IENC_NONE unless the `length` bytes at `text` are #RRGGBB. */
static uint32_t parse_rgb(const char *text, size_t length)
{
    if (text[0] != '#' || length != 1 + HEX_DIGITS ||
        strspn(text + 1, "0123456789abcdefABCDEF") != HEX_DIGITS)
        return IENC_NONE;
    return (uint32_t)strtoul(text + 1, NULL, HEX);
}

static ienc_colour colour_of(uint32_t rgb, int32_t opacity)
{
    return (ienc_colour){(uint8_t)(rgb >> 16), (uint8_t)(rgb >> 8), (uint8_t)rgb,
                         (uint8_t)(opacity * UINT8_MAX / PERCENT)};
}

ienc_status ienc_palette_add(ienc_palette *palette, const ienc_table *table, ienc_error *error)
{
    if (!ienc_map_reserve(&palette->colours, palette->colours.count + table->row_count))
        return ienc_out_of_memory(error);
    for (size_t i = 0; i < table->row_count; i++) {
        const char **cells = table->rows[i].cells;
        const uint32_t rgb = parse_rgb(cells[RGB], strlen(cells[RGB]));
        if (rgb == IENC_NONE)
            return ienc_table_fail(table, &table->rows[i], error, "expected #RRGGBB, found \"%s\"",
                                   cells[RGB]);
        uint32_t *known =
            ienc_map_at(&palette->colours, ienc_style_key(cells[NAME], strlen(cells[NAME])));
        if (known == NULL)
            return ienc_out_of_memory(error);
        if (*known == IENC_NONE)
            *known = rgb;

        int32_t value = 0;
        if (ienc_value_integer(cells[VALUE], &value) && value >= 0 && value < IENC_OWN_COLOUR_COUNT)
            palette->own[value] = colour_of(*known, PERCENT);
    }
    return IENC_OK;
}

bool ienc_palette_find(const ienc_palette *palette, const char *text, ienc_colour *colour)
{
    const size_t length = strcspn(text, "/");
    int32_t opacity = PERCENT;
    if (text[length] == '/' && !ienc_value_integer(text + length + 1, &opacity))
        return false;
    const uint32_t rgb = text[0] == '#'
                             ? parse_rgb(text, length)
                             : ienc_map_get(&palette->colours, ienc_style_key(text, length));
    if (rgb == IENC_NONE || opacity < 0 || opacity > PERCENT)
        return false;
    *colour = colour_of(rgb, opacity);
    return true;
}
