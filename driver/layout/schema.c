#include "layout/schema.h"

#include "base/limits.h"
#include "cell/value.h"
#include "exchange/support.h"
#include "layout/names.h"

/* The fixed fields of a class's layer, and two attributes that the class does not list. */
enum { USUAL_OTHER_FIELDS = 8 };

typedef struct builder {
    ienc_layout *layout;
    ienc_layer *layer;
    const ienc_cell *cell;
    bool has_comments, has_large_ids;
    size_t clash_count; /* values that differ from another of the same field and row */
    const ienc_row *first_clash;
    uint32_t first_clash_field;

    /* The value that each field had last, and in which row. */
    struct {
        const ienc_row *row;
        const char *value;
    } seen[IENC_MAX_LAYER_FIELDS];
} builder;

const ienc_vector *ienc_row_vector(const ienc_cell *cell, const ienc_row *row)
{
    if (row->feature == IENC_NONE)
        return &cell->vectors.items[row->vector];
    const ienc_feature *feature = &cell->features.items[row->feature];
    if (feature->primitive != IENC_PRIMITIVE_POINT || feature->pointer_count == 0 || row->broken)
        return NULL;
    return &cell->vectors
                .items[row->vector != IENC_NONE ? row->vector : feature->pointers[0].target];
}

static ienc_status add_field(builder *b, ienc_field field, ienc_error *error)
{
    if (b->layer->fields.count == IENC_MAX_LAYER_FIELDS)
        return ienc_fail(error, IENC_TOO_LARGE, "layer %s is past the limit of %d fields",
                         b->layer->name, IENC_MAX_LAYER_FIELDS);
    b->seen[b->layer->fields.count].row = NULL;
    return ienc_arena_push(&b->layout->arena, &b->layer->fields, field) ? IENC_OK
                                                                        : ienc_out_of_memory(error);
}

static ienc_status add_fixed(builder *b, ienc_field_role role, ienc_error *error)
{
    b->layer->fixed_fields[role] = (int)b->layer->fields.count;
    return add_field(b, ienc_fixed_field(b->layout->locale, role), error);
}

OGRFieldType ienc_field_type_of(const ienc_attribute_def *def)
{
    if (def != NULL && (def->type == IENC_TYPE_ENUMERATION || def->type == IENC_TYPE_INTEGER))
        return OFTInteger;
    return def != NULL && def->type == IENC_TYPE_FLOAT ? OFTReal : OFTString;
}

/* `def` is NULL for a code that no table knows. */
static ienc_status add_attribute(builder *b, const ienc_attribute_def *def, uint16_t code,
                                 ienc_error *error)
{
    ienc_field field = {.type = ienc_field_type_of(def),
                        .role = IENC_FIELD_ATTRIBUTE,
                        .code = code,
                        .attribute = def};
    IENC_TRY(add_field(b, field, error));
    const ienc_layout_options *options = &b->layout->options;
    const bool labelled = options->labels && def != NULL && def->value_count > 0;
    if (!labelled && !(options->file_paths && ienc_attribute_names_file(code)))
        return IENC_OK;
    field.role = labelled ? IENC_FIELD_LABEL : IENC_FIELD_FILE;
    field.type = OFTString;
    return add_field(b, field, error);
}

/* The index of the field for `code`, added if new. Two codes of one attribute share a field. */
static ienc_status attribute_field(builder *b, uint16_t code, uint32_t *index, ienc_error *error)
{
    ienc_layer *layer = b->layer;
    if ((*index = ienc_map_get(&layer->attribute_fields, code)) != IENC_NONE)
        return IENC_OK;
    const ienc_attribute_def *def = ienc_profile_attribute(b->layout->chart->profile, code);
    const uint16_t own_code = def != NULL ? def->code : code;
    if ((*index = ienc_layer_find_attribute(layer, own_code)) == IENC_NONE) {
        *index = (uint32_t)layer->fields.count;
        IENC_TRY(add_attribute(b, def, own_code, error));
    }
    return ienc_map_put(&layer->attribute_fields, code, *index) ? IENC_OK
                                                                : ienc_out_of_memory(error);
}

bool ienc_field_type_holds(OGRFieldType type, const char *value)
{
    int32_t integer;
    double real;
    return type == OFTString ||
           (type == OFTInteger ? ienc_value_integer(value, &integer)
                               : ienc_value_real(value, &real)) ||
           ienc_value_is_unknown(value);
}

static ienc_status take_values(builder *b, const ienc_row *row, const ienc_attribute *attributes,
                               size_t count, ienc_error *error)
{
    for (size_t i = 0; i < count; i++) {
        const char *value = attributes[i].value;
        uint32_t index;
        IENC_TRY(attribute_field(b, attributes[i].code, &index, error));
        ienc_field *field = &b->layer->fields.items[index];
        if (!ienc_field_type_holds(field->type, value))
            field->type = OFTString;
        if (b->seen[index].row == row && strcmp(b->seen[index].value, value) != 0 &&
            b->clash_count++ == 0) {
            b->first_clash = row;
            b->first_clash_field = index;
        }
        b->seen[index].row = row;
        b->seen[index].value = value;
    }
    return IENC_OK;
}

