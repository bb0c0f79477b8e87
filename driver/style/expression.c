#include "style/expression.h"

#include <string.h>

#include "cpl_string.h"

#include "style/xml.h"

static OGRFieldDefnH find_field(const ienc_qgis_layer *layer, const char *acronym, size_t length,
                                bool is_marked)
{
    const ienc_name name = ienc_name_build(CPLSPrintf("%.*s", (int)length, acronym), is_marked, 0);
    const int index = OGR_FD_GetFieldIndex(layer->definition, name.text);
    return index >= 0 ? OGR_FD_GetFieldDefn(layer->definition, index) : NULL;
}

OGRFieldDefnH ienc_expression_field(const ienc_qgis_layer *layer, const char *acronym)
{
    OGRFieldDefnH field = find_field(layer, acronym, strlen(acronym), false);
    return field != NULL ? field : find_field(layer, acronym, strlen(acronym), true);
}

static void put_quoted(ienc_buffer *out, const char *text, char quote)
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
        put_quoted(out, OGR_Fld_GetNameRef(first != NULL ? first : second), '"');
        return true;
    }
    ienc_buffer_puts(out, "coalesce(");
    put_quoted(out, OGR_Fld_GetNameRef(first), '"');
    ienc_buffer_puts(out, ", ");
    put_quoted(out, OGR_Fld_GetNameRef(second), '"');
    ienc_buffer_byte(out, ')');
    return true;
}

static bool put_value(const ienc_qgis_layer *layer, const char *acronym, size_t length,
                      ienc_buffer *out)
{
    if (length != strlen("NAME") || strncmp(acronym, "NAME", length) != 0)
        return put_either(out, find_field(layer, acronym, length, false),
                          find_field(layer, acronym, length, true));
    OGRFieldDefnH english = ienc_expression_field(layer, "OBJNAM");
    OGRFieldDefnH national = ienc_expression_field(layer, "NOBJNM");
    return layer->styles->language == IENC_LANGUAGE_ENGLISH ? put_either(out, english, national)
                                                            : put_either(out, national, english);
}

bool ienc_expression_expand(const ienc_qgis_layer *layer, const char *pattern, ienc_buffer *out)
{
    bool found = false;
    for (const char *open, *close;
         (open = strchr(pattern, '{')) != NULL && (close = strchr(open, '}')) != NULL;
         pattern = close + 1) {
        ienc_buffer_append(out, pattern, (size_t)(open - pattern));
        found |= put_value(layer, open + 1, (size_t)(close - open - 1), out);
    }
    ienc_buffer_puts(out, pattern);
    return found;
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
    put_value(layer, condition->attribute, strlen(condition->attribute), out);
    if (in_text || in_list) {
        ienc_buffer_puts(out, ", ");
        if (in_text)
            put_quoted(out, condition->operand, '\'');
        else
            put_list_pattern(condition->operand, out);
        ienc_buffer_puts(out, test.negated ? ") = 0" : ")");
    } else if (test.comparison == IENC_IS_ONE_OF) {
        ienc_buffer_printf(out, " %sIN (%s)", test.negated ? "NOT " : "", condition->operand);
    } else {
        ienc_buffer_printf(out, " %s %.15g", test.sign, condition->limit);
    }
}
