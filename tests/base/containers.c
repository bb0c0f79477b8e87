#include <string.h>

#include "base/arena.h"
#include "base/buffer.h"
#include "base/map.h"
#include "base/utf8.h"
#include "support/test.h"

TEST(a_map_finds_each_key_after_growing)
{
    ienc_map map = {0};
    for (uint32_t i = 0; i < 1000; i++)
        REQUIRE(ienc_map_put(&map, (uint64_t)i << 40, i));
    for (uint32_t i = 0; i < 1000; i++)
        CHECK_INT(ienc_map_get(&map, (uint64_t)i << 40), i);
    CHECK_INT(ienc_map_get(&map, 7), IENC_NONE);
    ienc_map_free(&map);
}

TEST(an_arena_keeps_small_and_large_pieces_apart)
{
    ienc_arena arena = {0};
    const char *before = ienc_arena_string(&arena, "before");
    char *large = ienc_arena_alloc(&arena, 1 << 20);
    const char *after = ienc_arena_printf(&arena, "%s %d", "after", 2);
    REQUIRE(large != NULL);
    memset(large, 'x', 1 << 20);
    CHECK_TEXT(before, "before");
    CHECK_TEXT(after, "after 2");
    CHECK(ienc_arena_zeroed(&arena, SIZE_MAX / 2, 4) == NULL);
    ienc_arena_free(&arena);
}

TEST(an_array_in_an_arena_keeps_its_items_as_it_grows)
{
    ienc_arena arena = {0};
    IENC_ARENA_ARRAY(size_t) squares = {0};
    for (size_t i = 0; i < 5000; i++)
        REQUIRE(ienc_arena_push(&arena, &squares, i * i));
    CHECK(!ienc_arena_reserve(&arena, &squares, SIZE_MAX / 4));
    for (size_t i = 0; i < 5000; i++)
        REQUIRE(squares.items[i] == i * i);
    ienc_arena_free(&arena);
}

TEST(an_arena_and_its_borrower_hand_out_different_memory)
{
    ienc_arena lender = {0}, borrower;
    const char *first = ienc_arena_string(&lender, "first");
    ienc_arena_borrow(&borrower, &lender);
    const char *borrowed = ienc_arena_join(&borrower, "bor", "", "rowed");
    const char *last = ienc_arena_string(&lender, "last");
    CHECK_INT(borrower.size, 0);
    CHECK_TEXT(borrowed, "borrowed");
    ienc_arena_free(&borrower);
    CHECK_TEXT(first, "first");
    CHECK_TEXT(last, "last");
    ienc_arena_free(&lender);
}

TEST(a_buffer_formats_text_of_any_length)
{
    ienc_buffer buffer = {0};
    ienc_buffer_printf(&buffer, "%.1f|%300s", 2.5, "end");
    CHECK_INT(buffer.size, 304);
    CHECK_CONTAINS(ienc_buffer_text(&buffer), "2.5|  ");
    CHECK_TEXT(ienc_buffer_text(&buffer) + 301, "end");
    ienc_buffer_free(&buffer);
}

TEST(repair_replaces_only_what_is_not_utf8)
{
    char text[] = "Волга \xC0\x80 长江\xE9\x95";
    ienc_utf8_repair(text);
    CHECK_TEXT(text, "Волга ?? 长江??");
}
