#include "support/sketch.h"

#include "cpl_conv.h"

#include "base/file.h"
#include "cell/codec.h"
#include "support/test.h"

static const struct {
    const char *profile, *name, *standard_edition, *product_edition, *comment;
    uint32_t product, agency, datum;
} HEADERS[] = {
    {"ru", "8R6A0127.000", "03.1", "2.0", "STED:3.1.3", 1, 42018, 2},
    {"cn", "CN7CJ045.000", "01.0", "1.0", "", 10, 70, 131},
    {"ienc", "5I7D2010.000", "03.1", "2.5", "", 10, 24000, 2},
    {"s57", "GB5X01NE.000", "03.1", "2.0", "", 1, 540, 2},
};

ienc_cell *sketch_cell(const char *profile)
{
    size_t i = 0;
    while (i + 1 < IENC_COUNT(HEADERS) && strcmp(HEADERS[i].profile, profile) != 0)
        i++;
    ienc_cell *cell = ienc_cell_new();
    REQUIRE(cell != NULL);
    ienc_header *h = &cell->header;
    h->purpose = h->application_profile = IENC_PURPOSE_NEW;
    h->usage = (uint32_t)(HEADERS[i].name[2] - '0');
    h->name = HEADERS[i].name;
    h->edition = "1";
    h->update = "0";
    h->application_date = h->issue_date = "20240501";
    h->standard_edition = HEADERS[i].standard_edition;
    h->product = HEADERS[i].product;
    h->product_edition = HEADERS[i].product_edition;
    h->agency = HEADERS[i].agency;
    h->comment = HEADERS[i].comment;
    h->has_structure = h->has_parameters = true;
    h->structure = 2;
    h->attribute_level = IENC_LEVEL_LATIN1;
    h->national_level = IENC_LEVEL_UCS2;
    h->horizontal_datum = HEADERS[i].datum;
    h->scale = 10000;
    h->depth_unit = h->height_unit = h->accuracy_unit = h->coordinate_unit = 1;
    h->coordinate_factor = 1000000;
    h->sounding_factor = 10;
    return cell;
}

ienc_cell *sketch_update(const char *profile, int number)
{
    ienc_cell *cell = sketch_cell(profile);
    ienc_header *h = &cell->header;
    h->purpose = h->application_profile = IENC_PURPOSE_REVISION;
    h->has_parameters = false;
    h->name = ienc_arena_printf(&cell->arena, "%.8s.%03d", h->name, number);
    h->update = ienc_arena_printf(&cell->arena, "%d", number);
    h->issue_date = ienc_arena_printf(&cell->arena, "202406%02d", number % 28 + 1);
    return cell;
}

static ienc_vector *add_vector(ienc_cell *cell, ienc_vector vector)
{
    vector.id = vector.version = vector.instruction = IENC_INSERT;
    ienc_array_for (const ienc_vector, other, &cell->vectors)
        vector.id += other->kind == vector.kind;
    REQUIRE(ienc_cell_add_vector(cell, &vector));
    return &cell->vectors.items[cell->vectors.count - 1];
}

static ienc_vector parse_points(ienc_cell *cell, uint8_t kind, const char *text)
{
    ienc_vector vector = {.kind = kind,
                          .points = ienc_arena_new(&cell->arena, ienc_point, strlen(text))};
    int32_t *depths = ienc_arena_new(&cell->arena, int32_t, strlen(text));
    char *end;
    do {
        vector.points[vector.point_count].x = (int32_t)strtol(text, &end, 10);
        vector.points[vector.point_count].y = (int32_t)strtol(end, &end, 10);
        if (*end == ' ') {
            vector.depths = depths;
            depths[vector.point_count] = (int32_t)strtol(end, &end, 10);
        }
        vector.point_count++;
        text = end + 1;
    } while (*end == ',');
    return vector;
}

ienc_vector *sketch_node(ienc_cell *cell, const char *points)
{
    return add_vector(cell, parse_points(cell, IENC_RECORD_ISOLATED_NODE, points));
}

static ienc_pointer end_node(ienc_cell *cell, ienc_point *point, uint8_t topology)
{
    const ienc_vector *node = NULL;
    ienc_array_for (const ienc_vector, other, &cell->vectors)
        if (other->kind == IENC_RECORD_CONNECTED_NODE && ienc_point_equal(other->points[0], *point))
            node = other;
    if (node == NULL)
        node = add_vector(
            cell,
            (ienc_vector){.kind = IENC_RECORD_CONNECTED_NODE, .point_count = 1, .points = point});
    return (ienc_pointer){node->id,  IENC_NONE, node->kind, IENC_NULL,
                          IENC_NULL, IENC_NULL, topology};
}

