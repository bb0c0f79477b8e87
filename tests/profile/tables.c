#include "tables.h"

#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/file.h"

void put_table(const char *profile, const char *file_name, const char *text)
{
    ienc_buffer content = {0};
    ienc_error error;
    for (; *text != '\0'; text++)
        ienc_buffer_byte(&content, *text == '|' ? '\t' : (uint8_t)*text);
    VSIMkdirRecursive(CPLSPrintf(USER_TABLES "/%s", profile), 0755);
    const ienc_status status = ienc_file_write(CPLSPrintf(USER_TABLES "/%s/%s", profile, file_name),
                                               ienc_buffer_bytes(&content), &error);
    ienc_buffer_free(&content);
    REQUIRE_OK(status);
}

const ienc_profile *require_profile(const char *name, const char *folder)
{
    const ienc_profile *profile = NULL;
    ienc_error error;
    REQUIRE_OK(ienc_profile_open(name, folder, &profile, &error));
    return profile;
}
