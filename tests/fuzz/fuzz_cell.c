/* A base cell and its updates, one file after another with "\nNEXT\n" between them, read through
 * to the values and the geometry of every row. */
#include "cpl_string.h"
#include "cpl_vsi.h"

#include "layout/row.h"

#define FOLDER "/vsimem/fuzz"

static const char SEPARATOR[] = "\nNEXT\n";

static void lay_files(ienc_bytes rest)
{
    const size_t length = sizeof SEPARATOR - 1;
    VSIMkdir(FOLDER, 0755);
    for (int number = 0; number == 0 || (number < 10 && rest.size > 0); number++) {
        size_t size = 0;
        while (size < rest.size && (rest.data[size] != '\n' || rest.size - size < length ||
                                    memcmp(rest.data + size, SEPARATOR, length) != 0))
            size++;
        VSIFCloseL(VSIFileFromMemBuffer(CPLSPrintf(FOLDER "/CELL.%03d", number), (GByte *)rest.data,
                                        size, FALSE));
        ienc_bytes_skip(&rest, size + length);
    }
}

/* Once a layout is open, each of its rows must read. */
static void read_layer(const ienc_layout *layout, const ienc_layer *layer)
{
    ienc_row_reader reader = {.layout = layout, .layer = layer};
    ienc_error error;
    uint8_t primitive;
    ienc_array_for (const ienc_row, row, &layer->rows) {
        if (ienc_row_read_values(&reader, row, &error) != IENC_OK ||
            ienc_row_read_shape(&reader, row, &primitive, &error) != IENC_OK)
            abort();
        if (ienc_box_is_empty(ienc_row_box(layout->chart->cell, row)) !=
            (primitive == IENC_PRIMITIVE_NONE))
            abort();
        ienc_array_for (const ienc_field_value, value, &reader.values)
            if (layer->fields.items[value->field].type == OFTString && !value->null &&
                !CPLIsUTF8(value->as.text, -1))
                abort();
    }
    ienc_row_reader_free(&reader);
}

static void ignore(void *context, const char *message)
{
    (void)context;
    (void)message;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const ienc_chart_options options = {.reporter.warn = ignore};
    const ienc_layout_options layout_options = {.labels = size % 2 != 0};
    ienc_chart *chart;
    ienc_layout *layout = NULL;
    ienc_error error;
    lay_files((ienc_bytes){data, size});
    if (ienc_chart_open(FOLDER "/CELL.000", &options, &chart, &error) == IENC_OK &&
        ienc_layout_open(chart, &layout_options, &layout, &error) == IENC_OK) {
        const ienc_layer *view;
        ienc_array_for (ienc_layer *, layer, &layout->layers)
            read_layer(layout, *layer);
        if (ienc_layout_find(layout, "LNDARE", &view, &error) == IENC_OK && view != NULL)
            read_layer(layout, view);
    }
    ienc_layout_close(layout);
    ienc_chart_close(chart);
    VSIRmdirRecursive(FOLDER);
    return 0;
}
