// Reading a layer that is being edited.
#include "ogr/edit_layer.h"

namespace inlandenc
{

EditLayer::Definition EditLayer::Hold(OGRFeatureDefn *definition)
{
    definition->Reference();
    return Definition(definition);
}

EditLayer::EditLayer(EditSession &session, CellLayer &saved)
    : m_session(session), m_definition(Hold(saved.GetLayerDefn()->Clone())),
      m_holdsClass(saved.Description().kind == IENC_LAYER_CLASS)
{
    SetDescription(saved.GetName());
    SetMetadata(saved.GetMetadata());
}

EditLayer::EditLayer(EditSession &session, const char *name, OGRwkbGeometryType type,
                     const OGRSpatialReference *inputCrs, OGRSpatialReference *cellCrs)
    : m_session(session), m_definition(Hold(new OGRFeatureDefn(name))), m_holdsClass(true),
      m_inputCrs(inputCrs != nullptr ? inputCrs->Clone() : nullptr)
{
    SetDescription(name);
    m_definition->SetGeomType(type);
    if (type != wkbNone)
        m_definition->GetGeomFieldDefn(0)->SetSpatialRef(cellCrs);
}

// OGR promises that a geometry's CRS is the very object that its field has.
static void ShareCrs(OGRFeature &feature)
{
    if (OGRGeometry *geometry = feature.GetGeometryRef())
        geometry->assignSpatialReference(feature.GetGeomFieldDefnRef(0)->GetSpatialRef());
}

std::unique_ptr<OGRFeature> EditLayer::Convert(const OGRFeature &feature, OGRFeatureDefn *into)
{
    auto copy = std::make_unique<OGRFeature>(into);
    copy->SetFrom(&feature);
    copy->SetFID(feature.GetFID());
    ShareCrs(*copy);
    return copy;
}

// Null if the file has no feature of this layer.
OGRLayer *EditLayer::SavedLayer() const
{
    return m_session.State().cell->GetLayerByName(GetDescription());
}

// The saved layer, if it gives the same answers as this one.
OGRLayer *EditLayer::UneditedLayer()
{
    m_session.Refresh();
    return !m_session.State().IsEdited() ? SavedLayer() : nullptr;
}

std::shared_ptr<const OGRFeature> EditLayer::Saved(GIntBig fid) const
{
    OGRLayer *saved = SavedLayer();
    return std::shared_ptr<const OGRFeature>(saved != nullptr ? saved->GetFeature(fid) : nullptr);
}

std::shared_ptr<const OGRFeature> EditLayer::Current(GIntBig fid) const
{
    const ienc_pending_edit *edit = FindEdit(m_session.State(), fid);
    if (edit != nullptr && edit->owner == this)
        return Borrow(*edit);
    // The edit may have come through another name of the same class.
    const auto saved = Saved(fid);
    return edit != nullptr && saved != nullptr ? Borrow(*edit) : saved;
}

const ienc_pending_edit *EditLayer::FindEdit(const CellState &state, GIntBig fid) const
{
    return m_holdsClass ? ienc_pending_find(state.pending.get(), fid) : nullptr;
}

int EditLayer::TestCapability(const char *capability) IENC_CONST_312
{
    for (const char *writing :
         {OLCSequentialWrite, OLCRandomWrite, OLCDeleteFeature, OLCCreateField})
        if (EQUAL(capability, writing))
            return m_holdsClass && m_session.Writable();
    if (EQUAL(capability, OLCRandomRead) || EQUAL(capability, OLCStringsAsUTF8) ||
        EQUAL(capability, OLCZGeometries))
        return TRUE;
    const bool counts = EQUAL(capability, OLCFastFeatureCount) && !IsFiltered();
    if (!counts && !EQUAL(capability, OLCFastGetExtent) && !EQUAL(capability, OLCFastSpatialFilter))
        return FALSE;
    const auto saved = SavedLayer();
    return !m_session.State().IsEdited() && saved != nullptr && saved->TestCapability(capability);
}

void EditLayer::StartReading()
{
    m_session.Refresh();
    m_reading.state = m_session.State();
    m_reading.saved = SavedLayer();
    if (m_reading.saved == nullptr)
        return;
    m_reading.sameFields = m_definition->IsSame(m_reading.saved->GetLayerDefn());
    // An edit may have moved a feature into the filter, so then all must be looked at.
    m_reading.saved->SetSpatialFilter(!m_reading.state.IsEdited() ? m_poFilterGeom : nullptr);
    m_reading.saved->ResetReading();
}

std::unique_ptr<OGRFeature> EditLayer::NextSaved()
{
    while (m_reading.saved != nullptr) {
        std::unique_ptr<OGRFeature> feature(m_reading.saved->GetNextFeature());
        if (feature == nullptr)
            break;
        const ienc_pending_edit *edit = FindEdit(m_reading.state, feature->GetFID());
        if (edit == nullptr && m_reading.sameFields) {
            feature->SetFDefnUnsafe(m_definition.get());
            ShareCrs(*feature);
            return feature;
        }
        if (edit == nullptr || edit->edit.feature != nullptr)
            return Convert(edit != nullptr ? *Borrow(*edit) : *feature, m_definition.get());
    }
    if (m_reading.saved != nullptr)
        m_reading.saved->SetSpatialFilter(nullptr);
    m_reading.saved = nullptr;
    return nullptr;
}

std::unique_ptr<OGRFeature> EditLayer::NextNew()
{
    const auto &edits = m_reading.state.pending->edits;
    while (m_reading.nextEdit < edits.count) {
        const ienc_pending_edit &edit = edits.items[m_reading.nextEdit++];
        if (edit.is_new && edit.owner == this && edit.edit.feature != nullptr)
            return Convert(*Borrow(edit), m_definition.get());
    }
    return nullptr;
}

OGRFeature *EditLayer::GetNextFeature()
{
    if (m_reading.state.cell == nullptr)
        StartReading();
    for (;;) {
        auto feature = NextSaved();
        if (feature == nullptr && (feature = NextNew()) == nullptr)
            return nullptr;
        if (PassesFilters(*feature))
            return feature.release();
    }
}

OGRFeature *EditLayer::GetFeature(GIntBig fid)
{
    m_session.Refresh();
    const auto feature = Current(m_session.Follow(fid));
    return feature != nullptr ? Convert(*feature, m_definition.get()).release() : nullptr;
}

GIntBig EditLayer::GetFeatureCount(int force)
{
    OGRLayer *saved = UneditedLayer();
    if (saved == nullptr || IsFiltered() || saved->GetSpatialFilter() != nullptr)
        return OGRLayer::GetFeatureCount(force);
    return saved->GetFeatureCount(force);
}

void EditLayer::SpatialFilterChanged()
{
    if (GetGeomType() == wkbNone) // as in the read driver
        InstallFilter(nullptr);
    ResetReading();
}

OGRErr EditLayer::Extent(OGREnvelope *extent, bool force)
{
    OGRLayer *saved = UneditedLayer();
    return saved != nullptr ? saved->GetExtent(extent, force) : CompatLayer::Extent(extent, force);
}

} // namespace inlandenc
