/* The fields of one record, into a header, a vector or a feature. */
#include "base/limits.h"
#include "cell/decode_usual.h"

#define BIT(tag) (1U << (tag))
#define BITS(first, last) (BIT((last) + 1) - BIT(first))
#define VECTOR_FIELDS BITS(TAG_VRID, TAG_SG3D)
#define FEATURE_FIELDS BITS(TAG_FRID, TAG_FSPT)

/* Tolerates a fault that may lose data, except in an update, which must apply completely. */
static ienc_status leave_out(ienc_decoder *d, const char *what, ienc_error *error)
{
    const bool is_base = d->identified && !ienc_header_is_update(&d->cell->header);
    return iso8211_reader_forgive(&d->reader, is_base ? &d->report.repairs : NULL, what, error);
}

/* Tags are looked up among the specs once, and then remembered by a hash of their bytes. */
static ienc_known_tag *find_tag(ienc_decoder *d, const char *tag)
{
    const uint32_t key = iso8211_load32((const uint8_t *)tag);
    ienc_known_tag *known = &d->known_tags[key * 0x9E3779B1U >> 24];
    if (known->key != key || key == 0) {
        *known = (ienc_known_tag){key, TAG_0001, false};
        while (known->tag < TAG_COUNT &&
               memcmp(tag, ienc_field_specs[known->tag].tag, ISO8211_TAG_SIZE) != 0)
            known->tag++;
    }
    return known;
}

static ienc_status store_header(ienc_decoder *d, ienc_tag tag, const iso8211_value *values,
                                ienc_error *error)
{
    ienc_header *header = &d->cell->header;
    bool *seen = tag == TAG_DSID   ? &d->identified
                 : tag == TAG_DSSI ? &header->has_structure
                                   : &header->has_parameters;
    const bool repeated = *seen;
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
        if (repeated && item->maximum > 0 && ienc_header_number(header, item) != values->number)
            return ienc_fail(error, IENC_MALFORMED, "a second %s field, with another %s", item->tag,
                             item->label);
        if (item->maximum > 0)
            ienc_header_set_number(header, item, (uint32_t)values->number);
        else if (!repeated && !ienc_text_store(&d->text, &d->cell->arena, values->bytes,
                                               (const char **)((char *)header + item->offset)))
            return ienc_out_of_memory(error);
        values++;
    }
    return repeated ? leave_out(d, "a field of the header is repeated; the first is used", error)
                    : IENC_OK;
}

