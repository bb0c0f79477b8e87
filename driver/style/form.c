#include "style/form.h"

#include "cpl_string.h"

#include "exchange/support.h"
#include "layout/names.h"
#include "style/expression.h"
#include "style/source.h"

#define LIGHTS "LIGHTS"
#define LIGHT_LABEL "light"

typedef struct maker {
    const ienc_qgis_layer *layer;
    ienc_form *form;
    ienc_buffer text; /* the expression that is being written; its `failed` is the form's */
} maker;

/* Moves the text into the form. */
static const char *take_text(maker *m)
{
    const char *kept = ienc_arena_string(&m->form->arena, ienc_buffer_text(&m->text));
    m->text.failed |= kept == NULL;
    m->text.size = 0;
    return kept != NULL ? kept : "";
}

static const char *join(maker *m, const char *first, const char *second)
{
    ienc_buffer_printf(&m->text, "%s%s", first, second);
    return take_text(m);
}

static void add(maker *m, ienc_form_field field)
{
    m->text.failed |= !ienc_array_push(&m->form->fields, field);
}

static bool has_field(const maker *m, const char *name)
{
    return OGR_FD_GetFieldIndex(m->layer->definition, name) >= 0;
}

/* The field that goes with `field`, which is virtual unless the layer has it. */
static ienc_form_field companion_of(maker *m, const ienc_form_field *field, char suffix,
                                    const char *kind)
{
    ienc_form_field made = {.section = field->section, .is_derived = true};
    made.name = join(m, ienc_name_build(field->name, false, suffix).text, "");
    ienc_buffer_printf(&m->text, "%s (%s)", field->alias, ienc_qgis_title(m->layer->styles, kind));
    made.alias = take_text(m);
    return made;
}

static const char *names_of_list(maker *m, const ienc_form_field *list)
{
    ienc_buffer *out = &m->text;
    ienc_buffer_puts(out, "nullif(array_to_string(array_foreach(string_to_array(");
    ienc_expression_quote(out, list->name, '"');
    ienc_buffer_puts(out, "), coalesce(map_get(map(");
    const ienc_value_def *values = ienc_attribute_def_values(list->attribute);
    for (size_t i = 0; i < list->attribute->value_count; i++) {
        ienc_buffer_printf(out, "%s'%d', ", i > 0 ? ", " : "", (int)values[i].value);
        ienc_expression_quote(
            out, ienc_value_def_name(list->attribute, &values[i], m->layer->styles->language),
            '\'');
    }
    ienc_buffer_puts(out, "), trim(@element)), @element)), '; '), '')");
    return take_text(m);
}

/* The names of a list stand under the attribute's title, and its codes below them. */
static void add_list(maker *m, ienc_form_field codes)
{
    ienc_form_field names = companion_of(m, &codes, IENC_SUFFIX_LABELS, "names");
    names.label = codes.label != NULL ? codes.label : codes.alias;
    names.expression = has_field(m, names.name) ? NULL : names_of_list(m, &codes);
    add(m, names);
    codes.widget = IENC_WIDGET_LIST;
    codes.label = join(m, "    ", ienc_qgis_title(m->layer->styles, "codes"));
    add(m, codes);
}

/* Only the name's last part counts, so that a cell cannot point at a file elsewhere. */
static const char *path_of_file(maker *m, const char *field)
{
    ienc_buffer *out = &m->text;
    ienc_buffer_puts(out, "with_variable('n', regexp_replace(");
    ienc_expression_quote(out, field, '"');
    ienc_buffer_puts(
        out, ", '^.*[/\\\\\\\\]', ''), if(@n IS NULL, NULL, array_first(array_filter(array_cat("
             "with_variable('f', file_path(decode_uri(@layer, 'path')) || '/', "
             "array(@f || @n, @f || lower(@n), @f || upper(@n)))");
    if (m->layer->source->file_folder != NULL) {
        ienc_buffer_puts(out, ", with_variable('f', ");
        ienc_expression_quote(out, m->layer->source->file_folder, '\'');
        ienc_buffer_puts(out, " || '/', array(@f || @n, @f || lower(@n), @f || upper(@n)))");
    }
    ienc_buffer_puts(out, "), is_file(@element)))))");
    return take_text(m);
}

static void add_file(maker *m, ienc_form_field name)
{
    name.section = IENC_FORM_FILES;
    add(m, name);
    ienc_form_field path = companion_of(m, &name, IENC_SUFFIX_FILE, "file");
    path.label = join(m, "    ", ienc_qgis_title(m->layer->styles, "file"));
    path.expression = has_field(m, path.name) ? NULL : path_of_file(m, name.name);
    path.widget =
        name.attribute->code == IENC_ATTRIBUTE_PICREP ? IENC_WIDGET_PICTURE : IENC_WIDGET_LINK;
    add(m, path);
}

