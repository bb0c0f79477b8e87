/* The nodes of point features that are new or have moved. */
#include "edit/align_work.h"

/* Indexes the nodes by their content. An isolated node is preferred to a connected one. */
static bool index_nodes(const ienc_cell *cell, ienc_map *nodes)
{
    for (uint32_t i = 0; i < cell->vectors.count; i++) {
        const ienc_vector *node = &cell->vectors.items[i];
        if (node->kind != IENC_RECORD_ISOLATED_NODE && node->kind != IENC_RECORD_CONNECTED_NODE)
            continue;
        uint32_t *known = ienc_map_at(nodes, ienc_meaning_of_node(node));
        if (known == NULL)
            return false;
        if (*known == IENC_NONE || cell->vectors.items[*known].kind > node->kind)
            *known = i;
    }
    return true;
}

/* The node with the same content as `wanted`, added if needed; IENC_NONE if memory is short. */
static uint32_t obtain_node(ienc_cell *cell, ienc_map *nodes, const ienc_vector *wanted)
{
    uint32_t *known = ienc_map_at(nodes, ienc_meaning_of_node(wanted));
    if (known == NULL)
        return IENC_NONE;
    if (*known == IENC_NONE) {
        ienc_vector node = *wanted;
        node.kind = IENC_RECORD_ISOLATED_NODE;
        node.pointer_count = 0;
        if (ienc_cell_add_vector(cell, &node))
            *known = (uint32_t)cell->vectors.count - 1;
    }
    return *known;
}

static bool place(ienc_align_work *work, ienc_map *nodes, size_t index)
{
    ienc_cell *cell = work->cell;
    const ienc_descent *descent = &work->descents[index];
    ienc_feature *feature = &cell->features.items[index];
    feature->pointer_count = descent->redraw->pointer_count;
    feature->pointers = ienc_arena_new(&cell->arena, ienc_pointer, feature->pointer_count);
    if (feature->pointers == NULL)
        return false;

    for (uint32_t i = 0; i < feature->pointer_count; i++) {
        const ienc_pointer *wanted = &descent->redraw->pointers[i];
        const uint32_t node =
            obtain_node(cell, nodes, &work->input->source->vectors.items[wanted->target]);
        if (node == IENC_NONE)
            return false;
        const bool had_one = descent->old != NULL && i < descent->old->pointer_count;
        feature->pointers[i] = had_one ? descent->old->pointers[i] : *wanted;
        feature->pointers[i].kind = cell->vectors.items[node].kind;
        feature->pointers[i].target = node;
    }
    return true;
}

ienc_status ienc_align_nodes(ienc_align_work *work)
{
    ienc_map nodes = {0};
    bool fine = index_nodes(work->cell, &nodes);
    for (size_t i = 0; fine && i < work->cell->features.count; i++)
        if (work->descents[i].redraw != NULL && ienc_align_is_point(work->descents[i].redraw))
            fine = place(work, &nodes, i);
    ienc_map_free(&nodes);
    return fine ? IENC_OK : ienc_out_of_memory(work->error);
}
