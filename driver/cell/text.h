/* The text of a file that is being decoded. Its encoding is decided for the whole cell, so what
 * is not plain ASCII waits here until the last record has been read. */
#ifndef IENC_CELL_TEXT_H
#define IENC_CELL_TEXT_H

#include "cell/codec.h"

/* A value that is not yet UTF-8, and the pointer that is to point at it. */
typedef struct ienc_raw_text {
    ienc_bytes bytes;
    const char **place;
} ienc_raw_text;

typedef IENC_ARRAY(ienc_raw_text) ienc_raw_texts;

/* A NATF field with its terminator. Where its values end depends on the encoding. */
typedef struct ienc_national_field {
    ienc_bytes content;
    size_t feature;
} ienc_national_field;

typedef struct ienc_pending_text {
    ienc_raw_texts plain; /* of the header, ATTF, ATTV and FFPT */
    IENC_ARRAY(ienc_national_field) national;
    ienc_arena copies; /* of the bytes of both */
} ienc_pending_text;

/* Sets `*place`, which must not move, to a copy of `bytes` in `arena`: now if they are ASCII,
 * else in ienc_text_settle(). False if memory is short. */
bool ienc_text_store(ienc_pending_text *pending, ienc_arena *arena, ienc_bytes bytes,
                     const char **place);

/* Keeps a NATF field of the feature with this index. False if memory is short. */
bool ienc_text_store_national(ienc_pending_text *pending, ienc_bytes content, size_t feature);

/* Finds the encodings, converts all that is pending and adds the national attributes. */
ienc_status ienc_text_settle(ienc_pending_text *pending, ienc_cell *cell,
                             const ienc_decode_options *options, ienc_decode_report *report,
                             ienc_error *error);

#endif
