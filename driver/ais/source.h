/* A log as rows of layers. Every error and warning names the file. */
#ifndef IENC_AIS_SOURCE_H
#define IENC_AIS_SOURCE_H

#include "ais/layers.h"
#include "ais/track.h"

CPL_C_START

#define IENC_AIS_DEFAULT_GAP "900" /* seconds: five reports of a moored vessel */
#define IENC_AIS_DEFAULT_JUMP "5000"

typedef struct ienc_ais_source ienc_ais_source;
typedef struct ienc_ais_cursor ienc_ais_cursor;

/* Checks the open options, and reads nothing yet. `reporter` hears of the log's faults once, when
 * the log is first read to its end; it may be NULL, or must outlive the source. */
ienc_status ienc_ais_source_open(const char *path, CSLConstList options,
                                 const ienc_reporter *reporter, ienc_ais_source **source,
                                 ienc_error *error);

/* The argument may be NULL. Close its cursors first. */
void ienc_ais_source_close(ienc_ais_source *source);

/* Starts before the first row of `layer`. Cursors are independent of each other. */
ienc_status ienc_ais_cursor_open(ienc_ais_source *source, const ienc_ais_layer *layer,
                                 ienc_ais_cursor **cursor, ienc_error *error);

/* Gives the next row, valid until the next call; NULL after the last. */
ienc_status ienc_ais_cursor_next(ienc_ais_cursor *cursor, const ienc_ais_row **row,
                                 ienc_error *error);

/* The argument may be NULL. */
void ienc_ais_cursor_close(ienc_ais_cursor *cursor);

CPL_C_END

#endif
