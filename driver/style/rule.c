#include "style/rule.h"

#include <stdlib.h>
#include <string.h>

#include "cpl_conv.h"

#include "cell/value.h"
#include "style/palette.h"

enum { DECIMAL = 10 };

const char *const ienc_style_columns[] = {"classes", "geometry", "?order",  "?when",
                                          "?fill",   "?line",    "?marker", "?symbol",
                                          "?label",  "?depth",   NULL};

/* The first of each list is the default, and a NULL name ends it. */
static const ienc_style_word hatchings[] = {
    {"solid", "", "solid"},
    {"hatched", ",id:\"ogr-brush-5\"", "b_diagonal"},
    {"crossed", ",id:\"ogr-brush-7\"", "diagonal_x"},
    {NULL, NULL, NULL},
};

static const ienc_style_word dashes[] = {
    {"solid", "", ""},
    {"dashed", ",p:\"4 2mm\"", "2;1"},
    {"dotted", ",p:\"1 1.5mm\"", "0.4;0.7"},
    {"dash-dot", ",p:\"6 2 1 2mm\"", "3;0.9;0.5;0.9"},
    {NULL, NULL, NULL},
};

static const ienc_style_word markers[] = {
    {"circle", "ogr-sym-3", "circle"},
    {"square", "ogr-sym-5", "square"},
    {"triangle", "ogr-sym-7", "triangle"},
    {"star", "ogr-sym-9", "star"},
    {"plus", "ogr-sym-0", "cross"},
    {"cross", "ogr-sym-1", "cross2"},
    {NULL, NULL, NULL},
};

/* A sign comes before any shorter one that it starts with. */
static const ienc_style_operator operators[] = {
    {"==", false, IENC_IS_ONE_OF}, {"=", false, IENC_IS_ONE_OF}, {"!=", true, IENC_IS_ONE_OF},
    {"<>", true, IENC_IS_ONE_OF},  {"<=", true, IENC_IS_ABOVE},  {"<", false, IENC_IS_BELOW},
    {">=", true, IENC_IS_BELOW},   {">", false, IENC_IS_ABOVE},  {"~", false, IENC_CONTAINS},
    {"!~", true, IENC_CONTAINS},
};

/* A cell cut at its spaces. Each part parser takes what it knows, and stops at anything else. */
typedef struct words {
    char *items[IENC_STYLE_MAX_WORDS + 1];
    size_t count, taken;
    const ienc_palette *palette;
} words;

static const char *next_word(const words *cell)
{
    return cell->taken < cell->count ? cell->items[cell->taken] : "";
}

static bool take_if(words *cell, bool known)
{
    cell->taken += known;
    return known;
}

static bool take_colour(words *cell, ienc_colour *colour)
{
    return take_if(cell, ienc_palette_find(cell->palette, next_word(cell), colour));
}

static bool take_size(words *cell, const char **size)
{
    double number = 0;
    *size = next_word(cell);
    return take_if(cell, (*size)[strspn(*size, "0123456789.")] == '\0' &&
                             ienc_value_real(*size, &number));
}

static bool take_word(words *cell, const ienc_style_word *choices, const ienc_style_word **word)
{
    for (*word = choices; (*word)->name != NULL; ++*word)
        if (take_if(cell, strcmp((*word)->name, next_word(cell)) == 0))
            return true;
    *word = choices;
    return false;
}

/* Whether the text is numbers like 3 or -2.5, with commas between. */
static bool is_number_list(const char *text)
{
    static const char digits[] = "0123456789";
    do {
        text += *text == '-';
        const size_t whole = strspn(text, digits);
        const size_t fraction = text[whole] == '.' ? strspn(text + whole + 1, digits) : 0;
        if (whole == 0)
            return false;
        text += whole + (fraction > 0) + fraction;
    } while (*text++ == ',');
    return text[-1] == '\0';
}

static bool parse_condition(char *text, ienc_style_condition *condition)
{
    char *sign = strpbrk(text, "=<>~");
    if (sign == NULL || sign == text)
        return false;
    sign -= sign[-1] == '!' && (*sign == '=' || *sign == '~');
    const ienc_style_operator *test = operators;
    while (strncmp(sign, test->sign, strlen(test->sign)) != 0)
        test++;
    const char *operand = sign + strlen(test->sign);
    *condition = (ienc_style_condition){.attribute = text, .test = *test, .operand = operand};
    *sign = '\0';
    return test->comparison == IENC_IS_ONE_OF  ? is_number_list(operand)
           : test->comparison == IENC_CONTAINS ? *operand != '\0'
                                               : ienc_value_real(operand, &condition->limit);
}

static bool parse_when(words *cell, ienc_style_rule *rule)
{
    while (cell->taken < MIN(cell->count, IENC_STYLE_MAX_WORDS) &&
           take_if(cell, parse_condition(cell->items[cell->taken], &rule->conditions[cell->taken])))
        rule->condition_count++;
    return true;
}

