/* Reads the rule tables of a profile. */
#include <string.h>

#include "base/ascii.h"
#include "validate/rules/parser.h"

enum { CHECK, FEATURES, WHEN, REQUIRE, EACH };

static const char *const rule_columns[] = {"check", "features", "?when", "require", "?each", NULL};
static const char *const name_columns[] = {"name", "meaning", NULL};

/* The words of the column "each", by ienc_rule_unit. */
static const char *const unit_words[] = {"", "edge", "sounding", "item"};

static bool has_dash(const char *const *cells)
{
    return strcmp(cells[FEATURES], "-") == 0;
}

/* A dash for the features disables the rows that the table inherits for those checks. With a
 * condition, it disables all their rows, but only for the cells that meet it. */
static bool is_dismissal(const ienc_table_row *row)
{
    return has_dash(row->cells) && *row->cells[WHEN] == '\0';
}

bool ienc_numbers_cover(const char *numbers, const char *check)
{
    for (size_t length; (length = ienc_ascii_word(&numbers, " ")) > 0; numbers += length)
        if (strncmp(numbers, check, length) == 0 && (check[length] == '\0' || check[length] >= 'a'))
            return true;
    return false;
}

typedef IENC_ARRAY(const char *) number_array;

static bool is_dismissed(const number_array *dismissed, const char *check)
{
    for (size_t i = 0; i < dismissed->count; i++)
        if (ienc_numbers_cover(dismissed->items[i], check))
            return true;
    return false;
}

static ienc_status read_unit(const char *const *cells, ienc_rule *rule, ienc_error *error)
{
    for (size_t unit = 0; unit < IENC_COUNT(unit_words); unit++)
        if (strcmp(cells[EACH], unit_words[unit]) == 0) {
            rule->unit = strcmp(cells[FEATURES], "cell") == 0 ? IENC_UNIT_CELL : unit;
            return IENC_OK;
        }
    return ienc_fail(error, IENC_MALFORMED, "expected edge, sounding or item, found '%s'",
                     cells[EACH]);
}

/* Leaves in `column` the one that it read last. */
static ienc_status read_cells(ienc_parser *parser, const char *const *cells, ienc_rule *rule,
                              const char **column)
{
    *column = "check";
    if (*cells[CHECK] == '\0')
        return ienc_fail(parser->error, IENC_MALFORMED, "expected a number, found nothing");
    *column = "each";
    IENC_TRY(read_unit(cells, rule, parser->error));
    *column = "features";
    if (rule->unit != IENC_UNIT_CELL && !has_dash(cells))
        IENC_TRY(ienc_parse_features(parser, cells[FEATURES], rule));
    *column = "when";
    if (*cells[WHEN] != '\0')
        IENC_TRY(ienc_parse_condition(parser, cells[WHEN], &rule->when));
    *column = "require";
    return has_dash(cells) ? IENC_OK : ienc_parse_condition(parser, cells[REQUIRE], &rule->require);
}

static ienc_status read_row(ienc_rules *rules, ienc_parser *parser, const ienc_table *table,
                            const ienc_table_row *row)
{
    ienc_rule rule = {.check = row->cells[CHECK]};
    const char *column;
    const ienc_status status = read_cells(parser, row->cells, &rule, &column);
    if (status == IENC_MALFORMED) {
        const ienc_error cause = *parser->error;
        return ienc_table_fail(table, row, parser->error, "column %s: %s", column, cause.message);
    }
    IENC_TRY(status);
    const bool added =
        has_dash(row->cells)
            ? ienc_array_push(&rules->exemptions, (ienc_exemption){rule.check, rule.when})
            : ienc_array_push(&rules->list, rule);
    return added ? IENC_OK : ienc_out_of_memory(parser->error);
}

static ienc_status read_table(ienc_rules *rules, ienc_parser *parser, const ienc_table *table,
                              number_array *dismissed)
{
    for (size_t i = 0; i < table->row_count; i++)
        if (!is_dismissal(&table->rows[i]) && !is_dismissed(dismissed, table->rows[i].cells[CHECK]))
            IENC_TRY(read_row(rules, parser, table, &table->rows[i]));
    for (size_t i = 0; i < table->row_count; i++)
        if (is_dismissal(&table->rows[i]) &&
            !ienc_array_push(dismissed, table->rows[i].cells[CHECK]))
            return ienc_out_of_memory(parser->error);
    return IENC_OK;
}

ienc_status ienc_rules_load(ienc_rules *rules, const ienc_profile *profile, ienc_error *error)
{
    ienc_parser parser = {.profile = profile, .arena = &rules->arena, .error = error};
    ienc_table *tables;
    IENC_TRY(ienc_profile_tables(profile, "rules_names.tsv", name_columns, &rules->arena, &tables,
                                 &parser.name_table_count, error));
    parser.name_tables = tables;
    size_t count;
    IENC_TRY(ienc_profile_tables(profile, "rules.tsv", rule_columns, &rules->arena, &tables, &count,
                                 error));
    number_array dismissed = {0};
    ienc_status status = IENC_OK;
    for (size_t i = 0; i < count && status == IENC_OK; i++)
        status = read_table(rules, &parser, &tables[i], &dismissed);
    ienc_array_free(&dismissed);
    return status;
}

void ienc_rules_free(ienc_rules *rules)
{
    ienc_array_free(&rules->list);
    ienc_array_free(&rules->exemptions);
    ienc_arena_free(&rules->arena);
}
