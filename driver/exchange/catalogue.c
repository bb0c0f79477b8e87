#include "exchange/catalogue.h"

#include <math.h>
#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"

#include "base/file.h"
#include "cell/charset.h"
#include "cell/value.h"
#include "iso8211/writer.h"

/* S-57 part 3, clause 7.4.1. */
static const iso8211_spec specs[] = {
    {"0001", NULL, "0100;&   ", "ISO/IEC 8211 Record Identifier", "", "(I(5))"},
    {"CATD", "0001", "1600;&   ", "Catalogue Directory Field",
     "RCNM!RCID!FILE!LFIL!VOLM!IMPL!SLAT!WLON!NLAT!ELON!CRCS!COMT", "(A(2),I(10),3A,A(3),4R,2A)"},
};

enum { IDENTIFIER, DIRECTORY };
enum { RCNM, RCID, FILE_NAME, LFIL, VOLM, IMPL, SLAT, WLON, NLAT, ELON, CRCS, COMT, SUBFIELDS };
enum { IMPLEMENTATION_SIZE = 3, DEGREES_SIZE = 32 };

/* As it is if it is UTF-8, else as Latin-1. NULL if memory is short. */
static const char *decode_text(ienc_bytes bytes, ienc_arena *arena)
{
    bool damaged = false;
    const char *text = ienc_charset_decode(IENC_UTF8, bytes, arena, &damaged);
    return damaged ? ienc_charset_decode(IENC_LATIN1, bytes, arena, &damaged) : text;
}

static ienc_status decode_entry(const iso8211_value values[SUBFIELDS], ienc_catalogue *catalogue,
                                ienc_error *error)
{
    const char *texts[SUBFIELDS];
    for (int i = FILE_NAME; i < SUBFIELDS; i++)
        if ((texts[i] = decode_text(values[i].bytes, &catalogue->arena)) == NULL)
            return ienc_out_of_memory(error);
    if (texts[FILE_NAME][0] == '\0')
        return ienc_fail(error, IENC_MALFORMED, "an entry names no file");

    ienc_catalogue_entry entry = {texts[FILE_NAME], texts[LFIL], texts[VOLM],
                                  texts[IMPL],      texts[CRCS], .comment = texts[COMT]};
    ienc_extent extent;
    entry.has_extent =
        ienc_value_real(texts[SLAT], &extent.south) && ienc_value_real(texts[WLON], &extent.west) &&
        ienc_value_real(texts[NLAT], &extent.north) && ienc_value_real(texts[ELON], &extent.east);
    if (entry.has_extent)
        entry.extent = extent;
    return ienc_array_push(&catalogue->entries, entry) ? IENC_OK : ienc_out_of_memory(error);
}

static ienc_status decode_record(const iso8211_reader *reader, const iso8211_view *view,
                                 ienc_catalogue *catalogue, ienc_error *error)
{
    ienc_array_for (const iso8211_field, field, &reader->fields) {
        if (memcmp(field->tag, specs[DIRECTORY].tag, ISO8211_TAG_SIZE) != 0)
            continue;
        iso8211_value values[SUBFIELDS];
        ienc_bytes rows = iso8211_field_rows(field);
        IENC_TRY(iso8211_view_read(view, &rows, values, error));
        IENC_TRY(decode_entry(values, catalogue, error));
    }
    return IENC_OK;
}

static ienc_status decode_records(iso8211_reader *reader, ienc_catalogue *catalogue,
                                  ienc_error *error)
{
    if (!iso8211_reader_describes(reader, specs[DIRECTORY].tag))
        return ienc_fail(error, IENC_UNSUPPORTED, "no S-57 catalogue: it describes no field CATD");
    iso8211_view view;
    IENC_TRY(iso8211_view_open(&view, reader, &specs[DIRECTORY], error));
    while (!iso8211_reader_at_end(reader)) {
        IENC_TRY(iso8211_reader_next(reader, error));
        if (decode_record(reader, &view, catalogue, error) != IENC_OK)
            return iso8211_reader_locate(reader, error);
    }
    return IENC_OK;
}

ienc_status ienc_catalogue_decode(ienc_bytes file, ienc_catalogue *catalogue, ienc_error *error)
{
    iso8211_reader reader;
    ienc_status status = iso8211_reader_open(&reader, file, &catalogue->repairs, error);
    if (status == IENC_OK)
        status = decode_records(&reader, catalogue, error);
    iso8211_reader_close(&reader);
    return status;
}

