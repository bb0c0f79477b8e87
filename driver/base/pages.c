#define _DEFAULT_SOURCE /* for madvise() */

#include "base/pages.h"

#include <stdlib.h>

#ifdef __linux__
#include <stdatomic.h>
#include <sys/mman.h>
#endif

void ienc_pages_prefault(void *memory, size_t size)
{
#ifdef MADV_POPULATE_WRITE
    /* The whole pages in it. Where pages are larger or the kernel older, the call just fails. */
    enum { PAGE = 4096, LEAST_PAGES = 8 };
    const size_t skipped = (PAGE - (uintptr_t)memory % PAGE) % PAGE;
    if (size >= (size_t)LEAST_PAGES * PAGE)
        (void)madvise((char *)memory + skipped, (size - skipped) / PAGE * PAGE,
                      MADV_POPULATE_WRITE);
#else
    (void)memory;
    (void)size;
#endif
}

#ifdef MADV_HUGEPAGE

/* A smaller request does not get the spare page, which a larger cell may need. */
enum { LEAST_WANTED = IENC_HUGE_PAGE / 32 };

static void *_Atomic spare;

void *ienc_pages_take(size_t wanted, size_t *size)
{
    /* Rounded to the nearest, so that at most half a new page is wasted. */
    const size_t count = (wanted + IENC_HUGE_PAGE / 2) / IENC_HUGE_PAGE;
    *size = MAX(count, 1) * IENC_HUGE_PAGE;
    void *memory = wanted >= LEAST_WANTED && count <= 1 ? atomic_exchange(&spare, NULL) : NULL;
    if (memory != NULL || count == 0)
        return memory;
    if ((memory = aligned_alloc(IENC_HUGE_PAGE, *size)) == NULL)
        return NULL;
    /* Where the kernel declines, the pages are just the usual ones. */
    (void)madvise(memory, *size, MADV_HUGEPAGE);
    ienc_pages_prefault(memory, MIN(wanted, *size));
    return memory;
}

void ienc_pages_give_back(void *memory, size_t size)
{
    free(size == IENC_HUGE_PAGE ? atomic_exchange(&spare, memory) : memory);
}

#else

void *ienc_pages_take(size_t wanted, size_t *size)
{
    (void)wanted;
    *size = 0;
    return NULL;
}

void ienc_pages_give_back(void *memory, size_t size)
{
    (void)size;
    free(memory);
}

#endif