static ienc_status take_row(builder *b, const ienc_row *row, ienc_error *error)
{
    /* The soundings of one node have the same attributes. */
    if (row->point > 0)
        return IENC_OK;
    const ienc_vector *vector = ienc_row_vector(b->cell, row);
    if (vector != NULL)
        IENC_TRY(take_values(b, row, vector->attributes, vector->attribute_count, error));
    if (row->feature == IENC_NONE)
        return IENC_OK;

    const ienc_feature *feature = &b->cell->features.items[row->feature];
    b->has_large_ids |= feature->id > INT32_MAX;
    if (b->layer->kind != IENC_LAYER_CLASS)
        return IENC_OK;
    const bool again = row != b->layer->rows.items && row[-1].feature == row->feature;
    for (size_t i = 0; !again && i < feature->relation_count; i++)
        b->has_comments |= feature->relations[i].comment[0] != '\0';
    return take_values(b, row, feature->attributes, feature->attribute_count, error);
}

static ienc_status add_edge_fields(builder *b, ienc_error *error)
{
    uint32_t index;
    IENC_TRY(attribute_field(b, IENC_ATTRIBUTE_QUAPOS, &index, error));
    IENC_TRY(attribute_field(b, IENC_ATTRIBUTE_POSACC, &index, error));
    for (ienc_field_role role = IENC_FIELD_MASK; role <= IENC_FIELD_OF_LNAM; role++)
        IENC_TRY(add_fixed(b, role, error));
    return IENC_OK;
}

static ienc_status add_class_fields(builder *b, ienc_error *error)
{
    const ienc_class_def *def = b->layer->class_def;
    const size_t bound = def != NULL ? def->binding_count : 0;
    if (!ienc_arena_reserve(&b->layout->arena, &b->layer->fields, bound + USUAL_OTHER_FIELDS))
        return ienc_out_of_memory(error);
    for (ienc_field_role role = IENC_FIELD_RCID; role <= IENC_FIELD_FFPT_RIND; role++)
        IENC_TRY(add_fixed(b, role, error));
    for (size_t i = 0; i < bound; i++) {
        const uint16_t code = ienc_class_def_bindings(def)[i].attribute;
        IENC_TRY(
            add_attribute(b, ienc_profile_attribute(b->layout->chart->profile, code), code, error));
    }
    return b->layer->class_code == IENC_CLASS_SOUNDG ? add_fixed(b, IENC_FIELD_DEPTH, error)
                                                     : IENC_OK;
}

static ienc_status add_header_fields(builder *b, ienc_error *error)
{
    for (size_t i = 0; i < IENC_HEADER_ITEM_COUNT; i++) {
        const ienc_header_item *item = &ienc_header_items[i];
        ienc_field field = {.name = ienc_arena_join(&b->layout->arena, item->tag, "_", item->label),
                            .alias = "",
                            .type = OFTString,
                            .role = IENC_FIELD_HEADER};
        if (field.name == NULL)
            return ienc_out_of_memory(error);
        if (item->maximum > 0)
            field.type =
                ienc_header_number(&b->cell->header, item) > INT32_MAX ? OFTInteger64 : OFTInteger;
        IENC_TRY(add_field(b, field, error));
    }
    IENC_TRY(add_fixed(b, IENC_FIELD_PROFILE, error));
    return add_fixed(b, IENC_FIELD_STATUS, error);
}

static void warn_of_clashes(const builder *b)
{
    const ienc_row *row = b->first_clash;
    const bool edge = row->feature == IENC_NONE;
    ienc_warn(&b->layout->chart->reporter,
              "%s: %s %u has two values of %s, and the last is shown (%zu such in layer %s)",
              b->layout->chart->path, edge ? "edge" : "feature",
              edge ? b->cell->vectors.items[row->vector].id
                   : b->cell->features.items[row->feature].id,
              b->layer->fields.items[b->first_clash_field].name, b->clash_count, b->layer->name);
}

ienc_status ienc_schema_build(ienc_layout *layout, ienc_layer *layer, ienc_error *error)
{
    builder b; /* `seen` is large, and is cleared as fields are added */
    memset(&b, 0, offsetof(builder, seen));
    b.layout = layout;
    b.layer = layer;
    b.cell = layout->chart->cell;
    for (size_t role = 0; role < IENC_FIXED_FIELD_COUNT; role++)
        layer->fixed_fields[role] = -1;
    if (layer->kind == IENC_LAYER_HEADER)
        return add_header_fields(&b, error);

    /* What depends on the cell comes last, so that an edit moves no field that QGIS has seen. */
    const bool edges = layer->kind == IENC_LAYER_EDGES;
    IENC_TRY(edges ? add_edge_fields(&b, error) : add_class_fields(&b, error));
    IENC_TRY(add_fixed(&b, IENC_FIELD_UNKNOWN, error));
    ienc_array_for (const ienc_row, row, &layer->rows)
        IENC_TRY(take_row(&b, row, error));
    if (b.has_comments)
        IENC_TRY(add_fixed(&b, IENC_FIELD_FFPT_COMT, error));
    if (b.has_large_ids)
        layer->fields.items[layer->fixed_fields[edges ? IENC_FIELD_OF_RCID : IENC_FIELD_RCID]]
            .type = OFTInteger64;
    if (!ienc_name_fields(layout, layer))
        return ienc_out_of_memory(error);
    if (b.clash_count > 0 && layer->primitive != IENC_PRIMITIVE_ANY)
        warn_of_clashes(&b);
    return IENC_OK;
}
