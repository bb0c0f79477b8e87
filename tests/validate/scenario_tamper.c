/* Changes to the records of an encoded file, of the kinds that no encoder would make. */
#include <string.h>

#include "cpl_conv.h"

#include "cell/fields.h"
#include "iso8211/writer.h"
#include "validate/scenario.h"

enum { MOST_FIELDS = 16, NAME_SIZE = 5 };

typedef struct field {
    char tag[ISO8211_TAG_SIZE + 1];
    ienc_buffer rows;
    bool wide;
} field;

typedef struct record {
    field fields[MOST_FIELDS];
    size_t count;
    bool dropped;
} record;

typedef struct editor {
    iso8211_reader reader;
    IENC_ARRAY(record) records;
    uint32_t agency;
} editor;

/* The subfield NAME of "VE3"; 0 if the text is no such name. */
static uint64_t parse_name(const char *text)
{
    static const struct {
        char letters[3];
        uint8_t kind;
    } kinds[] = {{"DS", 10}, {"DP", 20}, {"FE", 100}, {"VI", 110}, {"VC", 120}, {"VE", 130}};
    for (size_t i = 0; i < IENC_COUNT(kinds); i++)
        if (STARTS_WITH(text, kinds[i].letters))
            return strtoull(text + 2, NULL, 10) << 8 | kinds[i].kind;
    return 0;
}

static field *add_field(record *to, const char *tag)
{
    scenario_require(to->count < MOST_FIELDS, tag);
    field *added = &to->fields[to->count++];
    *added = (field){0};
    memcpy(added->tag, tag, ISO8211_TAG_SIZE);
    return added;
}

static field *field_of(record *in, const char *tag)
{
    for (size_t i = 0; i < in->count; i++)
        if (memcmp(in->fields[i].tag, tag, ISO8211_TAG_SIZE) == 0)
            return &in->fields[i];
    return add_field(in, tag);
}

static void put_number(ienc_buffer *out, uint64_t number, size_t width)
{
    for (size_t i = 0; i < width; i++)
        ienc_buffer_byte(out, (uint8_t)(number >> 8 * i));
}

/* A record that is not there is added, as one that an update modifies. */
static record *record_of(editor *e, const char *word)
{
    if (word[0] == '#') {
        const size_t number = strtoul(word + 1, NULL, 10);
        scenario_require(number >= 1 && number <= e->records.count, word);
        return &e->records.items[number - 1];
    }
    const uint64_t name = parse_name(word);
    scenario_require(name != 0, word);
    const size_t compared = word[0] == 'D' ? 1 : NAME_SIZE;
    ienc_array_for (record, each, &e->records)
        if (each->count > 1 && each->fields[1].rows.size >= NAME_SIZE &&
            iso8211_load(each->fields[1].rows.data, compared) == name)
            return each;

    record added = {0};
    put_number(&add_field(&added, "0001")->rows, e->records.count + 1, 2);
    ienc_buffer *rows = &add_field(&added, word[0] == 'F' ? "FRID" : "VRID")->rows;
    put_number(rows, name, NAME_SIZE);
    if (word[0] == 'F')
        put_number(rows, UINT32_MAX, 4); /* PRIM, GRUP and OBJL */
    put_number(rows, 2, 2);
    put_number(rows, IENC_MODIFY, 1);
    scenario_require(ienc_array_push(&e->records, added), "memory");
    return &e->records.items[e->records.count - 1];
}

static void put_value(const editor *e, ienc_buffer *out, const iso8211_subfield *subfield,
                      const char *value)
{
    if (subfield->format == ISO8211_TEXT || subfield->format == ISO8211_INTEGER) {
        ienc_buffer_printf(out, "%-*s", (int)subfield->width, value != NULL ? value : "");
        if (subfield->width == 0)
            ienc_buffer_byte(out, ISO8211_UNIT_TERMINATOR);
        return;
    }
    uint64_t number = value == NULL ? UINT64_MAX : parse_name(value);
    if (number == 0)
        number = (uint64_t)strtoll(value, NULL, 10);
    else if (value != NULL && strcmp(subfield->label, "LNAM") == 0)
        number = ienc_lnam_turn(scenario_lnam(e->agency, (uint32_t)(number >> 8)));
    put_number(out, number, subfield->width);
}

/* Sets a subfield, adding rows of nulls as needed; without a label, drops the row. */
static void set_subfield(const editor *e, field *in, size_t row, const char *label,
                         const char *value)
{
    ienc_error error;
    iso8211_definition definition;
    REQUIRE_OK(iso8211_reader_definition(&e->reader, in->tag, &definition, &error));
    ienc_buffer out = {0};
    bool found = label == NULL;
    for (size_t at = 0, number = 1; at < in->rows.size || number <= row; number++) {
        for (size_t i = 0; i < definition.subfield_count; i++) {
            const iso8211_subfield *subfield = &definition.subfields[i];
            size_t size = at < in->rows.size ? subfield->width : 0;
            if (subfield->width == 0)
                while (at + size < in->rows.size &&
                       in->rows.data[at + size++] != ISO8211_UNIT_TERMINATOR)
                    ;
            const bool chosen = number == row && label != NULL && EQUAL(subfield->label, label);
            found |= chosen;
            if (chosen || size == 0)
                put_value(e, &out, subfield, chosen ? value : NULL);
            else if (number != row || label != NULL)
                ienc_buffer_append(&out, in->rows.data + at, size);
            at += size;
        }
    }
    scenario_require(found, label);
    ienc_buffer_free(&in->rows);
    in->rows = out;
}

