/* The one way in which a new file or folder takes the place of an old one. */
#ifndef IENC_BASE_REPLACE_H
#define IENC_BASE_REPLACE_H

#include "base/error.h"

CPL_C_START

/* Renames `source`, a file or a folder, to `target` on the same file system. Its content reaches
 * the disk first, so a crash leaves either the old content or the new. It gets the permissions of
 * what it replaces (base/permissions.h), and so does each file in a folder.
 * On error both are as they were, and the message names `target`. */
ienc_status ienc_replace(const char *source, const char *target, ienc_error *error);

CPL_C_END

#endif
