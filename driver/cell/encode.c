#include "cell/charset.h"
#include "cell/codec.h"
#include "cell/fields.h"
#include "iso8211/writer.h"

typedef struct encoder {
    const ienc_header *header;
    iso8211_writer writer;
    iso8211_definition definitions[TAG_COUNT];
    ienc_buffer text; /* the encoded texts of one row */
    uint32_t record_count;
} encoder;

#define NUMBER(value) ((iso8211_value){.number = (int64_t)(value)})
#define WRITE_ROW(e, tag, ...)                                                                     \
    iso8211_write_row(&(e)->writer, &(e)->definitions[tag], (iso8211_value[]){__VA_ARGS__}, error)
#define WRITE_FIELD(e, tag, ...)                                                                   \
    iso8211_write_field(&(e)->writer, &(e)->definitions[tag], (iso8211_value[]){__VA_ARGS__}, error)

/* Closes a table of `rows` rows; one with none is left out. */
static void end_table(encoder *e, ienc_tag tag, size_t rows)
{
    if (rows > 0)
        iso8211_end_field(&e->writer, ienc_field_specs[tag].tag, false);
}

static ienc_status encode_text(const char *text, uint32_t level, ienc_buffer *out,
                               ienc_error *error)
{
    const int needed = ienc_text_level(text);
    if (needed < 0 || (uint32_t)needed > level)
        return ienc_fail(error, IENC_INVALID, "lexical level %u cannot hold \"%.200s\"", level,
                         text);
    ienc_charset_encode(text, level, out);
    return ienc_buffer_check(out, error);
}

static ienc_status write_description(encoder *e, ienc_error *error)
{
    /* The last three bytes are the ISO 2022 escape sequence of the lexical level. */
    static const char *const TEXT_CONTROLS[] = {"2600;&   ", "2600;&-A ", "2600;&%/A"};
    const ienc_header *header = e->header;
    if (header->attribute_level > IENC_LEVEL_LATIN1 || header->national_level > IENC_LEVEL_UCS2)
        return ienc_fail(error, IENC_INVALID, "AALL must be 0 or 1 and NALL 0 to 2, not %u and %u",
                         header->attribute_level, header->national_level);

    iso8211_spec specs[TAG_COUNT];
    size_t count = 0;
    for (ienc_tag tag = 0; tag < TAG_COUNT; tag++) {
        IENC_TRY(iso8211_definition_of_spec(&e->definitions[tag], &ienc_field_specs[tag], error));
        const bool control =
            tag == TAG_VRPC || tag == TAG_SGCC || tag == TAG_FFPC || tag == TAG_FSPC;
        if ((control && header->purpose != IENC_PURPOSE_REVISION) ||
            (tag == TAG_DSPM && !header->has_parameters))
            continue;
        specs[count] = ienc_field_specs[tag];
        if (tag == TAG_ATTF || tag == TAG_NATF)
            specs[count].controls =
                TEXT_CONTROLS[tag == TAG_ATTF ? header->attribute_level : header->national_level];
        count++;
    }
    return iso8211_write_description(&e->writer, specs, count, error);
}

static ienc_status begin_record(encoder *e, ienc_error *error)
{
    return WRITE_FIELD(e, TAG_0001, NUMBER(++e->record_count & UINT16_MAX));
}

static ienc_status write_header_field(encoder *e, ienc_tag tag, uint8_t kind, uint32_t id,
                                      ienc_error *error)
{
    iso8211_value values[ISO8211_MAX_SUBFIELDS] = {NUMBER(kind), NUMBER(id != 0 ? id : 1)};
    size_t count = tag == TAG_DSSI ? 0 : RECORD_NAME_SUBFIELDS;
    e->text.size = 0;
    ienc_buffer_extend(&e->text, 0);
    for (size_t i = 0; i < IENC_HEADER_ITEM_COUNT; i++) {
        const ienc_header_item *item = &ienc_header_items[i];
        if (strcmp(item->tag, ienc_field_specs[tag].tag) != 0)
            continue;
        const size_t start = e->text.size;
        if (item->maximum > 0)
            values[count].number = ienc_header_number(e->header, item);
        else if (encode_text(ienc_header_text(e->header, item), IENC_LEVEL_LATIN1, &e->text, error))
            return ienc_error_locate(error, "%s", item->key);
        values[count++].bytes.size = e->text.size - start;
    }
    IENC_TRY(ienc_buffer_check(&e->text, error));

    /* Only now has the buffer stopped moving. */
    for (size_t i = 0, start = 0; i < count; start += values[i++].bytes.size)
        values[i].bytes.data = e->text.data + start;
    return iso8211_write_field(&e->writer, &e->definitions[tag], values, error);
}

