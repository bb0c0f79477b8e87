#include "ogr/create_dataset.h"

#include <memory>
#include <vector>

#include "cpl_minixml.h"

#include "writer/settings.h"
#include "writer/writer.h"

namespace inlandenc
{
namespace
{

// The writer, and whether anything has happened that forbids writing.
struct Output {
    std::unique_ptr<ienc_writer, decltype(&ienc_writer_free)> writer{nullptr, ienc_writer_free};
    const char *failure = nullptr;

    bool Check(ienc_status status, const ienc_error &error)
    {
        if (status != IENC_OK) {
            ReportError(error);
            failure = "a layer or a feature was refused";
        }
        return status == IENC_OK;
    }
};

class NewLayer final : public CompatLayer
{
  public:
    NewLayer(GDALDataset &dataset, Output &output, ienc_source_layer *layer, const char *name,
             const OGRSpatialReference *crs, OGRwkbGeometryType type)
        : m_dataset(dataset), m_output(output), m_layer(layer),
          m_definition(new OGRFeatureDefn(name))
    {
        SetDescription(name);
        m_definition->Reference();
        m_definition->SetGeomType(type);
        if (crs != nullptr && type != wkbNone) {
            OGRSpatialReference *copy = crs->Clone();
            copy->SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
            m_definition->GetGeomFieldDefn(0)->SetSpatialRef(copy);
            copy->Release();
        }
    }
    ~NewLayer() override { m_definition->Release(); }

    IENC_CONST_312 OGRFeatureDefn *GetLayerDefn() IENC_CONST_312 override { return m_definition; }
    GDALDataset *GetDataset() override { return &m_dataset; }
    void ResetReading() override {}
    OGRFeature *GetNextFeature() override { return nullptr; }
    GIntBig GetFeatureCount(int) override { return m_count; }

    int TestCapability(const char *capability) IENC_CONST_312 override
    {
        static const char *const capabilities[] = {
            OLCSequentialWrite,    OLCCreateField, OLCStringsAsUTF8, OLCCurveGeometries,
            OLCMeasuredGeometries, OLCZGeometries, nullptr};
        return CSLFindString(capabilities, capability) >= 0;
    }

  protected:
    OGRErr AddField(const OGRFieldDefn &field) override
    {
        m_definition->AddFieldDefn(&field);
        return OGRERR_NONE;
    }

    OGRErr ICreateFeature(OGRFeature *feature) override
    {
        ienc_error error;
        if (!m_output.Check(ienc_writer_add(m_output.writer.get(), m_layer,
                                            OGRFeature::ToHandle(feature), &error),
                            error))
            return OGRERR_FAILURE;
        m_count++;
        if (feature->GetFID() == OGRNullFID) // a given FID has no meaning in a cell
            feature->SetFID(m_count);
        return OGRERR_NONE;
    }

  private:
    GDALDataset &m_dataset;
    Output &m_output;
    ienc_source_layer *m_layer;
    OGRFeatureDefn *m_definition;
    GIntBig m_count = 0;
};

// We declare transactions because only they show that ogr2ogr has failed: it then rolls back, or
// closes with one open. A commit does not show success, as one comes every -gt features.
class NewCell final : public CompatDataset
{
  public:
    NewCell(const char *path, ienc_writer *writer)
    {
        SetDescription(path);
        eAccess = GA_Update;
        m_output.writer.reset(writer);
    }
    ~NewCell() override { Finish(); }

    int GetLayerCount() IENC_CONST_312 override { return static_cast<int>(m_layers.size()); }

    IENC_CONST_312 OGRLayer *GetLayer(int index) IENC_CONST_312 override
    {
        return index >= 0 && index < GetLayerCount() ? m_layers[index].get() : nullptr;
    }

    // Letter case counts: `bridge` and `BRIDGE` are two classes.
    OGRLayer *GetLayerByName(const char *name) override
    {
        for (const auto &layer : m_layers)
            if (name != nullptr && strcmp(layer->GetDescription(), name) == 0)
                return layer.get();
        return nullptr;
    }