ienc_status ienc_catalogue_read(const char *path, ienc_catalogue *catalogue, ienc_error *error)
{
    ienc_buffer file = {0};
    ienc_status status = ienc_file_read(path, &file, error);
    if (status == IENC_OK &&
        ienc_catalogue_decode(ienc_buffer_bytes(&file), catalogue, error) != IENC_OK)
        status = ienc_error_locate(error, "%s", path);
    ienc_buffer_free(&file);
    return status;
}

/* With the customary seven decimals, or more if a finer coordinate factor needs them. */
static const char *format_degrees(double degrees, char text[DEGREES_SIZE])
{
    const double tolerance = 1e-11;
    CPLsnprintf(text, DEGREES_SIZE, "%.7f", degrees);
    if (fabs(CPLAtof(text) - degrees) > tolerance)
        CPLsnprintf(text, DEGREES_SIZE, "%.10f", degrees);
    return text;
}

static ienc_status encode_entry(iso8211_writer *writer, const iso8211_definition *definitions,
                                const ienc_catalogue_entry *entry, int64_t number,
                                ienc_error *error)
{
    const char *texts[SUBFIELDS] = {
        [RCNM] = "CD",          [FILE_NAME] = entry->file,      [LFIL] = entry->long_file,
        [VOLM] = entry->volume, [IMPL] = entry->implementation, [CRCS] = entry->crc,
        [COMT] = entry->comment};
    const double sides[] = {entry->extent.south, entry->extent.west, entry->extent.north,
                            entry->extent.east};
    char degrees[IENC_COUNT(sides)][DEGREES_SIZE];
    for (size_t i = 0; entry->has_extent && i < IENC_COUNT(sides); i++)
        texts[SLAT + i] = format_degrees(sides[i], degrees[i]);

    iso8211_value values[SUBFIELDS] = {[RCID] = {.number = number}};
    for (int i = 0; i < SUBFIELDS; i++) {
        const char *text = texts[i] != NULL ? texts[i] : "";
        if (strpbrk(text, (const char[]){ISO8211_FIELD_TERMINATOR, ISO8211_UNIT_TERMINATOR, 0}))
            return ienc_fail(error, IENC_INVALID, "%s holds a terminator",
                             definitions[DIRECTORY].subfields[i].label);
        values[i].bytes = (ienc_bytes){(const uint8_t *)text, strlen(text)};
    }
    if (values[FILE_NAME].bytes.size == 0 || values[IMPL].bytes.size != IMPLEMENTATION_SIZE)
        return ienc_fail(error, IENC_INVALID, "needs a FILE, and an IMPL of three letters");
    IENC_TRY(iso8211_write_field(writer, &definitions[IDENTIFIER], &values[RCID], error));
    IENC_TRY(iso8211_write_field(writer, &definitions[DIRECTORY], values, error));
    return iso8211_end_record(writer, error);
}

static ienc_status encode_records(iso8211_writer *writer, const ienc_catalogue *catalogue,
                                  ienc_error *error)
{
    iso8211_definition definitions[IENC_COUNT(specs)];
    for (size_t i = 0; i < IENC_COUNT(specs); i++)
        IENC_TRY(iso8211_definition_of_spec(&definitions[i], &specs[i], error));
    IENC_TRY(iso8211_write_description(writer, specs, IENC_COUNT(specs), error));
    for (size_t i = 0; i < catalogue->entries.count; i++)
        if (encode_entry(writer, definitions, &catalogue->entries.items[i], (int64_t)i + 1,
                         error) != IENC_OK)
            return ienc_error_locate(error, "catalogue entry %zu", i + 1);
    return IENC_OK;
}

ienc_status ienc_catalogue_encode(const ienc_catalogue *catalogue, ienc_buffer *out,
                                  ienc_error *error)
{
    iso8211_writer writer = {.out = out};
    const ienc_status status = encode_records(&writer, catalogue, error);
    iso8211_writer_free(&writer);
    return status;
}

void ienc_catalogue_free(ienc_catalogue *catalogue)
{
    ienc_array_free(&catalogue->entries);
    ienc_arena_free(&catalogue->arena);
}
