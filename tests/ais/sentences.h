/* Logs that tests put together, and what the layers make of them. */
#ifndef IENC_TESTS_AIS_SENTENCES_H
#define IENC_TESTS_AIS_SENTENCES_H

#include "base/buffer.h"
#include "support/test.h"

#define LOG_PATH TEST_FOLDER "/log.nmea"

/* Appends the sentences of a message, each after `prefix` and with a line end. `fields` lists
 * BITS=VALUE, where a value is a number or quoted text: "6=24 2=0 30=7 2=0 120='OKA'". */
void add_message(ienc_buffer *log, const char *prefix, const char *fields, ...)
    CPL_PRINT_FUNC_FORMAT(3, 4);

/* Writes `log` to LOG_PATH, and frees it. */
void save_log(ienc_buffer *log);
void save_text(const char *text);

/* A line for each row of the layer of LOG_PATH: the `fields` (spaces between them; NULL for all)
 * that are not null as "name=value", then the "points". Valid until the next call. */
const char *rows_of(const char *layer, const char *fields, const char *option);

#endif
