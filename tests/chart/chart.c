#include "chart/chart.h"

#include "cpl_string.h"

#include "base/file.h"
#include "iso8211/reader.h"
#include "layout/row.h"
#include "support/sketch.h"
#include "support/test.h"

#define CELL TEST_FOLDER "/8R6A0127"

static ienc_cell *buoy_cell(void)
{
    ienc_cell *cell = sketch_cell("ru");
    ienc_feature *buoy = sketch_point(cell, BOYLAT, "1 1");
    sketch_value(cell, buoy, OBJNAM, "0");
    return cell;
}

/* Update N names the buoy N. */
static ienc_cell *renaming(int number)
{
    ienc_cell *update = sketch_update("ru", number);
    ienc_feature *change = sketch_feature(update, BOYLAT, IENC_PRIMITIVE_POINT, "");
    change->instruction = IENC_MODIFY;
    change->version = (uint16_t)(number + 1);
    sketch_value(update, change, OBJNAM, update->header.update);
    return update;
}

static void save_chain(int last)
{
    sketch_save(buoy_cell(), CELL ".000");
    for (int number = 1; number <= last; number++)
        sketch_save(renaming(number), CPLSPrintf(CELL ".%03d", number));
}

static void check_chart(const char *path, const ienc_chart_options *options, const char *update,
                        const char *state, const char *warning)
{
    ienc_chart *chart;
    ienc_error error;
    REQUIRE_OK(ienc_chart_open(path, options, &chart, &error));
    CHECK_TEXT(ienc_record_value(&chart->cell->features.items[0], OBJNAM), update);
    CHECK_TEXT(chart->cell->header.update, update);
    CHECK_TEXT(ienc_chart_state_name(chart->state), state);
    if (warning != NULL)
        CHECK_CONTAINS(test_messages(), warning);
    else
        CHECK_TEXT(test_messages(), "");
    ienc_chart_close(chart);
}

TEST(the_updates_to_apply_are_chosen_by_a_word_or_a_number)
{
    ienc_chart_options options = {0};
    CHECK(ienc_chart_choose_updates(&options, "3.0") && options.limit_updates);
    CHECK(options.last_update == 3);
    CHECK(ienc_chart_choose_updates(&options, "ignore") && options.limit_updates);
    CHECK(options.last_update == 0);
    CHECK(ienc_chart_choose_updates(&options, "Apply") && !options.limit_updates);
    CHECK(!ienc_chart_choose_updates(&options, "1000"));
    CHECK(!ienc_chart_choose_updates(&options, "-1"));
    CHECK(!ienc_chart_choose_updates(&options, "all"));
}

TEST(updates_apply_in_order_up_to_the_one_asked_for)
{
    save_chain(3);
    check_chart(CELL ".000", NULL, "3", "current", NULL);
    ienc_chart_options options = {.limit_updates = true};
    check_chart(CELL ".000", &options, "0", "incomplete", NULL);
    options.last_update = 2;
    check_chart(CELL ".000", &options, "2", "incomplete", NULL);
    options.last_update = 5;
    check_chart(CELL ".000", &options, "3", "incomplete", "8R6A0127.004 is missing");
}

TEST(updates_are_found_in_either_case_and_in_folders_of_their_own)
{
    sketch_save(buoy_cell(), CELL ".000");
    sketch_save(renaming(1), TEST_FOLDER "/8r6a0127.001");
    check_chart(CELL ".000", NULL, "1", "current", NULL);

    sketch_save(buoy_cell(), CELL "/1/0/8R6A0127.000");
    sketch_save(renaming(1), CELL "/1/1/8R6A0127.001");
    sketch_save(renaming(2), CELL "/1/2/8R6A0127.002");
    sketch_save(renaming(3), CELL "/2/3/8R6A0127.003");
    check_chart(CELL "/1/0/8R6A0127.000", NULL, "2", "current", NULL);
}

TEST(a_reissue_goes_on_from_its_own_number)
{
    save_chain(3);
    ienc_cell *reissue = buoy_cell();
    reissue->header.update = "2";
    reissue->features.items[0].version = 3;
    sketch_save(reissue, CELL ".000");
    check_chart(CELL ".000", NULL, "3", "current", NULL);
}

TEST(the_sequence_stops_at_a_gap_or_at_an_update_that_does_not_belong)
{
    save_chain(3);
    VSIUnlink(CELL ".002");
    check_chart(CELL ".000", NULL, "1", "incomplete", "8R6A0127.002 is missing");

    sketch_save(renaming(3), CELL ".002");
    check_chart(CELL ".000", NULL, "1", "incomplete",
                "8R6A0127.002: its header says that it is update 3");

    ienc_cell *update = renaming(2);
    update->header.edition = "2";
    sketch_save(update, CELL ".002");
    check_chart(CELL ".000", NULL, "1", "incomplete", "8R6A0127.002: it is for edition 2");
}

