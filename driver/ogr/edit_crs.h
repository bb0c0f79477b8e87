// Brings the geometry of edits into the cell's CRS.
#ifndef IENC_OGR_EDIT_CRS_H
#define IENC_OGR_EDIT_CRS_H

#include <functional>
#include <memory>

#include "ogr_feature.h"

#include "chart/chart.h"
#include "transform/area.h"
#include "transform/projector.h"

namespace inlandenc
{

// For a cell that is opened only for reading, on which CT and EPOCH have no effect.
void WarnOfUnusedTransformOptions(const char *path, CSLConstList openOptions);

class EditReprojector
{
  public:
    // Reads CT, EPOCH and BALLPARK, which must outlive it. False, after a CPLError, if one is bad.
    bool ReadOptions(const char *path, CSLConstList openOptions);

    // Gives the feature as the file has it, or null. It is called only for a far position.
    using SavedFeature = std::function<std::shared_ptr<const OGRFeature>()>;

    // Takes the geometry from its own CRS to `cellCrs` (or null), and leaves it with none.
    ienc_status Apply(OGRGeometry &geometry, const OGRSpatialReference *cellCrs,
                      const ienc_chart &chart, const SavedFeature &saved, ienc_error *error);

  private:
    struct Release {
        void operator()(OGRSpatialReference *crs) const { crs->Release(); }
        void operator()(ienc_crs_area *area) const { ienc_crs_area_free(area); }
        void operator()(ienc_projector *projector) const { ienc_projector_free(projector); }
    };

    ienc_status Select(const OGRSpatialReference *from, const OGRSpatialReference *cellCrs,
                       const ienc_chart &chart, ienc_error *error);

    ienc_transform_options m_options{};
    std::unique_ptr<ienc_projector, Release> m_projector;

    // The CRS of the last geometry, which may be null, and what follows from it.
    std::unique_ptr<OGRSpatialReference, Release> m_from;
    std::unique_ptr<ienc_crs_area, Release> m_area;
    bool m_isSelected = false, m_isFromCell = false, m_isTransformed = false, m_isCellCrs = false;
};

} // namespace inlandenc

#endif
