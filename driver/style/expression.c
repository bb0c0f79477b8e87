#include "style/expression.h"

#include <string.h>

#include "cpl_string.h"

#include "style/source.h"
#include "style/xml.h"

#define OVER "OVER "

enum { USUAL_SCALE = 10000 };

/* The chart's day, written as `date` is. That may lack its day or its month, and "--" stands for
 * every year (S-57 appendix A, PERSTA). */
#define DAY_LIKE(date)                                                                             \
    "left(format_date(coalesce(try(to_date(@inlandenc_date)), now()), "                            \
    "if(" date " LIKE '--%', '--MMdd', 'yyyyMMdd')), length(" date "))"
#define IS_BEFORE(date) "if(" date " > " DAY_LIKE(date) ", 1, 0)"
#define IS_AFTER(date) "if(" date " < " DAY_LIKE(date) ", 1, 0)"
/* Such a season is missed only by a day that is both before its start and after its end. */
#define SPANS_NEW_YEAR                                                                             \
    "if({PERSTA} LIKE '--%' AND left({PERSTA}, length({PEREND})) > {PEREND}, 1, 0)"

/* clang-format off */
const char ienc_expression_opacity[] =
    "if(coalesce({DATSTA}, {DATEND}, {PERSTA}, {PEREND}) IS NULL, 100, if("
    IS_BEFORE("{DATSTA}") " OR " IS_AFTER("{DATEND}") " OR "
    IS_BEFORE("{PERSTA}") " + " IS_AFTER("{PEREND}") " > " SPANS_NEW_YEAR ", 25, 100))";
/* clang-format on */

static OGRFieldDefnH find_field(const ienc_qgis_layer *layer, const char *acronym, bool is_marked)
{
    const ienc_name name = ienc_name_build(acronym, is_marked, 0);
    const int index = OGR_FD_GetFieldIndex(layer->definition, name.text);
    return index >= 0 ? OGR_FD_GetFieldDefn(layer->definition, index) : NULL;
}

OGRFieldDefnH ienc_expression_field(const ienc_qgis_layer *layer, const char *acronym)
{
    OGRFieldDefnH field = find_field(layer, acronym, false);
    return field != NULL ? field : find_field(layer, acronym, true);
}

void ienc_expression_quote(ienc_buffer *out, const char *text, char quote)
{
    ienc_buffer_byte(out, quote);
    for (; *text != '\0'; text++) {
        if (*text == quote || (*text == '\\' && quote == '\''))
            ienc_buffer_byte(out, *text);
        ienc_buffer_byte(out, *text);
    }
    ienc_buffer_byte(out, quote);
}

/* Appends the first value of two fields, either of which may be NULL. False if both are. */
static bool put_either(ienc_buffer *out, OGRFieldDefnH first, OGRFieldDefnH second)
{
    if (first == NULL && second == NULL) {
        ienc_buffer_puts(out, "NULL");
        return false;
    }
    if (first == NULL || second == NULL) {
        ienc_expression_quote(out, OGR_Fld_GetNameRef(first != NULL ? first : second), '"');
        return true;
    }
    ienc_buffer_puts(out, "coalesce(");
    ienc_expression_quote(out, OGR_Fld_GetNameRef(first), '"');
    ienc_buffer_puts(out, ", ");
    ienc_expression_quote(out, OGR_Fld_GetNameRef(second), '"');
    ienc_buffer_byte(out, ')');
    return true;
}

static bool put_value(const ienc_qgis_layer *layer, const char *acronym, ienc_buffer *out)
{
    if (strcmp(acronym, "NAME") != 0)
        return put_either(out, find_field(layer, acronym, false), find_field(layer, acronym, true));
    OGRFieldDefnH english = ienc_expression_field(layer, "OBJNAM");
    OGRFieldDefnH national = ienc_expression_field(layer, "NOBJNM");
    return layer->styles->language == IENC_LANGUAGE_ENGLISH ? put_either(out, english, national)
                                                            : put_either(out, national, english);
}

static double coarseness_of(const ienc_style_cell *cell)
{
    return MAX(1, (double)cell->scale / USUAL_SCALE);
}

double ienc_expression_coarseness(const ienc_qgis_layer *layer)
{
    double most = 1;
    ienc_array_for (const ienc_style_cell, cell, &layer->source->cells)
        most = MAX(most, coarseness_of(cell));
    return most;
}

