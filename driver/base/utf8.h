/* UTF-8, one character at a time. */
#ifndef IENC_BASE_UTF8_H
#define IENC_BASE_UTF8_H

#include "base/error.h"

CPL_C_START

enum { IENC_UTF8_MAX = 4, IENC_UTF8_INVALID = -1 };

/* Returns the character at `*text` and steps over it, or IENC_UTF8_INVALID and steps one byte.
 * The text must end in NUL. */
int32_t ienc_utf8_next(const char **text);

/* Writes `character` at `out`, and returns the place after it. */
char *ienc_utf8_put(char *out, uint32_t character);

/* Replaces each byte that belongs to no character by a question mark. */
void ienc_utf8_repair(char *text);

CPL_C_END

#endif
