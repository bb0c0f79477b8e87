/* The features of a scenario. Each corner is a node and each stretch between two an edge. */
#include <math.h>
#include <string.h>

#include "cpl_conv.h"

#include "cell/fields.h"
#include "validate/scenario.h"

enum { UNIT = 10000, WEST = 300000000, SOUNDING_FACTOR = 10 };
enum { MOST_CORNERS = 512, MOST_RINGS = 8, MOST_POINTERS = 512, MOST_ATTRIBUTES = 32 };

typedef struct outline {
    char kind; /* P, S, L, A, or 0 */
    ienc_point points[MOST_CORNERS];
    int32_t depths[MOST_CORNERS];
    size_t ends[MOST_RINGS]; /* of each line or ring in `points` */
    size_t count, ring_count;
    size_t next_word;
} outline;

typedef struct drawing {
    ienc_cell *cell;
    const ienc_profile *profile;
    IENC_ARRAY(ienc_point) corners;
    uint32_t last_ids[UINT8_MAX + 1];
} drawing;

ienc_point scenario_point(double x, double y)
{
    return (ienc_point){(int32_t)(WEST + llround(x * UNIT)), (int32_t)llround(y * UNIT)};
}

ienc_lnam scenario_lnam(uint32_t agency, uint32_t feature)
{
    return ienc_lnam_make(agency, feature, 1);
}

static bool is_number(const char *text)
{
    char *end;
    CPLStrtod(text, &end);
    return end != text && *end == '\0';
}

/* Closes the ring, and turns it clockwise unless it is a hole. */
static void close_ring(outline *shape, size_t first)
{
    ienc_point *ring = shape->points + first;
    size_t count = shape->count - first;
    if (count == 2) {
        ring[2] = ring[1];
        ring[1] = (ienc_point){ring[0].x, ring[2].y};
        ring[3] = (ienc_point){ring[2].x, ring[0].y};
        count = 4;
    }
    if (!ienc_point_equal(ring[0], ring[count - 1]))
        ring[count++] = ring[0];
    double area = 0;
    for (size_t i = 1; i < count; i++)
        area += ((double)ring[i - 1].x - ring[i].x) * ((double)ring[i - 1].y + ring[i].y);
    for (size_t i = 0; (area > 0) == (first == 0) && i < count / 2; i++) {
        const ienc_point swapped = ring[i];
        ring[i] = ring[count - 1 - i];
        ring[count - 1 - i] = swapped;
    }
    shape->count = first + count;
}

static void parse_outline(scenario_statement statement, outline *shape)
{
    const scenario_word *words = statement.words;
    shape->kind = shape->count = shape->ring_count = 0;
    shape->next_word = 1;
    if (statement.count < 2 || words[1].size != 1 || strchr("PSLA", words[1].text[0]) == NULL)
        return;
    shape->kind = words[1].text[0];
    const size_t step = shape->kind == 'S' ? 3 : 2;
    size_t at = 1;
    do {
        const size_t first = shape->count;
        for (at++; at + step <= statement.count && is_number(words[at].text); at += step) {
            scenario_require(shape->count + 4 < MOST_CORNERS, words[at].text);
            shape->depths[shape->count] =
                (int32_t)lround(CPLAtof(words[at + step - 1].text) * SOUNDING_FACTOR);
            shape->points[shape->count++] =
                scenario_point(CPLAtof(words[at].text), CPLAtof(words[at + 1].text));
        }
        scenario_require(shape->count > first && shape->ring_count < MOST_RINGS, words[0].text);
        if (shape->kind == 'A')
            close_ring(shape, first);
        shape->ends[shape->ring_count++] = shape->count;
    } while (at < statement.count && strcmp(words[at].text, "/") == 0);
    shape->next_word = at;
}

static void *copy(drawing *d, const void *items, size_t size)
{
    void *kept = ienc_arena_copy(&d->cell->arena, items, size);
    scenario_require(kept != NULL, "memory");
    return kept;
}

static ienc_pointer pointer_to(const ienc_vector *vector)
{
    return (ienc_pointer){vector->id, IENC_NONE, vector->kind, IENC_NULL,
                          IENC_NULL,  IENC_NULL, IENC_NULL};
}

static ienc_pointer add_vector(drawing *d, ienc_vector vector)
{
    vector.id = ++d->last_ids[vector.kind];
    vector.version = 1;
    vector.instruction = IENC_INSERT;
    scenario_require(ienc_cell_add_vector(d->cell, &vector), "memory");
    return pointer_to(&vector);
}

