/* Between a cell and the bytes of its file. */
#ifndef IENC_CELL_CODEC_H
#define IENC_CELL_CODEC_H

#include "base/repairs.h"
#include "base/stream.h"
#include "cell/cell.h"

CPL_C_START

enum { IENC_ENCODING_NAME_SIZE = 32 };

typedef struct ienc_decode_options {
    /* Of national text, and of 8-bit text in general; NULL to find out. */
    const char *encoding;

    /* Asked once the records are read, and only if 8-bit text is neither ASCII nor UTF-8: the
     * code page that this producer uses in place of Latin-1, or NULL. May be NULL. */
    const char *(*legacy_encoding)(const ienc_cell *cell, void *context);
    void *context;
} ienc_decode_options;

/* What the text of a file turned out to be, and which faults of the file were forgiven. */
typedef struct ienc_decode_report {
    char encoding[IENC_ENCODING_NAME_SIZE]; /* "" if it is what the lexical levels say */
    uint32_t damaged_texts;                 /* values with bytes that are no character */
    bool doubtful;         /* national text was read as Latin-1, and does not look like it */
    char skipped_field[8]; /* the tag of a field that is not kept, or "" */
    ienc_repairs repairs;
} ienc_decode_report;

/* Decodes a base cell or an update into a new, linked cell. `options` and `report` may be NULL.
 * An error names the record and its byte offset, but not the file. */
ienc_status ienc_cell_decode(ienc_bytes file, const ienc_decode_options *options, ienc_cell **cell,
                             ienc_decode_report *report, ienc_error *error);

/* The same of a stream, which is still to be closed afterwards. */
ienc_status ienc_cell_decode_stream(ienc_stream *file, const ienc_decode_options *options,
                                    ienc_cell **cell, ienc_decode_report *report,
                                    ienc_error *error);

/* Decodes only the header, from as little as the first few kilobytes of a file; `head` may stop
 * anywhere after the DSID record. Says why if it is no S-57 cell: S-101, S-63, a catalogue. */
ienc_status ienc_header_decode(ienc_bytes head, ienc_arena *arena, ienc_header *header,
                               ienc_error *error);

/* Appends the file of `cell` to `out`: the header as it stands, DSSI counts too, then vectors and
 * features in array order. Text is encoded at the header's lexical levels, and a character that
 * they cannot hold is an error. An update (EXPP 2) gets its control fields. */
ienc_status ienc_cell_encode(const ienc_cell *cell, ienc_buffer *out, ienc_error *error);

/* The lowest lexical level that holds this UTF-8 text, or -1 if none does: it is not UTF-8, goes
 * beyond UCS-2, or holds a terminator (1E, 1F). */
int ienc_text_level(const char *text);

CPL_C_END

#endif
