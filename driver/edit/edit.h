/* Editing a cell in place. Only the edited features pass through the writer, and ienc_align()
 * fits them into the cell, so all other records stay as they are, with their faults. */
#ifndef IENC_EDIT_EDIT_H
#define IENC_EDIT_EDIT_H

#include "ogr_api.h"

#include "chart/chart.h"

CPL_C_START

/* The new state of one OGR feature. */
typedef struct ienc_edit {
    uint32_t record; /* its RCID; one that the cell lacks makes it new */
    uint32_t point;  /* its place among the soundings of that record, else 0 */
    const char *layer;
    OGRFeatureH
        feature; /* with no CRS but the cell's, and `record` in RCID; NULL if it is deleted */

    /* It is a line or an area whose vertices are unchanged. Its geometry is then not checked or
     * repaired, so the attributes of a producer's invalid polygon can still be edited. */
    bool same_geometry;
} ienc_edit;

/* A sounding that took the place of one that left its record. */
typedef struct ienc_point_move {
    uint32_t record, from, to;
} ienc_point_move;

typedef IENC_ARRAY(ienc_point_move) ienc_point_moves;

typedef struct ienc_edit_batch {
    const ienc_chart *seen;    /* the chart that was edited */
    const ienc_chart *current; /* the same file as it is now; it may be `seen` */

    /* By record and point. A record of soundings has one for each point, changed or not. */
    const ienc_edit *edits;
    size_t edit_count;
    CSLConstList creation; /* the writer's options, or NULL */
} ienc_edit_batch;

/* Whether a feature of this layer is a sounding, by its OBJL or else by the layer's name. */
bool ienc_edit_is_sounding(const ienc_chart *chart, const char *layer, OGRFeatureH feature);

/* The RCID of the chart's feature that has the LNAM of `feature`, or 0. */
uint32_t ienc_edit_find_namesake(const ienc_chart *chart, OGRFeatureH feature);

/* Gives the error that saving this feature would. */
ienc_status ienc_edit_check(const ienc_chart *chart, const ienc_edit *edit, ienc_error *error);

/* Rewrites the file with the edits, whole or not at all, and not if they change nothing. It fails
 * if someone else has changed an edited record meanwhile. The updates that the chart has taken
 * make the file a re-issue. Appends to `moves`. */
ienc_status ienc_edit_save(const ienc_edit_batch *batch, ienc_point_moves *moves, bool *written,
                           ienc_error *error);

CPL_C_END

#endif
