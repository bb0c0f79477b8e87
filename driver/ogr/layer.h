// One layer of the GIS layout.
#ifndef IENC_OGR_LAYER_H
#define IENC_OGR_LAYER_H

#include <memory>
#include <unordered_map>
#include <vector>

#include "layout/row.h"
#include "ogr/compat.h"
#include "ogr/crs.h"
#include "ogr/geometry.h"
#include "style/styler.h"

namespace inlandenc
{

class CellLayer final : public CompatLayer
{
  public:
    // The layers of a dataset share its `reader`.
    CellLayer(ienc_row_reader &reader, const ienc_layer &layer, std::shared_ptr<LazyCrs> crs,
              ienc_styler *styler);

    const ienc_layer &Description() const { return m_layer; }

    const char *GetName() IENC_CONST_312 override { return m_layer.name; }
    OGRwkbGeometryType GetGeomType() IENC_CONST_312 override { return m_layer.geometry_type; }
    IENC_CONST_312 OGRFeatureDefn *GetLayerDefn() IENC_CONST_312 override { return Definition(); }
    int TestCapability(const char *capability) IENC_CONST_312 override;

    void ResetReading() override { m_next = 0; }
    OGRFeature *GetNextFeature() override;
    OGRErr SetNextByIndex(GIntBig index) override;
    OGRFeature *GetFeature(GIntBig fid) override;
    GIntBig GetFeatureCount(int force) override;

  protected:
    OGRErr Extent(OGREnvelope *extent, bool force) override;
    void SpatialFilterChanged() override;
    void IgnoredFieldsChanged() override;

  private:
    void MakeDefinition() const;
    OGRFeatureDefn *Definition() const;
    const std::vector<ienc_box> &Boxes();

    // Null after an error. A filter needs the `whole` feature, ignored fields too.
    std::unique_ptr<OGRFeature> Make(const ienc_row &row, bool whole);
    bool SetValues(OGRFeature &feature, const ienc_row &row, bool whole, ienc_error &error);
    bool SetGeometry(OGRFeature &feature, const ienc_row &row, ienc_error &error);
    const char *Style(const ienc_row &row);

    const ienc_layer &m_layer;
    const ienc_cell &m_cell;
    std::shared_ptr<LazyCrs> m_crs;
    ienc_styler *m_styler;
    const ienc_layer_style *m_style = nullptr;
    uint8_t m_stylePrimitive = IENC_PRIMITIVE_ANY;
    ienc_row_reader &m_reader;
    GeometryMaker m_maker;
    bool m_collections;
    size_t m_next = 0;

    // Each is made when it is first needed.
    mutable Counted<CompatDefinition> m_definition;
    std::vector<ienc_box> m_boxes;
    std::unordered_map<GIntBig, size_t> m_rowsByFid;

    ienc_box m_window{};         // around the spatial filter
    std::vector<bool> m_ignored; // by field; empty if nothing is ignored
    bool m_geometryIgnored = false;
};

} // namespace inlandenc

#endif
