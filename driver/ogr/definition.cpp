#include "ogr/definition.h"

#include <utility>

namespace inlandenc
{

LayerDefinition::LayerDefinition(const ienc_layer &layer, std::shared_ptr<LazyCrs> crs)
    : CompatDefinition(layer.name)
{
    SetGeomType(wkbNone);
    if (layer.geometry_type != wkbNone)
        AddGeomFieldDefn(std::make_unique<LazyGeometryField>(layer.geometry_type, std::move(crs)));

    ienc_array_for (const ienc_field, field, &layer.fields) {
        auto made = std::make_unique<OGRFieldDefn>(field->name, field->type);
        made->SetAlternativeName(field->alias);
        if (field->domain != nullptr)
            made->SetDomainName(field->domain);
        TakeField(std::move(made));
    }
}

} // namespace inlandenc
