/* An exchange set under construction, in a temporary folder beside its final place. */
#ifndef IENC_EXCHANGE_SET_WRITER_H
#define IENC_EXCHANGE_SET_WRITER_H

#include "base/staging.h"
#include "base/text_set.h"
#include "exchange/contents.h"

/* Close a writer whether or not it opened. */
typedef struct ienc_set_writer {
    ienc_staging draft;
    ienc_catalogue catalogue; /* its first entry is for itself */
    ienc_text_set names;      /* those of the entries after it */
    IENC_ARRAY(const char *) sources;
    ienc_arena arena;
} ienc_set_writer;

/* Starts the set `folder`/ENC_ROOT, which must not exist unless `overwrite`. */
ienc_status ienc_set_writer_open(ienc_set_writer *writer, const char *folder, bool overwrite,
                                 ienc_error *error);

/* Copies the file at `source` into the set as `name`, and lists it with `limits` (or NULL). The
 * same content under the same name is taken once; other content is an error. */
ienc_status ienc_set_writer_add(ienc_set_writer *writer, const char *source, const char *name,
                                const ienc_extent *limits, ienc_error *error);

/* Writes the catalogue under `name`. The draft is then ready to be published. */
ienc_status ienc_set_writer_finish(ienc_set_writer *writer, const char *name, ienc_error *error);

/* Removes a set that was not published. */
void ienc_set_writer_close(ienc_set_writer *writer);

#endif
