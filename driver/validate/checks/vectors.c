/* Nodes and edges, each by itself. */
#include <math.h>

#include "cell/shape.h"
#include "cell/value.h"
#include "validate/checks/passes.h"

enum { CLASS_M_CSCL = 301, ATTRIBUTE_CSCALE = 80, ATTRIBUTE_HORDAT = 400 };
enum { QUARTER_TURN = 90, HALF_TURN = 180 };

/* On the chart, between the vertices of an edge (S-57 appendix B.1, clause 3.8). */
static const double least_spacing_metres = 0.0003;

typedef struct vector_pass {
    ienc_run *run;
    bool *ends_edge; /* for each vector */
    ienc_shape line;
    ienc_index_array hits;
} vector_pass;

static void check_attributes(ienc_run *run, const ienc_vector *vector)
{
    for (uint32_t i = 0; i < vector->attribute_count; i++) {
        const ienc_attribute *attribute = &vector->attributes[i];
        if (attribute->code == ATTRIBUTE_HORDAT)
            ienc_fault_found_with(run, IENC_FAULT_SPATIAL_DATUM, ienc_on_vector(vector), "%s",
                                  attribute->value);
        if (ienc_value_is_unknown(attribute->value))
            ienc_fault_found_with(run, IENC_FAULT_SPATIAL_UNKNOWN, ienc_on_vector(vector), "%s",
                                  ienc_run_attribute_name(run, attribute->code));
    }
}

static void check_range(ienc_run *run, const ienc_vector *vector)
{
    const double factor = run->coordinate_factor;
    for (uint32_t i = 0; i < vector->point_count && factor > 0; i++) {
        const double longitude = vector->points[i].x / factor;
        const double latitude = vector->points[i].y / factor;
        if (fabs(longitude) <= HALF_TURN && fabs(latitude) <= QUARTER_TURN)
            continue;
        ienc_fault_found_with(
            run, fabs(latitude) > QUARTER_TURN ? IENC_FAULT_LATITUDE : IENC_FAULT_LONGITUDE,
            ienc_subject_at(ienc_on_vector(vector), vector->points[i]), "%g",
            fabs(latitude) > QUARTER_TURN ? latitude : longitude);
        return;
    }
}

static void check_ends(vector_pass *pass, const ienc_vector *edge)
{
    ienc_run *run = pass->run;
    const ienc_subject subject = ienc_on_vector(edge);
    if (edge->pointer_count == 0)
        ienc_fault_found(run, IENC_FAULT_EDGE_WITHOUT_POINTERS, subject);
    if (edge->pointer_count != 2)
        ienc_fault_found_with(run, IENC_FAULT_EDGE_POINTER_COUNT, subject, "%u",
                              edge->pointer_count);
    else if (edge->pointers[0].topology != IENC_BEGIN_NODE ||
             edge->pointers[1].topology != IENC_END_NODE)
        ienc_fault_found_with(run, IENC_FAULT_NODE_ORDER, subject, "%u %u",
                              edge->pointers[0].topology, edge->pointers[1].topology);
    if (ienc_edge_node(run->cell, edge, IENC_BEGIN_NODE) == NULL)
        ienc_fault_found(run, IENC_FAULT_NO_BEGIN_NODE, subject);
    if (ienc_edge_node(run->cell, edge, IENC_END_NODE) == NULL)
        ienc_fault_found(run, IENC_FAULT_NO_END_NODE, subject);

    for (uint32_t i = 0; i < edge->pointer_count; i++) {
        const ienc_pointer *node = &edge->pointers[i];
        if (node->target != IENC_NONE)
            pass->ends_edge[node->target] = true;
        if (node->kind != IENC_RECORD_CONNECTED_NODE)
            ienc_fault_found_with(run, IENC_FAULT_EDGE_NODE_KIND, subject, "%s",
                                  ienc_run_target_name(run, node));
    }
}

/* The largest scale at which any of the edge may have been compiled. */
static uint32_t scale_of(vector_pass *pass, const ienc_vector *edge)
{
    const ienc_run *run = pass->run;
    uint32_t scale = run->cell->header.scale;
    pass->hits.count = 0;
    ienc_spatial_index_query(run->spatial_index, CLASS_M_CSCL, ienc_box_of_vector(run->cell, edge),
                             &pass->hits);
    ienc_array_for (const uint32_t, hit, &pass->hits) {
        const char *value = ienc_record_value(&run->cell->features.items[*hit], ATTRIBUTE_CSCALE);
        int32_t local;
        if (value != NULL && ienc_value_integer(value, &local) && local > 0)
            scale = MIN(scale, (uint32_t)local);
    }
    return scale;
}

