/* Features for the writer, given as text. */
#ifndef IENC_TESTS_WRITER_DRAWING_H
#define IENC_TESTS_WRITER_DRAWING_H

#include "support/test.h"
#include "writer/writer.h"

typedef struct drawn {
    const char *layer;
    const char *wkt;    /* or NULL */
    const char *fields; /* "OBJNAM=Pier|COLOUR=3,4", all of type String; or NULL */
} drawn;

#define DRAWING_PATH TEST_FOLDER "/8R6A0127.000"

/* A list of features that ends itself. */
#define DRAWING(...) ((const drawn[]){__VA_ARGS__, {NULL, NULL, NULL}})

/* Makes the source one that came from a cell. */
#define DRAWN_HEADER                                                                               \
    {                                                                                              \
        "DSID", NULL, "PROFILE=ru"                                                                 \
    }

OGRFeatureH drawn_feature(const drawn *feature);

/* Adds each feature as a layer of its own. */
ienc_status drawing_add(ienc_writer *writer, const drawn *features, ienc_error *error);

/* Builds a cell for DRAWING_PATH; `options` are like the fields of a feature. */
ienc_status drawing_build(const char *options, const drawn *features, ienc_cell **cell,
                          ienc_error *error);

/* As drawing_build(), but ends the test on an error. */
ienc_cell *drawing_cell(const char *options, const drawn *features);

/* The message with which drawing_build() refuses; "" if it does not. */
const char *drawing_refusal(const char *options, const drawn *features);

/* A feature's attributes as "75=3,4|116=Pier", valid until the next call. */
const char *drawing_values(const ienc_attribute *attributes, size_t count);
#define VALUES_OF(record) drawing_values((record)->attributes, (record)->attribute_count)

#endif
