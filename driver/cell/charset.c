#include "cell/charset.h"

#include "cpl_conv.h"
#include "cpl_string.h"

#include "base/utf8.h"
#include "cell/codec.h"
#include "iso8211/definition.h"

enum { REPLACEMENT = 0xFFFD, REPLACEMENT_SIZE = 3 };

const char *ienc_charset_canonical(const char *name)
{
    static const char *const SPELLINGS[][2] = {
        {"LATIN1", IENC_LATIN1},  {"ISO88591", IENC_LATIN1}, {"UTF8", IENC_UTF8},
        {"UTF16", IENC_UTF16LE},  {"UTF16LE", IENC_UTF16LE}, {"UCS2", IENC_UTF16LE},
        {"UCS2LE", IENC_UTF16LE}, {"UTF16BE", IENC_UTF16BE}, {"UCS2BE", IENC_UTF16BE},
    };
    char bare[IENC_ENCODING_NAME_SIZE] = "";
    size_t length = 0;
    for (const char *c = name; *c != '\0' && length < sizeof bare - 1; c++)
        if (*c != '-' && *c != '_')
            bare[length++] = *c;
    for (size_t i = 0; i < IENC_COUNT(SPELLINGS); i++)
        if (EQUAL(bare, SPELLINGS[i][0]))
            return SPELLINGS[i][1];
    return name;
}

static bool is_utf16(const char *charset)
{
    return strcmp(charset, IENC_UTF16LE) == 0 || strcmp(charset, IENC_UTF16BE) == 0;
}

/* CPLRecode tells of a failure only by a warning, and of some only once in a process. */
static char *recode_quietly(const char *text, const char *from, const char *to, bool *warned)
{
    const CPLErr level = CPLGetLastErrorType();
    const CPLErrorNum number = CPLGetLastErrorNo();
    char *message = CPLStrdup(CPLGetLastErrorMsg());
    CPLErrorReset();
    CPLPushErrorHandler(CPLQuietErrorHandler);
    char *recoded = CPLRecode(text, from, to);
    *warned |= CPLGetLastErrorType() != CE_None;
    CPLPopErrorHandler();
    CPLErrorSetState(level, number, message);
    CPLFree(message);
    return recoded;
}

bool ienc_charset_is_known(const char *charset)
{
    bool warned = false;
    if (!is_utf16(charset))
        CPLFree(recode_quietly("a", charset, IENC_UTF8, &warned));
    return !warned;
}

static char *put_checked(char *out, int32_t character, bool *damaged)
{
    *damaged |= character <= 0;
    return ienc_utf8_put(out, character <= 0 ? REPLACEMENT : (uint32_t)character);
}

static char *from_utf16(ienc_bytes bytes, bool big_endian, char *out, bool *damaged)
{
    for (bool first = true; bytes.size > 0; first = false) {
        const int32_t character = ienc_utf16_next(&bytes, big_endian);
        if (first && character == IENC_REVERSED_MARK)
            big_endian = !big_endian;
        else if (!first || character != IENC_BYTE_ORDER_MARK)
            out = put_checked(out, character, damaged);
    }
    return out;
}

static char *from_utf8(const char *text, const char *end, char *out, bool *damaged)
{
    for (const char *at = text; at < end;) {
        const bool first = at == text;
        const int32_t character = ienc_utf8_next(&at);
        if (!first || character != IENC_BYTE_ORDER_MARK)
            out = put_checked(out, character, damaged);
    }
    return out;
}

/* Text that changes in a round trip through UTF-8 was not in this code page. */
static const char *from_code_page(const char *charset, const char *text, ienc_arena *arena,
                                  bool *damaged)
{
    char *utf8 = recode_quietly(text, charset, IENC_UTF8, damaged);
    char *back = recode_quietly(utf8, IENC_UTF8, charset, damaged);
    *damaged |= strcmp(back, text) != 0;
    char *result = ienc_arena_string(arena, utf8);
    if (result != NULL)
        ienc_utf8_repair(result);
    CPLFree(utf8);
    CPLFree(back);
    return result;
}

const char *ienc_charset_decode(const char *charset, ienc_bytes bytes, ienc_arena *arena,
                                bool *damaged)
{
    const size_t unit = is_utf16(charset) ? 2 : 1;
    while (bytes.size >= unit && memcmp(bytes.data + bytes.size - unit, "\0", unit) == 0)
        bytes.size -= unit;

    char *result = ienc_arena_alloc(arena, (bytes.size / unit + 1) * REPLACEMENT_SIZE + 1);
    char *end = result;
    if (result == NULL)
        return NULL;
    if (unit == 2) {
        end = from_utf16(bytes, strcmp(charset, IENC_UTF16BE) == 0, end, damaged);
    } else if (strcmp(charset, IENC_LATIN1) == 0) {
        for (size_t i = 0; i < bytes.size; i++)
            end = put_checked(end, bytes.data[i], damaged);
    } else {
        const char *text = ienc_arena_text(arena, (const char *)bytes.data, bytes.size);
        if (text == NULL)
            return NULL;
        *damaged |= strlen(text) != bytes.size;
        if (strcmp(charset, IENC_UTF8) != 0)
            return from_code_page(charset, text, arena, damaged);
        end = from_utf8(text, text + bytes.size, end, damaged);
    }
    *end = '\0';
    return result;
}

int ienc_text_level(const char *text)
{
    int level = IENC_LEVEL_ASCII;
    while (*text != '\0') {
        const int32_t character = ienc_utf8_next(&text);
        if (character == IENC_UTF8_INVALID || character > UINT16_MAX ||
            character == ISO8211_UNIT_TERMINATOR || character == ISO8211_FIELD_TERMINATOR)
            return -1;
        if (character > INT8_MAX)
            level = MAX(level, character > UINT8_MAX ? IENC_LEVEL_UCS2 : IENC_LEVEL_LATIN1);
    }
    return level;
}

void ienc_charset_encode(const char *text, uint32_t level, ienc_buffer *out)
{
    while (*text != '\0') {
        const uint32_t character = (uint32_t)ienc_utf8_next(&text);
        const uint8_t unit[] = {(uint8_t)character, (uint8_t)(character >> 8)};
        ienc_buffer_append(out, unit, level == IENC_LEVEL_UCS2 ? 2 : 1);
    }
}
