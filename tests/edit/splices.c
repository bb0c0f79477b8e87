#include "edit/splices.h"

#include <string.h>

#include "support/test.h"

static void apply(ienc_row_hashes *rows, const ienc_row_hashes *after, ienc_splice splice)
{
    const size_t first = splice.index - 1U;
    const size_t removed = splice.instruction == IENC_INSERT ? 0 : splice.count;
    const size_t added = splice.instruction == IENC_DELETE ? 0 : splice.count;
    REQUIRE(first + removed <= rows->count && first + added <= after->count);
    REQUIRE(ienc_array_reserve(rows, rows->count + added));
    memmove(rows->items + first + added, rows->items + first + removed,
            (rows->count - first - removed) * sizeof *rows->items);
    memcpy(rows->items + first, after->items + first, added * sizeof *rows->items);
    rows->count += added - removed;
}

TEST(splices_turn_a_list_into_a_random_edit_of_it_within_their_allowance)
{
    ienc_error error;
    uint64_t seed = 8211;
    for (int trial = 0; trial < 200; trial++) {
        ienc_row_hashes before = {0}, after = {0};
        ienc_splices splices = {0};
        /* Now and then, more edits than the search follows. */
        const uint32_t length = trial % 50 == 0 ? 3000 : test_random(&seed, 200);
        const uint32_t rarity = trial % 50 == 0 ? 3 : 3 + test_random(&seed, 60);
        REQUIRE(ienc_array_reserve(&before, 1) && ienc_array_reserve(&after, 1));
        for (uint32_t i = 0; i < length; i++) {
            const ienc_hash row = test_random(&seed, 50);
            const uint32_t fate = test_random(&seed, rarity);
            REQUIRE(fate == 0 || ienc_array_push(&before, row));
            REQUIRE(fate == 1 || ienc_array_push(&after, row));
        }
        const size_t most = 2 + test_random(&seed, 10);
        REQUIRE_OK(ienc_splices_find(&before, &after, most, &splices, &error));
        CHECK(splices.count <= most);
        ienc_array_for (const ienc_splice, splice, &splices)
            apply(&before, &after, *splice);
        REQUIRE(before.count == after.count);
        CHECK(memcmp(before.items, after.items, after.count * sizeof *after.items) == 0);
        ienc_array_free(&before);
        ienc_array_free(&after);
        ienc_array_free(&splices);
    }
}

TEST(a_row_beyond_a_16_bit_index_cannot_be_changed)
{
    ienc_error error;
    ienc_row_hashes before = {0};
    ienc_splices splices = {0};
    for (ienc_hash row = 0; row < 70000; row++)
        REQUIRE(ienc_array_push(&before, row));
    ienc_row_hashes after = before;
    after.count--;
    CHECK_FAILS(ienc_splices_find(&before, &after, 2, &splices, &error), IENC_INVALID,
                "row 70000 changes, and an update reaches only the first 65534");
    ienc_array_free(&before);
    ienc_array_free(&splices);
}
