/* Writes JSON text. GDAL's own writer is a C++ class, which C cannot use. */
#ifndef IENC_BASE_JSON_H
#define IENC_BASE_JSON_H

#include "base/buffer.h"

CPL_C_START

/* Appends `text` as a JSON string, or null for NULL. A byte that is not UTF-8, as a file's name
 * may have, becomes U+FFFD. */
void ienc_json_put_string(ienc_buffer *out, const char *text);

CPL_C_END

#endif
