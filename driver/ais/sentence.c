#include "ais/sentence.h"

#include <math.h>
#include <string.h>

#include "base/hash.h"

enum { ADDRESS_LENGTH = sizeof "!AIVDM," - 1, TALKER_END = sizeof "!AI" - 1, MOST_FILL_BITS = 5 };

static const char *find(ienc_ais_span text, char c)
{
    return memchr(text.at, c, (size_t)(text.end - text.at));
}

static bool is_capital(char c)
{
    return c >= 'A' && c <= 'Z';
}

static bool is_armour(char c)
{
    return (c >= '0' && c <= 'W') || (c >= '`' && c <= 'w');
}

static ienc_hash hash(ienc_hash seed, ienc_ais_span text)
{
    return ienc_hash_bytes(seed, text.at, (size_t)(text.end - text.at), false);
}

/* Steps over a field and its comma. */
static ienc_ais_span take_field(ienc_ais_span *text)
{
    ienc_ais_span field = {text->at, text->at};
    while (field.end != text->end && *field.end != ',')
        field.end++;
    text->at = field.end;
    ienc_ais_span_take(text, ',');
    return field;
}

/* -1 unless the field is one digit. */
static int take_digit(ienc_ais_span *text)
{
    const ienc_ais_span field = take_field(text);
    return field.end - field.at == 1 && ienc_ais_is_digit(*field.at) ? *field.at - '0' : -1;
}

