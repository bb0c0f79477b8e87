#include "ogr/set_dataset.h"

#include <map>

#include "base/file.h"
#include "exchange/catalogue.h"
#include "merge/set_identify.h"
#include "ogr/dataset.h"
#include "ogr/driver.h"
#include "ogr/open_cell.h"
#include "ogr/options.h"
#include "ogr/set_layer.h"
#include "profile/choice.h"

namespace inlandenc
{
namespace
{

class SetDataset final : public CompatDataset
{
  public:
    SetDataset() = default;
    ~SetDataset() override;
    CPL_DISALLOW_COPY_ASSIGN(SetDataset)

    bool Load(const char *path, CSLConstList openOptions);

    int GetLayerCount() IENC_CONST_312 override { return static_cast<int>(m_layers.size()); }
    IENC_CONST_312 OGRLayer *GetLayer(int index) IENC_CONST_312 override
    {
        return index >= 0 && index < GetLayerCount() ? m_layers[index].get() : nullptr;
    }
    OGRLayer *GetLayerByName(const char *name) override;
    int TestCapability(const char *capability) IENC_CONST_312 override
    {
        return EQUAL(capability, ODsCZGeometries);
    }
    char **GetFileList() override;
    std::vector<std::string> GetFieldDomainNames(CSLConstList options) const override
    {
        return Model().GetFieldDomainNames(options);
    }
    const OGRFieldDomain *GetFieldDomain(const std::string &name) const override
    {
        return Model().GetFieldDomain(name);
    }

  private:
    const GDALDataset &Model() const
    {
        return *GDALDataset::FromHandle(ienc_schema_dataset(m_set.survey.schema));
    }

    // All primitives of one class. The layer is declared last, so it is destroyed first.
    struct ClassView {
        Owned<ienc_schema> schema{nullptr, ienc_schema_free};
        std::unique_ptr<SetLayer> layer;
    };
    OGRLayer *ViewOf(const char *acronym);

    ienc_set m_set{};
    std::vector<std::unique_ptr<SetLayer>> m_layers;
    std::map<std::string, ClassView> m_views;
};

SetDataset::~SetDataset()
{
    m_views.clear();
    m_layers.clear();
    ienc_set_close(&m_set);
}

bool SetDataset::Load(const char *path, CSLConstList openOptions)
{
    ienc_error error;
    // A bad option is reported once, not for each cell.
    if (!OpenOptions().Read(path, openOptions))
        return false;
    if (ienc_set_open(&m_set, path, openOptions, ienc_ogr_open_cell, &error) != IENC_OK) {
        ReportError(error);
        return false;
    }
    const ienc_survey &survey = m_set.survey;
    for (int i = 0; i < GDALDatasetGetLayerCount(ienc_schema_dataset(survey.schema)); i++)
        m_layers.push_back(std::make_unique<SetLayer>(m_set, *survey.schema, i));

    std::string profiles;
    for (size_t i = 0; i < survey.profiles.texts.count; i++)
        profiles.append(i > 0 ? "," : "").append(survey.profiles.texts.items[i]);
    SetDescription(path);
    SetMetadataItem("PROFILE", profiles.c_str());
    SetMetadataItem("STATUS", m_set.is_current ? "current" : "incomplete");
    SetMetadataItem("CELL_COUNT", std::to_string(survey.cell_count).c_str());
    return true;
}

// A zip is one file, whatever it holds.
char **SetDataset::GetFileList()
{
    const char *path = GetDescription();
    const bool isZip = !ienc_file_is_folder(path) && !ienc_catalogue_is_named(path);
    return isZip ? CSLAddString(nullptr, path) : CSLDuplicate(m_set.files);
}

OGRLayer *SetDataset::ViewOf(const char *acronym)
{
    ClassView &view = m_views[acronym];
    if (view.layer != nullptr)
        return view.layer.get();
    ienc_schema *schema = nullptr;
    ienc_error error;
    const bool merged = ienc_set_merge_class(&m_set, acronym, &schema, &error) == IENC_OK;
    view.schema.reset(schema);
    if (merged)
        view.layer = std::make_unique<SetLayer>(m_set, *schema, 0);
    else
        ReportError(error);
    return view.layer.get();
}

// As in a cell: a layer's name before a class's, and the exact letter case before any other.
OGRLayer *SetDataset::GetLayerByName(const char *name)
{
    for (const bool exactly : {true, false}) {
        const auto matches = [&](const char *other) {
            return name != nullptr && (exactly ? strcmp(name, other) == 0 : EQUAL(name, other));
        };
        for (const auto &layer : m_layers)
            if (matches(layer->GetName()))
                return layer.get();
        for (int i = 0; i < GetLayerCount(); i++)
            if (const char *acronym = ienc_schema_acronym(m_set.survey.schema, i); matches(acronym))
                return ViewOf(acronym);
    }
    return nullptr;
}

} // namespace

bool IdentifyExchangeSet(GDALOpenInfo *info)
{
    const char *path = info->pszFilename;
    const bool isZip = info->nHeaderBytes >= 2 && memcmp(info->pabyHeader, "PK", 2) == 0 &&
                       EQUAL(CPLGetExtension(path), "zip");
    const bool isCatalogue = info->nHeaderBytes > 0 && ienc_catalogue_is_named(path);
    // A folder that is opened for writing belongs to another driver.
    if (!(info->bIsDirectory || isZip || isCatalogue) || info->eAccess == GA_Update)
        return false;
    const char *profile = ienc_unless_empty(CSLFetchNameValue(info->papszOpenOptions, "PROFILE"));
    const ienc_set_claim claim = IsOnlyDriver(*info) || profile != nullptr ? IENC_CLAIM_ANY_CELLS
                                 : ienc_chosen_profile(nullptr) != nullptr ? IENC_CLAIM_ANY_SET
                                                                           : IENC_CLAIM_OURS;
    return ienc_set_identify(path, claim, ienc_profile_folder_of(info->papszOpenOptions));
}

GDALDataset *OpenExchangeSet(GDALOpenInfo *info)
{
    auto dataset = std::make_unique<SetDataset>();
    return dataset->Load(info->pszFilename, info->papszOpenOptions) ? dataset.release() : nullptr;
}

} // namespace inlandenc
