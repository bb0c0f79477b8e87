#include "ogr/stock_layer.h"

#include <algorithm>

#include "ogr/stock_errors.h"

namespace inlandenc
{
namespace
{

OGRFeatureDefn *CopyDefinition(OGRLayer &source, const StockLayerPlan &plan,
                               const std::shared_ptr<LazyCrs> &crs)
{
    auto *definition = new OGRFeatureDefn(plan.name.c_str());
    definition->Reference();
    definition->SetGeomType(wkbNone);
    if (plan.geometryType != wkbNone)
        definition->AddGeomFieldDefn(std::make_unique<LazyGeometryField>(plan.geometryType, crs));
    const OGRFeatureDefn *stock = source.GetLayerDefn();
    for (int field = 0; field < stock->GetFieldCount(); field++)
        definition->AddFieldDefn(stock->GetFieldDefn(field));
    return definition;
}

} // namespace

StockLayer::StockLayer(OGRLayer &source, StockLayerPlan plan, const StockContext &context)
    : m_source(source), m_plan(std::move(plan)), m_crs(*context.crs),
      m_definition(CopyDefinition(source, m_plan, context.crs)),
      m_fields(context, *m_definition, m_plan.classes, m_plan.bound)
{
    SetDescription(m_plan.name.c_str());
}

int StockLayer::TestCapability(const char *capability) IENC_CONST_312
{
    if (EQUAL(capability, OLCFastFeatureCount) && (IsFiltered() || m_plan.fids))
        return !IsFiltered();
    // GDAL's layer also claims that it can be written.
    if (EQUAL(capability, OLCSequentialWrite))
        return FALSE;
    const StockErrors errors;
    return m_source.TestCapability(capability);
}

void StockLayer::ResetReading()
{
    m_nextFid = 0;
    if (!m_plan.fids)
        m_source.ResetReading();
}

OGRFeatureUniquePtr StockLayer::NextOfSource()
{
    const StockErrors errors;
    if (!m_plan.fids)
        return OGRFeatureUniquePtr(m_source.GetNextFeature());
    if (m_nextFid == m_plan.fids->size())
        return nullptr;
    return OGRFeatureUniquePtr(m_source.GetFeature((*m_plan.fids)[m_nextFid++]));
}

OGRFeatureUniquePtr StockLayer::Complete(OGRFeatureUniquePtr stock) const
{
    if (stock == nullptr)
        return nullptr;
    OGRFeatureUniquePtr feature(OGRFeature::CreateFeature(m_definition.get()));
    if (feature == nullptr)
        return nullptr;
    feature->SetFID(stock->GetFID());
    for (int field = 0; field < stock->GetFieldCount(); field++)
        if (stock->IsFieldSet(field))
            feature->SetField(field, stock->GetRawFieldRef(field));
    if (OGRGeometry *geometry = stock->StealGeometry()) {
        geometry->assignSpatialReference(m_crs.Get());
        feature->SetGeometryDirectly(geometry);
    }
    m_fields.Repair(*feature);
    return feature;
}

OGRFeature *StockLayer::GetNextFeature()
{
    while (OGRFeatureUniquePtr feature = Complete(NextOfSource()))
        if (PassesFilters(*feature))
            return feature.release();
    return nullptr;
}

OGRFeature *StockLayer::GetFeature(GIntBig fid)
{
    if (m_plan.fids && !std::binary_search(m_plan.fids->begin(), m_plan.fids->end(), fid))
        return nullptr;
    const StockErrors errors;
    return Complete(OGRFeatureUniquePtr(m_source.GetFeature(fid))).release();
}

GIntBig StockLayer::GetFeatureCount(int force)
{
    if (IsFiltered())
        return OGRLayer::GetFeatureCount(force);
    if (m_plan.fids)
        return static_cast<GIntBig>(m_plan.fids->size());
    const StockErrors errors;
    return m_source.GetFeatureCount(force);
}

OGRErr StockLayer::RefuseEdit() const
{
    CPLError(CE_Failure, CPLE_NotSupported,
             "layer %s: LAYOUT=S57 is read-only; edit with LAYOUT=GIS", GetDescription());
    return OGRERR_UNSUPPORTED_OPERATION;
}

OGRErr StockLayer::Extent(OGREnvelope *extent, bool force)
{
    const StockErrors errors;
    return m_source.GetExtent(extent, force);
}

} // namespace inlandenc
