#include "cell/update.h"

#include "cell/codec.h"
#include "support/sketch.h"
#include "support/test.h"

static ienc_cell *base_cell(void)
{
    ienc_cell *cell = sketch_cell("ru");
    sketch_point(cell, SOUNDG, "1 1 10, 2 2 20");
    sketch_edge(cell, "0 0, 1 0, 2 0, 3 0, 4 0");
    ienc_feature *bank = sketch_feature(cell, COALNE, IENC_PRIMITIVE_LINE, "1");
    sketch_value(cell, bank, OBJNAM, "Old");
    sketch_value(cell, bank, SCAMIN, "9000");
    sketch_value(cell, bank, NOBJNM, "Старый");
    sketch_relation(cell, bank, SKETCH_LNAM(1), IENC_PEER, "");
    ienc_error error;
    REQUIRE_OK(ienc_cell_link(cell, &error));
    return cell;
}

static ienc_feature *change_bank(ienc_cell *update, const char *pointers)
{
    ienc_feature *change = sketch_feature(update, COALNE, IENC_PRIMITIVE_LINE, pointers);
    change->id = change->version = 2;
    change->lnam = SKETCH_LNAM(2);
    change->instruction = IENC_MODIFY;
    return change;
}

static void change_points(ienc_cell *update, uint8_t kind, uint16_t version, ienc_splice splice,
                          const char *points)
{
    ienc_vector *change = sketch_node(update, points);
    change->kind = kind;
    change->id = 1;
    change->version = version;
    change->instruction = IENC_MODIFY;
    change->point_splice = splice;
    change->point_count *= splice.instruction != IENC_DELETE;
}

/* Applies the update by way of its file, and frees it. */
static ienc_status apply(ienc_cell *cell, ienc_cell *update, ienc_error *error)
{
    ienc_buffer file = sketch_encode(update);
    CHECK_INT(ienc_cell_decode(ienc_buffer_bytes(&file), NULL, &update, NULL, error), IENC_OK);
    const ienc_status status = ienc_cell_apply_update(cell, update, NULL, error);
    ienc_cell_free(update);
    ienc_buffer_free(&file);
    CHECK_INT(ienc_cell_finish_updates(cell, error), IENC_OK);
    return status;
}

TEST(an_update_sets_adds_and_deletes_attributes_national_ones_too)
{
    ienc_cell *cell = base_cell(), *update = sketch_update("ru", 1);
    ienc_feature *change = change_bank(update, "");
    sketch_value(update, change, OBJNAM, "");
    sketch_value(update, change, SCAMIN, IENC_DELETED_VALUE);
    sketch_value(update, change, NOBJNM, IENC_DELETED_VALUE);
    sketch_value(update, change, NINFOM, "Опасно");
    ienc_error error;
    REQUIRE_OK(apply(cell, update, &error));

    const ienc_feature *bank = &cell->features.items[1];
    CHECK_INT(bank->attribute_count, 2);
    CHECK_TEXT(ienc_record_value(bank, OBJNAM), "");
    CHECK_TEXT(ienc_record_value(bank, NINFOM), "Опасно");
    CHECK(bank->version == 2 && bank->pointer_count == 1 && bank->relation_count == 1);
    CHECK_TEXT(cell->header.update, "1");
    ienc_cell_free(cell);
}

TEST(an_update_splices_coordinates)
{
    ienc_cell *cell = base_cell(), *update = sketch_update("ru", 1);
    change_points(update, IENC_RECORD_ISOLATED_NODE, 2, (ienc_splice){IENC_INSERT, 2, 1}, "7 7 70");
    change_points(update, IENC_RECORD_EDGE, 2, (ienc_splice){IENC_DELETE, 1, 2}, "0 0");
    change_points(update, IENC_RECORD_EDGE, 3, (ienc_splice){IENC_INSERT, 2, 1}, "3 5");
    change_points(update, IENC_RECORD_EDGE, 4, (ienc_splice){IENC_MODIFY, 1, 1}, "2 5");
    ienc_error error;
    REQUIRE_OK(apply(cell, update, &error));

    const ienc_vector *node = &cell->vectors.items[0], *edge = &cell->vectors.items[3];
    REQUIRE(node->point_count == 3 && edge->point_count == 2);
    CHECK(node->points[1].x == 7 && node->depths[1] == 70 && node->depths[2] == 20);
    CHECK(edge->points[0].x == 2 && edge->points[0].y == 5 && edge->points[1].x == 3);
    ienc_cell_free(cell);
}

