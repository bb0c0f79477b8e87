/* An exchange set under construction, in a temporary folder beside its final place. */
#ifndef IENC_EXCHANGE_CRATE_H
#define IENC_EXCHANGE_CRATE_H

#include "exchange/contents.h"

/* Close a crate whether or not it opened. */
typedef struct ienc_crate {
    const char *root, *staging;
    ienc_catalogue catalogue; /* its first entry is for itself */
    ienc_text_set names;      /* those of the entries after it */
    IENC_ARRAY(const char *) sources;
    ienc_arena arena;
} ienc_crate;

/* Starts the set `folder`/ENC_ROOT, which must not exist unless `overwrite`. */
ienc_status ienc_crate_open(ienc_crate *crate, const char *folder, bool overwrite,
                            ienc_error *error);

/* Copies the file at `source` into the set as `name`, and lists it with `limits` (or NULL). The
 * same content under the same name is taken once; other content is an error. */
ienc_status ienc_crate_add(ienc_crate *crate, const char *source, const char *name,
                           const ienc_extent *limits, ienc_error *error);

/* Writes the catalogue under `name`, and moves the set into its place. */
ienc_status ienc_crate_seal(ienc_crate *crate, const char *name, ienc_error *error);

/* Removes whatever was not sealed. */
void ienc_crate_close(ienc_crate *crate);

#endif
