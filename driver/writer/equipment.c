#include "writer/equipment.h"

#include "cpl_string.h"

#include "profile/class_lists.h"
#include "profile/names.h"

/* After this many warnings of strays, one more gives the number of the rest. */
enum { MOST_WARNINGS = 20 };

const ienc_vector *ienc_equipment_node(const ienc_cell *cell, const ienc_feature *feature)
{
    if (feature->primitive != IENC_PRIMITIVE_POINT || feature->pointer_count != 1 ||
        feature->pointers->target == IENC_NONE)
        return NULL;
    const ienc_vector *node = &cell->vectors.items[feature->pointers->target];
    return node->kind != IENC_RECORD_EDGE && node->point_count == 1 && node->depths == NULL ? node
                                                                                            : NULL;
}

ienc_feature_title ienc_feature_title_of(const ienc_profile *profile, const ienc_feature *feature)
{
    ienc_feature_title title;
    CPLsnprintf(title.text, sizeof title.text, "%s %016llX",
                ienc_name_of_class(profile, feature->class_code).text,
                (unsigned long long)feature->lnam);
    return title;
}

typedef struct attacher {
    const ienc_equipment_job *job;
    const bool *is_new;
    ienc_map structures, equipment; /* class codes */
    ienc_map slaves;                /* the LNAMs that have a master */
    ienc_map last_at;               /* from a position to the last feature there */
    uint32_t *earlier;              /* from a feature to the one before it at its position */
} attacher;

/* Sets `*any` if a new feature shares its position. False if memory is short. */
static bool survey(attacher *a, bool *any)
{
    const ienc_cell *cell = a->job->cell;
    for (uint32_t i = 0; i < cell->features.count; i++) {
        const ienc_feature *feature = &cell->features.items[i];
        for (uint32_t k = 0; k < feature->relation_count; k++)
            if (feature->relations[k].indicator == IENC_SLAVE &&
                !ienc_map_put(&a->slaves, feature->relations[k].lnam, i))
                return false;
        const ienc_vector *node = ienc_equipment_node(cell, feature);
        if (node == NULL)
            continue;
        uint32_t *last = ienc_map_at(&a->last_at, ienc_point_key(*node->points));
        if (last == NULL)
            return false;
        *any |= *last != IENC_NONE && (a->is_new[i] || a->is_new[*last]);
        a->earlier[i] = *last;
        *last = i;
    }
    return true;
}

static bool is_in(const ienc_map *classes, const ienc_feature *feature)
{
    return ienc_map_get(classes, feature->class_code) != IENC_NONE;
}

/* A daymark is both: it is the structure only where there is no other. */
static size_t find_structures(const attacher *a, uint32_t slave, ienc_point place, uint32_t *found)
{
    const ienc_feature *features = a->job->cell->features.items;
    size_t count = 0;
    for (int is_equipment_too = 0;
         count == 0 && is_equipment_too <= !is_in(&a->structures, &features[slave]);
         is_equipment_too++)
        for (uint32_t i = ienc_map_get(&a->last_at, ienc_point_key(place)); i != IENC_NONE;
             i = a->earlier[i])
            if (is_in(&a->structures, &features[i]) &&
                is_in(&a->equipment, &features[i]) == is_equipment_too && count++ == 0)
                *found = i;
    return count;
}

static bool add_slave(ienc_cell *cell, ienc_feature *master, ienc_lnam slave)
{
    ienc_relation *relations =
        ienc_arena_new(&cell->arena, ienc_relation, master->relation_count + 1);
    if (relations == NULL)
        return false;
    if (master->relation_count > 0)
        memcpy(relations, master->relations, master->relation_count * sizeof *relations);
    relations[master->relation_count++] = (ienc_relation){slave, "", IENC_SLAVE};
    master->relations = relations;
    return true;
}

