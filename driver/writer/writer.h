/* Makes a cell from OGR features: layers in either of the driver's layouts, or drawn by hand.
 * Features are copied as they come, and understood only at the end, since the DSID layer, which
 * gives the profile, the datum and the coordinate factor, may come last. */
#ifndef IENC_WRITER_WRITER_H
#define IENC_WRITER_WRITER_H

#include "ogr_api.h"

#include "cell/cell.h"
#include "profile/profile.h"

CPL_C_START

typedef struct ienc_writer ienc_writer;
typedef struct ienc_source_layer ienc_source_layer;

typedef struct ienc_writer_options {
    const char *path;      /* of the cell: gives DSNM, hints at the profile, starts each message */
    CSLConstList creation; /* KEY=VALUE, as docs/writing.md lists them; may be NULL */
    ienc_reporter reporter;

    /* For editing in place: the linked cell that the features are to go into and its profile,
     * which must outlive the writer. The cell stands in for a DSID layer, DSNM included. Features
     * then keep their RCID, new ones are numbered past its highest and take none of its LNAMs, and
     * edges are also cut wherever it has a connected node. Relations are kept as they are given,
     * and a feature that came from the cell may lack its geometry. Vectors are numbered afresh, and
     * every record has version 1. SNAP is 0 unless `creation` says otherwise. */
    const ienc_cell *previous;
    const ienc_profile *profile;
} ienc_writer_options;

/* Copies the path and the creation options, and refuses a bad one. */
ienc_status ienc_writer_new(const ienc_writer_options *options, ienc_writer **writer,
                            ienc_error *error);
void ienc_writer_free(ienc_writer *writer);

/* Starts a layer, which belongs to the writer: a class, EDGE_ATTRS or DSID. If `crs` is NULL, each
 * geometry's own is taken, and without that, longitude and latitude on the cell's datum. */
ienc_status ienc_writer_add_layer(ienc_writer *writer, const char *name, OGRSpatialReferenceH crs,
                                  ienc_source_layer **layer, ienc_error *error);

/* Copies a feature. Those of one layer have the same fields, though later ones may have more. */
ienc_status ienc_writer_add(ienc_writer *writer, ienc_source_layer *layer, OGRFeatureH feature,
                            ienc_error *error);

/* Builds a new linked cell, ready for ienc_cell_encode(). An error names the layer and feature.
 * Call this or ienc_writer_save(), once. */
ienc_status ienc_writer_finish(ienc_writer *writer, ienc_cell **cell, ienc_error *error);

/* After ienc_writer_finish(): the index in the cell's `features` of the record that holds the
 * feature added `number`th (from 0, over all layers), or its first part; else IENC_NONE. */
uint32_t ienc_writer_record_of(const ienc_writer *writer, size_t number);

/* Builds the cell and writes it to the path, whole or not at all. Warns of a name or size that the
 * profile forbids, and of update files beside it. */
ienc_status ienc_writer_save(ienc_writer *writer, ienc_error *error);

/* Gives the error that one feature of the layer `layer_name` would cause by its class, values or
 * geometry, and no warnings. The geometry's CRS is its own. */
ienc_status ienc_writer_check(const ienc_writer_options *options, const char *layer_name,
                              OGRFeatureH feature, ienc_error *error);

CPL_C_END

#endif
