/* The field values of a row. */
#include "cpl_string.h"

#include "base/json.h"
#include "cell/value.h"
#include "layout/row.h"
#include "layout/schema.h"

/* The value of a field, the one set before if there is one. `values` has room for all fields. */
static ienc_field_value *value_of(ienc_row_reader *r, int field)
{
    uint32_t *place = &r->places.items[field];
    if (*place >= r->values.count || r->values.items[*place].field != field)
        *place = (uint32_t)r->values.count++;
    r->values.items[*place] = (ienc_field_value){.field = field};
    return &r->values.items[*place];
}

static ienc_field_value *fixed(ienc_row_reader *r, ienc_field_role role)
{
    return value_of(r, r->layer->fixed_fields[role]);
}

static void set_text(ienc_field_value *value, const char *text)
{
    value->as.text = text;
    value->length = (uint32_t)strlen(text);
}

static void set_lnam(ienc_row_reader *r, ienc_field_role role, ienc_lnam lnam)
{
    ienc_field_value *value = fixed(r, role);
    ienc_lnam_format(lnam, r->lnam);
    value->as.text = r->lnam;
    value->length = IENC_LNAM_DIGITS;
}

/* Makes what has been put in `r->text` the value of a field. */
static void take_text(ienc_row_reader *r, int field)
{
    const char *text =
        ienc_arena_text(&r->texts, ienc_buffer_text(&r->text), r->text.failed ? 0 : r->text.size);
    set_text(value_of(r, field), text != NULL ? text : "");
    r->text.failed |= text == NULL;
    r->text.size = 0;
}

static void put_separated(ienc_buffer *list, const char *separator, const char *item)
{
    if (list->size > 0)
        ienc_buffer_puts(list, separator);
    ienc_buffer_puts(list, item);
}

/* A value that the profile does not know is shown as it is. Labels may contain commas. */
static void set_labels(ienc_row_reader *r, int field, const char *value)
{
    const ienc_attribute_def *attribute = r->layer->fields.items[field].attribute;
    char **items = CSLTokenizeString2(value, ",", CSLT_ALLOWEMPTYTOKENS | CSLT_STRIPLEADSPACES);
    for (char **item = items; *item != NULL; item++) {
        int32_t number;
        const ienc_value_def *def =
            ienc_value_integer(*item, &number) ? ienc_attribute_def_value(attribute, number) : NULL;
        ienc_buffer_puts(&r->text, item != items ? "; " : "");
        ienc_buffer_puts(
            &r->text,
            def != NULL ? ienc_value_def_name(attribute, def, r->layout->options.language) : *item);
    }
    CSLDestroy(items);
    take_text(r, field);
}

static void set_file(ienc_row_reader *r, int field, const char *name)
{
    const char *path = NULL;
    ienc_error error;
    r->files.cell_path = r->layout->chart->path;
    r->text.failed |= ienc_support_find(&r->files, name, &path, &error) != IENC_OK;
    if (path != NULL)
        set_text(value_of(r, field), path);
}

/* Returns whether any is unknown. */
static bool set_attributes(ienc_row_reader *r, const ienc_attribute *attributes, size_t count)
{
    const ienc_layer *layer = r->layer;
    bool any_unknown = false;
    for (size_t i = 0; i < count; i++) {
        const int index = (int)ienc_map_get(&layer->attribute_fields, attributes[i].code);
        const ienc_field *field = &layer->fields.items[index];
        const char *text = attributes[i].value;
        ienc_field_value *value = value_of(r, index);
        int32_t integer;
        if (field->type == OFTInteger && ienc_value_integer(text, &integer))
            value->as.integer = integer;
        else if (ienc_value_is_unknown(text))
            value->null = any_unknown = true;
        else if (field->type == OFTReal)
            ienc_value_real(text, &value->as.real);
        else
            set_text(value, text);

        if (value->null || (size_t)index + 1 == layer->fields.count)
            continue;
        if (field[1].role == IENC_FIELD_LABEL)
            set_labels(r, index + 1, text);
        else if (field[1].role == IENC_FIELD_FILE)
            set_file(r, index + 1, text);
    }
    return any_unknown;
}

static void set_unknown(ienc_row_reader *r, const ienc_attribute *attributes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint32_t index = ienc_map_get(&r->layer->attribute_fields, attributes[i].code);
        if (r->values.items[r->places.items[index]].null &&
            ienc_attributes_find(attributes + i + 1, count - i - 1, attributes[i].code) == NULL)
            put_separated(&r->text, ",", r->layer->fields.items[index].name);
    }
    if (r->text.size > 0)
        take_text(r, r->layer->fixed_fields[IENC_FIELD_UNKNOWN]);
}

static void spell_byte(uint8_t number, char *text)
{
    for (int power = 100; power > 0; power /= 10)
        if (number >= power || power == 1)
            *text++ = (char)('0' + number / power % 10);
    *text = '\0';
}

