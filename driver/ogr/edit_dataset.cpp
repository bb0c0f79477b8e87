#include "ogr/edit_dataset.h"

#include <map>

#include "ogr/edit_layer.h"
#include "profile/names.h"

namespace inlandenc
{
namespace
{

class EditDataset final : public CompatDataset
{
  public:
    ~EditDataset() override { Finish(); }
    bool Open(const char *path, CSLConstList openOptions);

    int GetLayerCount() IENC_CONST_312 override { return static_cast<int>(m_listed.size()); }
    IENC_CONST_312 OGRLayer *GetLayer(int index) IENC_CONST_312 override;
    OGRLayer *GetLayerByName(const char *name) override;
    OGRErr DeleteLayer(int index) override;
    int TestCapability(const char *capability) IENC_CONST_312 override;

    OGRErr StartTransaction(int) override { return m_session.Begin(); }
    OGRErr CommitTransaction() override { return m_session.End(true); }
    OGRErr RollbackTransaction() override { return m_session.End(false); }

    char **GetFileList() override { return m_session.State().cell->GetFileList(); }
    std::vector<std::string> GetFieldDomainNames(CSLConstList options) const override
    {
        return m_opened->GetFieldDomainNames(options);
    }
    const OGRFieldDomain *GetFieldDomain(const std::string &name) const override
    {
        return m_opened->GetFieldDomain(name);
    }

  protected:
    bool Flush(bool closing) override { return m_opened == nullptr || m_session.Flush(closing); }
    OGRLayer *AddLayer(const char *name, const OGRSpatialReference *crs, OGRwkbGeometryType type,
                       CSLConstList options) override;

  private:
    // A layer is wrapped when it is first asked for.
    struct Listed {
        CellLayer *saved;
        EditLayer *layer;
    };

    EditLayer *Keep(std::unique_ptr<EditLayer> layer) const;
    int IndexOf(const char *name) const;

    mutable EditSession m_session;
    std::shared_ptr<CellDataset> m_opened; // as it was at first; it owns the domains
    mutable std::vector<Listed> m_listed;
    mutable std::vector<std::unique_ptr<EditLayer>> m_layers; // also deleted and unlisted ones
    std::map<std::string, EditLayer *> m_stockNames;          // null for a deleted layer
};

bool EditDataset::Open(const char *path, CSLConstList openOptions)
{
    if (!m_session.Open(path, openOptions))
        return false;
    m_opened = m_session.State().cell;
    eAccess = GA_Update;
    SetDescription(path);
    SetMetadata(m_opened->GetMetadata());
    for (int i = 0; i < m_opened->GetLayerCount(); i++)
        m_listed.push_back(
            {static_cast<CellLayer *>(const_cast<OGRLayer *>(m_opened->GetLayer(i))), nullptr});
    return true;
}

EditLayer *EditDataset::Keep(std::unique_ptr<EditLayer> layer) const
{
    m_layers.push_back(std::move(layer));
    return m_layers.back().get();
}

IENC_CONST_312 OGRLayer *EditDataset::GetLayer(int index) IENC_CONST_312
{
    if (index < 0 || index >= GetLayerCount())
        return nullptr;
    Listed &listed = m_listed[index];
    if (listed.layer == nullptr)
        listed.layer = Keep(std::make_unique<EditLayer>(m_session, *listed.saved));
    return listed.layer;
}

int EditDataset::IndexOf(const char *name) const
{
    for (size_t i = 0; i < m_listed.size(); i++) {
        const Listed &listed = m_listed[i];
        if (strcmp(listed.saved != nullptr ? listed.saved->GetName() : listed.layer->GetName(),
                   name) == 0)
            return static_cast<int>(i);
    }
    return -1;
}

// The read driver knows what a name means: a layer in another letter case, or a whole class.
OGRLayer *EditDataset::GetLayerByName(const char *name)
{
    int index = name != nullptr ? IndexOf(name) : -1;
    OGRLayer *saved = index < 0 ? m_session.State().cell->GetLayerByName(name) : nullptr;
    if (saved != nullptr)
        index = IndexOf(saved->GetName());
    if (saved == nullptr || index >= 0)
        return const_cast<OGRLayer *>(GetLayer(index));

    const auto [known, isNew] = m_stockNames.try_emplace(saved->GetName());
    if (isNew)
        known->second =
            Keep(std::make_unique<EditLayer>(m_session, *static_cast<CellLayer *>(saved)));
    return known->second;
}

OGRLayer *EditDataset::AddLayer(const char *name, const OGRSpatialReference *crs,
                                OGRwkbGeometryType type, CSLConstList)
{
    const char *fault = nullptr;
    if (!m_session.Writable())
        fault = "the cell cannot be rewritten where it is";
    else if (IndexOf(name) >= 0)
        fault = "there is one of that name";
    else if (EQUAL(name, IENC_HEADER_LAYER) || EQUAL(name, IENC_EDGE_LAYER))
        fault = "it cannot be edited in place";
    if (fault != nullptr) {
        CPLError(CE_Failure, CPLE_AppDefined, "%s: layer %s cannot be added: %s", GetDescription(),
                 name, fault);
        return nullptr;
    }
    EditLayer *layer =
        Keep(std::make_unique<EditLayer>(m_session, name, type, crs, m_opened->Crs()));
    m_listed.push_back({nullptr, layer});
    m_session.OnUndo([this] { m_listed.pop_back(); });
    return layer;
}

OGRErr EditDataset::DeleteLayer(int index)
{
    if (GetLayer(index) == nullptr || m_listed[index].layer->DeleteAll() != OGRERR_NONE)
        return OGRERR_FAILURE;
    const Listed deleted = m_listed[index];
    m_stockNames[deleted.layer->GetName()] = nullptr;
    m_listed.erase(m_listed.begin() + index);
    m_session.OnUndo([this, deleted, index] {
        m_stockNames.erase(deleted.layer->GetName());
        m_listed.insert(m_listed.begin() + index, deleted);
    });
    return OGRERR_NONE;
}

int EditDataset::TestCapability(const char *capability) IENC_CONST_312
{
    for (const char *writing :
         {ODsCCreateLayer, ODsCDeleteLayer, ODsCRandomLayerWrite, ODsCTransactions})
        if (EQUAL(capability, writing))
            return m_session.Writable();
    return EQUAL(capability, ODsCZGeometries);
}

} // namespace

GDALDataset *OpenForEditing(const char *path, CSLConstList openOptions)
{
    auto dataset = std::make_unique<EditDataset>();
    return dataset->Open(path, openOptions) ? dataset.release() : nullptr;
}

} // namespace inlandenc
