#include "topology/snap.h"

#include <math.h>

#include "cpl_conv.h"
#include "cpl_quad_tree.h"

#include "cell/box.h"

/* Of latitude, to within one part in two hundred anywhere. */
static const double METRES_A_DEGREE = 111132;

/* Rounding moves a vertex and a segment by up to half a unit's diagonal each. */
static const double ROUNDING_ERROR = 1.42;

/* Keeps searches finite at the poles. */
static const double MIN_ASPECT = 0.01;

/* One search of the tree serves this many vertices in a row, within so many times the spacing. */
enum { WINDOW_VERTICES = 24, WINDOW_SPACINGS = 4 };

/* A position that stays, and that others snap to. */
typedef struct anchor {
    ienc_point point;
    uint32_t feature; /* that brought it */
    uint32_t visitor; /* the feature that was last found to pass through it */
} anchor;

/* An anchor that a segment is to be bent through. */
typedef struct bend {
    double along; /* from 0 to 1 */
    uint32_t anchor;
    bool refused;
} bend;

/* The bends of a segment, from the end with the lower key. */
typedef struct segment {
    uint32_t first_bend, bend_count;
} segment;

/* A path's way along a segment that has bends. */
typedef struct passage {
    uint32_t path, end; /* the index of its second point */
    segment segment;
} passage;

/* The anchors in a box. */
typedef struct window {
    CPLRectObj box;
    anchor **anchors;
    int count;
    bool open;
} window;

typedef struct snapper {
    ienc_geometry_paths *paths;
    ienc_arena *arena;
    double reach;      /* in units of latitude */
    double factor;     /* units in a degree */
    double spacing;    /* between anchors, were they spread evenly */
    CPLQuadTree *tree; /* of pointers into `anchors`, which therefore never grows */
    window window;
    IENC_ARRAY(anchor) anchors;
    IENC_ARRAY(bend) bends;
    IENC_ARRAY(passage) passages;
    IENC_ARRAY(ienc_point) points; /* of the path that is being bent */
    ienc_map anchor_at;            /* by the position of any vertex, before or after it moved */
    ienc_map segment_at;           /* the first passage between two anchors */
} snapper;

/* The length of a unit of longitude, in units of latitude. */
static double aspect_at(const snapper *s, ienc_point point)
{
    return fmax(cos(point.y / s->factor * IENC_PI / 180), MIN_ASPECT);
}

static CPLRectObj box_of(ienc_point point)
{
    return (CPLRectObj){point.x, point.y, point.x, point.y};
}

static CPLRectObj widen(CPLRectObj box, double reach, double aspect)
{
    return (CPLRectObj){box.minx - reach / aspect, box.miny - reach, box.maxx + reach / aspect,
                        box.maxy + reach};
}

static CPLRectObj unite(CPLRectObj a, CPLRectObj b)
{
    return (CPLRectObj){MIN(a.minx, b.minx), MIN(a.miny, b.miny), MAX(a.maxx, b.maxx),
                        MAX(a.maxy, b.maxy)};
}

static bool covers(CPLRectObj outer, CPLRectObj inner)
{
    return outer.minx <= inner.minx && outer.miny <= inner.miny && outer.maxx >= inner.maxx &&
           outer.maxy >= inner.maxy;
}

/* Makes the window hold at least the anchors in `box`. Searching the tree is the slowest step of
 * snapping, so a new window also covers the points of `path` from `next` on. */
static void look_at(snapper *s, CPLRectObj box, const ienc_path *path, uint32_t next)
{
    if (s->window.open && covers(s->window.box, box))
        return;
    const double margin = fmax(s->reach, ROUNDING_ERROR) + 1;
    const double aspect = aspect_at(s, path->points[next]);
    for (uint32_t i = next; i < path->count && i - next < WINDOW_VERTICES; i++) {
        const CPLRectObj more = unite(box, widen(box_of(path->points[i]), margin, aspect));
        if (MAX(more.maxx - more.minx, more.maxy - more.miny) > WINDOW_SPACINGS * s->spacing)
            break;
        box = more;
    }
    CPLFree((void *)s->window.anchors);
    s->window = (window){.box = box, .open = true};
    s->window.anchors = (anchor **)CPLQuadTreeSearch(s->tree, &box, &s->window.count);
}

static uint32_t nearest_anchor(snapper *s, const ienc_path *path, uint32_t vertex)
{
    const ienc_point point = path->points[vertex];
    const double aspect = aspect_at(s, point);
    const CPLRectObj box = widen(box_of(point), s->reach, aspect);
    look_at(s, box, path, vertex);
    uint32_t nearest = IENC_NONE;
    double least = s->reach;
    for (int i = 0; i < s->window.count; i++) {
        const anchor *near = s->window.anchors[i];
        if (near->feature == path->feature || !covers(box, box_of(near->point)))
            continue;
        const uint32_t index = (uint32_t)(near - s->anchors.items);
        const double distance =
            hypot(((double)near->point.x - point.x) * aspect, (double)near->point.y - point.y);
        if (distance < least || (distance == least && index < nearest)) {
            nearest = index;
            least = distance;
        }
    }
    return nearest;
}

