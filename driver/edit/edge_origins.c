/* Which old edge each moved segment comes from, so that it can keep that edge's marks. */
#include "cell/shape.h"
#include "edit/align_net.h"

/* The vertices `first` to `last` of a line or a ring. */
typedef struct span {
    const ienc_point *points;
    uint32_t first, last;
} span;

/* Of coinciding edges, the feature's own. */
static uint32_t edge_after(const ienc_net *net, size_t feature, const ienc_point *point)
{
    const ienc_segments *segments = &net->segments;
    uint32_t at = ienc_segments_find(segments, point[0], point[1]);
    while (at != IENC_NONE && net->edges[segments->edges[at]].user != feature + 1)
        at = segments->twins[at];
    return at != IENC_NONE ? segments->edges[at] : IENC_NONE;
}

/* `now` has replaced `was`. If both have the same number of segments, these match one to one.
 * Otherwise the new segments get an origin only if all the old ones were on one edge. */
static bool match_spans(ienc_net *net, size_t feature, span was, span now)
{
    const bool one_for_one = was.last - was.first == now.last - now.first;
    if (was.first == was.last)
        return true;
    const uint32_t only = edge_after(net, feature, &was.points[was.first]);
    for (uint32_t i = was.first; !one_for_one && i < was.last; i++)
        if (edge_after(net, feature, &was.points[i]) != only)
            return true;

    for (uint32_t i = 0; i < now.last - now.first; i++) {
        const ienc_point *ends = &now.points[now.first + i];
        uint32_t *origin = ienc_map_at(&net->origins, ienc_segment_key(ends[0], ends[1]));
        if (origin == NULL)
            return false;
        if (*origin == IENC_NONE)
            *origin = one_for_one ? edge_after(net, feature, &was.points[was.first + i]) : only;
    }
    return true;
}

/* Cuts both at the vertices that have stayed, and matches what lies between those. */
static bool match_parts(ienc_net *net, size_t feature, span was, span now)
{
    ienc_map places = {0};
    bool fine = true;
    for (uint32_t i = was.last + 1; fine && i-- > was.first;)
        fine = ienc_map_put(&places, ienc_point_key(was.points[i]), i);
    for (uint32_t i = now.first; fine && i <= now.last; i++) {
        const uint32_t place = ienc_map_get(&places, ienc_point_key(now.points[i]));
        if (place == IENC_NONE || place < was.first || (place == was.first && i > now.first))
            continue;
        fine = match_spans(net, feature, (span){was.points, was.first, place},
                           (span){now.points, now.first, i});
        was.first = place;
        now.first = i;
    }
    ienc_map_free(&places);
    return fine && match_spans(net, feature, was, now);
}

static span span_of(const ienc_shape *shape, size_t index)
{
    const ienc_part *part = &shape->parts.items[index];
    return (span){shape->points.items, part->first, part->first + part->count - 1};
}

bool ienc_net_find_edge_origins(ienc_net *net, size_t feature)
{
    const ienc_alignment *input = net->work->input;
    const ienc_descent *descent = &net->work->descents[feature];
    ienc_shape was = {0}, now = {0};
    ienc_error fault;
    ienc_status status = ienc_shape_build(&was, input->old, descent->old, &fault);
    if (status == IENC_OK)
        status = ienc_shape_build(&now, input->source, descent->redraw, &fault);

    /* If a hole was added or removed, only the outer ring can be matched safely. */
    const size_t common = MIN(was.parts.count, now.parts.count);
    const size_t count = was.parts.count == now.parts.count ? common : MIN(common, 1);
    for (size_t i = 0; status == IENC_OK && i < count; i++)
        if (!match_parts(net, feature, span_of(&was, i), span_of(&now, i)))
            status = IENC_NO_MEMORY;
    ienc_shape_free(&was);
    ienc_shape_free(&now);
    return status != IENC_NO_MEMORY;
}