static ienc_splice splice_of(const iso8211_value *v)
{
    /* An instruction of 0 would read as no field at all. */
    return (ienc_splice){v[0].number != 0 ? ienc_instruction_of(v[0].number) : IENC_NULL,
                         (uint16_t)v[1].number, (uint16_t)v[2].number};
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
static bool store_row(ienc_decoder *d, ienc_record_draft *r, ienc_tag tag, const iso8211_value *v)
{
    ienc_arena *arena = &d->cell->arena;
    switch (tag) {
    case TAG_VRID:
        r->vector.kind = (uint8_t)v[0].number;
        r->vector.id = (uint32_t)v[1].number;
        r->vector.version = (uint16_t)v[2].number;
        r->vector.instruction = ienc_instruction_of(v[3].number);
        return true;
    case TAG_FRID:
        r->feature.id = (uint32_t)v[1].number;
        r->feature.primitive = (uint8_t)v[2].number;
        r->feature.group = (uint8_t)v[3].number;
        r->feature.class_code = (uint16_t)v[4].number;
        r->feature.version = (uint16_t)v[5].number;
        r->feature.instruction = ienc_instruction_of(v[6].number);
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
        return ienc_arena_push(arena, &r->rows.pointers, pointer_of(tag, v));
    case TAG_SG2D:
    case TAG_SG3D:
        return ienc_arena_push(arena, &r->rows.points, (ienc_point){v[1].number, v[0].number}) &&
               (tag == TAG_SG2D || ienc_arena_push(arena, &r->rows.depths, (int32_t)v[2].number));
    default:
        *(tag == TAG_VRPC   ? &r->vector.pointer_splice
          : tag == TAG_SGCC ? &r->vector.point_splice
          : tag == TAG_FFPC ? &r->feature.relation_splice
                            : &r->feature.pointer_splice) = splice_of(v);
        return true;
    }
}

static ienc_status open_view(ienc_decoder *d, ienc_known_tag *known, ienc_error *error)
{
    const ienc_tag tag = known->tag;
    if (!d->viewed[tag])
        IENC_TRY(iso8211_view_open(&d->views[tag], &d->reader, &ienc_field_specs[tag], error));
    d->viewed[tag] = true;
    known->usual = d->views[tag].as_expected;
    return IENC_OK;
}

/* Tolerates a field that ends within a row. `rest` is the part of the row that is there. */
static ienc_status drop_short_row(ienc_decoder *d, ienc_record_draft *r, ienc_tag tag,
                                  ienc_bytes rest, ienc_error *error)
{
    static const char FILLERS[] = {0, ' ', ISO8211_UNIT_TERMINATOR, ISO8211_FIELD_TERMINATOR};
    while (rest.size > 0 && memchr(FILLERS, rest.data[0], sizeof FILLERS) != NULL)
        ienc_bytes_skip(&rest, 1);
    if (!d->views[tag].expected.repeats)
        r->tags &= ~BIT(tag);
    else if (rest.size == 0)
        return iso8211_reader_forgive(&d->reader, &d->report.repairs,
                                      "a field has padding after its last row; that is ignored",
                                      error);
    return leave_out(d, "a field ends within a row; that row is left out", error);
}

static ienc_status read_field(ienc_decoder *d, ienc_record_draft *r, ienc_known_tag *known,
                              const iso8211_field *field, ienc_error *error)
{
    if (!known->usual)
        IENC_TRY(open_view(d, known, error));
    const ienc_tag tag = known->tag;
    ienc_bytes rows = iso8211_field_rows(field);
    const ienc_usual_result usual = known->usual ? ienc_decode_usual(d, r, tag, rows) : USUAL_LEFT;
    if (usual != USUAL_LEFT)
        return usual == USUAL_READ ? IENC_OK : ienc_out_of_memory(error);

    const iso8211_view *view = &d->views[tag];
    iso8211_value values[ISO8211_MAX_SUBFIELDS];
    for (bool first = true; view->expected.repeats ? iso8211_has_row(rows) : first; first = false) {
        const ienc_bytes rest = rows;
        if (iso8211_view_read(view, &rows, values, error) != IENC_OK)
            return view->as_expected && tag > TAG_DSPM ? drop_short_row(d, r, tag, rest, error)
                                                       : error->status;
        if (tag <= TAG_DSPM)
            return store_header(d, tag, values, error);
        if (!store_row(d, r, tag, values))
            return ienc_out_of_memory(error);
    }
    return IENC_OK;
}

static bool keep_attributes(ienc_decoder *d, ienc_attribute **attributes)
{
    if (d->attributes.count == 0)
        return true;
    ienc_attribute *kept = ienc_arena_alloc(&d->cell->arena, d->attributes.count * sizeof *kept);
    *attributes = kept;
    for (size_t i = 0; kept != NULL && i < d->attributes.count; i++) {
        kept[i] = (ienc_attribute){.code = d->attributes.items[i].code};
        if (!ienc_text_store(&d->text, &d->cell->arena, d->attributes.items[i].value,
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
        if (!ienc_text_store(&d->text, &d->cell->arena, raw->comment, &kept[i].comment))
            return false;
    }
    return kept != NULL;
}

static ienc_status drop_record(ienc_decoder *d, const char *why, ienc_error *error)
{
    /* Its national text would go to the next feature. */
    ienc_pending_text *text = &d->text;
    while (text->national.count > 0 &&
           text->national.items[text->national.count - 1].feature == d->cell->features.count)
        text->national.count--;
    d->cell->unread_records++;
    return leave_out(d, why, error);
}

static ienc_status keep_vector(ienc_decoder *d, ienc_vector *vector, const ienc_draft_rows *rows,
                               ienc_error *error)
{
    if (vector->kind != IENC_RECORD_ISOLATED_NODE && vector->kind != IENC_RECORD_CONNECTED_NODE &&
        vector->kind != IENC_RECORD_EDGE && vector->kind != IENC_RECORD_FACE)
        return drop_record(d, "its RCNM is no kind of vector; the record is left out", error);
    if (rows->depths.count != 0 && rows->depths.count != rows->points.count)
        return drop_record(d, "a vector has both SG2D and SG3D coordinates; it is left out", error);
    vector->attribute_count = (uint32_t)d->attributes.count;
    vector->pointer_count = (uint32_t)rows->pointers.count;
    vector->point_count = (uint32_t)rows->points.count;
    vector->pointers = rows->pointers.items;
    vector->points = rows->points.items;
    vector->depths = rows->depths.items;
    const bool kept =
        keep_attributes(d, &vector->attributes) && ienc_cell_add_vector(d->cell, vector);
    return kept ? IENC_OK : ienc_out_of_memory(error);
}

static ienc_status keep_feature(ienc_decoder *d, ienc_feature *feature, const ienc_draft_rows *rows,
                                ienc_error *error)
{
    feature->attribute_count = (uint32_t)d->attributes.count;
    feature->relation_count = (uint32_t)d->relations.count;
    feature->pointer_count = (uint32_t)rows->pointers.count;
    feature->pointers = rows->pointers.items;
    const bool kept = keep_attributes(d, &feature->attributes) &&
                      keep_relations(d, &feature->relations) &&
                      ienc_cell_add_feature(d->cell, feature);
    return kept ? IENC_OK : ienc_out_of_memory(error);
}

static ienc_status keep_record(ienc_decoder *d, ienc_record_draft *r, ienc_error *error)
{
    const uint32_t of_vector = r->tags & VECTOR_FIELDS;
    const uint32_t of_feature = r->tags & FEATURE_FIELDS;
    if (of_vector == 0 && of_feature == 0)
        return IENC_OK;
    if (d->attributes.count > IENC_MAX_ATTRIBUTES)
        return ienc_fail(error, IENC_TOO_LARGE, "past the limit of %d attributes",
                         IENC_MAX_ATTRIBUTES);
    if (of_feature == 0 && (r->tags & BIT(TAG_VRID)) != 0)
        return keep_vector(d, &r->vector, &r->rows, error);
    r->feature.lacks_lnam = (r->tags & BIT(TAG_FOID)) == 0;
    if (of_vector == 0 && (r->tags & BIT(TAG_FRID)) != 0)
        return keep_feature(d, &r->feature, &r->rows, error);
    return drop_record(d, "the fields make neither a vector nor a feature; the record is left out",
                       error);
}

/* A field that no cell has, or one of a vector in a feature or the other way round. */
static ienc_status skip_field(ienc_decoder *d, ienc_tag tag, const iso8211_field *field,
                              ienc_error *error)
{
    if (tag != TAG_COUNT)
        return leave_out(d, "a field belongs to another kind of record; it is left out", error);
    if (!iso8211_reader_describes(&d->reader, field->tag))
        return ienc_fail(error, IENC_MALFORMED, "field %.4s is not described in the file",
                         field->tag);
    memcpy(d->report.skipped_field, field->tag, ISO8211_TAG_SIZE);
    return IENC_OK;
}

ienc_status ienc_decode_record(ienc_decoder *d, ienc_error *error)
{
    /* Cleared in parts, which compilers do with a few stores and not with a slow loop. */
    ienc_record_draft r;
    r.tags = 0;
    r.vector = (ienc_vector){0};
    r.feature = (ienc_feature){0};
    r.rows = (ienc_draft_rows){0};
    d->attributes.count = d->relations.count = 0;

    static const uint32_t EXCLUDES[TAG_COUNT] = {
        [TAG_VRID] = FEATURE_FIELDS, [TAG_FRID] = VECTOR_FIELDS};
    uint32_t unwanted = BIT(TAG_COUNT);
    ienc_array_for (const iso8211_field, field, &d->reader.fields) {
        if (memcmp(field->tag, "0001", ISO8211_TAG_SIZE) == 0)
            continue;
        ienc_known_tag *known = find_tag(d, field->tag);
        const ienc_tag tag = known->tag;
        if (unwanted & BIT(tag)) {
            IENC_TRY(skip_field(d, tag, field, error));
            continue;
        }
        r.tags |= BIT(tag);
        unwanted |= EXCLUDES[tag];
        if (tag == TAG_NATF) {
            if (!ienc_text_store_national(&d->text, field->content, d->cell->features.count))
                return ienc_out_of_memory(error);
        } else {
            IENC_TRY(read_field(d, &r, known, field, error));
        }
    }
    return keep_record(d, &r, error);
}
