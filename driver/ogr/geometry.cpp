#include "ogr/geometry.h"

#include <algorithm>
#include <cmath>

namespace inlandenc
{

template <class Curve> Curve *GeometryMaker::MakeCurve(const ienc_shape &shape, ienc_part part)
{
    static_assert(sizeof(OGRRawPoint) == 2 * sizeof(double));
    auto *curve = new Curve();
    m_filler.Fill(*curve, static_cast<int>(part.count), [&](OGRRawPoint *points) {
        ienc_shape_degrees(&shape, &part, m_coordinateFactor, &points->x);
    });
    return curve;
}

OGRGeometry *GeometryMaker::MakePoint(const ienc_shape &shape, size_t &next)
{
    const size_t index = next++;
    const double x = shape.points.items[index].x / m_coordinateFactor;
    const double y = shape.points.items[index].y / m_coordinateFactor;
    return shape.depths.count == 0
               ? new OGRPoint(x, y)
               : new OGRPoint(x, y, shape.depths.items[index] / m_soundingFactor);
}

OGRGeometry *GeometryMaker::MakeLine(const ienc_shape &shape, size_t &next)
{
    return MakeCurve<OGRLineString>(shape, shape.parts.items[next++]);
}

OGRGeometry *GeometryMaker::MakePolygon(const ienc_shape &shape, size_t &next)
{
    auto *polygon = new OGRPolygon();
    do
        polygon->addRingDirectly(MakeCurve<OGRLinearRing>(shape, shape.parts.items[next++]));
    while (next < shape.parts.count && shape.parts.items[next].hole);
    return polygon;
}

std::unique_ptr<OGRGeometry> GeometryMaker::Make(const ienc_shape &shape, uint8_t primitive,
                                                 bool collection)
{
    const auto make = primitive == IENC_PRIMITIVE_POINT  ? &GeometryMaker::MakePoint
                      : primitive == IENC_PRIMITIVE_LINE ? &GeometryMaker::MakeLine
                                                         : &GeometryMaker::MakePolygon;
    const size_t end = primitive == IENC_PRIMITIVE_POINT ? shape.points.count : shape.parts.count;
    size_t next = 0;
    std::unique_ptr<OGRGeometry> first((this->*make)(shape, next));
    if (next == end && !collection)
        return first;

    std::unique_ptr<OGRGeometry> all(
        OGRGeometryFactory::createGeometry(OGR_GT_GetCollection(first->getGeometryType())));
    all->toGeometryCollection()->addGeometryDirectly(first.release());
    while (next < end)
        all->toGeometryCollection()->addGeometryDirectly((this->*make)(shape, next));
    return all;
}

OGREnvelope GeometryMaker::Envelope(ienc_box box) const
{
    OGREnvelope envelope;
    envelope.Merge(box.west / m_coordinateFactor, box.south / m_coordinateFactor);
    envelope.Merge(box.east / m_coordinateFactor, box.north / m_coordinateFactor);
    return envelope;
}

ienc_box GeometryMaker::Box(const OGREnvelope &envelope) const
{
    const auto clamp = [](double value) {
        return static_cast<int32_t>(std::fmin(std::fmax(value, INT32_MIN), INT32_MAX));
    };
    return {clamp(std::floor(envelope.MinX * m_coordinateFactor)),
            clamp(std::floor(envelope.MinY * m_coordinateFactor)),
            clamp(std::ceil(envelope.MaxX * m_coordinateFactor)),
            clamp(std::ceil(envelope.MaxY * m_coordinateFactor))};
}

} // namespace inlandenc