static void set_relations(ienc_row_reader *r, const ienc_relation *relations, size_t count)
{
    const int *fields = r->layer->fixed_fields;
    char item[IENC_LNAM_DIGITS + 1];
    for (size_t i = 0; i < count; i++) {
        ienc_lnam_format(relations[i].lnam, item);
        put_separated(&r->text, ",", item);
    }
    take_text(r, fields[IENC_FIELD_LNAM_REFS]);

    bool commented = false;
    for (size_t i = 0; i < count; i++) {
        spell_byte(relations[i].indicator, item);
        put_separated(&r->text, ",", item);
        commented |= relations[i].comment[0] != '\0';
    }
    take_text(r, fields[IENC_FIELD_FFPT_RIND]);
    if (!commented)
        return;

    for (size_t i = 0; i < count; i++) {
        ienc_buffer_byte(&r->text, i == 0 ? '[' : ',');
        ienc_json_put_string(&r->text, relations[i].comment);
    }
    ienc_buffer_byte(&r->text, ']');
    take_text(r, fields[IENC_FIELD_FFPT_COMT]);
}

static void set_depth(ienc_row_reader *r, const ienc_cell *cell, const ienc_row *row)
{
    const int32_t *depths = cell->vectors.items[row->vector].depths;
    if (depths != NULL)
        fixed(r, IENC_FIELD_DEPTH)->as.real =
            (double)depths[row->point] / cell->header.sounding_factor;
}

static void set_feature(ienc_row_reader *r, const ienc_cell *cell, const ienc_row *row)
{
    const ienc_feature *feature = &cell->features.items[row->feature];
    fixed(r, IENC_FIELD_RCID)->as.integer = feature->id;
    fixed(r, IENC_FIELD_OBJL)->as.integer = feature->class_code;
    if (!feature->lacks_lnam)
        set_lnam(r, IENC_FIELD_LNAM, feature->lnam);
    if (feature->relation_count > 0)
        set_relations(r, feature->relations, feature->relation_count);

    const ienc_vector *node = ienc_row_vector(cell, row);
    if (node != NULL)
        set_attributes(r, node->attributes, node->attribute_count);
    if (row->vector != IENC_NONE)
        set_depth(r, cell, row);
    if (set_attributes(r, feature->attributes, feature->attribute_count))
        set_unknown(r, feature->attributes, feature->attribute_count);
}

static void set_edge(ienc_row_reader *r, const ienc_cell *cell, const ienc_row *row)
{
    if (row->feature == IENC_NONE) {
        const ienc_vector *edge = &cell->vectors.items[row->vector];
        if (set_attributes(r, edge->attributes, edge->attribute_count))
            set_unknown(r, edge->attributes, edge->attribute_count);
        return;
    }
    const ienc_feature *feature = &cell->features.items[row->feature];
    fixed(r, IENC_FIELD_MASK)->as.integer = IENC_MASKED;
    fixed(r, IENC_FIELD_OF_RCID)->as.integer = feature->id;
    set_lnam(r, IENC_FIELD_OF_LNAM, feature->lnam);
}

static void set_header(ienc_row_reader *r, const ienc_chart *chart)
{
    for (int i = 0; i < IENC_HEADER_ITEM_COUNT; i++) {
        const ienc_header_item *item = &ienc_header_items[i];
        if (item->maximum > 0)
            value_of(r, i)->as.integer = ienc_header_number(&chart->cell->header, item);
        else
            set_text(value_of(r, i), ienc_header_text(&chart->cell->header, item));
    }
    set_text(fixed(r, IENC_FIELD_PROFILE), ienc_profile_name(chart->profile));
    set_text(fixed(r, IENC_FIELD_STATUS), ienc_chart_state_name(chart->state));
}

static ienc_status read_values(ienc_row_reader *reader, const ienc_row *row, ienc_error *error)
{
    const size_t field_count = reader->layer->fields.count;
    if (!ienc_array_reserve(&reader->values, field_count) ||
        !ienc_array_reserve(&reader->places, field_count))
        return ienc_out_of_memory(error);
    while (reader->places.count < field_count)
        reader->places.items[reader->places.count++] = 0;
    reader->values.count = 0;
    if (reader->text.failed)
        ienc_buffer_free(&reader->text);
    if (reader->texts.size > 0)
        ienc_arena_free(&reader->texts);

    const ienc_chart *chart = reader->layout->chart;
    if (reader->layer->kind == IENC_LAYER_CLASS)
        set_feature(reader, chart->cell, row);
    else if (reader->layer->kind == IENC_LAYER_EDGES)
        set_edge(reader, chart->cell, row);
    else
        set_header(reader, chart);
    return ienc_buffer_check(&reader->text, error);
}

ienc_status ienc_row_read_values(ienc_row_reader *reader, const ienc_row *row, ienc_error *error)
{
    /* The soundings of one node follow each other, and differ only in depth. */
    const bool follows = row->point > 0 && reader->last == row - 1;
    reader->last = NULL;
    if (follows)
        set_depth(reader, reader->layout->chart->cell, row);
    else
        IENC_TRY(read_values(reader, row, error));
    reader->last = row;
    return IENC_OK;
}

void ienc_row_reader_free(ienc_row_reader *reader)
{
    ienc_array_free(&reader->values);
    ienc_array_free(&reader->places);
    ienc_shape_free(&reader->shape);
    ienc_buffer_free(&reader->text);
    ienc_arena_free(&reader->texts);
    ienc_support_finder_free(&reader->files);
}
