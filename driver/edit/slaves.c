#include "edit/slaves.h"

#include "edit/align.h"
#include "writer/equipment.h"

typedef struct mover {
    ienc_patch *patch;
    const ienc_chart *chart;
    ienc_map features;            /* of the chart, by LNAM */
    IENC_ARRAY(uint32_t) masters; /* features of the chart that may have moved */
} mover;

bool ienc_patch_place_point(ienc_patch *patch, uint32_t feature, ienc_vector model,
                            ienc_point place)
{
    ienc_cell *cell = patch->cell;
    ienc_feature *point = &cell->features.items[feature];
    model.kind = IENC_RECORD_ISOLATED_NODE;
    model.id = (uint32_t)cell->vectors.count + 1; /* the writer numbers them from 1 */
    model.points = ienc_arena_copy(&cell->arena, &place, sizeof place);
    point->pointers = ienc_arena_copy(&cell->arena, point->pointers, sizeof *point->pointers);
    if (model.points == NULL || point->pointers == NULL)
        return false;
    point->pointers->kind = model.kind;
    point->pointers->id = model.id;
    point->pointers->target = (uint32_t)cell->vectors.count;
    return ienc_cell_add_vector(cell, &model);
}

static const ienc_vector *old_node(const mover *m, uint32_t feature)
{
    return ienc_equipment_node(m->chart->cell, &m->chart->cell->features.items[feature]);
}

/* NULL if the feature is deleted, or is no point. */
static const ienc_vector *new_node(const mover *m, uint32_t feature)
{
    const uint32_t successor = m->patch->successors[feature];
    if (successor == IENC_NONE || successor == IENC_UNTOUCHED)
        return successor == IENC_NONE ? NULL : old_node(m, feature);
    return ienc_equipment_node(m->patch->cell, &m->patch->cell->features.items[successor]);
}

static bool is_at(const ienc_vector *node, ienc_point place)
{
    return node != NULL && ienc_point_equal(*node->points, place);
}

static bool move_slave(mover *m, uint32_t slave, uint32_t master, ienc_point place)
{
    const ienc_feature *features = m->chart->cell->features.items;
    const ienc_vector model = *new_node(m, slave);
    uint32_t *successor = &m->patch->successors[slave];
    if (*successor == IENC_UNTOUCHED) {
        *successor = (uint32_t)m->patch->cell->features.count;
        if (!ienc_cell_add_feature(m->patch->cell, &features[slave]))
            return false;
    }
    ienc_warn(&m->chart->reporter, "%s: %s is moved with its master %s", m->chart->path,
              ienc_feature_title_of(m->chart->profile, &features[slave]).text,
              ienc_feature_title_of(m->chart->profile, &features[master]).text);
    return ienc_patch_place_point(m->patch, *successor, model, place) &&
           ienc_array_push(&m->masters, slave);
}

static bool move_slaves_of(mover *m, uint32_t index)
{
    if (old_node(m, index) == NULL || new_node(m, index) == NULL)
        return true;
    const ienc_point from = *old_node(m, index)->points, to = *new_node(m, index)->points;
    const ienc_feature master = m->patch->cell->features.items[m->patch->successors[index]];
    for (uint32_t i = 0; i < master.relation_count && !ienc_point_equal(from, to); i++) {
        const uint32_t slave = ienc_map_get(&m->features, master.relations[i].lnam);
        if (master.relations[i].indicator == IENC_SLAVE && slave != IENC_NONE &&
            is_at(old_node(m, slave), from) && is_at(new_node(m, slave), from) &&
            !move_slave(m, slave, index, to))
            return false;
    }
    return true;
}

ienc_status ienc_patch_move_slaves(ienc_patch *patch, const ienc_chart *chart, ienc_error *error)
{
    mover m = {.patch = patch, .chart = chart};
    bool fine = ienc_index_by_lnam(chart->cell, &m.features);
    for (uint32_t i = 0; fine && i < chart->cell->features.count; i++)
        if (patch->successors[i] != IENC_NONE && patch->successors[i] != IENC_UNTOUCHED)
            fine = ienc_array_push(&m.masters, i);
    for (size_t i = 0; fine && i < m.masters.count; i++)
        fine = move_slaves_of(&m, m.masters.items[i]);
    ienc_map_free(&m.features);
    ienc_array_free(&m.masters);
    return fine ? ienc_cell_link(patch->cell, error) : ienc_out_of_memory(error);
}
