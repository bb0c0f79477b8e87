#include "layout/names.h"

#include "cpl_string.h"

#include "profile/names.h"

/* The bits of a name filter's hash, and how many bytes at the end of a text are hashed. */
enum { FILTER_BITS = 11, FILTER_TAIL = 6 };

static const ienc_caption EDGES_TITLE = {"Attributes of edges", "Атрибуты рёбер", "边的属性"};
static const ienc_caption HEADER_TITLE = {"Header", "Заголовок ячейки", "数据集信息"};

ienc_field ienc_fixed_field(ienc_locale locale, ienc_field_role role)
{
    return (ienc_field){.name = ienc_fixed_fields[role].name,
                        .alias = ienc_fixed_fields[role].alias[locale],
                        .type = ienc_fixed_fields[role].type,
                        .role = role};
}

bool ienc_is_fixed_field(const char *name)
{
    for (size_t i = 0; i < IENC_FIXED_FIELD_COUNT; i++)
        if (EQUAL(name, ienc_fixed_fields[i].name))
            return true;
    return false;
}

static bool has_several(unsigned bits)
{
    return (bits & (bits - 1)) != 0;
}

static char primitive_suffix(const ienc_layer *layer, unsigned present)
{
    const unsigned allowed = layer->class_def != NULL ? layer->class_def->primitives : 0;
    const bool needed = has_several(allowed & ~IENC_PRIMITIVE_BIT(IENC_PRIMITIVE_NONE)) ||
                        (present & ~allowed) != 0 || has_several(present);
    return needed ? ienc_name_suffix_of(layer->primitive) : '\0';
}

static const char *keep_name(ienc_layout *layout, const char *stem, bool is_marked, char suffix)
{
    return ienc_arena_string(&layout->arena, ienc_name_build(stem, is_marked, suffix).text);
}

bool ienc_name_layer(ienc_layout *layout, ienc_layer *layer, unsigned primitives)
{
    const ienc_class_def *def = layer->class_def;
    if (layer->kind != IENC_LAYER_CLASS) {
        layer->name = layer->kind == IENC_LAYER_EDGES ? IENC_EDGE_LAYER : IENC_HEADER_LAYER;
        layer->title =
            (layer->kind == IENC_LAYER_EDGES ? EDGES_TITLE : HEADER_TITLE)[layout->locale];
        return true;
    }
    const bool marked = def != NULL && def->has_namesake && layer->primitive != IENC_PRIMITIVE_ANY;
    layer->name =
        keep_name(layout, ienc_name_of_class(layout->chart->profile, layer->class_code).text,
                  marked, primitive_suffix(layer, primitives));
    layer->title = def != NULL ? ienc_class_def_name(def, layout->options.language) : layer->name;
    return layer->name != NULL;
}

/* A Bloom filter of the names and aliases of a layer so far. Nearly all names are new, and it shows
 * that without comparing each with all the others. */
typedef struct name_filter {
    bool marks[1 << FILTER_BITS];
} name_filter;

/* Marks a text in any letter case, and says whether it may have been marked before. */
static bool filter_add(name_filter *seen, const char *text)
{
    const size_t length = strlen(text);
    uint32_t hash = (uint32_t)length;
    for (size_t i = length > FILTER_TAIL ? length - FILTER_TAIL : 0; i < length; i++)
        hash = hash * 31 + (uint8_t)(text[i] | ' ');
    bool *mark = &seen->marks[hash * 0x9E3779B1U >> (32 - FILTER_BITS)];
    const bool marked = *mark;
    *mark = true;
    return marked;
}

/* Most formats ignore the letter case of names. */
static bool is_taken(const ienc_layer *layer, const ienc_field *field)
{
    ienc_array_for (const ienc_field, other, &layer->fields)
        if (other != field && other->name != NULL && EQUAL(other->name, field->name))
            return true;
    return false;
}

static bool name_attribute(ienc_layout *layout, const ienc_layer *layer, ienc_field *field,
                           name_filter *seen)
{
    const ienc_attribute_def *def = field->attribute;
    field->alias = def != NULL ? ienc_attribute_def_name(def, layout->options.language) : "";
    if (def != NULL) {
        const char *marked =
            def->namesake == 0 ? def->acronym : keep_name(layout, def->acronym, true, 0);
        if (marked == NULL)
            return false;
        const bool both =
            def->namesake != 0 && ienc_layer_find_attribute(layer, def->namesake) != IENC_NONE;
        field->name = both ? marked : def->acronym;
        if (def->type == IENC_TYPE_ENUMERATION && def->value_count > 0 &&
            field->type == OFTInteger && !layout->options.without_domains)
            field->domain = marked;
        if (!filter_add(seen, field->name) || !is_taken(layer, field))
            return true;
    }
    field->name = keep_name(layout, ienc_name_of_attribute(NULL, field->code).text, false, 0);
    if (field->name != NULL)
        filter_add(seen, field->name);
    return field->name != NULL;
}

static bool name_companion(ienc_layout *layout, ienc_field *field, name_filter *seen)
{
    field->name =
        keep_name(layout, field[-1].name, false,
                  field->role == IENC_FIELD_LABEL ? IENC_SUFFIX_LABELS : IENC_SUFFIX_FILE);
    field->alias = field[-1].alias;
    if (field->name != NULL)
        filter_add(seen, field->name);
    return field->name != NULL;
}

/* A GeoPackage refuses two columns with one alias. */
static bool make_alias_unique(ienc_layout *layout, const ienc_layer *layer, ienc_field *field,
                              name_filter *seen)
{
    if (field->alias[0] == '\0' || !filter_add(seen, field->alias))
        return true;
    const ienc_field *other = layer->fields.items;
    while (other < field && strcmp(other->alias, field->alias) != 0)
        other++;
    if (other == field)
        return true;
    field->alias = ienc_arena_printf(&layout->arena, "%s (%s)", field->alias, field->name);
    if (field->alias != NULL)
        filter_add(seen, field->alias);
    return field->alias != NULL;
}

bool ienc_name_fields(ienc_layout *layout, ienc_layer *layer)
{
    name_filter seen = {0};
    ienc_array_for (const ienc_field, field, &layer->fields)
        if (field->name != NULL)
            filter_add(&seen, field->name);
    ienc_array_for (ienc_field, field, &layer->fields) {
        const bool named = field->name != NULL || (field->role == IENC_FIELD_ATTRIBUTE
                                                       ? name_attribute(layout, layer, field, &seen)
                                                       : name_companion(layout, field, &seen));
        if (!named || !make_alias_unique(layout, layer, field, &seen))
            return false;
    }
    return true;
}
