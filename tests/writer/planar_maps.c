/* Random maps on a crooked grid, written, encoded and read back. */
#include <string.h>

#include "cell/codec.h"
#include "cell/shape.h"
#include "drawing.h"
#include "topology/path.h"

enum { SIDE = 9, SPACING = 10000, FEATURES = 24, MOST_POINTS = 80, MAPS = 60, FACTOR = 10000000 };

typedef struct figure {
    uint8_t primitive;
    ienc_point points[2][MOST_POINTS]; /* a line or a clockwise shell, then a hole */
    uint32_t counts[2];
    ienc_buffer wkt, fields, values;
} figure;

typedef struct planar_map {
    uint64_t seed;
    ienc_point grid[SIDE][SIDE];
    figure figures[FEATURES];
} planar_map;

static int pick(planar_map *map, int low, int high)
{
    return low + (int)test_random(&map->seed, (uint32_t)(high - low + 1));
}

/* Round a rectangle of the grid, clockwise or not. */
static uint32_t trace_ring(const planar_map *map, const int box[4], bool clockwise, ienc_point *out)
{
    static const int steps[2][4][2] = {{{1, 0}, {0, 1}, {-1, 0}, {0, -1}},
                                       {{0, 1}, {1, 0}, {0, -1}, {-1, 0}}};
    int x = box[0], y = box[1];
    uint32_t count = 0;
    for (int side = 0; side < 4; side++) {
        const int dx = steps[clockwise][side][0], dy = steps[clockwise][side][1];
        for (; x + dx >= box[0] && x + dx <= box[2] && y + dy >= box[1] && y + dy <= box[3];
             x += dx, y += dy)
            out[count++] = map->grid[x][y];
    }
    out[count++] = out[0];
    return count;
}

static void invent_area(planar_map *map, figure *area)
{
    const int west = pick(map, 0, SIDE - 2), south = pick(map, 0, SIDE - 2);
    const int box[] = {west, south, pick(map, west + 1, SIDE - 1), pick(map, south + 1, SIDE - 1)};
    const int hole[] = {box[0] + 1, box[1] + 1, box[2] - 1, box[3] - 1};
    area->counts[0] = trace_ring(map, box, true, area->points[0]);
    if (hole[0] < hole[2] && hole[1] < hole[3])
        area->counts[1] = trace_ring(map, hole, false, area->points[1]);
}

/* A random walk, which may turn back, cross itself and close. */
static void invent_walk(planar_map *map, figure *line, uint32_t count)
{
    int at[] = {pick(map, 0, SIDE - 1), pick(map, 0, SIDE - 1)};
    for (line->counts[0] = 0; line->counts[0] < count; line->counts[0]++) {
        line->points[0][line->counts[0]] = map->grid[at[0]][at[1]];
        int *axis = &at[pick(map, 0, 1)];
        *axis += *axis == 0 || (*axis < SIDE - 1 && pick(map, 0, 1) == 0) ? 1 : -1;
    }
}

/* A ring is given from any of its points, either way round. */
static void put_points(planar_map *map, figure *figure, int part)
{
    const uint32_t count = figure->counts[part];
    const bool ring = figure->primitive == IENC_PRIMITIVE_AREA;
    const uint32_t start = ring ? (uint32_t)pick(map, 0, (int)count - 2) : 0;
    const bool backwards = ring && pick(map, 0, 1) == 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t at = start + (backwards ? count - 1 - i : i);
        const ienc_point point = figure->points[part][ring ? at % (count - 1) : at];
        ienc_buffer_printf(&figure->wkt, "%s%.7f %.7f", i > 0 ? "," : "(", (double)point.x / FACTOR,
                           (double)point.y / FACTOR);
    }
    ienc_buffer_puts(&figure->wkt, ")");
}

static void invent_figure(planar_map *map, figure *figure, int number)
{
    static const char *const openings[] = {"POINT", "LINESTRING", "POLYGON("};
    static const char *const names[] = {"Волга", "长江", "О\tП", "a,b\"c"};
    figure->primitive = (uint8_t)pick(map, IENC_PRIMITIVE_POINT, IENC_PRIMITIVE_AREA);
    if (figure->primitive == IENC_PRIMITIVE_AREA)
        invent_area(map, figure);
    else
        invent_walk(map, figure, figure->primitive == IENC_PRIMITIVE_LINE ? pick(map, 2, 30) : 1);

    ienc_buffer_puts(&figure->wkt, openings[figure->primitive - 1]);
    put_points(map, figure, 0);
    if (figure->counts[1] > 0) {
        ienc_buffer_puts(&figure->wkt, ",");
        put_points(map, figure, 1);
    }
    ienc_buffer_puts(&figure->wkt, figure->primitive == IENC_PRIMITIVE_AREA ? ")" : "");

    const int status = pick(map, 1, 9), whole = pick(map, -99, 99), tenths = pick(map, 1, 9);
    const char *name = names[pick(map, 0, IENC_COUNT(names) - 1)];
    ienc_buffer_printf(&figure->fields,
                       "RCID=%d|NOBJNM=%s|HEIGHT=%d.%d0|STATUS=%d,1|UNKNOWN=CONDTN", number + 1,
                       name, whole, tenths, status);
    ienc_buffer_printf(&figure->values, "81=|95=%d.%d|149=%d,1|301=%s", whole, tenths, status,
                       name);
}