static int hex_value(char c)
{
    if (ienc_ais_is_digit(c))
        return c - '0';
    if (c >= 'A' && c <= 'F')
        return c - 'A' + 10;
    return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

/* `body` is followed by an asterisk, and its line ends at `end`. */
static bool checksum_fits(ienc_ais_span body, const char *end)
{
    uint8_t sum = 0;
    for (const char *at = body.at; at != body.end; at++)
        sum ^= (uint8_t)*at;
    return end - body.end > 2 && hex_value(body.end[1]) == sum / 16 &&
           hex_value(body.end[2]) == sum % 16;
}

/* Where "!AIVDM," or "$GPRMC," starts, or NULL. */
static const char *find_address(ienc_ais_span line)
{
    for (const char *at = line.at; line.end - at >= ADDRESS_LENGTH; at++)
        if ((*at == '!' || *at == '$') && is_capital(at[1]) &&
            (is_capital(at[2]) || ienc_ais_is_digit(at[2])) && is_capital(at[3]))
            return at;
    return NULL;
}

static bool is_ais_address(const char *address)
{
    return memcmp(address + TALKER_END, "VDM,", ADDRESS_LENGTH - TALKER_END) == 0 ||
           memcmp(address + TALKER_END, "VDO,", ADDRESS_LENGTH - TALKER_END) == 0;
}

static bool holds_ais_address(ienc_ais_span text)
{
    for (const char *at; (at = find_address(text)) != NULL; text.at = at + 1)
        if (is_ais_address(at))
            return true;
    return false;
}

static void read_tags(ienc_ais_span tags, ienc_ais_sentence *sentence, uint64_t *group)
{
    while (tags.at != tags.end) {
        ienc_ais_span value = take_field(&tags);
        const char *colon = find(value, ':');
        if (colon == NULL)
            continue;
        const char name = colon - value.at == 1 ? *value.at : '\0';
        const bool old_group = colon - value.at == 3 && value.at[1] == 'G'; /* "1G2:4711" */
        value.at = colon + 1;
        if (name == 'c') {
            sentence->tag_time = value;
        } else if (name == 's') {
            sentence->origin = hash('s', value);
        } else if (name == 'g' || old_group) { /* "g:1-2-4711" */
            for (const char *dash; (dash = find(value, '-')) != NULL;)
                value.at = dash + 1;
            *group = hash('g', value);
        }
    }
}

/* Reads the tag blocks, "\s:name,c:1780297200*5F\", and takes them off `sentence->before`.
 * Their checksums are not tested: feeds that add tags often leave them out or stale. */
static void read_tag_blocks(ienc_ais_sentence *sentence)
{
    ienc_ais_span text = sentence->before;
    uint64_t group = 0;
    for (const char *open; (open = find(text, '\\')) != NULL;) {
        ienc_ais_span tags = {open + 1, text.end};
        const char *close = find(tags, '\\');
        if (close == NULL)
            break;
        if (open < sentence->before.end)
            sentence->before.end = open;
        tags.end = close;
        const char *star = find(tags, '*');
        read_tags((ienc_ais_span){tags.at, star != NULL ? star : close}, sentence, &group);
        text.at = close + 1;
    }
    if (group != 0)
        sentence->origin = group;
}

/* `fields` is "2,1,7,B,payload,0". */
static bool read_fields(const char *address, ienc_ais_span fields, ienc_ais_sentence *sentence)
{
    sentence->own_ship = address[ADDRESS_LENGTH - 2] == 'O';
    sentence->part_count = take_digit(&fields);
    sentence->part = take_digit(&fields);
    const ienc_ais_span sequence = take_field(&fields), channel = take_field(&fields);
    if (sentence->part_count > 1)
        sentence->stream = hash(hash(0, (ienc_ais_span){address, address + ADDRESS_LENGTH}),
                                (ienc_ais_span){sequence.at, channel.end});

    sentence->payload.at = fields.at;
    while (fields.at != fields.end && is_armour(*fields.at))
        fields.at++;
    sentence->payload.end = fields.at;
    if (!ienc_ais_span_take(&fields, ','))
        return false;
    sentence->fill_bits = take_digit(&fields);
    return sentence->part >= 1 && sentence->part <= sentence->part_count &&
           sentence->fill_bits >= 0 && sentence->fill_bits <= MOST_FILL_BITS;
}

static bool is_empty_or_comment(ienc_ais_span line)
{
    const char dos_end_of_file = '\x1A';
    while (line.at != line.end &&
           (*line.at == ' ' || *line.at == '\t' || *line.at == dos_end_of_file))
        line.at++;
    return line.at == line.end || *line.at == '#' || *line.at == ';' ||
           (line.end - line.at > 1 && line.at[0] == '/' && line.at[1] == '/');
}

static bool is_lone_tag_block(ienc_ais_span line)
{
    return line.end - line.at > 2 && *line.at == '\\' && line.end[-1] == '\\';
}

static ienc_ais_line_kind damaged(ienc_ais_sentence *sentence, const char *damage)
{
    sentence->damage = damage;
    return IENC_AIS_DAMAGED_LINE;
}

ienc_ais_line_kind ienc_ais_sentence_parse(ienc_ais_span line, ienc_ais_sentence *sentence)
{
    if (is_empty_or_comment(line) || is_lone_tag_block(line))
        return IENC_AIS_OTHER_LINE;
    const char *address = find_address(line);
    if (address == NULL)
        return damaged(sentence, "not a sentence");
    if (!is_ais_address(address))
        return holds_ais_address(line) ? damaged(sentence, "two sentences run together")
                                       : IENC_AIS_OTHER_LINE;

    const char *star = find((ienc_ais_span){address + ADDRESS_LENGTH, line.end}, '*');
    if (star == NULL)
        return damaged(sentence, "no checksum");
    if (!checksum_fits((ienc_ais_span){address + 1, star}, line.end))
        return damaged(sentence, "wrong checksum");

    *sentence = (ienc_ais_sentence){.before = {line.at, address},
                                    .after = {star + sizeof "*hh" - 1, line.end}};
    if (holds_ais_address(sentence->after))
        return damaged(sentence, "two sentences run together");
    if (!read_fields(address, (ienc_ais_span){address + ADDRESS_LENGTH, star}, sentence))
        return damaged(sentence, "a field is malformed");
    if (address != line.at)
        read_tag_blocks(sentence);
    return IENC_AIS_SENTENCE;
}

double ienc_ais_sentence_time(const ienc_ais_sentence *sentence, const ienc_ais_clock *clock,
                              bool *unread)
{
    const ienc_ais_span places[] = {sentence->tag_time, sentence->before, sentence->after};
    bool doubt = sentence->tag_time.at != sentence->tag_time.end;
    for (size_t i = 0; i < IENC_COUNT(places); i++) {
        if (places[i].at == places[i].end)
            continue;
        const double instant = ienc_ais_stamp_find(places[i], clock, &doubt);
        if (!isnan(instant))
            return instant;
    }
    *unread |= doubt;
    return NAN;
}
