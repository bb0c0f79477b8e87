#include "cell/cell.h"

#include <ctype.h>

#include "base/ascii.h"
#include "cell/index.h"

ienc_cell *ienc_cell_new(void)
{
    ienc_cell *cell = calloc(1, sizeof *cell);
    if (cell != NULL)
        cell->header = ienc_header_blank();
    return cell;
}

void ienc_cell_free(ienc_cell *cell)
{
    if (cell == NULL)
        return;
    ienc_arena_free(&cell->arena);
    ienc_index_free(cell->index);
    free(cell);
}

bool ienc_cell_reserve(ienc_cell *cell, size_t vectors, size_t features)
{
    return ienc_arena_reserve(&cell->arena, &cell->vectors, cell->vectors.count + vectors) &&
           ienc_arena_reserve(&cell->arena, &cell->features, cell->features.count + features);
}

ienc_status ienc_cell_link(ienc_cell *cell, ienc_error *error)
{
    ienc_index_free(cell->index);
    cell->index = ienc_index_new(cell);
    if (cell->index == NULL)
        return ienc_out_of_memory(error);
    ienc_index_link(cell);
    return IENC_OK;
}

uint32_t ienc_cell_find(const ienc_cell *cell, uint8_t kind, uint32_t id)
{
    return cell->index == NULL ? IENC_NONE : ienc_index_get(cell, kind, id);
}

const char *ienc_attributes_find(const ienc_attribute *attributes, size_t count, uint16_t code)
{
    while (count-- > 0)
        if (attributes[count].code == code)
            return attributes[count].value;
    return NULL;
}

bool ienc_feature_is_related(const ienc_feature *feature, ienc_lnam lnam)
{
    for (uint32_t i = 0; feature != NULL && i < feature->relation_count; i++)
        if (feature->relations[i].lnam == lnam)
            return true;
    return false;
}

bool ienc_index_by_lnam(const ienc_cell *cell, ienc_map *features)
{
    for (uint32_t i = 0; i < cell->features.count; i++)
        if (!ienc_map_put(features, cell->features.items[i].lnam, i))
            return false;
    return true;
}

void ienc_lnam_format(ienc_lnam lnam, char text[IENC_LNAM_DIGITS + 1])
{
    for (int i = IENC_LNAM_DIGITS; i-- > 0; lnam >>= 4)
        text[i] = "0123456789ABCDEF"[lnam & 0xF];
    text[IENC_LNAM_DIGITS] = '\0';
}

bool ienc_lnam_parse(const char *text, size_t length, ienc_lnam *lnam)
{
    *lnam = 0;
    if (length != IENC_LNAM_DIGITS)
        return false;
    for (size_t i = 0; i < length; i++) {
        const int digit = (unsigned char)text[i];
        if (!isxdigit(digit))
            return false;
        *lnam = *lnam << 4 |
                (unsigned)(isdigit(digit) ? digit - '0' : ienc_ascii_upper(text[i]) - 'A' + 10);
    }
    return true;
}

const char *ienc_record_kind_name(uint8_t kind)
{
    switch (kind) {
    case IENC_RECORD_FEATURE:
        return "feature";
    case IENC_RECORD_ISOLATED_NODE:
        return "isolated node";
    case IENC_RECORD_CONNECTED_NODE:
        return "connected node";
    case IENC_RECORD_EDGE:
        return "edge";
    case IENC_RECORD_FACE:
        return "face";
    default:
        return "record";
    }
}
