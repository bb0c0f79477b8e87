/* Writes an ISO/IEC 8211 file: its description, then record after record, field by field. */
#ifndef IENC_ISO8211_WRITER_H
#define IENC_ISO8211_WRITER_H

#include "iso8211/view.h"

CPL_C_START

typedef struct iso8211_entry {
    const char *tag;
    size_t position, length;
} iso8211_entry;

/* Zero it and set `out`. Running out of memory is reported when a record ends. */
typedef struct iso8211_writer {
    ienc_buffer *out;
    ienc_buffer area; /* the fields of the open record; a caller may append rows to it itself */
    IENC_ARRAY(iso8211_entry) entries;
} iso8211_writer;

/* Writes the data descriptive record. */
ienc_status iso8211_write_description(iso8211_writer *writer, const iso8211_spec *specs,
                                      size_t count, ienc_error *error);

/* Appends a row, one of `values` for each subfield, to the open field. A value that its subfield
 * cannot hold is IENC_INVALID. */
ienc_status iso8211_write_row(iso8211_writer *writer, const iso8211_definition *definition,
                              const iso8211_value *values, ienc_error *error);

/* Closes the field that holds the rows since the last one. `tag` must last until the record
 * ends. A `wide` field, one in UCS-2, gets a terminator of two bytes. */
void iso8211_end_field(iso8211_writer *writer, const char *tag, bool wide);

/* Writes a field of one row. */
ienc_status iso8211_write_field(iso8211_writer *writer, const iso8211_definition *definition,
                                const iso8211_value *values, ienc_error *error);

/* Appends the record of the fields since the last one to `out`. */
ienc_status iso8211_end_record(iso8211_writer *writer, ienc_error *error);

/* Frees all but `out`. */
void iso8211_writer_free(iso8211_writer *writer);

CPL_C_END

#endif
