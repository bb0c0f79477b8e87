// All that differs between versions of GDAL. Our classes derive from these and override the hooks,
// so that no other file needs a version guard. GDAL's internals are used for speed only in old
// versions, which no longer change; the newest get the public interface.
#ifndef IENC_OGR_COMPAT_H
#define IENC_OGR_COMPAT_H

#include <memory>
#include <vector>

#include "gdal_priv.h"
#include "ogr_recordbatch.h"
#include "ogrsf_frmts.h"

#include "base/error.h"
#include "base/pages.h"

#define IENC_GDAL_SINCE(major, minor) (GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(major, minor, 0))

// Qualifies GetLayer, GetLayerCount, GetLayerDefn, GetName, GetGeomType, GetSpatialRef and
// TestCapability, and the pointers that they return.
#if IENC_GDAL_SINCE(3, 12)
#define IENC_CONST_312 const
#else
#define IENC_CONST_312
#endif

// Older versions lack these names, and ignore the items.
#ifndef GDAL_DCAP_UPDATE
#define GDAL_DCAP_UPDATE "DCAP_UPDATE"
#define GDAL_DMD_UPDATE_ITEMS "DMD_UPDATE_ITEMS"
#endif
#ifndef GDAL_DCAP_FEATURE_STYLES_READ
#define GDAL_DCAP_FEATURE_STYLES_READ "DCAP_FEATURE_STYLES_READ"
#endif

namespace inlandenc
{

// Passes an error of the C core to GDAL.
inline void ReportError(const ienc_error &error)
{
    const CPLErrorNum number = error.status == IENC_NO_MEMORY ? CPLE_OutOfMemory
                               : error.status == IENC_IO      ? CPLE_FileIO
                                                              : CPLE_AppDefined;
    CPLError(CE_Failure, number, "%s", error.message);
}

// Holds one reference to a CRS or a feature definition.
struct Releaser {
    template <class T> void operator()(T *object) const { object->Release(); }
};
template <class T> using Counted = std::unique_ptr<T, Releaser>;

// What SetNextByIndex() gives for an index that no feature has.
constexpr OGRErr NO_SUCH_INDEX =
    IENC_GDAL_SINCE(3, 12) ? OGRERR_NON_EXISTING_FEATURE : OGRERR_FAILURE;

// Sets the points of curves.
class CurveFiller
{
  public:
    // `write` gets room for `count` points.
    template <class Write> void Fill(OGRSimpleCurve &curve, int count, Write write)
#if IENC_GDAL_SINCE(3, 12)
    {
        if (m_points.size() < static_cast<size_t>(count))
            m_points.resize(count);
        write(m_points.data());
        curve.setPoints(count, m_points.data());
    }

  private:
    std::vector<OGRRawPoint> m_points;
#else
    {
        curve.setNumPoints(count, FALSE);
        // Null, after a CPLError, if memory is short.
        if (OGRRawPoint *points = Access::Points(curve)) {
            ienc_pages_prefault(points, count * sizeof *points);
            write(points);
        }
    }

  private:
    struct Access : OGRLineString {
        static OGRRawPoint *Points(OGRSimpleCurve &curve) { return curve.*&Access::paoPoints; }
    };
#endif
};

class CompatDefinition : public OGRFeatureDefn
{
  public:
    using OGRFeatureDefn::OGRFeatureDefn;

#if IENC_GDAL_SINCE(3, 12)
    void TakeField(std::unique_ptr<OGRFieldDefn> field)
    {
        AddFieldDefn(std::move(field));
    }
#else
    // AddFieldDefn() would copy it.
    void TakeField(std::unique_ptr<OGRFieldDefn> field)
    {
        apoFieldDefn.push_back(std::move(field));
    }

