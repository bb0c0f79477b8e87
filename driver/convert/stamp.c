#include "convert/stamp.h"

#include <string.h>

#include <zlib.h>

#include "cpl_conv.h"
#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/file.h"
#include "base/stream.h"
#include "convert/edit_mark.h"
#include "exchange/listing.h"

/* A stamp's file has the digests of the source and of the output on its first line, then "SIZE
 * NAME" for each file. Version 0.1 wrote only the first digest. */
static const char stamp_name[] = ".ienc-convert";
static const char metadata_item[] = "IENC_CONVERT_DIGEST";

enum { DIGEST_TEXT_SIZE = 33, DECIMAL = 10 };

static void add_bytes(ienc_stamp_digest *digest, const void *data, size_t size)
{
    if (size == 0)
        return;
    digest->crc = (uint32_t)crc32_z(digest->crc, data, size);
    digest->sum = (uint32_t)adler32_z(digest->sum, data, size);
    digest->size += size;
}

static void format_digest(ienc_stamp_digest digest, char text[DIGEST_TEXT_SIZE])
{
    CPLsnprintf(text, DIGEST_TEXT_SIZE, "%08x%08x%016llx", digest.crc, digest.sum,
                (unsigned long long)digest.size);
}

void ienc_stamp_digest_add_text(ienc_stamp_digest *digest, const char *text)
{
    add_bytes(digest, text != NULL ? text : "", (text != NULL ? strlen(text) : 0) + 1);
}

void ienc_stamp_digest_add_digest(ienc_stamp_digest *digest, ienc_stamp_digest part)
{
    char text[DIGEST_TEXT_SIZE];
    format_digest(part, text);
    ienc_stamp_digest_add_text(digest, text);
}

ienc_status ienc_stamp_digest_add_file(ienc_stamp_digest *digest, const char *path,
                                       ienc_error *error)
{
    ienc_stream stream;
    ienc_status status = ienc_stream_open(&stream, path, error);
    while (status == IENC_OK && ienc_stream_left(&stream) > 0 &&
           (status = ienc_stream_need(&stream, 1, error)) == IENC_OK) {
        add_bytes(digest, stream.window.data, stream.window.size);
        ienc_stream_skip(&stream, stream.window.size);
    }
    ienc_stream_close(&stream);
    return status == IENC_OK ? IENC_OK : ienc_error_locate(error, "%s", path);
}

ienc_status ienc_stamp_digest_add_cell(ienc_stamp_digest *digest, const char *path,
                                       ienc_error *error)
{
    IENC_TRY(ienc_stamp_digest_add_file(digest, path, error));
    ienc_arena arena = {0};
    ienc_update_files updates = {0};
    ienc_listing listing = {0};
    ienc_status status = ienc_listing_find_updates(&listing, path, &arena, &updates, error);
    for (size_t i = 0; i < updates.count && status == IENC_OK; i++) {
        add_bytes(digest, &updates.items[i].number, sizeof updates.items[i].number);
        /* The driver warns of an update that cannot be read, and goes on without it. */
        if (ienc_stamp_digest_add_file(digest, updates.items[i].path, error) == IENC_NO_MEMORY)
            status = IENC_NO_MEMORY;
    }
    ienc_listing_free(&listing);
    ienc_array_free(&updates);
    ienc_arena_free(&arena);
    return status;
}

void ienc_stamp_geopackage(GDALDatasetH geopackage, ienc_stamp_digest source)
{
    char text[DIGEST_TEXT_SIZE];
    format_digest(source, text);
    GDALSetMetadataItem(geopackage, metadata_item, text, NULL);
    ienc_edit_mark_reserve(geopackage);
}

static ienc_freshness check_geopackage(const char *path, const char *expected)
{
    static const char *const drivers[] = {"GPKG", NULL};
    CPLPushErrorHandler(CPLQuietErrorHandler);
    GDALDatasetH dataset = GDALOpenEx(path, GDAL_OF_VECTOR, drivers, NULL, NULL);
    const char *found = dataset != NULL ? GDALGetMetadataItem(dataset, metadata_item, NULL) : NULL;
    const ienc_freshness freshness = found == NULL                  ? IENC_OUTPUT_FOREIGN
                                     : strcmp(found, expected) == 0 ? IENC_OUTPUT_FRESH
                                                                    : IENC_OUTPUT_STALE;
    if (dataset != NULL)
        GDALClose(dataset);
    CPLPopErrorHandler();
    return freshness == IENC_OUTPUT_STALE && ienc_edit_mark_is_broken(path) ? IENC_OUTPUT_EDITED
                                                                            : freshness;
}

/* Where the stamp of an output is, and the folder, with its slash, of the files that it lists. */
typedef struct places {
    const char *stamp, *folder;
} places;

static bool locate(const char *path, ienc_arena *arena, places *found)
{
    const char *name = CPLGetFilename(path);
    const bool is_folder = ienc_file_is_folder(path);
    found->folder = is_folder ? ienc_arena_printf(arena, "%s/", path)
                              : ienc_arena_text(arena, path, (size_t)(name - path));
    found->stamp = found->folder == NULL
                       ? NULL
                       : ienc_arena_printf(arena, "%s%s%s%s", found->folder, is_folder ? "" : ".",
                                           is_folder ? "" : name, stamp_name);
    return found->stamp != NULL;
}

