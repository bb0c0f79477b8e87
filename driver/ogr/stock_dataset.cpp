#include "ogr/stock_dataset.h"

#include "ogr/dataset.h"
#include "ogr/options.h"
#include "ogr/stock_errors.h"
#include "ogr/stock_layer.h"
#include "ogr/stock_options.h"
#include "profile/names.h"

namespace inlandenc
{
namespace
{

// Where GDAL puts the classes that its tables lack.
constexpr const char *GENERIC_LAYER = "Generic";

class StockDataset final : public CompatDataset
{
  public:
    bool Load(const char *path, CSLConstList openOptions, ienc_listing *listing);

    int GetLayerCount() IENC_CONST_312 override { return static_cast<int>(m_layers.size()); }
    IENC_CONST_312 OGRLayer *GetLayer(int index) IENC_CONST_312 override
    {
        return index >= 0 && index < GetLayerCount() ? m_layers[index].get() : nullptr;
    }
    OGRLayer *GetLayerByName(const char *name) override;
    int TestCapability(const char *capability) IENC_CONST_312 override
    {
        return m_stock->TestCapability(capability);
    }
    char **GetFileList() override { return m_stock->GetFileList(); }

  private:
    bool OpenChart(const char *path, CSLConstList openOptions, ienc_listing *listing);
    bool OpenStock(const char *path, CSLConstList openOptions);
    void WarnOfOtherUpdate();
    void WrapLayer(OGRLayer &source);
    void SplitGeneric(OGRLayer &source);