static ienc_status write_header(encoder *e, ienc_error *error)
{
    const ienc_header *header = e->header;
    IENC_TRY(begin_record(e, error));
    IENC_TRY(write_header_field(e, TAG_DSID, IENC_RECORD_IDENTIFICATION, header->record_id, error));
    if (header->has_structure)
        IENC_TRY(write_header_field(e, TAG_DSSI, 0, 0, error));
    IENC_TRY(iso8211_end_record(&e->writer, error));
    if (!header->has_parameters)
        return IENC_OK;
    IENC_TRY(begin_record(e, error));
    IENC_TRY(write_header_field(e, TAG_DSPM, IENC_RECORD_PARAMETERS, header->parameters_record_id,
                                error));
    return iso8211_end_record(&e->writer, error);
}

static ienc_status write_attributes(encoder *e, ienc_tag tag, const ienc_attribute *attributes,
                                    size_t count, ienc_error *error)
{
    static const uint8_t TERMINATOR[] = {ISO8211_UNIT_TERMINATOR, 0};
    const uint32_t level = tag == TAG_NATF   ? e->header->national_level
                           : tag == TAG_ATTF ? e->header->attribute_level
                                             : IENC_LEVEL_LATIN1;
    const bool wide = level == IENC_LEVEL_UCS2;
    ienc_buffer *area = &e->writer.area;
    const size_t start = area->size;
    for (size_t i = 0; i < count; i++) {
        if (tag != TAG_ATTV && attributes[i].national != (tag == TAG_NATF))
            continue;
        const uint8_t code[] = {(uint8_t)attributes[i].code, (uint8_t)(attributes[i].code >> 8)};
        ienc_buffer_append(area, code, sizeof code);
        if (encode_text(attributes[i].value, level, area, error) != IENC_OK)
            return ienc_error_locate(error, "attribute %u", attributes[i].code);
        ienc_buffer_append(area, TERMINATOR, wide ? 2 : 1);
    }
    if (area->size > start)
        iso8211_end_field(&e->writer, ienc_field_specs[tag].tag, wide);
    return IENC_OK;
}

static ienc_status write_splice(encoder *e, ienc_tag tag, ienc_splice splice, ienc_error *error)
{
    if (splice.instruction == 0 || e->header->purpose != IENC_PURPOSE_REVISION)
        return IENC_OK;
    return WRITE_FIELD(e, tag, NUMBER(splice.instruction), NUMBER(splice.index),
                       NUMBER(splice.count));
}

static ienc_status write_pointers(encoder *e, ienc_tag tag, const ienc_pointer *pointers,
                                  size_t count, ienc_error *error)
{
    for (size_t i = 0; i < count; i++) {
        const ienc_pointer *p = &pointers[i];
        IENC_TRY(WRITE_ROW(e, tag, NUMBER(ienc_name_pack(p)), NUMBER(p->orientation),
                           NUMBER(p->usage), NUMBER(tag == TAG_VRPT ? p->topology : p->mask),
                           NUMBER(p->mask)));
    }
    end_table(e, tag, count);
    return IENC_OK;
}

