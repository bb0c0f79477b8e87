/* OGR style strings for features, and the order of layers. Both come from style/sheet.h. */
#ifndef IENC_STYLE_STYLER_H
#define IENC_STYLE_STYLER_H

#include "cell/cell.h"
#include "profile/profile.h"

CPL_C_START

typedef struct ienc_styler ienc_styler;
typedef struct ienc_layer_style ienc_layer_style;

/* The profile must outlive the styler. A fault in a user's table is an error that names its row. */
ienc_status ienc_styler_open(const ienc_profile *profile, ienc_styler **styler, ienc_error *error);
void ienc_styler_close(ienc_styler *styler);

/* The style of a layer, owned by the styler; a general one for a class that no table names. NULL
 * only if memory is short, or a table that had to be read again is now invalid. */
const ienc_layer_style *ienc_styler_layer(ienc_styler *styler, uint16_t class_code,
                                          uint8_t primitive);

/* Frees the parsed tables, which take most of a styler's memory. The styles made so far stay.
 * Asking for a new style reads the tables again. */
void ienc_styler_free_tables(ienc_styler *styler);

/* Where QGIS keeps a dataset's order, it draws the first layer on top. So list layers by ascending
 * rank: points, lines, areas, and then those with no geometry. */
int ienc_layer_style_rank(const ienc_layer_style *style);

/* Owned by the styler. NULL for a layer with no geometry. */
const char *ienc_layer_style_string(const ienc_layer_style *style, const ienc_feature *feature);

/* The style string of every row of EDGE_ATTRS. */
const char *ienc_styler_edge_string(const ienc_styler *styler);

CPL_C_END

#endif