TEST(an_update_that_is_marked_as_a_base_cell_applies_with_a_warning)
{
    save_chain(0);
    ienc_buffer file = sketch_encode(renaming(1));
    sketch_patch(&file, "\x0a\x01\0\0\0\x02", "\x0a\x01\0\0\0\x01", 6); /* RCNM, RCID and EXPP */
    sketch_save_bytes(CELL ".001", file.data, file.size);
    ienc_buffer_free(&file);
    check_chart(CELL ".000", NULL, "1", "current", "marked as a base cell");
}

TEST(no_part_of_an_update_applies_wherever_it_is_cut)
{
    save_chain(0);
    ienc_cell *update = renaming(1);
    sketch_node(update, "5 5")->id = 2;
    sketch_feature(update, BOYLAT, IENC_PRIMITIVE_POINT, "2");
    ienc_buffer file = sketch_encode(update);
    for (size_t size = 0; size < file.size; size++) {
        sketch_save_bytes(CELL ".001", file.data, size);
        check_chart(CELL ".000", NULL, "0", "incomplete", "truncated");
    }
    ienc_buffer_free(&file);
}

TEST(a_notice_leaves_the_last_state_and_says_what_became_of_the_cell)
{
    save_chain(1);
    ienc_cell *notice = sketch_update("ru", 2);
    notice->header.edition = "0";
    sketch_save(notice, CELL ".002");
    check_chart(CELL ".000", NULL, "1", "cancelled", "cancels the cell");

    notice = sketch_update("ru", 2);
    notice->header.edition = "2";
    sketch_save(notice, CELL ".002");
    check_chart(CELL ".000", NULL, "1", "superseded", "announces edition 2");
}

TEST(a_lone_update_names_its_base_cell)
{
    sketch_save(renaming(7), TEST_FOLDER "/renamed.000");
    ienc_chart *chart;
    ienc_error error;
    CHECK_FAILS(ienc_chart_open(TEST_FOLDER "/renamed.000", NULL, &chart, &error), IENC_UNSUPPORTED,
                "renamed.000: this is update 7, not a chart: open its base cell 8R6A0127.000");
}

TEST(a_code_page_is_the_producers_own_and_costs_one_warning)
{
    ienc_cell *cell = buoy_cell();
    cell->header.national_level = IENC_LEVEL_LATIN1;
    sketch_value(cell, cell->features.items, NOBJNM, "Îêà");
    sketch_save(cell, CELL ".000");
    ienc_chart *chart;
    ienc_error error;
    REQUIRE_OK(ienc_chart_open(CELL ".000", NULL, &chart, &error));
    CHECK_TEXT(ienc_record_value(chart->cell->features.items, NOBJNM), "Ока");
    CHECK_CONTAINS(test_messages(), "is read as CP1251");
    ienc_chart_close(chart);
}

TEST(wrong_counts_pass_unless_they_show_a_cut)
{
    ienc_cell *cell = buoy_cell();
    cell->header.edge_count = 7;
    sketch_save(cell, CELL ".000");
    check_chart(CELL ".000", NULL, "0", "current", NULL);

    cell = buoy_cell();
    cell->header.geo_count = 1;
    sketch_save(cell, CELL ".000");
    check_chart(CELL ".000", NULL, "0", "current", "may be truncated");
}

TEST(a_small_file_that_stands_for_too_many_vertices_is_refused)
{
    enum { POINTS = 5000, USES = 1500 };
    static ienc_point points[POINTS];
    static ienc_pointer uses[2 * USES];
    for (size_t i = 0; i < IENC_COUNT(uses); i++)
        uses[i] = (ienc_pointer){.id = 1, .kind = IENC_RECORD_EDGE};
    for (int many = 0; many < 2; many++) {
        ienc_cell *cell = sketch_cell("ru");
        ienc_vector *edge = sketch_edge(cell, "0 0, 0 0");
        edge->points = points;
        edge->point_count = POINTS;
        for (int i = 0; i < (many ? 20 : 1); i++) {
            ienc_feature *bank = sketch_feature(cell, COALNE, IENC_PRIMITIVE_LINE, "");
            bank->pointers = uses;
            bank->pointer_count = many ? USES : 2 * USES;
        }
        sketch_save(cell, CELL ".000");
        ienc_chart *chart;
        ienc_error error;
        CHECK_FAILS(ienc_chart_open(CELL ".000", NULL, &chart, &error), IENC_TOO_LARGE,
                    many ? "the features are past the limit" : "feature 1 is past the limit");
    }
}

