/* Following the lines of redrawn features along the edges of the old cell. */
#include "edit/align_net.h"

/* An old segment as a line passes it: between two vertices of the net's `segments`. */
typedef struct step {
    uint32_t edge; /* IENC_NONE where the old cell has no such segment */
    uint32_t from, to;
} step;

/* Segments `first` to `last` of a source edge, which become one stretch. */
typedef struct piece {
    uint32_t first, last;
    step entry;      /* the first of its steps that is on an old edge */
    uint32_t shared; /* how many are */
    uint32_t origin; /* the old edge that it runs along or has moved from, or IENC_NONE */
} piece;

typedef struct tracer {
    ienc_net *net;
    size_t feature;
    const ienc_pointer *pointer; /* of the source */
    const ienc_vector *edge;     /* its target */
    ienc_vertices line;          /* of that edge */
    IENC_ARRAY(piece) pieces;    /* of that line */
    ienc_lost_marks lost;        /* of the feature */
    ienc_map drawn;              /* new edges by the piece that they were made for */
} tracer;

static bool is_line(const ienc_descent *descent)
{
    return descent->redraw != NULL && !ienc_align_is_point(descent->redraw);
}

static bool load_line(tracer *trace, const ienc_pointer *pointer)
{
    const ienc_cell *source = trace->net->work->input->source;
    trace->pointer = pointer;
    trace->edge = &source->vectors.items[pointer->target];
    trace->line.count = 0;
    return ienc_vertices_add_edge(&trace->line, source, trace->edge);
}

static bool same_quality(const tracer *trace, uint32_t old_edge)
{
    const ienc_alignment *input = trace->net->work->input;
    return input->partial || ienc_meaning_of_quality(&input->old->vectors.items[old_edge]) ==
                                 ienc_meaning_of_quality(trace->edge);
}

static void mark_line(const tracer *trace, bool *walked)
{
    const ienc_segments *segments = &trace->net->segments;
    for (size_t i = 0; i + 1 < trace->line.count; i++)
        for (uint32_t at =
                 ienc_segments_find(segments, trace->line.items[i], trace->line.items[i + 1]);
             at != IENC_NONE; at = segments->twins[at])
            walked[at] = walked[at] || same_quality(trace, segments->edges[at]);
}

static void note_uses(ienc_net *net, size_t feature)
{
    const ienc_feature *old = net->work->descents[feature].old;
    for (uint32_t i = 0; old != NULL && i < old->pointer_count; i++)
        if (old->pointers[i].target != IENC_NONE) {
            net->edges[old->pointers[i].target].user = feature + 1;
            net->edges[old->pointers[i].target].use = &old->pointers[i];
        }
}

static bool find_origins(ienc_net *net)
{
    const ienc_align_work *work = net->work;
    for (size_t i = 0; work->input->partial && i < work->cell->features.count; i++) {
        if (!is_line(&work->descents[i]) || work->descents[i].old == NULL)
            continue;
        note_uses(net, i);
        if (!ienc_net_find_edge_origins(net, i))
            return false;
    }
    return true;
}

/* An edge is also intact if redrawn features still run along the whole of it. */
static bool find_intact_edges(tracer *trace)
{
    ienc_net *net = trace->net;
    ienc_align_work *work = net->work;
    bool *walked = ienc_arena_new(&work->scratch, bool, net->segments.vertices.count);
    if (walked == NULL)
        return false;
    for (size_t i = 0; i < work->cell->features.count; i++) {
        const ienc_descent *descent = &work->descents[i];
        for (uint32_t k = 0; is_line(descent) && k < descent->redraw->pointer_count; k++) {
            if (!load_line(trace, &descent->redraw->pointers[k]))
                return false;
            mark_line(trace, walked);
        }
    }
    for (size_t edge = 0; edge < work->input->old->vectors.count; edge++) {
        uint32_t at = net->segments.starts[edge];
        while (at < net->segments.starts[edge + 1] && walked[at])
            at++;
        if (at + 1 == net->segments.starts[edge + 1])
            net->edges[edge].is_intact = true;
    }
    return true;
}

