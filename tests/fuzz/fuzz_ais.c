/* Reads every layer of an AIS log. Seeds: data/8R6A0001.nmea. */
#include <math.h>
#include <string.h>

#include "ais/lines.h"
#include "ais/source.h"

#define PATH "/vsimem/fuzz.nmea"

static void ignore(void *context, const char *message)
{
    (void)context;
    (void)message;
}

/* Lets a changed sentence past its checksum, to reach the decoder. */
static void mend_checksums(uint8_t *data, size_t size)
{
    uint8_t sum = 0;
    for (size_t i = 0; i + 2 < size; i++) {
        if (data[i] == '*') {
            data[i + 1] = (uint8_t) "0123456789ABCDEF"[sum / 16];
            data[i + 2] = (uint8_t) "0123456789ABCDEF"[sum % 16];
        }
        sum = data[i] == '!' ? 0 : sum ^ data[i];
    }
}

static void check_row(const ienc_ais_layer *layer, const ienc_ais_row *row)
{
    for (size_t i = 0; i < layer->field_count; i++) {
        const ienc_ais_field field = layer->fields[i];
        if (!row->record.has[field])
            continue;
        const ienc_ais_type type = ienc_ais_columns[field].type;
        if (type == IENC_AIS_TEXT && strlen(row->record.values[field].text) >= IENC_AIS_TEXT_SIZE)
            abort();
        if (type == IENC_AIS_INSTANT &&
            ienc_ais_instant_date(row->record.values[field].number).day > 31)
            abort();
    }
    ienc_array_for (const ienc_ais_point, point, &row->points)
        if (!(fabs(point->longitude) <= 180 && fabs(point->latitude) <= 90))
            abort();
}

static void read_layers(uint8_t *data, size_t size)
{
    const ienc_reporter silent = {ignore, NULL};
    ienc_ais_source *source;
    ienc_error error;
    if (ienc_ais_source_open(PATH, NULL, &silent, &source, &error) != IENC_OK)
        return;
    VSIFCloseL(VSIFileFromMemBuffer(PATH, data, size, FALSE));
    for (size_t i = 0; i < IENC_AIS_LAYER_COUNT; i++) {
        ienc_ais_cursor *cursor;
        const ienc_ais_row *row;
        if (ienc_ais_cursor_open(source, &ienc_ais_layers[i], &cursor, &error) != IENC_OK)
            continue;
        while (ienc_ais_cursor_next(cursor, &row, &error) == IENC_OK && row != NULL)
            check_row(&ienc_ais_layers[i], row);
        ienc_ais_cursor_close(cursor);
    }
    ienc_ais_source_close(source);
    VSIUnlink(PATH);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ienc_ais_recognise((ienc_bytes){data, size});
    uint8_t *copy = malloc(size + 1);
    if (copy == NULL)
        return 0;
    memcpy(copy, data, size);
    if (size % 4 != 0)
        mend_checksums(copy, size);
    read_layers(copy, size);
    free(copy);
    return 0;
}