    // OGR calls this for each field of each feature that it destroys, set or not, and its own
    // version makes a second virtual call.
    using OGRFeatureDefn::GetFieldDefn;
    OGRFieldDefn *GetFieldDefn(int index) final
    {
        return static_cast<size_t>(index) < apoFieldDefn.size()
                   ? apoFieldDefn[index].get()
                   : OGRFeatureDefn::GetFieldDefn(index);
    }
#endif
};

// A layer that is read does not override GetDataset(). With it, GDAL's Arrow stream would find the
// field domains and make dictionaries with holes of them, which pandas and Parquet refuse.
class CompatLayer : public OGRLayer
{
  public:
#if IENC_GDAL_SINCE(3, 11)
    OGRErr IGetExtent(int, OGREnvelope *extent, bool force) final
    {
        return Extent(extent, force);
    }
    OGRErr ISetSpatialFilter(int field, const OGRGeometry *filter) final
    {
        const OGRErr result = OGRLayer::ISetSpatialFilter(field, filter);
        SpatialFilterChanged();
        return result;
    }
#else
    OGRErr GetExtent(OGREnvelope *extent, int force) final
    {
        return GetExtent(0, extent, force);
    }
    OGRErr GetExtent(int field, OGREnvelope *extent, int force) final
    {
        if (field != 0 || GetGeomType() == wkbNone)
            return GetExtentInternal(field, extent, force);
        return Extent(extent, force != 0);
    }
    using OGRLayer::SetSpatialFilter;
    void SetSpatialFilter(OGRGeometry *filter) final
    {
        OGRLayer::SetSpatialFilter(filter);
        SpatialFilterChanged();
    }
#endif

#if IENC_GDAL_SINCE(3, 9)
    OGRErr CreateField(const OGRFieldDefn *field, int) final
    {
        return AddField(*field);
    }
    OGRErr SetIgnoredFields(CSLConstList names) final
#else
    OGRErr CreateField(OGRFieldDefn *field, int) final
    {
        return AddField(*field);
    }
    OGRErr SetIgnoredFields(const char **names) final
#endif
    {
        const OGRErr result = OGRLayer::SetIgnoredFields(names);
        IgnoredFieldsChanged();
        return result;
    }

#if IENC_GDAL_SINCE(3, 8)
    // By way of Arrow, ogr2ogr would give us the names of coded values in place of the codes.
    bool IsArrowSchemaSupported(const ArrowSchema *schema, CSLConstList options,
                                std::string &message) const final
    {
        for (int64_t i = 0; i < schema->n_children; i++)
            if (schema->children[i]->dictionary != nullptr) {
                message = "a coded field must be written feature by feature";
                return false;
            }
        return OGRLayer::IsArrowSchemaSupported(schema, options, message);
    }
#endif

  protected:
    bool IsFiltered() const
    {
        return m_poFilterGeom != nullptr || m_poAttrQuery != nullptr;
    }

    bool PassesFilters(OGRFeature &feature)
    {
        return (m_poAttrQuery == nullptr || m_poAttrQuery->Evaluate(&feature)) &&
               (m_poFilterGeom == nullptr || FilterGeometry(feature.GetGeometryRef()));
    }

    // By default, reads every feature.
    virtual OGRErr Extent(OGREnvelope *extent, bool force)
    {
#if IENC_GDAL_SINCE(3, 11)
        return OGRLayer::IGetExtent(0, extent, force);
#else
        return GetExtentInternal(0, extent, force);
#endif
    }

    // The new filter is in m_poFilterGeom.
    virtual void SpatialFilterChanged() {}

    // The layer's definition has the new flags.
    virtual void IgnoredFieldsChanged() {}

    virtual OGRErr AddField(const OGRFieldDefn &)
    {
        CPLError(CE_Failure, CPLE_NotSupported, "%s: fields cannot be added", GetDescription());
        return OGRERR_UNSUPPORTED_OPERATION;
    }
};

// A subclass that overrides Flush() calls Finish() in its destructor.
class CompatDataset : public GDALDataset
{
  public:
#if IENC_GDAL_SINCE(3, 7)
    CPLErr FlushCache(bool closing) final
    {
        return Flush(closing) ? CE_None : CE_Failure;
    }
#if IENC_GDAL_SINCE(3, 13)
    CPLErr Close(GDALProgressFunc, void *) final
#else
    CPLErr Close() final
#endif
    {
        return Finish() ? GDALDataset::Close() : CE_Failure;
    }
#else
    void FlushCache(bool closing) final
    {
        Flush(closing);
    }
#endif

  protected:
    // GDALDataset has a member of this name, which would hide ours.
    static void ReportError(const ienc_error &error)
    {
        inlandenc::ReportError(error);
    }

    // Writes what is pending. False, after a CPLError, on failure.
    virtual bool Flush(bool /* closing */)
    {
        return true;
    }

    // Calls Flush(true), the first time only.
    bool Finish()
    {
        const bool first = !m_finished;
        m_finished = true;
        return !first || Flush(true);
    }

    virtual OGRLayer *AddLayer(const char * /* name */, const OGRSpatialReference *,
                               OGRwkbGeometryType, CSLConstList /* options */)
    {
        CPLError(CE_Failure, CPLE_NotSupported, "%s: layers cannot be added", GetDescription());
        return nullptr;
    }

#if IENC_GDAL_SINCE(3, 9)
    OGRLayer *ICreateLayer(const char *name, const OGRGeomFieldDefn *field,
                           CSLConstList options) final
    {
        return field != nullptr ? AddLayer(name, field->GetSpatialRef(), field->GetType(), options)
                                : AddLayer(name, nullptr, wkbNone, options);
    }
#elif IENC_GDAL_SINCE(3, 8)
    OGRLayer *ICreateLayer(const char *name, const OGRSpatialReference *crs,
                           OGRwkbGeometryType type, char **options) final
    {
        return AddLayer(name, crs, type, options);
    }
#else
    OGRLayer *ICreateLayer(const char *name, OGRSpatialReference *crs, OGRwkbGeometryType type,
                           char **options) final
    {
        return AddLayer(name, crs, type, options);
    }
#endif

  private:
    bool m_finished = false;
};

} // namespace inlandenc

#endif
