#include <stdio.h>
#include <string.h>

#include "support/test.h"
#include "topology/graph.h"
#include "topology/snap.h"

/* At this factor a unit of latitude is a metre. */
enum { METRES = 111132 };

typedef struct scene {
    ienc_arena arena;
    ienc_geometry_paths paths;
    ienc_graph graph;
} scene;

/* Adds a feature of one path, from x and y in turn. */
static ienc_path *add(scene *scene, ienc_path_kind kind, const int32_t *numbers, size_t count)
{
    const ienc_path path = {.points =
                                ienc_arena_copy(&scene->arena, numbers, count * sizeof *numbers),
                            .count = (uint32_t)count / 2,
                            .kind = kind,
                            .feature = (uint32_t)scene->paths.count};
    REQUIRE(ienc_array_push(&scene->paths, path));
    return &scene->paths.items[path.feature];
}

#define ADD(scene, kind, ...)                                                                      \
    add(scene, kind, (const int32_t[]){__VA_ARGS__}, IENC_COUNT(((const int32_t[]){__VA_ARGS__})))

static void build(scene *scene, ienc_graph_options options)
{
    ienc_error error;
    ienc_graph_free(&scene->graph);
    REQUIRE_OK(ienc_graph_build(&scene->graph, &scene->paths, &options, &scene->arena, &error));
}

static void snap(scene *scene, double metres)
{
    ienc_error error;
    REQUIRE_OK(ienc_geometry_paths_snap(&scene->paths, metres, METRES, &scene->arena, &error));
}

static const char *points_of(const scene *scene, size_t index)
{
    static char text[IENC_MESSAGE_SIZE];
    const ienc_path *path = &scene->paths.items[index];
    *text = '\0';
    for (uint32_t i = 0; i < path->count; i++)
        snprintf(text + strlen(text), sizeof text - strlen(text), "%s%d %d", i > 0 ? "," : "",
                 path->points[i].x, path->points[i].y);
    return text;
}

static void clear(scene *scene)
{
    ienc_graph_free(&scene->graph);
    ienc_array_free(&scene->paths);
    ienc_arena_free(&scene->arena);
}

TEST(an_island_and_the_hole_round_it_are_one_edge_wherever_they_start)
{
    scene s = {0};
    ADD(&s, IENC_PATH_SHELL, 0, 0, 0, 9, 9, 0, 0, 0);
    ADD(&s, IENC_PATH_HOLE, 9, 0, 0, 9, 0, 0, 9, 0);
    build(&s, (ienc_graph_options){0});
    REQUIRE(s.graph.edges.count == 1 && s.graph.nodes.count == 1);
    CHECK(!s.graph.uses.items[0].reversed && s.graph.uses.items[1].reversed);
    build(&s, (ienc_graph_options){.keep_ring_starts = true});
    CHECK_INT(s.graph.edges.count, 2);
    clear(&s);
}

TEST(a_line_that_turns_back_uses_one_edge_twice)
{
    scene s = {0};
    ADD(&s, IENC_PATH_LINE, 0, 0, 1, 0, 2, 0, 1, 0, 0, 0);
    build(&s, (ienc_graph_options){0});
    CHECK_INT(s.graph.edges.count, 1);
    CHECK_INT(s.graph.routes.items[0].use_count, 2);
    clear(&s);
}

TEST(a_long_edge_is_cut_alike_for_all_that_use_it)
{
    enum { COUNT = 2 * IENC_MAX_EDGE_POINTS + 100 };
    static int32_t numbers[2][2 * COUNT];
    for (int i = 0; i < COUNT; i++)
        numbers[0][2 * i] = numbers[1][2 * (COUNT - 1 - i)] = i;
    scene s = {0};
    add(&s, IENC_PATH_LINE, numbers[0], IENC_COUNT(numbers[0]));
    add(&s, IENC_PATH_LINE, numbers[1], IENC_COUNT(numbers[1]));
    build(&s, (ienc_graph_options){0});
    CHECK_INT(s.graph.edges.count, 3);
    CHECK_INT(s.graph.uses.count, 6);
    build(&s, (ienc_graph_options){.keep_long_edges = true});
    CHECK_INT(s.graph.edges.count, 1);
    clear(&s);
}

