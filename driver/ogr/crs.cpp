#include "ogr/crs.h"

namespace inlandenc
{

bool LazyCrs::SetFromUserInput(const char *text)
{
    m_epsg = 0;
    m_crs.reset(new OGRSpatialReference());
    m_crs->SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    return m_crs->SetFromUserInput(text) == OGRERR_NONE;
}

void LazyCrs::LookUp()
{
    m_crs.reset(new OGRSpatialReference());
    m_crs->SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    if (m_crs->importFromEPSG(std::exchange(m_epsg, 0)) != OGRERR_NONE)
        m_crs.reset();
}

} // namespace inlandenc
