/* Keeps the access rights of a file when it is replaced. */
#ifndef IENC_BASE_PERMISSIONS_H
#define IENC_BASE_PERMISSIONS_H

#include "base/error.h"

CPL_C_START

/* Gives `path` the owner, group, mode and ACL of `model`, if that exists. Only root may give a
 * file away, so an owner or a group that cannot be kept gets its rights by an ACL entry instead;
 * where the file system has no ACLs, a warning says who has lost them. */
ienc_status ienc_permissions_copy(const char *model, const char *path, ienc_error *error);

CPL_C_END

#endif
