#include "exchange/zip_names.h"

#include "cpl_conv.h"
#include "cpl_string.h"

#include "base/limits.h"
#include "iso8211/view.h"

#define ENCODING_OPTION "CPL_ZIP_ENCODING"

/* The zip format's end record, which a comment may follow, and an entry of its directory. */
enum { END_SIZE = 22, END_DIRECTORY_SIZE = 12, END_DIRECTORY_START = 16 };
enum { ENTRY_SIZE = 46, ENTRY_FLAGS = 8, ENTRY_NAME_SIZE = 28, ENTRY_EXTRA_SIZE = 30 };
enum { ENTRY_COMMENT_SIZE = 32, FLAG_UTF8 = 1 << 11, SIGNATURE_SIZE = 4 };

/* What the names that are not marked as UTF-8 show. */
typedef struct evidence {
    bool not_gbk, not_utf8;
    bool backslash;    /* is the second byte of some character */
    bool no_separator; /* the zip has slashes, or that backslash is where no separator can be */
} evidence;

static void examine(evidence *found, const uint8_t *name, size_t size)
{
    found->not_utf8 |= !CPLIsUTF8((const char *)name, (int)size);
    for (const uint8_t *at = name, *end = name + size; at < end; at++) {
        found->no_separator |= *at == '/';
        if (*at <= INT8_MAX)
            continue;
        if (*at == 0x80 || *at == UINT8_MAX || ++at == end || *at < '@') {
            found->not_gbk = true;
        } else if (*at == '\\') {
            found->backslash = true;
            found->no_separator |= at + 1 < end && (at[1] == '\\' || at[1] == '.');
        }
    }
}

static bool read_at(VSILFILE *file, vsi_l_offset start, size_t size, ienc_buffer *out)
{
    out->size = 0;
    uint8_t *bytes = size <= IENC_MAX_FILE_SIZE ? ienc_buffer_extend(out, size) : NULL;
    return bytes != NULL && VSIFSeekL(file, start, SEEK_SET) == 0 &&
           VSIFReadL(bytes, 1, size, file) == size;
}

/* False for a damaged zip, which GDAL will refuse, and for one of over 4 GB. */
static bool read_directory(VSILFILE *file, ienc_buffer *out)
{
    const vsi_l_offset size = VSIFSeekL(file, 0, SEEK_END) == 0 ? VSIFTellL(file) : 0;
    const size_t tail = size < END_SIZE + UINT16_MAX ? (size_t)size : END_SIZE + UINT16_MAX;
    if (!read_at(file, size - tail, tail, out))
        return false;
    for (size_t back = END_SIZE; back <= tail; back++) {
        const uint8_t *end = out->data + tail - back;
        if (memcmp(end, "PK\5\6", SIGNATURE_SIZE) == 0)
            return read_at(file, iso8211_load32(end + END_DIRECTORY_START),
                           iso8211_load32(end + END_DIRECTORY_SIZE), out);
    }
    return false;
}

static bool needs_gbk(ienc_bytes directory)
{
    evidence found = {0};
    while (directory.size >= ENTRY_SIZE && memcmp(directory.data, "PK\1\2", SIGNATURE_SIZE) == 0) {
        const uint8_t *entry = directory.data;
        const size_t name_size = iso8211_load(entry + ENTRY_NAME_SIZE, 2);
        if (ENTRY_SIZE + name_size <= directory.size &&
            !(iso8211_load(entry + ENTRY_FLAGS, 2) & FLAG_UTF8))
            examine(&found, entry + ENTRY_SIZE, name_size);
        ienc_bytes_skip(&directory, ENTRY_SIZE + name_size +
                                        iso8211_load(entry + ENTRY_EXTRA_SIZE, 2) +
                                        iso8211_load(entry + ENTRY_COMMENT_SIZE, 2));
    }
    return found.backslash && found.no_separator && found.not_utf8 && !found.not_gbk;
}

bool ienc_zip_settle_names(const char *path, const char *folder)
{
    /* conda sets UTF-8 for every user, and names that need GBK are never UTF-8. */
    const bool is_chosen = !EQUAL(CPLGetConfigOption(ENCODING_OPTION, "UTF-8"), "UTF-8");
    VSILFILE *file = is_chosen ? NULL : VSIFOpenL(path, "rb");
    if (file == NULL)
        return true;
    ienc_buffer directory = {0};
    const bool is_gbk =
        read_directory(file, &directory) && needs_gbk(ienc_buffer_bytes(&directory));
    const bool had_memory = !directory.failed;
    ienc_buffer_free(&directory);
    VSIFCloseL(file);
    if (is_gbk) {
        CPLSetThreadLocalConfigOption(ENCODING_OPTION, "GBK");
        CSLDestroy(VSIReadDir(folder));
        CPLSetThreadLocalConfigOption(ENCODING_OPTION, NULL);
    }
    return had_memory;
}
