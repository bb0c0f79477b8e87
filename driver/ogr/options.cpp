#include "ogr/options.h"

#include "cpl_string.h"

namespace inlandenc
{

std::string CellOpenOptions()
{
    return R"(
<Option name='PROFILE' type='string' description='The standard to read the cell by: s57, ienc, ru, cn or one in PROFILE_DIR. Detected by default' alt_config_option='INLANDENC_PROFILE'/>
<Option name='PROFILE_DIR' type='string' description='A folder of tables that add to the profiles or override them' alt_config_option='INLANDENC_PROFILE_DIR'/>
<Option name='LAYOUT' type='string-select' default='GIS' description='GIS: a layer for each class and primitive. S57: the layers of the S57 driver' alt_config_option='INLANDENC_LAYOUT'><Value>GIS</Value><Value>S57</Value></Option>
<Option name='UPDATES' type='string' default='APPLY' description='APPLY, IGNORE, or the number of the last update to apply'/>
<Option name='LANGUAGE' type='string-select' default='NATIONAL' description='The language of aliases, value names and labels'><Value>NATIONAL</Value><Value>EN</Value><Value>RU</Value><Value>ZH</Value></Option>
<Option name='LABELS' type='boolean' default='NO' description='Whether each coded field has a text field ACRONYM_T beside it'/>
<Option name='DOMAINS' type='boolean' default='YES' description='Whether coded fields have field domains. Without them, Arrow and Parquet get plain integers'/>
<Option name='FILE_PATHS' type='boolean' default='NO' description='Whether TXTDSC, NTXTDS and PICREP have a field ACRONYM_F beside them, with the path of their file'/>
<Option name='BBOX' type='string' description='Of an exchange set: WEST,SOUTH,EAST,NORTH. Cells whose extent in the catalogue misses it are not read'/>
<Option name='ENCODING' type='string' description='The encoding of national text, such as CP1251, GBK, UTF-8 or UTF-16BE. Detected by default'/>
<Option name='ROUNDING' type='string-select' default='SHOAL' description='In editing: whether a depth is rounded to the shoal side or to the nearest unit'><Value>SHOAL</Value><Value>NEAREST</Value></Option>
<Option name='CRS' type='string' description='The CRS that the coordinates are in, in place of the datum in the header'/>
<Option name='CT' type='string' description='In editing: your own operation from the CRS of new geometry to that of the cell, as ogr2ogr -ct'/>
<Option name='EPOCH' type='string' description='In editing: the year or date of positions in WGS 84 or an ITRF, such as 2027.0'/>
<Option name='BALLPARK' type='boolean' default='YES' description='In editing: whether a ballpark change of datum is allowed, with a warning'/>)";
}

static bool Refuse(const char *path, const char *key, const char *value, const char *expected)
{
    CPLError(CE_Failure, CPLE_IllegalArg, "%s: %s must be %s, not \"%s\"", path, key, expected,
             value);
    return false;
}

const char *Fetch(CSLConstList options, const char *key, const char *otherwise)
{
    const char *value = CSLFetchNameValue(options, key);
    return value != nullptr && value[0] != '\0' ? value : otherwise;
}

bool OpenOptions::Read(const char *path, CSLConstList options)
{
    chart.profile = Fetch(options, "PROFILE");
    chart.profile_dir = Fetch(options, "PROFILE_DIR");
    chart.encoding = Fetch(options, "ENCODING");
    crs = Fetch(options, "CRS");
    layout.labels = CPLTestBool(Fetch(options, "LABELS", "NO"));
    layout.without_domains = !CPLTestBool(Fetch(options, "DOMAINS", "YES"));
    layout.file_paths = CPLTestBool(Fetch(options, "FILE_PATHS", "NO"));

    const char *language = Fetch(options, "LANGUAGE", "NATIONAL");
    if (!ienc_language_parse(language, &layout.language))
        return Refuse(path, "LANGUAGE", language, "NATIONAL, EN, RU or ZH");

    const char *rounding = Fetch(options, "ROUNDING", "SHOAL");
    if (!EQUAL(rounding, "SHOAL") && !EQUAL(rounding, "NEAREST"))
        return Refuse(path, "ROUNDING", rounding, "SHOAL or NEAREST");

    const char *updates = Fetch(options, "UPDATES", "APPLY");
    if (!ienc_chart_choose_updates(&chart, updates))
        return Refuse(path, "UPDATES", updates, "APPLY, IGNORE or a number from 0 to 999");
    return true;
}

} // namespace inlandenc
