#include "iso8211/reader.h"

#include <string.h>

#include "iso8211/leader.h"

typedef struct leader {
    size_t record_length, field_area, length_digits, position_digits;
    char identifier;
} leader;

/* Leading spaces count as zeros, as some writers pad with them. */
static inline bool read_number(const uint8_t *digits, size_t count, size_t *number)
{
    size_t value = 0;
    for (size_t i = 0; i < count; i++) {
        const unsigned digit = digits[i] - (unsigned)'0';
        if (digit <= 9)
            value = value * 10 + digit;
        else if (digits[i] != ' ' || value != 0)
            return false;
    }
    *number = value;
    return true;
}

static bool read_leader(const uint8_t *bytes, leader *out)
{
    out->identifier = (char)bytes[LEADER_IDENTIFIER];
    return read_number(bytes + LEADER_RECORD_LENGTH, LEADER_NUMBER_DIGITS, &out->record_length) &&
           read_number(bytes + LEADER_FIELD_AREA, LEADER_NUMBER_DIGITS, &out->field_area) &&
           read_number(bytes + LEADER_LENGTH_DIGITS, 1, &out->length_digits) &&
           read_number(bytes + LEADER_POSITION_DIGITS, 1, &out->position_digits) &&
           bytes[LEADER_TAG_SIZE] == '0' + ISO8211_TAG_SIZE && out->length_digits > 0 &&
           out->position_digits > 0 && out->field_area > ISO8211_LEADER_SIZE;
}

bool iso8211_has_leader(ienc_bytes file)
{
    leader first;
    return file.size >= ISO8211_LEADER_SIZE && read_leader(file.data, &first) &&
           first.identifier == 'L';
}

static ienc_status fail_truncated(size_t needed, size_t left, ienc_error *error)
{
    return ienc_fail(error, IENC_MALFORMED,
                     "truncated: the record needs %zu bytes, and the file has %zu left", needed,
                     left);
}

/* Lists the fields of the record at the start of `rest`, and finds where the last one ends. */
static ienc_status read_directory(iso8211_fields *fields, ienc_bytes rest, const leader *leader,
                                  size_t *end, ienc_error *error)
{
    const size_t entry_size = ISO8211_TAG_SIZE + leader->length_digits + leader->position_digits;
    const uint8_t *entry = rest.data + ISO8211_LEADER_SIZE;
    const uint8_t *terminator = rest.data + leader->field_area - 1;

    *end = leader->field_area;
    fields->count = 0;
    for (; (size_t)(terminator - entry) >= entry_size; entry += entry_size) {
        const uint8_t *digits = entry + ISO8211_TAG_SIZE;
        size_t length, position;
        if (!read_number(digits, leader->length_digits, &length) ||
            !read_number(digits + leader->length_digits, leader->position_digits, &position))
            return ienc_fail(error, IENC_MALFORMED, "directory entry %zu is not a tag and digits",
                             fields->count + 1);
        position += leader->field_area;
        if (position + length > rest.size)
            return fail_truncated(position + length, rest.size, error);
        const iso8211_field field = {(const char *)entry, {rest.data + position, length}};
        if (!ienc_array_push(fields, field))
            return ienc_out_of_memory(error);
        *end = MAX(*end, position + length);
    }
    if (entry != terminator || *terminator != ISO8211_FIELD_TERMINATOR)
        return ienc_fail(error, IENC_MALFORMED, "the directory does not end where the leader says");
    return IENC_OK;
}

/* Fields that overlap would let a small file stand for any amount of data. */
static bool fields_fit(const iso8211_fields *fields, size_t room)
{
    ienc_array_for (const iso8211_field, field, fields) {
        if (field->content.size > room)
            return false;
        room -= field->content.size;
    }
    return true;
}

static ienc_status read_record(iso8211_reader *reader, iso8211_fields *fields, ienc_error *error)
{
    const ienc_bytes rest = {reader->file.data + reader->record_offset,
                             reader->file.size - reader->record_offset};
    leader leader;
    if (rest.size < ISO8211_LEADER_SIZE)
        return fail_truncated(ISO8211_LEADER_SIZE, rest.size, error);
    if (!read_leader(rest.data, &leader))
        return ienc_fail(error, IENC_MALFORMED, "expected an ISO 8211 leader, found \"%.*s\"",
                         ISO8211_LEADER_SIZE, (const char *)rest.data);
    if (MAX(leader.record_length, leader.field_area) > rest.size)
        return fail_truncated(MAX(leader.record_length, leader.field_area), rest.size, error);

    size_t end;
    IENC_TRY(read_directory(fields, rest, &leader, &end, error));
    if (leader.record_length != 0 && end <= LEADER_LARGEST_NUMBER) {
        if (end > leader.record_length)
            return ienc_fail(error, IENC_MALFORMED, "the fields end at byte %zu of a record of %zu",
                             end, leader.record_length);
        end = leader.record_length;
    }
    if (!fields_fit(fields, end - leader.field_area))
        return ienc_fail(error, IENC_MALFORMED, "the fields overlap");
    if (leader.identifier == 'R')
        reader->reused_size = end - leader.field_area;
    reader->next_offset += end;
    return IENC_OK;
}