TEST(a_file_larger_than_the_window_reads_whole_with_long_records_and_long_padding)
{
    enum { POINTS = 30000, BUOYS = 1500, PADDING = 200000 };
    static ienc_point points[POINTS];
    ienc_cell *cell = sketch_cell("ru");
    ienc_vector *edge = sketch_edge(cell, "0 0, 0 0");
    edge->points = points;
    edge->point_count = POINTS;
    points[POINTS - 1].x = 7;
    for (int i = 0; i < BUOYS; i++) {
        ienc_feature *buoy = sketch_feature(cell, BOYLAT, IENC_PRIMITIVE_POINT, "");
        sketch_value(cell, buoy, OBJNAM, CPLSPrintf("é%d", i));
        sketch_value(cell, buoy, NOBJNM, CPLSPrintf("Буй %d", i));
    }
    ienc_buffer file = sketch_encode(cell);
    for (int i = 0; i < PADDING; i++)
        ienc_buffer_byte(&file, 0);
    sketch_save_bytes(CELL ".000", file.data, file.size);
    ienc_buffer_free(&file);

    ienc_chart *chart;
    ienc_error error;
    REQUIRE_OK(ienc_chart_open(CELL ".000", NULL, &chart, &error));
    REQUIRE(chart->cell->features.count == BUOYS);
    CHECK_INT(chart->cell->vectors.items[1].points[POINTS - 1].x, 7);
    for (int i = 0; i < BUOYS; i++) {
        CHECK_TEXT(ienc_record_value(&chart->cell->features.items[i], OBJNAM),
                   CPLSPrintf("é%d", i));
        CHECK_TEXT(ienc_record_value(&chart->cell->features.items[i], NOBJNM),
                   CPLSPrintf("Буй %d", i));
    }
    ienc_chart_close(chart);
}

static ienc_status read_layer(const ienc_layout *layout, const ienc_layer *layer, ienc_error *error)
{
    ienc_row_reader reader = {.layout = layout, .layer = layer};
    ienc_status status = IENC_OK;
    uint8_t primitive;
    for (size_t i = 0; status == IENC_OK && i < layer->rows.count; i++)
        if ((status = ienc_row_read_values(&reader, &layer->rows.items[i], error)) == IENC_OK)
            status = ienc_row_read_shape(&reader, &layer->rows.items[i], &primitive, error);
    ienc_row_reader_free(&reader);
    return status;
}

static ienc_status read_everything(void *path, ienc_error *error)
{
    ienc_chart *chart;
    ienc_layout *layout;
    const ienc_layer *view;
    IENC_TRY(ienc_chart_open(path, NULL, &chart, error));
    ienc_status status =
        ienc_layout_open(chart, &(ienc_layout_options){.labels = true}, &layout, error);
    for (size_t i = 0; status == IENC_OK && i < layout->layers.count; i++)
        status = read_layer(layout, layout->layers.items[i], error);
    if (status == IENC_OK)
        status = ienc_layout_find(layout, "LNDARE", &view, error);
    ienc_layout_close(layout);
    ienc_chart_close(chart);
    return status;
}

static ienc_cell *island_cell(void)
{
    ienc_cell *cell = buoy_cell();
    sketch_value(cell, cell->features.items, COLOUR, "1,3");
    sketch_value(cell, cell->features.items, NOBJNM, "Буй");
    sketch_point(cell, SOUNDG, "1 2 3, 4 5 6");
    sketch_edge(cell, "0 0, 0 9, 9 9");
    sketch_edge(cell, "0 0, 9 0, 9 9");
    sketch_edge(cell, "1 1, 8 1, 8 8, 1 1");
    sketch_feature(cell, LNDARE, IENC_PRIMITIVE_AREA, "3 1m 2");
    sketch_relation(cell, sketch_feature(cell, C_AGGR, IENC_PRIMITIVE_NONE, ""), SKETCH_LNAM(1),
                    IENC_PEER, "x");
    return cell;
}

TEST(reading_survives_each_failed_allocation)
{
    save_chain(2);
    sketch_save(island_cell(), CELL ".000");
    test_fail_each_allocation(read_everything, CELL ".000");
}

TEST(a_cell_is_refused_wherever_it_is_cut)
{
    ienc_buffer file = sketch_encode(island_cell());
    ienc_error error;
    for (size_t size = 0; size < file.size; size++) {
        sketch_save_bytes(CELL ".000", file.data, size);
        CHECK_FAILS(read_everything(CELL ".000", &error), IENC_MALFORMED, "truncated");
        CHECK_CONTAINS(error.message, CELL ".000: ");
    }
    ienc_buffer_free(&file);
}

/* The cuts that fall between records are the ones that ISO 8211 cannot tell. */
TEST(a_sample_is_refused_whichever_record_it_ends_with)
{
    static const char *const SAMPLES[] = {IENC_SOURCE_DIR "/data/8R6A0001.000",
                                          IENC_SOURCE_DIR "/data/CN7DEMO1.000"};
    for (size_t i = 0; i < IENC_COUNT(SAMPLES); i++) {
        ienc_buffer file = {0};
        iso8211_reader reader;
        ienc_error error;
        REQUIRE_OK(ienc_file_read(SAMPLES[i], &file, &error));
        REQUIRE_OK(iso8211_reader_open(&reader, ienc_buffer_bytes(&file), NULL, &error));
        while (!iso8211_reader_at_end(&reader)) {
            sketch_save_bytes(CELL ".000", file.data, reader.stream.offset);
            CHECK_FAILS(read_everything(CELL ".000", &error), IENC_MALFORMED, "truncated");
            REQUIRE_OK(iso8211_reader_next(&reader, &error));
        }
        CHECK(reader.record_number > 100);
        iso8211_reader_close(&reader);
        ienc_buffer_free(&file);
    }
}
