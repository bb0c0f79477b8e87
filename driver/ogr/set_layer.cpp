#include "ogr/set_layer.h"

namespace inlandenc
{

SetLayer::SetLayer(ienc_set &set, const ienc_schema &schema, int index)
{
    OGRLayer *model = GDALDataset::FromHandle(ienc_schema_dataset(&schema))->GetLayer(index);
    m_definition = model->GetLayerDefn();
    m_cursor.set = &set;
    m_cursor.schema = &schema;
    m_cursor.layer = index;
    OGRLayer::SetDescription(m_definition->GetName());
    OGRLayer::SetMetadata(model->GetMetadata());
    OGRLayer::SetMetadataItem(OLMD_FID64, "YES");

    const ienc_layer_sources sources = ienc_schema_sources(&schema, index);
    ienc_array_for (const ienc_layer_source, source, &sources) {
        m_featureCount += source->feature_count;
        if (source->has_extent)
            m_extent.Merge(source->extent);
    }
}

SetLayer::~SetLayer()
{
    ienc_set_cursor_free(&m_cursor);
}

int SetLayer::TestCapability(const char *capability) IENC_CONST_312
{
    if (EQUAL(capability, OLCFastFeatureCount))
        return !IsFiltered();
    if (EQUAL(capability, OLCFastGetExtent))
        return KnowsExtent();
    return EQUAL(capability, OLCStringsAsUTF8) || EQUAL(capability, OLCRandomRead) ||
           EQUAL(capability, OLCFastSpatialFilter) || EQUAL(capability, OLCZGeometries);
}

OGRFeature *SetLayer::GetNextFeature()
{
    for (;;) {
        OGRFeatureH handle = nullptr;
        ienc_error error;
        if (ienc_set_cursor_next(&m_cursor, &handle, &error) != IENC_OK)
            ReportError(error);
        std::unique_ptr<OGRFeature> feature(OGRFeature::FromHandle(handle));
        if (feature == nullptr || PassesFilters(*feature))
            return feature.release();
    }
}

OGRFeature *SetLayer::GetFeature(GIntBig fid)
{
    OGRFeatureH handle = nullptr;
    ienc_error error;
    if (ienc_set_cursor_find(&m_cursor, fid, &handle, &error) != IENC_OK)
        ReportError(error);
    return OGRFeature::FromHandle(handle);
}

GIntBig SetLayer::GetFeatureCount(int force)
{
    return IsFiltered() ? OGRLayer::GetFeatureCount(force) : m_featureCount;
}

OGRErr SetLayer::Extent(OGREnvelope *extent, bool force)
{
    if (!KnowsExtent())
        return CompatLayer::Extent(extent, force);
    *extent = m_extent;
    return m_extent.IsInit() ? OGRERR_NONE : OGRERR_FAILURE;
}

void SetLayer::SpatialFilterChanged()
{
    m_cursor.has_window = m_poFilterGeom != nullptr;
    if (m_cursor.has_window)
        m_poFilterGeom->getEnvelope(&m_cursor.window);
}

} // namespace inlandenc
