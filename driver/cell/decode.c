/* Walks the records of a file, having made sure that it is a cell. */
#include "base/limits.h"
#include "cell/decoder.h"

/* No vector or feature record is shorter. */
enum { SMALLEST_RECORD = 40 };

/* Room is left for one record in this many, for those that updates insert. */
enum { SPARE_SHARE = 32 };

/* Blowfish works in blocks of 8 bytes, and its output shows most byte values within a few
 * hundred; text and most binary headers do not. */
enum { CIPHER_BLOCK = 8, CIPHER_SAMPLE = 512, LEAST_VALUES = 200 };

static bool looks_encrypted(const ienc_stream *file)
{
    if (file->size < CIPHER_SAMPLE || file->size % CIPHER_BLOCK != 0)
        return false;
    bool seen[UINT8_MAX + 1] = {false};
    size_t values = 0;
    for (size_t i = 0; i < CIPHER_SAMPLE; i++) {
        values += !seen[file->window.data[i]];
        seen[file->window.data[i]] = true;
    }
    return values >= LEAST_VALUES;
}

static ienc_status open_cell_file(iso8211_reader *reader, ienc_stream *file, ienc_repairs *repairs,
                                  ienc_error *error)
{
    IENC_TRY(ienc_stream_need(file, CIPHER_SAMPLE, error));
    if (file->size >= ISO8211_LEADER_SIZE && !iso8211_has_leader(file->window))
        return ienc_fail(
            error, IENC_UNSUPPORTED, "%s",
            looks_encrypted(file)
                ? "looks encrypted, as S-63 cells are: decrypt it with its permit first"
                : "not an S-57 cell: it does not start as ISO 8211 files do");
    IENC_TRY(iso8211_reader_open_stream(reader, file, repairs, error));
    if (iso8211_reader_describes(reader, "ATCS") || iso8211_reader_describes(reader, "FTCS") ||
        iso8211_reader_describes(reader, "CSID"))
        return ienc_fail(error, IENC_UNSUPPORTED,
                         "an S-101 chart or another S-100 product, not an S-57 cell");
    if (iso8211_reader_describes(reader, "DSID"))
        return IENC_OK;
    return ienc_fail(error, IENC_UNSUPPORTED, "%s",
                     iso8211_reader_describes(reader, "CATD")
                         ? "the catalogue file of an exchange set, not a cell"
                         : "an ISO 8211 file, but not an S-57 cell: it has no DSID field");
}

static ienc_status decode_next(ienc_decoder *d, ienc_error *error)
{
    IENC_TRY(iso8211_reader_next(&d->reader, error));
    if (d->cell->vectors.count + d->cell->features.count >= IENC_MAX_RECORDS)
        return ienc_fail(error, IENC_TOO_LARGE, "past the limit of %d records", IENC_MAX_RECORDS);
    if (ienc_decode_record(d, error) != IENC_OK)
        return iso8211_reader_locate(&d->reader, error);
    return IENC_OK;
}

static ienc_status decode_identification(ienc_decoder *d, ienc_stream *file, ienc_error *error)
{
    IENC_TRY(open_cell_file(&d->reader, file, &d->report.repairs, error));
    while (!d->identified && !iso8211_reader_at_end(&d->reader))
        IENC_TRY(decode_next(d, error));
    if (!d->identified)
        return ienc_fail(error, IENC_MALFORMED,
                         "truncated: the file ends at byte %zu with no DSID record",
                         d->reader.stream.size);
    return IENC_OK;
}

/* Reserves the arrays by the header's counts, but no more than the file's size makes possible. */
static bool reserve_records(ienc_cell *cell, size_t file_size)
{
    const ienc_header *h = &cell->header;
    const uint64_t most = MIN(file_size / SMALLEST_RECORD, IENC_MAX_RECORDS);
    const uint64_t vectors =
        (uint64_t)h->isolated_node_count + h->connected_node_count + h->edge_count;
    const uint64_t features = (uint64_t)h->meta_count + h->geo_count + h->collection_count;
    if (vectors + features > most)
        return true;
    /* Coordinates, pointers and attributes take about half as much as the file. */
    ienc_arena_expect(&cell->arena, vectors * sizeof(ienc_vector) +
                                        features * sizeof(ienc_feature) + file_size / 2);
    return ienc_cell_reserve(cell, vectors + vectors / SPARE_SHARE,
                             features + features / SPARE_SHARE);
}

static ienc_status decode_all(ienc_decoder *d, ienc_stream *file,
                              const ienc_decode_options *options, ienc_error *error)
{
    IENC_TRY(decode_identification(d, file, error));
    if (!reserve_records(d->cell, d->reader.stream.size))
        return ienc_out_of_memory(error);
    while (!iso8211_reader_at_end(&d->reader))
        IENC_TRY(decode_next(d, error));
    IENC_TRY(ienc_text_settle(&d->text, d->cell, options, &d->report, error));
    return ienc_cell_link(d->cell, error);
}

static ienc_status decode_head(ienc_decoder *d, ienc_bytes head, ienc_error *error)
{
    ienc_stream stream = ienc_stream_of_bytes(head);
    IENC_TRY(decode_identification(d, &stream, error));
    /* DSPM comes next, unless this is an update or `head` stops short of it. */
    if (!iso8211_reader_at_end(&d->reader) && decode_next(d, error) == IENC_NO_MEMORY)
        return IENC_NO_MEMORY;
    d->text.national.count = 0;
    return ienc_text_settle(&d->text, d->cell, &(ienc_decode_options){0}, &d->report, error);
}

static void decoder_free(ienc_decoder *d)
{
    if (d == NULL)
        return;
    iso8211_reader_close(&d->reader);
    ienc_cell_free(d->cell);
    ienc_array_free(&d->text.plain);
    ienc_array_free(&d->text.national);
    ienc_arena_free(&d->text.copies);
    ienc_array_free(&d->attributes);
    ienc_array_free(&d->relations);
    free(d);
}

static ienc_decoder *decoder_new(void)
{
    ienc_decoder *d = calloc(1, sizeof *d);
    if (d != NULL && (d->cell = ienc_cell_new()) != NULL)
        return d;
    decoder_free(d);
    return NULL;
}

ienc_status ienc_cell_decode_stream(ienc_stream *file, const ienc_decode_options *options,
                                    ienc_cell **cell, ienc_decode_report *report, ienc_error *error)
{
    static const ienc_decode_options DEFAULTS = {0};
    *cell = NULL;
    ienc_decoder *d = decoder_new();
    if (d == NULL)
        return ienc_out_of_memory(error);
    const ienc_status status = decode_all(d, file, options != NULL ? options : &DEFAULTS, error);
    if (status == IENC_OK) {
        *cell = d->cell;
        d->cell = NULL;
    }
    if (report != NULL)
        *report = d->report;
    decoder_free(d);
    return status;
}

ienc_status ienc_cell_decode(ienc_bytes file, const ienc_decode_options *options, ienc_cell **cell,
                             ienc_decode_report *report, ienc_error *error)
{
    ienc_stream stream = ienc_stream_of_bytes(file);
    return ienc_cell_decode_stream(&stream, options, cell, report, error);
}

ienc_status ienc_header_decode(ienc_bytes head, ienc_arena *arena, ienc_header *header,
                               ienc_error *error)
{
    ienc_decoder *d = decoder_new();
    if (d == NULL)
        return ienc_out_of_memory(error);
    const ienc_status status = decode_head(d, head, error);
    if (status == IENC_OK) {
        *header = d->cell->header;
        ienc_arena_adopt(arena, &d->cell->arena);
    }
    decoder_free(d);
    return status;
}
