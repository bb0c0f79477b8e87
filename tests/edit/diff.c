#include "edit/diff.h"

#include <string.h>

#include "cell/codec.h"
#include "cell/update.h"
#include "edit/align.h"
#include "edit/changes.h"
#include "lattice.h"
#include "support/test.h"

#define BUOY(identifier, x, y) .lnam = (identifier), .count = 1, .points = {{(x), (y)}}

/* An old and a new cell, and what is made of them. */
typedef struct trial {
    const ienc_profile *profile;
    ienc_cell *old, *changed, *aligned, *update;
    ienc_buffer file, text;
    ienc_change_counts counts;
} trial;

static ienc_status make_update(trial *t, ienc_error *error)
{
    const ienc_alignment alignment = {.profile = t->profile, .old = t->old, .source = t->changed};
    IENC_TRY(ienc_align(&alignment, &t->aligned, error));
    IENC_TRY(ienc_changes_describe(t->profile, t->old, t->aligned, &t->text, &t->counts, error));
    IENC_TRY(ienc_diff_begin(&t->old->header, IENC_UPDATE_CHANGES, "20240202", &t->update, error));
    IENC_TRY(ienc_diff_add_records(t->update, t->old, t->aligned, error));
    return ienc_cell_encode(t->update, &t->file, error);
}

static trial compare(const lattice *before, uint64_t old_seed, const lattice *after, uint64_t seed)
{
    ienc_error error;
    trial t = {.old = lattice_cell(before, old_seed), .changed = lattice_cell(after, seed)};
    REQUIRE_OK(ienc_profile_open("s57", NULL, &t.profile, &error));
    REQUIRE_OK(make_update(&t, &error));
    return t;
}

static void free_results(trial *t)
{
    ienc_buffer_free(&t->file);
    ienc_buffer_free(&t->text);
    ienc_cell_free(t->update);
    ienc_cell_free(t->aligned);
}

static void discard(trial *t)
{
    free_results(t);
    ienc_cell_free(t->changed);
    ienc_cell_free(t->old);
    ienc_profile_close(t->profile);
}

/* Checks that the update's file turns the old cell into the new one, and frees all. */
static void check_applies(trial *t)
{
    ienc_error error;
    ienc_cell *decoded = NULL;
    REQUIRE_OK(ienc_cell_decode(ienc_buffer_bytes(&t->file), NULL, &decoded, NULL, &error));
    REQUIRE_OK(ienc_cell_apply_update(t->old, decoded, NULL, &error));
    REQUIRE_OK(ienc_cell_finish_updates(t->old, &error));
    lattice_check_same(t->old, t->changed);
    lattice_check_tidy(t->old);
    ienc_cell_free(decoded);
    discard(t);
}

/* The update's records: a letter for the kind, then + for an insertion, - or ~. */
static const char *records_of(trial *t)
{
    static const char signs[] = {[IENC_INSERT] = '+', [IENC_DELETE] = '-', [IENC_MODIFY] = '~'};
    t->text.size = 0;
    ienc_array_for (const ienc_vector, vector, &t->update->vectors)
        ienc_buffer_printf(&t->text, "%c%c ", ienc_record_kind_name(vector->kind)[0],
                           signs[vector->instruction]);
    ienc_array_for (const ienc_feature, feature, &t->update->features)
        ienc_buffer_printf(&t->text, "f%c ", signs[feature->instruction]);
    return ienc_buffer_text(&t->text);
}

static lattice_feature straight_line(ienc_lnam lnam, int32_t from, int32_t to)
{
    lattice_feature line = {.lnam = lnam};
    for (int32_t x = from; x <= to; x++)
        line.points[line.count++] = (ienc_point){x, 1};
    return line;
}

TEST(a_cell_that_is_only_renumbered_and_cut_differently_needs_no_records)
{
    const lattice chart = {
        .features = {straight_line(1, 0, 30), straight_line(2, 10, 40), {BUOY(3, 5, 5)}}};
    trial t = compare(&chart, 7, &chart, 8);
    CHECK(t.old->vectors.count != t.changed->vectors.count);
    CHECK_TEXT(records_of(&t), "");
    check_applies(&t);
}

TEST(a_number_spelt_another_way_is_no_change_but_a_text_is)
{
    const lattice before = {.features = {{BUOY(1, 5, 5), .name = "007", .scale = "22000.0"}}};
    const lattice after = {.features = {{BUOY(1, 5, 5), .name = "7", .scale = "22000"}}};
    trial t = compare(&before, 0, &after, 0);
    REQUIRE(t.update->features.count == 1);
    CHECK_INT(t.update->features.items[0].attribute_count, 1);
    CHECK_TEXT(t.update->features.items[0].attributes[0].value, "7");
    discard(&t);
}

