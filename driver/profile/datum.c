#include "profile/datum.h"

#include <string.h>

#include "cpl_string.h"

#include "profile/definition.h"
#include "profile/numbers.h"

static bool mentions(const char *text, const char *word)
{
    for (const size_t length = strlen(word); *text != '\0'; text++)
        if (EQUALN(text, word, length))
            return true;
    return false;
}

/* A datum that a comment names has no number of its own, so rows with a comment go first. */
static const char *const *find_row(const ienc_profile_rows *datums, const ienc_header *header,
                                   bool by_comment)
{
    for (size_t i = 0; i < datums->count; i++) {
        const char *const *cells = datums->items[i];
        const char *numbers = cells[IENC_DATUM_HDAT], *word = cells[IENC_DATUM_COMMENT];
        if (by_comment != (*word != '\0') ||
            (*numbers != '\0' && !ienc_numbers_contain(numbers, header->horizontal_datum)))
            continue;
        if (!by_comment || mentions(header->comment, word) ||
            mentions(header->parameters_comment, word))
            return cells;
    }
    return NULL;
}

int ienc_profile_epsg(const ienc_profile *profile, const ienc_header *header)
{
    const char *const *row = find_row(&profile->datums, header, true);
    uint32_t epsg = 0;
    if (row == NULL)
        row = find_row(&profile->datums, header, false);
    if (row != NULL)
        ienc_numbers_single(row[IENC_DATUM_EPSG], INT32_MAX, &epsg);
    return (int)epsg;
}
