// A CRS that is looked up in PROJ's database only when somebody asks for it.
#ifndef IENC_OGR_CRS_H
#define IENC_OGR_CRS_H

#include <memory>
#include <utility>

#include "ogr_feature.h"
#include "ogr_spatialref.h"

#include "ogr/compat.h"

namespace inlandenc
{

class LazyCrs
{
  public:
    // With 0, there is no CRS.
    explicit LazyCrs(int epsg) : m_epsg(epsg) {}

    // Replaces the CRS by one as a user gives it. False if it is none.
    bool SetFromUserInput(const char *text);

    // Longitude comes first. May be null.
    OGRSpatialReference *Get()
    {
        if (m_epsg != 0)
            LookUp();
        return m_crs.get();
    }

    // The same object, for geometries to refer to. Until Get() is called it may hold only the
    // definition, without the database's notes on accuracy and area of use.
    OGRSpatialReference *ForGeometry()
    {
        return m_crs != nullptr || Outline() ? m_crs.get() : Get();
    }

  private:
    void Reset();
    bool Outline();
    void LookUp();

    int m_epsg; // 0 once it has been looked up
    Counted<OGRSpatialReference> m_crs;
};

// Shares the CRS, since features keep their layer's definition alive after the dataset is gone.
class LazyGeometryField final : public OGRGeomFieldDefn
{
    using CrsPointer = decltype(std::declval<const OGRGeomFieldDefn>().GetSpatialRef());

  public:
    LazyGeometryField(OGRwkbGeometryType type, std::shared_ptr<LazyCrs> crs)
        : OGRGeomFieldDefn("", type), m_crs(std::move(crs))
    {
    }

    CrsPointer GetSpatialRef() const override
    {
        const auto crs = std::move(m_crs);
        if (crs != nullptr && OGRGeomFieldDefn::GetSpatialRef() == nullptr)
            const_cast<LazyGeometryField *>(this)->SetSpatialRef(crs->Get());
        return OGRGeomFieldDefn::GetSpatialRef();
    }

  private:
    mutable std::shared_ptr<LazyCrs> m_crs; // until the field has been asked for it
};

} // namespace inlandenc

#endif
