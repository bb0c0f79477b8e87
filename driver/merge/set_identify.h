/* Whether a path is an exchange set for this driver to open. GDAL asks this of every path. */
#ifndef IENC_MERGE_SET_IDENTIFY_H
#define IENC_MERGE_SET_IDENTIFY_H

#include "base/error.h"

CPL_C_START

typedef enum ienc_set_claim {
    IENC_CLAIM_OURS,      /* a set with inland, Russian or Chinese cells */
    IENC_CLAIM_ANY_SET,   /* whatever has a catalogue or an ENC_ROOT */
    IENC_CLAIM_ANY_CELLS, /* also a folder or a zip of cells with neither */
} ienc_set_claim;

/* `path` is a folder, a zip or a catalogue file. Short of IENC_CLAIM_ANY_CELLS, one without a
 * catalogue or an ENC_ROOT costs a few file look-ups, and one that another driver would open is
 * left to it. */
bool ienc_set_identify(const char *path, ienc_set_claim claim, const char *profile_folder);

CPL_C_END

#endif
