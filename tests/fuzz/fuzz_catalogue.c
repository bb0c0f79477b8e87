/* Any bytes decode or are refused; what decodes and encodes must decode again to as many entries,
 * and no entry resolves to a path outside its set. */
#include <string.h>

#include "exchange/catalogue.h"

static void resolve_all(ienc_catalogue *catalogue)
{
    static const char folder[] = "/vsimem/set/";
    ienc_error error;
    ienc_array_for (const ienc_catalogue_entry, entry, &catalogue->entries) {
        const char *path = NULL;
        if (ienc_catalogue_resolve("/vsimem/set/CATALOG.031", entry->file, &catalogue->arena, &path,
                                   &error) == IENC_OK &&
            (strncmp(path, folder, strlen(folder)) != 0 || strstr(path, "/../") != NULL))
            abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ienc_catalogue first = {0}, second = {0};
    ienc_buffer encoded = {0};
    ienc_error error;
    if (ienc_catalogue_decode((ienc_bytes){data, size}, &first, &error) == IENC_OK) {
        resolve_all(&first);
        if (ienc_catalogue_encode(&first, &encoded, &error) == IENC_OK &&
            (ienc_catalogue_decode(ienc_buffer_bytes(&encoded), &second, &error) != IENC_OK ||
             second.entries.count != first.entries.count))
            abort();
    }
    ienc_catalogue_free(&first);
    ienc_catalogue_free(&second);
    ienc_buffer_free(&encoded);
    return 0;
}
