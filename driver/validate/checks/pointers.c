/* How each feature points at its nodes and edges (FSPT), and its group. */
#include "validate/checks/passes.h"

/* The values that a subfield of FSPT may have: bits 1 to 3, and bit 0 for null. */
enum { NULL_ONLY = 1, ONE_OR_TWO = 6, ONE_TWO_OR_NULL = 7, ONE_TO_THREE = 14 };

typedef struct subfield_rule {
    uint8_t primitive;
    size_t offset;
    unsigned allowed;
    ienc_fault fault;
} subfield_rule;

#define SUBFIELD(member) offsetof(ienc_pointer, member)

static const subfield_rule subfield_rules[] = {
    {IENC_PRIMITIVE_POINT, SUBFIELD(orientation), NULL_ONLY, IENC_FAULT_POINT_ORIENTATION},
    {IENC_PRIMITIVE_POINT, SUBFIELD(usage), NULL_ONLY, IENC_FAULT_POINT_USAGE},
    {IENC_PRIMITIVE_POINT, SUBFIELD(mask), NULL_ONLY, IENC_FAULT_POINT_MASK},
    {IENC_PRIMITIVE_LINE, SUBFIELD(orientation), ONE_OR_TWO, IENC_FAULT_LINE_ORIENTATION},
    {IENC_PRIMITIVE_LINE, SUBFIELD(usage), NULL_ONLY, IENC_FAULT_LINE_USAGE},
    {IENC_PRIMITIVE_LINE, SUBFIELD(mask), ONE_TWO_OR_NULL, IENC_FAULT_LINE_MASK},
    {IENC_PRIMITIVE_AREA, SUBFIELD(orientation), ONE_OR_TWO, IENC_FAULT_AREA_ORIENTATION},
    {IENC_PRIMITIVE_AREA, SUBFIELD(usage), ONE_TO_THREE, IENC_FAULT_AREA_USAGE},
    {IENC_PRIMITIVE_AREA, SUBFIELD(mask), ONE_TWO_OR_NULL, IENC_FAULT_AREA_MASK},
};

static ienc_subject on_part(const ienc_run *run, const ienc_feature *feature,
                            const ienc_pointer *pointer)
{
    ienc_subject subject = ienc_on_feature(feature);
    if (pointer->target != IENC_NONE)
        subject.vector = &run->cell->vectors.items[pointer->target];
    return subject;
}

static void report_part(ienc_run *run, ienc_fault fault, const ienc_feature *feature,
                        const ienc_pointer *pointer)
{
    ienc_fault_found_with(run, fault, on_part(run, feature, pointer), "%s",
                          ienc_run_target_name(run, pointer));
}

static void check_subfield(ienc_run *run, const ienc_feature *feature, const subfield_rule *rule)
{
    for (uint32_t i = 0; i < feature->pointer_count; i++) {
        const ienc_pointer *pointer = &feature->pointers[i];
        const uint8_t value = ((const uint8_t *)pointer)[rule->offset];
        const unsigned bit = value == IENC_NULL ? 1 : value >= 1 && value <= 3 ? 1U << value : 0;
        if ((rule->allowed & bit) == 0) {
            ienc_fault_found_with(run, rule->fault, on_part(run, feature, pointer), "%s %u",
                                  ienc_run_target_name(run, pointer), value);
            return;
        }
    }
}

static void check_target(ienc_run *run, const ienc_feature *feature, const ienc_pointer *pointer)
{
    if (pointer->target == IENC_NONE) {
        report_part(run, IENC_FAULT_DANGLING_POINTER, feature, pointer);
        return;
    }
    const ienc_vector *vector = &run->cell->vectors.items[pointer->target];
    const bool is_point = feature->primitive == IENC_PRIMITIVE_POINT;
    const bool is_sounding = feature->class_code == IENC_CLASS_SOUNDG;
    if (feature->primitive == IENC_PRIMITIVE_NONE || is_point == (vector->kind == IENC_RECORD_EDGE))
        ienc_fault_found_with(run, IENC_FAULT_POINTER_KIND, on_part(run, feature, pointer), "%s %u",
                              ienc_run_target_name(run, pointer), feature->primitive);
    else if (is_sounding != (vector->depths != NULL) && vector->point_count > 0)
        report_part(run, is_sounding ? IENC_FAULT_FLAT_SOUNDING : IENC_FAULT_STRAY_DEPTH, feature,
                    pointer);
}

