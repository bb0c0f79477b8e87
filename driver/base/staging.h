/* An output is written in a hidden folder beside its place, and moved there when it is whole. */
#ifndef IENC_BASE_STAGING_H
#define IENC_BASE_STAGING_H

#include "base/arena.h"
#include "base/file.h"

CPL_C_START

typedef struct ienc_staging {
    const char *target;
    const char *path;    /* where to write the dataset, a file or a folder */
    const char *scratch; /* a folder for what is not to be kept */
    const char *folder;  /* that holds `path` */
    ienc_arena arena;
} ienc_staging;

/* Makes the folders, those of `target` too. Discard the draft even after a failure. */
ienc_status ienc_staging_begin(ienc_staging *draft, const char *target, ienc_error *error);

/* Moves the dataset to its place with ienc_replace(), after the files beside it. Unless
 * `may_replace`, it is an error if one of them has come to exist there. */
ienc_status ienc_staging_publish(ienc_staging *draft, bool may_replace, ienc_error *error);

/* Removes what is left of the draft. */
void ienc_staging_discard(ienc_staging *draft);

/* Turns the paths of drafts in a message into those that their files are to have. */
void ienc_staging_reword(char *message);

/* Removes the drafts that killed runs left in `folder` for any of these targets. */
ienc_status ienc_staging_sweep(const char *folder, const char *const *targets, size_t count,
                               ienc_error *error);

CPL_C_END

#endif
