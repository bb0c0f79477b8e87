/* Parses conditions:
 *
 *     condition = all {"or" all}
 *     all       = factor {"and" factor}
 *     factor    = "not" factor | "(" condition ")" | NAME | PROPERTY
 *               | RELATION [COUNT] "[" features "]"
 *               | "has" operands | "has" "mandatory" ["but" operands]
 *               | ("every" ["but" operands] | operands) ("is" FORMAT | "like" "own")
 *               | operand ("=" | "only") choices | operand COMPARISON operand | operands
 *     features  = classes ["where" condition]
 */
#include "cell/value.h"
#include "validate/rules/parser.h"
#include "validate/rules/words.h"

/* The result of each is an `ienc_condition *`. */
static ienc_parse_step read_condition, read_factor;

static ienc_status read_features(ienc_parser *parser, ienc_selector *selector,
                                 ienc_condition **filter)
{
    IENC_TRY(ienc_parse_selector(parser, selector));
    if (!ienc_parser_at(parser, "where"))
        return IENC_OK;
    IENC_TRY(ienc_parser_advance(parser));
    return ienc_parse_nested(parser, read_condition, filter);
}

static ienc_status read_relation(ienc_parser *parser, ienc_condition *condition)
{
    int32_t needed = 1;
    condition->kind = IENC_CONDITION_RELATION;
    IENC_TRY(ienc_parser_advance(parser));
    if (!ienc_parser_at(parser, "[")) {
        if (condition->relation->jointly || !ienc_value_integer(parser->token, &needed) ||
            needed < 1)
            return ienc_parser_fail(parser, "'['");
        IENC_TRY(ienc_parser_advance(parser));
    }
    condition->needed = needed;
    IENC_TRY(ienc_parser_expect(parser, "["));
    IENC_TRY(read_features(parser, &condition->others, &condition->first));
    return ienc_parser_expect(parser, "]");
}

static ienc_status require_attributes(ienc_parser *parser, const ienc_condition *condition)
{
    for (size_t i = 0; i < condition->operand_count; i++)
        if (condition->operands[i].kind != IENC_OPERAND_ATTRIBUTE)
            return ienc_fail(parser->error, IENC_MALFORMED, "expected an attribute, found '%s'",
                             condition->operands[i].name);
    return IENC_OK;
}

/* Steps over "every" or "mandatory", and reads the exceptions. */
static ienc_status read_exceptions(ienc_parser *parser, ienc_condition *condition)
{
    condition->every = true;
    IENC_TRY(ienc_parser_advance(parser));
    if (!ienc_parser_at(parser, "but"))
        return IENC_OK;
    IENC_TRY(ienc_parser_advance(parser));
    return ienc_parse_operands(parser, condition);
}

static ienc_status read_has(ienc_parser *parser, ienc_condition *condition)
{
    IENC_TRY(ienc_parser_advance(parser));
    const bool mandatory = ienc_parser_at(parser, "mandatory");
    condition->kind = mandatory ? IENC_CONDITION_MANDATORY : IENC_CONDITION_PRESENT;
    IENC_TRY((mandatory ? read_exceptions : ienc_parse_operands)(parser, condition));
    return require_attributes(parser, condition);
}

/* Reads what follows a list of attributes. */
static ienc_status read_attribute_test(ienc_parser *parser, ienc_condition *condition)
{
    IENC_TRY(require_attributes(parser, condition));
    if (ienc_parser_at(parser, "like")) {
        condition->kind = IENC_CONDITION_LIKE;
        IENC_TRY(ienc_parser_advance(parser));
        return ienc_parser_expect(parser, "own");
    }
    if (!ienc_parser_at(parser, "is")) {
        condition->kind = IENC_CONDITION_VALUED;
        return condition->every ? ienc_parser_fail(parser, "'is' or 'like'") : IENC_OK;
    }
    IENC_TRY(ienc_parser_advance(parser));
    condition->kind = IENC_CONDITION_FORMAT;
    condition->format = ienc_rule_format_find(parser->token);
    return condition->format != NULL ? ienc_parser_advance(parser)
                                     : ienc_parser_fail(parser, "a format");
}

