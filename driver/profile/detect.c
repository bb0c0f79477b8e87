#include "profile/detect.h"

#include <string.h>

#include "cpl_conv.h"
#include "cpl_string.h"

#include "base/ascii.h"
#include "profile/numbers.h"
#include "profile/rows.h"

#define PROFILE_OF_OTHER_CELLS "s57"
#define PROFILE_OF_OTHER_NAMES "ienc"

/* What is known of a cell: its name, or its header, or all of it. */
typedef struct evidence {
    const char *name;
    const ienc_header *header;
    const ienc_cell *cell;
} evidence;

typedef struct verdict {
    const char *profile; /* NULL while no hint fits */
    uint32_t weight;
} verdict;

static bool starts_with_one_of(const char *text, const char *prefixes)
{
    for (size_t length; (length = ienc_ascii_word(&prefixes, ", ")) > 0; prefixes += length)
        if (EQUALN(text, prefixes, length))
            return true;
    return false;
}

static bool has_class(const ienc_cell *cell, const char *codes)
{
    for (ienc_range range; ienc_numbers_next(&codes, &range);)
        ienc_array_for (const ienc_feature, feature, &cell->features)
            if (feature->class_code >= range.first && feature->class_code <= range.last)
                return true;
    return false;
}

static bool allows(const char *set, uint32_t number)
{
    return *set == '\0' || ienc_numbers_contain(set, number);
}

/* By value, since producers and spreadsheets write 01.0, 1.0 and 1. */
static bool same_edition(const char *wanted, const char *found)
{
    return *wanted == '\0' || CPLAtofM(wanted) == CPLAtof(found);
}

static bool fits(const char *const *hint, const evidence *known)
{
    const char *prefixes = hint[IENC_HINT_DSNM], *classes = hint[IENC_HINT_CLASSES];
    if (*prefixes != '\0' && !starts_with_one_of(CPLGetFilename(known->name), prefixes))
        return false;
    if (known->header == NULL)
        return *prefixes != '\0' && *classes == '\0';
    return allows(hint[IENC_HINT_PRSP], known->header->product) &&
           allows(hint[IENC_HINT_AGEN], known->header->agency) &&
           same_edition(hint[IENC_HINT_STED], known->header->standard_edition) &&
           (*classes == '\0' || (known->cell != NULL && has_class(known->cell, classes)));
}

/* Among hints of equal weight the last wins, so the user's override the built-in ones. */
static void weigh(const char *profile, const char *const *hint, const evidence *known,
                  verdict *best)
{
    uint32_t weight = 0;
    if (ienc_numbers_single(hint[IENC_HINT_WEIGHT], UINT16_MAX, &weight) &&
        weight >= best->weight && fits(hint, known))
        *best = (verdict){profile, weight};
}

/* The name of the profile may be in `arena`. */
static ienc_status judge(const evidence *known, const char *folder, ienc_arena *arena,
                         verdict *best, ienc_error *error)
{
    for (const ienc_profile *const *builtin = ienc_builtin_profiles; *builtin != NULL; builtin++)
        for (size_t i = 0; i < (*builtin)->hints.count; i++)
            weigh(ienc_profile_name(*builtin), (*builtin)->hints.items[i], known, best);
    if (folder == NULL || *folder == '\0')
        return IENC_OK;

    const char **names = NULL;
    IENC_TRY(ienc_profile_source_list(folder, arena, &names, error));
    for (; *names != NULL; names++) {
        ienc_table hints;
        IENC_TRY(ienc_profile_rows_read((ienc_profile_source){folder, *names}, IENC_ROWS_HINTS,
                                        arena, &hints, error));
        for (size_t i = 0; i < hints.row_count; i++)
            weigh(*names, hints.rows[i].cells, known, best);
    }
    return IENC_OK;
}

static ienc_status open_best(const evidence *known, const char *otherwise, const char *folder,
                             const ienc_profile **profile, ienc_error *error)
{
    ienc_arena arena = {0};
    verdict best = {otherwise, 0};
    *profile = NULL;
    ienc_status status = judge(known, folder, &arena, &best, error);
    if (status == IENC_OK)
        status = ienc_profile_open(best.profile, folder, profile, error);
    ienc_arena_free(&arena);
    return status;
}

bool ienc_profile_claims(const ienc_header *header, const char *folder)
{
    const evidence known = {header->name, header, NULL};
    ienc_arena arena = {0};
    verdict best = {0};
    ienc_error error;
    const bool claimed =
        judge(&known, folder, &arena, &best, &error) != IENC_OK || best.profile != NULL;
    ienc_arena_free(&arena);
    return claimed;
}

ienc_status ienc_profile_detect(const ienc_cell *cell, const char *folder,
                                const ienc_profile **profile, ienc_error *error)
{
    const evidence known = {cell->header.name, &cell->header, cell};
    return open_best(&known, PROFILE_OF_OTHER_CELLS, folder, profile, error);
}

ienc_status ienc_profile_detect_name(const char *file_name, const char *folder,
                                     const ienc_profile **profile, ienc_error *error)
{
    const evidence known = {file_name, NULL, NULL};
    return open_best(&known, PROFILE_OF_OTHER_NAMES, folder, profile, error);
}

const char *ienc_profile_legacy_encoding(const ienc_profile *profile, const ienc_header *header)
{
    const evidence known = {header->name, header, NULL};
    for (size_t i = 0; i < profile->hints.count; i++) {
        const char *const *hint = profile->hints.items[i];
        if (*hint[IENC_HINT_ENCODING] != '\0' && fits(hint, &known))
            return hint[IENC_HINT_ENCODING];
    }
    return ienc_profile_setting(profile, "legacy_encoding");
}
