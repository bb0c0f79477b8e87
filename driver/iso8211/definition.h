/* ISO/IEC 8211 field descriptions: which subfields a field has, and in what formats. */
#ifndef IENC_ISO8211_DEFINITION_H
#define IENC_ISO8211_DEFINITION_H

#include "base/buffer.h"

CPL_C_START

enum { ISO8211_FIELD_TERMINATOR = 0x1E, ISO8211_UNIT_TERMINATOR = 0x1F };

/* The standard allows tags of other sizes, and any number of subfields; no chart has them. */
enum { ISO8211_TAG_SIZE = 4, ISO8211_LABEL_SIZE = 16, ISO8211_MAX_SUBFIELDS = 32 };

typedef enum iso8211_format {
    ISO8211_TEXT,     /* A, and R, whose digits are for the caller to read */
    ISO8211_INTEGER,  /* I: decimal digits */
    ISO8211_UNSIGNED, /* b1w, and B(n) of up to 64 bits: least significant byte first */
    ISO8211_SIGNED,   /* b2w */
    ISO8211_OPAQUE,   /* any other binary form */
} iso8211_format;

typedef struct iso8211_subfield {
    char label[ISO8211_LABEL_SIZE];
    iso8211_format format;
    uint32_t width; /* in bytes; 0 if a unit terminator ends it */
} iso8211_subfield;

typedef struct iso8211_definition {
    char tag[ISO8211_TAG_SIZE + 1];
    bool repeats;       /* its subfields form a row that is repeated to the end of the field */
    bool spare_formats; /* there were more than labels, and the rest is dropped */
    size_t subfield_count;
    iso8211_subfield subfields[ISO8211_MAX_SUBFIELDS];
} iso8211_definition;

/* A field as a program expects and writes it. */
typedef struct iso8211_spec {
    const char *tag;
    const char *parent;   /* its place in the record's tree; NULL for the root */
    const char *controls; /* nine bytes: "1600;&   " */
    const char *name;
    const char *labels;  /* "*ATTL!ATVL" */
    const char *formats; /* "(b12,A)" */
} iso8211_spec;

/* Parses the labels and the format controls of the field `tag`. */
ienc_status iso8211_definition_parse(iso8211_definition *definition, const char *tag,
                                     ienc_bytes labels, ienc_bytes formats, ienc_error *error);

ienc_status iso8211_definition_of_spec(iso8211_definition *definition, const iso8211_spec *spec,
                                       ienc_error *error);

/* Whether a subfield of a numeric format has room for `number`. */
bool iso8211_subfield_holds(const iso8211_subfield *subfield, int64_t number);

CPL_C_END

#endif