static ienc_status read_value_test(ienc_parser *parser, ienc_condition *condition)
{
    IENC_TRY(ienc_parse_operands(parser, condition));
    const bool only = ienc_parser_at(parser, "only"), equals = ienc_parser_at(parser, "=");
    condition->comparison = ienc_rule_comparison_find(parser->token);
    if (condition->operand_count > 1 || (!only && condition->comparison == NULL))
        return read_attribute_test(parser, condition);

    IENC_TRY(ienc_parser_advance(parser));
    if (only || (equals && ienc_parser_at_choice(parser))) {
        condition->kind = only ? IENC_CONDITION_ONLY : IENC_CONDITION_AMONG;
        return ienc_parse_choices(parser, condition);
    }
    ienc_operand *pair = ienc_arena_new(parser->arena, ienc_operand, 2);
    if (pair == NULL)
        return ienc_out_of_memory(parser->error);
    pair[0] = condition->operands[0];
    condition->kind = IENC_CONDITION_COMPARE;
    condition->operands = pair;
    condition->operand_count = 2;
    return ienc_parse_operand(parser, &pair[1]);
}

static ienc_status read_test(ienc_parser *parser, ienc_condition *condition)
{
    if (ienc_parser_at(parser, "not")) {
        condition->kind = IENC_CONDITION_NOT;
        IENC_TRY(ienc_parser_advance(parser));
        return ienc_parse_nested(parser, read_factor, &condition->first);
    }
    if (ienc_parser_at(parser, "has"))
        return read_has(parser, condition);
    if (ienc_parser_at(parser, "every")) {
        IENC_TRY(read_exceptions(parser, condition));
        return read_attribute_test(parser, condition);
    }
    condition->relation = ienc_rule_link_find(parser->token);
    if (condition->relation != NULL)
        return read_relation(parser, condition);
    condition->property = ienc_property_find(parser->token);
    if (condition->property == NULL)
        return read_value_test(parser, condition);
    condition->kind = IENC_CONDITION_PROPERTY;
    return ienc_parser_advance(parser);
}

static ienc_status read_factor(ienc_parser *parser, void *result)
{
    if (*parser->token == '@') {
        IENC_TRY(ienc_parse_name(parser, parser->token, read_condition, result));
        return ienc_parser_advance(parser);
    }
    if (ienc_parser_at(parser, "(")) {
        IENC_TRY(ienc_parser_advance(parser));
        IENC_TRY(ienc_parse_nested(parser, read_condition, result));
        return ienc_parser_expect(parser, ")");
    }
    ienc_condition **condition = result;
    *condition = ienc_arena_new(parser->arena, ienc_condition, 1);
    return *condition != NULL ? read_test(parser, *condition) : ienc_out_of_memory(parser->error);
}

/* Reads one part, or several with `word` between them. */
static ienc_status read_series(ienc_parser *parser, const char *word, ienc_condition_kind kind,
                               ienc_parse_step *read_part, ienc_condition **result)
{
    IENC_TRY(read_part(parser, result));
    if (!ienc_parser_at(parser, word))
        return IENC_OK;
    ienc_condition *last = *result;
    *result = ienc_arena_new(parser->arena, ienc_condition, 1);
    if (*result == NULL)
        return ienc_out_of_memory(parser->error);
    **result = (ienc_condition){.kind = kind, .first = last};
    for (; ienc_parser_at(parser, word); last = last->next) {
        IENC_TRY(ienc_parser_advance(parser));
        IENC_TRY(read_part(parser, &last->next));
    }
    return IENC_OK;
}

static ienc_status read_all(ienc_parser *parser, void *result)
{
    return read_series(parser, "and", IENC_CONDITION_ALL, read_factor, result);
}

static ienc_status read_condition(ienc_parser *parser, void *result)
{
    return read_series(parser, "or", IENC_CONDITION_ANY, read_all, result);
}

ienc_status ienc_parse_condition(ienc_parser *parser, const char *text, ienc_condition **condition)
{
    return ienc_parse_text(parser, text, read_condition, condition);
}

static ienc_status read_rule_features(ienc_parser *parser, void *result)
{
    ienc_rule *rule = result;
    IENC_TRY(read_features(parser, &rule->features, &rule->filter));
    if (rule->features.own || rule->features.same_class != 0)
        return ienc_fail(parser->error, IENC_MALFORMED, "'own' and 'same' belong in brackets");
    return IENC_OK;
}

ienc_status ienc_parse_features(ienc_parser *parser, const char *text, ienc_rule *rule)
{
    return ienc_parse_text(parser, text, read_rule_features, rule);
}