static bool parse_fill(words *cell, ienc_style_rule *rule)
{
    rule->own_colour = take_if(cell, strcmp(next_word(cell), "COLOUR") == 0);
    rule->fill = cell->palette->own[0];
    if (!rule->own_colour && !take_colour(cell, &rule->fill))
        return false;
    take_word(cell, hatchings, &rule->hatching);
    return true;
}

static bool parse_line(words *cell, ienc_style_rule *rule)
{
    if (!take_colour(cell, &rule->line) || !take_size(cell, &rule->line_width))
        return false;
    take_word(cell, dashes, &rule->dashes);
    return true;
}

static bool parse_marker(words *cell, ienc_style_rule *rule)
{
    return take_word(cell, markers, &rule->marker) && take_size(cell, &rule->marker_size);
}

static bool parse_symbol(words *cell, ienc_style_rule *rule)
{
    for (; cell->taken < MIN(cell->count, IENC_STYLE_MAX_WORDS); cell->taken++) {
        const char *word = next_word(cell);
        if (word[0] == '@')
            rule->turned_by = word + 1;
        else
            rule->symbols[rule->symbol_count++] = word;
    }
    return true;
}

static const struct part {
    int column;
    bool (*parse)(words *cell, ienc_style_rule *rule);
    const char *expected;
} parts[] = {
    {IENC_STYLE_WHEN, parse_when,
     "up to 4 conditions like COLOUR=3,4 DRVAL1<2 INFORM~text, with one of = != < <= > >= ~ !~ and "
     "no spaces inside"},
    {IENC_STYLE_FILL, parse_fill, "a colour, and perhaps hatched or crossed"},
    {IENC_STYLE_LINE, parse_line, "a colour, a width, and perhaps dashed, dotted or dash-dot"},
    {IENC_STYLE_MARKER, parse_marker, "circle, square, triangle, star, plus or cross, and a size"},
    {IENC_STYLE_SYMBOL, parse_symbol, "up to 4 symbols"},
};

static void split(char *text, words *cell)
{
    while (*text != '\0' && cell->count < IENC_COUNT(cell->items)) {
        cell->items[cell->count++] = text;
        while (*text != ' ' && *text != '\0')
            text++;
        while (*text == ' ')
            *text++ = '\0';
    }
}

ienc_status ienc_style_rule_parse(ienc_style_rule *rule, const ienc_table *table,
                                  const ienc_table_row *row, const ienc_palette *palette,
                                  ienc_arena *arena, ienc_error *error)
{
    *rule = (ienc_style_rule){.table = table, .row = row};
    for (const struct part *part = parts; part != parts + IENC_COUNT(parts); part++) {
        const char *text = row->cells[part->column];
        if (*text == '\0')
            continue;
        char *copy = ienc_arena_string(arena, text);
        if (copy == NULL)
            return ienc_out_of_memory(error);
        words cell = {.palette = palette};
        split(copy, &cell);
        if (!part->parse(&cell, rule) || cell.taken != cell.count)
            return ienc_table_fail(table, row, error, "%s: expected %s; found \"%s\"",
                                   ienc_style_columns[part->column] + 1, part->expected, text);
    }
    return IENC_OK;
}

/* Nearly all are integers, which are much faster to read. */
static double read_number(const char *text, char **end)
{
    const long whole = strtol(text, end, DECIMAL);
    return **end == '.' ? CPLStrtod(text, end) : (double)whole;
}

static bool is_among(const char *wanted, double number)
{
    for (char *end = NULL; *wanted != '\0'; wanted = end + (*end == ','))
        if (read_number(wanted, &end) == number)
            return true;
    return false;
}

/* Whether two comma-separated lists of numbers share one. */
static bool lists_meet(const char *wanted, const char *list)
{
    for (const char *item = list; item != NULL; item = strchr(item, ',')) {
        item += *item == ',';
        char *end = NULL;
        const double number = read_number(item, &end);
        if (end != item && is_among(wanted, number))
            return true;
    }
    return false;
}

bool ienc_style_condition_holds(const ienc_style_condition *condition, const char *value)
{
    const ienc_style_operator test = condition->test;
    if (value == NULL)
        return false;
    if (test.comparison == IENC_CONTAINS)
        return (strstr(value, condition->operand) != NULL) != test.negated;
    if (test.comparison == IENC_IS_ONE_OF && !condition->of_real)
        return lists_meet(condition->operand, value) != test.negated;

    double number = 0;
    if (!ienc_value_real(value, &number))
        return false;
    const bool holds = test.comparison == IENC_IS_BELOW   ? number < condition->limit
                       : test.comparison == IENC_IS_ABOVE ? number > condition->limit
                                                          : is_among(condition->operand, number);
    return holds != test.negated;
}
