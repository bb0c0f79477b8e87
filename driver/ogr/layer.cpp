#include "ogr/layer.h"

#include <utility>

namespace inlandenc
{

// CPLStrdup(), without the three calls that it goes through. Out of memory, both abort.
static char *Copy(const char *text, size_t length)
{
    const size_t size = length + 1;
    void *memory = VSIMalloc(size);
    return memory != nullptr ? static_cast<char *>(memcpy(memory, text, size)) : CPLStrdup(text);
}

CellLayer::CellLayer(ienc_row_reader &reader, const ienc_layer &layer, std::shared_ptr<LazyCrs> crs,
                     ienc_styler *styler)
    : m_layer(layer), m_cell(*reader.layout->chart->cell), m_crs(std::move(crs)), m_styler(styler),
      m_reader(reader), m_maker(m_cell.header),
      m_collections(OGR_GT_IsSubClassOf(layer.geometry_type, wkbGeometryCollection))
{
    OGRLayer::SetDescription(layer.name);
    OGRLayer::SetMetadataItem("DESCRIPTION", layer.title);
    if (layer.class_code == IENC_CLASS_SOUNDG)
        OGRLayer::SetMetadataItem(OLMD_FID64, "YES");
}

void CellLayer::MakeDefinition() const
{
    m_definition.reset(new CompatDefinition(m_layer.name));
    m_definition->Reference();
    m_definition->SetGeomType(wkbNone);
    if (m_layer.geometry_type != wkbNone)
        m_definition->AddGeomFieldDefn(
            std::make_unique<LazyGeometryField>(m_layer.geometry_type, m_crs));

    ienc_array_for (const ienc_field, field, &m_layer.fields) {
        auto made = std::make_unique<OGRFieldDefn>(field->name, field->type);
        made->SetAlternativeName(field->alias);
        if (field->domain != nullptr)
            made->SetDomainName(field->domain);
        m_definition->TakeField(std::move(made));
    }
}

OGRFeatureDefn *CellLayer::Definition() const
{
    if (m_definition == nullptr)
        MakeDefinition();
    return m_definition.get();
}

int CellLayer::TestCapability(const char *capability) IENC_CONST_312
{
    if (EQUAL(capability, OLCFastFeatureCount) || EQUAL(capability, OLCFastSetNextByIndex))
        return !IsFiltered();
    for (const char *always : {OLCRandomRead, OLCFastSpatialFilter, OLCFastGetExtent,
                               OLCIgnoreFields, OLCStringsAsUTF8, OLCZGeometries})
        if (EQUAL(capability, always))
            return TRUE;
    return FALSE;
}

bool CellLayer::SetValues(OGRFeature &feature, const ienc_row &row, bool whole, ienc_error &error)
{
    if (ienc_row_read_values(&m_reader, &row, &error) != IENC_OK)
        return false;
    const bool all = whole || m_ignored.empty();
    ienc_array_for (const ienc_field_value, value, &m_reader.values) {
        const int field = value->field;
        const OGRFieldType type = m_layer.fields.items[field].type;
        if (!all && m_ignored[field])
            continue;
        if (value->null)
            OGR_RawField_SetNull(feature.GetRawFieldRef(field));
        else if (type == OFTInteger)
            feature.SetFieldSameTypeUnsafe(field, static_cast<int>(value->as.integer));
        else if (type == OFTString)
            feature.SetFieldSameTypeUnsafe(field, Copy(value->as.text, value->length));
        else if (type == OFTReal)
            feature.SetFieldSameTypeUnsafe(field, value->as.real);
        else
            feature.SetFieldSameTypeUnsafe(field, static_cast<GIntBig>(value->as.integer));
    }
    return true;
}

bool CellLayer::SetGeometry(OGRFeature &feature, const ienc_row &row, ienc_error &error)
{
    uint8_t primitive;
    if (ienc_row_read_shape(&m_reader, &row, &primitive, &error) != IENC_OK)
        return false;
    if (primitive != IENC_PRIMITIVE_NONE) {
        auto geometry = m_maker.Make(m_reader.shape, primitive, m_collections);
        geometry->assignSpatialReference(m_crs->ForGeometry());
        feature.SetGeomFieldDirectly(0, geometry.release());
    }
    return true;
}

const char *CellLayer::Style(const ienc_row &row)
{
    if (m_layer.kind != IENC_LAYER_CLASS)
        return m_layer.kind == IENC_LAYER_EDGES ? ienc_styler_edge_string(m_styler) : nullptr;
    const ienc_feature &feature = m_cell.features.items[row.feature];
    if (m_style == nullptr || feature.primitive != m_stylePrimitive) {
        m_stylePrimitive = feature.primitive;
        m_style = ienc_styler_layer(m_styler, m_layer.class_code, feature.primitive);
    }
    return m_style != nullptr ? ienc_layer_style_string(m_style, &feature) : nullptr;
}

std::unique_ptr<OGRFeature> CellLayer::Make(const ienc_row &row, bool whole)
{
    auto feature = std::make_unique<OGRFeature>(Definition());
    feature->SetFID(row.fid);
    m_reader.layer = &m_layer;
    const bool drawn = m_layer.geometry_type != wkbNone;
    ienc_error error;
    if (!SetValues(*feature, row, whole, error) ||
        (drawn && (whole || !m_geometryIgnored) && !SetGeometry(*feature, row, error))) {
        ienc_error_locate(&error, "%s", m_reader.layout->chart->path);
        ReportError(error);
        return nullptr;
    }
    // QGIS asks to ignore OGR_STYLE even while it draws by it.
    if (const char *style = drawn ? Style(row) : nullptr)
        feature->SetStyleStringDirectly(Copy(style, strlen(style)));
    return feature;
}

const std::vector<ienc_box> &CellLayer::Boxes()
{
    m_boxes.reserve(m_layer.rows.count);
    while (m_boxes.size() < m_layer.rows.count)
        m_boxes.push_back(ienc_row_box(&m_cell, &m_layer.rows.items[m_boxes.size()]));
    return m_boxes;
}

OGRFeature *CellLayer::GetNextFeature()
{
    const ienc_box *boxes = m_poFilterGeom != nullptr ? Boxes().data() : nullptr;
    while (m_next < m_layer.rows.count) {
        const size_t index = m_next++;
        if (boxes != nullptr && !ienc_box_meets(boxes[index], m_window))
            continue;
        const ienc_row &row = m_layer.rows.items[index];
        auto feature = Make(row, IsFiltered());
        if (feature == nullptr || !IsFiltered())
            return feature.release();
        if (PassesFilters(*feature))
            return m_ignored.empty() ? feature.release() : Make(row, false).release();
    }
    return nullptr;
}

OGRErr CellLayer::SetNextByIndex(GIntBig index)
{
    if (IsFiltered())
        return OGRLayer::SetNextByIndex(index);
    const bool exists = index >= 0 && static_cast<size_t>(index) < m_layer.rows.count;
    m_next = exists ? static_cast<size_t>(index) : m_layer.rows.count;
    return exists ? OGRERR_NONE : NO_SUCH_INDEX;
}

OGRFeature *CellLayer::GetFeature(GIntBig fid)
{
    if (m_rowsByFid.empty())
        for (size_t i = 0; i < m_layer.rows.count; i++)
            m_rowsByFid.emplace(m_layer.rows.items[i].fid, i);
    const auto found = m_rowsByFid.find(fid);
    return found == m_rowsByFid.end() ? nullptr
                                      : Make(m_layer.rows.items[found->second], false).release();
}

GIntBig CellLayer::GetFeatureCount(int force)
{
    return IsFiltered() ? OGRLayer::GetFeatureCount(force)
                        : static_cast<GIntBig>(m_layer.rows.count);
}

OGRErr CellLayer::Extent(OGREnvelope *extent, bool)
{
    ienc_box all = ienc_box_empty();
    for (const ienc_box &box : Boxes())
        all = ienc_box_union(all, box);
    if (ienc_box_is_empty(all))
        return OGRERR_FAILURE;
    *extent = m_maker.Envelope(all);
    return OGRERR_NONE;
}

void CellLayer::SpatialFilterChanged()
{
    // DSID and collections have no geometry, and a spatial filter must not hide the header.
    if (m_layer.geometry_type == wkbNone)
        InstallFilter(nullptr);
    OGREnvelope envelope;
    if (m_poFilterGeom != nullptr)
        m_poFilterGeom->getEnvelope(&envelope);
    m_window = m_maker.Box(envelope);
}

void CellLayer::IgnoredFieldsChanged()
{
    OGRFeatureDefn *definition = Definition();
    m_geometryIgnored = definition->IsGeometryIgnored();
    bool any = m_geometryIgnored;
    m_ignored.resize(m_layer.fields.count);
    for (size_t i = 0; i < m_ignored.size(); i++) {
        m_ignored[i] = definition->GetFieldDefn(static_cast<int>(i))->IsIgnored();
        any |= m_ignored[i];
    }
    if (!any)
        m_ignored.clear();
}

} // namespace inlandenc
