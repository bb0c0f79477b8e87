// Taking edits. Each is checked as it comes, so that a refusal names the feature in hand.
#include <cstdarg>

#include "base/limits.h"
#include "ogr/edit_layer.h"

namespace inlandenc
{
namespace
{

// What a new sounding must have in common with others to share their record.
std::string SoundingKind(const OGRFeature &feature)
{
    const OGRGeometry *geometry = feature.GetGeometryRef();
    const int depth = feature.GetFieldIndex("DEPTH");
    if (geometry == nullptr || wkbFlatten(geometry->getGeometryType()) != wkbPoint)
        return {}; // a multipoint is a record by itself
    std::string kind = feature.GetDefnRef()->GetName();
    for (int i = 0; i < feature.GetFieldCount(); i++)
        if (i != depth && feature.IsFieldSetAndNotNull(i))
            kind.append(CPLSPrintf("\x1f%d=", i)).append(feature.GetFieldAsString(i));
    return kind;
}

int DimensionOf(OGRwkbGeometryType type)
{
    const OGRwkbGeometryType collection = wkbFlatten(OGR_GT_GetCollection(type));
    const OGRwkbGeometryType multi = collection != wkbUnknown ? collection : wkbFlatten(type);
    return multi == wkbMultiPoint                        ? 0
           : OGR_GT_IsSubClassOf(multi, wkbMultiCurve)   ? 1
           : OGR_GT_IsSubClassOf(multi, wkbMultiSurface) ? 2
                                                         : -1;
}

bool HasGeometry(const OGRFeature &feature)
{
    return feature.GetGeometryRef() != nullptr && !feature.GetGeometryRef()->IsEmpty();
}

bool SameCourse(const OGRFeature &saved, const OGRFeature &edited)
{
    return HasGeometry(saved) && saved.GetGeometryRef()->getDimension() > 0 &&
           saved.IsFieldSetAndNotNull(saved.GetFieldIndex("LNAM")) &&
           saved.GetGeometryRef()->Equals(edited.GetGeometryRef());
}

} // namespace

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
    CPLError(CE_Failure, CPLE_AppDefined, "%s: layer %s: %s", m_session.Chart().path,
             GetDescription(), cause.c_str());
    return false;
}

bool EditLayer::CheckEditable() const
{
    if (!m_session.Writable())
        return Refuse("the cell cannot be rewritten where it is; copy it to a folder");
    return m_holdsClass || Refuse("it cannot be edited in place; leave it out, or write a new cell "
                                  "(ogr2ogr without -update, -append and -overwrite)");
}

// Where a faulty cell repeats an RCID, the reader gives FIDs that name no record.
bool EditLayer::CheckNumbered(GIntBig fid) const
{
    return Place::Of(fid).point <= IENC_MAX_VERTICES ||
           Refuse("this feature shares its RCID with another; rebuild the cell with ogr2ogr");
}

// No update can change who a feature is, nor its primitive.
bool EditLayer::KeepIdentity(OGRFeature &feature, const OGRFeature &old) const
{
    const GIntBig fid = old.GetFID();
    for (const char *name : {"RCID", "OBJL", "LNAM"}) {
        const int was = old.GetFieldIndex(name), now = feature.GetFieldIndex(name);
        if (!old.IsFieldSetAndNotNull(was))
            continue;
        const std::string value = old.GetFieldAsString(was);
        if (feature.IsFieldSetAndNotNull(now) &&
            !EQUAL(feature.GetFieldAsString(now), value.c_str()))
            return Refuse("feature " CPL_FRMT_GIB ": %s cannot change; delete it and add another",
                          fid, name);
        feature.SetField(now, value.c_str());
    }
    if (HasGeometry(old) && (!HasGeometry(feature) || feature.GetGeometryRef()->getDimension() !=
                                                          old.GetGeometryRef()->getDimension()))
        return Refuse("feature " CPL_FRMT_GIB ": it must keep a geometry like its %s", fid,
                      old.GetGeometryRef()->getGeometryName());
    return true;
}