static ienc_cell *write_and_read(planar_map *map, bool from_cell)
{
    drawn features[FEATURES + 2] = {{0}};
    for (int x = 0; x < SIDE; x++)
        for (int y = 0; y < SIDE; y++)
            map->grid[x][y] = (ienc_point){x * SPACING + pick(map, -SPACING / 5, SPACING / 5),
                                           y * SPACING + pick(map, -SPACING / 5, SPACING / 5)};
    for (int i = 0; i < FEATURES; i++) {
        figure *figure = &map->figures[i];
        invent_figure(map, figure, i);
        features[i] =
            (drawn){"SLCONS", ienc_buffer_text(&figure->wkt), ienc_buffer_text(&figure->fields)};
    }
    if (from_cell)
        features[FEATURES] = (drawn)DRAWN_HEADER;

    ienc_error error;
    ienc_buffer file = {0};
    ienc_cell *written = drawing_cell(NULL, features), *read;
    REQUIRE_OK(ienc_cell_encode(written, &file, &error));
    REQUIRE_OK(ienc_cell_decode(ienc_buffer_bytes(&file), NULL, &read, NULL, &error));
    ienc_cell_free(written);
    ienc_buffer_free(&file);
    return read;
}

static bool same_part(const figure *figure, int part, const ienc_point *found, uint32_t count)
{
    const ienc_point *expected = figure->points[part];
    if (count != figure->counts[part])
        return false;
    if (figure->primitive != IENC_PRIMITIVE_AREA || count < 2)
        return memcmp(found, expected, count * sizeof *found) == 0;
    uint32_t start = 0;
    while (start < count && !ienc_point_equal(expected[start], found[0]))
        start++;
    for (uint32_t i = 0; i < count; i++)
        if (!ienc_point_equal(found[i], expected[(start + i) % (count - 1)]))
            return false;
    return true;
}

static void check_figure(const ienc_cell *cell, const ienc_feature *feature, figure *figure)
{
    ienc_error error;
    ienc_shape shape = {0};
    REQUIRE_OK(ienc_shape_build(&shape, cell, feature, &error));
    const uint32_t split = figure->counts[0];
    REQUIRE(shape.points.count == split + figure->counts[1]);
    CHECK_INT(feature->primitive, figure->primitive);
    CHECK(same_part(figure, 0, shape.points.items, split));
    CHECK(figure->counts[1] == 0 ||
          (same_part(figure, 1, shape.points.items + split, figure->counts[1]) &&
           shape.parts.items[1].hole));
    CHECK_TEXT(VALUES_OF(feature), ienc_buffer_text(&figure->values));
    ienc_shape_free(&shape);
}

/* No position may occur twice, be it a node's or that of a vertex inside an edge. Then only two
 * straight edges could hold the same segment. */
static void check_stored_once(const ienc_cell *cell)
{
    ienc_map positions = {0}, straight_edges = {0};
    size_t position_count = 0, straight_count = 0;
    ienc_array_for (const ienc_vector, vector, &cell->vectors) {
        for (uint32_t i = 0; i < vector->point_count; i++, position_count++)
            REQUIRE(ienc_map_put(&positions, ienc_point_key(vector->points[i]), 0));
        if (vector->point_count == 0) {
            const uint32_t a = vector->pointers[0].id, b = vector->pointers[1].id;
            REQUIRE(ienc_map_put(&straight_edges, ienc_pair_key(MIN(a, b), MAX(a, b)), 0));
            straight_count++;
        } else if (vector->pointer_count == 2 && vector->point_count == 1) {
            CHECK(vector->pointers[0].id != vector->pointers[1].id);
        }
    }
    CHECK_INT(positions.count, position_count);
    CHECK_INT(straight_edges.count, straight_count);
    ienc_map_free(&positions);
    ienc_map_free(&straight_edges);
}

TEST(a_random_map_reads_back_equal_with_no_segment_stored_twice)
{
    for (int i = 0; i < MAPS; i++) {
        planar_map map = {.seed = 1 + (uint64_t)i};
        ienc_cell *cell = write_and_read(&map, i % 2 == 0);
        REQUIRE(cell->features.count == FEATURES);
        check_stored_once(cell);
        for (int j = 0; j < FEATURES; j++) {
            check_figure(cell, &cell->features.items[j], &map.figures[j]);
            ienc_buffer_free(&map.figures[j].wkt);
            ienc_buffer_free(&map.figures[j].fields);
            ienc_buffer_free(&map.figures[j].values);
        }
        ienc_cell_free(cell);
    }
}
