// Brings the geometry of an edit into the cell's CRS.
#include "ogr/edit_layer.h"

namespace inlandenc
{

static OGRSpatialReferenceH CrsHandle(const OGRSpatialReference *crs)
{
    return OGRSpatialReference::ToHandle(const_cast<OGRSpatialReference *>(crs));
}

// Whether the producer's own positions lie outside the area: the cell's, or the saved feature's.
static bool WasOutside(const ienc_crs_area *area, const ienc_cell &cell, const OGRFeature *saved)
{
    ienc_error ignored;
    OGRGeometryH geometry = saved != nullptr ? OGR_F_GetGeometryRef(Handle(saved)) : nullptr;
    if (geometry != nullptr && ienc_crs_area_check_geometry(area, geometry, &ignored) != IENC_OK)
        return true;
    const double factor = cell.header.coordinate_factor;
    for (size_t i = 0; i < cell.vectors.count; i++) {
        const ienc_vector &vector = cell.vectors.items[i];
        if (vector.point_count > 0)
            return ienc_crs_area_check(area, vector.points->x / factor, vector.points->y / factor,
                                       &ignored) != IENC_OK;
    }
    return false;
}

bool EditLayer::SelectSourceCrs(const OGRSpatialReference *crs)
{
    if (crs == m_sourceCrs.get())
        return true;
    // As in the writer and GDAL's other drivers, x is longitude or easting in any CRS.
    OGRSpatialReference plain(*crs);
    plain.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    ienc_crs_area *area = nullptr;
    ienc_error error;
    if (!Passes(ienc_crs_area_new(CrsHandle(&plain), &area, &error), error))
        return false;
    m_sourceArea.reset(area);
    m_sourceCrs.reset(const_cast<OGRSpatialReference *>(crs));
    m_sourceCrs->Reference();
    m_sourceIsCells = plain.IsSame(GetSpatialRef());
    m_transformation.reset(OGRCreateCoordinateTransformation(&plain, GetSpatialRef()));
    return true;
}

bool EditLayer::Reproject(OGRGeometry &geometry, GIntBig fid)
{
    const OGRSpatialReference *from = geometry.getSpatialReference();
    const OGRSpatialReference *into = GetSpatialRef();
    if (from == nullptr)
        from = m_inputCrs != nullptr ? m_inputCrs.get() : into;
    if (into != nullptr) {
        if (!SelectSourceCrs(from))
            return false;
        ienc_error error;
        if (ienc_crs_area_check_geometry(m_sourceArea.get(), OGRGeometry::ToHandle(&geometry),
                                         &error) != IENC_OK &&
            !(m_sourceIsCells && WasOutside(m_sourceArea.get(), *m_session.Chart().cell,
                                            fid != OGRNullFID ? Saved(fid).get() : nullptr)))
            return Refuse("%s", error.message);
        if (from != into && (m_transformation == nullptr ||
                             geometry.transform(m_transformation.get()) != OGRERR_NONE))
            return Refuse("a geometry cannot be transformed to the cell's CRS");
    }
    geometry.assignSpatialReference(nullptr);
    return true;
}

} // namespace inlandenc
