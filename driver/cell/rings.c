#include "cell/rings.h"

#include <math.h>
#include <string.h>

#include "cell/box.h"

/* Nesting compares rings in pairs; this bounds the work for each vertex of the area. */
enum { NESTING_WORK = 2000 };

/* The steps that start or end at each point, as linked lists. End 2i is where step i starts,
 * and end 2i+1 where it ends. */
typedef struct junctions {
    ienc_map first[2];
    uint32_t *next;
    bool *used;
} junctions;

typedef struct ring {
    ienc_part part;
    ienc_box box;
    double area;
    size_t place;   /* among the parts as they came */
    size_t polygon; /* the place of its outer ring */
} ring;

static bool list_junctions(junctions *j, const ienc_step *steps, size_t count)
{
    for (size_t end = 2 * count; end-- > 0;) {
        const ienc_step *step = &steps[end / 2];
        uint32_t *first =
            ienc_map_at(&j->first[end % 2], ienc_point_key(end % 2 ? step->to : step->from));
        if (first == NULL)
            return false;
        j->next[end] = *first;
        *first = (uint32_t)end;
    }
    return true;
}

/* An end at `point` of an unused step, preferably one that starts there; or IENC_NONE. */
static uint32_t find_end(junctions *j, ienc_point point)
{
    for (int side = 0; side < 2; side++) {
        uint32_t end = ienc_map_get(&j->first[side], ienc_point_key(point));
        if (end == IENC_NONE)
            continue;
        while (j->used[end / 2] && j->next[end] != IENC_NONE)
            end = j->next[end];
        ienc_map_put(&j->first[side], ienc_point_key(point),
                     end); /* the key is there: it cannot fail */
        if (!j->used[end / 2])
            return end;
    }
    return IENC_NONE;
}

static ienc_status follow_rings(junctions *j, const ienc_step *steps, size_t count,
                                ienc_step *ordered, ienc_error *error)
{
    for (size_t first = 0; first < count; first++) {
        for (uint32_t end = (uint32_t)(2 * first); !j->used[end / 2];) {
            ienc_step step = steps[end / 2];
            j->used[end / 2] = true;
            if (end % 2 != 0)
                step = (ienc_step){step.edge, step.to, step.from, !step.reversed, step.interior};
            *ordered++ = step;
            if (ienc_point_equal(step.to, steps[first].from))
                break;
            if ((end = find_end(j, step.to)) == IENC_NONE)
                return ienc_fail(error, IENC_MALFORMED, "a ring is open after edge %u",
                                 step.edge->id);
        }
    }
    return IENC_OK;
}

ienc_status ienc_rings_order(ienc_step *steps, size_t count, ienc_error *error)
{
    ienc_arena arena = {0};
    junctions j = {.next = ienc_arena_new(&arena, uint32_t, 2 * count),
                   .used = ienc_arena_new(&arena, bool, count)};
    const ienc_step *given = ienc_arena_copy(&arena, steps, count * sizeof *steps);
    const bool ready = j.next != NULL && j.used != NULL && given != NULL &&
                       ienc_map_reserve(&j.first[0], count + 1) &&
                       ienc_map_reserve(&j.first[1], count + 1) && list_junctions(&j, given, count);
    const ienc_status status =
        ready ? follow_rings(&j, given, count, steps, error) : ienc_out_of_memory(error);
    ienc_map_free(&j.first[0]);
    ienc_map_free(&j.first[1]);
    ienc_arena_free(&arena);
    return status;
}

/* Twice the signed area of the triangle a, b, (x, y). */
static double cross(ienc_point a, ienc_point b, double x, double y)
{
    return ((double)b.x - a.x) * (y - a.y) - ((double)b.y - a.y) * (x - a.x);
}

double ienc_ring_area(const ienc_point *points, size_t count)
{
    double area = 0;
    for (size_t i = 2; i < count; i++)
        area += cross(points[0], points[i - 1], points[i].x, points[i].y);
    return area;
}

/* Rings may touch at vertices but share no edge, so the middle of a segment is tested. */
static bool is_inside(const ienc_shape *shape, const ring *inner, const ring *outer, size_t *work)
{
    const ienc_box both = ienc_box_union(inner->box, outer->box);
    *work += 1;
    if (memcmp(&both, &outer->box, sizeof both) != 0)
        return false;

    const ienc_point *probe = shape->points.items + inner->part.first;
    const double x = ((double)probe[0].x + probe[1].x) / 2,
                 y = ((double)probe[0].y + probe[1].y) / 2;
    const ienc_point *p = shape->points.items + outer->part.first;
    bool inside = false;
    for (size_t i = 1; i < outer->part.count; i++)
        if ((p[i - 1].y > y) != (p[i].y > y))
            inside ^= (cross(p[i - 1], p[i], x, y) > 0) == (p[i].y > p[i - 1].y);
    *work += outer->part.count;
    return inside;
}

static int larger_first(const void *a, const void *b)
{
    const ring *first = a, *second = b;
    if (first->area != second->area)
        return first->area > second->area ? -1 : 1;
    return first->place < second->place ? -1 : 1;
}

static int by_polygon(const void *a, const void *b)
{
    const ring *first = a, *second = b;
    if (first->polygon != second->polygon)
        return first->polygon < second->polygon ? -1 : 1;
    if (first->part.hole != second->part.hole)
        return first->part.hole ? 1 : -1;
    return first->place < second->place ? -1 : 1;
}

static ienc_status nest(ienc_shape *shape, ring *rings, ienc_error *error)
{
    const size_t count = shape->parts.count;
    for (size_t i = 0; i < count; i++) {
        ienc_part part = shape->parts.items[i];
        part.hole = false;
        const ienc_point *points = shape->points.items + part.first;
        rings[i] = (ring){part, ienc_box_of_points(points, part.count),
                          fabs(ienc_ring_area(points, part.count)), i, i};
    }
    qsort(rings, count, sizeof *rings, larger_first);

    size_t work = 0;
    for (size_t i = 1; i < count; i++) {
        size_t around = i;
        while (around > 0 && !is_inside(shape, &rings[i], &rings[around - 1], &work))
            around--;
        if (work / NESTING_WORK > shape->points.count)
            return ienc_fail(error, IENC_MALFORMED,
                             "%zu rings are too many to nest without one marked as exterior",
                             count);
        if (around > 0 && !rings[around - 1].part.hole) {
            rings[i].part.hole = true;
            rings[i].polygon = rings[around - 1].place;
        }
    }

    qsort(rings, count, sizeof *rings, by_polygon);
    for (size_t i = 0; i < count; i++)
        shape->parts.items[i] = rings[i].part;
    return IENC_OK;
}

ienc_status ienc_rings_nest(ienc_shape *shape, ienc_error *error)
{
    ring *rings = calloc(shape->parts.count, sizeof *rings);
    const ienc_status status =
        rings != NULL ? nest(shape, rings, error) : ienc_out_of_memory(error);
    free(rings);
    return status;
}
