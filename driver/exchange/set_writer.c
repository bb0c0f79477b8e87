#include "exchange/set_writer.h"

#include <string.h>

#include "cpl_conv.h"

#include "base/ascii.h"
#include "base/file.h"
#include "chart/chart.h"

#define VOLUME "V01X01"
enum { IMPLEMENTATION_LENGTH = 3 };

ienc_status ienc_set_writer_open(ienc_set_writer *writer, const char *folder, bool overwrite,
                                 ienc_error *error)
{
    *writer = (ienc_set_writer){.names.any_case = true};
    const char *root =
        ienc_arena_string(&writer->arena, CPLFormFilename(folder, IENC_SET_ROOT, NULL));
    const ienc_catalogue_entry own = {.volume = VOLUME, .implementation = "ASC"};
    if (root == NULL || !ienc_array_push(&writer->catalogue.entries, own))
        return ienc_out_of_memory(error);
    if (!overwrite && ienc_file_exists(root))
        return ienc_fail(error, IENC_INVALID, "%s: it exists; --overwrite replaces it", root);
    IENC_TRY(ienc_staging_begin(&writer->draft, root, error));
    return ienc_folder_make(writer->draft.path, error);
}

/* IMPL. Beyond those of the standards, it is the file's own extension. */
static const char *implementation_of(const char *name)
{
    static const char *const long_forms[][2] = {{"TIFF", "TIF"}, {"JPEG", "JPG"}, {"HTML", "HTM"}};
    const char *dot = strrchr(name, '.'), *extension = dot != NULL ? dot + 1 : "";
    if (ienc_file_number(name) >= 0)
        return "BIN";
    for (size_t i = 0; i < IENC_COUNT(long_forms); i++)
        if (strcmp(extension, long_forms[i][0]) == 0)
            return long_forms[i][1];
    return strlen(extension) == IMPLEMENTATION_LENGTH ? extension : "TXT";
}

static ienc_status store(ienc_set_writer *writer, const char *name, ienc_bytes content,
                         ienc_error *error)
{
    const char *path = ienc_arena_join(&writer->arena, writer->draft.path, "/", name);
    if (path == NULL)
        return ienc_out_of_memory(error);
    return ienc_file_create(path, content, error) == IENC_OK
               ? IENC_OK
               : ienc_error_locate(error, "%s/%s", writer->draft.target, name);
}

static ienc_status add(ienc_set_writer *writer, const char *source, ienc_catalogue_entry entry,
                       ienc_bytes content, ienc_error *error)
{
    bool added = false;
    entry.crc = ienc_arena_printf(&writer->arena, "%08X", ienc_crc(content));
    source = ienc_arena_string(&writer->arena, source);
    const uint32_t index = ienc_text_set_add(&writer->names, entry.file, &added);
    if (entry.crc == NULL || source == NULL || index == IENC_NONE)
        return ienc_out_of_memory(error);
    if (!added && strcmp(entry.crc, writer->catalogue.entries.items[index + 1].crc) != 0)
        return ienc_fail(error, IENC_INVALID, "%s and %s differ, and a set holds only one %s",
                         writer->sources.items[index], source, entry.file);
    if (!added)
        return IENC_OK;
    if (!ienc_array_push(&writer->sources, source) ||
        !ienc_array_push(&writer->catalogue.entries, entry))
        return ienc_out_of_memory(error);
    return store(writer, entry.file, content, error);
}

ienc_status ienc_set_writer_add(ienc_set_writer *writer, const char *source, const char *name,
                                const ienc_extent *limits, ienc_error *error)
{
    /* Names are in capitals by the Chinese standard (6.3.1), and in real sets. */
    ienc_catalogue_entry entry = {
        .file = ienc_ascii_recase(ienc_arena_string(&writer->arena, name), IENC_UPPER_CASE),
        .volume = VOLUME};
    if (entry.file == NULL)
        return ienc_out_of_memory(error);
    if (ienc_catalogue_is_named(name))
        return ienc_fail(error, IENC_INVALID, "%s: only the catalogue may have such a name",
                         source);
    entry.implementation = implementation_of(entry.file);
    entry.has_extent = limits != NULL;
    if (limits != NULL)
        entry.extent = *limits;

    ienc_buffer content = {0};
    ienc_status status = ienc_file_read(source, &content, error);
    if (status == IENC_OK)
        status = add(writer, source, entry, ienc_buffer_bytes(&content), error);
    ienc_buffer_free(&content);
    return status;
}

ienc_status ienc_set_writer_finish(ienc_set_writer *writer, const char *name, ienc_error *error)
{
    ienc_buffer content = {0};
    writer->catalogue.entries.items[0].file = name;
    ienc_status status = ienc_catalogue_encode(&writer->catalogue, &content, error);
    if (status == IENC_OK)
        status = store(writer, name, ienc_buffer_bytes(&content), error);
    ienc_buffer_free(&content);
    return status;
}

void ienc_set_writer_close(ienc_set_writer *writer)
{
    ienc_staging_discard(&writer->draft);
    ienc_catalogue_free(&writer->catalogue);
    ienc_text_set_free(&writer->names);
    ienc_array_free(&writer->sources);
    ienc_arena_free(&writer->arena);
}
