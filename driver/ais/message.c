#include "ais/message.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "ais/layouts.h"

enum { CHARACTER_BITS = 6, TYPE_BITS = 6, MMSI_START = 8, MMSI_BITS = 30, HEADER_BITS = 38 };
enum { ADDRESSED_BINARY = 6, BROADCAST_BINARY = 8, STATIC_DATA = 24 };

void ienc_ais_message_append(ienc_ais_message *message, ienc_ais_span payload)
{
    uint32_t at = message->bit_count;
    message->bit_count += (uint32_t)(payload.end - payload.at) * CHARACTER_BITS;
    if (at >= IENC_AIS_KEPT_BITS)
        return;
    uint32_t word = message->bytes[at / 8] >> (8 - at % 8);
    for (; payload.at != payload.end && at < IENC_AIS_KEPT_BITS; payload.at++) {
        const char c = *payload.at;
        word = word << CHARACTER_BITS | (uint32_t)(c <= 'W' ? c - '0' : c - '`' + 40);
        const uint32_t pair = word << (16 - CHARACTER_BITS - at % 8);
        message->bytes[at / 8] = (uint8_t)(pair >> 8);
        message->bytes[at / 8 + 1] = (uint8_t)pair;
        at += CHARACTER_BITS;
    }
}

/* `count` is from 1 to 31. */
static int32_t bits_at(const ienc_ais_message *message, unsigned start, unsigned count)
{
    uint64_t word;
    memcpy(&word, message->bytes + start / 8, sizeof word);
    CPL_MSBPTR64(&word);
    return (int32_t)(word << start % 8 >> (64 - count));
}

static int32_t take_bits(const ienc_ais_message *message, unsigned *at, unsigned count)
{
    *at += count;
    return bits_at(message, *at - count, count);
}

uint32_t ienc_ais_message_mmsi(const ienc_ais_message *message)
{
    return (uint32_t)bits_at(message, MMSI_START, MMSI_BITS);
}

ienc_ais_kind ienc_ais_message_kind(const ienc_ais_message *message)
{
    return message->layout->kind;
}

bool ienc_ais_message_finish(ienc_ais_message *message, int fill_bits)
{
    static const struct {
        uint8_t start, bits;
    } subtypes[1 << TYPE_BITS] = {
        [ADDRESSED_BINARY] = {72, 16}, [BROADCAST_BINARY] = {40, 16}, [STATIC_DATA] = {38, 2}};

    /* A transponder with nothing to report yet sends sentences with no payload. */
    if (message->bit_count < HEADER_BITS)
        return message->bit_count == 0;
    message->bit_count -= (uint32_t)fill_bits;

    const unsigned type = (unsigned)bits_at(message, 0, TYPE_BITS);
    const unsigned start = subtypes[type].start, bits = subtypes[type].bits;
    if (message->bit_count < start + bits)
        return false;
    unsigned subtype = bits == 0 ? 0 : (unsigned)bits_at(message, start, bits);
    const bool auxiliary = ienc_ais_message_mmsi(message) / 10000000 == 98; /* ITU-R M.585 */
    if (type == STATIC_DATA && subtype == 1 && auxiliary)
        subtype = IENC_AIS_AUXILIARY_PART;
    message->layout = ienc_ais_layout_find(type, subtype);
    return message->layout == NULL || message->bit_count >= message->layout->fewest_bits;
}

