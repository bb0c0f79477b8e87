/* Between the primitives of S-57 and the geometry types of OGR. */
#ifndef IENC_CELL_GEOMETRY_TYPE_H
#define IENC_CELL_GEOMETRY_TYPE_H

#include "ogr_core.h"

#include "cell/cell.h"

CPL_C_START

/* Of single, multiple and curved types alike. IENC_PRIMITIVE_NONE for a type that may be any. */
static inline uint8_t ienc_primitive_of_type(OGRwkbGeometryType type)
{
    switch (OGR_GT_GetLinear(wkbFlatten(type))) {
    case wkbPoint:
    case wkbMultiPoint:
        return IENC_PRIMITIVE_POINT;
    case wkbLineString:
    case wkbMultiLineString:
        return IENC_PRIMITIVE_LINE;
    case wkbPolygon:
    case wkbTriangle:
    case wkbMultiPolygon:
    case wkbPolyhedralSurface:
    case wkbTIN:
        return IENC_PRIMITIVE_AREA;
    default:
        return IENC_PRIMITIVE_NONE;
    }
}

static inline OGRwkbGeometryType ienc_type_of_primitive(uint8_t primitive)
{
    return primitive == IENC_PRIMITIVE_POINT  ? wkbPoint
           : primitive == IENC_PRIMITIVE_LINE ? wkbLineString
           : primitive == IENC_PRIMITIVE_AREA ? wkbPolygon
                                              : wkbNone;
}

CPL_C_END

#endif
