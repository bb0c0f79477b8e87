/* Splits the bytes of an ISO/IEC 8211 file into records and fields. */
#ifndef IENC_ISO8211_READER_H
#define IENC_ISO8211_READER_H

#include "base/array.h"
#include "base/repairs.h"
#include "base/stream.h"
#include "iso8211/definition.h"

CPL_C_START

enum { ISO8211_LEADER_SIZE = 24 };

typedef struct iso8211_field {
    const char *tag;    /* ISO8211_TAG_SIZE bytes, with no NUL */
    ienc_bytes content; /* with its terminator */
} iso8211_field;

typedef IENC_ARRAY(iso8211_field) iso8211_fields;

typedef struct iso8211_reader {
    iso8211_fields fields; /* of the current record; valid until the next is read */
    size_t record_number;  /* of the current record; the descriptive record is 0 */
    size_t record_offset;

    ienc_repairs *repairs; /* the caller's, or NULL */
    unsigned faults;       /* a bit for each kind that the current record has */

    ienc_stream stream; /* its `offset` is where the next record starts */
    bool at_end;
    size_t reused_size;      /* of each record's field area, once a leader is marked for reuse */
    ienc_buffer description; /* the descriptive record, which `descriptions` points into */
    iso8211_fields descriptions;
    size_t controls_size;
} iso8211_reader;

/* Whether the bytes start with the leader of a data descriptive record. */
bool iso8211_has_leader(ienc_bytes file);

/* Reads the data descriptive record. Close the reader whatever this returns. Faults whose meaning
 * is clear are added to `repairs`; if that is NULL, they are errors. */
ienc_status iso8211_reader_open(iso8211_reader *reader, ienc_bytes file, ienc_repairs *repairs,
                                ienc_error *error);

/* The same of a stream, which becomes the reader's. */
ienc_status iso8211_reader_open_stream(iso8211_reader *reader, ienc_stream *stream,
                                       ienc_repairs *repairs, ienc_error *error);

void iso8211_reader_close(iso8211_reader *reader);

/* Whether the file describes the field, and how. */
bool iso8211_reader_describes(const iso8211_reader *reader, const char *tag);
ienc_status iso8211_reader_definition(const iso8211_reader *reader, const char *tag,
                                      iso8211_definition *definition, ienc_error *error);

/* True once nothing but padding is left. */
static inline bool iso8211_reader_at_end(const iso8211_reader *reader)
{
    return reader->at_end;
}

/* Makes the next record the current one. An error has its place in it already. */
ienc_status iso8211_reader_next(iso8211_reader *reader, ienc_error *error);

/* Adds a fault of the current record to `repairs`, or fails with it if that is NULL. `what` is a
 * literal: the fault, a semicolon, and what is done about it. */
ienc_status iso8211_reader_forgive(const iso8211_reader *reader, ienc_repairs *repairs,
                                   const char *what, ienc_error *error);

/* Puts the current record's number and byte offset before the message of `error`. */
ienc_status iso8211_reader_locate(const iso8211_reader *reader, ienc_error *error);

CPL_C_END

#endif