TEST(a_buoy_that_moves_with_its_light_changes_one_node)
{
    const lattice before = {.features = {{BUOY(1, 5, 5)}, {BUOY(2, 5, 5)}}};
    const lattice after = {.features = {{BUOY(1, 6, 5)}, {BUOY(2, 6, 5)}}};
    trial t = compare(&before, 3, &after, 4);
    CHECK_TEXT(records_of(&t), "i~ ");
    CHECK_INT(t.update->vectors.items[0].id, t.old->vectors.items[0].id);
    CHECK_INT(t.update->vectors.items[0].version, 2);
    check_applies(&t);
}

TEST(a_buoy_that_leaves_its_light_behind_gets_a_new_node)
{
    const lattice before = {.features = {{BUOY(1, 5, 5)}, {BUOY(2, 5, 5)}}};
    const lattice after = {.features = {{BUOY(1, 6, 5)}, {BUOY(2, 5, 5)}}};
    trial t = compare(&before, 0, &after, 0);
    CHECK_TEXT(records_of(&t), "i+ f~ ");
    check_applies(&t);
}

TEST(a_moved_vertex_of_a_shared_edge_is_one_coordinate)
{
    const lattice before = {.features = {straight_line(1, 0, 40), straight_line(2, 0, 40)}};
    lattice after = before;
    after.features[0].points[20].y = after.features[1].points[20].y = 2;
    trial t = compare(&before, 0, &after, 0);
    CHECK_TEXT(records_of(&t), "e~ ");
    CHECK_INT(t.update->vectors.items[0].point_count, 1);
    check_applies(&t);
}

TEST(a_moved_end_of_a_line_moves_its_node)
{
    const lattice before = {.features = {straight_line(1, 0, 40)}};
    lattice after = before;
    after.features[0].points[0].y = 2;
    trial t = compare(&before, 0, &after, 0);
    CHECK_TEXT(records_of(&t), "c~ ");
    check_applies(&t);
}

TEST(a_new_line_along_part_of_an_edge_splits_it)
{
    const lattice before = {.features = {straight_line(1, 0, 40)}};
    const lattice after = {.features = {straight_line(1, 0, 40), straight_line(2, 35, 40)}};
    trial t = compare(&before, 0, &after, 0);
    CHECK_TEXT(ienc_buffer_text(&t.text),
               "added   COALNE 0000000000000002 from 0.0000001N 0.0000035E\n");
    CHECK_TEXT(records_of(&t), "c+ e~ e+ f~ f+ ");
    check_applies(&t);
}

TEST(soundings_deleted_far_apart_take_a_record_and_a_version_each)
{
    lattice before = {.features = {straight_line(1, 0, 40)}};
    before.features[0].soundings = true;
    lattice after = before;
    ienc_point *points = after.features[0].points;
    memmove(&points[2], &points[3], 37 * sizeof *points);
    after.features[0].count = 39;
    trial t = compare(&before, 0, &after, 0);
    CHECK_TEXT(records_of(&t), "i~ i~ ");
    CHECK_INT(t.update->vectors.items[1].version, 3);
    CHECK_INT(t.update->vectors.items[0].point_count + t.update->vectors.items[1].point_count, 0);
    check_applies(&t);
}

TEST(features_that_share_an_identifier_pair_with_their_likes)
{
    const lattice before = {.features = {{BUOY(1, 1, 1), .name = "a"},
                                         {BUOY(1, 2, 2), .name = "b"},
                                         {BUOY(1, 3, 3), .name = "c"}}};
    const lattice after = {.features = {{BUOY(1, 3, 3), .name = "c"},
                                        {BUOY(1, 9, 9), .name = "b"},
                                        {BUOY(1, 1, 1), .name = "z"}}};
    trial t = compare(&before, 0, &after, 0);
    CHECK_TEXT(records_of(&t), "i~ f~ ");
    check_applies(&t);
}

TEST(changes_are_described_feature_by_feature)
{
    const lattice before = {
        .features = {{BUOY(1, 10, -20), .name = "Old", .scale = "8000", .slave = 2},
                     {BUOY(2, 0, 0)}}};
    const lattice after = {
        .features = {{BUOY(1, 10, 30), .name = "A\nB"}, {BUOY(3, 0, 0), .scale = ""}}};
    trial t = compare(&before, 0, &after, 0);
    CHECK_TEXT(ienc_buffer_text(&t.text),
               "changed BOYLAT 0000000000000001 \"Old\" at 0.0000020S 0.0000010E\n"
               "    OBJNAM: Old -> A\\x0aB\n"
               "    SCAMIN: 8000 -> (absent)\n"
               "    slave removed: 0000000000000002\n"
               "    moved to 0.0000030N 0.0000010E\n"
               "deleted BOYLAT 0000000000000002 at 0.0000000N 0.0000000E\n"
               "added   BOYLAT 0000000000000003 at 0.0000000N 0.0000000E\n"
               "    SCAMIN: (unknown)\n");
    check_applies(&t);
}

