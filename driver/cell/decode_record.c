/* The fields of one record, into a header, a vector or a feature. */
#include "base/limits.h"
#include "cell/decoder.h"

/* The sizes of rows in the formats of the specs, which real files have and which are read
 * without a view's help. */
enum { SG2D_ROW = 8, SG3D_ROW = 12, FSPT_ROW = 8, VRPT_ROW = 9, NAME_SIZE = 5 };

/* What the fields have said so far. */
typedef struct record {
    uint32_t tags; /* a bit for each one seen */
    ienc_vector vector;
    ienc_feature feature;
} record;

#define BIT(tag) (1U << (tag))
#define BITS(first, last) (BIT((last) + 1) - BIT(first))

static ienc_tag find_tag(const char *tag, ienc_tag previous)
{
    /* Fields come in the order of the specs, so the search starts at the one before. */
    for (unsigned i = 0, at = previous; i < TAG_COUNT; i++, at = at + 1 < TAG_COUNT ? at + 1 : 0)
        if (memcmp(tag, ienc_field_specs[at].tag, ISO8211_TAG_SIZE) == 0)
            return (ienc_tag)at;
    return TAG_COUNT;
}

static ienc_status store_header(ienc_decoder *d, ienc_tag tag, const iso8211_value *values,
                                ienc_error *error)
{
    ienc_header *header = &d->cell->header;
    bool *seen = tag == TAG_DSID   ? &d->identified
                 : tag == TAG_DSSI ? &header->has_structure
                                   : &header->has_parameters;
    if (*seen)
        return ienc_fail(error, IENC_MALFORMED, "a second %s field", ienc_field_specs[tag].tag);
    *seen = true;
    if (tag != TAG_DSSI) {
        *(tag == TAG_DSID ? &header->record_id : &header->parameters_record_id) =
            (uint32_t)values[1].number;
        values += RECORD_NAME_SUBFIELDS;
    }

    for (size_t i = 0; i < IENC_HEADER_ITEM_COUNT; i++) {
        const ienc_header_item *item = &ienc_header_items[i];
        if (strcmp(item->tag, ienc_field_specs[tag].tag) != 0)
            continue;
        if (item->maximum > 0)
            ienc_header_set_number(header, item, (uint32_t)values->number);
        else if (!ienc_text_store(&d->text.plain, &d->cell->arena, values->bytes,
                                  (const char **)((char *)header + item->offset)))
            return ienc_out_of_memory(error);
        values++;
    }
    return IENC_OK;
}

static uint8_t instruction_of(const iso8211_value *value)
{
    return value->number <= IENC_MODIFY ? (uint8_t)value->number : IENC_NULL;
}

static ienc_splice splice_of(const iso8211_value *v)
{
    /* An instruction of 0 would read as no field at all. */
    return (ienc_splice){v[0].number != 0 ? instruction_of(v) : IENC_NULL, (uint16_t)v[1].number,
                         (uint16_t)v[2].number};
}

static ienc_pointer pointer_of(ienc_tag tag, const iso8211_value *v)
{
    const bool of_vector = tag == TAG_VRPT;
    return (ienc_pointer){.kind = (uint8_t)v[0].number,
                          .id = (uint32_t)(v[0].number >> 8),
                          .orientation = (uint8_t)v[1].number,
                          .usage = (uint8_t)v[2].number,
                          .topology = of_vector ? (uint8_t)v[3].number : IENC_NULL,
                          .mask = (uint8_t)v[3 + of_vector].number};
}

/* Keeps one row of any field but the header's. False if memory is short. */
static bool store_row(ienc_decoder *d, record *r, ienc_tag tag, const iso8211_value *v)
{
    switch (tag) {
    case TAG_VRID:
        r->vector.kind = (uint8_t)v[0].number;
        r->vector.id = (uint32_t)v[1].number;
        r->vector.version = (uint16_t)v[2].number;
        r->vector.instruction = instruction_of(&v[3]);
        return true;
    case TAG_FRID:
        r->feature.id = (uint32_t)v[1].number;
        r->feature.primitive = (uint8_t)v[2].number;
        r->feature.group = (uint8_t)v[3].number;
        r->feature.class_code = (uint16_t)v[4].number;
        r->feature.version = (uint16_t)v[5].number;
        r->feature.instruction = instruction_of(&v[6]);
        return true;
    case TAG_FOID:
        r->feature.lnam = ienc_lnam_make(v[0].number, v[1].number, v[2].number);
        return true;
    case TAG_ATTF:
    case TAG_ATTV:
        return ienc_array_push(&d->attributes, (ienc_raw_attribute){v[1].bytes, v[0].number});
    case TAG_FFPT:
        return ienc_array_push(
            &d->relations,
            (ienc_raw_relation){v[2].bytes, ienc_lnam_turn(v[0].number), (uint8_t)v[1].number});
    case TAG_VRPT:
    case TAG_FSPT:
        return ienc_array_push(&d->pointers, pointer_of(tag, v));
    case TAG_SG2D:
    case TAG_SG3D:
        return ienc_array_push(&d->points, (ienc_point){v[1].number, v[0].number}) &&
               (tag == TAG_SG2D || ienc_array_push(&d->depths, (int32_t)v[2].number));
    default:
        *(tag == TAG_VRPC   ? &r->vector.pointer_splice
          : tag == TAG_SGCC ? &r->vector.point_splice
          : tag == TAG_FFPC ? &r->feature.relation_splice
                            : &r->feature.pointer_splice) = splice_of(v);
        return true;
    }
}

