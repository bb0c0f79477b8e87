// One merged layer of an exchange set.
#ifndef IENC_OGR_SET_LAYER_H
#define IENC_OGR_SET_LAYER_H

#include "merge/set.h"
#include "ogr/compat.h"

namespace inlandenc
{

class SetLayer final : public CompatLayer
{
  public:
    // Layer number `index` of `schema`, which is the set's own or that of one of its classes.
    SetLayer(ienc_set &set, const ienc_schema &schema, int index);
    ~SetLayer() override;
    CPL_DISALLOW_COPY_ASSIGN(SetLayer)

    IENC_CONST_312 OGRFeatureDefn *GetLayerDefn() IENC_CONST_312 override { return m_definition; }
    int TestCapability(const char *capability) IENC_CONST_312 override;

    void ResetReading() override { ienc_set_cursor_rewind(&m_cursor); }
    OGRFeature *GetNextFeature() override;
    OGRFeature *GetFeature(GIntBig fid) override;
    GIntBig GetFeatureCount(int force) override;

  protected:
    OGRErr Extent(OGREnvelope *extent, bool force) override;
    void SpatialFilterChanged() override;

  private:
    bool KnowsExtent() const { return !m_cursor.set->survey.has_many_crss; }

    ienc_set_cursor m_cursor{};
    OGRFeatureDefn *m_definition;
    GIntBig m_featureCount = 0;
    OGREnvelope m_extent;
};

} // namespace inlandenc

#endif
