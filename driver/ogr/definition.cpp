#include "ogr/definition.h"

#include <utility>

namespace inlandenc
{

LayerDefinition::LayerDefinition(const ienc_layer &layer, std::shared_ptr<LazyCrs> crs)
    : OGRFeatureDefn(layer.name)
{
    apoGeomFieldDefn.clear();
    if (layer.geometry_type != wkbNone)
        apoGeomFieldDefn.push_back(
            std::make_unique<LazyGeometryField>(layer.geometry_type, std::move(crs)));

    // AddFieldDefn() would copy each one.
    apoFieldDefn.reserve(layer.fields.count);
    ienc_array_for (const ienc_field, field, &layer.fields) {
        apoFieldDefn.push_back(std::make_unique<OGRFieldDefn>(field->name, field->type));
        apoFieldDefn.back()->SetAlternativeName(field->alias);
        if (field->domain != nullptr)
            apoFieldDefn.back()->SetDomainName(field->domain);
    }
}

} // namespace inlandenc
