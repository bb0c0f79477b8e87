/* The order of a cell's records, and their counts (S-57 appendix B.1, clause 6.1.1). */
#ifndef IENC_WRITER_ARRANGE_H
#define IENC_WRITER_ARRANGE_H

#include "cell/cell.h"
#include "profile/profile.h"

CPL_C_START

/* The groups of records, in the order of a file. */
typedef enum ienc_record_rank {
    IENC_RANK_SOUNDINGS,
    IENC_RANK_ISOLATED_NODE,
    IENC_RANK_CONNECTED_NODE,
    IENC_RANK_EDGE,
    IENC_RANK_FACE,
    IENC_RANK_META,
    IENC_RANK_CARTOGRAPHIC,
    IENC_RANK_GEO,
    IENC_RANK_COLLECTION,
    IENC_RANK_UNKNOWN, /* a feature of a class that the profile lacks */
    IENC_RANK_COUNT,
} ienc_record_rank;

ienc_record_rank ienc_rank_of_vector(const ienc_vector *vector);
ienc_record_rank ienc_rank_of_feature(const ienc_feature *feature, const ienc_profile *profile);

/* Orders the records of a base cell or an update: sounding nodes, other isolated nodes, connected
 * nodes, edges; then meta, cartographic, geo and collection features, each after those of its kind
 * that it points at. Records otherwise keep their order, and always their numbers. Sets the DSSI
 * counts and links the cell. */
ienc_status ienc_cell_arrange(ienc_cell *cell, const ienc_profile *profile, ienc_error *error);

/* Sets the DSSI counts alone. */
void ienc_cell_count_records(ienc_cell *cell, const ienc_profile *profile);

CPL_C_END

#endif
