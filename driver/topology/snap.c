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

/* A position that stays, and that others snap to. */
typedef struct anchor {
    ienc_point point;
    uint32_t feature; /* that brought it */
    uint32_t visitor; /* the feature that was last found to pass through it */
    bool fixed;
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

typedef struct snapper {
    ienc_paths *paths;
    ienc_arena *arena;
    double reach;      /* in units of latitude */
    double factor;     /* units in a degree */
    double spacing;    /* between anchors, were they spread evenly */
    CPLQuadTree *tree; /* of pointers into `anchors`, which therefore never grows */
    IENC_ARRAY(anchor) anchors;
    IENC_ARRAY(bend) bends;
    IENC_ARRAY(segment) segments;
    IENC_ARRAY(ienc_point) points; /* of the path that is being bent */
    ienc_map anchor_at;            /* by the position of any vertex, before or after it moved */
    ienc_map segment_at;           /* by its two anchors */
} snapper;

/* The length of a unit of longitude, in units of latitude. */
static double aspect_at(const snapper *s, ienc_point point)
{
    return fmax(cos(point.y / s->factor * M_PI / 180), MIN_ASPECT);
}

static CPLRectObj box_of(ienc_point point)
{
    return (CPLRectObj){point.x, point.y, point.x, point.y};
}

static anchor **search(const snapper *s, CPLRectObj box, double reach, double aspect, int *count)
{
    const CPLRectObj wider = {box.minx - reach / aspect, box.miny - reach,
                              box.maxx + reach / aspect, box.maxy + reach};
    return (anchor **)CPLQuadTreeSearch(s->tree, &wider, count);
}

static uint32_t nearest_anchor(const snapper *s, ienc_point point, uint32_t feature)
{
    const double aspect = aspect_at(s, point);
    int count = 0;
    anchor **near = search(s, box_of(point), s->reach, aspect, &count);
    uint32_t nearest = IENC_NONE;
    double least = s->reach;
    for (int i = 0; i < count; i++) {
        const uint32_t index = (uint32_t)(near[i] - s->anchors.items);
        const double distance = hypot(((double)near[i]->point.x - point.x) * aspect,
                                      (double)near[i]->point.y - point.y);
        if (near[i]->feature != feature &&
            (distance < least || (distance == least && index < nearest))) {
            nearest = index;
            least = distance;
        }
    }
    CPLFree((void *)near);
    return nearest;
}

static bool snap_vertices(snapper *s, ienc_path *path)
{
    for (uint32_t i = 0; i < path->count; i++) {
        const ienc_point point = path->points[i];
        uint32_t *index = ienc_map_at(&s->anchor_at, ienc_point_key(point));
        if (index == NULL)
            return false;
        if (*index == IENC_NONE && !path->fixed)
            *index = nearest_anchor(s, point, path->feature);
        if (*index == IENC_NONE) {
            *index = (uint32_t)s->anchors.count++;
            s->anchors.items[*index] = (anchor){point, path->feature, IENC_NONE, path->fixed};
            const CPLRectObj box = box_of(point);
            CPLQuadTreeInsertWithBounds(s->tree, &s->anchors.items[*index], &box);
        }
        if (!path->fixed && !ienc_point_equal(point, s->anchors.items[*index].point)) {
            path->points[i] = s->anchors.items[*index].point;
            path->snapped = true;
        }
    }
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

/* Appends the anchors that lie beside the segment. A long slanting one is searched in pieces, since
 * its box would hold much of the cell. */
static bool find_bends(snapper *s, ienc_point from, ienc_point to)
{
    const double aspect = aspect_at(s, from), reach = fmax(s->reach, ROUNDING_ERROR);
    const double dx = (double)to.x - from.x, dy = (double)to.y - from.y;
    const double length = hypot(dx * aspect, dy);
    const int pieces = 1 + (int)(fmin(fabs(dx), fabs(dy)) / s->spacing);
    bool enough_memory = true;
    for (int piece = 0; piece < pieces && enough_memory; piece++) {
        const double start = (double)piece / pieces, end = (double)(piece + 1) / pieces;
        const CPLRectObj box = {
            from.x + fmin(start * dx, end * dx), from.y + fmin(start * dy, end * dy),
            from.x + fmax(start * dx, end * dx), from.y + fmax(start * dy, end * dy)};
        int count = 0;
        anchor **near = search(s, box, reach, aspect, &count);
        for (int i = 0; i < count && enough_memory; i++) {
            const ienc_point point = near[i]->point;
            const double x = ((double)point.x - from.x) * aspect, y = (double)point.y - from.y;
            const double along = (x * dx * aspect + y * dy) / (length * length);
            if (along > start && along <= end && !ienc_point_equal(point, to) &&
                fabs(x * dy - y * dx * aspect) <= reach * length)
                enough_memory = ienc_array_push(
                    &s->bends, (bend){along, (uint32_t)(near[i] - s->anchors.items), false});
        }
        CPLFree((void *)near);
    }
    return enough_memory;
}

static uint32_t anchor_of(const snapper *s, ienc_point point)
{
    return ienc_map_get(&s->anchor_at, ienc_point_key(point));
}

static bool runs_backwards(ienc_point from, ienc_point to)
{
    return ienc_point_key(from) > ienc_point_key(to);
}

/* The segment between two points, the same for every path along it. NULL if memory is short. */
static const segment *segment_between(snapper *s, ienc_point a, ienc_point b)
{
    const ienc_point from = runs_backwards(a, b) ? b : a, to = runs_backwards(a, b) ? a : b;
    uint32_t *index =
        ienc_map_at(&s->segment_at, ienc_pair_key(anchor_of(s, from), anchor_of(s, to)));
    if (index == NULL)
        return NULL;
    if (*index == IENC_NONE) {
        segment fresh = {(uint32_t)s->bends.count, 0};
        if (!find_bends(s, from, to))
            return NULL;
        fresh.bend_count = (uint32_t)s->bends.count - fresh.first_bend;
        if (fresh.bend_count > 1)
            qsort(s->bends.items + fresh.first_bend, fresh.bend_count, sizeof(bend), compare_bends);
        if (!ienc_array_push(&s->segments, fresh))
            return NULL;
        *index = (uint32_t)s->segments.count - 1;
    }
    return &s->segments.items[*index];
}

/* A feature refuses a bend through a vertex of its own, which would pinch it. The refusal holds
 * for all paths along that segment, so that they stay together. */
static bool review_bends(snapper *s, ienc_path *path)
{
    for (uint32_t i = 1; i < path->count; i++) {
        const segment *segment = segment_between(s, path->points[i - 1], path->points[i]);
        if (segment == NULL)
            return false;
        for (uint32_t j = 0; j < segment->bend_count; j++) {
            bend *bend = &s->bends.items[segment->first_bend + j];
            const anchor *anchor = &s->anchors.items[bend->anchor];
            bend->refused |=
                path->rigid || anchor->visitor == path->feature || (anchor->fixed && path->fixed);
        }
    }
    return true;
}

static bool review_all_bends(snapper *s)
{
    ienc_path *paths = s->paths->items;
    for (size_t first = 0, end = 0; first < s->paths->count; first = end) {
        for (; end < s->paths->count && paths[end].feature == paths[first].feature; end++)
            for (uint32_t i = 0; paths[end].kind != IENC_PATH_POINT && i < paths[end].count; i++)
                s->anchors.items[anchor_of(s, paths[end].points[i])].visitor = paths[end].feature;
        for (size_t i = first; i < end; i++)
            if (!review_bends(s, &paths[i]))
                return false;
    }
    return true;
}

static bool bend_path(snapper *s, ienc_path *path)
{
    s->points.count = 0;
    if (!ienc_array_push(&s->points, path->points[0]))
        return false;
    for (uint32_t i = 1; i < path->count; i++) {
        const ienc_point from = path->points[i - 1], to = path->points[i];
        const segment *segment = segment_between(s, from, to);
        if (segment == NULL)
            return false;
        for (uint32_t j = 0; j < segment->bend_count; j++) {
            const uint32_t nth = runs_backwards(from, to) ? segment->bend_count - 1 - j : j;
            const bend *bend = &s->bends.items[segment->first_bend + nth];
            if (!bend->refused &&
                !ienc_array_push(&s->points, s->anchors.items[bend->anchor].point))
                return false;
        }
        if (!ienc_array_push(&s->points, to))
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
    if (!ienc_array_reserve(&s->anchors, total))
        return false;
    const CPLRectObj bounds = {box.west, box.south, box.east, box.north};
    s->tree = CPLQuadTreeCreate(&bounds, NULL);
    s->spacing =
        1 + hypot(bounds.maxx - bounds.minx, bounds.maxy - bounds.miny) / sqrt((double)total);

    if (!snap_all_vertices(s, false) || !review_all_bends(s))
        return false;
    ienc_array_for (ienc_path, path, s->paths)
        if (s->bends.count > 0 && !bend_path(s, path))
            return false;
    return snap_all_vertices(s, true);
}

ienc_status ienc_paths_snap(ienc_paths *paths, double metres, uint32_t factor, ienc_arena *arena,
                            ienc_error *error)
{
    snapper s = {.paths = paths,
                 .arena = arena,
                 .reach = metres / METRES_A_DEGREE * factor,
                 .factor = factor};
    const bool done = snap(&s);
    if (s.tree != NULL)
        CPLQuadTreeDestroy(s.tree);
    ienc_array_free(&s.anchors);
    ienc_array_free(&s.bends);
    ienc_array_free(&s.segments);
    ienc_array_free(&s.points);
    ienc_map_free(&s.anchor_at);
    ienc_map_free(&s.segment_at);
    return done ? IENC_OK : ienc_out_of_memory(error);
}