TEST(a_vertex_joins_the_nearest_vertex_or_bends_a_segment)
{
    scene s = {0};
    ADD(&s, IENC_PATH_POINT, 102, 1);
    ADD(&s, IENC_PATH_LINE, 0, 0, 100, 0, 104, 0);
    ADD(&s, IENC_PATH_LINE, 101, 2, 70, -3, 30, 4, 20, 6);
    snap(&s, 5);
    CHECK_TEXT(points_of(&s, 0), "100 0");
    CHECK_TEXT(points_of(&s, 1), "0 0,30 4,70 -3,100 0,104 0");
    CHECK_TEXT(points_of(&s, 2), "100 0,70 -3,30 4,20 6");
    clear(&s);
}

TEST(a_narrow_feature_is_not_pinched_and_its_neighbour_stays_with_it)
{
    scene s = {0};
    ADD(&s, IENC_PATH_SHELL, 0, 0, 50, 3, 100, 0, 0, 0);
    ADD(&s, IENC_PATH_LINE, 0, 0, 100, 0);
    snap(&s, 5);
    CHECK(!s.paths.items[0].snapped && !s.paths.items[1].snapped);
    clear(&s);
}

TEST(fixed_paths_stay_and_do_not_bend_each_other)
{
    scene s = {0};
    ADD(&s, IENC_PATH_LINE, 1, 1, 0, 50);
    ADD(&s, IENC_PATH_LINE, 0, 0, 100, 0)->fixed = true;
    ADD(&s, IENC_PATH_LINE, 50, 2, 99, 30, 101, 1)->fixed = true;
    snap(&s, 5);
    CHECK_TEXT(points_of(&s, 0), "0 0,0 50");
    CHECK(!s.paths.items[1].snapped && !s.paths.items[2].snapped);
    clear(&s);
}

TEST(the_reach_is_in_metres_at_any_latitude)
{
    scene s = {0};
    ADD(&s, IENC_PATH_POINT, 0, 60 * METRES);
    ADD(&s, IENC_PATH_POINT, 9, 60 * METRES);
    ADD(&s, IENC_PATH_POINT, 0, 60 * METRES + 9);
    snap(&s, 5);
    CHECK(s.paths.items[1].snapped && !s.paths.items[2].snapped);
    clear(&s);
}

/* A slanting wall of bricks of random lengths, each corner drawn a little off. */
static void lay_bricks(scene *scene, uint64_t seed, int rows, int width)
{
    for (int row = 0; row < rows; row++)
        for (int left = 0, right; left < width; left = right) {
            right = left + 1 + (int)test_random(&seed, 4);
            right = MIN(right, width);
            const int corners[][2] = {{left, row}, {left, row + 1}, {right, row + 1}, {right, row}};
            int32_t numbers[10];
            for (int i = 0; i < 4; i++) {
                const int x = corners[i][0], y = corners[i][1];
                numbers[2 * i] = 800 * x - 600 * y + (int)test_random(&seed, 7);
                numbers[2 * i + 1] = 600 * x + 800 * y + (int)test_random(&seed, 7);
            }
            memcpy(&numbers[8], numbers, 2 * sizeof *numbers);
            add(scene, IENC_PATH_SHELL, numbers, IENC_COUNT(numbers));
        }
}

TEST(snapping_makes_a_carelessly_drawn_tiling_planar)
{
    for (uint64_t seed = 1; seed <= 30; seed++) {
        scene s = {0};
        lay_bricks(&s, seed, 6, 12);
        snap(&s, 10);
        build(&s, (ienc_graph_options){0});
        /* Euler's formula holds only if there is no gap, overlap or doubled edge. */
        CHECK_INT(s.graph.edges.count + 1 - s.graph.nodes.count, s.paths.count);
        clear(&s);
    }
}
