// A layer of GDAL's S57 driver, with the values that the driver loses.
#ifndef IENC_OGR_STOCK_LAYER_H
#define IENC_OGR_STOCK_LAYER_H

#include <optional>
#include <vector>

#include "ogr/compat.h"
#include "ogr/stock_fields.h"

namespace inlandenc
{

struct StockLayerPlan {
    std::string name;
    OGRwkbGeometryType geometryType = wkbUnknown;
    std::set<int> classes; // none in the layers of the header and the primitives

    // For one class of GDAL's layer Generic: its features, ascending, and its definition if any.
    std::optional<std::vector<GIntBig>> fids;
    const ienc_class_def *bound = nullptr;
};

class StockLayer final : public CompatLayer
{
  public:
    // `source` and `context` outlive the layer.
    StockLayer(OGRLayer &source, StockLayerPlan plan, const StockContext &context);

    IENC_CONST_312 OGRFeatureDefn *GetLayerDefn() IENC_CONST_312 override
    {
        return m_definition.get();
    }
    int TestCapability(const char *capability) IENC_CONST_312 override;
    void ResetReading() override;
    OGRFeature *GetNextFeature() override;
    OGRFeature *GetFeature(GIntBig fid) override;
    GIntBig GetFeatureCount(int force) override;

  private:
    OGRErr ICreateFeature(OGRFeature *) override { return RefuseEdit(); }
    OGRErr ISetFeature(OGRFeature *) override { return RefuseEdit(); }
    OGRErr DeleteFeature(GIntBig) override { return RefuseEdit(); }
    OGRErr RefuseEdit() const;
    OGRErr Extent(OGREnvelope *extent, bool force) override;
    OGRFeatureUniquePtr NextOfSource();
    OGRFeatureUniquePtr Complete(OGRFeatureUniquePtr stock) const;

    OGRLayer &m_source;
    const StockLayerPlan m_plan;
    LazyCrs &m_crs;
    const Counted<OGRFeatureDefn> m_definition;
    const StockFields m_fields;
    size_t m_nextFid = 0; // an index into the plan's `fids`
};

} // namespace inlandenc

#endif