TEST(lines_edited_apart_from_their_cell_keep_their_masks_and_quality)
{
    ienc_error error;
    lattice before = {.features = {straight_line(1, 0, 20), straight_line(2, 0, 20)},
                      .doubtful_row = 1};
    before.features[0].masked = true;
    const lattice edited = {.features = {straight_line(1, 0, 10)}};
    lattice expected = before;
    expected.features[0].count = 11;

    trial t = {.old = lattice_cell(&before, 0), .changed = lattice_cell(&edited, 0)};
    REQUIRE_OK(ienc_profile_open("s57", NULL, &t.profile, &error));
    const uint32_t successors[] = {0, IENC_UNTOUCHED};
    const ienc_alignment alignment = {t.profile, t.old, t.changed, successors, .partial = true};
    REQUIRE_OK(ienc_align(&alignment, &t.aligned, &error));
    t.update = lattice_cell(&expected, 0);
    lattice_check_same(t.aligned, t.update);
    lattice_check_tidy(t.aligned);
    discard(&t);
}

static ienc_status align_first_line(void *context, ienc_error *error)
{
    trial *t = context;
    ienc_cell_free(t->aligned);
    const uint32_t successors[] = {0};
    const ienc_alignment alignment = {t->profile, t->old, t->changed, successors, .partial = true};
    return ienc_align(&alignment, &t->aligned, error);
}

TEST(a_line_moved_as_a_whole_takes_its_mask_and_quality_along)
{
    ienc_error error;
    lattice before = {.features = {straight_line(1, 0, 20)}, .doubtful_row = 1};
    lattice moved = {.features = {before.features[0]}};
    for (uint32_t i = 0; i < moved.features[0].count; i++)
        moved.features[0].points[i].y = 2;
    lattice expected = moved;
    expected.doubtful_row = 2;
    before.features[0].masked = expected.features[0].masked = true;

    trial t = {.old = lattice_cell(&before, 7), .changed = lattice_cell(&moved, 0)};
    REQUIRE_OK(ienc_profile_open("s57", NULL, &t.profile, &error));
    test_fail_each_allocation(align_first_line, &t);
    t.update = lattice_cell(&expected, 0);
    lattice_check_same(t.aligned, t.update);
    lattice_check_tidy(t.aligned);
    discard(&t);
}

TEST(a_new_feature_that_points_at_nothing_is_refused)
{
    ienc_error error;
    const lattice before = {.features = {{BUOY(1, 1, 1)}}}, after = {.features = {{BUOY(2, 1, 1)}}};
    trial t = {.old = lattice_cell(&before, 0), .changed = lattice_cell(&after, 0)};
    REQUIRE_OK(ienc_profile_open("s57", NULL, &t.profile, &error));
    t.changed->features.items[0].pointers[0].id = 99;
    REQUIRE_OK(ienc_cell_link(t.changed, &error));
    CHECK_FAILS(make_update(&t, &error), IENC_MALFORMED, "feature 1 points at isolated node 99");
    discard(&t);
}

TEST(a_cell_that_repeats_a_record_number_can_have_no_update)
{
    ienc_error error;
    const lattice chart = {.features = {{BUOY(1, 1, 1)}, {BUOY(2, 2, 2)}}};
    ienc_cell *cell = lattice_cell(&chart, 0);
    REQUIRE_OK(ienc_diff_check_numbers(cell, &error));
    cell->features.items[1].id = cell->features.items[0].id;
    REQUIRE_OK(ienc_cell_link(cell, &error));
    CHECK_FAILS(ienc_diff_check_numbers(cell, &error), IENC_MALFORMED, "more than one feature 1");
    ienc_cell_free(cell);
}

TEST(notices_have_the_next_number_and_their_own_edition)
{
    ienc_error error;
    ienc_header old = ienc_header_blank();
    old.name = "CN7CJ045.000";
    old.edition = "4";
    old.update = "11";
    const char *editions[] = {[IENC_UPDATE_CHANGES] = "4",
                              [IENC_UPDATE_CANCELLATION] = "0",
                              [IENC_UPDATE_NEW_EDITION] = "5"};
    ienc_cell *update = NULL;
    for (size_t kind = 0; kind < IENC_COUNT(editions); kind++) {
        REQUIRE_OK(ienc_diff_begin(&old, (ienc_update_kind)kind, "20240202", &update, &error));
        CHECK_TEXT(update->header.name, "CN7CJ045.012");
        CHECK_TEXT(update->header.update, "12");
        CHECK_TEXT(update->header.edition, editions[kind]);
        ienc_cell_free(update);
    }
    old.update = "999";
    CHECK_FAILS(ienc_diff_begin(&old, IENC_UPDATE_CHANGES, "20240202", &update, &error),
                IENC_INVALID, "issue a new edition");
}

