/* The values and the geometry of a layer's rows, worked out when they are asked for. */
#ifndef IENC_LAYOUT_ROW_H
#define IENC_LAYOUT_ROW_H

#include "cell/box.h"
#include "cell/shape.h"
#include "exchange/support.h"
#include "layout/layout.h"

CPL_C_START

/* The value of one field, in the member that the field's type names. */
typedef struct ienc_field_value {
    int field;
    uint32_t length; /* of a text */
    bool null;
    union {
        int64_t integer;
        double real;
        const char *text;
    } as;
} ienc_field_value;

/* Zero it, and set `layout`. It reads the rows of any `layer` that is set. What it gives is valid
 * until the next call. */
typedef struct ienc_row_reader {
    const ienc_layout *layout;
    const ienc_layer *layer;
    IENC_ARRAY(ienc_field_value) values; /* at most one a field; a field without one is unset */
    ienc_shape shape;

    const ienc_row *last; /* whose values `values` has, or NULL */
    char lnam[IENC_LNAM_DIGITS + 1];
    ienc_buffer text;
    ienc_arena texts;
    ienc_support_finder files;
    IENC_ARRAY(uint32_t) places; /* of each field's value in `values`, where it has one */
} ienc_row_reader;

/* Sets `values`. */
ienc_status ienc_row_read_values(ienc_row_reader *reader, const ienc_row *row, ienc_error *error);

/* Outlines `shape`, and gives the primitive that it is: IENC_PRIMITIVE_NONE if it is empty. */
ienc_status ienc_row_read_shape(ienc_row_reader *reader, const ienc_row *row, uint8_t *primitive,
                                ienc_error *error);

void ienc_row_reader_free(ienc_row_reader *reader);

/* The bounds of a row's geometry, without building it. */
ienc_box ienc_row_box(const ienc_cell *cell, const ienc_row *row);

CPL_C_END

#endif