static bool take_usual_points(ienc_decoder *d, ienc_bytes *rows, bool deep)
{
    const size_t row_size = deep ? SG3D_ROW : SG2D_ROW;
    const size_t count = deep ? rows->size / SG3D_ROW : rows->size / SG2D_ROW;
    if (!ienc_array_reserve(&d->points, d->points.count + count) ||
        (deep && !ienc_array_reserve(&d->depths, d->depths.count + count)))
        return false;
    const uint8_t *row = rows->data;
    for (size_t i = 0; i < count; i++, row += row_size)
        d->points.items[d->points.count + i] =
            (ienc_point){(int32_t)iso8211_load32(row + 4), (int32_t)iso8211_load32(row)};
    for (size_t i = 0; deep && i < count; i++)
        d->depths.items[d->depths.count++] = (int32_t)iso8211_load32(rows->data + i * SG3D_ROW + 8);
    d->points.count += count;
    ienc_bytes_skip(rows, count * row_size);
    return true;
}

static bool take_usual_pointers(ienc_decoder *d, ienc_bytes *rows, bool of_vector)
{
    const size_t row_size = of_vector ? VRPT_ROW : FSPT_ROW;
    for (; rows->size >= row_size; ienc_bytes_skip(rows, row_size)) {
        const uint8_t *flags = rows->data + NAME_SIZE;
        const ienc_pointer pointer = {.kind = rows->data[0],
                                      .id = iso8211_load32(rows->data + 1),
                                      .orientation = flags[0],
                                      .usage = flags[1],
                                      .topology = of_vector ? flags[2] : IENC_NULL,
                                      .mask = flags[2 + of_vector]};
        if (!ienc_array_push(&d->pointers, pointer))
            return false;
    }
    return true;
}

static ienc_status read_field(ienc_decoder *d, record *r, ienc_tag tag, const iso8211_field *field,
                              ienc_error *error)
{
    iso8211_view *view = &d->views[tag];
    if (!d->viewed[tag])
        IENC_TRY(iso8211_view_open(view, &d->reader, &ienc_field_specs[tag], error));
    d->viewed[tag] = true;

    ienc_bytes rows = iso8211_field_rows(field);
    iso8211_value values[ISO8211_MAX_SUBFIELDS];
    if (!view->expected.repeats) {
        IENC_TRY(iso8211_view_read(view, &rows, values, error));
        if (tag <= TAG_DSPM)
            return store_header(d, tag, values, error);
        return store_row(d, r, tag, values) ? IENC_OK : ienc_out_of_memory(error);
    }

    bool stored = true;
    if (view->as_expected && (tag == TAG_SG2D || tag == TAG_SG3D))
        stored = take_usual_points(d, &rows, tag == TAG_SG3D);
    else if (view->as_expected && (tag == TAG_VRPT || tag == TAG_FSPT))
        stored = take_usual_pointers(d, &rows, tag == TAG_VRPT);
    while (stored && iso8211_has_row(rows)) {
        IENC_TRY(iso8211_view_read(view, &rows, values, error));
        stored = store_row(d, r, tag, values);
    }
    return stored ? IENC_OK : ienc_out_of_memory(error);
}

/* Moves the rows gathered in `array` to the arena. False if memory is short. */
#define KEEP_ROWS(d, array, to)                                                                    \
    ((array)->count == 0 ||                                                                        \
     ((to) = ienc_arena_copy(&(d)->cell->arena, (array)->items,                                    \
                             (array)->count * sizeof *(array)->items)) != NULL)

static bool keep_attributes(ienc_decoder *d, ienc_attribute **attributes)
{
    if (d->attributes.count == 0)
        return true;
    ienc_attribute *kept = ienc_arena_alloc(&d->cell->arena, d->attributes.count * sizeof *kept);
    *attributes = kept;
    for (size_t i = 0; kept != NULL && i < d->attributes.count; i++) {
        kept[i] = (ienc_attribute){.code = d->attributes.items[i].code};
        if (!ienc_text_store(&d->text.plain, &d->cell->arena, d->attributes.items[i].value,
                             &kept[i].value))
            return false;
    }
    return kept != NULL;
}