static ienc_pointer node_at(drawing *d, uint8_t kind, ienc_point point)
{
    ienc_array_for (const ienc_vector, node, &d->cell->vectors)
        if (node->kind == kind && node->depths == NULL && ienc_point_equal(*node->points, point))
            return pointer_to(node);
    return add_vector(
        d, (ienc_vector){.kind = kind, .point_count = 1, .points = copy(d, &point, sizeof point)});
}

static ienc_pointer edge_between(drawing *d, ienc_point from, ienc_point to)
{
    ienc_pointer ends[2];
    ends[0] = node_at(d, IENC_RECORD_CONNECTED_NODE, from);
    ends[1] = node_at(d, IENC_RECORD_CONNECTED_NODE, to);
    ends[0].topology = IENC_BEGIN_NODE;
    ends[1].topology = IENC_END_NODE;
    ienc_array_for (const ienc_vector, edge, &d->cell->vectors) {
        for (int way = 0; way < 2 && edge->kind == IENC_RECORD_EDGE; way++) {
            if (edge->pointers[way].id == ends[0].id && edge->pointers[!way].id == ends[1].id) {
                ienc_pointer found = pointer_to(edge);
                found.orientation = way == 0 ? IENC_FORWARD : IENC_REVERSE;
                return found;
            }
        }
    }
    ienc_pointer added = add_vector(d, (ienc_vector){.kind = IENC_RECORD_EDGE,
                                                     .pointer_count = 2,
                                                     .pointers = copy(d, ends, sizeof ends)});
    added.orientation = IENC_FORWARD;
    return added;
}

/* The first corner after `from` on the way to `to`. */
static ienc_point next_corner(const drawing *d, ienc_point from, ienc_point to)
{
    ienc_array_for (const ienc_point, corner, &d->corners) {
        const double ax = (double)corner->x - from.x, ay = (double)corner->y - from.y;
        const double bx = (double)to.x - corner->x, by = (double)to.y - corner->y;
        if (ax * by == ay * bx && ax * bx + ay * by > 0)
            to = *corner;
    }
    return to;
}

static uint32_t trace(drawing *d, const outline *shape, ienc_pointer *pointers)
{
    uint32_t count = 0;
    for (size_t ring = 0, i = 1; ring < shape->ring_count; ring++, i++) {
        for (; i < shape->ends[ring]; i++) {
            for (ienc_point at = shape->points[i - 1]; !ienc_point_equal(at, shape->points[i]);) {
                const ienc_point next = next_corner(d, at, shape->points[i]);
                scenario_require(count < MOST_POINTERS, "edges");
                pointers[count] = edge_between(d, at, next);
                if (shape->kind == 'A')
                    pointers[count].usage = ring == 0 ? IENC_EXTERIOR : IENC_INTERIOR;
                count++;
                at = next;
            }
        }
    }
    return count;
}

static void add_geometry(drawing *d, const outline *shape, ienc_feature *feature)
{
    ienc_pointer pointers[MOST_POINTERS];
    feature->primitive = IENC_PRIMITIVE_POINT;
    feature->pointer_count = 1;
    if (shape->kind == 'P') {
        pointers[0] = node_at(d, IENC_RECORD_ISOLATED_NODE, shape->points[0]);
    } else if (shape->kind == 'S') {
        pointers[0] = add_vector(
            d, (ienc_vector){.kind = IENC_RECORD_ISOLATED_NODE,
                             .point_count = (uint32_t)shape->count,
                             .points = copy(d, shape->points, shape->count * sizeof(ienc_point)),
                             .depths = copy(d, shape->depths, shape->count * sizeof(int32_t))});
    } else {
        feature->primitive = shape->kind == 'L'   ? IENC_PRIMITIVE_LINE
                             : shape->kind == 'A' ? IENC_PRIMITIVE_AREA
                                                  : IENC_PRIMITIVE_NONE;
        feature->pointer_count = trace(d, shape, pointers);
    }
    feature->pointers = copy(d, pointers, feature->pointer_count * sizeof *pointers);
}

static ienc_attribute parse_attribute(drawing *d, const char *word)
{
    const char *equals = strchr(word, '=');
    scenario_require(equals != NULL, word);
    const char *name = ienc_arena_text(&d->cell->arena, word, (size_t)(equals - word));
    const ienc_attribute_def *known = ienc_profile_find_attribute(d->profile, name);
    scenario_require(known != NULL || is_number(name), word);
    return (ienc_attribute){equals + 1, known != NULL ? known->code : (uint16_t)CPLAtof(name),
                            known != NULL && known->national};
}

