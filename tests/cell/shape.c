#include "cell/shape.h"
#include "support/sketch.h"
#include "support/test.h"

/* Edges 1 and 2 go round a square, 3 is a pond in it, 4 an islet in that, 5 lies apart. */
static ienc_cell *pond_cell(void)
{
    ienc_cell *cell = sketch_cell("ru");
    sketch_edge(cell, "0 0, 0 9, 9 9");
    sketch_edge(cell, "0 0, 9 0, 9 9");
    sketch_edge(cell, "1 1, 8 1, 8 8, 1 1");
    sketch_edge(cell, "5 2, 7 4, 7 2, 5 2");
    sketch_edge(cell, "20 0, 20 5, 25 0, 20 0");
    return cell;
}

static void check_degrees(const ienc_shape *built, const ienc_cell *cell,
                          const ienc_feature *feature)
{
    ienc_shape outline = {0};
    ienc_error error;
    REQUIRE_OK(ienc_shape_outline(&outline, cell, feature, &error));
    REQUIRE(outline.parts.count == built->parts.count);
    for (size_t k = 0; k < outline.parts.count; k++) {
        double degrees[32];
        ienc_shape_degrees(&outline, &outline.parts.items[k], 10, degrees);
        const ienc_point *points = built->points.items + built->parts.items[k].first;
        for (size_t i = 0; i < built->parts.items[k].count; i++)
            CHECK(degrees[2 * i] == points[i].x / 10.0 && degrees[2 * i + 1] == points[i].y / 10.0);
    }
    ienc_shape_free(&outline);
}

/* Checks the shape, as "(x y,x y)" for each part with a '-' before a hole, or the error. */
static void check_shape(uint8_t primitive, const char *pointers, size_t count, const char *expected)
{
    ienc_cell *cell = pond_cell();
    const ienc_feature *feature = sketch_feature(cell, LNDARE, primitive, pointers);
    ienc_shape shape = {0};
    ienc_buffer text = {0};
    ienc_error error;
    size_t counted;
    REQUIRE_OK(ienc_cell_link(cell, &error));
    const ienc_status status = ienc_shape_count(&shape, cell, feature, &counted, &error);
    CHECK_INT(status == IENC_OK ? counted : 0, count);
    CHECK_INT(ienc_shape_build(&shape, cell, feature, &error), status);
    ienc_array_for (const ienc_part, part, &shape.parts)
        for (size_t i = 0; i < part->count; i++) {
            const ienc_point point = shape.points.items[part->first + i];
            ienc_buffer_printf(&text, "%s%d %d%s",
                               i > 0        ? ","
                               : part->hole ? "-("
                                            : "(",
                               point.x, point.y, i + 1 == part->count ? ")" : "");
        }
    CHECK_TEXT(status == IENC_OK ? ienc_buffer_text(&text) : error.message, expected);
    if (status == IENC_OK)
        check_degrees(&shape, cell, feature);
    ienc_buffer_free(&text);
    ienc_shape_free(&shape);
    ienc_cell_free(cell);
}

#define SQUARE "(0 0,0 9,9 9,9 0,0 0)"
#define POND "(1 1,8 1,8 8,1 1)"
#define ISLET "(5 2,7 4,7 2,5 2)"
#define APART "(20 0,20 5,25 0,20 0)"

TEST(a_line_joins_its_edges_and_breaks_where_they_do_not_meet)
{
    check_shape(IENC_PRIMITIVE_LINE, "1 -2", 1, SQUARE);
    check_shape(IENC_PRIMITIVE_LINE, "1 2", 2, "(0 0,0 9,9 9)(0 0,9 0,9 9)");
    check_shape(IENC_PRIMITIVE_LINE, "-1", 1, "(9 9,0 9,0 0)");
}

TEST(an_area_has_its_outer_ring_and_then_its_holes)
{
    check_shape(IENC_PRIMITIVE_AREA, "1 -2 3i", 1, SQUARE "-" POND);
}

TEST(rings_close_though_their_edges_are_shuffled_or_turned)
{
    check_shape(IENC_PRIMITIVE_AREA, "1 3i -2", 1, SQUARE "-" POND);
    check_shape(IENC_PRIMITIVE_AREA, "1 2", 1, SQUARE);
}

TEST(rings_that_are_marked_wrongly_nest_by_where_they_lie)
{
    check_shape(IENC_PRIMITIVE_AREA, "3i 1 -2", 1, SQUARE "-" POND);
    check_shape(IENC_PRIMITIVE_AREA, "1 -2 3", 1, SQUARE "-" POND);
    check_shape(IENC_PRIMITIVE_AREA, "1 -2 5 3i", 2, SQUARE "-" POND APART);
    check_shape(IENC_PRIMITIVE_AREA, "4 3 1 -2", 2, ISLET SQUARE "-" POND);
}

TEST(a_broken_geometry_says_what_is_wrong)
{
    check_shape(IENC_PRIMITIVE_AREA, "1 3i", 0, "a ring is open after edge 1");
    check_shape(IENC_PRIMITIVE_LINE, "1 9", 0, "it points at edge 9, which the cell lacks");
    check_shape(IENC_PRIMITIVE_POINT, "1", 0, "it points at isolated node 1, which the cell lacks");
    check_shape(IENC_PRIMITIVE_NONE, "1", 0, "it has pointers to geometry, and PRIM 255");
}
