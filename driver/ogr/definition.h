// The OGR definition of a layer of the GIS layout.
#ifndef IENC_OGR_DEFINITION_H
#define IENC_OGR_DEFINITION_H

#include <memory>

#include "layout/layout.h"
#include "ogr/crs.h"

namespace inlandenc
{

class LayerDefinition final : public OGRFeatureDefn
{
  public:
    LayerDefinition(const ienc_layer &layer, std::shared_ptr<LazyCrs> crs);

    // OGR calls this for each field of each feature that it destroys, set or not, and its own
    // version makes a second virtual call.
    using OGRFeatureDefn::GetFieldDefn;
    OGRFieldDefn *GetFieldDefn(int index) override
    {
        return static_cast<size_t>(index) < apoFieldDefn.size()
                   ? apoFieldDefn[index].get()
                   : OGRFeatureDefn::GetFieldDefn(index);
    }
};

} // namespace inlandenc

#endif
