/* A set of texts, numbered in the order in which they were added. A zeroed set is empty. */
#ifndef IENC_BASE_TEXT_SET_H
#define IENC_BASE_TEXT_SET_H

#include "base/arena.h"
#include "base/array.h"
#include "base/buffer.h"
#include "base/map.h"

CPL_C_START

typedef struct ienc_text_set_entry {
    size_t size;
    uint32_t value;
} ienc_text_set_entry;

typedef struct ienc_text_set {
    IENC_ARRAY(const char *) texts; /* in order of arrival */
    bool any_case;                  /* ASCII letters match in either case; set it while empty */
    IENC_ARRAY(ienc_text_set_entry) entries; /* in the same order */
    ienc_map index;
    ienc_arena arena;
} ienc_text_set;

/* The number of `text`, or IENC_NONE. */
uint32_t ienc_text_set_find(const ienc_text_set *set, const char *text);

/* Adds a copy of `text` unless it is there. Returns its number, or IENC_NONE if memory is short.
 * `added` may be NULL. */
uint32_t ienc_text_set_add(ienc_text_set *set, const char *text, bool *added);

/* Uses the set as a map, as ienc_map_at() does. The key may hold any bytes. */
uint32_t *ienc_text_set_at(ienc_text_set *set, ienc_bytes key);

void ienc_text_set_free(ienc_text_set *set);

CPL_C_END

#endif
