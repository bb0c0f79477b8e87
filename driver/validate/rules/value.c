/* Reads the operands of conditions from a cell, and compares them. */
#include <math.h>
#include <string.h>

#include "cell/value.h"
#include "validate/rules/words.h"

const void *ienc_word_find(const void *rows, size_t count, size_t row_size, const char *word)
{
    for (const char *row = rows; count > 0; count--, row += row_size)
        if (strcmp(*(const char *const *)(const void *)row, word) == 0)
            return row;
    return NULL;
}

size_t ienc_list_count(const char *list)
{
    size_t count = 1;
    for (; (list = strpbrk(list, IENC_LIST_SEPARATORS)) != NULL; list++)
        count++;
    return count;
}

static const char *list_item(ienc_run *run, const char *list, uint32_t position)
{
    for (; position > 0; position--, list++)
        if ((list = strpbrk(list, IENC_LIST_SEPARATORS)) == NULL)
            return NULL;
    const char *item = ienc_arena_text(&run->arena, list, strcspn(list, IENC_LIST_SEPARATORS));
    ienc_run_allocated(run, item != NULL);
    return item;
}

static const char *find_attribute(const ienc_attribute *attributes, size_t count,
                                  const ienc_operand *operand)
{
    while (count-- > 0)
        if (attributes[count].code == operand->codes[0] ||
            attributes[count].code == operand->codes[1])
            return attributes[count].value;
    return NULL;
}

/* Of the target's own edge, or else of the first of the feature's that has the attribute. */
static const char *find_on_edge(const ienc_judge *judge, const ienc_operand *operand,
                                ienc_target target)
{
    const ienc_feature *feature = ienc_judge_feature(judge, target.feature);
    const bool whole = target.vector == IENC_NONE;
    const char *text = NULL;
    for (uint32_t i = 0; i < (whole ? feature->pointer_count : 1) && text == NULL; i++) {
        const uint32_t index = whole ? feature->pointers[i].target : target.vector;
        if (index == IENC_NONE)
            continue;
        const ienc_vector *vector = &judge->run->cell->vectors.items[index];
        text = find_attribute(vector->attributes, vector->attribute_count, operand);
    }
    return text;
}

static ienc_value attribute_value(ienc_judge *judge, const ienc_operand *operand,
                                  ienc_target target)
{
    ienc_value value = {0};
    if (target.feature == IENC_NONE)
        return value;
    value.text =
        operand->on_edge
            ? find_on_edge(judge, operand, target)
            : find_attribute(judge->features[target.feature].attributes,
                             ienc_judge_feature(judge, target.feature)->attribute_count, operand);
    if (value.text != NULL && operand->is_list && target.item != IENC_NONE)
        value.text = list_item(judge->run, value.text, target.item);
    if (value.text == NULL)
        return value;
    if (ienc_value_is_unknown(value.text))
        value.text = "";
    else if (operand->is_number && !(operand->is_list && ienc_list_count(value.text) > 1))
        value.is_number = ienc_value_real(value.text, &value.number);
    return value;
}

static ienc_value number_value(double number)
{
    return (ienc_value){.is_number = !isnan(number), .number = number};
}

static ienc_value measure_value(ienc_judge *judge, const ienc_operand *operand, ienc_target target)
{
    ienc_value arguments[IENC_MAX_ARGUMENTS];
    for (size_t i = 0; i < operand->measure->argument_count; i++)
        arguments[i] = ienc_judge_value(judge, &operand->arguments[i], target);
    /* Rounded, so that 0.1 + 0.2 seconds equal 0.3. */
    const double precision = 1e6;
    return number_value(round(operand->measure->compute(judge, target, arguments) * precision) /
                        precision);
}

ienc_value ienc_judge_value(ienc_judge *judge, const ienc_operand *operand, ienc_target target)
{
    const ienc_cell *cell = judge->run->cell;
    if (operand->own)
        target = judge->own;
    switch (operand->kind) {
    case IENC_OPERAND_ATTRIBUTE:
        return attribute_value(judge, operand, target);
    case IENC_OPERAND_MEASURE:
        return measure_value(judge, operand, target);
    case IENC_OPERAND_HEADER:
        if (operand->header_item->maximum == 0)
            return (ienc_value){.text = ienc_header_text(&cell->header, operand->header_item)};
        return number_value(ienc_header_number(&cell->header, operand->header_item));
    case IENC_OPERAND_DEPTH:
        if (target.sounding == IENC_NONE || cell->header.sounding_factor == 0)
            return number_value(NAN);
        return number_value((double)cell->vectors.items[target.vector].depths[target.sounding] /
                            cell->header.sounding_factor);
    case IENC_OPERAND_LITERAL:
        break;
    }
    return (ienc_value){operand->name, operand->is_number, operand->number};
}

static ienc_truth equal(ienc_value left, ienc_value right)
{
    if (left.is_number && right.is_number)
        return ienc_truth_of(left.number == right.number);
    return ienc_truth_of(left.text != NULL && right.text != NULL &&
                         strcmp(left.text, right.text) == 0);
}

static ienc_truth less(ienc_value left, ienc_value right)
{
    return left.is_number && right.is_number ? ienc_truth_of(left.number < right.number)
                                             : IENC_UNDECIDED;
}

static ienc_truth greater(ienc_value left, ienc_value right)
{
    return less(right, left);
}

static ienc_truth contains(ienc_value left, ienc_value right)
{
    return ienc_truth_of(left.text != NULL && right.text != NULL &&
                         strstr(left.text, right.text) != NULL);
}

static ienc_truth starts(ienc_value left, ienc_value right)
{
    return ienc_truth_of(left.text != NULL && right.text != NULL &&
                         strncmp(left.text, right.text, strlen(right.text)) == 0);
}

static ienc_truth ends(ienc_value left, ienc_value right)
{
    if (left.text == NULL || right.text == NULL || strlen(left.text) < strlen(right.text))
        return IENC_NO;
    return ienc_truth_of(strcmp(left.text + strlen(left.text) - strlen(right.text), right.text) ==
                         0);
}

static const ienc_rule_comparison comparisons[] = {
    {"=", equal, false, {" = ", " = ", " = "}},
    {"!=", equal, true, {" other than ", " ≠ ", " ≠ "}},
    {"<", less, false, {" < ", " < ", " < "}},
    {">", greater, false, {" > ", " > ", " > "}},
    {"<=", greater, true, {" <= ", " ≤ ", " ≤ "}},
    {">=", less, true, {" >= ", " ≥ ", " ≥ "}},
    {"contains", contains, false, {" containing ", " с текстом ", " 包含 "}},
    {"starts", starts, false, {" starting with ", " с началом ", " 开头为 "}},
    {"ends", ends, false, {" ending with ", " с окончанием ", " 结尾为 "}},
};

const ienc_rule_comparison *ienc_rule_comparison_find(const char *word)
{
    return IENC_WORD_FIND(comparisons, word);
}
