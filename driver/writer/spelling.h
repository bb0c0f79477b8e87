/* How a cell spells numbers and lists, and how other formats do. */
#ifndef IENC_WRITER_SPELLING_H
#define IENC_WRITER_SPELLING_H

#include "base/buffer.h"
#include "profile/profile.h"

CPL_C_START

/* Appends a number to `digits` significant digits, with no exponent and no trailing zero: 4, not
 * 4.0 (S-57 appendix B.1, clause 3.5.4). */
void ienc_spell_number(ienc_buffer *out, double number, int digits);

/* Appends the items of a list, separated by commas and without spaces or quotes around them. It
 * may come as GDAL, JSON or PostgreSQL flatten one: (2:1,3), ["1","3"], {1,3}. False if it was cut
 * short. */
bool ienc_spell_list(ienc_buffer *out, const char *text);

/* Appends a value of the given type as a cell spells it. False if it is not of that type. */
bool ienc_spell_value(ienc_buffer *out, const char *text, ienc_attribute_type type);

/* False unless the whole text is a whole number. */
bool ienc_parse_whole(const char *text, int64_t *number);

/* Steps over one item of a comma-separated list and gives its length; `*list` is NULL after the
 * last. */
size_t ienc_next_item(const char **list);

CPL_C_END

#endif