TEST(no_update_changes_the_scale)
{
    ienc_error error;
    ienc_header old = ienc_header_blank(), changed = old;
    changed.scale = 5000;
    CHECK_FAILS(ienc_diff_check_headers(&old, &changed, &error), IENC_INVALID,
                "CSCL is 5000 where the old cell has 0");
}

enum { SIDE = 7 };

static ienc_point random_point(uint64_t *seed)
{
    const int32_t x = (int32_t)test_random(seed, SIDE);
    return (ienc_point){x, (int32_t)test_random(seed, SIDE)};
}

/* Lines walk from neighbour to neighbour, so that they often run along each other. */
static void walk_on(lattice_feature *feature, uint32_t count, uint64_t *seed)
{
    for (; feature->count < count; feature->count++) {
        ienc_point point = feature->points[feature->count - 1];
        *(test_random(seed, 2) ? &point.x : &point.y) += test_random(seed, 8) ? 1 : -1;
        feature->points[feature->count] = point;
    }
}

static lattice_feature random_feature(uint64_t *seed)
{
    const uint32_t kind = test_random(seed, 6);
    lattice_feature feature = {.lnam = 1 + test_random(seed, 20), .count = 1};
    feature.points[0] = random_point(seed);
    feature.soundings = kind == 1;
    walk_on(&feature, kind == 0 ? 1 : 2 + test_random(seed, LATTICE_POINTS / 2), seed);
    return feature;
}

static void move_everywhere(lattice *chart, ienc_point from, ienc_point to)
{
    for (lattice_feature *feature = chart->features; feature->lnam != 0; feature++)
        for (uint32_t i = 0; i < feature->count; i++)
            if (ienc_point_equal(feature->points[i], from))
                feature->points[i] = to;
}

static void edit_at_random(lattice *chart, uint32_t *count, int32_t round, uint64_t *seed)
{
    static const char *const names[] = {NULL, "", "Alpha", "Bravo"};
    lattice_feature *feature = &chart->features[test_random(seed, *count)];
    const uint32_t at = test_random(seed, feature->count);
    const ienc_point fresh = {-100, -100 - round};
    switch (test_random(seed, 9)) {
    case 0:
        chart->features[(*count)++] = random_feature(seed);
        break;
    case 1:
        *feature = chart->features[--*count];
        chart->features[*count].lnam = 0;
        break;
    case 2:
        feature->name = names[test_random(seed, IENC_COUNT(names))];
        break;
    case 3:
        feature->slave = test_random(seed, 3);
        break;
    case 4:
        feature->masked = !feature->masked;
        break;
    case 5:
        feature->points[at] = fresh;
        break;
    case 6:
        move_everywhere(chart, feature->points[at], fresh);
        break;
    case 7:
        feature->count = at + 1;
        walk_on(feature, 1 + test_random(seed, LATTICE_POINTS), seed);
        break;
    default:
        chart->doubtful_row = (int32_t)test_random(seed, SIDE);
    }
}

TEST(the_update_of_random_edits_turns_the_old_cell_into_the_new)
{
    enum { TRIALS = 400, MOST_EDITS = 5 };
    uint64_t seed = 57;
    for (uint64_t i = 0; i < TRIALS; i++) {
        lattice before = {.doubtful_row = (int32_t)test_random(&seed, SIDE)};
        uint32_t count = MOST_EDITS + 1 + test_random(&seed, 4);
        for (uint32_t k = 0; k < count; k++)
            before.features[k] = random_feature(&seed);
        lattice after = before;
        for (int32_t k = (int32_t)test_random(&seed, MOST_EDITS); k >= 0; k--)
            edit_at_random(&after, &count, k, &seed);
        trial t = compare(&before, i % 2 * i, &after, i % 3 * i);
        check_applies(&t);
    }
}

static ienc_status make_update_again(void *context, ienc_error *error)
{
    const trial *given = context;
    trial t = {.profile = given->profile, .old = given->old, .changed = given->changed};
    const ienc_status status = make_update(&t, error);
    free_results(&t);
    return status;
}

TEST(making_an_update_survives_each_failed_allocation)
{
    const lattice before = {
        .features = {straight_line(1, 0, 20), {BUOY(2, 5, 5), .name = "a", .slave = 1}}};
    const lattice after = {.features = {straight_line(1, 0, 20),
                                        straight_line(3, 10, 30),
                                        {BUOY(2, 6, 5), .name = "b", .slave = 3}}};
    trial t = compare(&before, 0, &after, 0);
    test_fail_each_allocation(make_update_again, &t);
    discard(&t);
}
