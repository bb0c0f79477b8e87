#include "iso8211/reader.h"

#include <string.h>

#include "iso8211/digits.h"
#include "iso8211/leader.h"

typedef struct leader {
    size_t record_length, field_area, length_digits, position_digits;
    char identifier;
} leader;

static inline bool read_sizes(const uint8_t *bytes, leader *out)
{
    const uint8_t *length = bytes + LEADER_RECORD_LENGTH, *area = bytes + LEADER_FIELD_AREA;
    return (*length == '0' && *area == '0' &&
            iso8211_read_pair(length + LEADER_NUMBER_DIGITS, area + LEADER_NUMBER_DIGITS,
                              UINT64_MAX, &out->record_length, &out->field_area)) ||
           (iso8211_read_number(length, LEADER_NUMBER_DIGITS, &out->record_length) &&
            iso8211_read_number(area, LEADER_NUMBER_DIGITS, &out->field_area));
}

static inline bool read_digit_count(uint8_t digit, size_t *count)
{
    *count = digit - (size_t)'0';
    return digit >= '1' && digit <= '9';
}

static inline bool read_leader(const uint8_t *bytes, leader *out)
{
    out->identifier = (char)bytes[LEADER_IDENTIFIER];
    return read_sizes(bytes, out) && out->field_area > ISO8211_LEADER_SIZE &&
           read_digit_count(bytes[LEADER_LENGTH_DIGITS], &out->length_digits) &&
           read_digit_count(bytes[LEADER_POSITION_DIGITS], &out->position_digits) &&
           bytes[LEADER_TAG_SIZE] == '0' + ISO8211_TAG_SIZE;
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

/* Lists the fields of the record that starts `window`, if they are all in it, and finds where the
 * last one ends. */
static ienc_status read_directory(iso8211_fields *fields, ienc_bytes window, const leader *leader,
                                  size_t *end, ienc_error *error)
{
    const size_t length_digits = leader->length_digits, position_digits = leader->position_digits;
    const size_t entry_size = ISO8211_TAG_SIZE + length_digits + position_digits;
    const uint8_t *entry = window.data + ISO8211_LEADER_SIZE;
    const uint8_t *area = window.data + leader->field_area;
    if (!ienc_array_reserve(fields, leader->field_area / ISO8211_TAG_SIZE))
        return ienc_out_of_memory(error);

    const uint64_t mask = iso8211_pair_mask(length_digits, position_digits);
    iso8211_field *field = fields->items;
    size_t used = 0, area_size = 0;
    for (; (size_t)(area - entry) > entry_size; entry += entry_size, field++) {
        size_t length, position;
        const uint8_t *digits = entry + ISO8211_TAG_SIZE, *middle = digits + length_digits;
        if (!iso8211_read_pair(middle, entry + entry_size, mask, &length, &position) &&
            !(iso8211_read_number(digits, length_digits, &length) &&
              iso8211_read_number(middle, position_digits, &position)))
            return ienc_fail(error, IENC_MALFORMED, "directory entry %zu is not a tag and digits",
                             (size_t)(field - fields->items) + 1);
        *field = (iso8211_field){(const char *)entry,
                                 {area + MIN(position, window.size - leader->field_area), length}};
        area_size = MAX(area_size, position + length);
        used = MIN(used + length, SIZE_MAX / 2);
    }
    fields->count = (size_t)(field - fields->items);
    *end = leader->field_area + area_size;
    if (entry + 1 != area || *entry != ISO8211_FIELD_TERMINATOR)
        return ienc_fail(error, IENC_MALFORMED, "the directory does not end where the leader says");
    /* Fields that overlap would let a small file stand for any amount of data. */
    return used <= area_size ? IENC_OK : ienc_fail(error, IENC_MALFORMED, "the fields overlap");
}

static inline ienc_status need(ienc_stream *stream, size_t size, ienc_error *error)
{
    if (size <= stream->window.size)
        return IENC_OK;
    if (size > ienc_stream_left(stream))
        return fail_truncated(size, ienc_stream_left(stream), error);
    return ienc_stream_fill(stream, size, error);
}

/* Lists the fields of the record that comes next, and gives its size. */
static ienc_status read_record(iso8211_reader *reader, size_t *size, ienc_error *error)
{
    ienc_stream *stream = &reader->stream;
    leader leader;
    IENC_TRY(need(stream, ISO8211_LEADER_SIZE, error));
    if (!read_leader(stream->window.data, &leader))
        return ienc_fail(error, IENC_MALFORMED, "expected an ISO 8211 leader, found \"%.*s\"",
                         ISO8211_LEADER_SIZE, (const char *)stream->window.data);
    /* A reused directory must stay in the window to the end. */
    if (leader.identifier == 'R')
        IENC_TRY(need(stream, ienc_stream_left(stream), error));
    IENC_TRY(need(stream, MAX(leader.record_length, leader.field_area), error));

    for (bool whole = false; !whole;) {
        IENC_TRY(read_directory(&reader->fields, stream->window, &leader, size, error));
        whole = *size <= stream->window.size;
        IENC_TRY(need(stream, *size, error));
    }
    if (leader.record_length != 0 && *size <= LEADER_LARGEST_NUMBER) {
        if (*size > leader.record_length)
            return ienc_fail(error, IENC_MALFORMED, "the fields end at byte %zu of a record of %zu",
                             *size, leader.record_length);
        *size = leader.record_length;
    }
    if (leader.identifier == 'R')
        reader->reused_size = *size - leader.field_area;
    return IENC_OK;
}

/* After a leader marked R, records are bare field areas that are all laid out alike. */
static ienc_status read_field_area(iso8211_reader *reader, size_t *size, ienc_error *error)
{
    *size = reader->reused_size;
    IENC_TRY(need(&reader->stream, *size, error));
    ienc_array_for (iso8211_field, field, &reader->fields)
        field->content.data += *size;
    return IENC_OK;
}

/* Whether the bytes are only what tapes, sectors, text transfers and erased flash memory leave
 * after a file. */
static inline bool is_padding(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (bytes[i] != 0x00 && bytes[i] != ' ' && bytes[i] != '\r' && bytes[i] != '\n' &&
            bytes[i] != '^' && bytes[i] != 0x1A && bytes[i] != 0xFF)
            return false;
    return true;
}

/* Reads the next record, and as much after it as shows whether it is the last. */
static ienc_status advance(iso8211_reader *reader, ienc_error *error)
{
    ienc_stream *stream = &reader->stream;
    size_t size;
    IENC_TRY(reader->reused_size > 0 ? read_field_area(reader, &size, error)
                                     : read_record(reader, &size, error));
    while ((reader->at_end = is_padding(stream->window.data + size, stream->window.size - size)) &&
           stream->window.size < ienc_stream_left(stream)) {
        IENC_TRY(ienc_stream_fill(stream, 2 * stream->window.size, error));
        IENC_TRY(read_record(reader, &size, error));
    }
    ienc_stream_skip(stream, size);
    return IENC_OK;
}

static ienc_status keep_description(iso8211_reader *reader, ienc_error *error)
{
    const uint8_t *record = reader->stream.window.data - reader->stream.offset;
    ienc_buffer_append(&reader->description, record, reader->stream.offset);
    IENC_TRY(ienc_buffer_check(&reader->description, error));
    const uint8_t *copy = reader->description.data;
    reader->descriptions = reader->fields;
    reader->fields = (iso8211_fields){0};
    ienc_array_for (iso8211_field, field, &reader->descriptions) {
        field->tag = (const char *)copy + ((const uint8_t *)field->tag - record);
        field->content.data = copy + (field->content.data - record);
    }
    if (!iso8211_has_leader(ienc_buffer_bytes(&reader->description)) ||
        !iso8211_read_number(copy + LEADER_CONTROLS_SIZE, 2, &reader->controls_size))
        return ienc_fail(error, IENC_MALFORMED, "the first record does not describe the fields");
    return IENC_OK;
}

ienc_status iso8211_reader_open_stream(iso8211_reader *reader, ienc_stream *stream,
                                       ienc_error *error)
{
    *reader = (iso8211_reader){.stream = *stream};
    *stream = (ienc_stream){0};
    if (reader->stream.size == 0)
        return ienc_fail(error, IENC_MALFORMED, "truncated: the file is empty");
    if (advance(reader, error) != IENC_OK)
        return iso8211_reader_locate(reader, error);
    return keep_description(reader, error);
}

ienc_status iso8211_reader_open(iso8211_reader *reader, ienc_bytes file, ienc_error *error)
{
    ienc_stream stream = ienc_stream_of_bytes(file);
    return iso8211_reader_open_stream(reader, &stream, error);
}

void iso8211_reader_close(iso8211_reader *reader)
{
    ienc_stream_close(&reader->stream);
    ienc_buffer_free(&reader->description);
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
    reader->record_offset = reader->stream.offset;
    return advance(reader, error) == IENC_OK ? IENC_OK : iso8211_reader_locate(reader, error);
}

ienc_status iso8211_reader_locate(const iso8211_reader *reader, ienc_error *error)
{
    return ienc_error_locate(error, "record %zu at byte %zu", reader->record_number,
                             reader->record_offset);
}
