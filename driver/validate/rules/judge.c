/* Decides conditions. */
#include <string.h>

#include "cell/value.h"
#include "cpl_conv.h"
#include "validate/rules/words.h"

bool ienc_judge_selects(const ienc_judge *judge, const ienc_selector *selector, uint32_t feature)
{
    const uint32_t slot = judge->features[feature].class_slot, own = judge->own.feature;
    uint8_t primitives = selector->primitives[slot];
    if (selector->same_class != 0 && own != IENC_NONE && slot == judge->features[own].class_slot)
        primitives |= selector->same_class;
    return (primitives & IENC_PRIMITIVE_BIT(ienc_judge_feature(judge, feature)->primitive)) != 0 ||
           (selector->own && feature == own);
}

static bool has_any(ienc_judge *judge, const ienc_condition *condition, ienc_target target)
{
    for (size_t i = 0; i < condition->operand_count; i++) {
        const ienc_value value = ienc_judge_value(judge, &condition->operands[i], target);
        if (condition->kind == IENC_CONDITION_PRESENT ? value.text != NULL
                                                      : ienc_value_is_known(value))
            return true;
    }
    return false;
}

static bool is_chosen(const ienc_condition *condition, int kind, double number)
{
    for (size_t i = 0; i < condition->choice_count; i++) {
        const ienc_choice *choice = &condition->choices[i];
        if ((int)choice->kind == kind &&
            (kind != IENC_CHOICE_RANGE || (number >= choice->low && number <= choice->high)))
            return true;
    }
    return false;
}

/* "=" wants one item of a list among the choices, and "only" all of them. */
static bool is_among(ienc_judge *judge, const ienc_condition *condition, ienc_target target)
{
    const bool only = condition->kind == IENC_CONDITION_ONLY;
    const ienc_value value = ienc_judge_value(judge, condition->operands, target);
    if (!ienc_value_is_known(value))
        return only || is_chosen(condition,
                                 value.text != NULL ? IENC_CHOICE_UNKNOWN : IENC_CHOICE_ABSENT, 0);
    if (value.is_number)
        return is_chosen(condition, IENC_CHOICE_RANGE, value.number);
    const char *item = value.text;
    while (*(item += strspn(item, " " IENC_LIST_SEPARATORS)) != '\0') {
        char *end;
        const double number = CPLStrtod(item, &end);
        if ((end != item && is_chosen(condition, IENC_CHOICE_RANGE, number)) != only)
            return !only;
        item += strcspn(item, IENC_LIST_SEPARATORS);
    }
    return only;
}

static ienc_truth compare(ienc_judge *judge, const ienc_condition *condition, ienc_target target)
{
    const ienc_value left = ienc_judge_value(judge, &condition->operands[0], target);
    if (!ienc_value_is_known(left))
        return IENC_UNDECIDED;
    const ienc_value right = ienc_judge_value(judge, &condition->operands[1], target);
    const ienc_truth truth =
        ienc_value_is_known(right) ? condition->comparison->decide(left, right) : IENC_UNDECIDED;
    return condition->comparison->negated ? IENC_YES - truth : truth;
}

/* Whether the condition is about the attribute with this code. */
static bool concerns(const ienc_condition *condition, uint16_t code)
{
    for (size_t i = 0; i < condition->operand_count; i++)
        if (condition->operands[i].codes[0] == code || condition->operands[i].codes[1] == code)
            return !condition->every;
    return condition->every;
}

static const char *value_by_code(const ienc_judge *judge, uint32_t feature, uint16_t code)
{
    return ienc_attributes_find(judge->features[feature].attributes,
                                ienc_judge_feature(judge, feature)->attribute_count, code);
}

static bool next_missing(ienc_judge *judge, const ienc_condition *condition, uint32_t feature,
                         size_t *position, ienc_attribute *fault)
{
    const ienc_class_def *class_def = ienc_spatial_index_class(judge->run->spatial_index, feature);
    while (class_def != NULL && *position < class_def->binding_count) {
        const ienc_binding *binding = &ienc_class_def_bindings(class_def)[(*position)++];
        *fault = (ienc_attribute){.code = binding->attribute};
        if (binding->usage == IENC_MANDATORY && concerns(condition, fault->code) &&
            value_by_code(judge, feature, fault->code) == NULL)
            return true;
    }
    return false;
}

