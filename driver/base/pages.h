/* Allocates memory in pages. The page fault at first use takes longer than filling the page,
 * especially on virtual machines. On systems without the needed calls, these do nothing. */
#ifndef IENC_BASE_PAGES_H
#define IENC_BASE_PAGES_H

#include "base/error.h"

CPL_C_START

enum { IENC_HUGE_PAGE = 2 << 20 };

/* Says that this memory is about to be filled, so that one call can supply all its pages. */
void ienc_pages_prefault(void *memory, size_t size);

/* Huge pages for about `wanted` bytes, with their size in `*size`; NULL if memory is short or they
 * would not be faster. A request for less than half a page can get only the spare page. */
void *ienc_pages_take(size_t wanted, size_t *size);

/* Keeps a single page as the process's one spare, for the next cell; frees anything else. */
void ienc_pages_give_back(void *memory, size_t size);

CPL_C_END

#endif