static bool attach(const attacher *a, uint32_t index)
{
    const ienc_equipment_job *job = a->job;
    ienc_feature *features = job->cell->features.items, *slave = &features[index];
    const ienc_vector *node = ienc_equipment_node(job->cell, slave);
    if (node == NULL || !is_in(&a->equipment, slave) ||
        ienc_map_get(&a->slaves, slave->lnam) != IENC_NONE)
        return true;
    uint32_t master = 0;
    const size_t count = find_structures(a, index, *node->points, &master);
    if (count > 1 && a->is_new[index])
        ienc_warn(
            job->reporter,
            "%s: %s stands on %zu structures, so it has no master; name it in the LNAM_REFS of one",
            job->path, ienc_feature_title_of(job->profile, slave).text, count);
    if (count != 1 || !(a->is_new[index] || a->is_new[master]) ||
        ienc_feature_is_related(&features[master], slave->lnam) ||
        ienc_feature_is_related(slave, features[master].lnam))
        return true;
    if (!a->is_new[index] || !a->is_new[master])
        ienc_warn(job->reporter, "%s: %s becomes the slave of %s, on which it stands", job->path,
                  ienc_feature_title_of(job->profile, slave).text,
                  ienc_feature_title_of(job->profile, &features[master]).text);
    return add_slave(job->cell, &features[master], slave->lnam);
}

static ienc_status attach_all(attacher *a, ienc_error *error)
{
    bool any = false;
    if (a->earlier == NULL || !survey(a, &any))
        return ienc_out_of_memory(error);
    if (!any)
        return IENC_OK;
    IENC_TRY(ienc_class_list_read(a->job->profile, "@structures", &a->structures, error));
    IENC_TRY(ienc_class_list_read(a->job->profile, "@equipment", &a->equipment, error));
    for (uint32_t i = 0; i < a->job->cell->features.count; i++)
        if (!attach(a, i))
            return ienc_out_of_memory(error);
    return IENC_OK;
}

ienc_status ienc_equipment_attach(const ienc_equipment_job *job, const bool *is_new,
                                  ienc_error *error)
{
    attacher a = {job, is_new, .earlier = calloc(job->cell->features.count + 1, sizeof *a.earlier)};
    const ienc_status status = attach_all(&a, error);
    ienc_map_free(&a.structures);
    ienc_map_free(&a.equipment);
    ienc_map_free(&a.slaves);
    ienc_map_free(&a.last_at);
    free(a.earlier);
    return status;
}

ienc_status ienc_equipment_warn_of_strays(const ienc_equipment_job *job, ienc_error *error)
{
    const ienc_cell *cell = job->cell;
    ienc_map features = {0};
    const bool is_indexed = ienc_index_by_lnam(cell, &features);
    size_t count = 0;
    ienc_array_for (const ienc_feature, master, &cell->features) {
        const ienc_vector *place = is_indexed ? ienc_equipment_node(cell, master) : NULL;
        for (uint32_t i = 0; place != NULL && i < master->relation_count; i++) {
            const uint32_t index = ienc_map_get(&features, master->relations[i].lnam);
            if (master->relations[i].indicator != IENC_SLAVE || index == IENC_NONE)
                continue;
            const ienc_feature *slave = &cell->features.items[index];
            const ienc_vector *node = ienc_equipment_node(cell, slave);
            if (node != NULL && !ienc_point_equal(*node->points, *place->points) &&
                count++ < MOST_WARNINGS)
                ienc_warn(job->reporter,
                          "%s: %s is not at the place of its master %s; if one was moved, move the "
                          "other too",
                          job->path, ienc_feature_title_of(job->profile, slave).text,
                          ienc_feature_title_of(job->profile, master).text);
        }
    }
    if (count > MOST_WARNINGS)
        ienc_warn(job->reporter, "%s: %zu more slaves are not at the place of their master",
                  job->path, count - MOST_WARNINGS);
    ienc_map_free(&features);
    return is_indexed ? IENC_OK : ienc_out_of_memory(error);
}