    Owned<ienc_chart> m_chart{nullptr, ienc_chart_close};
    GDALDatasetUniquePtr m_stock;
    StockContext m_context;
    std::vector<std::unique_ptr<StockLayer>> m_layers;
    std::unique_ptr<StockLayer> m_generic; // not listed, since other layers have its features
};

bool StockDataset::OpenChart(const char *path, CSLConstList openOptions, ienc_listing *listing)
{
    const CPLStringList stock = EffectiveStockOptions(openOptions);
    const char *updates = stock.FetchNameValueDef("UPDATES", "APPLY");
    if (CPLGetValueType(updates) == CPL_VALUE_INTEGER && atoi(updates) != 0) {
        CPLError(CE_Failure, CPLE_IllegalArg,
                 "%s: LAYOUT=S57 applies all updates or none; UPDATES=%s needs LAYOUT=GIS", path,
                 updates);
        return false;
    }
    // To GDAL's reader, any other word than APPLY means IGNORE.
    CPLStringList own(CSLDuplicate(openOptions));
    own.SetNameValue("UPDATES", EQUAL(updates, "APPLY") ? "APPLY" : "IGNORE");
    OpenOptions options;
    if (!options.Read(path, own.List()))
        return false;

    ienc_chart *chart = nullptr;
    ienc_error error;
    if (ienc_listing_open_chart(listing, path, &options.chart, &chart, &error) != IENC_OK) {
        ReportRefusal(error);
        return false;
    }
    m_chart.reset(chart);
    m_context.chart = chart;
    m_context.crs = ChartCrs(*chart, options.crs);
    m_context.language = ienc_profile_language(chart->profile, options.layout.language);
    m_context.listAsString = stock.FetchBool("LIST_AS_STRING", false);
    m_context.preserveEmptyNumbers = stock.FetchBool("PRESERVE_EMPTY_NUMBERS", false);
    m_context.recode = stock.FetchBool("RECODE_BY_DSSI", true);
    return m_context.crs != nullptr;
}

bool StockDataset::OpenStock(const char *path, CSLConstList openOptions)
{
    static const char *const drivers[] = {"S57", nullptr};
    std::string cause = "that driver is not loaded";
    if (GDALGetDriverByName(drivers[0]) != nullptr) {
        StockErrors errors;
        m_stock.reset(GDALDataset::Open(path, GDAL_OF_VECTOR | GDAL_OF_INTERNAL, drivers,
                                        OwnStockOptions(openOptions).List()));
        if (m_stock != nullptr)
            return true;
        cause = errors.Take();
    }
    CPLError(CE_Failure, CPLE_OpenFailed,
             "%s: LAYOUT=S57 needs GDAL's S57 driver, which refuses the cell (%s); LAYOUT=GIS "
             "opens it",
             path, cause.empty() ? "it gives no cause" : cause.c_str());
    return false;
}

// Reads the first feature with no messages, which come when the user reads it.
OGRFeatureUniquePtr Peek(OGRLayer &layer)
{
    StockErrors errors;
    OGRFeatureUniquePtr first(layer.GetNextFeature());
    layer.ResetReading();
    errors.Take();
    return first;
}

void StockDataset::WarnOfOtherUpdate()
{
    OGRLayer *layer = m_stock->GetLayerByName(IENC_HEADER_LAYER);
    const OGRFeatureUniquePtr header = layer != nullptr ? Peek(*layer) : nullptr;
    const int ours = ienc_header_update(&m_chart->cell->header);
    if (header == nullptr || ours < 0 || header->GetFieldAsInteger("DSID_UPDN") == ours)
        return;
    CPLError(CE_Warning, CPLE_AppDefined,
             "%s: LAYOUT=S57 shows the cell at update %d, and LAYOUT=GIS at update %d; features "
             "that differ between them lack the values that GDAL's S57 driver loses",
             m_chart->path, header->GetFieldAsInteger("DSID_UPDN"), ours);
}

// Only a feature shows a layer's class for certain, since S57_CSV may rename the layer.
void StockDataset::WrapLayer(OGRLayer &source)
{
    StockLayerPlan plan;
    plan.name = source.GetName();
    plan.geometryType = source.GetGeomType();
    if (source.GetLayerDefn()->GetFieldIndex("OBJL") >= 0)
        if (const OGRFeatureUniquePtr first = Peek(source))
            plan.classes = {first->GetFieldAsInteger("OBJL")};
    m_layers.push_back(std::make_unique<StockLayer>(source, std::move(plan), m_context));
}

// The features and the geometry type of each class in the layer.
std::map<int, StockLayerPlan> SurveyClasses(OGRLayer &source)
{
    std::map<int, StockLayerPlan> plans;
    StockErrors errors;
    for (const auto &feature : source) {
        StockLayerPlan &plan = plans[feature->GetFieldAsInteger("OBJL")];
        if (!plan.fids) {
            plan.fids.emplace();
            plan.geometryType = wkbNone;
        }
        plan.fids->push_back(feature->GetFID());
        if (const OGRGeometry *geometry = feature->GetGeometryRef()) {
            const OGRwkbGeometryType type = geometry->getGeometryType();
            const bool agrees = plan.geometryType == wkbNone || plan.geometryType == type;
            plan.geometryType = agrees ? type : wkbUnknown;
        }
    }
    source.ResetReading();
    errors.Take();
    return plans;
}

void StockDataset::SplitGeneric(OGRLayer &source)
{
    StockLayerPlan whole;
    whole.name = GENERIC_LAYER;
    for (auto &[code, plan] : SurveyClasses(source)) {
        whole.classes.insert(code);
        plan.classes = {code};
        plan.bound = ienc_profile_class(m_chart->profile, static_cast<uint16_t>(code));
        plan.name = plan.bound != nullptr ? plan.bound->acronym : "";
        if (plan.bound != nullptr && GDALDataset::GetLayerByName(plan.name.c_str()) != nullptr)
            plan.name = ienc_name_build(plan.name.c_str(), true, 0).text;
        if (plan.bound == nullptr || GDALDataset::GetLayerByName(plan.name.c_str()) != nullptr)
            plan.name = ienc_name_of_class(nullptr, static_cast<uint16_t>(code)).text;
        m_layers.push_back(std::make_unique<StockLayer>(source, std::move(plan), m_context));
    }
    m_generic = std::make_unique<StockLayer>(source, std::move(whole), m_context);
}

bool StockDataset::Load(const char *path, CSLConstList openOptions, ienc_listing *listing)
{
    if (!OpenChart(path, openOptions, listing) || !OpenStock(path, openOptions))
        return false;
    // A cancellation counts as an update to GDAL, but changes no feature.
    if (m_chart->state != IENC_CHART_CANCELLED)
        WarnOfOtherUpdate();
    for (OGRLayer *source : m_stock->GetLayers())
        if (EQUAL(source->GetName(), GENERIC_LAYER))
            SplitGeneric(*source);
        else
            WrapLayer(*source);
    SetDescription(path);
    SetMetadata(ChartMetadata(*m_chart).List());
    return true;
}

OGRLayer *StockDataset::GetLayerByName(const char *name)
{
    if (name == nullptr)
        return nullptr;
    // "hulkes" is hulkes_i and not HULKES.
    const std::string renamed = ienc_name_build(name, true, 0).text;
    for (const auto &layer : m_layers)
        if (renamed == layer->GetDescription())
            return layer.get();
    return EQUAL(name, GENERIC_LAYER) ? m_generic.get() : GDALDataset::GetLayerByName(name);
}

} // namespace

GDALDataset *OpenStockLayout(const char *path, CSLConstList openOptions, ienc_listing *listing)
{
    const char *layout = NamedLayout(openOptions);
    if (layout != nullptr && !EQUAL(layout, "S57")) {
        CPLError(CE_Failure, CPLE_IllegalArg, "%s: LAYOUT must be GIS or S57, not \"%s\"", path,
                 layout);
        return nullptr;
    }
    // Also in update mode, in which QGIS opens merely to display. The layers refuse any edit.
    auto dataset = std::make_unique<StockDataset>();
    return dataset->Load(path, openOptions, listing) ? dataset.release() : nullptr;
}

} // namespace inlandenc