/* The window misses the anchors that the path adds, but those are of no use to the path itself. */
static bool snap_vertices(snapper *s, ienc_path *path)
{
    for (uint32_t i = 0; i < path->count; i++) {
        const ienc_point point = path->points[i];
        uint32_t *index = ienc_map_at(&s->anchor_at, ienc_point_key(point));
        if (index == NULL)
            return false;
        if (*index == IENC_NONE && !path->fixed)
            *index = nearest_anchor(s, path, i);
        if (*index == IENC_NONE) {
            *index = (uint32_t)s->anchors.count++;
            s->anchors.items[*index] = (anchor){point, path->feature, IENC_NONE};
            const CPLRectObj box = box_of(point);
            CPLQuadTreeInsertWithBounds(s->tree, &s->anchors.items[*index], &box);
        }
        if (!path->fixed && !ienc_point_equal(point, s->anchors.items[*index].point)) {
            path->points[i] = s->anchors.items[*index].point;
            path->snapped = true;
        }
    }
    s->window.open = false;
    ienc_path_drop_repeats(path);
    return true;
}

/* Snaps the vertices of either the points or all other paths, the fixed ones first. */
static bool snap_all_vertices(snapper *s, bool points)
{
    for (int fixed = 1; fixed >= 0; fixed--)
        ienc_array_for (ienc_path, path, s->paths)
            if ((path->kind == IENC_PATH_POINT) == points && path->fixed == (fixed != 0) &&
                !snap_vertices(s, path))
                return false;
    return true;
}

static int compare_bends(const void *left, const void *right)
{
    const bend *a = left, *b = right;
    if (a->along != b->along)
        return a->along < b->along ? -1 : 1;
    return (a->anchor > b->anchor) - (a->anchor < b->anchor);
}

static bool runs_backwards(const ienc_path *path, uint32_t end)
{
    return ienc_point_key(path->points[end - 1]) > ienc_point_key(path->points[end]);
}

/* Appends the anchors that lie beside the segment before point `next`, as it runs from `from` to
 * `to`. A long slanting one is searched in pieces, since its box would hold much of the cell. */
static bool find_bends(snapper *s, const ienc_path *path, uint32_t next, ienc_point from,
                       ienc_point to)
{
    const double aspect = aspect_at(s, from), reach = fmax(s->reach, ROUNDING_ERROR);
    const double dx = (double)to.x - from.x, dy = (double)to.y - from.y;
    const double length = hypot(dx * aspect, dy);
    const int pieces = 1 + (int)(fmin(fabs(dx), fabs(dy)) / s->spacing);
    for (int piece = 0; piece < pieces; piece++) {
        const double start = (double)piece / pieces, end = (double)(piece + 1) / pieces;
        const CPLRectObj span = {
            from.x + fmin(start * dx, end * dx), from.y + fmin(start * dy, end * dy),
            from.x + fmax(start * dx, end * dx), from.y + fmax(start * dy, end * dy)};
        const CPLRectObj box = widen(span, reach, aspect);
        look_at(s, box, path, next);
        for (int i = 0; i < s->window.count; i++) {
            const anchor *near = s->window.anchors[i];
            if (!covers(box, box_of(near->point)) || ienc_point_equal(near->point, to))
                continue;
            const double x = ((double)near->point.x - from.x) * aspect;
            const double y = (double)near->point.y - from.y;
            const bend found = {(x * dx * aspect + y * dy) / (length * length),
                                (uint32_t)(near - s->anchors.items), false};
            if (found.along > start && found.along <= end &&
                fabs(x * dy - y * dx * aspect) <= reach * length &&
                !ienc_array_push(&s->bends, found))
                return false;
        }
    }
    return true;
}

static uint32_t anchor_of(const snapper *s, ienc_point point)
{
    return ienc_map_get(&s->anchor_at, ienc_point_key(point));
}

/* Notes the passage, if its segment has bends. They are the same for every path along it. */
static bool find_passage(snapper *s, uint32_t index, uint32_t end)
{
    const ienc_path *path = &s->paths->items[index];
    const bool backwards = runs_backwards(path, end);
    const ienc_point from = path->points[backwards ? end : end - 1];
    const ienc_point to = path->points[backwards ? end - 1 : end];
    segment own = {(uint32_t)s->bends.count, 0};
    if (!find_bends(s, path, end, from, to))
        return false;
    own.bend_count = (uint32_t)s->bends.count - own.first_bend;
    if (own.bend_count == 0)
        return true;

    uint32_t *first =
        ienc_map_at(&s->segment_at, ienc_pair_key(anchor_of(s, from), anchor_of(s, to)));
    if (first == NULL)
        return false;
    if (*first == IENC_NONE) {
        *first = (uint32_t)s->passages.count;
        qsort(s->bends.items + own.first_bend, own.bend_count, sizeof(bend), compare_bends);
    } else {
        s->bends.count = own.first_bend;
        own = s->passages.items[*first].segment;
    }
    return ienc_array_push(&s->passages, (passage){index, end, own});
}

