/* The decimal numbers of leaders and directories. Each record has a dozen. */
#ifndef IENC_ISO8211_DIGITS_H
#define IENC_ISO8211_DIGITS_H

#include <string.h>

#include "base/error.h"

/* How many digits of a number are read at once. */
enum { ISO8211_SHORT_NUMBER = 4 };

/* The four bytes as a number, least significant first. */
static inline uint32_t iso8211_load32(const uint8_t *bytes)
{
    uint32_t number;
    memcpy(&number, bytes, sizeof number);
    return CPL_LSBWORD32(number);
}

/* Leading spaces count as zeros, as some writers pad with them. */
static inline bool iso8211_read_number(const uint8_t *digits, size_t count, size_t *number)
{
    *number = 0;
    for (size_t i = 0; i < count; i++) {
        const unsigned digit = digits[i] - (unsigned)'0';
        if (digit <= 9)
            *number = *number * 10 + digit;
        else if (digits[i] != ' ' || *number != 0)
            return false;
    }
    return true;
}

/* For iso8211_read_pair(): which bytes are the digits of two numbers of 1 to 9 digits. It is 0 if
 * either is not short. */
static inline uint64_t iso8211_pair_mask(size_t first_count, size_t second_count)
{
    if (first_count > ISO8211_SHORT_NUMBER || second_count > ISO8211_SHORT_NUMBER)
        return 0;
    return UINT32_MAX << 8 * (ISO8211_SHORT_NUMBER - first_count) |
           UINT64_MAX << 8 * (sizeof(uint64_t) - second_count);
}

/* Reads two short numbers side by side in one word, from the four bytes before each end. False
 * unless they are plain digits. */
static inline bool iso8211_read_pair(const uint8_t *first_end, const uint8_t *second_end,
                                     uint64_t mask, size_t *first, size_t *second)
{
    const uint64_t each_byte = 0x0101010101010101U;
    uint64_t word = iso8211_load32(first_end - ISO8211_SHORT_NUMBER) |
                    (uint64_t)iso8211_load32(second_end - ISO8211_SHORT_NUMBER) << 32;
    word = (word ^ '0' * each_byte) & mask;
    const bool above_nine = (((word + (INT8_MAX - 9) * each_byte) | word) & 0x80 * each_byte) != 0;
    word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FFU;
    word = word * 100 + (word >> 16);
    *first = (uint16_t)word;
    *second = (uint16_t)(word >> 32);
    return mask != 0 && !above_nine;
}

#endif