static ienc_status write_vector(encoder *e, const ienc_vector *v, ienc_error *error)
{
    IENC_TRY(begin_record(e, error));
    IENC_TRY(WRITE_FIELD(e, TAG_VRID, NUMBER(v->kind), NUMBER(v->id), NUMBER(v->version),
                         NUMBER(v->instruction)));
    IENC_TRY(write_attributes(e, TAG_ATTV, v->attributes, v->attribute_count, error));
    IENC_TRY(write_splice(e, TAG_VRPC, v->pointer_splice, error));
    IENC_TRY(write_pointers(e, TAG_VRPT, v->pointers, v->pointer_count, error));
    IENC_TRY(write_splice(e, TAG_SGCC, v->point_splice, error));

    const ienc_tag tag = v->depths != NULL ? TAG_SG3D : TAG_SG2D;
    for (size_t i = 0; i < v->point_count; i++)
        IENC_TRY(WRITE_ROW(e, tag, NUMBER(v->points[i].y), NUMBER(v->points[i].x),
                           NUMBER(v->depths != NULL ? v->depths[i] : 0)));
    end_table(e, tag, v->point_count);
    return iso8211_end_record(&e->writer, error);
}

static ienc_status write_relations(encoder *e, const ienc_feature *feature, ienc_error *error)
{
    for (size_t i = 0; i < feature->relation_count; i++) {
        const ienc_relation *relation = &feature->relations[i];
        e->text.size = 0;
        IENC_TRY(encode_text(relation->comment, IENC_LEVEL_LATIN1, &e->text, error));
        IENC_TRY(WRITE_ROW(e, TAG_FFPT, NUMBER(ienc_lnam_turn(relation->lnam)),
                           NUMBER(relation->indicator), {.bytes = ienc_buffer_bytes(&e->text)}));
    }
    end_table(e, TAG_FFPT, feature->relation_count);
    return IENC_OK;
}

static ienc_status write_feature(encoder *e, const ienc_feature *f, ienc_error *error)
{
    IENC_TRY(begin_record(e, error));
    IENC_TRY(WRITE_FIELD(e, TAG_FRID, NUMBER(IENC_RECORD_FEATURE), NUMBER(f->id),
                         NUMBER(f->primitive), NUMBER(f->group), NUMBER(f->class_code),
                         NUMBER(f->version), NUMBER(f->instruction)));
    if (!f->lacks_lnam)
        IENC_TRY(WRITE_FIELD(e, TAG_FOID, NUMBER(f->lnam >> 48), NUMBER(f->lnam >> 16 & UINT32_MAX),
                             NUMBER(f->lnam & UINT16_MAX)));
    IENC_TRY(write_attributes(e, TAG_ATTF, f->attributes, f->attribute_count, error));
    IENC_TRY(write_attributes(e, TAG_NATF, f->attributes, f->attribute_count, error));
    IENC_TRY(write_splice(e, TAG_FFPC, f->relation_splice, error));
    IENC_TRY(write_relations(e, f, error));
    IENC_TRY(write_splice(e, TAG_FSPC, f->pointer_splice, error));
    IENC_TRY(write_pointers(e, TAG_FSPT, f->pointers, f->pointer_count, error));
    return iso8211_end_record(&e->writer, error);
}

static ienc_status write_cell(encoder *e, const ienc_cell *cell, ienc_error *error)
{
    IENC_TRY(write_description(e, error));
    IENC_TRY(write_header(e, error));
    ienc_array_for (const ienc_vector, vector, &cell->vectors)
        if (write_vector(e, vector, error) != IENC_OK)
            return ienc_error_locate(error, "%s %u", ienc_record_kind_name(vector->kind),
                                     vector->id);
    ienc_array_for (const ienc_feature, feature, &cell->features)
        if (write_feature(e, feature, error) != IENC_OK)
            return ienc_error_locate(error, "feature %u", feature->id);
    return IENC_OK;
}

ienc_status ienc_cell_encode(const ienc_cell *cell, ienc_buffer *out, ienc_error *error)
{
    encoder e = {.header = &cell->header, .writer.out = out};
    const ienc_status status = write_cell(&e, cell, error);
    iso8211_writer_free(&e.writer);
    ienc_buffer_free(&e.text);
    return status;
}