/* NaN for null. */
static double read_number(const ienc_ais_message *message, const ienc_ais_slot *slot,
                          unsigned start)
{
    const int32_t bits = bits_at(message, start, slot->bits), sign_bit = 1 << (slot->bits - 1);
    int32_t number = (bits ^ sign_bit) - sign_bit;
    if (slot->coding == AIS_UNSIGNED)
        number = bits;
    else if (slot->coding == AIS_SUM)
        number = bits + bits_at(message, start + slot->bits, slot->bits);
    else if (slot->coding == AIS_PLUS_LAST || slot->coding == AIS_MINUS_LAST)
        number = (bits % 2 == 1) == (slot->coding == AIS_PLUS_LAST) ? bits / 2 : -(bits / 2);

    if (number < slot->least || number > slot->most ||
        (bits == 0 && (slot->coding == AIS_NONZERO || slot->coding == AIS_PLUS_LAST)))
        return NAN;
    if (slot->coding == AIS_TURN_SIGN)
        return (number > 0) - (number < 0);
    if (slot->coding == AIS_TURN_SQUARE) {
        const double root = number / 4.733;
        return round(root * fabs(root) * 10) / 10;
    }
    return (double)number * slot->times / slot->over;
}

static void read_digits(const ienc_ais_message *message, const ienc_ais_slot *slot,
                        ienc_ais_record *record)
{
    int32_t digits = bits_at(message, slot->start, slot->bits);
    for (int i = IENC_AIS_LIGHTS - 1; i >= 0; i--, digits /= 10) {
        const int32_t digit = i == 0 ? digits : digits % 10;
        if (digit >= slot->least && digit <= slot->most)
            ienc_ais_record_set(record, slot->field + i, digit);
    }
}

static double total_persons(const ienc_ais_record *record)
{
    double total = NAN;
    for (int field = AIS_CREW; field <= AIS_PERSONNEL; field++)
        if (record->has[field])
            total = (isnan(total) ? 0 : total) + record->values[field].number;
    return total;
}

/* Appends the characters up to the padding, '@', and returns the new length. */
static size_t read_characters(const ienc_ais_message *message, unsigned start, unsigned bits,
                              char *text, size_t length)
{
    const unsigned end = MIN(start + bits, message->bit_count);
    while (start + CHARACTER_BITS <= end) {
        const int32_t code = take_bits(message, &start, CHARACTER_BITS);
        if (code == 0)
            break;
        text[length++] = (char)(code < ' ' ? code + '@' : code);
    }
    return length;
}

static void read_text(const ienc_ais_message *message, const ienc_ais_slot *slot,
                      ienc_ais_record *record)
{
    enum { EXTENSION_BITS = 14 * CHARACTER_BITS };
    char text[IENC_AIS_TEXT_SIZE];
    size_t length = read_characters(message, slot->start, slot->bits, text, 0);
    if (slot->coding == AIS_AID_NAME && length * CHARACTER_BITS == slot->bits)
        length = read_characters(message, (unsigned)slot->least, EXTENSION_BITS, text, length);
    while (length > 0 && text[length - 1] == ' ')
        length--;
    text[length] = '\0';
    if (slot->coding != AIS_NUMERAL || strspn(text, "0 ") < length)
        ienc_ais_record_set_text(record, slot->field, text + strspn(text, " "));
}

static void take_day(const ienc_ais_message *message, unsigned *at, ienc_ais_date *date)
{
    date->month = take_bits(message, at, 4);
    date->day = take_bits(message, at, 5);
}

/* False if the time of day is not available. */
static bool take_time(const ienc_ais_message *message, unsigned *at, ienc_ais_date *date)
{
    date->hour = take_bits(message, at, 5);
    date->minute = take_bits(message, at, 6);
    return date->hour < 24 && date->minute < 60;
}

static void read_day_text(const ienc_ais_message *message, const ienc_ais_slot *slot,
                          ienc_ais_record *record)
{
    enum { LEAP_YEAR = 2000 };
    unsigned at = slot->start;
    ienc_ais_date date = {.year = LEAP_YEAR};
    take_day(message, &at, &date);
    if (isnan(ienc_ais_date_instant(date)))
        return;
    char text[IENC_AIS_TEXT_SIZE];
    if (take_time(message, &at, &date))
        snprintf(text, sizeof text, "%02d-%02dT%02d:%02dZ", date.month, date.day, date.hour,
                 date.minute);
    else
        snprintf(text, sizeof text, "%02d-%02d", date.month, date.day);
    ienc_ais_record_set_text(record, slot->field, text);
}