static void append_attribute(drawing *d, ienc_attribute **attributes, uint32_t *count,
                             ienc_attribute attribute)
{
    if (*attributes == NULL)
        *attributes = ienc_arena_new(&d->cell->arena, ienc_attribute, MOST_ATTRIBUTES);
    scenario_require(*attributes != NULL && *count < MOST_ATTRIBUTES, attribute.value);
    if (*attributes != NULL)
        (*attributes)[(*count)++] = attribute;
}

static void add_word(drawing *d, ienc_feature *feature, const char *word)
{
    static const char indicators[] = "<>~"; /* in the order of RIND */
    if (word[0] != '\0' && strchr(indicators, word[0]) != NULL) {
        feature->relations[feature->relation_count++] =
            (ienc_relation){scenario_lnam(d->cell->header.agency, (uint32_t)CPLAtof(word + 1)), "",
                            (uint8_t)(strchr(indicators, word[0]) - indicators + 1)};
    } else if (word[0] != '.') {
        append_attribute(d, &feature->attributes, &feature->attribute_count,
                         parse_attribute(d, word));
    }
    for (uint32_t i = 0; word[0] == '.' && i < feature->pointer_count; i++)
        ienc_array_for (ienc_vector, vector, &d->cell->vectors)
            if (vector->kind == feature->pointers[i].kind && vector->id == feature->pointers[i].id)
                append_attribute(d, &vector->attributes, &vector->attribute_count,
                                 parse_attribute(d, word + 1));
}

static void add_feature(drawing *d, scenario_statement statement, const outline *shape)
{
    ienc_header *header = &d->cell->header;
    const char *name = statement.words[0].text;
    const ienc_class_def *known = ienc_profile_find_class(d->profile, name);
    scenario_require(known != NULL || is_number(name), name);
    const uint32_t id = (uint32_t)d->cell->features.count + 1;
    ienc_feature feature = {
        .lnam = scenario_lnam(header->agency, id),
        .id = id,
        .class_code = known != NULL ? known->code : (uint16_t)CPLAtof(name),
        .version = 1,
        .group =
            known != NULL && known->skin && shape->kind == 'A' ? IENC_GROUP_SKIN : IENC_GROUP_OTHER,
        .instruction = IENC_INSERT,
        .relations = ienc_arena_new(&d->cell->arena, ienc_relation, statement.count),
    };
    add_geometry(d, shape, &feature);
    for (size_t i = shape->next_word; i < statement.count; i++)
        add_word(d, &feature, statement.words[i].text);
    scenario_require(ienc_cell_add_feature(d->cell, &feature), "memory");

    const ienc_class_kind kind = known != NULL ? known->kind : IENC_KIND_GEO;
    ++*(kind == IENC_KIND_META         ? &header->meta_count
        : kind == IENC_KIND_COLLECTION ? &header->collection_count
                                       : &header->geo_count);
}

static int compare_vectors(const void *left, const void *right)
{
    const ienc_vector *a = left, *b = right;
    if (a->kind != b->kind)
        return a->kind - b->kind;
    return (a->depths != NULL) != (b->depths != NULL) ? (a->depths != NULL ? -1 : 1)
                                                      : (int)a->id - (int)b->id;
}

void scenario_draw(ienc_cell *cell, const ienc_profile *profile, const scenario_statement *features,
                   size_t count)
{
    drawing d = {.cell = cell, .profile = profile};
    outline shape;
    for (size_t i = 0; i < count; i++) {
        parse_outline(features[i], &shape);
        for (size_t k = 0; k < shape.count && (shape.kind == 'L' || shape.kind == 'A'); k++)
            scenario_require(ienc_array_push(&d.corners, shape.points[k]), "memory");
    }
    for (size_t i = 0; i < count; i++) {
        parse_outline(features[i], &shape);
        add_feature(&d, features[i], &shape);
    }
    if (cell->vectors.count > 1)
        qsort(cell->vectors.items, cell->vectors.count, sizeof(ienc_vector), compare_vectors);
    cell->header.isolated_node_count = d.last_ids[IENC_RECORD_ISOLATED_NODE];
    cell->header.connected_node_count = d.last_ids[IENC_RECORD_CONNECTED_NODE];
    cell->header.edge_count = d.last_ids[IENC_RECORD_EDGE];
    ienc_array_free(&d.corners);
}
