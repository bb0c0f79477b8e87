#include "ogr/ais_layer.h"

namespace inlandenc
{
namespace
{

OGRFieldType FieldType(ienc_ais_type type)
{
    switch (type) {
    case IENC_AIS_INTEGER64:
        return OFTInteger64;
    case IENC_AIS_REAL:
        return OFTReal;
    case IENC_AIS_INSTANT:
        return OFTDateTime;
    case IENC_AIS_TEXT:
        return OFTString;
    default:
        return OFTInteger;
    }
}

void SetValue(OGRFeature &feature, int index, const ienc_ais_record &record, ienc_ais_field field)
{
    constexpr int utc = 100;
    const auto &value = record.values[field];
    switch (ienc_ais_columns[field].type) {
    case IENC_AIS_INTEGER64:
        return feature.SetFieldSameTypeUnsafe(index, static_cast<GIntBig>(value.number));
    case IENC_AIS_REAL:
        return feature.SetFieldSameTypeUnsafe(index, value.number);
    case IENC_AIS_INSTANT: {
        const ienc_ais_date date = ienc_ais_instant_date(value.number);
        return feature.SetField(index, date.year, date.month, date.day, date.hour, date.minute,
                                static_cast<float>(date.second), utc);
    }
    case IENC_AIS_TEXT:
        return feature.SetField(index, value.text);
    default:
        return feature.SetFieldSameTypeUnsafe(index, static_cast<int>(value.number));
    }
}

OGRGeometry *MakeGeometry(const ienc_ais_row &row, OGRwkbGeometryType type)
{
    const ienc_ais_point *points = row.points.items;
    if (type == wkbPoint)
        return new OGRPoint(points->longitude, points->latitude);
    auto *line = new OGRLineString();
    const int count = static_cast<int>(row.points.count);
    line->setNumPoints(count, FALSE);
    for (int i = 0; i < count; i++)
        line->setPoint(i, points[i].longitude, points[i].latitude);
    return line;
}

} // namespace

AISLayer::AISLayer(ienc_ais_source *source, const ienc_ais_layer &layer, OGRSpatialReference *crs,
                   bool withDomains)
    : m_source(source), m_layer(layer), m_crs(crs), m_definition(new OGRFeatureDefn(layer.name))
{
    SetDescription(layer.name);
    m_definition->Reference();
    m_definition->SetGeomType(layer.geometry);
    if (layer.geometry != wkbNone)
        m_definition->GetGeomFieldDefn(0)->SetSpatialRef(crs);
    for (size_t i = 0; i < layer.field_count; i++) {
        const ienc_ais_column &column = ienc_ais_columns[layer.fields[i]];
        OGRFieldDefn field(column.name, FieldType(column.type));
        if (column.type == IENC_AIS_BOOLEAN)
            field.SetSubType(OFSTBoolean);
        if (withDomains && column.domain != nullptr)
            field.SetDomainName(column.domain->name);
        m_definition->AddFieldDefn(&field);
    }
}

int AISLayer::TestCapability(const char *capability) IENC_CONST_312
{
    if (EQUAL(capability, OLCFastFeatureCount))
        return m_totals && !IsFiltered();
    if (EQUAL(capability, OLCFastGetExtent))
        return m_totals && m_totals->extent.IsInit();
    return EQUAL(capability, OLCStringsAsUTF8);
}

const ienc_ais_row *AISLayer::NextRow(Pass &pass) const
{
    if (pass.failed)
        return nullptr;
    ienc_error error;
    if (!pass.cursor) {
        ienc_ais_cursor *cursor = nullptr;
        pass.failed = ienc_ais_cursor_open(m_source, &m_layer, &cursor, &error) != IENC_OK;
        pass.cursor.reset(cursor);
    }
    const ienc_ais_row *row = nullptr;
    pass.failed = pass.failed || ienc_ais_cursor_next(pass.cursor.get(), &row, &error) != IENC_OK;
    if (pass.failed)
        ReportError(error);
    else if (row != nullptr)
        pass.count++;
    return row;
}

std::unique_ptr<OGRFeature> AISLayer::MakeFeature(const ienc_ais_row &row, GIntBig id) const
{
    auto feature = std::make_unique<OGRFeature>(m_definition.get());
    feature->SetFID(id);
    for (int i = 0; i < static_cast<int>(m_layer.field_count); i++) {
        if (row.record.has[m_layer.fields[i]])
            SetValue(*feature, i, row.record, m_layer.fields[i]);
        else
            OGR_RawField_SetNull(feature->GetRawFieldRef(i));
    }
    if (row.points.count > 0) {
        OGRGeometry *geometry = MakeGeometry(row, m_layer.geometry);
        geometry->assignSpatialReference(m_crs);
        feature->SetGeometryDirectly(geometry);
    }
    return feature;
}

OGRFeature *AISLayer::GetNextFeature()
{
    while (const ienc_ais_row *row = NextRow(m_reading)) {
        auto feature = MakeFeature(*row, m_reading.count);
        if (PassesFilters(*feature))
            return feature.release();
    }
    return nullptr;
}

OGRFeature *AISLayer::GetFeature(GIntBig id)
{
    if (id < 1)
        return nullptr;
    if (id <= m_lookup.count || m_lookup.failed)
        m_lookup = Pass();
    while (const ienc_ais_row *row = NextRow(m_lookup))
        if (m_lookup.count == id)
            return MakeFeature(*row, id).release();
    return nullptr;
}

bool AISLayer::FindTotals(bool force)
{
    if (m_totals || !force)
        return m_totals.has_value();
    Pass pass;
    OGREnvelope extent;
    while (const ienc_ais_row *row = NextRow(pass))
        ienc_array_for (const ienc_ais_point, point, &row->points)
            extent.Merge(point->longitude, point->latitude);
    if (!pass.failed)
        m_totals = Totals{pass.count, extent};
    return !pass.failed;
}

GIntBig AISLayer::GetFeatureCount(int force)
{
    if (IsFiltered())
        return OGRLayer::GetFeatureCount(force);
    return FindTotals(force != 0) ? m_totals->count : -1;
}

OGRErr AISLayer::Extent(OGREnvelope *extent, bool force)
{
    if (!FindTotals(force) || !m_totals->extent.IsInit())
        return OGRERR_FAILURE;
    *extent = m_totals->extent;
    return OGRERR_NONE;
}

} // namespace inlandenc
