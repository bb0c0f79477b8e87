#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "cpl_error.h"
#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/platform.h"
#include "base/utf8.h"

/* A message may quote invalid bytes or be cut mid-character, but bindings require UTF-8. */
static void format_message(char message[IENC_MESSAGE_SIZE], const char *format, va_list arguments)
{
    ienc_platform_format(message, IENC_MESSAGE_SIZE, format, arguments);
    ienc_utf8_repair(message);
}

void ienc_error_set(ienc_error *error, ienc_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    format_message(error->message, format, arguments);
    va_end(arguments);
    error->status = status;
}

void ienc_error_set_io(ienc_error *error, const char *path, const char *action)
{
    const int cause = errno;
    ienc_error_set(error, IENC_IO, "%s%scannot be %s%s%s", path != NULL ? path : "",
                   path != NULL ? ": " : "", action, cause != 0 ? ": " : "",
                   cause != 0 ? VSIStrerror(cause) : "");
}

ienc_status ienc_error_locate(ienc_error *error, const char *format, ...)
{
    char place[IENC_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_message(place, format, arguments);
    va_end(arguments);

    const ienc_error cause = *error;
    return ienc_fail(error, cause.status, "%s: %s", place, cause.message);
}

const char *ienc_error_cause(const ienc_error *error, const char *path)
{
    const char *message = error->message;
    return STARTS_WITH(message, path) && STARTS_WITH(message + strlen(path), ": ")
               ? message + strlen(path) + strlen(": ")
               : message;
}

static void drop_warning(void *context, const char *message)
{
    (void)context, (void)message;
}

const ienc_reporter ienc_no_warnings = {.warn = drop_warning};

void ienc_warn(const ienc_reporter *reporter, const char *format, ...)
{
    char message[IENC_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    format_message(message, format, arguments);
    va_end(arguments);

    if (reporter != NULL && reporter->warn != NULL)
        reporter->warn(reporter->context, message);
    else
        CPLError(CE_Warning, CPLE_AppDefined, "%s", message);
}
