#include "ais/sentences.h"

#include <stdarg.h>
#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"

#include "ais/source.h"
#include "base/file.h"

enum { MOST_CHARACTERS = 200, SENTENCE_CHARACTERS = 60 };

typedef struct payload {
    uint8_t codes[MOST_CHARACTERS];
    int bits;
} payload;

static void put(payload *message, long long value, int bits)
{
    for (; bits-- > 0; message->bits++)
        message->codes[message->bits / 6] |= ((uint64_t)value >> MIN(bits, 63) & 1)
                                             << (5 - message->bits % 6);
}

static payload encode(char *at)
{
    payload message = {0};
    while (*at != '\0') {
        int bits = (int)strtol(at, &at, 10);
        if (*++at != '\'') {
            put(&message, strtoll(at, &at, 10), bits);
            continue;
        }
        for (at++; *at != '\''; at++, bits -= 6)
            put(&message, *at, 6);
        put(&message, 0, bits);
        at++;
    }
    return message;
}

void add_message(ienc_buffer *log, const char *prefix, const char *fields, ...)
{
    char text[IENC_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, fields);
    CPLvsnprintf(text, sizeof text, fields, arguments);
    va_end(arguments);

    const payload message = encode(text);
    const int length = (message.bits + 5) / 6;
    const int parts = (length + SENTENCE_CHARACTERS - 1) / SENTENCE_CHARACTERS;
    for (int part = 1, at = 0; part <= parts; part++) {
        ienc_buffer_printf(log, "%s!", prefix);
        const size_t start = log->size;
        ienc_buffer_printf(log, "AIVDM,%d,%d,,A,", parts, part);
        for (; at < MIN(length, part * SENTENCE_CHARACTERS); at++)
            ienc_buffer_byte(log, message.codes[at] + (message.codes[at] < 40 ? 48 : 56));
        ienc_buffer_printf(log, ",%d", part == parts ? length * 6 - message.bits : 0);
        unsigned sum = 0;
        for (size_t i = start; i < log->size; i++)
            sum ^= log->data[i];
        ienc_buffer_printf(log, "*%02X\n", sum);
    }
}

void save_log(ienc_buffer *log)
{
    ienc_error error;
    const ienc_status status = ienc_file_write(LOG_PATH, ienc_buffer_bytes(log), &error);
    ienc_buffer_free(log);
    REQUIRE_OK(status);
}

void save_text(const char *text)
{
    ienc_buffer log = {0};
    ienc_buffer_puts(&log, text);
    save_log(&log);
}

static void print_value(ienc_buffer *out, const ienc_ais_record *record, ienc_ais_field field)
{
    const ienc_ais_column *column = &ienc_ais_columns[field];
    ienc_buffer_printf(out, "%s=", column->name);
    if (column->type == IENC_AIS_TEXT) {
        ienc_buffer_printf(out, "%s ", record->values[field].text);
    } else if (column->type == IENC_AIS_INSTANT) {
        const ienc_ais_date date = ienc_ais_instant_date(record->values[field].number);
        ienc_buffer_printf(out, "%d-%02d-%02dT%02d:%02d:%02g ", date.year, date.month, date.day,
                           date.hour, date.minute, date.second);
    } else {
        ienc_buffer_printf(out, "%.10g ", record->values[field].number);
    }
}

static void print_row(ienc_buffer *out, const ienc_ais_layer *layer, const ienc_ais_row *row,
                      CSLConstList wanted)
{
    for (size_t i = 0; i < layer->field_count; i++)
        if (row->record.has[layer->fields[i]] &&
            (wanted == NULL || CSLFindString(wanted, ienc_ais_columns[layer->fields[i]].name) >= 0))
            print_value(out, &row->record, layer->fields[i]);
    if (wanted == NULL || CSLFindString(wanted, "points") >= 0)
        ienc_array_for (const ienc_ais_point, point, &row->points)
            ienc_buffer_printf(out, "(%.8g %.8g) ", point->longitude, point->latitude);
    if (out->size > 0 && out->data[out->size - 1] == ' ')
        out->size--;
    ienc_buffer_byte(out, '\n');
}

const char *rows_of(const char *layer_name, const char *fields, const char *option)
{
    static char text[4 * IENC_MESSAGE_SIZE];
    const ienc_ais_layer *layer = ienc_ais_layers;
    while (strcmp(layer->name, layer_name) != 0)
        layer++;
    char *options[] = {(char *)option, NULL};
    ienc_ais_source *source;
    ienc_ais_cursor *cursor;
    ienc_error error;
    REQUIRE_OK(ienc_ais_source_open(LOG_PATH, options, NULL, &source, &error));
    REQUIRE_OK(ienc_ais_cursor_open(source, layer, &cursor, &error));

    char **wanted = fields != NULL ? CSLTokenizeString(fields) : NULL;
    ienc_buffer out = {0};
    for (;;) {
        const ienc_ais_row *row;
        REQUIRE_OK(ienc_ais_cursor_next(cursor, &row, &error));
        if (row == NULL)
            break;
        print_row(&out, layer, row, wanted);
    }
    CPLStrlcpy(text, ienc_buffer_text(&out), sizeof text);
    ienc_buffer_free(&out);
    CSLDestroy(wanted);
    ienc_ais_cursor_close(cursor);
    ienc_ais_source_close(source);
    return text;
}
