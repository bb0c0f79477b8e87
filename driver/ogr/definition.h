// The OGR definition of a layer of the GIS layout.
#ifndef IENC_OGR_DEFINITION_H
#define IENC_OGR_DEFINITION_H

#include <memory>

#include "layout/layout.h"
#include "ogr/compat.h"
#include "ogr/crs.h"

namespace inlandenc
{

class LayerDefinition final : public CompatDefinition
{
  public:
    LayerDefinition(const ienc_layer &layer, std::shared_ptr<LazyCrs> crs);
};

} // namespace inlandenc

#endif