bool ienc_judge_next_fault(ienc_judge *judge, const ienc_condition *condition, uint32_t feature,
                           size_t *position, ienc_attribute *fault)
{
    if (condition->kind == IENC_CONDITION_MANDATORY)
        return next_missing(judge, condition, feature, position, fault);
    while (*position < ienc_judge_feature(judge, feature)->attribute_count) {
        *fault = judge->features[feature].attributes[(*position)++];
        if (!concerns(condition, fault->code))
            continue;
        const ienc_rule_format_case given = {
            fault->value, ienc_profile_attribute(judge->run->profile, fault->code),
            ienc_spatial_index_class(judge->run->spatial_index, feature)};
        const bool applies = condition->format->of_code ||
                             (given.attribute != NULL && !ienc_value_is_unknown(given.value));
        if (applies && !condition->format->accepts(&given))
            return true;
    }
    return false;
}

/* Whether `other` has the same value for each attribute that `feature` has one for. */
static bool values_recur(const ienc_judge *judge, const ienc_condition *condition, uint32_t feature,
                         uint32_t other)
{
    for (uint32_t i = 0; i < ienc_judge_feature(judge, feature)->attribute_count; i++) {
        const ienc_attribute *attribute = &judge->features[feature].attributes[i];
        if (!concerns(condition, attribute->code) || ienc_value_is_unknown(attribute->value))
            continue;
        const char *value = value_by_code(judge, other, attribute->code);
        if (value == NULL || strcmp(value, attribute->value) != 0)
            return false;
    }
    return true;
}

/* Decides the kinds of condition that only a feature can meet. */
static ienc_truth decide_for_feature(ienc_judge *judge, const ienc_condition *condition,
                                     uint32_t feature)
{
    const uint32_t own = judge->own.feature;
    if (feature == IENC_NONE)
        return IENC_UNDECIDED;
    if (condition->kind == IENC_CONDITION_PROPERTY)
        return ienc_truth_of(condition->property->holds(
            ienc_judge_feature(judge, feature),
            ienc_spatial_index_class(judge->run->spatial_index, feature)));
    if (condition->kind == IENC_CONDITION_LIKE)
        return ienc_truth_of(own != IENC_NONE && values_recur(judge, condition, feature, own) &&
                             values_recur(judge, condition, own, feature));
    size_t position = 0;
    ienc_attribute fault;
    return ienc_truth_of(!ienc_judge_next_fault(judge, condition, feature, &position, &fault));
}

static ienc_truth decide_series(ienc_judge *judge, const ienc_condition *series, ienc_target target)
{
    const ienc_truth decisive = ienc_truth_of(series->kind == IENC_CONDITION_ANY);
    ienc_truth result = IENC_YES - decisive;
    for (const ienc_condition *part = series->first; part != NULL; part = part->next) {
        const ienc_truth truth = ienc_judge_decide(judge, part, target);
        if (truth == decisive)
            return truth;
        if (truth == IENC_UNDECIDED)
            result = truth;
    }
    return result;
}

ienc_truth ienc_judge_decide(ienc_judge *judge, const ienc_condition *condition, ienc_target target)
{
    switch (condition->kind) {
    case IENC_CONDITION_ALL:
    case IENC_CONDITION_ANY:
        return decide_series(judge, condition, target);
    case IENC_CONDITION_NOT:
        return IENC_YES - ienc_judge_decide(judge, condition->first, target);
    case IENC_CONDITION_PRESENT:
    case IENC_CONDITION_VALUED:
        return ienc_truth_of(has_any(judge, condition, target));
    case IENC_CONDITION_AMONG:
    case IENC_CONDITION_ONLY:
        return ienc_truth_of(is_among(judge, condition, target));
    case IENC_CONDITION_COMPARE:
        return compare(judge, condition, target);
    case IENC_CONDITION_RELATION:
        return ienc_judge_relate(judge, condition, target, NULL);
    default:
        return decide_for_feature(judge, condition, target.feature);
    }
}
