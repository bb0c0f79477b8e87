/* The layers that a log is shown as. */
#ifndef IENC_AIS_LAYERS_H
#define IENC_AIS_LAYERS_H

#include "ogr_core.h"

#include "ais/record.h"

CPL_C_START

/* What a layer has one row for. */
typedef enum ienc_ais_unit {
    IENC_AIS_EACH_REPORT,
    IENC_AIS_EACH_TRACK,
    IENC_AIS_EACH_VESSEL,
    IENC_AIS_EACH_STATION,
} ienc_ais_unit;

typedef struct ienc_ais_layer {
    const char *name;
    OGRwkbGeometryType geometry;
    ienc_ais_unit unit;
    unsigned kinds; /* of the reports: a bit for each ienc_ais_kind */
    const ienc_ais_field *fields;
    size_t field_count;
} ienc_ais_layer;

enum { IENC_AIS_LAYER_COUNT = 8 };

extern const ienc_ais_layer ienc_ais_layers[IENC_AIS_LAYER_COUNT];

CPL_C_END

#endif
