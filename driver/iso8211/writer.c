#include "iso8211/writer.h"

#include <string.h>

#include "iso8211/leader.h"

enum { MOST_DIRECTORY_DIGITS = 9 };

static const char DESCRIPTIVE_LEADER[] = "000003LE1 0900000 ! 0004";
static const char DATA_LEADER[] = "00000 D     00000   0004";

static size_t count_digits(size_t number)
{
    size_t digits = 1;
    while ((number /= 10) > 0)
        digits++;
    return digits;
}

static uint8_t *put_digits(uint8_t *out, size_t digits, size_t number)
{
    for (size_t i = digits; i-- > 0; number /= 10)
        out[i] = (uint8_t)('0' + number % 10);
    return out + digits;
}

static ienc_status end_record(iso8211_writer *writer, const char *leader, ienc_error *error)
{
    IENC_TRY(ienc_buffer_check(&writer->area, error));
    size_t length_digits = 1, position_digits = 1;
    ienc_array_for (const iso8211_entry, entry, &writer->entries) {
        length_digits = MAX(length_digits, count_digits(entry->length));
        position_digits = count_digits(entry->position);
    }
    const size_t entry_size = ISO8211_TAG_SIZE + length_digits + position_digits;
    const size_t field_area = ISO8211_LEADER_SIZE + writer->entries.count * entry_size + 1;
    const size_t length = field_area + writer->area.size;
    if (field_area > LEADER_LARGEST_NUMBER || count_digits(length) > MOST_DIRECTORY_DIGITS)
        return ienc_fail(error, IENC_TOO_LARGE, "ISO 8211 has no room for a record of %zu bytes",
                         length);

    uint8_t *out = ienc_buffer_extend(writer->out, field_area);
    if (out == NULL)
        return ienc_out_of_memory(error);
    memcpy(out, leader, ISO8211_LEADER_SIZE);
    if (length <= LEADER_LARGEST_NUMBER)
        put_digits(out + LEADER_RECORD_LENGTH, LEADER_NUMBER_DIGITS, length);
    put_digits(out + LEADER_FIELD_AREA, LEADER_NUMBER_DIGITS, field_area);
    put_digits(out + LEADER_LENGTH_DIGITS, 1, length_digits);
    put_digits(out + LEADER_POSITION_DIGITS, 1, position_digits);
    out += ISO8211_LEADER_SIZE;
    ienc_array_for (const iso8211_entry, entry, &writer->entries) {
        memcpy(out, entry->tag, ISO8211_TAG_SIZE);
        out = put_digits(out + ISO8211_TAG_SIZE, length_digits, entry->length);
        out = put_digits(out, position_digits, entry->position);
    }
    *out = ISO8211_FIELD_TERMINATOR;

    ienc_buffer_append(writer->out, writer->area.data, writer->area.size);
    writer->area.size = writer->entries.count = 0;
    return ienc_buffer_check(writer->out, error);
}

ienc_status iso8211_end_record(iso8211_writer *writer, ienc_error *error)
{
    return end_record(writer, DATA_LEADER, error);
}

void iso8211_end_field(iso8211_writer *writer, const char *tag, bool wide)
{
    static const uint8_t TERMINATOR[] = {ISO8211_FIELD_TERMINATOR, 0};
    ienc_buffer_append(&writer->area, TERMINATOR, wide ? 2 : 1);

    iso8211_entry entry = {.tag = tag};
    if (writer->entries.count > 0) {
        const iso8211_entry *last = &writer->entries.items[writer->entries.count - 1];
        entry.position = last->position + last->length;
    }
    entry.length = writer->area.size - entry.position;
    if (!ienc_array_push(&writer->entries, entry))
        writer->area.failed = true;
}

ienc_status iso8211_write_description(iso8211_writer *writer, const iso8211_spec *specs,
                                      size_t count, ienc_error *error)
{
    /* The field 0000 holds the tree of fields, as pairs of parent and child. */
    ienc_buffer_printf(&writer->area, "0000;&   %c", ISO8211_UNIT_TERMINATOR);
    for (size_t i = 0; i < count; i++)
        if (specs[i].parent != NULL)
            ienc_buffer_printf(&writer->area, "%s%s", specs[i].parent, specs[i].tag);
    iso8211_end_field(writer, "0000", false);

    for (const iso8211_spec *spec = specs; spec < specs + count; spec++) {
        ienc_buffer_printf(&writer->area, "%s%s%c%s%c%s", spec->controls, spec->name,
                           ISO8211_UNIT_TERMINATOR, spec->labels, ISO8211_UNIT_TERMINATOR,
                           spec->formats);
        iso8211_end_field(writer, spec->tag, false);
    }
    return end_record(writer, DESCRIPTIVE_LEADER, error);
}

static bool put_text(ienc_buffer *area, size_t width, ienc_bytes text)
{
    for (size_t i = 0; i < text.size; i++)
        if (text.data[i] == ISO8211_UNIT_TERMINATOR || text.data[i] == ISO8211_FIELD_TERMINATOR)
            return false;
    ienc_buffer_append(area, text.data, text.size);
    if (width == 0)
        ienc_buffer_byte(area, ISO8211_UNIT_TERMINATOR);
    for (size_t i = text.size; i < width; i++)
        ienc_buffer_byte(area, ' ');
    return width == 0 || text.size <= width;
}

static bool put_number(ienc_buffer *area, const iso8211_subfield *subfield, int64_t number)
{
    if (!iso8211_subfield_holds(subfield, number))
        return false;
    if (subfield->format == ISO8211_INTEGER) {
        char digits[32];
        snprintf(digits, sizeof digits, "%0*lld", (int)subfield->width, (long long)number);
        return put_text(area, subfield->width, ienc_bytes_of_text(digits));
    }
    uint8_t *out = ienc_buffer_extend(area, subfield->width);
    for (size_t i = 0; out != NULL && i < subfield->width; i++)
        out[i] = (uint8_t)((uint64_t)number >> 8 * i);
    return true;
}

ienc_status iso8211_write_row(iso8211_writer *writer, const iso8211_definition *definition,
                              const iso8211_value *values, ienc_error *error)
{
    for (size_t i = 0; i < definition->subfield_count; i++) {
        const iso8211_subfield *subfield = &definition->subfields[i];
        if (subfield->format != ISO8211_TEXT) {
            if (!put_number(&writer->area, subfield, values[i].number))
                return ienc_fail(error, IENC_INVALID, "subfield %s of %s cannot hold %lld",
                                 subfield->label, definition->tag, (long long)values[i].number);
        } else if (!put_text(&writer->area, subfield->width, values[i].bytes)) {
            return ienc_fail(error, IENC_INVALID, "subfield %s of %s cannot hold \"%.*s\"",
                             subfield->label, definition->tag, (int)MIN(values[i].bytes.size, 80),
                             (const char *)values[i].bytes.data);
        }
    }
    return IENC_OK;
}

ienc_status iso8211_write_field(iso8211_writer *writer, const iso8211_definition *definition,
                                const iso8211_value *values, ienc_error *error)
{
    IENC_TRY(iso8211_write_row(writer, definition, values, error));
    iso8211_end_field(writer, definition->tag, false);
    return IENC_OK;
}

void iso8211_writer_free(iso8211_writer *writer)
{
    ienc_buffer_free(&writer->area);
    ienc_array_free(&writer->entries);
}
