/* Parses what a condition tests: attributes, numbers, texts, measures and sets of values. */
#include <string.h>

#include "cell/value.h"
#include "profile/names.h"
#include "validate/rules/parser.h"
#include "validate/rules/words.h"

enum { MAX_LIST = 64 };

static bool skip_prefix(const char **word, const char *prefix)
{
    const bool found = strncmp(*word, prefix, strlen(prefix)) == 0;
    if (found)
        *word += strlen(prefix);
    return found;
}

static ienc_status read_attribute(ienc_parser *parser, const char *acronym, ienc_operand *operand)
{
    const ienc_attribute_def *found[2];
    for (ienc_letter_case variant = IENC_UPPER_CASE; variant <= IENC_LOWER_CASE; variant++) {
        found[variant] =
            ienc_profile_find_attribute(parser->profile, ienc_name_in_case(acronym, variant).text);
    }
    const ienc_attribute_def *attribute = found[0] != NULL ? found[0] : found[1];
    if (attribute == NULL)
        return ienc_parser_fail(parser, "an attribute, a value or a word of the rule language");
    operand->kind = IENC_OPERAND_ATTRIBUTE;
    operand->codes[0] = attribute->code;
    operand->codes[1] = found[1] != NULL ? found[1]->code : attribute->code;
    operand->is_list = attribute->type == IENC_TYPE_LIST;
    operand->is_number =
        attribute->type != IENC_TYPE_CODED_TEXT && attribute->type != IENC_TYPE_FREE_TEXT;
    return IENC_OK;
}

static ienc_status read_arguments(ienc_parser *parser, void *result)
{
    ienc_operand *operand = result;
    const size_t count = operand->measure->argument_count;
    ienc_operand *arguments = ienc_arena_new(parser->arena, ienc_operand, count);
    if (arguments == NULL)
        return ienc_out_of_memory(parser->error);
    operand->kind = IENC_OPERAND_MEASURE;
    operand->arguments = arguments;
    IENC_TRY(ienc_parser_expect(parser, "("));
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            IENC_TRY(ienc_parser_expect(parser, ","));
        IENC_TRY(ienc_parse_operand(parser, &arguments[i]));
    }
    return ienc_parser_expect(parser, ")");
}

/* Reads all but the arguments of a measure. Leaves `word` after its prefixes. */
static ienc_status read_word(ienc_parser *parser, const char **word, ienc_operand *operand)
{
    if (skip_prefix(word, "\""))
        return IENC_OK;
    operand->is_number = ienc_value_real(*word, &operand->number);
    operand->measure = ienc_measure_find(*word);
    if (operand->is_number || operand->measure != NULL)
        return IENC_OK;
    if (skip_prefix(word, "cell.")) {
        operand->kind = IENC_OPERAND_HEADER;
        operand->header_item = ienc_header_find(*word);
        return operand->header_item != NULL ? IENC_OK
                                            : ienc_parser_fail(parser, "a subfield of the header");
    }
    operand->own = skip_prefix(word, "own.");
    operand->on_edge = skip_prefix(word, "edge.");
    if (strcmp(*word, "DEPTH") != 0)
        return read_attribute(parser, *word, operand);
    operand->kind = IENC_OPERAND_DEPTH;
    return IENC_OK;
}

ienc_status ienc_parse_operand(ienc_parser *parser, ienc_operand *operand)
{
    const char *word = parser->token;
    *operand = (ienc_operand){.kind = IENC_OPERAND_LITERAL};
    IENC_TRY(read_word(parser, &word, operand));
    operand->name = ienc_arena_string(parser->arena, word);
    if (operand->name == NULL)
        return ienc_out_of_memory(parser->error);
    IENC_TRY(ienc_parser_advance(parser));
    return operand->measure != NULL ? ienc_parse_nested(parser, read_arguments, operand) : IENC_OK;
}

/* After an item of a list that now has `count`: steps over a comma, if there is one. */
static ienc_status read_comma(ienc_parser *parser, size_t count, bool *more)
{
    *more = ienc_parser_at(parser, ",");
    if (*more && count == MAX_LIST)
        return ienc_fail(parser->error, IENC_MALFORMED, "a list has more than %d items", MAX_LIST);
    return *more ? ienc_parser_advance(parser) : IENC_OK;
}

ienc_status ienc_parse_operands(ienc_parser *parser, ienc_condition *condition)
{
    ienc_operand operands[MAX_LIST];
    size_t count = 0;
    for (bool more = true; more;) {
        IENC_TRY(ienc_parse_operand(parser, &operands[count++]));
        IENC_TRY(read_comma(parser, count, &more));
    }
    condition->operands = ienc_arena_copy(parser->arena, operands, count * sizeof *operands);
    condition->operand_count = count;
    return condition->operands != NULL ? IENC_OK : ienc_out_of_memory(parser->error);
}

static bool read_choice(const ienc_parser *parser, ienc_choice *choice)
{
    *choice = (ienc_choice){.kind = ienc_parser_at(parser, "?")   ? IENC_CHOICE_UNKNOWN
                                    : ienc_parser_at(parser, "-") ? IENC_CHOICE_ABSENT
                                                                  : IENC_CHOICE_RANGE};
    if (choice->kind != IENC_CHOICE_RANGE)
        return true;
    char low[IENC_TOKEN_SIZE];
    memcpy(low, parser->token, sizeof low);
    char *dots = strstr(low, "..");
    if (dots != NULL)
        *dots = '\0';
    return ienc_value_real(low, &choice->low) &&
           ienc_value_real(dots != NULL ? dots + 2 : low, &choice->high) &&
           choice->low <= choice->high;
}

bool ienc_parser_at_choice(const ienc_parser *parser)
{
    ienc_choice choice;
    return read_choice(parser, &choice);
}

ienc_status ienc_parse_choices(ienc_parser *parser, ienc_condition *condition)
{
    ienc_choice choices[MAX_LIST];
    size_t count = 0;
    for (bool more = true; more;) {
        ienc_choice *choice = &choices[count++];
        if (!read_choice(parser, choice))
            return ienc_parser_fail(parser, "a number, a range such as 1..4, '?' or '-'");
        choice->text = ienc_arena_string(parser->arena, parser->token);
        if (choice->text == NULL)
            return ienc_out_of_memory(parser->error);
        IENC_TRY(ienc_parser_advance(parser));
        IENC_TRY(read_comma(parser, count, &more));
    }
    condition->choices = ienc_arena_copy(parser->arena, choices, count * sizeof *choices);
    condition->choice_count = count;
    return condition->choices != NULL ? IENC_OK : ienc_out_of_memory(parser->error);
}
