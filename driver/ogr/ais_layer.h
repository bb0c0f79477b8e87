// A layer of an AIS log. Features are numbered from 1 in the order in which they are read.
#ifndef IENC_OGR_AIS_LAYER_H
#define IENC_OGR_AIS_LAYER_H

#include <memory>
#include <optional>

#include "ais/source.h"
#include "ogr/compat.h"

namespace inlandenc
{

class AISLayer final : public CompatLayer
{
  public:
    // `source` must outlive the layer.
    AISLayer(ienc_ais_source *source, const ienc_ais_layer &layer, OGRSpatialReference *crs,
             bool withDomains);

    IENC_CONST_312 OGRFeatureDefn *GetLayerDefn() IENC_CONST_312 override
    {
        return m_definition.get();
    }
    int TestCapability(const char *capability) IENC_CONST_312 override;
    void ResetReading() override { m_reading = Pass(); }
    OGRFeature *GetNextFeature() override;
    OGRFeature *GetFeature(GIntBig id) override;
    GIntBig GetFeatureCount(int force) override;

  protected:
    OGRErr Extent(OGREnvelope *extent, bool force) override;

  private:
    struct Pass {
        std::unique_ptr<ienc_ais_cursor, void (*)(ienc_ais_cursor *)> cursor{nullptr,
                                                                             ienc_ais_cursor_close};
        GIntBig count = 0;
        bool failed = false;
    };
    struct Totals {
        GIntBig count = 0;
        OGREnvelope extent;
    };

    const ienc_ais_row *NextRow(Pass &pass) const;
    std::unique_ptr<OGRFeature> MakeFeature(const ienc_ais_row &row, GIntBig id) const;
    bool FindTotals(bool force);

    ienc_ais_source *m_source;
    const ienc_ais_layer &m_layer;
    OGRSpatialReference *m_crs; // held by the definition, if it has a geometry
    const Counted<OGRFeatureDefn> m_definition;
    Pass m_reading;
    Pass m_lookup; // of GetFeature, so that rising identifiers cost one pass in all
    std::optional<Totals> m_totals;
};

} // namespace inlandenc

#endif
