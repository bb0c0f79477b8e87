/* Takes positions from one CRS to another, and says how; GDAL does not. The writer, the editor,
 * merged sets and `ienc convert` all change datum here. docs/datums.md tells which operation is
 * used. */
#ifndef IENC_TRANSFORM_PROJECTOR_H
#define IENC_TRANSFORM_PROJECTOR_H

#include "ogr_api.h"

#include "profile/profile.h"
#include "transform/crs.h"
#include "transform/options.h"

CPL_C_START

typedef struct ienc_transform_request {
    ienc_transform_options options;
    const ienc_profile *profile; /* gives the frames and plates; NULL for the built-in ones */
    /* What messages tell the user to give, such as "--ct" and "--epoch". They must be constants. */
    const char *operation_option, *epoch_option;
} ienc_transform_request;

/* For one thread at a time. It keeps what it has set up, which is the costly part. */
typedef struct ienc_projector ienc_projector;

/* NULL if memory is short. */
ienc_projector *ienc_projector_new(void);
void ienc_projector_free(ienc_projector *projector);

/* Chooses the CRSs for the calls that follow. Only the user's own operation allows a NULL source.
 * An epoch that cannot apply between the two is an error. */
ienc_status ienc_projector_select(ienc_projector *projector, OGRSpatialReferenceH source,
                                  OGRSpatialReferenceH target,
                                  const ienc_transform_request *request, ienc_error *error);

/* The selection as a number, with which it can be made again at no cost. */
uint32_t ienc_projector_selection(const ienc_projector *projector);
void ienc_projector_reselect(ienc_projector *projector, uint32_t selection);

/* Transforms X and Y in place, each vertex by the best operation for its position, as ogr2ogr
 * does. Z is a depth, and stays. After an error the geometry is of no use. */
ienc_status ienc_projector_apply(ienc_projector *projector, OGRGeometryH geometry,
                                 ienc_error *error);
ienc_status ienc_projector_apply_position(ienc_projector *projector, double xy[2],
                                          ienc_error *error);

/* Receives a sentence that names both CRSs, the operation and its accuracy. */
typedef void (*ienc_operation_listener)(void *context, const char *sentence, bool is_ballpark);

/* Reports each operation that the selection has used and the projector has not yet reported. It
 * fails on a ballpark one if the options refuse those. It is quick enough to follow each geometry,
 * and must come before the results are kept. */
ienc_status ienc_projector_report(ienc_projector *projector, ienc_operation_listener listener,
                                  void *context, ienc_error *error);

/* The same, but only a ballpark operation is reported, as a warning about the file `path`. */
ienc_status ienc_projector_warn(ienc_projector *projector, const ienc_reporter *reporter,
                                const char *path, ienc_error *error);

CPL_C_END

#endif
