#include "ogr/driver.h"

#include "iso8211/reader.h"
#include "ogr/create_dataset.h"
#include "ogr/dataset.h"
#include "ogr/edit_crs.h"
#include "ogr/edit_dataset.h"
#include "ogr/open_cell.h"
#include "ogr/options.h"
#include "ogr/set_dataset.h"
#include "ogr/stock_dataset.h"
#include "profile/choice.h"
#include "profile/detect.h"

namespace inlandenc
{

constexpr const char *DRIVER_NAME = "InlandENC";

// Field descriptions take about 2 kB, and the header follows them.
constexpr int HEAD_SIZE = 8192;

bool IsOnlyDriver(const GDALOpenInfo &info)
{
    return CSLCount(info.papszAllowedDrivers) == 1 &&
           EQUAL(info.papszAllowedDrivers[0], DRIVER_NAME);
}

static ienc_bytes Head(const GDALOpenInfo &info)
{
    return {info.pabyHeader, static_cast<size_t>(info.nHeaderBytes)};
}

static bool IdentifyCell(GDALOpenInfo &info)
{
    if (info.fpL == nullptr)
        return false;
    // If no other driver may try the file, we open it, so that the error says what it is.
    if (IsOnlyDriver(info))
        return true;
    if (!iso8211_has_leader(Head(info)) || !info.TryToIngest(HEAD_SIZE))
        return false;

    ienc_arena arena{};
    ienc_header header;
    ienc_error error;
    const bool ours = ienc_header_decode(Head(info), &arena, &header, &error) == IENC_OK &&
                      (ienc_profile_name_of(info.papszOpenOptions) != nullptr ||
                       ienc_profile_claims(&header, ienc_profile_folder_of(info.papszOpenOptions)));
    ienc_arena_free(&arena);
    return ours;
}

static int Identify(GDALOpenInfo *info)
{
    return IdentifyExchangeSet(info) || IdentifyCell(*info);
}

static GDALDataset *Open(GDALOpenInfo *info)
{
    if (info->eAccess != GA_Update)
        WarnOfUnusedTransformOptions(info->pszFilename, info->papszOpenOptions);
    if (IdentifyExchangeSet(info))
        return OpenExchangeSet(info);
    if (!IdentifyCell(*info))
        return nullptr;
    if (info->eAccess == GA_Update && !WantsStockLayout(info->papszOpenOptions))
        return OpenForEditing(info->pszFilename, info->papszOpenOptions);
    return GDALDataset::FromHandle(
        ienc_ogr_open_cell(info->pszFilename, info->papszOpenOptions, nullptr));
}

// The type of the options depends on GDAL's version, and is deduced from pfnCreate.
template <class Options>
static GDALDataset *Create(const char *path, int, int, int, GDALDataType, Options options)
{
    return CreateCell(path, options);
}

// By default GDAL would delete all of GetFileList(), and the updates are the producer's.
static CPLErr Delete(const char *path)
{
    VSIStatBufL about;
    if (VSIStatL(path, &about) == 0 && !VSI_ISDIR(about.st_mode) && VSIUnlink(path) == 0)
        return CE_None;
    CPLError(CE_Failure, CPLE_FileIO, "%s: cannot be deleted", path);
    return CE_Failure;
}

void RegisterCellDriver()
{
    if (GDALGetDriverByName(DRIVER_NAME) != nullptr)
        return;
    auto *driver = new GDALDriver();
    driver->SetDescription(DRIVER_NAME);
    driver->SetMetadataItem(GDAL_DMD_LONGNAME, "Inland Electronic Navigational Chart (S-57)");
    driver->SetMetadataItem(GDAL_DMD_HELPTOPIC, "docs/driver.md");
    driver->SetMetadataItem(GDAL_DMD_EXTENSION, "000");
    driver->SetMetadataItem(GDAL_DMD_SUPPORTED_SQL_DIALECTS, "OGRSQL SQLITE");
    for (const char *capability :
         {GDAL_DCAP_VECTOR, GDAL_DCAP_VIRTUALIO, GDAL_DCAP_MULTIPLE_VECTOR_LAYERS,
          GDAL_DCAP_Z_GEOMETRIES, GDAL_DCAP_FEATURE_STYLES, GDAL_DCAP_FEATURE_STYLES_READ,
          GDAL_DCAP_FIELD_DOMAINS, GDAL_DCAP_CREATE_LAYER, GDAL_DCAP_DELETE_LAYER,
          GDAL_DCAP_CREATE_FIELD, GDAL_DCAP_UPDATE})
        driver->SetMetadataItem(capability, "YES");

    std::string options = CellOpenOptions();
    options += StockOpenOptions();
    driver->SetMetadataItem(GDAL_DMD_OPENOPTIONLIST,
                            ("<OpenOptionList>" + options + "</OpenOptionList>").c_str());
    driver->SetMetadataItem(GDAL_DMD_UPDATE_ITEMS, "Features");
    driver->SetMetadataItem(GDAL_DMD_CREATIONOPTIONLIST, CreationOptionList().c_str());
    driver->SetMetadataItem(GDAL_DMD_CREATIONFIELDDATATYPES,
                            "Integer Integer64 Real String Date DateTime IntegerList "
                            "Integer64List RealList StringList");
    driver->pfnCreate = Create;
    driver->pfnIdentify = Identify;
    driver->pfnOpen = Open;
    driver->pfnDelete = Delete;
    GetGDALDriverManager()->RegisterDriver(driver);
}

} // namespace inlandenc

GDALDatasetH ienc_ogr_open_cell(const char *path, CSLConstList options, ienc_listing *listing)
{
    using namespace inlandenc;
    return GDALDataset::ToHandle(WantsStockLayout(options)
                                     ? OpenStockLayout(path, options, listing)
                                     : CellDataset::Open(path, options, listing).release());
}