static void check_masks(ienc_run *run, const ienc_feature *feature)
{
    const ienc_pointer *masked = NULL;
    const ienc_pointer *masked_limit = NULL;
    bool shown = false;
    for (uint32_t i = 0; i < feature->pointer_count; i++) {
        const ienc_pointer *pointer = &feature->pointers[i];
        if (pointer->usage == IENC_DATA_LIMIT && pointer->mask != IENC_NULL)
            masked_limit = pointer;
        if (pointer->usage != IENC_DATA_LIMIT && pointer->mask == IENC_MASKED)
            masked = pointer;
        else if (pointer->usage != IENC_DATA_LIMIT)
            shown = true;
    }
    if (masked_limit != NULL)
        ienc_fault_found_with(run, IENC_FAULT_MASKED_LIMIT, on_part(run, feature, masked_limit),
                              "%s %u", ienc_run_target_name(run, masked_limit), masked_limit->mask);
    if (masked != NULL && feature->primitive == IENC_PRIMITIVE_LINE)
        report_part(run, IENC_FAULT_MASKED_LINE, feature, masked);
    if (masked != NULL && !shown && feature->primitive == IENC_PRIMITIVE_AREA)
        ienc_fault_found(run, IENC_FAULT_MASKED_AREA, ienc_on_feature(feature));
}

static void check_group(ienc_run *run, uint32_t index)
{
    const ienc_feature *feature = &run->cell->features.items[index];
    const bool skin = ienc_spatial_index_is_skin(run->spatial_index, index);
    if (ienc_spatial_index_class(run->spatial_index, index) != NULL &&
        feature->group != (skin ? IENC_GROUP_SKIN : IENC_GROUP_OTHER))
        ienc_fault_found_with(run, skin ? IENC_FAULT_SKIN_GROUP : IENC_FAULT_OTHER_GROUP,
                              ienc_on_feature(feature), "%u", feature->group);
}

static void check_count(ienc_run *run, uint32_t index)
{
    const ienc_feature *feature = &run->cell->features.items[index];
    const ienc_class_def *class_def = ienc_spatial_index_class(run->spatial_index, index);
    const bool needs_none =
        class_def == NULL || (class_def->primitives & IENC_PRIMITIVE_BIT(IENC_PRIMITIVE_NONE));
    if (feature->pointer_count == 0 && !(needs_none && feature->primitive == IENC_PRIMITIVE_NONE) &&
        !(class_def != NULL && class_def->kind == IENC_KIND_COLLECTION))
        ienc_fault_found(run, IENC_FAULT_NO_GEOMETRY, ienc_on_feature(feature));
    if (feature->pointer_count > 1 && feature->primitive == IENC_PRIMITIVE_POINT)
        ienc_fault_found_with(run, IENC_FAULT_SEVERAL_NODES, ienc_on_feature(feature), "%u",
                              feature->pointer_count);
}

static void check_repeated_edges(ienc_run *run)
{
    for (uint32_t i = 0; i < run->cell->vectors.count; i++) {
        const ienc_vector *vector = &run->cell->vectors.items[i];
        const ienc_indexes users = ienc_spatial_index_users(run->spatial_index, i);
        for (size_t k = 1; k < users.count && vector->kind == IENC_RECORD_EDGE; k++)
            if (users.items[k] == users.items[k - 1] &&
                (k == 1 || users.items[k] != users.items[k - 2]))
                ienc_fault_found_with(
                    run, IENC_FAULT_REPEATED_EDGE,
                    (ienc_subject){.feature = &run->cell->features.items[users.items[k]],
                                   .vector = vector},
                    "%s", ienc_run_vector_name(run, vector));
    }
}

void ienc_check_pointers(ienc_run *run)
{
    for (uint32_t index = 0; index < run->cell->features.count; index++) {
        const ienc_feature *feature = &run->cell->features.items[index];
        for (size_t i = 0; i < IENC_COUNT(subfield_rules); i++)
            if (subfield_rules[i].primitive == feature->primitive)
                check_subfield(run, feature, &subfield_rules[i]);
        for (uint32_t i = 0; i < feature->pointer_count; i++)
            check_target(run, feature, &feature->pointers[i]);
        check_masks(run, feature);
        check_group(run, index);
        check_count(run, index);
    }
    check_repeated_edges(run);
}