static void put_scale(const ienc_qgis_layer *layer, ienc_buffer *out)
{
    const double most = ienc_expression_coarseness(layer);
    bool any = false;
    ienc_buffer_puts(out, "(@map_scale / ");
    ienc_array_for (const ienc_style_cell, cell, &layer->source->cells)
        if (coarseness_of(cell) != most) {
            ienc_buffer_puts(out, any ? ", " : "coalesce(map_get(map(");
            ienc_expression_quote(out, cell->name, '\'');
            ienc_buffer_printf(out, ", %g", coarseness_of(cell));
            any = true;
        }
    ienc_buffer_printf(out, any ? "), \"" IENC_CELL_FIELD "\"), %g))" : "%g)", most);
}

static void put_over(const ienc_qgis_layer *layer, const char *classes, ienc_buffer *out)
{
    ienc_text_set found = {0};
    if (OGR_FD_GetFieldIndex(layer->definition, "LNAM") >= 0)
        out->failed |=
            !ienc_style_source_find_over(layer->source, layer->features, classes, &found);
    for (size_t i = 0; i < found.texts.count; i++) {
        ienc_buffer_puts(out, i > 0 ? ", " : "if(\"LNAM\" IN (");
        ienc_expression_quote(out, found.texts.items[i], '\'');
    }
    ienc_buffer_puts(out, found.texts.count > 0 ? "), 1, 0)" : "0");
    ienc_text_set_free(&found);
}

static bool expand(const ienc_qgis_layer *layer, const char *feature, const char *pattern,
                   ienc_buffer *out)
{
    bool found = false;
    for (const char *open, *close;
         (open = strchr(pattern, '{')) != NULL && (close = strchr(open, '}')) != NULL;
         pattern = close + 1) {
        ienc_buffer_append(out, pattern, (size_t)(open - pattern));
        char word[2 * IENC_NAME_SIZE];
        CPLStrlcpy(word, open + 1, MIN(sizeof word, (size_t)(close - open)));
        if (strcmp(word, "SCALE") == 0) {
            put_scale(layer, out);
        } else if (STARTS_WITH(word, OVER)) {
            put_over(layer, word + strlen(OVER), out);
            found = true;
        } else if (feature != NULL) {
            ienc_buffer_printf(out, "attribute(%s, ", feature);
            ienc_expression_quote(out, word, '\'');
            ienc_buffer_byte(out, ')');
        } else {
            found |= put_value(layer, word, out);
        }
    }
    ienc_buffer_puts(out, pattern);
    return found;
}

bool ienc_expression_expand(const ienc_qgis_layer *layer, const char *pattern, ienc_buffer *out)
{
    return expand(layer, NULL, pattern, out);
}

void ienc_expression_expand_for(const ienc_qgis_layer *layer, const char *feature,
                                const char *pattern, ienc_buffer *out)
{
    expand(layer, feature, pattern, out);
}

void ienc_expression_property(const ienc_qgis_layer *layer, const char *name, const char *pattern,
                              ienc_buffer *out)
{
    ienc_buffer expression = {0};
    if (ienc_expression_expand(layer, pattern, &expression) || strchr(pattern, '{') == NULL)
        ienc_xml_property(out, name, ienc_buffer_text(&expression));
    out->failed |= expression.failed;
    ienc_buffer_free(&expression);
}

static void put_list_pattern(const char *operand, ienc_buffer *out)
{
    ienc_buffer_puts(out, "'(^|,) *0*(");
    for (; *operand != '\0'; operand++)
        ienc_buffer_puts(out, *operand == ','   ? "|"
                              : *operand == '.' ? "[.]"
                                                : (char[]){*operand, '\0'});
    ienc_buffer_puts(out, ") *(,|$)'");
}

void ienc_expression_condition(const ienc_qgis_layer *layer, const ienc_style_condition *condition,
                               ienc_buffer *out)
{
    const ienc_style_operator test = condition->test;
    const bool in_text = test.comparison == IENC_CONTAINS;
    const bool in_list =
        test.comparison == IENC_IS_ONE_OF &&
        OGR_Fld_GetType(ienc_expression_field(layer, condition->attribute)) == OFTString;
    ienc_buffer_puts(out, in_text ? "strpos(" : in_list ? "regexp_match(" : "");
    put_value(layer, condition->attribute, out);
    if (in_text || in_list) {
        ienc_buffer_puts(out, ", ");
        if (in_text)
            ienc_expression_quote(out, condition->operand, '\'');
        else
            put_list_pattern(condition->operand, out);
        ienc_buffer_puts(out, test.negated ? ") = 0" : ")");
    } else if (test.comparison == IENC_IS_ONE_OF) {
        ienc_buffer_printf(out, " %sIN (%s)", test.negated ? "NOT " : "", condition->operand);
    } else {
        ienc_buffer_printf(out, " %s %.15g", test.sign, condition->limit);
    }
}
