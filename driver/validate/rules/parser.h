/* Reads the cells of a rule table. Errors say what was expected; the caller adds the place. */
#ifndef IENC_VALIDATE_RULES_PARSER_H
#define IENC_VALIDATE_RULES_PARSER_H

#include "validate/rules/rule.h"

/* The columns of rules_names.tsv. */
enum { IENC_NAMES_NAME, IENC_NAMES_MEANING };

enum { IENC_TOKEN_SIZE = 256 };

typedef struct ienc_parser {
    const ienc_profile *profile;
    const ienc_table *name_tables; /* highest priority first */
    size_t name_table_count;
    ienc_arena *arena;
    ienc_error *error;

    const char *rest;            /* of the text, after the token */
    char token[IENC_TOKEN_SIZE]; /* "" at the end; a text keeps its opening quotation mark */
    int depth;                   /* of brackets and names */
    int names_open;              /* how many names the token lies within */
    int tokens;                  /* read so far from this cell and from the names in it */
} ienc_parser;

/* Each reads a whole cell. */
ienc_status ienc_parse_features(ienc_parser *parser, const char *text, ienc_rule *rule);
ienc_status ienc_parse_condition(ienc_parser *parser, const char *text, ienc_condition **condition);

/* The rest serves those two. */

typedef ienc_status ienc_parse_step(ienc_parser *parser, void *result);

/* Reads all of `text` with `step`, and then goes on where the parser was. */
ienc_status ienc_parse_text(ienc_parser *parser, const char *text, ienc_parse_step *step,
                            void *result);

/* The same with the meaning of `name`, which starts with "@". */
ienc_status ienc_parse_name(ienc_parser *parser, const char *name, ienc_parse_step *step,
                            void *result);

/* Calls `step` one level deeper, if that is not too deep. */
ienc_status ienc_parse_nested(ienc_parser *parser, ienc_parse_step *step, void *result);

ienc_status ienc_parser_advance(ienc_parser *parser);
bool ienc_parser_at(const ienc_parser *parser, const char *token);

/* Steps over `token`, which must be next. */
ienc_status ienc_parser_expect(ienc_parser *parser, const char *token);

/* Fails with "expected WHAT, found TOKEN". */
ienc_status ienc_parser_fail(ienc_parser *parser, const char *what);

/* Reads classes up to "where", "]" or the end. */
ienc_status ienc_parse_selector(ienc_parser *parser, ienc_selector *selector);

ienc_status ienc_parse_operand(ienc_parser *parser, ienc_operand *operand);

/* Each reads a list with commas into the condition. */
ienc_status ienc_parse_operands(ienc_parser *parser, ienc_condition *condition);
ienc_status ienc_parse_choices(ienc_parser *parser, ienc_condition *condition);

/* Whether the token is a number, a range, "?" or "-". */
bool ienc_parser_at_choice(const ienc_parser *parser);

#endif
