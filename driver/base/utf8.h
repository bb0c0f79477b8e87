/* UTF-8 and UTF-16, one character at a time. */
#ifndef IENC_BASE_UTF8_H
#define IENC_BASE_UTF8_H

#include "base/buffer.h"

CPL_C_START

enum { IENC_UTF8_MAX = 4, IENC_UTF8_INVALID = -1 };

/* Returns the character at `*text` and steps over it, or IENC_UTF8_INVALID and steps one byte.
 * The text must end in NUL. */
int32_t ienc_utf8_next(const char **text);

/* The same of UTF-16. Half a surrogate pair, or an odd byte at the end, is invalid. */
int32_t ienc_utf16_next(ienc_bytes *text, bool big_endian);

/* Writes `character` at `out`, and returns the place after it. */
char *ienc_utf8_put(char *out, uint32_t character);

/* Replaces each byte that belongs to no character by a question mark. */
void ienc_utf8_repair(char *text);

/* Steps over the white space at the start of the `*length` bytes at `text`, and takes that and the
 * white space at their end off `*length`. No-break and ideographic spaces count too. */
const char *ienc_utf8_trim(const char *text, size_t *length);

/* Whether two texts are equal but for white space around them, the case of Latin and Cyrillic
 * letters, and the dots of ё. Each must be part of a string that ends in NUL. */
bool ienc_utf8_same_words(const char *first, size_t first_length, const char *second,
                          size_t second_length);

CPL_C_END

#endif
