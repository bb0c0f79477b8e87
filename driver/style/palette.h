/* The named colours of data/styles/colours.tsv. */
#ifndef IENC_STYLE_PALETTE_H
#define IENC_STYLE_PALETTE_H

#include "base/hash.h"
#include "base/map.h"
#include "style/rule.h"

CPL_C_START

/* The values of the attribute COLOUR run from 1 to 13; 0 stands for any other. */
enum { IENC_OWN_COLOUR_COUNT = 14 };

typedef struct ienc_palette {
    ienc_map colours; /* by the key of their name */
    ienc_colour own[IENC_OWN_COLOUR_COUNT];
} ienc_palette;

/* Adds the colours of a table with these columns, but for names that the palette has already. */
extern const char *const ienc_palette_columns[];
ienc_status ienc_palette_add(ienc_palette *palette, const ienc_table *table, ienc_error *error);

/* Reads a name or #RRGGBB, either with an optional opacity in percent: "magenta/40". */
bool ienc_palette_find(const ienc_palette *palette, const char *text, ienc_colour *colour);

/* A key of an ienc_map for the name at `text`, the same in any letter case. */
static inline ienc_hash ienc_style_key(const char *text, size_t length)
{
    return ienc_hash_bytes(0, text, length, true);
}

CPL_C_END

#endif
