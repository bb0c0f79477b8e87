#include "iso8211/reader.h"

#include <string.h>

#include "iso8211/digits.h"
#include "iso8211/leader.h"

#define RECORD_PLACE "record %zu at byte %zu"

/* How far past its stated end a record's last terminator is looked for. */
enum { MOST_OVERRUN = 256, LOOKAHEAD = MOST_OVERRUN + ISO8211_LEADER_SIZE };

enum { RECORD_LENGTH, FIELD_LENGTH, LATE_TERMINATOR, BAD_NUMBER, DIRECTORY_GAP, TRAILER };

static const char *const FAULTS[] = {
    [RECORD_LENGTH] = "the leader gives a wrong length; the record is read by its directory",
    [FIELD_LENGTH] = "the directory gives a wrong length; the field is read up to the next one",
    [LATE_TERMINATOR] = "the last field is longer than stated; it is read up to its terminator",
    [BAD_NUMBER] = "a number in the directory is not all digits; the rest of the record tells it",
    [DIRECTORY_GAP] = "the directory ends before the leader says; the bytes between are ignored",
    [TRAILER] = "padding (^) and other bytes follow it; they are ignored",
};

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

/* Reads a leader whose record length may be no number, as if that were 0. */
static bool read_damaged_leader(const uint8_t *bytes, leader *out)
{
    uint8_t copy[ISO8211_LEADER_SIZE];
    memcpy(copy, bytes, sizeof copy);
    memset(copy + LEADER_RECORD_LENGTH, '0', LEADER_NUMBER_DIGITS);
    return read_leader(copy, out);
}

static bool has_leader_at(ienc_bytes window, size_t offset)
{
    leader next;
    return offset + ISO8211_LEADER_SIZE <= window.size &&
           read_damaged_leader(window.data + offset, &next);
}

/* Whether a field terminator, of one byte or of two, comes just before `end`. */
static inline bool is_terminated(const uint8_t *end)
{
    return end[-1] == ISO8211_FIELD_TERMINATOR ||
           (end[-1] == 0 && end[-2] == ISO8211_FIELD_TERMINATOR);
}

static ienc_status fail_truncated(size_t needed, size_t left, ienc_error *error)
{
    return ienc_fail(error, IENC_MALFORMED,
                     "truncated: the record needs %zu bytes, and the file has %zu left", needed,
                     left);
}

/* Reads a number of a directory that is not all digits, or else gives `otherwise`. */
static size_t read_entry_number(iso8211_reader *reader, const uint8_t *digits, size_t count,
                                size_t otherwise)
{
    size_t number;
    if (iso8211_read_number(digits, count, &number))
        return number;
    while (digits[count - 1] == ' ')
        count--;
    reader->faults |= 1U << BAD_NUMBER;
    return iso8211_read_number(digits, count, &number) ? number : otherwise;
}

/* If a field does not end where the next starts, but a terminator is there, corrects its length.
 * Returns the sum of all lengths. */
static uint64_t mend_lengths(iso8211_reader *reader)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < reader->fields.count; i++) {
        ienc_bytes *field = &reader->fields.items[i].content;
        const uint8_t *next =
            i + 1 < reader->fields.count ? reader->fields.items[i + 1].content.data : field->data;
        const size_t room =
            next > field->data && is_terminated(next) ? (size_t)(next - field->data) : field->size;
        if (field->size > room ||
            (field->size < room &&
             (field->size == 0 || !is_terminated(field->data + field->size)))) {
            field->size = room;
            reader->faults |= 1U << FIELD_LENGTH;
        }
        sum += field->size;
    }
    return sum;
}

/* Lists the fields of the record that starts the window, if they are all in it, and finds where the
 * last one ends. */
