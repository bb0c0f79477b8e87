#include "style/styler.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "profile/names.h"
#include "style/sheet.h"

enum { DECIMAL = 10, ATTRIBUTE_COLOUR = 75, THINNEST_GLAZE = 0x55 };

/* An attribute in upper and in lower case. 0 is the code of none. */
typedef struct spellings {
    uint16_t upper, lower;
} spellings;

typedef struct plain_condition {
    ienc_style_condition test; /* without its acronym */
    spellings attribute;
} plain_condition;

/* What is kept of a rule. It needs nothing of the sheet. */
typedef struct plain_rule {
    const plain_condition *conditions;
    size_t condition_count;
    const char **strings; /* one, or one for each own colour */
    bool own_colour;
} plain_rule;

struct ienc_layer_style {
    int rank;
    plain_rule *rules;
    size_t rule_count;
};

struct ienc_styler {
    const ienc_profile *profile;
    ienc_sheet sheet; /* zeroed after ienc_styler_free_tables() */
    ienc_arena arena;
    ienc_map places; /* in `styles`, by class and primitive */
    IENC_ARRAY(const ienc_layer_style *) styles;
    ienc_buffer scratch;
    const char *edge_string;
};

static void put_colour(ienc_buffer *out, const char *before, ienc_colour colour)
{
    static const char digits[] = "0123456789ABCDEF";
    const uint8_t bytes[] = {colour.red, colour.green, colour.blue, colour.alpha};
    char text[1 + 2 * sizeof bytes] = "#";
    for (size_t i = 0; i < sizeof bytes; i++) {
        text[1 + 2 * i] = digits[bytes[i] >> 4];
        text[2 + 2 * i] = digits[bytes[i] & 0xF];
    }
    ienc_buffer_puts(out, before);
    ienc_buffer_append(out, text, colour.alpha == UINT8_MAX ? sizeof text - 2 : sizeof text);
}

static void put_size(ienc_buffer *out, const char *before, const char *size)
{
    ienc_buffer_puts(out, before);
    ienc_buffer_puts(out, size);
    ienc_buffer_puts(out, "mm");
}

static void put_symbol(ienc_buffer *out, const ienc_style_rule *rule, ienc_colour fill)
{
    ienc_buffer_puts(out, "SYMBOL(id:\"");
    ienc_buffer_puts(out, rule->marker->ogr);
    put_colour(out, "\",c:", fill);
    put_size(out, ",s:", rule->marker_size);
    if (rule->dashes != NULL)
        put_colour(out, ",o:", rule->line);
    ienc_buffer_byte(out, ')');
}

/* QGIS's dialog stacks layers by name, whatever their order here, which puts DEPARE_A over SOUNDG.
 * So an opaque fill becomes a translucent one that looks the same on white, and hides nothing. */
static ienc_colour make_translucent(ienc_colour colour)
{
    if (colour.alpha != UINT8_MAX)
        return colour;
    const int darkest = MIN(colour.red, MIN(colour.green, colour.blue));
    colour.alpha = (uint8_t)MAX(UINT8_MAX - darkest, THINNEST_GLAZE);
    uint8_t *const channels[] = {&colour.red, &colour.green, &colour.blue};
    for (size_t i = 0; i < IENC_COUNT(channels); i++)
        *channels[i] = UINT8_MAX - (UINT8_MAX - *channels[i]) * UINT8_MAX / colour.alpha;
    return colour;
}

static void put_brush(ienc_buffer *out, const ienc_style_rule *rule, ienc_colour fill)
{
    /* QGIS ignores the pen of an area with no brush, so such an area gets the null brush. */
    put_colour(out, "BRUSH(fc:", make_translucent(fill));
    ienc_buffer_puts(out, rule->hatching != NULL ? rule->hatching->ogr : ",id:\"ogr-brush-1\"");
    ienc_buffer_puts(out, rule->dashes != NULL ? ");" : ")");
}

static void put_pen(ienc_buffer *out, const ienc_style_rule *rule)
{
    put_colour(out, "PEN(c:", rule->line);
    put_size(out, ",w:", rule->line_width);
    ienc_buffer_puts(out, rule->dashes->ogr);
    ienc_buffer_puts(out, ",j:r)");
}