/* -1 if there is no such file. */
static long long size_of(const char *folder, const char *name, ienc_arena *arena)
{
    const char *path = ienc_arena_printf(arena, "%s%s", folder, name);
    VSIStatBufL about;
    return path != NULL && VSIStatL(path, &about) == 0 ? (long long)about.st_size : -1;
}

static char **load_stamp(const char *path)
{
    char *quietly[] = {"EMIT_ERROR_IF_CANNOT_OPEN_FILE=NO", NULL};
    return CSLLoad2(path, -1, IENC_MESSAGE_SIZE, quietly);
}

static const char *name_in_line(const char *line)
{
    const char *space = strchr(line, ' ');
    return space != NULL ? space + 1 : "";
}

/* Of the files that `lines` list. One that is too large to read counts by its size alone. */
static void digest_output(const char *folder, CSLConstList lines, char text[DIGEST_TEXT_SIZE])
{
    ienc_stamp_digest digest = {0};
    ienc_error unused;
    for (; lines != NULL && *lines != NULL; lines++)
        (void)ienc_stamp_digest_add_file(&digest, CPLSPrintf("%s%s", folder, name_in_line(*lines)),
                                         &unused);
    format_digest(digest, text);
}

static ienc_freshness check_lines(const char *folder, char **lines, const char *expected,
                                  ienc_arena *arena)
{
    for (size_t i = 1; lines[i] != NULL; i++)
        if (size_of(folder, name_in_line(lines[i]), arena) != strtoll(lines[i], NULL, DECIMAL))
            return IENC_OUTPUT_EDITED;
    if (STARTS_WITH(lines[0], expected))
        return IENC_OUTPUT_FRESH;
    char found[DIGEST_TEXT_SIZE];
    digest_output(folder, lines + 1, found);
    const char *written = name_in_line(lines[0]);
    return written[0] == '\0' || strcmp(written, found) == 0 ? IENC_OUTPUT_STALE
                                                             : IENC_OUTPUT_EDITED;
}

static ienc_freshness check_files(const char *path, const char *expected)
{
    ienc_arena arena = {0};
    places at;
    char **lines = locate(path, &arena, &at) ? load_stamp(at.stamp) : NULL;
    const ienc_freshness freshness = lines != NULL && CSLCount(lines) > 1
                                         ? check_lines(at.folder, lines, expected, &arena)
                                         : IENC_OUTPUT_FOREIGN;
    CSLDestroy(lines);
    ienc_arena_free(&arena);
    return freshness;
}

ienc_freshness ienc_stamp_check(const char *path, bool is_geopackage, ienc_stamp_digest source)
{
    if (ienc_path_is_vacant(path))
        return IENC_OUTPUT_ABSENT;
    char expected[DIGEST_TEXT_SIZE];
    format_digest(source, expected);
    return is_geopackage ? check_geopackage(path, expected) : check_files(path, expected);
}

ienc_status ienc_stamp_files(const char *path, ienc_stamp_digest source, ienc_error *error)
{
    ienc_arena arena = {0};
    ienc_buffer stamp = {0};
    places at;
    const bool is_located = locate(path, &arena, &at);
    char **entries = is_located ? ienc_folder_list(at.folder) : NULL, **lines = NULL;
    for (size_t i = 0; entries != NULL && entries[i] != NULL; i++)
        if (strcmp(entries[i], stamp_name) != 0)
            lines = CSLAppendPrintf(lines, "%lld %s", size_of(at.folder, entries[i], &arena),
                                    entries[i]);

    char digests[2][DIGEST_TEXT_SIZE];
    format_digest(source, digests[0]);
    digest_output(at.folder, lines, digests[1]);
    ienc_buffer_printf(&stamp, "%s %s\n", digests[0], digests[1]);
    for (size_t i = 0; lines != NULL && lines[i] != NULL; i++)
        ienc_buffer_printf(&stamp, "%s\n", lines[i]);
    CSLDestroy(lines);
    const ienc_status status = !is_located || stamp.failed
                                   ? ienc_out_of_memory(error)
                                   : ienc_file_write(at.stamp, ienc_buffer_bytes(&stamp), error);
    CSLDestroy(entries);
    ienc_buffer_free(&stamp);
    ienc_arena_free(&arena);
    return status;
}

static bool lists_stem(char **lines, const char *entry)
{
    const size_t length = strcspn(entry, ".");
    for (size_t i = 1; i < (size_t)CSLCount(lines); i++) {
        const char *name = name_in_line(lines[i]);
        if (strcspn(name, ".") == length && strncmp(name, entry, length) == 0)
            return true;
    }
    return false;
}

ienc_status ienc_stamp_covers(const char *folder, ienc_error *error)
{
    ienc_arena arena = {0};
    places at;
    ienc_status status = locate(folder, &arena, &at) ? IENC_OK : ienc_out_of_memory(error);
    char **lines = status == IENC_OK ? load_stamp(at.stamp) : NULL,
         **entries = ienc_folder_list(folder);
    for (size_t i = 0; status == IENC_OK && entries != NULL && entries[i] != NULL; i++)
        if (strcmp(entries[i], stamp_name) != 0 && !lists_stem(lines, entries[i]))
            status = ienc_fail(error, IENC_IO,
                               "%s: this folder is not replaced, as it holds %s, which ienc "
                               "convert did not write",
                               folder, entries[i]);
    CSLDestroy(entries);
    CSLDestroy(lines);
    ienc_arena_free(&arena);
    return status;
}