static double read_day_instant(const ienc_ais_message *message, unsigned at)
{
    ienc_ais_date date = {0};
    take_day(message, &at, &date);
    if (!take_time(message, &at, &date) || isnan(message->time))
        return NAN;
    const int year = ienc_ais_instant_date(message->time).year;
    double nearest = NAN;
    for (date.year = year - 1; date.year <= year + 1; date.year++) {
        const double instant = ienc_ais_date_instant(date);
        if (isnan(nearest) || fabs(instant - message->time) < fabs(nearest - message->time))
            nearest = instant;
    }
    return nearest;
}

static double read_clock(const ienc_ais_message *message, unsigned at)
{
    ienc_ais_date date = {.year = take_bits(message, &at, 14)};
    take_day(message, &at, &date);
    take_time(message, &at, &date);
    date.second = take_bits(message, &at, 6);
    return date.second < 60 ? ienc_ais_date_instant(date) : NAN;
}

static double read_validity(const ienc_ais_message *message, const ienc_ais_slot *slot)
{
    enum { EPOCH = 2000 };
    unsigned at = slot->start, time_at = (unsigned)slot->least;
    ienc_ais_date date = {.year = EPOCH + take_bits(message, &at, 8)};
    take_day(message, &at, &date);
    if (!take_time(message, &time_at, &date)) {
        const bool until = slot->coding == AIS_UNTIL_DATE;
        date.hour = date.hour < 24 ? date.hour : until ? 23 : 0;
        date.second = date.minute = until ? 59 : 0;
    }
    return date.year == EPOCH ? NAN : ienc_ais_date_instant(date);
}

static void read_slot(const ienc_ais_message *message, const ienc_ais_slot *slot, unsigned start,
                      ienc_ais_record *record)
{
    double number = NAN;
    switch (slot->coding) {
    case AIS_CHARACTERS:
    case AIS_NUMERAL:
    case AIS_AID_NAME:
        read_text(message, slot, record);
        break;
    case AIS_DAY_TEXT:
        read_day_text(message, slot, record);
        break;
    case AIS_DIGITS:
        read_digits(message, slot, record);
        break;
    case AIS_CONSTANT:
        number = slot->least;
        break;
    case AIS_TOTAL_PERSONS:
        number = total_persons(record);
        break;
    case AIS_DAY_INSTANT:
        number = read_day_instant(message, start);
        break;
    case AIS_CLOCK:
        number = read_clock(message, start);
        break;
    case AIS_FROM_DATE:
    case AIS_UNTIL_DATE:
        number = read_validity(message, slot);
        break;
    default:
        number = read_number(message, slot, start);
    }
    ienc_ais_record_set(record, slot->field, number);
}

bool ienc_ais_message_decode(const ienc_ais_message *message, unsigned index,
                             ienc_ais_record *record)
{
    const ienc_ais_layout *layout = message->layout;
    const unsigned shift = index * layout->stride;
    if (index > layout->repeats || layout->fewest_bits + shift > message->bit_count)
        return false;

    ienc_ais_record_set(record, AIS_MMSI, ienc_ais_message_mmsi(message));
    ienc_ais_record_set(record, AIS_TIME, message->time);
    ienc_ais_record_set(record, AIS_LINE, (double)message->line);
    ienc_ais_record_set(record, AIS_MESSAGE_TYPE, layout->type);
    ienc_ais_record_set(record, AIS_OWN_SHIP, message->own_ship);
    for (size_t i = 0; i < layout->slot_count; i++) {
        const ienc_ais_slot *slot = &layout->slots[i];
        read_slot(message, slot, slot->start + (slot->start >= layout->repeat_start ? shift : 0),
                  record);
    }
    return true;
}
