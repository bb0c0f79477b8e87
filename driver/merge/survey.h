/* A first look at many cells, which finds the layers, the CRS and the names that they have as one
 * dataset. It keeps no cell open, so its memory hardly grows with their number. */
#ifndef IENC_MERGE_SURVEY_H
#define IENC_MERGE_SURVEY_H

#include "exchange/inventory.h"
#include "merge/schema.h"

CPL_C_START

/* Zeroed, it is empty. */
typedef struct ienc_survey {
    const char *profile_folder; /* set by the caller; may be NULL */
    ienc_schema *schema;
    size_t cell_count;
    OGRSpatialReferenceH crs; /* the cells' own if they agree, else WGS 84; NULL if none has one */
    OGREnvelope extent;       /* of all cells, if `has_extent` */
    bool has_extent, has_many_crss, has_cell_without_crs;
    ienc_text_set profiles;
} ienc_survey;

/* Takes in a cell under a number of the caller's. Finish `schema` after the last. */
ienc_status ienc_survey_add(ienc_survey *survey, GDALDatasetH cell, uint32_t number,
                            ienc_error *error);
void ienc_survey_free(ienc_survey *survey);

/* The CRS of the first layer that has one, or NULL. It belongs to the dataset. */
OGRSpatialReferenceH ienc_dataset_crs(GDALDatasetH dataset);

/* Of all layers. False if they have no geometry. */
bool ienc_dataset_extent(GDALDatasetH dataset, OGREnvelope *extent);

/* Names each cell after its file, less the extension. Of cells with one name in any letter case
 * the second is NAME_2, and so on, each with a warning. `*names` goes into `arena`. */
ienc_status ienc_name_cells(const ienc_file_paths *cells, ienc_arena *arena, const char ***names,
                            ienc_error *error);

/* Warns of the updates for which no base cell was found. */
void ienc_warn_of_stray_updates(const ienc_inventory *inventory);

CPL_C_END

#endif