/* Makes the feature of this path the visitor of all its anchors. */
static void visit_anchors(snapper *s, uint32_t index)
{
    const ienc_path *paths = s->paths->items;
    const uint32_t feature = paths[index].feature;
    while (index > 0 && paths[index - 1].feature == feature)
        index--;
    for (; index < s->paths->count && paths[index].feature == feature; index++)
        for (uint32_t i = 0; paths[index].kind != IENC_PATH_POINT && i < paths[index].count; i++)
            s->anchors.items[anchor_of(s, paths[index].points[i])].visitor = feature;
}

/* A feature is not bent through one of its own vertices, which would make it touch itself. The bend
 * is then dropped for all paths along that segment, so that they stay together. */
static void review_bends(snapper *s)
{
    uint32_t feature = IENC_NONE;
    ienc_array_for (const passage, way, &s->passages) {
        const ienc_path *path = &s->paths->items[way->path];
        if (path->feature != feature)
            visit_anchors(s, way->path);
        feature = path->feature;
        for (uint32_t i = 0; i < way->segment.bend_count; i++) {
            bend *bend = &s->bends.items[way->segment.first_bend + i];
            bend->refused |= path->fixed || s->anchors.items[bend->anchor].visitor == feature;
        }
    }
}

static bool add_bends(snapper *s, const ienc_path *path, const passage *way)
{
    const uint32_t count = way->segment.bend_count;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t nth = runs_backwards(path, way->end) ? count - 1 - i : i;
        const bend *bend = &s->bends.items[way->segment.first_bend + nth];
        if (!bend->refused && !ienc_array_push(&s->points, s->anchors.items[bend->anchor].point))
            return false;
    }
    return true;
}

/* Bends the path of the passage at `*next`, and moves that on to the next path's. */
static bool bend_path(snapper *s, size_t *next)
{
    const uint32_t index = s->passages.items[*next].path;
    ienc_path *path = &s->paths->items[index];
    s->points.count = 0;
    for (uint32_t i = 0; i < path->count; i++) {
        const passage *way = &s->passages.items[*next];
        if (*next < s->passages.count && way->path == index && way->end == i) {
            ++*next;
            if (!add_bends(s, path, way))
                return false;
        }
        if (!ienc_array_push(&s->points, path->points[i]))
            return false;
    }
    if (s->points.count == path->count)
        return true;
    ienc_point *points =
        ienc_arena_copy(s->arena, s->points.items, s->points.count * sizeof *points);
    if (points == NULL)
        return false;
    path->points = points;
    path->count = (uint32_t)s->points.count;
    path->snapped = true;
    ienc_path_drop_repeats(path);
    return true;
}

static bool bend_paths(snapper *s)
{
    for (uint32_t index = 0; index < s->paths->count; index++)
        for (uint32_t end = 1; end < s->paths->items[index].count; end++)
            if (!find_passage(s, index, end))
                return false;
    s->window.open = false;
    review_bends(s);
    for (size_t next = 0; next < s->passages.count;)
        if (!bend_path(s, &next))
            return false;
    return true;
}

static bool snap(snapper *s)
{
    ienc_box box = ienc_box_empty();
    size_t total = 0;
    ienc_array_for (const ienc_path, path, s->paths) {
        box = ienc_box_union(box, ienc_box_of_points(path->points, path->count));
        total += path->count;
    }
    if (total == 0)
        return true;
    if (!ienc_array_reserve(&s->anchors, total) || !ienc_map_reserve(&s->anchor_at, total))
        return false;
    const CPLRectObj bounds = {box.west, box.south, box.east, box.north};
    s->tree = CPLQuadTreeCreate(&bounds, NULL);
    s->spacing =
        1 + hypot(bounds.maxx - bounds.minx, bounds.maxy - bounds.miny) / sqrt((double)total);

    return snap_all_vertices(s, false) && bend_paths(s) && snap_all_vertices(s, true);
}

ienc_status ienc_geometry_paths_snap(ienc_geometry_paths *paths, double metres, uint32_t factor,
                                     ienc_arena *arena, ienc_error *error)
{
    snapper s = {.paths = paths,
                 .arena = arena,
                 .reach = metres / METRES_A_DEGREE * factor,
                 .factor = factor};
    const bool done = snap(&s);
    if (s.tree != NULL)
        CPLQuadTreeDestroy(s.tree);
    CPLFree((void *)s.window.anchors);
    ienc_array_free(&s.anchors);
    ienc_array_free(&s.bends);
    ienc_array_free(&s.passages);
    ienc_array_free(&s.points);
    ienc_map_free(&s.anchor_at);
    ienc_map_free(&s.segment_at);
    return done ? IENC_OK : ienc_out_of_memory(error);
}