    int TestCapability(const char *capability) IENC_CONST_312 override
    {
        static const char *const capabilities[] = {
            ODsCCreateLayer,     ODsCTransactions,       ODsCRandomLayerWrite, ODsCAddFieldDomain,
            ODsCCurveGeometries, ODsCMeasuredGeometries, ODsCZGeometries,      nullptr};
        return CSLFindString(capabilities, capability) >= 0;
    }

    // The profile has the domains; refusing them would only make ogr2ogr warn of each.
    bool AddFieldDomain(std::unique_ptr<OGRFieldDomain> &&, std::string &) override { return true; }

    OGRErr StartTransaction(int) override { return SetInTransaction(true); }
    OGRErr CommitTransaction() override { return SetInTransaction(false); }
    OGRErr RollbackTransaction() override
    {
        if (m_inTransaction && m_output.failure == nullptr)
            m_output.failure = "a transaction was rolled back";
        return SetInTransaction(false);
    }

  protected:
    OGRLayer *AddLayer(const char *name, const OGRSpatialReference *crs, OGRwkbGeometryType type,
                       CSLConstList) override
    {
        ienc_error error;
        ienc_source_layer *layer = nullptr;
        OGRSpatialReferenceH handle =
            OGRSpatialReference::ToHandle(const_cast<OGRSpatialReference *>(crs));
        if (!m_output.Check(
                ienc_writer_add_layer(m_output.writer.get(), name, handle, &layer, &error), error))
            return nullptr;
        m_layers.push_back(std::make_unique<NewLayer>(*this, m_output, layer, name, crs, type));
        return m_layers.back().get();
    }

    bool Flush(bool closing) override
    {
        if (!closing || m_output.writer == nullptr)
            return true;
        const auto writer = std::move(m_output.writer);
        if (m_inTransaction && m_output.failure == nullptr)
            m_output.failure = "a transaction was left open";
        if (m_output.failure != nullptr) {
            CPLError(CE_Failure, CPLE_AppDefined, "%s: not written, since %s", GetDescription(),
                     m_output.failure);
            return false;
        }
        ienc_error error;
        return m_output.Check(ienc_writer_save(writer.get(), &error), error);
    }

  private:
    OGRErr SetInTransaction(bool wanted)
    {
        if (m_inTransaction == wanted) {
            CPLError(CE_Failure, CPLE_AppDefined, "%s: %s transaction is open", GetDescription(),
                     wanted ? "a" : "no");
            return OGRERR_FAILURE;
        }
        m_inTransaction = wanted;
        return OGRERR_NONE;
    }

    Output m_output;
    std::vector<std::unique_ptr<NewLayer>> m_layers;
    bool m_inTransaction = false;
};

} // namespace

GDALDataset *CreateCell(const char *path, CSLConstList options)
{
    ienc_writer_options wanted{};
    wanted.path = path;
    wanted.creation = options;
    ienc_writer *writer = nullptr;
    ienc_error error;
    if (ienc_writer_new(&wanted, &writer, &error) != IENC_OK) {
        ReportError(error);
        return nullptr;
    }
    return new NewCell(path, writer);
}

std::string CreationOptionList()
{
    const CPLXMLTreeCloser list(CPLCreateXMLNode(nullptr, CXT_Element, "CreationOptionList"));
    for (const ienc_creation_option *option = ienc_creation_options; option->name != nullptr;
         option++) {
        CPLXMLNode *node = CPLCreateXMLNode(list.get(), CXT_Element, "Option");
        CPLAddXMLAttributeAndValue(node, "name", option->name);
        if (option->has_synonym)
            CPLAddXMLAttributeAndValue(node, "alias", (std::string("S57_") + option->name).c_str());
        CPLAddXMLAttributeAndValue(node, "type", option->type);
        CPLAddXMLAttributeAndValue(node, "description", option->description);
    }
    const std::unique_ptr<char, decltype(&VSIFree)> text(CPLSerializeXMLTree(list.get()), VSIFree);
    return text.get();
}

} // namespace inlandenc
