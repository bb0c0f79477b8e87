/* Files of the source tree that are compiled into the binaries: all under profiles/,
 * data/styles/ and data/symbols/. */
#ifndef IENC_BASE_RESOURCE_H
#define IENC_BASE_RESOURCE_H

#include "base/buffer.h"

CPL_C_START

typedef struct ienc_resource {
    const char *path;   /* from the root of the source tree: "profiles/ru/classes.tsv" */
    ienc_bytes content; /* a NUL follows it */
} ienc_resource;

/* In order of path; an entry with a NULL path ends it. Written by cmake/embed.cmake. */
extern const ienc_resource ienc_resources[];

/* NULL if there is no such file. */
const ienc_resource *ienc_resource_find(const char *path);

CPL_C_END

#endif
