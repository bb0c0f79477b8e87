#include "ogr/stock_fields.h"

#include <cstring>

#include "cell/value.h"
#include "layout/layout.h"
#include "profile/names.h"

namespace inlandenc
{
namespace
{

// What GDAL's PRESERVE_EMPTY_NUMBERS puts for an unknown number.
constexpr int EMPTY_NUMBER_MARKER = 2147483641;

OGRFieldType TypeOf(const ienc_attribute_def *def, bool listAsString)
{
    const bool isList = def != nullptr && def->type == IENC_TYPE_LIST;
    return isList && !listAsString ? OFTStringList : ienc_field_type_of(def);
}

bool Holds(OGRFieldType type, const ienc_attribute_def *def, const char *value)
{
    if (type != OFTInteger && type != OFTReal)
        return true;
    // In a list, a comma is no decimal comma.
    if (def != nullptr && def->type == IENC_TYPE_LIST && std::strchr(value, ',') != nullptr)
        return false;
    return ienc_field_type_holds(type, value);
}

} // namespace

StockFields::StockFields(const StockContext &context, OGRFeatureDefn &definition,
                         const std::set<int> &classes, const ienc_class_def *bound)
    : m_context(context), m_definition(definition), m_rcidField(definition.GetFieldIndex("RCID")),
      m_classField(definition.GetFieldIndex("OBJL")),
      m_versionField(definition.GetFieldIndex("RVER"))
{
    if (classes.empty())
        return;
    MatchStockFields();

    std::map<uint16_t, bool> lacking; // whether a value does not fit the attribute's own type
    ienc_array_for (const ienc_feature, record, &context.chart->cell->features) {
        if (classes.count(record->class_code) == 0)
            continue;
        for (uint32_t i = 0; i < record->attribute_count; i++) {
            const ienc_attribute &attribute = record->attributes[i];
            const ienc_attribute_def *def =
                ienc_profile_attribute(context.chart->profile, attribute.code);
            const uint16_t code = OwnCode(attribute.code);
            const int field = m_targets[code].stock;
            if (field < 0 ||
                !Holds(definition.GetFieldDefn(field)->GetType(), def, attribute.value))
                lacking[code] |= !Holds(TypeOf(def, context.listAsString), def, attribute.value);
        }
    }
    for (size_t i = 0; bound != nullptr && i < bound->binding_count; i++)
        AddField(ienc_class_def_bindings(bound)[i].attribute,
                 lacking[ienc_class_def_bindings(bound)[i].attribute]);
    for (const auto &[code, hasOddValues] : lacking)
        AddField(code, hasOddValues);
}

// GDAL spells inland acronyms in lower case, and a profile may spell them in upper case.
void StockFields::MatchStockFields()
{
    const ienc_profile *profile = m_context.chart->profile;
    for (int field = 0; field < m_definition.GetFieldCount(); field++) {
        OGRFieldDefn &stock = *m_definition.GetFieldDefn(field);
        const ienc_attribute_def *def = ienc_profile_find_attribute(profile, stock.GetNameRef());
        if (def == nullptr)
            def = ienc_profile_find_attribute(
                profile, ienc_name_in_case(stock.GetNameRef(), IENC_UPPER_CASE).text);
        if (def == nullptr || !m_targets.emplace(def->code, Target{field, -1}).second)
            continue;
        SetAlias(stock, *def);
        if (def->national)
            m_nationalFields.push_back(field);
    }
}

void StockFields::AddField(uint16_t code, bool hasOddValues)
{
    Target &target = m_targets[code];
    if (target.extra >= 0)
        return;
    const ienc_attribute_def *def = ienc_profile_attribute(m_context.chart->profile, code);
    OGRFieldDefn field(FreeName(code).c_str(),
                       hasOddValues ? OFTString : TypeOf(def, m_context.listAsString));
    if (def != nullptr)
        SetAlias(field, *def);
    target.extra = m_definition.GetFieldCount();
    m_definition.AddFieldDefn(&field);
}

// GeoPackage wants the aliases of a layer to differ.
void StockFields::SetAlias(OGRFieldDefn &field, const ienc_attribute_def &def)
{
    std::string alias = ienc_attribute_def_name(&def, m_context.language);
    if (!m_aliases.insert(alias).second)
        alias += std::string(" (") + field.GetNameRef() + ")";
    field.SetAlternativeName(alias.c_str());
}

// Field names differ in more than letter case, which OGR and most formats ignore.
std::string StockFields::FreeName(uint16_t code) const
{
    const ienc_attribute_def *def = ienc_profile_attribute(m_context.chart->profile, code);
    if (def != nullptr && m_targets.at(code).stock < 0) {
        if (m_definition.GetFieldIndex(def->acronym) < 0)
            return def->acronym;
        if (strcmp(ienc_name_in_case(def->acronym, IENC_LOWER_CASE).text, def->acronym) == 0)
            return ienc_name_build(def->acronym, true, 0).text;
    }
    return ienc_name_of_attribute(nullptr, code).text;
}

uint16_t StockFields::OwnCode(uint16_t code) const
{
    const ienc_attribute_def *def = ienc_profile_attribute(m_context.chart->profile, code);
    return def != nullptr ? def->code : code;
}

// Where the two readers stopped at different updates, a record's versions are not mixed.
const ienc_feature *StockFields::RecordOf(const OGRFeature &feature) const
{
    const ienc_cell *cell = m_context.chart->cell;
    const uint32_t index = ienc_cell_find(
        cell, IENC_RECORD_FEATURE, static_cast<uint32_t>(feature.GetFieldAsInteger(m_rcidField)));
    if (index == IENC_NONE)
        return nullptr;
    const ienc_feature *record = &cell->features.items[index];
    const bool same = record->class_code == feature.GetFieldAsInteger(m_classField) &&
                      record->version == feature.GetFieldAsInteger(m_versionField);
    return same ? record : nullptr;
}

void StockFields::Set(OGRFeature &feature, int field, const ienc_attribute &attribute) const
{
    const OGRFieldType type = m_definition.GetFieldDefn(field)->GetType();
    const char *value = attribute.value;
    double number = 0;
    if (type == OFTString) {
        feature.SetField(field, value);
    } else if (type == OFTStringList) {
        const CPLStringList items(CSLTokenizeString2(value, ",", CSLT_ALLOWEMPTYTOKENS));
        feature.SetField(field, items.List());
    } else if (ienc_value_is_unknown(value)) {
        if (m_context.preserveEmptyNumbers)
            feature.SetField(field, EMPTY_NUMBER_MARKER);
    } else if (Holds(type, ienc_profile_attribute(m_context.chart->profile, attribute.code),
                     value) &&
               ienc_value_real(value, &number)) {
        feature.SetField(field, number);
    }
}

void StockFields::Repair(OGRFeature &feature) const
{
    const ienc_feature *record = m_targets.empty() ? nullptr : RecordOf(feature);
    if (record == nullptr)
        return;
    // GDAL applies no update to national text, so what it shows may have been deleted.
    if (m_context.recode)
        for (const int field : m_nationalFields)
            feature.UnsetField(field);

    for (uint32_t i = 0; i < record->attribute_count; i++) {
        const ienc_attribute &attribute = record->attributes[i];
        const auto found = m_targets.find(OwnCode(attribute.code));
        if (found == m_targets.end())
            continue;
        const auto [stock, extra] = found->second;
        if (extra >= 0)
            Set(feature, extra, attribute);
        const bool keepsRawText = stock >= 0 && !m_context.recode && feature.IsFieldSet(stock) &&
                                  m_definition.GetFieldDefn(stock)->GetType() == OFTString;
        if (stock >= 0 && !keepsRawText)
            Set(feature, stock, attribute);
    }
}

} // namespace inlandenc
