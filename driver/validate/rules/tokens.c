/* Cuts a cell of a rule table into tokens, and follows the names in it. */
#include <string.h>

#include "validate/rules/parser.h"

/* These limits stop a name that refers to itself, or that expands exponentially. */
enum { MAX_DEPTH = 40, MAX_TOKENS = 5000 };

#define PUNCTUATION "()[],"
#define SIGNS "<>=!"

ienc_status ienc_parser_advance(ienc_parser *parser)
{
    const char *start = parser->rest + strspn(parser->rest, " ");
    size_t length = strcspn(start, " \"" PUNCTUATION SIGNS);
    const bool quoted = *start == '"';
    if (quoted)
        length = 1 + strcspn(start + 1, "\"");
    else if (length == 0 && *start != '\0')
        length = MAX(1, strspn(start, SIGNS));

    if (quoted && start[length] != '"')
        return ienc_fail(parser->error, IENC_MALFORMED, "a quotation mark is not closed");
    if (length >= sizeof parser->token)
        return ienc_fail(parser->error, IENC_MALFORMED, "a word is longer than %d bytes",
                         IENC_TOKEN_SIZE - 1);
    if (++parser->tokens > MAX_TOKENS)
        return ienc_fail(parser->error, IENC_MALFORMED, "more than %d words", MAX_TOKENS);
    memcpy(parser->token, start, length);
    parser->token[length] = '\0';
    parser->rest = start + length + quoted;
    return IENC_OK;
}

bool ienc_parser_at(const ienc_parser *parser, const char *token)
{
    return strcmp(parser->token, token) == 0;
}

ienc_status ienc_parser_fail(ienc_parser *parser, const char *what)
{
    if (ienc_parser_at(parser, ""))
        return ienc_fail(parser->error, IENC_MALFORMED, "expected %s, found nothing", what);
    return ienc_fail(parser->error, IENC_MALFORMED, "expected %s, found '%s'", what, parser->token);
}

ienc_status ienc_parser_expect(ienc_parser *parser, const char *token)
{
    if (ienc_parser_at(parser, token))
        return ienc_parser_advance(parser);
    char quoted[IENC_TOKEN_SIZE];
    snprintf(quoted, sizeof quoted, "'%s'", token);
    return ienc_parser_fail(parser, quoted);
}

ienc_status ienc_parse_nested(ienc_parser *parser, ienc_parse_step *step, void *result)
{
    if (parser->depth == MAX_DEPTH)
        return ienc_fail(parser->error, IENC_MALFORMED,
                         "brackets or names are nested more than %d deep", MAX_DEPTH);
    parser->depth++;
    const ienc_status status = step(parser, result);
    parser->depth--;
    return status;
}

ienc_status ienc_parse_text(ienc_parser *parser, const char *text, ienc_parse_step *step,
                            void *result)
{
    const ienc_parser before = *parser;
    if (parser->depth == 0)
        parser->tokens = 0;
    parser->rest = text;
    IENC_TRY(ienc_parser_advance(parser));
    IENC_TRY(ienc_parse_nested(parser, step, result));
    if (!ienc_parser_at(parser, ""))
        return ienc_parser_fail(parser, "nothing more");
    parser->rest = before.rest;
    memcpy(parser->token, before.token, sizeof parser->token);
    return IENC_OK;
}

ienc_status ienc_parse_name(ienc_parser *parser, const char *name, ienc_parse_step *step,
                            void *result)
{
    for (size_t i = 0; i < parser->name_table_count; i++) {
        const ienc_table *table = &parser->name_tables[i];
        for (const ienc_table_row *row = table->rows; row != table->rows + table->row_count;
             row++) {
            if (strcmp(row->cells[IENC_NAMES_NAME], name) != 0)
                continue;
            const bool outermost = parser->names_open++ == 0;
            const ienc_status status =
                ienc_parse_text(parser, row->cells[IENC_NAMES_MEANING], step, result);
            parser->names_open--;
            if (status != IENC_MALFORMED || !outermost)
                return status;
            return ienc_error_locate(parser->error, "%s (%s:%u)", row->cells[IENC_NAMES_NAME],
                                     table->path, row->line);
        }
    }
    return ienc_fail(parser->error, IENC_MALFORMED, "no rules_names.tsv defines %s", name);
}