static const char *make_string(ienc_styler *styler, const ienc_style_rule *rule, uint8_t primitive,
                               ienc_colour fill)
{
    ienc_buffer *out = &styler->scratch;
    out->size = 0;
    if (primitive == IENC_PRIMITIVE_POINT)
        put_symbol(out, rule, fill);
    if (primitive == IENC_PRIMITIVE_AREA)
        put_brush(out, rule, fill);
    if (primitive != IENC_PRIMITIVE_POINT && rule->dashes != NULL)
        put_pen(out, rule);
    return out->failed ? NULL : ienc_arena_text(&styler->arena, (const char *)out->data, out->size);
}

static uint16_t code_of(const ienc_profile *profile, const char *acronym)
{
    const ienc_attribute_def *attribute = ienc_profile_find_attribute(profile, acronym);
    return attribute != NULL ? attribute->code : 0;
}

static spellings spellings_of(const ienc_profile *profile, const char *acronym)
{
    spellings codes = {code_of(profile, ienc_name_in_case(acronym, IENC_UPPER_CASE).text),
                       code_of(profile, ienc_name_in_case(acronym, IENC_LOWER_CASE).text)};
    /* ATTR_17000 and boyshp_i name one attribute each. */
    if (codes.upper == 0 && codes.lower == 0 && strchr(acronym, '_') != NULL)
        codes.upper = ienc_field_attribute(profile, NULL, acronym, NULL, 0);
    return codes;
}

static bool compile(ienc_styler *styler, const ienc_style_rule *rule, uint8_t primitive,
                    plain_rule *plain)
{
    const size_t count = rule->own_colour ? IENC_OWN_COLOUR_COUNT : 1;
    const char **strings = ienc_arena_new(&styler->arena, const char *, count);
    plain_condition *conditions =
        ienc_arena_new(&styler->arena, plain_condition, rule->condition_count);
    if (strings == NULL || conditions == NULL)
        return false;
    *plain = (plain_rule){conditions, rule->condition_count, strings, rule->own_colour};
    for (size_t i = 0; i < count; i++) {
        const ienc_colour fill = rule->own_colour ? styler->sheet.palette.own[i] : rule->fill;
        if ((strings[i] = make_string(styler, rule, primitive, fill)) == NULL)
            return false;
    }
    for (size_t i = 0; i < rule->condition_count; i++) {
        const ienc_style_condition *given = &rule->conditions[i];
        const char *operand = ienc_arena_string(&styler->arena, given->operand);
        if (operand == NULL)
            return false;
        const spellings codes = spellings_of(styler->profile, given->attribute);
        const ienc_attribute_def *def =
            ienc_profile_attribute(styler->profile, codes.upper != 0 ? codes.upper : codes.lower);
        const bool of_real = def != NULL && def->type == IENC_TYPE_FLOAT;
        conditions[i] =
            (plain_condition){{NULL, given->test, operand, given->limit, of_real}, codes};
    }
    return true;
}

static const ienc_layer_style *make_style(ienc_styler *styler, const char *name, uint8_t primitive)
{
    ienc_portrayal portrayal;
    ienc_error error;
    if (ienc_sheet_portray(&styler->sheet, name, primitive, IENC_STYLE_PLAIN, &portrayal, &error) !=
        IENC_OK)
        return NULL;
    ienc_layer_style *style = ienc_arena_new(&styler->arena, ienc_layer_style, 1);
    plain_rule *rules = ienc_arena_new(&styler->arena, plain_rule, portrayal.rule_count);
    if (style == NULL || rules == NULL)
        return NULL;
    *style = (ienc_layer_style){portrayal.rank, rules, portrayal.rule_count};
    for (size_t i = 0; i < portrayal.rule_count; i++)
        if (!compile(styler, &portrayal.rules[i], primitive, &rules[i]))
            return NULL;
    return style;
}

void ienc_styler_free_tables(ienc_styler *styler)
{
    ienc_sheet_close(&styler->sheet);
    styler->sheet = (ienc_sheet){0};
}