/* Where old edges coincide, prefers the feature's own edge, and the one that the line is on. */
static step find_step(const tracer *trace, uint32_t index, step before)
{
    enum { INTACT = 1, GOES_ON = 2, OWN = 4 };
    const ienc_segments *segments = &trace->net->segments;
    const ienc_point *ends = &trace->line.items[index];
    step best = {.edge = IENC_NONE};
    int best_score = -1;
    for (uint32_t at = ienc_segments_find(segments, ends[0], ends[1]); at != IENC_NONE;
         at = segments->twins[at]) {
        const bool forward = ienc_point_equal(segments->vertices.items[at], ends[0]);
        const step next = {segments->edges[at], forward ? at : at + 1, forward ? at + 1 : at};
        const ienc_old_edge *edge = &trace->net->edges[next.edge];
        if (edge->is_intact && !same_quality(trace, next.edge))
            continue;
        const bool goes_on =
            before.edge == next.edge && before.to == next.from && before.from != next.to;
        const int score = (edge->is_intact ? INTACT : 0) + (goes_on ? GOES_ON : 0) +
                          (edge->user == trace->feature + 1 ? OWN : 0);
        if (score > best_score) {
            best = next;
            best_score = score;
        }
    }
    return best;
}

static bool is_intact(const ienc_net *net, step on)
{
    return on.edge != IENC_NONE && net->edges[on.edge].is_intact;
}

static bool is_end(const ienc_net *net, uint32_t edge, uint32_t vertex)
{
    const uint32_t *starts = net->segments.starts;
    return edge != IENC_NONE && (vertex == starts[edge] || vertex + 1 == starts[edge + 1]);
}

/* A piece must follow an intact edge exactly. It may deviate from any other edge, which it will
 * replace, but it still ends where that edge did. */
static bool ends_piece(const ienc_net *net, const piece *current, step before, step next,
                       uint32_t origin)
{
    if (is_intact(net, before) || is_intact(net, next))
        return before.edge != next.edge || before.to != next.from || before.from == next.to;
    return is_end(net, before.edge, before.to) || is_end(net, next.edge, next.from) ||
           (current->origin != IENC_NONE && origin != IENC_NONE && origin != current->origin);
}

static uint32_t origin_of(const tracer *trace, uint32_t index, step on)
{
    const ienc_point *ends = &trace->line.items[index];
    return on.edge != IENC_NONE
               ? on.edge
               : ienc_map_get(&trace->net->origins, ienc_segment_key(ends[0], ends[1]));
}

static bool cut_line(tracer *trace)
{
    step before = {.edge = IENC_NONE};
    piece current = {.entry = before, .origin = IENC_NONE};
    trace->pieces.count = 0;
    for (uint32_t i = 0; i + 1 < trace->line.count; i++) {
        const step next = find_step(trace, i, before);
        const uint32_t origin = origin_of(trace, i, next);
        if (i > 0 && ends_piece(trace->net, &current, before, next, origin)) {
            if (!ienc_array_push(&trace->pieces, current))
                return false;
            current = (piece){.first = i, .entry = {.edge = IENC_NONE}, .origin = IENC_NONE};
        }
        current.last = i;
        current.origin = origin != IENC_NONE ? origin : current.origin;
        if (next.edge != IENC_NONE && current.shared++ == 0)
            current.entry = next;
        before = next;
    }
    return ienc_array_push(&trace->pieces, current);
}

/* The new edge of a piece, which all features that have the piece share. */
static uint32_t draw_piece(tracer *trace, const piece *part, bool reverse)
{
    const ienc_alignment *input = trace->net->work->input;
    const uint32_t origin = part->origin;
    const uint32_t names[] = {trace->pointer->target, part->first, part->last, origin};
    ienc_hash key = 0;
    for (size_t i = 0; i < IENC_COUNT(names); i++)
        key = ienc_hash_mix(key, names[i]);

    uint32_t *edge = ienc_map_at(&trace->drawn, key);
    if (edge != NULL && *edge == IENC_NONE) {
        const bool inherits =
            input->partial && origin != IENC_NONE && ienc_meaning_of_quality(trace->edge) == 0;
        const ienc_edge_plan plan = {.vertices = &trace->line.items[part->first],
                                     .count = part->last - part->first + 2,
                                     .reverse = reverse,
                                     .like = inherits ? &input->old->vectors.items[origin]
                                                      : trace->edge,
                                     .origin = origin,
                                     .shared = part->shared};
        *edge = ienc_net_add_edge(trace->net, &plan);
    }
    return edge != NULL ? *edge : IENC_NONE;
}

/* Keeps the usage and the mask that the feature had on the piece's origin, if they still apply. A
 * piece that has moved away from the data limit is no longer marked as that limit. */
