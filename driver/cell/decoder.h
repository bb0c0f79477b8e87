/* The state that decode.c, which walks a file, shares with decode_record.c. */
#ifndef IENC_CELL_DECODER_H
#define IENC_CELL_DECODER_H

#include "cell/fields.h"
#include "cell/text.h"
#include "iso8211/view.h"

typedef struct ienc_raw_attribute {
    ienc_bytes value;
    uint16_t code;
} ienc_raw_attribute;

typedef struct ienc_raw_relation {
    ienc_bytes comment;
    ienc_lnam lnam;
    uint8_t indicator;
} ienc_raw_relation;

typedef struct ienc_known_tag {
    uint32_t key;
    ienc_tag tag;
    bool usual; /* its view is open, and as expected */
} ienc_known_tag;

/* Rows that go straight to the cell's arena. */
typedef struct ienc_draft_rows {
    IENC_ARENA_ARRAY(ienc_pointer) pointers;
    IENC_ARENA_ARRAY(ienc_point) points;
    IENC_ARENA_ARRAY(int32_t) depths;
} ienc_draft_rows;

/* What the fields of the current record have said so far, but for their text. */
typedef struct ienc_record_draft {
    uint32_t tags; /* a bit for each one seen */
    ienc_draft_rows rows;
    ienc_vector vector;
    ienc_feature feature;
} ienc_record_draft;

typedef struct ienc_decoder {
    iso8211_reader reader;
    ienc_cell *cell;
    ienc_decode_report report;
    ienc_pending_text text;
    bool identified; /* the DSID field has been read */

    ienc_known_tag known_tags[UINT8_MAX + 1];
    bool viewed[TAG_COUNT];
    iso8211_view views[TAG_COUNT];

    /* The text of the current record, in which a field may be repeated. */
    IENC_ARRAY(ienc_raw_attribute) attributes;
    IENC_ARRAY(ienc_raw_relation) relations;
} ienc_decoder;

/* cell/update.c keeps values above IENC_MODIFY for itself. */
static inline uint8_t ienc_instruction_of(int64_t number)
{
    return number <= IENC_MODIFY ? (uint8_t)number : (uint8_t)IENC_NULL;
}

/* Adds the reader's current record to the cell. */
ienc_status ienc_decode_record(ienc_decoder *decoder, ienc_error *error);

#endif
