/* Reads a field's subfields in the order that a program expects, wherever and in whatever
 * formats the file has them. */
#ifndef IENC_ISO8211_VIEW_H
#define IENC_ISO8211_VIEW_H

#include "iso8211/digits.h"
#include "iso8211/reader.h"

CPL_C_START

typedef struct iso8211_value {
    int64_t number;   /* where the spec has a number; 64 bits of B(64) are kept as they are */
    ienc_bytes bytes; /* where it has text; without terminator or padding */
} iso8211_value;

typedef struct iso8211_view {
    iso8211_definition found, expected;
    uint8_t slots[ISO8211_MAX_SUBFIELDS]; /* the place in `expected` of each subfield found */
    bool as_expected;                     /* the two agree in order, formats and widths */
} iso8211_view;

/* Matches the file's description of a field with `spec`. A text that the file lacks reads as
 * empty; a number that it lacks is an error. */
ienc_status iso8211_view_open(iso8211_view *view, const iso8211_reader *reader,
                              const iso8211_spec *spec, ienc_error *error);

/* The content of a field without its terminator: the rows. */
static inline ienc_bytes iso8211_field_rows(const iso8211_field *field)
{
    ienc_bytes rows = field->content;
    rows.size -= rows.size > 0 && rows.data[rows.size - 1] == ISO8211_FIELD_TERMINATOR;
    return rows;
}

/* Takes one row from `rows`, and gives one of `values` for each subfield of the spec. */
ienc_status iso8211_view_read(const iso8211_view *view, ienc_bytes *rows, iso8211_value *values,
                              ienc_error *error);

/* Whether `rows` holds more than a stray terminator or padding. */
static inline bool iso8211_has_row(ienc_bytes rows)
{
    return rows.size > 1;
}

/* The unsigned number in `width` bytes, least significant first. */
static inline uint64_t iso8211_load(const uint8_t *bytes, size_t width)
{
    uint64_t number = 0;
    while (width-- > 0)
        number = number << 8 | bytes[width];
    return number;
}

CPL_C_END

#endif