ienc_vector *sketch_edge(ienc_cell *cell, const char *points)
{
    ienc_vector edge = parse_points(cell, IENC_RECORD_EDGE, points);
    edge.pointer_count = 2;
    edge.pointers = ienc_arena_new(&cell->arena, ienc_pointer, 2);
    edge.pointers[0] = end_node(cell, edge.points, IENC_BEGIN_NODE);
    edge.pointers[1] = end_node(cell, edge.points + edge.point_count - 1, IENC_END_NODE);
    edge.points++;
    edge.point_count -= 2;
    return add_vector(cell, edge);
}

ienc_feature *sketch_feature(ienc_cell *cell, uint16_t class_code, uint8_t primitive,
                             const char *pointers)
{
    const uint32_t id = (uint32_t)cell->features.count + 1;
    const bool point = primitive == IENC_PRIMITIVE_POINT;
    ienc_feature feature = {.lnam = SKETCH_LNAM(id),
                            .id = id,
                            .class_code = class_code,
                            .version = 1,
                            .primitive = primitive,
                            .group = IENC_GROUP_OTHER,
                            .instruction = IENC_INSERT,
                            .pointers =
                                ienc_arena_new(&cell->arena, ienc_pointer, strlen(pointers))};
    for (char *end; *pointers != '\0'; pointers = end + strspn(end, "im ")) {
        const long number = strtol(pointers, &end, 10);
        feature.pointers[feature.pointer_count++] =
            (ienc_pointer){.id = (uint32_t)labs(number),
                           .kind = point ? IENC_RECORD_ISOLATED_NODE : IENC_RECORD_EDGE,
                           .orientation = number < 0 ? IENC_REVERSE : IENC_FORWARD,
                           .usage = *end == 'i' ? IENC_INTERIOR : IENC_EXTERIOR,
                           .mask = *end == 'm' ? IENC_MASKED : IENC_NULL};
    }
    REQUIRE(ienc_cell_add_feature(cell, &feature));
    return &cell->features.items[id - 1];
}

ienc_feature *sketch_point(ienc_cell *cell, uint16_t class_code, const char *point)
{
    const char *node = ienc_arena_printf(&cell->arena, "%u", sketch_node(cell, point)->id);
    return sketch_feature(cell, class_code, IENC_PRIMITIVE_POINT, node);
}

static void *with_room(ienc_cell *cell, const void *items, size_t count, size_t size)
{
    void *larger = ienc_arena_zeroed(&cell->arena, count + 1, size);
    REQUIRE(larger != NULL);
    return count > 0 ? memcpy(larger, items, count * size) : larger;
}

void sketch_attribute(ienc_cell *cell, ienc_attribute **attributes, uint32_t *count, uint16_t code,
                      const char *value)
{
    *attributes = with_room(cell, *attributes, *count, sizeof **attributes);
    (*attributes)[(*count)++] = (ienc_attribute){ienc_arena_string(&cell->arena, value), code,
                                                 code == NINFOM || code == NOBJNM};
}

void sketch_relation(ienc_cell *cell, ienc_feature *feature, ienc_lnam other, uint8_t indicator,
                     const char *comment)
{
    feature->relations =
        with_room(cell, feature->relations, feature->relation_count, sizeof *feature->relations);
    feature->relations[feature->relation_count++] = (ienc_relation){other, comment, indicator};
}

ienc_buffer sketch_encode(ienc_cell *cell)
{
    ienc_header *h = &cell->header;
    ienc_array_for (const ienc_vector, vector, &cell->vectors) {
        h->isolated_node_count += vector->kind == IENC_RECORD_ISOLATED_NODE;
        h->connected_node_count += vector->kind == IENC_RECORD_CONNECTED_NODE;
        h->edge_count += vector->kind == IENC_RECORD_EDGE;
    }
    ienc_array_for (const ienc_feature, feature, &cell->features)
        (*(feature->class_code == C_AGGR ? &h->collection_count : &h->geo_count))++;

    ienc_buffer file = {0};
    ienc_error error;
    REQUIRE_OK(ienc_cell_encode(cell, &file, &error));
    ienc_cell_free(cell);
    return file;
}

void sketch_save_bytes(const char *path, const void *data, size_t size)
{
    ienc_error error;
    VSIMkdirRecursive(CPLGetPath(path), 0755);
    REQUIRE_OK(ienc_file_write(path, (ienc_bytes){data, size}, &error));
}

void sketch_save(ienc_cell *cell, const char *path)
{
    ienc_buffer file = sketch_encode(cell);
    sketch_save_bytes(path, file.data, file.size);
    ienc_buffer_free(&file);
}

void sketch_patch(ienc_buffer *file, const char *old, const char *replacement, size_t size)
{
    size_t at = 0;
    while (at + size <= file->size && memcmp(file->data + at, old, size) != 0)
        at++;
    REQUIRE(at + size <= file->size);
    memcpy(file->data + at, replacement, size);
}
