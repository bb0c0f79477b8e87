/* Whole numbers as the cells of tables hold them: "17", or a set, "1,2,100-131". */
#ifndef IENC_PROFILE_NUMBERS_H
#define IENC_PROFILE_NUMBERS_H

#include "base/error.h"

CPL_C_START

typedef struct ienc_range {
    uint32_t first, last;
} ienc_range;

/* Reads the number or range at `*text`, and steps over it and the comma after it. False, with
 * `*text` unchanged, at the end of the set and at a fault. Numbers go up to INT32_MAX. */
bool ienc_numbers_next(const char **text, ienc_range *range);

/* Whether `text` is a set, which may be empty, with no member above `maximum`. */
bool ienc_numbers_valid(const char *text, uint32_t maximum);

bool ienc_numbers_contain(const char *set, uint32_t number);

/* False unless `text` is one number, up to `maximum`. Some programs save 17 as "17.0". */
bool ienc_numbers_single(const char *text, uint32_t maximum, uint32_t *number);

CPL_C_END

#endif
