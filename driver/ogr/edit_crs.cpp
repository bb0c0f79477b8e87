#include "ogr/edit_crs.h"

#include "ogr/options.h"

namespace inlandenc
{

void WarnOfUnusedTransformOptions(const char *path, CSLConstList openOptions)
{
    for (const char *key : {"CT", "EPOCH"})
        if (Fetch(openOptions, key) != nullptr)
            CPLError(CE_Warning, CPLE_AppDefined,
                     "%s: the open option %s is only for editing, and has no effect on reading; "
                     "ienc convert has --ct and --epoch",
                     path, key);
}

bool EditReprojector::ReadOptions(const char *path, CSLConstList openOptions)
{
    const char *operation = Fetch(openOptions, "CT"), *epoch = Fetch(openOptions, "EPOCH");
    m_options.refuses_ballpark = !CPLTestBool(Fetch(openOptions, "BALLPARK", "YES"));
    ienc_error error;
    if ((operation == nullptr ||
         ienc_transform_set_operation(&m_options, operation, &error) == IENC_OK) &&
        (epoch == nullptr || ienc_transform_set_epoch(&m_options, epoch, &error) == IENC_OK))
        return true;
    CPLError(CE_Failure, CPLE_IllegalArg, "%s: %s", path, error.message);
    return false;
}

static OGRSpatialReferenceH CrsHandle(const OGRSpatialReference *crs)
{
    return OGRSpatialReference::ToHandle(const_cast<OGRSpatialReference *>(crs));
}

// Whether the producer's own positions lie outside the area: the saved feature's, or the cell's.
static bool WasOutside(const ienc_crs_area *area, const ienc_cell &cell, const OGRFeature *saved)
{
    ienc_error ignored;
    auto *geometry =
        const_cast<OGRGeometry *>(saved != nullptr ? saved->GetGeometryRef() : nullptr);
    if (geometry != nullptr &&
        ienc_crs_area_check_geometry(area, OGRGeometry::ToHandle(geometry), &ignored) != IENC_OK)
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

// A geometry that was read from the cell has the very object `cellCrs`, and is never transformed.
ienc_status EditReprojector::Select(const OGRSpatialReference *from,
                                    const OGRSpatialReference *cellCrs, const ienc_chart &chart,
                                    ienc_error *error)
{
    m_isSelected = false;
    // As in the writer and GDAL's other drivers, x is longitude or easting in any CRS.
    OGRSpatialReference plain(from != nullptr ? *from : *cellCrs);
    plain.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    const bool isUnreferenced = from == nullptr && m_options.operation != nullptr;
    ienc_crs_area *area = nullptr;
    if (!isUnreferenced)
        IENC_TRY(ienc_crs_area_new(CrsHandle(&plain), &area, error));
    m_area.reset(area);
    m_isCellCrs = plain.IsSame(cellCrs);
    m_isFromCell = from == cellCrs;
    m_isTransformed =
        !m_isFromCell && (!m_isCellCrs || m_options.operation != nullptr || m_options.epoch != 0);
    if (m_isTransformed) {
        if (m_projector == nullptr)
            m_projector.reset(ienc_projector_new());
        if (m_projector == nullptr)
            return ienc_out_of_memory(error);
        const ienc_transform_request request{m_options, chart.profile,
                                             "the open option CT (ogr2ogr -doo)",
                                             "the open option EPOCH (ogr2ogr -doo)"};
        IENC_TRY(ienc_projector_select(m_projector.get(),
                                       isUnreferenced ? nullptr : CrsHandle(&plain),
                                       CrsHandle(cellCrs), &request, error));
    }
    m_from.reset(const_cast<OGRSpatialReference *>(from));
    if (m_from != nullptr)
        m_from->Reference();
    m_isSelected = true;
    return IENC_OK;
}

ienc_status EditReprojector::Apply(OGRGeometry &geometry, const OGRSpatialReference *cellCrs,
                                   const ienc_chart &chart, const SavedFeature &saved,
                                   ienc_error *error)
{
    const OGRSpatialReference *from = geometry.getSpatialReference();
    if (cellCrs == nullptr && (m_options.operation != nullptr || m_options.epoch != 0))
        return ienc_fail(error, IENC_INVALID,
                         "the cell's datum is unknown, so neither CT nor EPOCH can apply; name it "
                         "with the open option CRS");
    if (cellCrs != nullptr) {
        if (!m_isSelected || from != m_from.get() || (from == cellCrs) != m_isFromCell)
            IENC_TRY(Select(from, cellCrs, chart, error));
        OGRGeometryH handle = OGRGeometry::ToHandle(&geometry);
        if (m_area != nullptr &&
            ienc_crs_area_check_geometry(m_area.get(), handle, error) != IENC_OK &&
            !(m_isCellCrs && WasOutside(m_area.get(), *chart.cell, saved().get())))
            return error->status;
        if (m_isTransformed) {
            IENC_TRY(ienc_projector_apply(m_projector.get(), handle, error));
            IENC_TRY(ienc_projector_warn(m_projector.get(), nullptr, chart.path, error));
        }
    }
    geometry.assignSpatialReference(nullptr);
    return IENC_OK;
}

} // namespace inlandenc