static void add_attribute(maker *m, OGRFieldDefnH definition, const ienc_attribute_def *attribute)
{
    const ienc_class_def *class_def = m->layer->class_def;
    const ienc_binding *binding =
        class_def != NULL ? ienc_class_def_binding(class_def, attribute->code) : NULL;
    ienc_form_field field = {
        .name = OGR_Fld_GetNameRef(definition),
        .alias = ienc_attribute_def_name(attribute, m->layer->styles->language),
        .attribute = attribute,
        .allowed = binding != NULL ? ienc_binding_values(class_def, binding) : "",
        .section = IENC_FORM_OPTIONAL,
    };
    if (binding != NULL && binding->usage == IENC_MANDATORY) {
        field.section = IENC_FORM_MANDATORY;
        field.label = join(m, field.alias, " *");
    }
    /* A field has no domain where merged cells give its codes different meanings. */
    if (attribute->value_count > 0 && *OGR_Fld_GetDomainName(definition) != '\0')
        field.widget = IENC_WIDGET_CHOICE;
    if (attribute->type == IENC_TYPE_LIST && attribute->value_count > 0)
        add_list(m, field);
    else if (ienc_attribute_names_file(attribute->code))
        add_file(m, field);
    else
        add(m, field);
}

static void add_other(maker *m, const char *name)
{
    const ienc_qgis_sheet *styles = m->layer->styles;
    ienc_form_field field = {.name = name, .alias = ienc_qgis_title(styles, name)};
    field.section = EQUAL(name, IENC_CELL_FIELD) ? IENC_FORM_RECORD : IENC_FORM_OPTIONAL;
    for (int role = 0; role < IENC_FIXED_FIELD_COUNT; role++) {
        const ienc_field fixed = ienc_fixed_field(styles->locale, role);
        if (strcmp(fixed.name, name) == 0) {
            field.alias = fixed.alias;
            field.section = role == IENC_FIELD_DEPTH ? IENC_FORM_MANDATORY : IENC_FORM_RECORD;
        }
    }
    if (field.section == IENC_FORM_MANDATORY)
        field.label = join(m, field.alias, " *");
    add(m, field);
}

static void add_field(maker *m, OGRFieldDefnH definition)
{
    const ienc_profile *profile = m->layer->styles->sheet.profile;
    const char *name = OGR_Fld_GetNameRef(definition);
    const ienc_name_parts parts = ienc_name_parse_field(name);
    const ienc_attribute_def *attribute = ienc_profile_find_attribute(profile, parts.stem.text);
    if (attribute != NULL && parts.suffix == 0)
        add_attribute(m, definition, attribute);
    else if (!ienc_field_is_derived(profile, name))
        add_other(m, name);
}

static bool may_have_lights(const maker *m)
{
    if (!has_field(m, "LNAM_REFS") || ienc_style_layer_is_of(m->layer->features, LIGHTS))
        return false;
    const ienc_class_def *class_def = m->layer->class_def;
    return class_def != NULL &&
           ienc_map_get(&m->layer->styles->structures, class_def->code) != IENC_NONE;
}

/* QGIS renames and renumbers layers, so those of the lights are found by their source. */
static void add_lights(maker *m)
{
    const char *character = ienc_qgis_label_text(m->layer->styles, LIGHT_LABEL);
    ienc_buffer_puts(
        &m->text,
        "if(\"LNAM_REFS\" IS NULL, NULL, nullif(array_to_string(array_filter(array_foreach("
        "array_filter(@layer_ids, strpos(layer_property(@element, 'source'), '|layername=" LIGHTS
        "') AND "
        "decode_uri(@element, 'path') = decode_uri(@layer, 'path')), "
        "with_variable('lights', @element, "
        "array_to_string(array_foreach(array_filter(array_foreach("
        "string_to_array(\"LNAM_REFS\"), get_feature(@lights, 'LNAM', @element)), @element IS NOT "
        "NULL), coalesce(");
    ienc_expression_expand_for(m->layer, "@element", character != NULL ? character : "NULL",
                               &m->text);
    ienc_buffer_puts(&m->text, ", '?')), '; '))), @element != ''), '; '), ''))");
    add(m, (ienc_form_field){.name = IENC_LIGHTS_FIELD,
                             .alias = ienc_qgis_title(m->layer->styles, IENC_LIGHTS_FIELD),
                             .expression = take_text(m),
                             .section = IENC_FORM_LIGHTS,
                             .is_derived = true});
}

/* The name; else what the chart writes beside the feature; else its class and number. */
static void make_title(maker *m)
{
    const char *label = ienc_qgis_label_text(m->layer->styles, m->layer->portrayal.label);
    ienc_expression_expand(m->layer, "coalesce({NAME}, nullif(trim(", &m->text);
    ienc_expression_expand(m->layer, label != NULL ? label : "NULL", &m->text);
    ienc_buffer_puts(&m->text, "), ''), concat(");
    ienc_expression_quote(&m->text, m->layer->title, '\'');
    ienc_expression_expand(m->layer, ", ' ' || {RCID}))", &m->text);
    m->form->title = take_text(m);
}

ienc_status ienc_form_make(ienc_form *form, const ienc_qgis_layer *layer, ienc_error *error)
{
    *form = (ienc_form){0};
    maker m = {layer, form, {0}};
    for (int i = 0; i < OGR_FD_GetFieldCount(layer->definition); i++)
        add_field(&m, OGR_FD_GetFieldDefn(layer->definition, i));
    if (may_have_lights(&m))
        add_lights(&m);
    make_title(&m);
    const ienc_status status = ienc_buffer_check(&m.text, error);
    ienc_buffer_free(&m.text);
    return status;
}

void ienc_form_free(ienc_form *form)
{
    ienc_array_free(&form->fields);
    ienc_arena_free(&form->arena);
}
