/* Pointers between features (FFPT): masters with their slaves, and collections. */
#include "cpl_string.h"
#include "validate/checks/passes.h"

typedef struct relation_pass {
    ienc_run *run;
    uint32_t *masters; /* the first of each feature, or IENC_NONE */
    uint32_t *marks;   /* the last feature, counted from 1, from which each was reached */
} relation_pass;

static const char *lnam_text(ienc_lnam lnam)
{
    return CPLSPrintf("%016llX", (unsigned long long)lnam);
}

static void check_collection(const relation_pass *pass, uint32_t index)
{
    ienc_run *run = pass->run;
    const ienc_feature *feature = &run->cell->features.items[index];
    const ienc_subject subject = ienc_on_feature(feature);
    uint32_t members = 0;
    for (uint32_t i = 0; i < feature->relation_count; i++) {
        const ienc_relation *relation = &feature->relations[i];
        const uint32_t member = ienc_spatial_index_find(run->spatial_index, relation->lnam);
        if (relation->indicator != IENC_PEER)
            ienc_fault_found_with(run, IENC_FAULT_MEMBER_NOT_PEER, subject, "%s %u",
                                  lnam_text(relation->lnam), relation->indicator);
        if (relation->lnam == feature->lnam) {
            ienc_fault_found(run, IENC_FAULT_COLLECTS_ITSELF, subject);
        } else if (member == IENC_NONE) {
            ienc_fault_found_with(run, IENC_FAULT_MISSING_MEMBER, subject, "%s",
                                  lnam_text(relation->lnam));
            members++;
        } else if (pass->marks[member] != index + 1) {
            pass->marks[member] = index + 1;
            members++;
        }
    }
    /* The argument lists classes that are themselves no more than members of collections. */
    if (members < 2 &&
        !ienc_words_include(ienc_fault_argument(run, IENC_FAULT_TOO_FEW_MEMBERS),
                            ienc_spatial_index_class(run->spatial_index, index)->acronym))
        ienc_fault_found_with(run, IENC_FAULT_TOO_FEW_MEMBERS, subject, "%u", members);
    if (feature->primitive != IENC_PRIMITIVE_NONE)
        ienc_fault_found_with(run, IENC_FAULT_COLLECTION_PRIMITIVE, subject, "%u",
                              feature->primitive);
}

static void check_slave(const relation_pass *pass, uint32_t master, uint32_t slave)
{
    ienc_run *run = pass->run;
    const ienc_feature *features = run->cell->features.items;
    const uint32_t first = pass->masters[slave];
    if (pass->marks[slave] == master + 1)
        ienc_fault_found_with(run, IENC_FAULT_REPEATED_SLAVE, ienc_on_feature(&features[master]),
                              "%s", ienc_run_describe(run, &features[slave]));
    else if (first == IENC_NONE)
        pass->masters[slave] = master;
    else if (features[first].lnam != features[master].lnam) /* with one LNAM they are one feature */
        ienc_fault_found_with(run, IENC_FAULT_TWO_MASTERS, ienc_on_feature(&features[slave]),
                              "%s %s", ienc_run_describe(run, &features[first]),
                              ienc_run_describe(run, &features[master]));
    pass->marks[slave] = master + 1;
}

static void check_master(const relation_pass *pass, uint32_t index)
{
    ienc_run *run = pass->run;
    const ienc_feature *feature = &run->cell->features.items[index];
    for (uint32_t i = 0; i < feature->relation_count; i++) {
        const ienc_relation *relation = &feature->relations[i];
        const uint32_t slave = ienc_spatial_index_find(run->spatial_index, relation->lnam);
        if (relation->indicator != IENC_SLAVE)
            ienc_fault_found_with(run, IENC_FAULT_RELATION_NOT_SLAVE, ienc_on_feature(feature),
                                  "%s %u", lnam_text(relation->lnam), relation->indicator);
        if (slave == IENC_NONE)
            ienc_fault_found_with(run, IENC_FAULT_MISSING_SLAVE, ienc_on_feature(feature), "%s",
                                  lnam_text(relation->lnam));
        else if (relation->indicator == IENC_SLAVE)
            check_slave(pass, index, slave);
    }
}

/* A step of the search for loops: a master, and which of its relations comes next. */
typedef struct descent {
    uint32_t feature, relation;
} descent;

typedef enum visit { UNSEEN, ON_PATH, DONE } visit;

static void check_loops_from(ienc_run *run, uint32_t root, visit *visits, descent *path)
{
    const ienc_feature *features = run->cell->features.items;
    size_t depth = 0;
    path[depth++] = (descent){root, 0};
    visits[root] = ON_PATH;
    while (depth > 0) {
        descent *step = &path[depth - 1];
        const ienc_feature *master = &features[step->feature];
        if (step->relation == master->relation_count) {
            visits[step->feature] = DONE;
            depth--;
            continue;
        }
        const ienc_relation *relation = &master->relations[step->relation++];
        const uint32_t slave = ienc_spatial_index_find(run->spatial_index, relation->lnam);
        if (relation->indicator != IENC_SLAVE || slave == IENC_NONE || visits[slave] == DONE)
            continue;
        if (visits[slave] == ON_PATH) {
            ienc_fault_found_with(run, IENC_FAULT_MASTER_LOOP, ienc_on_feature(master), "%s",
                                  ienc_run_describe(run, &features[slave]));
        } else {
            visits[slave] = ON_PATH;
            path[depth++] = (descent){slave, 0};
        }
    }
}

void ienc_check_relations(ienc_run *run)
{
    const size_t count = run->cell->features.count;
    const relation_pass pass = {run, ienc_arena_new(&run->arena, uint32_t, count),
                                ienc_arena_new(&run->arena, uint32_t, count)};
    visit *visits = ienc_arena_new(&run->arena, visit, count);
    descent *path = ienc_arena_new(&run->arena, descent, count);
    if (!ienc_run_allocated(run, pass.masters && pass.marks && visits && path))
        return;
    for (uint32_t i = 0; i < count; i++)
        pass.masters[i] = IENC_NONE;
    for (uint32_t i = 0; i < count; i++) {
        const ienc_class_def *class_def = ienc_spatial_index_class(run->spatial_index, i);
        if (class_def != NULL && class_def->kind == IENC_KIND_COLLECTION)
            check_collection(&pass, i);
        else
            check_master(&pass, i);
        if (visits[i] == UNSEEN)
            check_loops_from(run, i, visits, path);
    }
}