/* Adds an edge to the bank, moves the first edge's end, and replaces the soundings' relation. */
static ienc_cell *busy_update(void)
{
    ienc_cell *update = sketch_update("ru", 1);
    ienc_vector *edge = sketch_edge(update, "8 8, 9 9");
    edge->id = 70000;
    for (uint32_t i = 0; i < 2; i++)
        edge->pointers[i].id = update->vectors.items[i].id = 3 + i;
    const ienc_vector moved = {.kind = IENC_RECORD_EDGE,
                               .id = 1,
                               .version = 2,
                               .instruction = IENC_MODIFY,
                               .pointer_splice = {IENC_MODIFY, 2, 1},
                               .pointer_count = 1,
                               .pointers = &edge->pointers[1]};
    REQUIRE(ienc_cell_add_vector(update, &moved));

    ienc_feature *change = change_bank(update, "-70000");
    change->pointer_splice = (ienc_splice){IENC_INSERT, 2, 1};
    change->relation_splice = (ienc_splice){IENC_MODIFY, 1, 1};
    sketch_relation(update, change, SKETCH_LNAM(9), IENC_SLAVE, "new");
    sketch_value(update, change, OBJNAM, "New");
    const ienc_feature gone = {.id = 1,
                               .class_code = SOUNDG,
                               .version = 2,
                               .instruction = IENC_DELETE,
                               .lacks_lnam = true};
    REQUIRE(ienc_cell_add_feature(update, &gone));
    return update;
}

TEST(an_update_inserts_and_deletes_records_and_splices_pointers)
{
    ienc_cell *cell = base_cell();
    ienc_error error;
    REQUIRE_OK(apply(cell, busy_update(), &error));
    REQUIRE(cell->features.count == 1 && cell->features.items[0].pointer_count == 2);
    const ienc_feature *bank = &cell->features.items[0];
    CHECK_INT(cell->vectors.items[bank->pointers[1].target].id, 70000);
    CHECK_INT(cell->vectors.items[bank->pointers[0].target].pointers[1].id, 4);
    CHECK_TEXT(bank->relations[0].comment, "new");
    CHECK_INT(ienc_cell_find(cell, IENC_RECORD_FEATURE, 1), IENC_NONE);
    ienc_cell_free(cell);
}

static void check_untouched(const ienc_cell *cell)
{
    ienc_cell *original = base_cell();
    ienc_buffer found = {0}, expected = {0};
    ienc_error error;
    REQUIRE_OK(ienc_cell_encode(cell, &found, &error));
    REQUIRE_OK(ienc_cell_encode(original, &expected, &error));
    CHECK(found.size == expected.size && memcmp(found.data, expected.data, found.size) == 0);
    CHECK_INT(ienc_cell_find(cell, IENC_RECORD_EDGE, 70000), IENC_NONE);
    ienc_buffer_free(&found);
    ienc_buffer_free(&expected);
    ienc_cell_free(original);
}

TEST(an_update_that_does_not_fit_changes_nothing)
{
    static const struct {
        ienc_feature change;
        const char *message;
    } CASES[] = {
        {{.id = 2,
          .class_code = COALNE,
          .version = 4,
          .instruction = IENC_DELETE,
          .lacks_lnam = true},
         "feature 2: the update makes version 4 (RVER), and the cell has version 2"},
        {{.id = 2, .class_code = LNDARE, .version = 3, .instruction = IENC_MODIFY},
         "class 71 (OBJL)"},
        {{.id = 2, .class_code = COALNE, .version = 3, .instruction = IENC_MODIFY, .lnam = 5},
         "(FOID)"},
        {{.id = 2, .instruction = IENC_INSERT}, "inserts it, and the cell has it"},
        {{.id = 1, .instruction = IENC_MODIFY}, "no such record"},
        {{.id = 2, .instruction = 7}, "(RUIN) is unknown"},
        {{.id = 2,
          .class_code = COALNE,
          .version = 3,
          .instruction = IENC_MODIFY,
          .lacks_lnam = true,
          .pointer_splice = {IENC_MODIFY, 2, 2}},
         "changes 2 pointers from number 2 of 2"},
        {{.id = 2,
          .class_code = COALNE,
          .version = 3,
          .instruction = IENC_MODIFY,
          .lacks_lnam = true,
          .relation_splice = {IENC_INSERT, 1, 3}},
         "announces 3 relations and has 0"},
    };
    for (size_t i = 0; i < IENC_COUNT(CASES); i++) {
        ienc_cell *cell = base_cell(), *update = busy_update();
        ienc_error error;
        REQUIRE(ienc_cell_add_feature(update, &CASES[i].change));
        CHECK_FAILS(apply(cell, update, &error), IENC_MALFORMED, CASES[i].message);
        check_untouched(cell);
        ienc_cell_free(cell);
    }
}