static ienc_status read_directory(iso8211_reader *reader, const leader *leader, size_t *end,
                                  ienc_error *error)
{
    const ienc_bytes window = reader->stream.window;
    iso8211_fields *fields = &reader->fields;
    const size_t length_digits = leader->length_digits, position_digits = leader->position_digits;
    const size_t entry_size = ISO8211_TAG_SIZE + length_digits + position_digits;
    const uint8_t *entry = window.data + ISO8211_LEADER_SIZE;
    const uint8_t *area = window.data + leader->field_area;
    if (!ienc_array_reserve(fields, leader->field_area / ISO8211_TAG_SIZE))
        return ienc_out_of_memory(error);

    const uint64_t mask = iso8211_pair_mask(length_digits, position_digits);
    iso8211_field *field = fields->items;
    uint64_t used = 0;
    size_t area_size = 0;
    for (; (size_t)(area - entry) > entry_size; entry += entry_size, field++) {
        size_t length, position;
        const uint8_t *digits = entry + ISO8211_TAG_SIZE, *middle = digits + length_digits;
        if (!iso8211_read_pair(middle, entry + entry_size, mask, &length, &position)) {
            if (*entry == ISO8211_FIELD_TERMINATOR)
                break;
            /* Fields follow each other, and mend_lengths() shortens one that is too long. */
            position = read_entry_number(reader, middle, position_digits, area_size);
            const size_t start = leader->field_area + position;
            length = read_entry_number(reader, digits, length_digits,
                                       MAX(leader->record_length, start + 1) - start);
        }
        *field = (iso8211_field){(const char *)entry,
                                 {area + MIN(position, window.size - leader->field_area), length}};
        area_size = MAX(area_size, position + length);
        used += length;
    }
    fields->count = (size_t)(field - fields->items);
    *end = leader->field_area + area_size;
    if (*entry != ISO8211_FIELD_TERMINATOR)
        return ienc_fail(error, IENC_MALFORMED, "the directory does not end where the leader says");
    if (entry + 1 != area)
        reader->faults |= 1U << DIRECTORY_GAP;
    /* Fields that overlap would let a small file stand for any amount of data. */
    if (used != area_size && mend_lengths(reader) > area_size)
        return ienc_fail(error, IENC_MALFORMED, "the fields overlap");
    return IENC_OK;
}

/* Fails unless the file has `size` more bytes, and brings them and LOOKAHEAD into the window. */
static inline ienc_status need(ienc_stream *stream, size_t size, ienc_error *error)
{
    if (size + LOOKAHEAD <= stream->window.size)
        return IENC_OK;
    if (size > ienc_stream_left(stream))
        return fail_truncated(size, ienc_stream_left(stream), error);
    return ienc_stream_fill(stream, size + LOOKAHEAD, error);
}

/* Extends the last field, which ends at `*size` without a terminator, up to the next one. */
static void find_late_terminator(iso8211_reader *reader, size_t *size)
{
    const ienc_bytes window = reader->stream.window;
    const uint8_t *end = window.data + *size;
    const uint8_t *found =
        memchr(end, ISO8211_FIELD_TERMINATOR, MIN(window.size - *size, MOST_OVERRUN));
    if (found == NULL || reader->fields.count == 0 || has_leader_at(window, *size))
        return;
    ienc_bytes *last = &reader->fields.items[reader->fields.count - 1].content;
    if (last->data + last->size != end)
        return;
    const bool wide = found + 1 < window.data + window.size && found[1] == 0;
    const size_t more = (size_t)(found - end) + 1 + wide;
    last->size += more;
    *size += more;
    reader->faults |= 1U << LATE_TERMINATOR;
}

/* Decides where a record ends whose leader gives the length `stated`, and whose directory gives
 * `*size`. Spare bytes after the last field are allowed. */
static ienc_status settle_size(iso8211_reader *reader, size_t stated, size_t *size,
                               ienc_error *error)
{
    const ienc_bytes window = reader->stream.window;
    if (stated == 0 || *size > LEADER_LARGEST_NUMBER)
        stated = *size;
    if (stated > *size && stated <= window.size && !has_leader_at(window, *size)) {
        *size = stated;
        return IENC_OK;
    }
    if (stated != *size)
        reader->faults |= 1U << RECORD_LENGTH;
    if (stated < *size && (has_leader_at(window, stated) || !is_terminated(window.data + *size)))
        return ienc_fail(error, IENC_MALFORMED, "the fields end at byte %zu of a record of %zu",
                         *size, stated);
    if (!is_terminated(window.data + *size))
        find_late_terminator(reader, size);
    return IENC_OK;
}

