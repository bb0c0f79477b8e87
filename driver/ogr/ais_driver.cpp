#include "ogr/ais_driver.h"

#include <cstring>
#include <vector>

#include "ais/lines.h"
#include "base/file.h"
#include "ogr/ais_layer.h"

namespace inlandenc
{
namespace
{

constexpr const char *driverName = "InlandAIS";
constexpr const char *prefix = "InlandAIS:";

constexpr const char *openOptions =
    "<OpenOptionList>"
    "<Option name='TRACK_GAP' type='float' default='" IENC_AIS_DEFAULT_GAP "' "
    "description='Seconds without a position that break a track'/>"
    "<Option name='TRACK_JUMP' type='float' default='" IENC_AIS_DEFAULT_JUMP "' "
    "description='Metres between two positions that break a track'/>"
    "<Option name='UTC_OFFSET' type='string' default='+00:00' "
    "description='The zone of time stamps that name none'/>"
    "<Option name='DATE_ORDER' type='string-select' "
    "description='How to read a date such as 01/06/2026'>"
    "<Value>DMY</Value><Value>MDY</Value></Option>"
    "<Option name='DOMAINS' type='boolean' default='YES' "
    "description='Whether coded fields have field domains'/>"
    "</OpenOptionList>";

std::unique_ptr<OGRFieldDomain> MakeDomain(const ienc_ais_domain &domain)
{
    std::vector<OGRCodedValue> values;
    values.reserve(domain.code_count + 1);
    for (size_t i = 0; i < domain.code_count; i++)
        values.push_back({CPLStrdup(CPLSPrintf("%d", domain.codes[i].value)),
                          CPLStrdup(domain.codes[i].meaning)});
    return std::make_unique<OGRCodedFieldDomain>(domain.name, domain.description, OFTInteger,
                                                 OFSTNone, std::move(values));
}

class AISDataset final : public CompatDataset
{
  public:
    AISDataset(ienc_ais_source *source, bool withDomains) : m_source(source, ienc_ais_source_close)
    {
        auto *crs = new OGRSpatialReference(SRS_WKT_WGS84_LAT_LONG);
        crs->SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
        for (const ienc_ais_layer &layer : ienc_ais_layers)
            m_layers.push_back(std::make_unique<AISLayer>(source, layer, crs, withDomains));
        crs->Release();
        for (const ienc_ais_column &column : ienc_ais_columns)
            if (withDomains && column.domain != nullptr)
                m_oMapFieldDomains[column.domain->name] = MakeDomain(*column.domain);
    }

    int GetLayerCount() IENC_CONST_312 override { return static_cast<int>(m_layers.size()); }

    IENC_CONST_312 OGRLayer *GetLayer(int index) IENC_CONST_312 override
    {
        return index >= 0 && index < GetLayerCount() ? m_layers[index].get() : nullptr;
    }

  private:
    std::unique_ptr<ienc_ais_source, void (*)(ienc_ais_source *)> m_source;
    std::vector<std::unique_ptr<AISLayer>> m_layers;
};

int Identify(GDALOpenInfo *info)
{
    if (STARTS_WITH_CI(info->pszFilename, prefix))
        return GDAL_IDENTIFY_TRUE;
    switch (ienc_ais_recognise({info->pabyHeader, static_cast<size_t>(info->nHeaderBytes)})) {
    case IENC_AIS_LOG:
        return GDAL_IDENTIFY_TRUE;
    case IENC_AIS_PERHAPS_LOG:
        return GDAL_IDENTIFY_UNKNOWN;
    default:
        return GDAL_IDENTIFY_FALSE;
    }
}

// Update mode is not refused, since QGIS asks for it merely to display. Every write fails.
GDALDataset *Open(GDALOpenInfo *info)
{
    if (Identify(info) == GDAL_IDENTIFY_UNKNOWN)
        info->TryToIngest(IENC_AIS_BLOCK);
    if (Identify(info) != GDAL_IDENTIFY_TRUE)
        return nullptr;

    const bool forced = STARTS_WITH_CI(info->pszFilename, prefix);
    const char *path = info->pszFilename + (forced ? strlen(prefix) : 0);
    if (forced && (!ienc_file_exists(path) || ienc_file_is_folder(path))) {
        CPLError(CE_Failure, CPLE_OpenFailed, "%s: no such file", path);
        return nullptr;
    }

    ienc_ais_source *source = nullptr;
    ienc_error error;
    if (ienc_ais_source_open(path, info->papszOpenOptions, nullptr, &source, &error) != IENC_OK) {
        ReportError(error);
        return nullptr;
    }
    return new AISDataset(source, CPLFetchBool(info->papszOpenOptions, "DOMAINS", true));
}

} // namespace

void RegisterAISDriver()
{
    if (GDALGetDriverByName(driverName) != nullptr)
        return;
    auto *driver = new GDALDriver();
    driver->SetDescription(driverName);
    driver->SetMetadataItem(GDAL_DMD_LONGNAME, "Inland AIS log (NMEA 0183)");
    driver->SetMetadataItem(GDAL_DMD_HELPTOPIC, "docs/ais.md");
    driver->SetMetadataItem(GDAL_DMD_EXTENSIONS, "nmea ais");
    driver->SetMetadataItem(GDAL_DMD_CONNECTION_PREFIX, prefix);
    driver->SetMetadataItem(GDAL_DMD_OPENOPTIONLIST, openOptions);
    for (const char *capability : {GDAL_DCAP_VECTOR, GDAL_DCAP_VIRTUALIO,
                                   GDAL_DCAP_MULTIPLE_VECTOR_LAYERS, GDAL_DCAP_FIELD_DOMAINS})
        driver->SetMetadataItem(capability, "YES");
    driver->pfnIdentify = Identify;
    driver->pfnOpen = Open;
    GetGDALDriverManager()->RegisterDriver(driver);
}

} // namespace inlandenc