bool EditLayer::Reproject(OGRGeometry &geometry)
{
    const OGRSpatialReference *from = geometry.getSpatialReference();
    const OGRSpatialReference *into = GetSpatialRef();
    if (from == nullptr)
        from = m_inputCrs.get();
    if (from != nullptr && into != nullptr && from != into) {
        if (from != m_transformedCrs.get()) {
            m_transformedCrs.reset(const_cast<OGRSpatialReference *>(from));
            m_transformedCrs->Reference();
            // As in the writer and GDAL's other drivers, x is longitude or easting in any CRS.
            OGRSpatialReference plain(*from);
            plain.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
            m_transformation.reset(OGRCreateCoordinateTransformation(&plain, into));
        }
        if (m_transformation == nullptr ||
            geometry.transform(m_transformation.get()) != OGRERR_NONE)
            return Refuse("a geometry cannot be transformed to the cell's CRS");
    }
    geometry.assignSpatialReference(nullptr);
    return true;
}

bool EditLayer::FitGeometry(OGRFeature &feature)
{
    if (!HasGeometry(feature))
        return true;
    OGRGeometry &geometry = *feature.GetGeometryRef();
    const int dimension = DimensionOf(GetGeomType());
    if (dimension >= 0 && dimension != geometry.getDimension())
        return Refuse("it holds the type %s, not a %s", OGRGeometryTypeToName(GetGeomType()),
                      geometry.getGeometryName());
    return Reproject(geometry);
}

bool EditLayer::CheckContent(const Edit &edit) const
{
    ienc_error error;
    const ienc_edit content = edit.At({});
    const bool sound = ienc_edit_check(&m_session.Chart(), &content, &error) == IENC_OK;
    if (!sound)
        ReportError(error);
    return sound;
}

OGRErr EditLayer::ICreateFeature(OGRFeature *feature)
{
    if (!CheckEditable())
        return OGRERR_FAILURE;
    m_session.Refresh();
    auto stored = std::make_shared<OGRFeature>(AllFields());
    stored->SetFrom(feature);
    const int number = stored->GetFieldIndex("RCID");
    stored->UnsetField(number);
    const Edit edit{this, stored, true};
    if (!FitGeometry(*stored) || !CheckContent(edit))
        return OGRERR_FAILURE;

    const bool isSounding = ienc_edit_is_sounding(&m_session.Chart(), GetDescription(),
                                                  OGRFeature::ToHandle(stored.get()));
    const Place place = m_session.Allot(isSounding ? SoundingKind(*stored) : std::string());
    stored->SetField(number, static_cast<GIntBig>(place.record));
    stored->SetFID(place.Fid());
    feature->SetFID(place.Fid());
    m_session.Put(place, edit);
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

    std::shared_ptr<OGRFeature> stored = Convert(*old, AllFields());
    stored->SetFrom(feature);
    stored->SetFID(fid);
    if (!CheckNumbered(fid) || !KeepIdentity(*stored, *old) || !FitGeometry(*stored))
        return OGRERR_FAILURE;
    const auto saved = Saved(fid);
    const Edit edit{this, stored, saved == nullptr,
                    saved != nullptr && SameCourse(*saved, *stored)};
    if (!CheckContent(edit))
        return OGRERR_FAILURE;
    m_session.Put(Place::Of(fid), edit);
    return OGRERR_NONE;
}

OGRErr EditLayer::DeleteFeature(GIntBig fid)
{
    if (!CheckEditable())
        return OGRERR_FAILURE;
    m_session.Refresh();
    fid = m_session.Follow(fid);
    if (Current(fid) == nullptr)
        return OGRERR_NON_EXISTING_FEATURE;
    if (!CheckNumbered(fid))
        return OGRERR_FAILURE;
    m_session.Put(Place::Of(fid), {this, nullptr, Saved(fid) == nullptr});
    return OGRERR_NONE;
}

OGRErr EditLayer::DeleteAll()
{
    if (!CheckEditable())
        return OGRERR_FAILURE;
    SetAttributeFilter(nullptr);
    SetSpatialFilter(nullptr);
    for (const auto &feature : *this)
        if (DeleteFeature(feature->GetFID()) != OGRERR_NONE)
            return OGRERR_FAILURE;
    return OGRERR_NONE;
}

OGRErr EditLayer::AddField(const OGRFieldDefn &field)
{
    if (!CheckEditable() || (m_definition->GetFieldIndex(field.GetNameRef()) >= 0 &&
                             !Refuse("it has a field %s already", field.GetNameRef())))
        return OGRERR_FAILURE;
    m_definition->AddFieldDefn(&field);
    m_allFields.reset();
    m_reading.sameFields = false;
    return OGRERR_NONE;
}

OGRErr EditLayer::SyncToDisk()
{
    return m_session.InTransaction() || m_session.Save() ? OGRERR_NONE : OGRERR_FAILURE;
}

} // namespace inlandenc
