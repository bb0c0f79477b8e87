/* Finds the features that are related to a target: by place, by shared records, by pointers. */
#include <string.h>

#include "base/hash.h"
#include "validate/rules/geometry.h"
#include "validate/rules/words.h"

static void offer(ienc_judge *judge, const ienc_selector *selector, uint32_t feature)
{
    if (feature != IENC_NONE && ienc_judge_selects(judge, selector, feature))
        ienc_run_allocated(judge->run, ienc_array_push(&judge->others, feature));
}

/* Whether the selector can take features of the class in this slot. */
static bool takes_class(const ienc_judge *judge, const ienc_selector *selector, uint32_t slot)
{
    return selector->primitives[slot] != 0 ||
           (selector->same_class != 0 && judge->own.feature != IENC_NONE &&
            judge->features[judge->own.feature].class_slot == slot);
}

static uint16_t class_in_slot(const ienc_judge *judge, uint32_t slot)
{
    size_t count;
    return ienc_profile_classes(judge->run->profile, &count)[slot].code;
}

static bool gather_near(ienc_judge *judge, ienc_target target, const ienc_condition *condition)
{
    const ienc_box reach = ienc_target_reach(judge, target);
    if (ienc_box_is_empty(reach))
        return false;
    if (condition->others.own)
        offer(judge, &condition->others, judge->own.feature);
    ienc_array_for (const uint32_t, slot, &judge->class_slots)
        if (takes_class(judge, &condition->others, *slot))
            ienc_spatial_index_query(judge->run->spatial_index, class_in_slot(judge, *slot), reach,
                                     &judge->others);
    return true;
}

static bool gather_all(ienc_judge *judge, CPL_UNUSED ienc_target target,
                       const ienc_condition *condition)
{
    ienc_array_for (const uint32_t, slot, &judge->class_slots) {
        if (!takes_class(judge, &condition->others, *slot))
            continue;
        const ienc_indexes all =
            ienc_spatial_index_of_class(judge->run->spatial_index, class_in_slot(judge, *slot));
        for (size_t i = 0; i < all.count; i++)
            offer(judge, &condition->others, all.items[i]);
    }
    return true;
}

static bool gather_self(ienc_judge *judge, ienc_target target, const ienc_condition *condition)
{
    offer(judge, &condition->others, target.feature);
    return true;
}

/* Offers the features that use one of the target's edges, or one of its nodes. */
static bool gather_sharing(ienc_judge *judge, ienc_target target, const ienc_condition *condition)
{
    if (target.feature == IENC_NONE)
        return false;
    const ienc_feature *feature = ienc_judge_feature(judge, target.feature);
    const bool whole = target.vector == IENC_NONE;
    for (uint32_t i = 0; i < (whole ? feature->pointer_count : 1); i++) {
        const uint32_t vector = whole ? feature->pointers[i].target : target.vector;
        if (vector == IENC_NONE || (judge->run->cell->vectors.items[vector].kind ==
                                    IENC_RECORD_EDGE) != condition->relation->by_edges)
            continue;
        const ienc_indexes users = ienc_spatial_index_users(judge->run->spatial_index, vector);
        for (size_t j = 0; j < users.count; j++)
            offer(judge, &condition->others, users.items[j]);
    }
    return true;
}

enum { NO_POINTER = -1, ANY_POINTER = -2 };

static bool has_role(const ienc_relation *relation, int role)
{
    return role == ANY_POINTER || relation->indicator == role;
}

static bool points_at(const ienc_feature *feature, ienc_lnam lnam, int role)
{
    for (uint32_t i = 0; i < feature->relation_count; i++)
        if (feature->relations[i].lnam == lnam && has_role(&feature->relations[i], role))
            return true;
    return false;
}

/* Offers the features at which the target points as `outward`, and those that point at it as
 * `inward`. */
