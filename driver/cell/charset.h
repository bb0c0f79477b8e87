/* Character sets: to UTF-8 from what cells hold, and back to the lexical levels. */
#ifndef IENC_CELL_CHARSET_H
#define IENC_CELL_CHARSET_H

#include "base/arena.h"
#include "base/buffer.h"

#define IENC_LATIN1 "ISO-8859-1"
#define IENC_UTF8 "UTF-8"
#define IENC_UTF16LE "UTF-16LE"
#define IENC_UTF16BE "UTF-16BE"

enum { IENC_BYTE_ORDER_MARK = 0xFEFF, IENC_REVERSED_MARK = 0xFFFE };

/* One of the four names above if `name` is some spelling of it; else `name`. */
const char *ienc_charset_canonical(const char *name);

bool ienc_charset_is_known(const char *charset);

/* Converts to UTF-8 in `arena`; NULL if memory is short. Sets `*damaged` if bytes are no
 * character of `charset`. A byte-order mark and NULs at the end are dropped. */
const char *ienc_charset_decode(const char *charset, ienc_bytes bytes, ienc_arena *arena,
                                bool *damaged);

/* Appends UTF-8 `text` at a lexical level that holds it, with no terminator. */
void ienc_charset_encode(const char *text, uint32_t level, ienc_buffer *out);

#endif
