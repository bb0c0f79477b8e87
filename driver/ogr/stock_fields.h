// The fields of a layer in the S57 layout: GDAL's own, then those that it lacks.
#ifndef IENC_OGR_STOCK_FIELDS_H
#define IENC_OGR_STOCK_FIELDS_H

#include <map>
#include <set>
#include <string>

#include "ogr_feature.h"

#include "chart/chart.h"
#include "ogr/crs.h"

namespace inlandenc
{

// What the layers of a dataset share.
struct StockContext {
    const ienc_chart *chart = nullptr;
    std::shared_ptr<LazyCrs> crs;
    ienc_language language = IENC_LANGUAGE_NATIONAL;
    bool listAsString = false;
    bool preserveEmptyNumbers = false;
    bool recode = true;
};

class StockFields
{
  public:
    // `definition` has GDAL's fields, and gains one for each attribute of the features of
    // `classes` that none of them can hold. With `bound`, it first gains all that class's.
    StockFields(const StockContext &context, OGRFeatureDefn &definition,
                const std::set<int> &classes, const ienc_class_def *bound);

    // Adds the values that GDAL dropped from `feature`, and replaces those that it garbled.
    void Repair(OGRFeature &feature) const;

  private:
    // The fields of one attribute, each -1 if there is none.
    struct Target {
        int stock = -1, extra = -1;
    };

    void MatchStockFields();
    void AddField(uint16_t code, bool hasOddValues);
    void SetAlias(OGRFieldDefn &field, const ienc_attribute_def &def);
    std::string FreeName(uint16_t code) const;
    uint16_t OwnCode(uint16_t code) const;
    const ienc_feature *RecordOf(const OGRFeature &feature) const;
    void Set(OGRFeature &feature, int field, const ienc_attribute &attribute) const;

    const StockContext &m_context;
    OGRFeatureDefn &m_definition;
    const int m_rcidField, m_classField, m_versionField;
    std::map<uint16_t, Target> m_targets; // by the profile's own code
    std::vector<int> m_nationalFields;    // GDAL's
    std::set<std::string> m_aliases;
};

} // namespace inlandenc

#endif
