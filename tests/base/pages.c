#include <string.h>

#include "base/arena.h"
#include "base/pages.h"
#include "support/test.h"

/* Other systems give no pages at all. */
#ifdef __linux__

TEST(pages_are_rounded_to_the_nearest_and_one_is_kept_for_a_smaller_cell)
{
    size_t size, other_size;
    void *two = ienc_pages_take(IENC_HUGE_PAGE * 7 / 4, &size);
    REQUIRE(two != NULL && (uintptr_t)two % IENC_HUGE_PAGE == 0);
    CHECK_INT(size, 2 * IENC_HUGE_PAGE);
    ienc_pages_give_back(two, size);

    void *one = ienc_pages_take(IENC_HUGE_PAGE * 5 / 4, &size);
    CHECK_INT(size, IENC_HUGE_PAGE);
    CHECK(ienc_pages_take(IENC_HUGE_PAGE / 4, &other_size) == NULL);
    ienc_pages_give_back(one, size);
    CHECK(ienc_pages_take(100, &other_size) == NULL);
    CHECK(ienc_pages_take(IENC_HUGE_PAGE / 4, &size) == one);
    CHECK_INT(size, IENC_HUGE_PAGE);
    ienc_pages_give_back(one, size);
}

#endif

/* Counts the rounds in which an arena, filled past what it expected, kept its own mark. */
static void fill_arenas(void *rounds)
{
    enum { PIECE = 1 << 14, PIECES = 160 };
    const int mark = (int)((uintptr_t)rounds / sizeof(int) % UINT8_MAX);
    for (int round = 0; round < 20; round++) {
        ienc_arena arena = {0};
        uint8_t *pieces[PIECES];
        ienc_arena_expect(&arena, round % 2 == 0 ? IENC_HUGE_PAGE : IENC_HUGE_PAGE / 4);
        for (size_t i = 0; i < PIECES; i++)
            pieces[i] = memset(ienc_arena_alloc(&arena, PIECE), mark, PIECE);
        bool kept = true;
        for (size_t i = 0; i < PIECES; i++)
            kept &= pieces[i][0] == mark && pieces[i][PIECE - 1] == mark;
        *(int *)rounds += kept;
        ienc_arena_free(&arena);
    }
}

TEST(threads_never_share_the_spare_page)
{
    test_count_in_threads(fill_arenas, 20);
}
