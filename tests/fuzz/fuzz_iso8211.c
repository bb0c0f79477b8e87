/* Any bytes as an ISO 8211 file: each field is read by the file's own description of it. */
#include "iso8211/view.h"

static void read_field(const iso8211_reader *reader, const iso8211_field *field)
{
    iso8211_view view = {.as_expected = true};
    iso8211_value values[ISO8211_MAX_SUBFIELDS];
    ienc_error error;
    if (iso8211_reader_definition(reader, field->tag, &view.found, &error) != IENC_OK)
        return;
    view.expected = view.found;
    for (size_t i = 0; i < ISO8211_MAX_SUBFIELDS; i++)
        view.slots[i] = (uint8_t)i;
    ienc_bytes rows = iso8211_field_rows(field);
    while (iso8211_has_row(rows) && iso8211_view_read(&view, &rows, values, &error) == IENC_OK)
        continue;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    iso8211_reader reader;
    ienc_repairs repairs = {0};
    ienc_error error;
    if (iso8211_reader_open(&reader, (ienc_bytes){data, size}, &repairs, &error) == IENC_OK)
        while (!iso8211_reader_at_end(&reader) && iso8211_reader_next(&reader, &error) == IENC_OK)
            ienc_array_for (const iso8211_field, field, &reader.fields)
                read_field(&reader, field);
    iso8211_reader_close(&reader);
    return 0;
}
