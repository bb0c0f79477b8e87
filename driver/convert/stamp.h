/* The mark on an output that tells what it was made from, so that a later run can skip it.
 * A GeoPackage has it in its metadata, a folder in a hidden file, any other file in one beside it.
 */
#ifndef IENC_CONVERT_STAMP_H
#define IENC_CONVERT_STAMP_H

#include "gdal.h"

#include "base/buffer.h"

CPL_C_START

/* A hash of contents, not of file times, which copying changes. Zeroed, it is that of no data. */
typedef struct ienc_stamp_digest {
    uint32_t crc, sum;
    uint64_t size;
} ienc_stamp_digest;

void ienc_stamp_digest_add_text(ienc_stamp_digest *digest, const char *text);
void ienc_stamp_digest_add_digest(ienc_stamp_digest *digest, ienc_stamp_digest part);
ienc_status ienc_stamp_digest_add_file(ienc_stamp_digest *digest, const char *path,
                                       ienc_error *error);

/* Adds a base cell and its updates. */
ienc_status ienc_stamp_digest_add_cell(ienc_stamp_digest *digest, const char *path,
                                       ienc_error *error);

typedef enum ienc_freshness {
    IENC_OUTPUT_ABSENT,  /* or an empty folder */
    IENC_OUTPUT_FOREIGN, /* it has no stamp */
    IENC_OUTPUT_EDITED,  /* it is stale or has lost a file, and its user has changed it */
    IENC_OUTPUT_STALE,
    IENC_OUTPUT_FRESH,
} ienc_freshness;

ienc_freshness ienc_stamp_check(const char *path, bool is_geopackage, ienc_stamp_digest source);

void ienc_stamp_geopackage(GDALDatasetH geopackage, ienc_stamp_digest source);

/* Stamps a closed dataset in another format. A file must be alone in its folder, but for the
 * files that go with it. */
ienc_status ienc_stamp_files(const char *path, ienc_stamp_digest source, ienc_error *error);

/* Fails, naming it, if `folder` has an entry that is no part of a stamped output: what replacing
 * the folder would destroy. An index or the like counts as part of the file that it is named for.
 */
ienc_status ienc_stamp_covers(const char *folder, ienc_error *error);

CPL_C_END

#endif
