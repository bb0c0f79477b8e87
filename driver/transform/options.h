/* What a user may say about a change of datum, in a command's flags or in a dataset's options. */
#ifndef IENC_TRANSFORM_OPTIONS_H
#define IENC_TRANSFORM_OPTIONS_H

#include "base/error.h"

CPL_C_START

/* Zeroed, they leave the choice to PROJ. */
typedef struct ienc_transform_options {
    const char *operation; /* the user's own, as `ogr2ogr -ct` takes it; or NULL */
    double epoch;          /* of positions in WGS 84 or an ITRF, as a decimal year; or 0 */
    bool refuses_ballpark;
} ienc_transform_options;

/* Each checks the text, and refuses it if the other has been set. An operation must outlive the
 * options. An epoch is a year such as 2027.0, or a date. */
ienc_status ienc_transform_set_operation(ienc_transform_options *options, const char *text,
                                         ienc_error *error);
ienc_status ienc_transform_set_epoch(ienc_transform_options *options, const char *text,
                                     ienc_error *error);

CPL_C_END

#endif
