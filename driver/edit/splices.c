#include "edit/splices.h"

enum {
    /* A splice needs a record of its own, which costs as much as this many rows. */
    ROWS_PER_RECORD = 8,
    /* Lists that differ by more insertions and deletions count as wholly different. */
    MOST_EDITS = 1024,
    LAST_ROW = UINT16_MAX - 1,
};

/* Rows `before` to `before_end` become rows `after` to `after_end`. */
typedef struct hunk {
    long before, before_end, after, after_end;
} hunk;

/* Last to first. */
typedef IENC_ARRAY(hunk) hunk_list;

/* E. W. Myers, "An O(ND) difference algorithm and its variations", 1986. `reach` holds, for each
 * number of edits and each diagonal, how many rows of `before` they get through. */
typedef struct search {
    const ienc_hash *before, *after;
    long before_count, after_count;
    IENC_ARRAY(long) reach;
} search;

static long *reach_at(const search *state, long edits, long diagonal)
{
    return &state->reach.items[edits * (edits + 1) / 2 + (diagonal + edits) / 2];
}

static bool comes_by_insertion(const search *state, long edits, long diagonal)
{
    return diagonal == -edits ||
           (diagonal != edits &&
            *reach_at(state, edits - 1, diagonal - 1) < *reach_at(state, edits - 1, diagonal + 1));
}

/* Fills in `reach` for this number of edits. True if it gets to the end of both lists. */
static bool advance(const search *state, long edits)
{
    for (long diagonal = -edits; diagonal <= edits; diagonal += 2) {
        long x = 0;
        if (edits > 0)
            x = comes_by_insertion(state, edits, diagonal)
                    ? *reach_at(state, edits - 1, diagonal + 1)
                    : *reach_at(state, edits - 1, diagonal - 1) + 1;
        while (x < state->before_count && x - diagonal < state->after_count &&
               state->before[x] == state->after[x - diagonal])
            x++;
        *reach_at(state, edits, diagonal) = x;
        if (x == state->before_count && x - diagonal == state->after_count)
            return true;
    }
    return false;
}

static bool trace_back(const search *state, long edits, hunk_list *hunks)
{
    for (long diagonal = state->before_count - state->after_count; edits > 0; edits--) {
        const bool inserted = comes_by_insertion(state, edits, diagonal);
        diagonal += inserted ? 1 : -1;
        const long x = *reach_at(state, edits - 1, diagonal), y = x - diagonal;
        const hunk edit = {x, x + !inserted, y, y + inserted};
        if (!ienc_array_push(hunks, edit))
            return false;
    }
    return true;
}

/* All but the common head and tail. */
static hunk whole_difference(const search *state)
{
    hunk all = {0, state->before_count, 0, state->after_count};
    while (all.before < MIN(all.before_end, all.after_end) &&
           state->before[all.before] == state->after[all.before])
        all.after = ++all.before;
    while (all.before < MIN(all.before_end, all.after_end) &&
           state->before[all.before_end - 1] == state->after[all.after_end - 1])
        all.before_end--, all.after_end--;
    return all;
}

static bool find_hunks(search *state, hunk_list *hunks)
{
    for (long edits = 0; edits <= MOST_EDITS; edits++) {
        if (!ienc_array_reserve(&state->reach, (edits + 1) * (edits + 2) / 2))
            return false;
        if (advance(state, edits))
            return trace_back(state, edits, hunks);
    }
    return ienc_array_push(hunks, whole_difference(state));
}

/* Joins hunks that are at most `gap` rows apart. Returns how many splices they then need. */
static size_t join_hunks(hunk_list *hunks, long gap)
{
    size_t count = 0, splices = 0;
    ienc_array_for (const hunk, next, hunks) {
        hunk *last = count > 0 ? &hunks->items[count - 1] : NULL;
        if (last != NULL && last->before - next->before_end <= gap) {
            last->before = next->before;
            last->after = next->after;
        } else {
            hunks->items[count++] = *next;
        }
    }
    hunks->count = count;
    ienc_array_for (const hunk, each, hunks) {
        const long removed = each->before_end - each->before, added = each->after_end - each->after;
        splices += removed > 0 && added > 0 && removed != added ? 2 : 1;
    }
    return splices;
}

static ienc_status add_splice(ienc_splices *splices, uint8_t instruction, long first, long count,
                              ienc_error *error)
{
    if (count == 0)
        return IENC_OK;
    if (first + 1 > LAST_ROW || count > LAST_ROW)
        return ienc_fail(error, IENC_INVALID,
                         "row %ld changes, and an update reaches only the first %d", first + count,
                         LAST_ROW);
    const ienc_splice splice = {instruction, (uint16_t)(first + 1), (uint16_t)count};
    return ienc_array_push(splices, splice) ? IENC_OK : ienc_out_of_memory(error);
}

static ienc_status make_splices(hunk_list *hunks, size_t most, ienc_splices *splices,
                                ienc_error *error)
{
    for (long gap = ROWS_PER_RECORD; join_hunks(hunks, gap) > most;)
        gap += gap / 2;
    for (size_t i = hunks->count; i-- > 0;) {
        const hunk *each = &hunks->items[i];
        const long removed = each->before_end - each->before, added = each->after_end - each->after;
        const long modified = MIN(removed, added);
        IENC_TRY(add_splice(splices, IENC_MODIFY, each->after, modified, error));
        IENC_TRY(add_splice(splices, IENC_INSERT, each->after + modified, added - modified, error));
        IENC_TRY(
            add_splice(splices, IENC_DELETE, each->after + modified, removed - modified, error));
    }
    return IENC_OK;
}

ienc_status ienc_splices_find(const ienc_row_hashes *before, const ienc_row_hashes *after,
                              size_t most, ienc_splices *splices, ienc_error *error)
{
    search state = {.before = before->items,
                    .after = after->items,
                    .before_count = (long)before->count,
                    .after_count = (long)after->count};
    hunk_list hunks = {0};
    splices->count = 0;
    const ienc_status status = find_hunks(&state, &hunks)
                                   ? make_splices(&hunks, most, splices, error)
                                   : ienc_out_of_memory(error);
    ienc_array_free(&state.reach);
    ienc_array_free(&hunks);
    return status;
}
