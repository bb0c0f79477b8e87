/* One row of a style table: which features it matches, and how they are painted. */
#ifndef IENC_STYLE_RULE_H
#define IENC_STYLE_RULE_H

#include "profile/table.h"

CPL_C_START

typedef struct ienc_colour {
    uint8_t red, green, blue, alpha;
} ienc_colour;

/* A dash pattern, a hatching or a marker's shape, as the tables, OGR and QGIS spell it. */
typedef struct ienc_style_word {
    const char *name, *ogr, *qgis;
} ienc_style_word;

typedef enum ienc_style_comparison {
    IENC_IS_ONE_OF, /* for a list: any of its items is */
    IENC_IS_BELOW,
    IENC_IS_ABOVE,
    IENC_CONTAINS,
} ienc_style_comparison;

typedef struct ienc_style_operator {
    char sign[3];
    bool negated;
    ienc_style_comparison comparison;
} ienc_style_operator;

typedef struct ienc_style_condition {
    const char *attribute; /* an acronym, which stands for both letter cases */
    ienc_style_operator test;
    const char *operand; /* "1,4", "2.5" or a text */
    double limit;        /* the operand of < and > */
    bool of_real;        /* a comma in the attribute's value is a decimal one */
} ienc_style_condition;

enum { IENC_STYLE_MAX_WORDS = 4 }; /* in one cell */

/* A part that the row leaves out is NULL. Sizes are decimal numbers of millimetres. */
typedef struct ienc_style_rule {
    ienc_style_condition conditions[IENC_STYLE_MAX_WORDS]; /* all must hold */
    size_t condition_count;

    const ienc_style_word *hatching; /* of the fill */
    ienc_colour fill;
    bool own_colour; /* the feature's COLOUR replaces `fill` */

    const ienc_style_word *dashes; /* of the line */
    ienc_colour line;
    const char *line_width;

    const ienc_style_word *marker;
    const char *marker_size;

    const char *symbols[IENC_STYLE_MAX_WORDS]; /* drawings, the lowest first; for QGIS only */
    size_t symbol_count;
    const char *turned_by; /* the attribute whose bearing turns them */

    const ienc_table *table;
    const ienc_table_row *row;
} ienc_style_rule;

/* The columns of a style table, for ienc_table_parse(), and their places in a row. */
extern const char *const ienc_style_columns[];
enum {
    IENC_STYLE_CLASSES,
    IENC_STYLE_GEOMETRY,
    IENC_STYLE_ORDER,
    IENC_STYLE_WHEN,
    IENC_STYLE_FILL,
    IENC_STYLE_LINE,
    IENC_STYLE_MARKER,
    IENC_STYLE_SYMBOL,
    IENC_STYLE_LABEL,
    IENC_STYLE_DEPTH,
};

struct ienc_palette;

/* Parses `row` into `rule`, with its texts in `arena`. An error names the row and the word. */
ienc_status ienc_style_rule_parse(ienc_style_rule *rule, const ienc_table *table,
                                  const ienc_table_row *row, const struct ienc_palette *palette,
                                  ienc_arena *arena, ienc_error *error);

/* Whether an attribute's value meets the condition. An absent one is NULL and, as in SQL, meets
 * none, not even a negated one. */
bool ienc_style_condition_holds(const ienc_style_condition *condition, const char *value);

CPL_C_END

#endif
