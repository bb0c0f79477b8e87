/* PROJ's context, and the operations that users write themselves. For transform/ only. */
#ifndef IENC_TRANSFORM_OPERATION_H
#define IENC_TRANSFORM_OPERATION_H

#include <proj.h>

#include "base/error.h"

/* How a message quotes an operation: a long one must leave room for the cause. */
#define IENC_OPERATION_FORMAT "the operation \"%.500s\""

/* A silent context that finds the database and the grids where GDAL's own do. NULL if memory is
 * short. */
PJ_CONTEXT *ienc_operation_context_new(void);

/* From a PROJ string, WKT or a URN. An error quotes the text and PROJ's reason. Destroy
 * `*operation` even after a failure. */
ienc_status ienc_operation_parse(PJ_CONTEXT *context, const char *text, PJ **operation,
                                 ienc_error *error);

#endif
