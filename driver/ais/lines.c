#include "ais/lines.h"

#include <errno.h>
#include <string.h>

#include "cpl_error.h"

#include "ais/sentence.h"

typedef struct ienc_ais_text_form text_form;

/* Finds the form from a file's first bytes, and steps over their byte-order mark. */
static text_form detect_form(ienc_bytes *start)
{
    static const struct {
        const char *mark;
        size_t width, low_byte;
    } marks[] = {{"\xEF\xBB\xBF", 1, 0}, {"\xFF\xFE", 2, 0}, {"\xFE\xFF", 2, 1}};

    const bool only_returns = memchr(start->data, '\n', start->size) == NULL &&
                              memchr(start->data, '\r', start->size) != NULL;
    text_form form = {.width = 1, .line_end = only_returns ? '\r' : '\n'};
    for (size_t i = 0; i < IENC_COUNT(marks); i++) {
        const size_t length = strlen(marks[i].mark);
        if (start->size >= length && memcmp(start->data, marks[i].mark, length) == 0) {
            form.width = marks[i].width;
            form.low_byte = marks[i].low_byte;
            *start = (ienc_bytes){start->data + length, start->size - length};
            break;
        }
    }
    return form;
}

/* Copies `bytes` to `out`, which may be where they are, as one byte a character. */
static ienc_ais_span narrow(ienc_bytes bytes, text_form form, char *out)
{
    const size_t count = bytes.size / form.width;
    if (form.width == 1)
        memmove(out, bytes.data, count);
    else
        for (size_t i = 0; i < count; i++) {
            const uint8_t *unit = bytes.data + i * form.width;
            out[i] = unit[1 - form.low_byte] == 0 ? (char)unit[form.low_byte] : '?';
        }
    return (ienc_ais_span){out, out + count};
}

/* Steps over a line and its end. False, with all the text as the line, if it has no end. */
static bool take_line(ienc_ais_span *text, char line_end, ienc_ais_span *line)
{
    const char *end = memchr(text->at, line_end, (size_t)(text->end - text->at));
    *line = (ienc_ais_span){text->at, end != NULL ? end : text->end};
    if (end == NULL)
        return false;
    text->at = end + 1;
    while (line->end != line->at && line->end[-1] == '\r')
        line->end--;
    return true;
}

ienc_status ienc_ais_lines_open(ienc_ais_lines *lines, const char *path, ienc_error *error)
{
    errno = 0;
    lines->file = VSIFOpenL(path, "rb");
    lines->number = 0;
    lines->unread = (ienc_ais_span){lines->buffer, lines->buffer};
    lines->form = (text_form){.line_end = '\n'};
    lines->at_end = false;
    if (lines->file == NULL)
        return ienc_fail_io(error, NULL, "opened");
    return IENC_OK;
}

/* Reads a block after the unfinished line, of which it keeps enough to show that it is too long. */
static ienc_status refill(ienc_ais_lines *lines, ienc_error *error)
{
    const size_t kept = MIN((size_t)(lines->unread.end - lines->unread.at), IENC_AIS_MAX_LINE + 1);
    memmove(lines->buffer, lines->unread.at, kept);
    char *block = lines->buffer + kept;
    const GUInt32 errors_before = CPLGetErrorCounter();
    errno = 0;
    ienc_bytes bytes = {(uint8_t *)block, VSIFReadL(block, 1, IENC_AIS_BLOCK, lines->file)};
    lines->at_end = bytes.size < IENC_AIS_BLOCK;
    /* Before GDAL 3.10, VSI tells a failed read from the end of a file only in these two ways. */
    const bool failed =
        (CPLGetErrorCounter() != errors_before && CPLGetLastErrorType() == CE_Failure) ||
        (errno == EIO && !VSIFEofL(lines->file));
    if (lines->form.width == 0)
        lines->form = detect_form(&bytes);
    lines->unread = (ienc_ais_span){lines->buffer, narrow(bytes, lines->form, block).end};
    if (lines->at_end && failed)
        return ienc_fail(error, IENC_IO, "truncated or unreadable after line %llu",
                         (unsigned long long)lines->number);
    return IENC_OK;
}

ienc_status ienc_ais_lines_next(ienc_ais_lines *lines, ienc_ais_span *line, ienc_error *error)
{
    while (!take_line(&lines->unread, lines->form.line_end, line)) {
        if (lines->at_end) {
            lines->unread.at = lines->unread.end;
            if (line->at != line->end)
                break;
            *line = (ienc_ais_span){NULL, NULL};
            return IENC_OK;
        }
        IENC_TRY(refill(lines, error));
    }
    if (line->end - line->at > IENC_AIS_MAX_LINE)
        line->end = line->at + IENC_AIS_MAX_LINE + 1;
    lines->number++;
    return IENC_OK;
}

void ienc_ais_lines_close(ienc_ais_lines *lines)
{
    if (lines->file != NULL)
        VSIFCloseL(lines->file);
    lines->file = NULL;
}

/* NULs at either end of a line are only padding, or the noise of a serial port. */
static bool is_binary(ienc_ais_span line)
{
    while (ienc_ais_span_take(&line, '\0'))
        continue;
    while (line.end != line.at && line.end[-1] == '\0')
        line.end--;
    return memchr(line.at, '\0', (size_t)(line.end - line.at)) != NULL;
}

/* A sentence in quotes or markup is a value in a file that another driver reads. */
static bool is_embedded(const ienc_ais_sentence *sentence)
{
    const ienc_ais_span before = sentence->before;
    if (before.at != before.end && before.end[-1] == '"')
        return true;
    return memchr(sentence->after.at, '<', (size_t)(sentence->after.end - sentence->after.at)) !=
           NULL;
}

ienc_ais_verdict ienc_ais_recognise(ienc_bytes header)
{
    if (header.size == 0)
        return IENC_AIS_NO_LOG;
    char narrowed[IENC_AIS_BLOCK / 2];
    header.size = MIN(header.size, IENC_AIS_BLOCK);
    const text_form form = detect_form(&header);
    ienc_ais_span text = {(const char *)header.data, (const char *)header.data + header.size};
    if (form.width > 1)
        text = narrow(header, form, narrowed);

    bool only_other_lines = true, whole = true;
    for (size_t count = 0; whole; count++) {
        ienc_ais_span line;
        whole = take_line(&text, form.line_end, &line);
        if (is_binary(line))
            return IENC_AIS_NO_LOG;
        ienc_ais_sentence sentence;
        const ienc_ais_line_kind kind = ienc_ais_sentence_parse(line, &sentence);
        if (kind == IENC_AIS_SENTENCE)
            return is_embedded(&sentence) ? IENC_AIS_NO_LOG : IENC_AIS_LOG;
        /* A capture may start in mid-line, and the header may end so. */
        if (kind == IENC_AIS_DAMAGED_LINE && (count == 0 ? !whole : whole))
            only_other_lines = false;
    }
    return only_other_lines ? IENC_AIS_PERHAPS_LOG : IENC_AIS_NO_LOG;
}
