/* Applies each rule to each feature that it is for. */
#include "validate/rules/judge.h"

/* Attributes are copied only where the file uses another number than the profile's own. */
static const ienc_attribute *with_own_codes(ienc_run *run, const ienc_feature *feature)
{
    ienc_attribute *attributes = feature->attributes;
    for (uint32_t i = 0; i < feature->attribute_count; i++) {
        const ienc_attribute_def *known = ienc_profile_attribute(run->profile, attributes[i].code);
        if (known == NULL || known->code == attributes[i].code)
            continue;
        if (attributes == feature->attributes)
            attributes = ienc_arena_copy(&run->arena, attributes,
                                         feature->attribute_count * sizeof *attributes);
        if (!ienc_run_allocated(run, attributes != NULL))
            return NULL;
        attributes[i].code = known->code;
    }
    return attributes;
}

static void survey(ienc_judge *judge)
{
    ienc_run *run = judge->run;
    size_t class_count;
    const ienc_class_def *classes = ienc_profile_classes(run->profile, &class_count);
    judge->unknown_slot = class_count;
    judge->features = ienc_arena_new(&run->arena, ienc_judged_feature, run->cell->features.count);
    if (!ienc_run_allocated(run, judge->features != NULL))
        return;
    for (uint32_t i = 0; i < run->cell->features.count; i++) {
        const ienc_class_def *class_def = ienc_spatial_index_class(run->spatial_index, i);
        judge->features[i].class_slot =
            class_def != NULL ? (size_t)(class_def - classes) : class_count;
        judge->features[i].attributes = with_own_codes(run, ienc_judge_feature(judge, i));
    }
    for (uint32_t slot = 0; slot < class_count; slot++)
        if (ienc_spatial_index_of_class(run->spatial_index, classes[slot].code).count > 0)
            ienc_run_allocated(run, ienc_array_push(&judge->class_slots, slot));
}

static ienc_subject subject_of(const ienc_judge *judge)
{
    const ienc_target own = judge->own;
    ienc_subject subject = {.has_point = judge->has_place, .point = judge->place};
    if (own.feature != IENC_NONE)
        subject.feature = ienc_judge_feature(judge, own.feature);
    if (own.vector == IENC_NONE)
        return subject;
    subject.vector = &judge->run->cell->vectors.items[own.vector];
    return own.sounding != IENC_NONE
               ? ienc_subject_at(subject, subject.vector->points[own.sounding])
               : subject;
}

static bool is_met(ienc_judge *judge, const ienc_condition *condition)
{
    return condition == NULL || ienc_judge_decide(judge, condition, judge->own) == IENC_YES;
}

/* Reports the target if it breaks the rule, and says whether it does. */
static bool apply(ienc_judge *judge, const ienc_rule *rule, ienc_target target)
{
    ienc_run *run = judge->run;
    judge->own = target;
    bool broken = is_met(judge, rule->filter) && is_met(judge, rule->when);
    judge->has_place = false;
    broken = broken && ienc_judge_decide(judge, rule->require, target) == IENC_NO;
    if (broken) {
        const ienc_subject subject = subject_of(judge);
        ienc_buffer message = {0};
        ienc_judge_explain(judge, rule, &message);
        const char *text = ienc_buffer_text(&message);
        if (ienc_run_allocated(run, !message.failed))
            ienc_run_report(run, ienc_run_check(run, rule->check), subject, text);
        ienc_buffer_free(&message);
    }
    GEOSGeom_destroy_r(run->geos, judge->own_part);
    judge->own_part = NULL;
    return broken;
}

/* Each sounding has a finding of its own; of a feature's edges, only the first at fault. */
static void apply_to_vectors(ienc_judge *judge, const ienc_rule *rule, ienc_target target)
{
    const ienc_feature *feature = ienc_judge_feature(judge, target.feature);
    for (uint32_t i = 0; i < feature->pointer_count; i++) {
        target.vector = feature->pointers[i].target;
        if (target.vector == IENC_NONE)
            continue;
        if (rule->unit == IENC_UNIT_EDGE) {
            if (apply(judge, rule, target))
                return;
            continue;
        }
        const ienc_vector *node = &judge->run->cell->vectors.items[target.vector];
        const bool sounded = node->depths != NULL && node->kind != IENC_RECORD_EDGE;
        for (target.sounding = 0; sounded && target.sounding < node->point_count; target.sounding++)
            apply(judge, rule, target);
    }
}

static void apply_to_items(ienc_judge *judge, const ienc_rule *rule, ienc_target target)
{
    /* No real list is longer, and each item costs a walk through its list. */
    enum { MAX_ITEMS = 100 };
    const ienc_feature *feature = ienc_judge_feature(judge, target.feature);
    size_t longest = 0;
    for (uint32_t i = 0; i < feature->attribute_count; i++)
        longest = MAX(longest, ienc_list_count(feature->attributes[i].value));
    for (target.item = 0; target.item < MIN(longest, MAX_ITEMS); target.item++)
        if (apply(judge, rule, target))
            return;
}

static void apply_to_features(ienc_judge *judge, const ienc_rule *rule)
{
    bool occurs = rule->features.primitives[judge->unknown_slot] != 0;
    ienc_array_for (const uint32_t, slot, &judge->class_slots)
        occurs |= rule->features.primitives[*slot] != 0;
    const size_t count = occurs ? judge->run->cell->features.count : 0;
    for (uint32_t i = 0; i < count && !ienc_run_failed(judge->run); i++) {
        if (!ienc_judge_selects(judge, &rule->features, i))
            continue;
        if (rule->unit == IENC_UNIT_FEATURE)
            apply(judge, rule, ienc_target_whole(i));
        else if (rule->unit == IENC_UNIT_ITEM)
            apply_to_items(judge, rule, ienc_target_whole(i));
        else
            apply_to_vectors(judge, rule, ienc_target_whole(i));
    }
}

static bool is_exempt(ienc_judge *judge, const ienc_rules *rules, const char *check)
{
    judge->own = ienc_target_whole(IENC_NONE);
    ienc_array_for (const ienc_exemption, exemption, &rules->exemptions)
        if (ienc_numbers_cover(exemption->numbers, check) && is_met(judge, exemption->when))
            return true;
    return false;
}

void ienc_rules_run(const ienc_rules *rules, ienc_run *run)
{
    ienc_judge judge = {.run = run, .own = ienc_target_whole(IENC_NONE)};
    survey(&judge);
    ienc_array_for (const ienc_rule, rule, &rules->list) {
        if (ienc_run_failed(run) || ienc_run_check(run, rule->check) == NULL ||
            is_exempt(&judge, rules, rule->check))
            continue;
        if (rule->unit == IENC_UNIT_CELL)
            apply(&judge, rule, ienc_target_whole(IENC_NONE));
        else
            apply_to_features(&judge, rule);
    }
    ienc_array_free(&judge.class_slots);
    ienc_array_free(&judge.others);
    ienc_map_free(&judge.answers);
    ienc_shape_free(&judge.shape);
}
