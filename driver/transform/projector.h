/* Transforms geometries between CRSs, and reports the PROJ operations used; GDAL does not. */
#ifndef IENC_TRANSFORM_PROJECTOR_H
#define IENC_TRANSFORM_PROJECTOR_H

#include "ogr_api.h"
#include "ogr_srs_api.h"

#include "base/error.h"

CPL_C_START

/* For one thread at a time. It keeps what it has set up, which is the costly part. */
typedef struct ienc_projector ienc_projector;

/* NULL if memory is short. */
ienc_projector *ienc_projector_new(void);
void ienc_projector_free(ienc_projector *projector);

/* Chooses the CRSs for the calls that follow. Neither may be NULL. */
ienc_status ienc_projector_select(ienc_projector *projector, OGRSpatialReferenceH source,
                                  OGRSpatialReferenceH target, ienc_error *error);

/* The selection as a number, with which it can be made again at no cost. */
uint32_t ienc_projector_selection(const ienc_projector *projector);
void ienc_projector_reselect(ienc_projector *projector, uint32_t selection);

/* Transforms X and Y in place, each vertex by the best operation for its position, as ogr2ogr
 * does. Z is a depth, and stays. After an error the geometry is of no use. */
ienc_status ienc_projector_apply(ienc_projector *projector, OGRGeometryH geometry,
                                 ienc_error *error);

/* Receives a sentence that names both CRSs, the operation and its accuracy. */
typedef void (*ienc_operation_listener)(void *context, const char *sentence, bool is_ballpark);

/* Reports the operations used for the outermost vertices since the last selection. It may report
 * one several times. */
void ienc_projector_report(ienc_projector *projector, ienc_operation_listener listener,
                           void *context);

/* A new CRS in longitude, latitude order, from what OSRSetFromUserInput() takes. One that is
 * neither geographic nor projected is IENC_INVALID. Release it with OSRRelease(). */
ienc_status ienc_crs_parse(const char *text, OGRSpatialReferenceH *crs, ienc_error *error);
ienc_status ienc_crs_from_epsg(int epsg, OGRSpatialReferenceH *crs, ienc_error *error);

CPL_C_END

#endif