/* After a leader marked R, records are bare field areas that are all laid out alike. */
static ienc_status read_field_area(iso8211_reader *reader, ienc_error *error)
{
    const size_t left = reader->file.size - reader->record_offset;
    if (left < reader->reused_size)
        return fail_truncated(reader->reused_size, left, error);
    ienc_array_for (iso8211_field, field, &reader->fields)
        field->content.data += reader->reused_size;
    reader->next_offset += reader->reused_size;
    return IENC_OK;
}

/* What tapes, sectors, text transfers and erased flash memory leave after a file. */
static bool is_padding(uint8_t byte)
{
    static const uint8_t PADDING[] = {0x00, ' ', '\r', '\n', '^', 0x1A, 0xFF};
    return memchr(PADDING, byte, sizeof PADDING) != NULL;
}

ienc_status iso8211_reader_open(iso8211_reader *reader, ienc_bytes file, ienc_error *error)
{
    *reader = (iso8211_reader){.file = file, .padding_offset = file.size};
    if (file.size == 0)
        return ienc_fail(error, IENC_MALFORMED, "truncated: the file is empty");
    while (reader->padding_offset > 0 && is_padding(file.data[reader->padding_offset - 1]))
        reader->padding_offset--;

    if (read_record(reader, &reader->descriptions, error) != IENC_OK)
        return iso8211_reader_locate(reader, error);
    if (!iso8211_has_leader(file) ||
        !read_number(file.data + LEADER_CONTROLS_SIZE, 2, &reader->controls_size))
        return ienc_fail(error, IENC_MALFORMED, "the first record does not describe the fields");
    return IENC_OK;
}

void iso8211_reader_close(iso8211_reader *reader)
{
    ienc_array_free(&reader->fields);
    ienc_array_free(&reader->descriptions);
}

static const iso8211_field *find_description(const iso8211_reader *reader, const char *tag)
{
    ienc_array_for (const iso8211_field, field, &reader->descriptions)
        if (memcmp(field->tag, tag, ISO8211_TAG_SIZE) == 0)
            return field;
    return NULL;
}

bool iso8211_reader_describes(const iso8211_reader *reader, const char *tag)
{
    return find_description(reader, tag) != NULL;
}

/* Takes from `rest` the bytes up to the next terminator, and that. */
static ienc_bytes take_unit(ienc_bytes *rest)
{
    ienc_bytes unit = {rest->data, 0};
    while (unit.size < rest->size && unit.data[unit.size] != ISO8211_UNIT_TERMINATOR &&
           unit.data[unit.size] != ISO8211_FIELD_TERMINATOR)
        unit.size++;
    ienc_bytes_skip(rest, unit.size + 1);
    return unit;
}

ienc_status iso8211_reader_definition(const iso8211_reader *reader, const char *tag,
                                      iso8211_definition *definition, ienc_error *error)
{
    const iso8211_field *description = find_description(reader, tag);
    if (description == NULL)
        return ienc_fail(error, IENC_MALFORMED, "field %.4s is not described in the file", tag);

    ienc_bytes rest = description->content;
    ienc_bytes_skip(&rest, reader->controls_size);
    take_unit(&rest); /* the field's name */
    const ienc_bytes labels = take_unit(&rest);
    return iso8211_definition_parse(definition, tag, labels, take_unit(&rest), error);
}

ienc_status iso8211_reader_next(iso8211_reader *reader, ienc_error *error)
{
    reader->record_number++;
    reader->record_offset = reader->next_offset;
    const ienc_status status = reader->reused_size > 0
                                   ? read_field_area(reader, error)
                                   : read_record(reader, &reader->fields, error);
    return status == IENC_OK ? IENC_OK : iso8211_reader_locate(reader, error);
}

ienc_status iso8211_reader_locate(const iso8211_reader *reader, ienc_error *error)
{
    return ienc_error_locate(error, "record %zu at byte %zu", reader->record_number,
                             reader->record_offset);
}
