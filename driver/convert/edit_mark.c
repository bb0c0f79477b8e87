#include "convert/edit_mark.h"

#include <errno.h>
#include <string.h>

#include <zlib.h>

#include "cpl_string.h"
#include "cpl_vsi.h"

#define ITEM "IENC_CONVERT_CHECKSUM"
#define BLANK "--------"

/* As GDAL writes the item into its XML. */
static const char before_value[] = ITEM "\">";

/* A chunk is a whole number of SQLite's pages. The header changes when QGIS only views the file. */
enum { VALUE_SIZE = sizeof BLANK - 1, CHUNK_SIZE = 1 << 16, SQLITE_HEADER_SIZE = 100 };

typedef struct scan {
    char found[VALUE_SIZE + 1], computed[VALUE_SIZE + 1];
    vsi_l_offset places[4]; /* of the value, and of the old copies that a page may keep */
    size_t place_count;
} scan;

static void blank_values(scan *result, char *chunk, size_t size, vsi_l_offset offset)
{
    const size_t length = strlen(before_value);
    char *const end = chunk + size - MIN(size, VALUE_SIZE);
    for (char *at = chunk + MIN(length, size);
         at < end && (at = memchr(at, '>', (size_t)(end - at))) != NULL;) {
        if (memcmp(++at - length, before_value, length) != 0)
            continue;
        if (memcmp(at, BLANK, VALUE_SIZE) != 0)
            memcpy(result->found, at, VALUE_SIZE);
        memset(at, BLANK[0], VALUE_SIZE);
        if (result->place_count < IENC_COUNT(result->places))
            result->places[result->place_count++] = offset + (vsi_l_offset)(at - chunk);
    }
}

/* Computes the checksum as if the value were blank. */
static bool scan_file(VSILFILE *file, scan *result)
{
    char *chunk = file != NULL ? malloc(CHUNK_SIZE) : NULL;
    if (chunk == NULL)
        return false;
    *result = (scan){0};
    uLong sum = 0;
    vsi_l_offset offset = 0;
    for (size_t size; (size = VSIFReadL(chunk, 1, CHUNK_SIZE, file)) > 0; offset += size) {
        memset(chunk, 0, offset == 0 ? SQLITE_HEADER_SIZE : 0);
        blank_values(result, chunk, size, offset);
        sum = crc32_z(sum, (const Bytef *)chunk, size);
    }
    free(chunk);
    snprintf(result->computed, sizeof result->computed, "%08X", (unsigned)sum);
    return VSIFEofL(file) != 0;
}

void ienc_edit_mark_reserve(GDALDatasetH geopackage)
{
    GDALSetMetadataItem(geopackage, ITEM, BLANK, NULL);
}

ienc_status ienc_edit_mark_seal(const char *path, ienc_error *error)
{
    errno = 0;
    VSILFILE *file = VSIFOpenL(path, "r+b");
    scan result;
    bool sealed = scan_file(file, &result);
    for (size_t i = 0; sealed && i < result.place_count; i++)
        sealed = VSIFSeekL(file, result.places[i], SEEK_SET) == 0 &&
                 VSIFWriteL(result.computed, VALUE_SIZE, 1, file) == 1;
    return file != NULL && VSIFCloseL(file) == 0 && sealed ? IENC_OK
                                                           : ienc_fail_io(error, NULL, "written");
}

bool ienc_edit_mark_is_broken(const char *path)
{
    /* While a program has the file open, its edits may still be in the write-ahead log. */
    VSIStatBufL log;
    if (VSIStatL(CPLSPrintf("%s-wal", path), &log) == 0 && log.st_size > 0)
        return true;
    VSILFILE *file = VSIFOpenL(path, "rb");
    scan result;
    const bool is_scanned = scan_file(file, &result);
    if (file != NULL)
        VSIFCloseL(file);
    return !is_scanned || (result.found[0] != '\0' && strcmp(result.found, result.computed) != 0);
}
