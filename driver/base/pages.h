/* Memory by the page. Above all on virtual machines, the fault at a page's first touch takes
 * longer than filling the page does. Where the system lacks the means, these do nothing. */
#ifndef IENC_BASE_PAGES_H
#define IENC_BASE_PAGES_H

#include "base/error.h"

CPL_C_START

enum { IENC_HUGE_PAGE = 2 << 20 };

/* Says that this memory is about to be filled, so that one call can supply all its pages. */
void ienc_pages_prefault(void *memory, size_t size);

/* Huge pages for about `wanted` bytes, with their size in `*size`; or NULL if memory is short or
 * they would not pay. Less than half a page gets one only if it is spare. */
void *ienc_pages_take(size_t wanted, size_t *size);

/* Keeps a single page as the process's one spare, for the next cell; frees anything else. */
void ienc_pages_give_back(void *memory, size_t size);

CPL_C_END

#endif