static void inherit_flags(const tracer *trace, const piece *part, ienc_pointer *pointer)
{
    const bool partial = trace->net->work->input->partial;
    ienc_old_edge *edge = &trace->net->edges[part->origin];
    const bool stays_on_limit = edge->data_limit && (part->shared > 0 || !edge->is_intact);
    if (edge->user == trace->feature + 1) {
        edge->successor = edge->user;
        if (edge->use->usage == IENC_DATA_LIMIT && !stays_on_limit &&
            edge->use->mask != IENC_MASKED)
            return;
        if ((edge->use->usage == IENC_INTERIOR) == (pointer->usage == IENC_INTERIOR))
            pointer->usage = edge->use->usage;
        if (partial || (edge->use->mask == IENC_MASKED) == (pointer->mask == IENC_MASKED))
            pointer->mask = edge->use->mask;
    } else if (partial && stays_on_limit && pointer->usage == IENC_EXTERIOR) {
        pointer->usage = IENC_DATA_LIMIT;
        pointer->mask = IENC_NULL;
    }
}

/* Lengthens the feature's last stretch by `next`, if that goes on along the same old edge. */
static bool join(const tracer *trace, const ienc_stretch *next)
{
    ienc_net *net = trace->net;
    if (next->high == 0 || net->stretches.count == net->first_stretch[trace->feature])
        return false;
    ienc_stretch *last = &net->stretches.items[net->stretches.count - 1];
    if (last->pointer.target != next->pointer.target ||
        ienc_meaning_of_pointer(&last->pointer) != ienc_meaning_of_pointer(&next->pointer))
        return false;
    if (next->pointer.orientation == IENC_REVERSE ? last->low != next->high
                                                  : last->high != next->low)
        return false;
    last->low = MIN(last->low, next->low);
    last->high = MAX(last->high, next->high);
    return true;
}

static bool add_stretch(tracer *trace, const piece *part)
{
    const step entry = part->entry;
    const bool against = entry.to < entry.from;
    ienc_stretch stretch = {.pointer = *trace->pointer};
    stretch.pointer.id = 0;
    stretch.pointer.orientation =
        against != (trace->pointer->orientation == IENC_REVERSE) ? IENC_REVERSE : IENC_FORWARD;
    if (part->origin != IENC_NONE)
        inherit_flags(trace, part, &stretch.pointer);

    if (is_intact(trace->net, entry)) {
        stretch.pointer.target = entry.edge;
        stretch.low = against ? entry.from - part->shared : entry.from;
        stretch.high = stretch.low + part->shared;
        const ienc_hash wanted = ienc_meaning_of_quality(trace->edge);
        const ienc_vector *old = &trace->net->work->input->old->vectors.items[entry.edge];
        if (wanted != 0 && wanted != ienc_meaning_of_quality(old))
            trace->lost.segments += part->shared;
    } else {
        stretch.pointer.target = draw_piece(trace, part, against);
    }
    return stretch.pointer.target != IENC_NONE &&
           (join(trace, &stretch) || ienc_array_push(&trace->net->stretches, stretch));
}

static void count_lost_edges(tracer *trace, const ienc_feature *old)
{
    const ienc_alignment *input = trace->net->work->input;
    for (uint32_t i = 0; old != NULL && i < old->pointer_count; i++) {
        const ienc_pointer *use = &old->pointers[i];
        if (use->target != IENC_NONE &&
            trace->net->edges[use->target].successor != trace->feature + 1 &&
            (use->mask == IENC_MASKED ||
             ienc_meaning_of_quality(&input->old->vectors.items[use->target]) != 0))
            trace->lost.old_edges++;
    }
}

static bool trace_feature(tracer *trace, const ienc_descent *descent)
{
    const ienc_alignment *input = trace->net->work->input;
    trace->lost = (ienc_lost_marks){0};
    note_uses(trace->net, trace->feature);
    for (uint32_t i = 0; i < descent->redraw->pointer_count; i++) {
        if (!load_line(trace, &descent->redraw->pointers[i]) || !cut_line(trace))
            return false;
        const size_t count = trace->pieces.count;
        const bool reverse = trace->pointer->orientation == IENC_REVERSE;
        for (size_t k = 0; k < count; k++)
            if (!add_stretch(trace, &trace->pieces.items[reverse ? count - 1 - k : k]))
                return false;
    }
    count_lost_edges(trace, descent->old);
    if (input->lost_marks != NULL)
        input->lost_marks[descent->redraw - input->source->features.items] = trace->lost;
    return true;
}

bool ienc_net_trace(ienc_net *net)
{
    tracer trace = {.net = net};
    bool fine = find_intact_edges(&trace) && find_origins(net);
    for (; fine && trace.feature < net->work->cell->features.count; trace.feature++) {
        const ienc_descent *descent = &net->work->descents[trace.feature];
        fine = !is_line(descent) || trace_feature(&trace, descent);
        net->first_stretch[trace.feature + 1] = net->stretches.count;
    }
    ienc_array_free(&trace.line);
    ienc_array_free(&trace.pieces);
    ienc_map_free(&trace.drawn);
    return fine;
}
