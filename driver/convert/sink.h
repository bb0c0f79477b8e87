/* A dataset being written, in any format, with the layers of another. */
#ifndef IENC_CONVERT_SINK_H
#define IENC_CONVERT_SINK_H

#include "base/array.h"
#include "base/journal.h"
#include "convert/format.h"
#include "transform/projector.h"

CPL_C_START

typedef struct ienc_sink {
    /* Set by the caller. */
    const ienc_output_format *format;
    const char *path;
    GDALDatasetH model;       /* gives the layers, their field domains and the metadata */
    OGRSpatialReferenceH crs; /* may be NULL */
    ienc_trap *trap;          /* of the thread that is writing */

    GDALDatasetH dataset; /* with a file for each layer, that of the newest */
    bool is_in_transaction;
    OGRSpatialReferenceH storable_crs; /* what `crs` has become, if no format could store it */
    ienc_text_set domains;             /* that the dataset has */
    IENC_ARRAY(struct ienc_sink_layer) layers;
} ienc_sink;

/* Each function but the last two needs all earlier calls to have succeeded. */

ienc_status ienc_sink_open(ienc_sink *sink, ienc_error *error);

/* Creates the model's next layer. Only a GeoPackage takes features for an earlier one. */
ienc_status ienc_sink_add_layer(ienc_sink *sink, ienc_error *error);

/* Writes a feature of the model's layer number `layer`, and takes its geometry. */
ienc_status ienc_sink_write(ienc_sink *sink, int layer, OGRFeatureH feature, ienc_error *error);

/* Adds all layers of the model with their features, through `projector` unless that is NULL. */
ienc_status ienc_sink_copy(ienc_sink *sink, ienc_projector *projector, ienc_error *error);

/* Completes the dataset, and warns of what its format could not hold. */
ienc_status ienc_sink_close(ienc_sink *sink, ienc_error *error);

/* Gives up a dataset that was not closed; its files stay for the caller to remove. */
void ienc_sink_free(ienc_sink *sink);

CPL_C_END

#endif
