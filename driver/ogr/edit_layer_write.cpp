// Accepts edits. Each is checked at once, so that an error names the current feature.
#include <cstdarg>

#include "edit/depth.h"
#include "edit/identity.h"
#include "ogr/edit_layer.h"

namespace inlandenc
{

OGRFeatureDefn *EditLayer::AllFields()
{
    const auto &cell = m_session.State().cell;
    if (m_allFields == nullptr || m_allFieldsOf.lock() != cell) {
        m_allFields = Hold(m_definition->Clone());
        m_allFieldsOf = cell;
        if (m_allFields->GetGeomFieldCount() > 0)
            m_allFields->GetGeomFieldDefn(0)->SetSpatialRef(nullptr);
        OGRLayer *saved = SavedLayer();
        for (int i = 0; saved != nullptr && i < saved->GetLayerDefn()->GetFieldCount(); i++) {
            const OGRFieldDefn *field = saved->GetLayerDefn()->GetFieldDefn(i);
            if (m_allFields->GetFieldIndex(field->GetNameRef()) < 0)
                m_allFields->AddFieldDefn(field);
        }
        // A new layer shows only the fields that it was given, as OGR's callers expect.
        for (const char *key : {"RCID", "OBJL", "LNAM"}) {
            const OGRFieldDefn field(key, EQUAL(key, "LNAM") ? OFTString : OFTInteger);
            if (m_allFields->GetFieldIndex(key) < 0)
                m_allFields->AddFieldDefn(&field);
        }
    }
    return m_allFields.get();
}

std::shared_ptr<const OGRFeature>
EditLayer::WithAllFields(std::shared_ptr<const OGRFeature> feature)
{
    if (feature->GetDefnRef() == AllFields())
        return feature;
    return Convert(*feature, AllFields());
}

bool EditLayer::Refuse(const char *format, ...) const
{
    va_list arguments;
    va_start(arguments, format);
    const CPLString cause = CPLString().vPrintf(format, arguments);
    va_end(arguments);
    m_session.NoteRefusal(GetDescription());
    CPLError(CE_Failure, CPLE_AppDefined, "%s: layer %s: %s", m_session.Chart().path,
             GetDescription(), cause.c_str());
    return false;
}

bool EditLayer::CheckEditable() const
{
    if (!m_session.Writable())
        return Refuse("the cell cannot be rewritten where it is; copy it to a folder");
    return m_holdsClass ||
           Refuse("it cannot be edited in place; leave it out, or write a new cell to another path "
                  "(ogr2ogr without -update, -append and -overwrite)");
}

bool EditLayer::Passes(ienc_status status, const ienc_error &error) const
{
    return status == IENC_OK || Refuse("%s", error.message);
}

bool EditLayer::Reproject(OGRGeometry &geometry, GIntBig fid)
{
    if (geometry.getSpatialReference() == nullptr)
        geometry.assignSpatialReference(m_inputCrs.get());
    const auto saved = [&] { return fid != OGRNullFID ? Saved(fid) : nullptr; };
    ienc_error error;
    return Passes(
        m_session.Reprojector().Apply(geometry, GetSpatialRef(), m_session.Chart(), saved, &error),
        error);
}

bool EditLayer::FitGeometry(OGRFeature &feature)
{
    OGRGeometry *geometry = feature.GetGeometryRef();
    ienc_error error;
    return geometry == nullptr || geometry->IsEmpty() ||
           (Passes(ienc_identity_check_primitive(OGRGeometry::ToHandle(geometry), GetGeomType(),
                                                 &error),
                   error) &&
            Reproject(*geometry, feature.GetFID()));
}

// A feature that was deleted may come back with the faults that its producer gave it.
bool EditLayer::IsAddedAgain(ienc_edit edit) const
{
    edit.record = ienc_edit_find_namesake(&m_session.Chart(), edit.feature);
    const ienc_pending_edit *last = FindEdit(m_session.State(), edit.record);
    edit.same_geometry =
        ienc_identity_has_same_geometry(Handle(Saved(edit.record).get()), edit.feature);
    ienc_error error;
    return last != nullptr && last->edit.feature == nullptr &&
           ienc_edit_check(&m_session.Chart(), &edit, &error) == IENC_OK;
}

// A null `feature` deletes, and OGRNullFID adds. Gives the FID, or OGRNullFID after a CPLError.
GIntBig EditLayer::Put(GIntBig fid, std::unique_ptr<OGRFeature> feature)
{
    ienc_error error;
    if (fid != OGRNullFID && !Passes(ienc_identity_check_fid(fid, &error), error))
        return OGRNullFID;
    const auto saved = fid != OGRNullFID ? Saved(fid) : nullptr;
    ienc_edit edit{ienc_fid_record(fid), ienc_fid_point(fid), GetDescription(),
                   Handle(feature.get()), false};
    if (feature != nullptr) {
        feature->SetFID(fid);
        if (!FitGeometry(*feature))
            return OGRNullFID;
        edit.same_geometry = ienc_identity_has_same_geometry(Handle(saved.get()), edit.feature);
        if (ienc_edit_check(&m_session.Chart(), &edit, &error) != IENC_OK &&
            (saved != nullptr || !IsAddedAgain(edit))) {
            m_session.NoteRefusal(GetDescription());
            ReportError(error);
            return OGRNullFID;
        }
    }
    edit.feature = Handle(feature.release());
    return m_session.Put({edit, this, saved == nullptr});
}

OGRErr EditLayer::ICreateFeature(OGRFeature *feature)
{
    if (!CheckEditable())
        return OGRERR_FAILURE;
    m_session.Refresh();
    auto stored = std::make_unique<OGRFeature>(AllFields());
    stored->SetFrom(feature);
    stored->UnsetField(stored->GetFieldIndex("RCID"));
    const GIntBig fid = Put(OGRNullFID, std::move(stored));
    if (fid == OGRNullFID)
        return OGRERR_FAILURE;
    feature->SetFID(fid);
    return OGRERR_NONE;
}

OGRErr EditLayer::ISetFeature(OGRFeature *feature)
{
    if (!CheckEditable())
        return OGRERR_FAILURE;
    m_session.Refresh();
    const GIntBig fid = m_session.Follow(feature->GetFID());
    const auto old = Current(fid);
    if (old == nullptr)
        return OGRERR_NON_EXISTING_FEATURE;
    auto stored = Convert(*old, AllFields());
    stored->SetFrom(feature);
    ienc_edit_settle_depth(&m_session.Chart(), Handle(stored.get()), Handle(old.get()));
    ienc_error error;
    return Passes(ienc_identity_keep(Handle(stored.get()), Handle(old.get()), &error), error) &&
                   Put(fid, std::move(stored)) != OGRNullFID
               ? OGRERR_NONE
               : OGRERR_FAILURE;
}

OGRErr EditLayer::DeleteFeature(GIntBig fid)
{
    if (!CheckEditable())
        return OGRERR_FAILURE;
    m_session.Refresh();
    fid = m_session.Follow(fid);
    if (Current(fid) == nullptr)
        return OGRERR_NON_EXISTING_FEATURE;
    return Put(fid, nullptr) != OGRNullFID ? OGRERR_NONE : OGRERR_FAILURE;
}

OGRErr EditLayer::DeleteAll()
{
    if (!CheckEditable())
        return OGRERR_FAILURE;
    SetAttributeFilter(nullptr);
    SetSpatialFilter(nullptr);
    m_session.NoteDeletion(GetDescription(), GetFeatureCount(TRUE));
    for (const auto &feature : *this)
        if (DeleteFeature(feature->GetFID()) != OGRERR_NONE)
            return OGRERR_FAILURE;
    return OGRERR_NONE;
}

OGRErr EditLayer::AddField(const OGRFieldDefn &field)
{
    if (!CheckEditable())
        return OGRERR_FAILURE;
    // Programs that copy a layer create all its fields, and some of them are always there.
    if (const int index = m_definition->GetFieldIndex(field.GetNameRef()); index >= 0)
        return index < m_definition->GetFieldCount() - m_addedFields ||
                       Refuse("it has a field %s already", field.GetNameRef())
                   ? OGRERR_NONE
                   : OGRERR_FAILURE;
    m_definition->AddFieldDefn(&field);
    FieldsChanged(+1);
    m_session.OnUndo([this] {
        m_definition->DeleteFieldDefn(m_definition->GetFieldCount() - 1);
        FieldsChanged(-1);
    });
    return OGRERR_NONE;
}

void EditLayer::FieldsChanged(int added)
{
    m_addedFields += added;
    m_allFields.reset();
    m_reading.sameFields = false;
}

OGRErr EditLayer::SyncToDisk()
{
    return m_session.Flush(false) ? OGRERR_NONE : OGRERR_FAILURE;
}

} // namespace inlandenc
