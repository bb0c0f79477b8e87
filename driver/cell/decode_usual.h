/* Fields in just the formats of the specs, as nearly every file has them, read at fixed offsets.
 * Included by decode_record.c alone. */
#ifndef IENC_CELL_DECODE_USUAL_H
#define IENC_CELL_DECODE_USUAL_H

#include "cell/decoder.h"

typedef enum ienc_usual_result {
    USUAL_NO_MEMORY,
    USUAL_READ,
    USUAL_LEFT, /* left to the general reader, which also reports a wrong size */
} ienc_usual_result;

enum { VRID_ROW = 8, FRID_ROW = 12, FOID_ROW = 8, SG2D_ROW = 8, SG3D_ROW = 12 };
enum { FSPT_ROW = 8, VRPT_ROW = 9, NAME_SIZE = 5, ATTL_SIZE = 2 };

static inline uint16_t load16(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

static inline ienc_usual_result usual_points(ienc_arena *arena, ienc_draft_rows *to,
                                             ienc_bytes rows, size_t row_size)
{
    const size_t count = rows.size / row_size;
    const bool deep = row_size == SG3D_ROW;
    if (count == 0 || count * row_size != rows.size)
        return USUAL_LEFT;
    if (!ienc_arena_reserve(arena, &to->points, to->points.count + count) ||
        (deep && !ienc_arena_reserve(arena, &to->depths, to->depths.count + count)))
        return USUAL_NO_MEMORY;

    ienc_point *point = to->points.items + to->points.count;
    for (const uint8_t *row = rows.data; row < rows.data + rows.size; row += row_size) {
        *point++ = (ienc_point){(int32_t)iso8211_load32(row + 4), (int32_t)iso8211_load32(row)};
        if (deep)
            to->depths.items[to->depths.count++] = (int32_t)iso8211_load32(row + 8);
    }
    to->points.count += count;
    return USUAL_READ;
}

static inline ienc_usual_result usual_pointers(ienc_arena *arena, ienc_draft_rows *to,
                                               ienc_bytes rows, size_t row_size)
{
    const size_t count = rows.size / row_size;
    if (count == 0 || count * row_size != rows.size)
        return USUAL_LEFT;
    if (!ienc_arena_reserve(arena, &to->pointers, to->pointers.count + count))
        return USUAL_NO_MEMORY;

    ienc_pointer *pointer = to->pointers.items + to->pointers.count;
    for (const uint8_t *row = rows.data; row < rows.data + rows.size; row += row_size)
        *pointer++ =
            (ienc_pointer){.kind = row[0],
                           .id = iso8211_load32(row + 1),
                           .orientation = row[NAME_SIZE],
                           .usage = row[NAME_SIZE + 1],
                           .topology = row_size == VRPT_ROW ? row[NAME_SIZE + 2] : IENC_NULL,
                           .mask = row[row_size - 1]};
    to->pointers.count += count;
    return USUAL_READ;
}

static inline ienc_usual_result usual_attributes(ienc_decoder *d, ienc_bytes rows)
{
    while (iso8211_has_row(rows)) {
        ienc_raw_attribute attribute = {{rows.data + ATTL_SIZE, 0}, load16(rows.data)};
        while (ATTL_SIZE + attribute.value.size < rows.size &&
               attribute.value.data[attribute.value.size] != ISO8211_UNIT_TERMINATOR)
            attribute.value.size++;
        if (!ienc_array_push(&d->attributes, attribute))
            return USUAL_NO_MEMORY;
        ienc_bytes_skip(&rows, ATTL_SIZE + attribute.value.size + 1);
    }
    return USUAL_READ;
}

static inline ienc_usual_result usual_identifier(ienc_record_draft *r, ienc_tag tag, ienc_bytes row)
{
    const uint8_t *at = row.data;
    if (tag == TAG_VRID && row.size == VRID_ROW) {
        r->vector.kind = at[0];
        r->vector.id = iso8211_load32(at + 1);
        r->vector.version = load16(at + 5);
        r->vector.instruction = ienc_instruction_of(at[7]);
    } else if (tag == TAG_FRID && row.size == FRID_ROW) {
        r->feature.id = iso8211_load32(at + 1);
        r->feature.primitive = at[5];
        r->feature.group = at[6];
        r->feature.class_code = load16(at + 7);
        r->feature.version = load16(at + 9);
        r->feature.instruction = ienc_instruction_of(at[11]);
    } else if (tag == TAG_FOID && row.size == FOID_ROW) {
        r->feature.lnam = ienc_lnam_make(load16(at), iso8211_load32(at + 2), load16(at + 6));
    } else {
        return USUAL_LEFT;
    }
    return USUAL_READ;
}

static inline ienc_usual_result ienc_decode_usual(ienc_decoder *d, ienc_record_draft *r,
                                                  ienc_tag tag, ienc_bytes rows)
{
    switch (tag) {
    case TAG_SG2D:
        return usual_points(&d->cell->arena, &r->rows, rows, SG2D_ROW);
    case TAG_SG3D:
        return usual_points(&d->cell->arena, &r->rows, rows, SG3D_ROW);
    case TAG_VRPT:
        return usual_pointers(&d->cell->arena, &r->rows, rows, VRPT_ROW);
    case TAG_FSPT:
        return usual_pointers(&d->cell->arena, &r->rows, rows, FSPT_ROW);
    case TAG_ATTF:
    case TAG_ATTV:
        return usual_attributes(d, rows);
    default:
        return usual_identifier(r, tag, rows);
    }
}

#endif