/* Lists the fields of the record that comes next, and gives its size. */
static ienc_status read_record(iso8211_reader *reader, size_t *size, ienc_error *error)
{
    ienc_stream *stream = &reader->stream;
    leader leader;
    IENC_TRY(need(stream, ISO8211_LEADER_SIZE, error));
    if (!read_leader(stream->window.data, &leader)) {
        if (!read_damaged_leader(stream->window.data, &leader))
            return ienc_fail(error, IENC_MALFORMED, "expected an ISO 8211 leader, found \"%.*s\"",
                             ISO8211_LEADER_SIZE, (const char *)stream->window.data);
        reader->faults |= 1U << RECORD_LENGTH;
    }
    /* A reused directory must stay in the window to the end. */
    if (leader.identifier == 'R')
        IENC_TRY(need(stream, ienc_stream_left(stream), error));
    IENC_TRY(ienc_stream_need(stream, leader.record_length + LOOKAHEAD, error));
    IENC_TRY(need(stream, leader.field_area, error));
    for (size_t seen = 0; seen != stream->window.size;) {
        seen = stream->window.size;
        IENC_TRY(read_directory(reader, &leader, size, error));
        IENC_TRY(need(stream, *size, error));
    }
    if (*size != leader.record_length || !is_terminated(stream->window.data + *size))
        IENC_TRY(settle_size(reader, leader.record_length, size, error));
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

/* Whether the bytes are only padding, as tapes, disks, text transfers and flash memory leave. */
static inline bool is_padding(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (bytes[i] != 0x00 && bytes[i] != ' ' && bytes[i] != '\r' && bytes[i] != '\n' &&
            bytes[i] != '^' && bytes[i] != 0x1A && bytes[i] != 0xFF)
            return false;
    return true;
}

/* Reads enough after the current record, of `*size` bytes, to see whether it is the last. */
static ienc_status look_for_end(iso8211_reader *reader, size_t *size, ienc_error *error)
{
    ienc_stream *stream = &reader->stream;
    while (
        (reader->at_end = is_padding(stream->window.data + *size, stream->window.size - *size)) &&
        stream->window.size < ienc_stream_left(stream)) {
        IENC_TRY(ienc_stream_fill(stream, 2 * stream->window.size, error));
        IENC_TRY(read_record(reader, size, error));
    }
    /* Two, since one may be a damaged byte at the start of a record. */
    if (!reader->at_end && reader->reused_size == 0 && stream->window.size - *size >= 2 &&
        memcmp(stream->window.data + *size, "^^", 2) == 0) {
        reader->at_end = true;
        reader->faults |= 1U << TRAILER;
    }
    return IENC_OK;
}

static ienc_status advance(iso8211_reader *reader, ienc_error *error)
{
    ienc_stream *stream = &reader->stream;
    size_t size = 0;
    reader->faults = 0;
    IENC_TRY(reader->reused_size > 0 ? read_field_area(reader, &size, error)
                                     : read_record(reader, &size, error));
    /* The next leader nearly always starts with a zero. */
    if (size == stream->window.size || stream->window.data[size] != '0')
        IENC_TRY(look_for_end(reader, &size, error));
    ienc_stream_skip(stream, size);
    for (size_t i = 0; reader->faults >> i != 0; i++)
        if (reader->faults >> i & 1)
            IENC_TRY(iso8211_reader_forgive(reader, reader->repairs, FAULTS[i], error));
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
                                       ienc_repairs *repairs, ienc_error *error)
{
    *reader = (iso8211_reader){.stream = *stream, .repairs = repairs};
    *stream = (ienc_stream){0};
    if (reader->stream.size == 0)
        return ienc_fail(error, IENC_MALFORMED, "truncated: the file is empty");
    if (advance(reader, error) != IENC_OK)
        return iso8211_reader_locate(reader, error);
    return keep_description(reader, error);
}

ienc_status iso8211_reader_open(iso8211_reader *reader, ienc_bytes file, ienc_repairs *repairs,
                                ienc_error *error)
{
    ienc_stream stream = ienc_stream_of_bytes(file);
    return iso8211_reader_open_stream(reader, &stream, repairs, error);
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

ienc_status iso8211_reader_forgive(const iso8211_reader *reader, ienc_repairs *repairs,
                                   const char *what, ienc_error *error)
{
    if (repairs == NULL)
        return ienc_fail(error, IENC_MALFORMED, "%.*s", (int)strcspn(what, ";"), what);
    ienc_repairs_add(repairs, what, RECORD_PLACE, reader->record_number, reader->record_offset);
    return IENC_OK;
}

ienc_status iso8211_reader_locate(const iso8211_reader *reader, ienc_error *error)
{
    return ienc_error_locate(error, RECORD_PLACE, reader->record_number, reader->record_offset);
}
