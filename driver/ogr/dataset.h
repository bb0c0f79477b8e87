// A cell in the GIS layout, open for reading.
#ifndef IENC_OGR_DATASET_H
#define IENC_OGR_DATASET_H

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "exchange/listing.h"
#include "ogr/layer.h"

namespace inlandenc
{

// Owns an object of the C core.
template <class T> using Owned = std::unique_ptr<T, void (*)(T *)>;

// The header's subfields, PROFILE, STATUS and, where it had to be guessed, ENCODING.
CPLStringList ChartMetadata(const ienc_chart &chart);

// The CRS of a chart, or that of the CRS option if it is not null. Warns if there is none; gives
// null, after a CPLError, if the option is no CRS.
std::shared_ptr<LazyCrs> ChartCrs(const ienc_chart &chart, const char *option);

// Reports why a cell does not open and, if the S57 driver might open it, how to let that try.
void ReportRefusal(const ienc_error &error);

std::unique_ptr<OGRFieldDomain>
MakeDomain(const std::string &name, const ienc_attribute_def &attribute, ienc_language language);

class CellDataset final : public CompatDataset
{
  public:
    // Null, after a CPLError, if the cell does not open.
    static std::unique_ptr<CellDataset> Open(const char *path, CSLConstList openOptions,
                                             ienc_listing *listing = nullptr);

    ~CellDataset() override { ienc_row_reader_free(&m_reader); }

    const ienc_chart &Chart() const { return *m_chart; }
    const ienc_layout &Layout() const { return *m_layout; }
    OGRSpatialReference *Crs() const { return m_crs->Get(); }

    int GetLayerCount() IENC_CONST_312 override { return static_cast<int>(m_listed); }
    IENC_CONST_312 OGRLayer *GetLayer(int index) IENC_CONST_312 override;
    OGRLayer *GetLayerByName(const char *name) override;
    int TestCapability(const char *capability) IENC_CONST_312 override;
    char **GetFileList() override;
    std::vector<std::string> GetFieldDomainNames(CSLConstList options) const override;
    const OGRFieldDomain *GetFieldDomain(const std::string &name) const override;

  private:
    bool Load(const char *path, CSLConstList openOptions, ienc_listing *listing);
    bool ListLayers(ienc_error &error);

    Owned<ienc_chart> m_chart{nullptr, ienc_chart_close};
    Owned<ienc_layout> m_layout{nullptr, ienc_layout_close};
    Owned<ienc_styler> m_styler{nullptr, ienc_styler_close};
    std::shared_ptr<LazyCrs> m_crs;
    ienc_row_reader m_reader{};
    mutable std::map<std::string, std::unique_ptr<OGRFieldDomain>> m_domains; // made on request

    // The first `m_listed` are the dataset's own; views of whole classes follow.
    std::vector<std::unique_ptr<CellLayer>> m_layers;
    size_t m_listed = 0;
};

} // namespace inlandenc

#endif
