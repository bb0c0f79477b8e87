/* Status codes, the error object that a caller owns, and where warnings go. */
#ifndef IENC_BASE_ERROR_H
#define IENC_BASE_ERROR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "cpl_port.h"

#include "base/numeric.h"

CPL_C_START

#define IENC_COUNT(array) (sizeof(array) / sizeof *(array))

typedef enum ienc_status {
    IENC_OK,
    IENC_NO_MEMORY,
    IENC_IO,          /* a file cannot be read or written */
    IENC_MALFORMED,   /* a file breaks its format */
    IENC_UNSUPPORTED, /* a valid file of another kind: S-101, S-63, a lone update */
    IENC_TOO_LARGE,   /* past one of base/limits.h */
    IENC_INVALID,     /* a bad option, or a value that a cell cannot hold */
} ienc_status;

enum { IENC_MESSAGE_SIZE = 1024 };

typedef struct ienc_error {
    ienc_status status;
    char message[IENC_MESSAGE_SIZE]; /* UTF-8 */
} ienc_error;

/* Fills in `error`. Call it through ienc_fail(). */
void ienc_error_set(ienc_error *error, ienc_status status, const char *format, ...)
    CPL_PRINT_FUNC_FORMAT(3, 4);

/* Fills in `error` and gives `status`; a macro, so that static analysis sees the result. */
#define ienc_fail(error, status, ...) (ienc_error_set((error), (status), __VA_ARGS__), (status))

#define ienc_out_of_memory(error) ienc_fail((error), IENC_NO_MEMORY, "out of memory")

/* Says "PATH: cannot be ACTION: " and what errno holds, if anything. `path` may be NULL. Call it
 * through ienc_fail_io(). */
void ienc_error_set_io(ienc_error *error, const char *path, const char *action);

#define ienc_fail_io(error, path, action) (ienc_error_set_io((error), (path), (action)), IENC_IO)

/* Puts a place ("FILE", "record 7") and a colon before the message. Returns the error's status. */
ienc_status ienc_error_locate(ienc_error *error, const char *format, ...)
    CPL_PRINT_FUNC_FORMAT(2, 3);

/* The message without the place `path`, if it starts with that. */
const char *ienc_error_cause(const ienc_error *error, const char *path);

/* Returns from the calling function unless `call` succeeds. */
#define IENC_TRY(call)                                                                             \
    do {                                                                                           \
        const ienc_status tried_ = (call);                                                         \
        if (tried_ != IENC_OK)                                                                     \
            return tried_;                                                                         \
    } while (0)

/* Receives warnings. When zeroed, it passes them to CPLError. */
typedef struct ienc_reporter {
    void (*warn)(void *context, const char *message);
    void *context;
} ienc_reporter;

/* Drops them. */
extern const ienc_reporter ienc_no_warnings;

/* Formats a warning and hands it to `reporter`; NULL acts as a zeroed one. */
void ienc_warn(const ienc_reporter *reporter, const char *format, ...) CPL_PRINT_FUNC_FORMAT(2, 3);

CPL_C_END

#endif
