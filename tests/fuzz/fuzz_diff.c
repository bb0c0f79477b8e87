/* The input is an old cell, and its last bytes also say how to damage a copy of it into a new one.
 * If both decode, their update is refused or applies. */
#include <string.h>

#include "cell/codec.h"
#include "cell/update.h"
#include "edit/align.h"
#include "edit/changes.h"
#include "edit/diff.h"

enum { CHANGES = 4, CHANGE_SIZE = 3 };

static void diff(ienc_cell *old, const ienc_cell *changed)
{
    ienc_error error;
    ienc_alignment alignment = {.old = old, .source = changed};
    ienc_cell *aligned = NULL, *update = NULL;
    ienc_buffer text = {0};
    ienc_change_counts counts;
    if (ienc_profile_open("ienc", NULL, &alignment.profile, &error) != IENC_OK)
        abort();
    if (ienc_diff_check_numbers(old, &error) == IENC_OK &&
        ienc_align(&alignment, &aligned, &error) == IENC_OK &&
        ienc_changes_describe(alignment.profile, old, aligned, &text, &counts, &error) == IENC_OK &&
        ienc_diff_begin(&old->header, IENC_UPDATE_CHANGES, "20240101", &update, &error) ==
            IENC_OK &&
        ienc_diff_add_records(update, old, aligned, &error) == IENC_OK &&
        ienc_cell_apply_update(old, update, NULL, &error) == IENC_MALFORMED)
        abort();
    ienc_buffer_free(&text);
    ienc_cell_free(update);
    ienc_cell_free(aligned);
    ienc_profile_close(alignment.profile);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size <= CHANGES * CHANGE_SIZE)
        return 0;
    const ienc_bytes file = {data, size};
    ienc_buffer copy = {0};
    ienc_buffer_append(&copy, file.data, file.size);
    for (const uint8_t *change = data + size - CHANGES * CHANGE_SIZE;
         !copy.failed && change != data + size; change += CHANGE_SIZE)
        copy.data[(size_t)(change[0] << 8 | change[1]) % copy.size] ^= change[2];

    ienc_error error;
    ienc_cell *old = NULL, *changed = NULL;
    if (ienc_cell_decode(file, NULL, &old, NULL, &error) == IENC_OK &&
        ienc_cell_decode(ienc_buffer_bytes(&copy), NULL, &changed, NULL, &error) == IENC_OK)
        diff(old, changed);
    ienc_cell_free(changed);
    ienc_cell_free(old);
    ienc_buffer_free(&copy);
    return 0;
}