static bool keep_relations(ienc_decoder *d, ienc_relation **relations)
{
    if (d->relations.count == 0)
        return true;
    ienc_relation *kept = ienc_arena_new(&d->cell->arena, ienc_relation, d->relations.count);
    *relations = kept;
    for (size_t i = 0; kept != NULL && i < d->relations.count; i++) {
        const ienc_raw_relation *raw = &d->relations.items[i];
        kept[i] = (ienc_relation){.lnam = raw->lnam, .indicator = raw->indicator};
        if (!ienc_text_store(&d->text.plain, &d->cell->arena, raw->comment, &kept[i].comment))
            return false;
    }
    return kept != NULL;
}

static ienc_status keep_vector(ienc_decoder *d, ienc_vector *vector, ienc_error *error)
{
    if (vector->kind != IENC_RECORD_ISOLATED_NODE && vector->kind != IENC_RECORD_CONNECTED_NODE &&
        vector->kind != IENC_RECORD_EDGE && vector->kind != IENC_RECORD_FACE)
        return ienc_fail(error, IENC_MALFORMED, "RCNM %u is no kind of vector", vector->kind);
    if (d->depths.count != 0 && d->depths.count != d->points.count)
        return ienc_fail(error, IENC_MALFORMED, "a vector has both SG2D and SG3D coordinates");
    vector->attribute_count = (uint32_t)d->attributes.count;
    vector->pointer_count = (uint32_t)d->pointers.count;
    vector->point_count = (uint32_t)d->points.count;
    const bool kept =
        keep_attributes(d, &vector->attributes) && KEEP_ROWS(d, &d->pointers, vector->pointers) &&
        KEEP_ROWS(d, &d->points, vector->points) && KEEP_ROWS(d, &d->depths, vector->depths) &&
        ienc_array_push(&d->cell->vectors, *vector);
    return kept ? IENC_OK : ienc_out_of_memory(error);
}

static ienc_status keep_feature(ienc_decoder *d, ienc_feature *feature, ienc_error *error)
{
    feature->attribute_count = (uint32_t)d->attributes.count;
    feature->relation_count = (uint32_t)d->relations.count;
    feature->pointer_count = (uint32_t)d->pointers.count;
    const bool kept = keep_attributes(d, &feature->attributes) &&
                      keep_relations(d, &feature->relations) &&
                      KEEP_ROWS(d, &d->pointers, feature->pointers) &&
                      ienc_array_push(&d->cell->features, *feature);
    return kept ? IENC_OK : ienc_out_of_memory(error);
}

static ienc_status keep_record(ienc_decoder *d, record *r, ienc_error *error)
{
    const uint32_t of_vector = r->tags & BITS(TAG_VRID, TAG_SG3D);
    const uint32_t of_feature = r->tags & BITS(TAG_FRID, TAG_FSPT);
    if (of_vector == 0 && of_feature == 0)
        return IENC_OK;
    if (d->attributes.count > IENC_MAX_ATTRIBUTES)
        return ienc_fail(error, IENC_TOO_LARGE, "past the limit of %d attributes",
                         IENC_MAX_ATTRIBUTES);
    if (of_feature == 0 && (r->tags & BIT(TAG_VRID)) != 0)
        return keep_vector(d, &r->vector, error);
    r->feature.lacks_lnam = (r->tags & BIT(TAG_FOID)) == 0;
    if (of_vector == 0 && (r->tags & BIT(TAG_FRID)) != 0)
        return keep_feature(d, &r->feature, error);
    return ienc_fail(error, IENC_MALFORMED, "the fields make neither a vector nor a feature");
}

ienc_status ienc_decode_record(ienc_decoder *d, ienc_error *error)
{
    record r = {0};
    d->attributes.count = d->relations.count = d->pointers.count = 0;
    d->points.count = d->depths.count = 0;

    ienc_tag previous = TAG_0001;
    ienc_array_for (const iso8211_field, field, &d->reader.fields) {
        const ienc_tag tag = find_tag(field->tag, previous);
        if (tag == TAG_COUNT) {
            if (!iso8211_reader_describes(&d->reader, field->tag))
                return ienc_fail(error, IENC_MALFORMED, "field %.4s is not described in the file",
                                 field->tag);
            memcpy(d->report.skipped_field, field->tag, ISO8211_TAG_SIZE);
            continue;
        }
        if (tag == TAG_NATF) {
            const ienc_national_field national = {field->content, d->cell->features.count};
            if (!ienc_array_push(&d->text.national, national))
                return ienc_out_of_memory(error);
        } else if (tag != TAG_0001) {
            IENC_TRY(read_field(d, &r, tag, field, error));
        }
        r.tags |= BIT(tag);
        previous = tag;
    }
    return keep_record(d, &r, error);
}
