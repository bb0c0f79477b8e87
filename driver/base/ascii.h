/* The letter case and the words of ASCII text. Unlike toupper(), these do not depend on the locale.
 */
#ifndef IENC_BASE_ASCII_H
#define IENC_BASE_ASCII_H

#include <stdbool.h>
#include <string.h>

typedef enum ienc_letter_case { IENC_UPPER_CASE, IENC_LOWER_CASE } ienc_letter_case;

static inline bool ienc_ascii_is_lower(char c)
{
    return c >= 'a' && c <= 'z';
}

static inline char ienc_ascii_upper(char c)
{
    return ienc_ascii_is_lower(c) ? (char)(c - 'a' + 'A') : c;
}

static inline char ienc_ascii_lower(char c)
{
    return c >= 'A' && c <= 'Z' ? (char)(c - 'A' + 'a') : c;
}

/* Changes `text` in place, and returns it. It may be NULL. */
static inline char *ienc_ascii_recase(char *text, ienc_letter_case wanted)
{
    for (char *c = text; c && *c != '\0'; c++)
        *c = wanted == IENC_UPPER_CASE ? ienc_ascii_upper(*c) : ienc_ascii_lower(*c);
    return text;
}

/* Steps `*text` over any `separators`, and returns the length of the word there; 0 at the end. */
static inline size_t ienc_ascii_word(const char **text, const char *separators)
{
    *text += strspn(*text, separators);
    return strcspn(*text, separators);
}

/* For qsort() on an array of texts. */
static inline int ienc_compare_texts(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

#endif
