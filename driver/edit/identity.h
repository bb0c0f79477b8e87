/* What an edit may not change in a feature, since no update could: its identity and its primitive.
 * The errors name neither the file nor the layer. */
#ifndef IENC_EDIT_IDENTITY_H
#define IENC_EDIT_IDENTITY_H

#include "edit/edit.h"

CPL_C_START

/* Fails if the FID names no record, as happens where a faulty cell repeats an RCID. */
ienc_status ienc_identity_check_fid(int64_t fid, ienc_error *error);

/* Fails if `feature` differs from `old` in RCID, OBJL, LNAM or primitive. Fills in those of the
 * three fields that it has left empty. */
ienc_status ienc_identity_keep(OGRFeatureH feature, OGRFeatureH old, ienc_error *error);

/* Fails if the geometry is of another primitive than a layer of this type holds. */
ienc_status ienc_identity_check_primitive(OGRGeometryH geometry, OGRwkbGeometryType layer_type,
                                          ienc_error *error);

/* Whether `edited` is the line or the area `saved` with the same vertices. `saved` may be NULL. */
bool ienc_identity_has_same_geometry(OGRFeatureH saved, OGRFeatureH edited);

CPL_C_END

#endif
