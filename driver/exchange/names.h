/* A set of texts, each with the number of its arrival. A zeroed set is empty. */
#ifndef IENC_EXCHANGE_NAMES_H
#define IENC_EXCHANGE_NAMES_H

#include "base/arena.h"
#include "base/array.h"
#include "base/map.h"

CPL_C_START

typedef struct ienc_names {
    IENC_ARRAY(const char *) texts; /* in order of arrival */
    bool any_case;                  /* ASCII letters match in either case; set it while empty */
    ienc_map index;
    ienc_arena arena;
} ienc_names;

/* The number of `text`, or IENC_NONE. */
uint32_t ienc_names_find(const ienc_names *names, const char *text);

/* Adds a copy of `text` unless it is there. Returns its number, or IENC_NONE if memory is short.
 * `added` may be NULL. */
uint32_t ienc_names_add(ienc_names *names, const char *text, bool *added);

void ienc_names_free(ienc_names *names);

CPL_C_END

#endif