static ienc_status need_sheet(ienc_styler *styler, ienc_error *error)
{
    if (styler->sheet.profile != NULL)
        return IENC_OK;
    const ienc_status status = ienc_sheet_open(&styler->sheet, styler->profile, error);
    if (status != IENC_OK)
        ienc_styler_free_tables(styler);
    return status;
}

const ienc_layer_style *ienc_styler_layer(ienc_styler *styler, uint16_t class_code,
                                          uint8_t primitive)
{
    uint32_t *place = ienc_map_at(&styler->places, (uint64_t)class_code << CHAR_BIT | primitive);
    if (place == NULL)
        return NULL;
    if (*place == IENC_NONE) {
        ienc_error error;
        if (need_sheet(styler, &error) != IENC_OK)
            return NULL;
        const ienc_name name = ienc_name_of_class(styler->profile, class_code);
        const ienc_layer_style *style = make_style(styler, name.text, primitive);
        if (style == NULL || !ienc_array_push(&styler->styles, style))
            return NULL;
        *place = (uint32_t)styler->styles.count - 1;
    }
    return styler->styles.items[*place];
}

static ienc_status prepare(ienc_styler *styler, const ienc_profile *profile, ienc_error *error)
{
    styler->profile = profile;
    IENC_TRY(need_sheet(styler, error));
    if (styler->sheet.misspelling.status != IENC_OK)
        ienc_warn(NULL, "%s", styler->sheet.misspelling.message);
    const ienc_layer_style *edges = make_style(styler, IENC_EDGE_LAYER, IENC_PRIMITIVE_LINE);
    if (edges == NULL)
        return ienc_out_of_memory(error);
    styler->edge_string = ienc_layer_style_string(edges, &(ienc_feature){0});
    return IENC_OK;
}

ienc_status ienc_styler_open(const ienc_profile *profile, ienc_styler **styler, ienc_error *error)
{
    *styler = calloc(1, sizeof **styler);
    if (*styler == NULL)
        return ienc_out_of_memory(error);
    const ienc_status status = prepare(*styler, profile, error);
    if (status != IENC_OK) {
        ienc_styler_close(*styler);
        *styler = NULL;
    }
    return status;
}

void ienc_styler_close(ienc_styler *styler)
{
    if (styler == NULL)
        return;
    ienc_sheet_close(&styler->sheet);
    ienc_arena_free(&styler->arena);
    ienc_map_free(&styler->places);
    ienc_array_free(&styler->styles);
    ienc_buffer_free(&styler->scratch);
    free(styler);
}

int ienc_layer_style_rank(const ienc_layer_style *style)
{
    return style->rank;
}

static const char *value_of(const ienc_feature *feature, spellings attribute)
{
    for (uint32_t i = 0; i < feature->attribute_count; i++) {
        const ienc_attribute *held = &feature->attributes[i];
        if ((held->code == attribute.upper || held->code == attribute.lower) && held->code != 0 &&
            *held->value != '\0')
            return held->value;
    }
    return NULL;
}

static bool takes(const plain_rule *plain, const ienc_feature *feature)
{
    for (size_t i = 0; i < plain->condition_count; i++)
        if (!ienc_style_condition_holds(&plain->conditions[i].test,
                                        value_of(feature, plain->conditions[i].attribute)))
            return false;
    return true;
}

/* A marker has one colour: the first of the feature's. */
static size_t own_colour(const ienc_feature *feature)
{
    const char *value = value_of(feature, (spellings){.upper = ATTRIBUTE_COLOUR});
    const long colour = value != NULL ? strtol(value, NULL, DECIMAL) : 0;
    return colour > 0 && colour < IENC_OWN_COLOUR_COUNT ? (size_t)colour : 0;
}

const char *ienc_layer_style_string(const ienc_layer_style *style, const ienc_feature *feature)
{
    for (const plain_rule *plain = style->rules; plain != style->rules + style->rule_count; plain++)
        if (takes(plain, feature))
            return plain->strings[plain->own_colour ? own_colour(feature) : 0];
    return NULL;
}

const char *ienc_styler_edge_string(const ienc_styler *styler)
{
    return styler->edge_string;
}
