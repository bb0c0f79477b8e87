#include "base/repairs.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/platform.h"

void ienc_repairs_add(ienc_repairs *repairs, const char *what, const char *place_format, ...)
{
    if (repairs == NULL)
        return;
    size_t at = 0;
    while (at < repairs->count && repairs->items[at].what != what)
        at++;
    if (at < repairs->count) {
        repairs->items[at].count++;
    } else if (at < IENC_REPAIR_KINDS) {
        ienc_repair *repair = &repairs->items[repairs->count++];
        *repair = (ienc_repair){.what = what, .count = 1};
        va_list arguments;
        va_start(arguments, place_format);
        ienc_platform_format(repair->place, sizeof repair->place, place_format, arguments);
        va_end(arguments);
    }
}

const char *ienc_repair_describe(const ienc_repair *repair, char text[IENC_MESSAGE_SIZE])
{
    if (repair->count == 1)
        snprintf(text, IENC_MESSAGE_SIZE, "%s: %s", repair->place, repair->what);
    else
        snprintf(text, IENC_MESSAGE_SIZE, "%s, and %u more: %s", repair->place, repair->count - 1,
                 repair->what);
    return text;
}

void ienc_repairs_warn(const ienc_repairs *repairs, const char *path, const ienc_reporter *reporter)
{
    char text[IENC_MESSAGE_SIZE];
    for (size_t i = 0; i < repairs->count; i++)
        ienc_warn(reporter, "%s: %s", path, ienc_repair_describe(&repairs->items[i], text));
}
