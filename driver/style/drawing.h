/* The SVG drawings of data/symbols/, made ready to be embedded in a QGIS style. */
#ifndef IENC_STYLE_DRAWING_H
#define IENC_STYLE_DRAWING_H

#include "base/buffer.h"
#include "style/rule.h"

CPL_C_START

/* A drawing that is filled with url(#bands) shows a mark's colours, through the parameters band0
 * to band3 and `across` and `down`, the direction in which they follow each other. */
enum { IENC_DRAWING_BANDS = 4 };

typedef struct ienc_drawing {
    ienc_buffer source; /* "base64:..." */
    double width;       /* in millimetres; the middle of the drawing is the feature's position */
    bool banded;
    bool has_sector; /* param(arc) and param(limits) are paths for a light's sector */
} ienc_drawing;

/* Loads NAME.svg from beside the rule's table, or else from data/symbols/. Free its `source` even
 * if this fails. */
ienc_status ienc_drawing_load(ienc_drawing *drawing, const char *name, const ienc_style_rule *rule,
                              ienc_error *error);

CPL_C_END

#endif