static void check_spacing(vector_pass *pass, const ienc_vector *edge)
{
    ienc_run *run = pass->run;
    const ienc_point *points = pass->line.points.items;
    double shortest = INFINITY;
    size_t where = 0;
    for (size_t i = 1; i < pass->line.points.count; i++) {
        const double metres =
            ienc_spatial_index_metres(run->spatial_index, points[i - 1], points[i]);
        if (metres > 0 && metres < shortest) {
            shortest = metres;
            where = i;
        }
    }
    if (shortest >= least_spacing_metres * run->cell->header.scale)
        return;
    const uint32_t scale = scale_of(pass, edge);
    if (shortest < least_spacing_metres * scale)
        ienc_fault_found_with(run, IENC_FAULT_DENSE_VERTICES,
                              ienc_subject_at(ienc_on_vector(edge), points[where]), "%g %u",
                              floor(shortest * 1000) / 1000, scale);
}

static void check_vertices(vector_pass *pass, const ienc_vector *edge)
{
    ienc_run *run = pass->run;
    const ienc_point *points = pass->line.points.items;
    const size_t last = pass->line.points.count - 1;
    const int64_t half_turn = (int64_t)HALF_TURN * run->coordinate_factor;
    for (size_t i = 1; i <= last; i++) {
        const ienc_subject subject = ienc_subject_at(ienc_on_vector(edge), points[i]);
        if (ienc_point_equal(points[i - 1], points[i]))
            ienc_fault_found(run, IENC_FAULT_REPEATED_VERTEX, subject);
        if (i < last &&
            (ienc_point_equal(points[i], points[0]) || ienc_point_equal(points[i], points[last])))
            ienc_fault_found_with(run, IENC_FAULT_VERTEX_ON_NODE, subject, "%zu", i);
        if (half_turn > 0 && llabs((int64_t)points[i].x - points[i - 1].x) > half_turn)
            ienc_fault_found(run, IENC_FAULT_ANTIMERIDIAN, subject);
    }
    /* An edge without vertices is as long as its nodes make it. */
    if (edge->point_count > 0 && ienc_fault_wanted(run, IENC_FAULT_DENSE_VERTICES))
        check_spacing(pass, edge);
}

static void check_edge(vector_pass *pass, const ienc_vector *edge)
{
    check_ends(pass, edge);
    ienc_error error;
    const ienc_status status = ienc_shape_build_edge(&pass->line, pass->run->cell, edge, &error);
    if (ienc_run_allocated(pass->run, status != IENC_NO_MEMORY) && status == IENC_OK)
        check_vertices(pass, edge);
}

static void check_node(const vector_pass *pass, uint32_t index)
{
    ienc_run *run = pass->run;
    const ienc_vector *node = &run->cell->vectors.items[index];
    const ienc_subject subject = ienc_on_vector(node);
    if (node->point_count == 0 || (node->point_count > 1 && node->depths == NULL))
        ienc_fault_found_with(run, IENC_FAULT_NODE_POSITIONS, subject, "%u", node->point_count);
    if (node->pointer_count > 0)
        ienc_fault_found(run, IENC_FAULT_NODE_WITH_POINTERS, subject);
    if (node->kind == IENC_RECORD_ISOLATED_NODE && pass->ends_edge[index])
        ienc_fault_found(run, IENC_FAULT_ISOLATED_NODE_ON_EDGE, subject);
    if (node->kind == IENC_RECORD_CONNECTED_NODE && !pass->ends_edge[index])
        ienc_fault_found(run, IENC_FAULT_CONNECTED_NODE_ALONE, subject);
}

void ienc_check_vectors(ienc_run *run)
{
    const ienc_cell *cell = run->cell;
    vector_pass pass = {.run = run,
                        .ends_edge = ienc_arena_new(&run->arena, bool, cell->vectors.count)};
    if (!ienc_run_allocated(run, pass.ends_edge != NULL))
        return;
    ienc_array_for (const ienc_vector, vector, &cell->vectors) {
        check_attributes(run, vector);
        check_range(run, vector);
        if (vector->kind == IENC_RECORD_EDGE)
            check_edge(&pass, vector);
    }
    for (uint32_t i = 0; i < cell->vectors.count; i++)
        if (cell->vectors.items[i].kind == IENC_RECORD_ISOLATED_NODE ||
            cell->vectors.items[i].kind == IENC_RECORD_CONNECTED_NODE)
            check_node(&pass, i);
    ienc_shape_free(&pass.line);
    ienc_array_free(&pass.hits);
}
