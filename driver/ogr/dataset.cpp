#include "ogr/dataset.h"

#include <algorithm>
#include <climits>
#include <set>

#include "ogr/options.h"

namespace inlandenc
{

CPLStringList ChartMetadata(const ienc_chart &chart)
{
    CPLStringList metadata;
    metadata.AddNameValue("PROFILE", ienc_profile_name(chart.profile));
    metadata.AddNameValue("STATUS", ienc_chart_state_name(chart.state));
    if (chart.text.encoding[0] != '\0')
        metadata.AddNameValue("ENCODING", chart.text.encoding);
    const ienc_header *header = &chart.cell->header;
    for (const ienc_header_item &item : ienc_header_items) {
        const std::string value = item.maximum > 0
                                      ? std::to_string(ienc_header_number(header, &item))
                                      : ienc_header_text(header, &item);
        if (!value.empty())
            metadata.AddNameValue(item.key, value.c_str());
    }
    return metadata;
}

std::shared_ptr<LazyCrs> ChartCrs(const ienc_chart &chart, const char *option)
{
    auto crs = std::make_shared<LazyCrs>(chart.epsg);
    if (option != nullptr && !crs->SetFromUserInput(option)) {
        CPLError(CE_Failure, CPLE_IllegalArg, "%s: the option CRS is no CRS: \"%s\"", chart.path,
                 option);
        return nullptr;
    }
    if (option == nullptr && chart.epsg == 0)
        CPLError(
            CE_Warning, CPLE_AppDefined,
            "%s: no CRS is known for its datum (HDAT %u, COUN %u); give one with the option CRS",
            chart.path, chart.cell->header.horizontal_datum, chart.cell->header.coordinate_unit);
    return crs;
}

std::unique_ptr<OGRFieldDomain>
MakeDomain(const std::string &name, const ienc_attribute_def &attribute, ienc_language language)
{
    std::vector<OGRCodedValue> values;
    const ienc_value_def *known = ienc_attribute_def_values(&attribute);
    for (size_t i = 0; i < attribute.value_count; i++)
        values.push_back({CPLStrdup(CPLSPrintf("%d", known[i].value)),
                          CPLStrdup(ienc_value_def_name(&attribute, &known[i], language))});
    return std::make_unique<OGRCodedFieldDomain>(name,
                                                 ienc_attribute_def_name(&attribute, language),
                                                 OFTInteger, OFSTNone, std::move(values));
}

void ReportRefusal(const ienc_error &error)
{
    // Of the files that are not base cells, the S57 driver opens only updates.
    const bool isUpdate =
        error.status == IENC_UNSUPPORTED && strstr(error.message, "this is update") != nullptr;
    if (error.status != IENC_MALFORMED && error.status != IENC_TOO_LARGE && !isUpdate)
        return ReportError(error);
    CPLError(CE_Failure, CPLE_AppDefined,
             "%s. GDAL's S57 driver may read some of the file: set GDAL_SKIP=InlandENC, or in QGIS "
             "OGR_SKIP=InlandENC",
             error.message);
}

std::unique_ptr<CellDataset> CellDataset::Open(const char *path, CSLConstList openOptions,
                                               ienc_listing *listing)
{
    auto dataset = std::make_unique<CellDataset>();
    return dataset->Load(path, openOptions, listing) ? std::move(dataset) : nullptr;
}

bool CellDataset::Load(const char *path, CSLConstList openOptions, ienc_listing *listing)
{
    OpenOptions options;
    if (!options.Read(path, openOptions))
        return false;

    ienc_error error;
    ienc_chart *chart = nullptr;
    ienc_layout *layout = nullptr;
    const bool opened =
        ienc_listing_open_chart(listing, path, &options.chart, &chart, &error) == IENC_OK &&
        ienc_layout_open(chart, &options.layout, &layout, &error) == IENC_OK;
    m_chart.reset(chart);
    m_layout.reset(layout);
    m_reader.layout = layout;
    if (opened && (m_crs = ChartCrs(*chart, options.crs)) == nullptr)
        return false;
    if (!opened || !ListLayers(error)) {
        opened ? ReportError(error) : ReportRefusal(error);
        return false;
    }
    SetDescription(path);
    SetMetadata(ChartMetadata(*chart).List());
    return true;
}

// In the order that makes QGIS draw points over lines over areas.
bool CellDataset::ListLayers(ienc_error &error)
{
    std::vector<std::pair<int, const ienc_layer *>> ranked;
    ienc_styler *styler;
    if (ienc_styler_open(m_chart->profile, &styler, &error) != IENC_OK)
        return false;
    m_styler.reset(styler);
    ienc_array_for (ienc_layer *, layer, &m_layout->layers) {
        const ienc_layer_style *style =
            ienc_styler_layer(styler, (*layer)->class_code, (*layer)->primitive);
        if (style == nullptr)
            return ienc_out_of_memory(&error) == IENC_OK;
        ranked.emplace_back(
            (*layer)->kind == IENC_LAYER_HEADER ? INT_MAX : ienc_layer_style_rank(style), *layer);
    }
    ienc_styler_free_tables(styler);
    std::stable_sort(ranked.begin(), ranked.end(),
                     [](const auto &a, const auto &b) { return a.first < b.first; });
    for (const auto &entry : ranked)
        m_layers.push_back(
            std::make_unique<CellLayer>(m_reader, *entry.second, m_crs, m_styler.get()));
    m_listed = m_layers.size();
    return true;
}

IENC_CONST_312 OGRLayer *CellDataset::GetLayer(int index) IENC_CONST_312
{
    return index >= 0 && index < GetLayerCount() ? m_layers[index].get() : nullptr;
}

OGRLayer *CellDataset::GetLayerByName(const char *name)
{
    const ienc_layer *found = nullptr;
    ienc_error error;
    if (name != nullptr && ienc_layout_find(m_layout.get(), name, &found, &error) != IENC_OK)
        ReportError(error);
    if (found == nullptr)
        return nullptr;
    for (const auto &layer : m_layers)
        if (&layer->Description() == found)
            return layer.get();
    m_layers.push_back(std::make_unique<CellLayer>(m_reader, *found, m_crs, m_styler.get()));
    return m_layers.back().get();
}

int CellDataset::TestCapability(const char *capability) IENC_CONST_312
{
    return EQUAL(capability, ODsCZGeometries);
}

char **CellDataset::GetFileList()
{
    CPLStringList files;
    files.AddString(m_chart->path);
    ienc_array_for (const ienc_update_file, update, &m_chart->updates)
        if (update->verdict == IENC_UPDATE_APPLIED || update->verdict == IENC_UPDATE_NOTICE)
            files.AddString(update->path);
    return files.StealList();
}

std::vector<std::string> CellDataset::GetFieldDomainNames(CSLConstList) const
{
    std::set<std::string> names;
    ienc_array_for (ienc_layer *, layer, &m_layout->layers)
        ienc_array_for (const ienc_field, field, &(*layer)->fields)
            if (field->domain != nullptr)
                names.insert(field->domain);
    return {names.begin(), names.end()};
}

const OGRFieldDomain *CellDataset::GetFieldDomain(const std::string &name) const
{
    if (const auto made = m_domains.find(name); made != m_domains.end())
        return made->second.get();
    ienc_array_for (ienc_layer *, layer, &m_layout->layers)
        ienc_array_for (const ienc_field, field, &(*layer)->fields)
            if (field->domain != nullptr && name == field->domain) {
                m_domains[name] = MakeDomain(name, *field->attribute, m_layout->options.language);
                return m_domains[name].get();
            }
    return nullptr;
}

} // namespace inlandenc