static bool gather_linked(ienc_judge *judge, ienc_target target, const ienc_condition *condition)
{
    if (target.feature == IENC_NONE)
        return false;
    const ienc_spatial_index *spatial = judge->run->spatial_index;
    const ienc_feature *feature = ienc_judge_feature(judge, target.feature);
    for (uint32_t i = 0; i < feature->relation_count; i++)
        if (has_role(&feature->relations[i], condition->relation->outward))
            offer(judge, &condition->others,
                  ienc_spatial_index_find(spatial, feature->relations[i].lnam));
    const ienc_indexes referrers = ienc_spatial_index_referrers(spatial, target.feature);
    for (size_t i = 0; i < referrers.count; i++)
        if (points_at(ienc_judge_feature(judge, referrers.items[i]), feature->lnam,
                      condition->relation->inward))
            offer(judge, &condition->others, referrers.items[i]);
    return true;
}

/* Of the candidates from `base` on, keeps those that are related, each once: all of them for a
 * joint relation, else as many as are needed. Gives IENC_UNDECIDED if more might be related. */
static ienc_truth filter_related(ienc_judge *judge, const ienc_condition *condition,
                                 ienc_target target, size_t base)
{
    const ienc_rule_link *relation = condition->relation;
    const bool with_self = relation->gather == gather_self || relation->gather == gather_all;
    const size_t end = judge->others.count;
    if (relation->gather != gather_all)
        ienc_index_array_sort(&judge->others, base);

    ienc_truth rest = IENC_NO;
    size_t kept = base;
    uint32_t previous = IENC_NONE;
    for (size_t i = base; i < end && (relation->jointly || kept - base < condition->needed); i++) {
        const uint32_t other = judge->others.items[i];
        const bool repeated = other == previous;
        previous = other;
        if (repeated || (other == target.feature && !with_self) ||
            !ienc_judge_selects(judge, &condition->others, other))
            continue;
        if (condition->first != NULL &&
            ienc_judge_decide(judge, condition->first, ienc_target_whole(other)) != IENC_YES)
            continue;
        ienc_pair both;
        const ienc_truth truth = relation->test == NULL                      ? IENC_YES
                                 : ienc_pair_up(&both, judge, target, other) ? relation->test(&both)
                                                                             : IENC_UNDECIDED;
        if (truth == IENC_YES)
            judge->others.items[kept++] = other;
        else
            rest = MAX(rest, truth);
    }
    judge->others.count = kept;
    return rest;
}

static ienc_truth search(ienc_judge *judge, const ienc_condition *condition, ienc_target target,
                         uint32_t *witness)
{
    const ienc_rule_link *relation = condition->relation;
    const size_t base = judge->others.count;
    if (!relation->gather(judge, target, condition))
        return IENC_UNDECIDED;
    const ienc_truth rest = filter_related(judge, condition, target, base);
    const size_t count = judge->others.count - base;
    ienc_truth truth = IENC_NO;
    if (count >= condition->needed) {
        const ienc_indexes related = {judge->others.items + base, count};
        truth = relation->jointly ? relation->jointly(judge, target, related) : IENC_YES;
        if (witness != NULL && truth == IENC_YES)
            *witness = related.items[0];
    }
    judge->others.count = base;
    return MAX(truth, rest);
}

/* Hashes the values that a condition reads from the checked feature. False if it cannot. */
static bool mix_own_values(ienc_judge *judge, const ienc_condition *condition, uint64_t *hash)
{
    if (condition->kind == IENC_CONDITION_LIKE || condition->others.own ||
        condition->others.same_class != 0)
        return false;
    for (size_t i = 0; i < condition->operand_count; i++) {
        const ienc_operand *operand = &condition->operands[i];
        if (operand->kind == IENC_OPERAND_MEASURE || operand->kind == IENC_OPERAND_DEPTH)
            return false;
        const char *text = operand->own ? ienc_judge_value(judge, operand, judge->own).text : NULL;
        *hash = text != NULL ? ienc_hash_text(*hash, text) : ienc_hash_mix(*hash, 0);
    }
    for (const ienc_condition *part = condition->first; part != NULL; part = part->next)
        if (!mix_own_values(judge, part, hash))
            return false;
    return true;
}