static void set_position(const editor *e, field *in, size_t row, const char *text)
{
    char *comma, number[16];
    const double x = CPLStrtod(text, &comma);
    const ienc_point point = scenario_point(x, CPLAtof(comma + 1));
    snprintf(number, sizeof number, "%d", point.x);
    set_subfield(e, in, row, "XCOO", number);
    snprintf(number, sizeof number, "%d", point.y);
    set_subfield(e, in, row, "YCOO", number);
}

static void edit_field(const editor *e, record *in, scenario_word word)
{
    const char sign = word.text[0] == '+' || word.text[0] == '-' ? word.text[0] : '\0';
    const char *tag = word.text + (sign != '\0');
    scenario_require(strlen(tag) >= ISO8211_TAG_SIZE, word.text);
    field *found = field_of(in, tag);
    char *rest = (char *)tag + ISO8211_TAG_SIZE;
    const bool has_row = rest[0] == '.' && rest[1] >= '1' && rest[1] <= '9';
    const size_t row = has_row ? strtoul(rest + 1, &rest, 10) : 1;
    if (sign == '+') {
        ienc_buffer_append(&add_field(in, tag)->rows, found->rows.data, found->rows.size);
    } else if (sign == '-' && has_row) {
        set_subfield(e, found, row, NULL, NULL);
    } else if (sign == '-') {
        ienc_buffer_free(&found->rows);
        memmove(found, found + 1, (size_t)(in->fields + --in->count - found) * sizeof *found);
    } else if (rest[0] == '@') {
        set_position(e, found, row, rest + 1);
    } else if (rest[0] == '=') {
        found->rows.size = 0;
        found->wide = false;
        ienc_buffer_append(&found->rows, rest + 1, (size_t)(word.text + word.size - rest - 1));
    } else {
        char label[ISO8211_TAG_SIZE + 1] = "";
        scenario_require(strlen(rest) > sizeof label && rest[sizeof label] == '=', word.text);
        memcpy(label, rest + 1, ISO8211_TAG_SIZE);
        set_subfield(e, found, row, label, rest + sizeof label + 1);
    }
}

static void read_records(editor *e)
{
    ienc_error error;
    while (!iso8211_reader_at_end(&e->reader)) {
        REQUIRE_OK(iso8211_reader_next(&e->reader, &error));
        record next = {0};
        ienc_array_for (const iso8211_field, each, &e->reader.fields) {
            field *kept = add_field(&next, each->tag);
            kept->wide = each->content.data[each->content.size - 1] == 0;
            ienc_buffer_append(&kept->rows, each->content.data,
                               each->content.size - 1 - kept->wide);
        }
        scenario_require(ienc_array_push(&e->records, next), "memory");
    }
}

static void write_records(editor *e, ienc_buffer *out)
{
    ienc_error error;
    iso8211_writer writer = {.out = out};
    ienc_array_for (record, each, &e->records) {
        for (field *at = each->fields; !each->dropped && at < each->fields + each->count; at++) {
            ienc_buffer_append(&writer.area, at->rows.data, at->rows.size);
            iso8211_end_field(&writer, at->tag, at->wide);
            ienc_buffer_free(&at->rows);
        }
        if (!each->dropped)
            REQUIRE_OK(iso8211_end_record(&writer, &error));
    }
    iso8211_writer_free(&writer);
}

void scenario_tamper(ienc_buffer *file, scenario_statement statement, uint32_t agency)
{
    ienc_error error;
    editor e = {.agency = agency};
    ienc_buffer out = {0};
    REQUIRE_OK(iso8211_reader_open(&e.reader, ienc_buffer_bytes(file), NULL, &error));
    ienc_buffer_append(&out, file->data, e.reader.stream.offset);
    read_records(&e);

    scenario_require(statement.count >= 2, "!");
    record *chosen = record_of(&e, statement.words[1].text);
    for (size_t i = 2; i < statement.count; i++) {
        if (strcmp(statement.words[i].text, "last") != 0) {
            edit_field(&e, chosen, statement.words[i]);
            continue;
        }
        const record moved = *chosen;
        chosen->dropped = true;
        scenario_require(ienc_array_push(&e.records, moved), "memory");
        chosen = &e.records.items[e.records.count - 1];
    }
    write_records(&e, &out);
    ienc_array_free(&e.records);
    iso8211_reader_close(&e.reader);
    ienc_buffer_free(file);
    *file = out;
}
