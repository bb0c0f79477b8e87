// OGR geometries from the shapes of a cell.
#ifndef IENC_OGR_GEOMETRY_H
#define IENC_OGR_GEOMETRY_H

#include <memory>

#include "cell/box.h"
#include "cell/shape.h"
#include "ogr/compat.h"

namespace inlandenc
{

class GeometryMaker
{
  public:
    explicit GeometryMaker(const ienc_header &header)
        : m_coordinateFactor(header.coordinate_factor), m_soundingFactor(header.sounding_factor)
    {
    }

    // A collection if the shape has several parts, or if `collection` asks for one.
    std::unique_ptr<OGRGeometry> Make(const ienc_shape &shape, uint8_t primitive, bool collection);

    OGREnvelope Envelope(ienc_box box) const;

    // The smallest box around the envelope.
    ienc_box Box(const OGREnvelope &envelope) const;

  private:
    // Each makes the part at `next`, and steps past it.
    OGRGeometry *MakePoint(const ienc_shape &shape, size_t &next);
    OGRGeometry *MakeLine(const ienc_shape &shape, size_t &next);
    OGRGeometry *MakePolygon(const ienc_shape &shape, size_t &next);

    template <class Curve> Curve *MakeCurve(const ienc_shape &shape, ienc_part part);

    double m_coordinateFactor, m_soundingFactor;
    CurveFiller m_filler;
};

} // namespace inlandenc

#endif
