#include "ogr/crs.h"

#include "cpl_string.h"

namespace inlandenc
{

// The datums that our profiles' standards prescribe, from the EPSG dataset.
static const struct {
    int epsg;
    const char *name, *datum, *ellipsoid;
} USUAL[] = {
    {4326, "WGS 84", "WGS_1984", R"("WGS 84",6378137,298.257223563)"},
    {4490, "China Geodetic Coordinate System 2000", "China_2000",
     R"("CGCS2000",6378137,298.257222101)"},
    {4284, "Pulkovo 1942", "Pulkovo_1942", R"("Krassowsky 1940",6378245,298.3)"},
};

void LazyCrs::Reset()
{
    m_crs.reset(new OGRSpatialReference());
    // An outline has no axes yet from which the strategy could derive the mapping.
    m_crs->SetDataAxisToSRSAxisMapping({2, 1});
    m_crs->SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
}

bool LazyCrs::SetFromUserInput(const char *text)
{
    m_epsg = 0;
    Reset();
    return m_crs->SetFromUserInput(text) == OGRERR_NONE;
}

// Opening PROJ's database takes as long as reading a large cell. GDAL hands a tree of WKT nodes to
// PROJ only when the CRS is first used.
bool LazyCrs::Outline()
{
    for (const auto &usual : USUAL) {
        if (usual.epsg != m_epsg)
            continue;
        const char *text = CPLSPrintf(
            R"(GEOGCS["%s",DATUM["%s",SPHEROID[%s]],PRIMEM["Greenwich",0],)"
            R"(UNIT["degree",0.0174532925199433],AXIS["Latitude",NORTH],AXIS["Longitude",EAST],)"
            R"(AUTHORITY["EPSG","%d"]])",
            usual.name, usual.datum, usual.ellipsoid, usual.epsg);
        auto *root = new OGR_SRSNode();
        root->importFromWkt(&text);
        Reset();
        m_crs->SetRoot(root);
        return true;
    }
    return false;
}

void LazyCrs::LookUp()
{
    if (m_crs == nullptr)
        Reset();
    m_crs->Clear();
    if (m_crs->importFromEPSG(std::exchange(m_epsg, 0)) != OGRERR_NONE)
        m_crs.reset();
}

} // namespace inlandenc