ienc_truth ienc_judge_relate(ienc_judge *judge, const ienc_condition *condition, ienc_target target,
                             uint32_t *witness)
{
    /* Asked afresh for each feature, a search through the whole cell would take quadratic time. */
    uint64_t question = ienc_hash_mix(0, (uintptr_t)condition);
    if (condition->relation->gather != gather_all || witness != NULL ||
        !mix_own_values(judge, condition, &question))
        return search(judge, condition, target, witness);
    const uint32_t known = ienc_map_get(&judge->answers, question);
    if (known != IENC_NONE)
        return known;
    const ienc_truth truth = search(judge, condition, target, NULL);
    ienc_run_allocated(judge->run, ienc_map_put(&judge->answers, question, truth));
    return truth;
}

/* clang-format off */
static const ienc_rule_link relations[] = {
    {"within", gather_near, ienc_pair_nears, ienc_target_covered,
     .phrase = {"{lie|lies} wholly on %", "{лежать|лежит} целиком на объекте %", "完全位于 % 之上"}},
    {"inside", gather_near, ienc_pair_overlaps, ienc_target_covered,
     .phrase = {"{lie|lies} inside %", "{лежать|лежит} внутри объекта %", "位于 % 内部"}},
    {"overlaps", gather_near, ienc_pair_overlaps,
     .phrase = {"{overlap|overlaps} %", "{перекрывать|перекрывает} объект %", "与 % 重叠"}},
    {"meets", gather_near, ienc_pair_meets,
     .phrase = {"{meet|meets} %", "{иметь|имеет} общую точку с объектом %", "与 % 有公共点"}},
    {"touches", gather_near, ienc_pair_touches,
     .phrase = {"{touch|touches} the boundary of %", "{касаться|касается} границы объекта %", "与 % 的边界相接"}},
    {"crosses", gather_near, ienc_pair_crosses,
     .phrase = {"{cross|crosses} %", "{пересекать|пересекает} объект %", "与 % 相交"}},
    {"straddles", gather_near, ienc_pair_straddles,
     .phrase = {"{run|runs} across the boundary of %", "{пересекать|пересекает} границу объекта %", "跨越 % 的边界"}},
    {"covers", gather_near, ienc_pair_covers,
     .phrase = {"{cover|covers} %", "{покрывать|покрывает} объект %", "覆盖 %"}},
    {"equals", gather_near, ienc_pair_equals,
     .phrase = {"{have|has} the same geometry as %", "{иметь|имеет} ту же геометрию, что и объект %", "与 % 几何相同"}},
    {"shares-edge", gather_sharing, .by_edges = true,
     .phrase = {"{share|shares} an edge with %", "{иметь|имеет} общее ребро с объектом %", "与 % 共边"}},
    {"shares-node", gather_sharing, .by_edges = false,
     .phrase = {"{share|shares} its node with %", "{иметь|имеет} общий узел с объектом %", "与 % 共用节点"}},
    {"has-master", gather_linked, .outward = IENC_MASTER, .inward = IENC_SLAVE,
     .phrase = {"{have|has} as its master %", "{иметь|имеет} ведущим объект %", "以 % 为主物标"}},
    {"has-slave", gather_linked, .outward = IENC_SLAVE, .inward = IENC_MASTER,
     .phrase = {"{have|has} as a slave %", "{иметь|имеет} ведомым объект %", "以 % 为从物标"}},
    {"has-member", gather_linked, .outward = ANY_POINTER, .inward = NO_POINTER,
     .phrase = {"{include|includes} %", "{включать|включает} объект %", "包含 %"}},
    {"member-of", gather_linked, .outward = NO_POINTER, .inward = ANY_POINTER,
     .phrase = {"{belong|belongs} to %", "{входить|входит} в объект %", "属于 %"}},
    {"cell-has", gather_all,
     .phrase = {"{share|shares} its cell with %", "{находиться|находится} в одной ячейке с объектом %",
      "与 % 同在一个单元"}},
    {"holds", gather_all,
     .phrase = {"{hold|holds} %", "{содержать|содержит} объект %", "包含 %"}},
    {"is", gather_self,
     .phrase = {"{have|has} the class %", "{иметь|имеет} класс %", "属于物标类 %"}},
};
/* clang-format on */

const ienc_rule_link *ienc_rule_link_find(const char *word)
{
    return IENC_WORD_FIND(relations, word);
}
