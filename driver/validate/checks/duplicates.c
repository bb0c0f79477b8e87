/* Features that repeat another, share its identifier, or merely continue it. Descriptions and
 * geometries are compared by 64-bit hashes, in which the order of the parts does not count. */
#include "validate/checks/passes.h"

static uint64_t hash_attributes(const ienc_attribute *attributes, uint32_t count)
{
    uint64_t sum = 0;
    for (uint32_t i = 0; i < count; i++)
        sum += ienc_hash_text(attributes[i].code, attributes[i].value);
    return sum;
}

static uint64_t hash_description(const ienc_feature *feature)
{
    return ienc_hash_mix(ienc_hash_mix(0, feature->class_code),
                         hash_attributes(feature->attributes, feature->attribute_count));
}

/* A point counts by its position, on whichever node. */
static uint64_t hash_geometry(const ienc_cell *cell, const ienc_feature *feature)
{
    uint64_t sum = feature->primitive;
    for (uint32_t i = 0; i < feature->pointer_count; i++) {
        const ienc_pointer *pointer = &feature->pointers[i];
        const ienc_vector *vector =
            pointer->target == IENC_NONE ? NULL : &cell->vectors.items[pointer->target];
        if (vector != NULL && vector->kind != IENC_RECORD_EDGE && vector->point_count == 1)
            sum += ienc_hash_mix(ienc_hash_mix(0, ienc_point_key(*vector->points)),
                                 vector->depths == NULL ? 0 : (uint32_t)*vector->depths);
        else
            sum += ienc_hash_mix(0, ienc_record_key(pointer->kind, pointer->id));
    }
    return sum;
}

/* A collection has its members in place of a geometry. */
static uint64_t hash_relations(const ienc_feature *feature)
{
    uint64_t sum = 0;
    for (uint32_t i = 0; i < feature->relation_count; i++)
        sum += ienc_hash_mix(0, feature->relations[i].lnam);
    return sum;
}

static void check_copies(ienc_run *run, const uint64_t *descriptions)
{
    const ienc_feature *features = run->cell->features.items;
    ienc_map seen = {0};
    for (uint32_t i = 0; i < run->cell->features.count; i++) {
        if (features[i].pointer_count == 0 && features[i].relation_count == 0)
            continue;
        const uint64_t place = features[i].pointer_count > 0
                                   ? hash_geometry(run->cell, &features[i])
                                   : hash_relations(&features[i]);
        const uint32_t first =
            ienc_run_first_seen(run, &seen, ienc_hash_mix(descriptions[i], place), i);
        if (first != IENC_NONE)
            ienc_fault_found_with(run, IENC_FAULT_REPEATED_FEATURE, ienc_on_feature(&features[i]),
                                  "%s", ienc_run_describe(run, &features[first]));
    }
    ienc_map_free(&seen);
}

static void check_namesakes(ienc_run *run, const uint64_t *descriptions)
{
    const ienc_feature *features = run->cell->features.items;
    for (uint32_t i = 0; i < run->cell->features.count; i++) {
        const ienc_feature *feature = &features[i];
        const uint32_t first =
            feature->lacks_lnam ? i : ienc_spatial_index_find(run->spatial_index, feature->lnam);
        if (first == i || first == IENC_NONE)
            continue;
        const ienc_subject subject = ienc_on_feature(feature);
        const char *other = ienc_run_record_name(run, IENC_RECORD_FEATURE, features[first].id);
        ienc_fault_found_with(run, IENC_FAULT_REPEATED_IDENTIFIER, subject, "%s", other);
        if (feature->primitive != IENC_PRIMITIVE_LINE && feature->primitive != IENC_PRIMITIVE_AREA)
            ienc_fault_found_with(run, IENC_FAULT_INDIVISIBLE_NAMESAKE, subject, "%s", other);
        else if (descriptions[i] != descriptions[first])
            ienc_fault_found_with(run, IENC_FAULT_UNLIKE_NAMESAKE, subject, "%s", other);
    }
}

/* The lines of one description, on edges of one quality, that end at a node. */
typedef struct junction {
    const ienc_vector *node;
    uint32_t lines[2];
    uint32_t count;
} junction;

typedef struct junction_table {
    IENC_ARRAY(junction) list;
    ienc_map by_key;
} junction_table;

static void add_end(ienc_run *run, junction_table *table, uint32_t line, uint64_t description,
                    bool last)
{
    const ienc_feature *feature = &run->cell->features.items[line];
    const ienc_pointer *pointer = &feature->pointers[last ? feature->pointer_count - 1 : 0];
    ienc_edge_link link;
    if (!ienc_edge_link_of(run->cell, pointer, &link))
        return;
    const ienc_vector *edge = &run->cell->vectors.items[pointer->target];
    const ienc_vector *node = last ? link.to : link.from;
    const uint64_t key = ienc_hash_mix(
        ienc_hash_mix(description, hash_attributes(edge->attributes, edge->attribute_count)),
        node->id);
    const uint32_t known =
        ienc_run_first_seen(run, &table->by_key, key, (uint32_t)table->list.count);
    if (known == IENC_NONE) {
        ienc_run_allocated(run, ienc_array_push(&table->list, (junction){node, {line, line}, 1}));
    } else if (known < table->list.count) {
        table->list.items[known].lines[1] = line;
        table->list.items[known].count++;
    }
}

static void check_continuations(ienc_run *run, const uint64_t *descriptions)
{
    const ienc_feature *features = run->cell->features.items;
    junction_table table = {0};
    for (uint32_t i = 0; i < run->cell->features.count; i++) {
        if (features[i].primitive == IENC_PRIMITIVE_LINE && features[i].pointer_count > 0) {
            add_end(run, &table, i, descriptions[i], false);
            add_end(run, &table, i, descriptions[i], true);
        }
    }
    ienc_array_for (const junction, at, &table.list)
        if (at->count == 2 && at->lines[0] != at->lines[1])
            ienc_fault_found_with(
                run, IENC_FAULT_SPLIT_LINE,
                (ienc_subject){.feature = &features[at->lines[1]], .vector = at->node}, "%s",
                ienc_run_describe(run, &features[at->lines[0]]));
    ienc_array_free(&table.list);
    ienc_map_free(&table.by_key);
}

void ienc_check_duplicates(ienc_run *run)
{
    const size_t count = run->cell->features.count;
    uint64_t *descriptions = ienc_arena_new(&run->arena, uint64_t, count);
    if (!ienc_run_allocated(run, descriptions != NULL))
        return;
    for (size_t i = 0; i < count; i++)
        descriptions[i] = hash_description(&run->cell->features.items[i]);
    check_copies(run, descriptions);
    check_namesakes(run, descriptions);
    check_continuations(run, descriptions);
}
