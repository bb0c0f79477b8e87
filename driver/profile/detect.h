/* Which cells are ours, and by which standard they were made. */
#ifndef IENC_PROFILE_DETECT_H
#define IENC_PROFILE_DETECT_H

#include "cell/cell.h"
#include "profile/profile.h"

CPL_C_START

/* Whether the header is that of an inland cell or of a Russian or Chinese producer. `folder` (or
 * NULL) holds the user's tables; if they are faulty the answer is yes, so that opening says why. */
bool ienc_profile_claims(const ienc_header *header, const char *folder);

/* Opens the profile that the cell's header and class codes point to, `s57` if none does. */
ienc_status ienc_profile_detect(const ienc_cell *cell, const char *folder,
                                const ienc_profile **profile, ienc_error *error);

/* Opens the profile that the name of a file to be written points to, `ienc` if none does. */
ienc_status ienc_profile_detect_name(const char *file_name, const char *folder,
                                     const ienc_profile **profile, ienc_error *error);

/* The encoding in which the cell's producer is likely to have written 8-bit national text: that of
 * a row of detection.tsv that fits the header, else the "legacy_encoding" setting, else NULL. */
const char *ienc_profile_legacy_encoding(const ienc_profile *profile, const ienc_header *header);

CPL_C_END

#endif
