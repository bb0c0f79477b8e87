#include "ogr/stock_options.h"

#include "ogr/stock_dataset.h"
#include "profile/choice.h"

namespace inlandenc
{
namespace
{

struct StockSwitch {
    const char *name;
    bool onInGisLayout; // which always does what the option asks for
    const char *description;
};

constexpr StockSwitch STOCK_SWITCHES[] = {
    {"SPLIT_MULTIPOINT", true, "Give each sounding a feature of its own"},
    {"ADD_SOUNDG_DEPTH", true, "Give soundings a field DEPTH"},
    {"LNAM_REFS", true, "Give features the fields LNAM, LNAM_REFS and FFPT_RIND"},
    {"RECODE_BY_DSSI", true, "Recode text to UTF-8"},
    {"LIST_AS_STRING", true, "Give list attributes as comma-separated strings"},
    {"RETURN_PRIMITIVES", false, "Add layers of nodes and edges"},
    {"RETURN_LINKAGES", false, "Add fields that point from features to nodes and edges"},
    {"PRESERVE_EMPTY_NUMBERS", false, "Give unknown numbers as 2147483641"},
};

} // namespace

const char *NamedLayout(CSLConstList openOptions)
{
    const char *layout = CSLFetchNameValueDef(openOptions, "LAYOUT", "");
    return *layout != '\0' ? layout
                           : ienc_unless_empty(CPLGetConfigOption("INLANDENC_LAYOUT", nullptr));
}

bool WantsStockLayout(CSLConstList openOptions)
{
    if (const char *layout = NamedLayout(openOptions))
        return !EQUAL(layout, "GIS");
    for (const StockSwitch &option : STOCK_SWITCHES) {
        const char *value = CSLFetchNameValue(openOptions, option.name);
        if (value != nullptr && !(option.onInGisLayout && CPLTestBool(value)))
            return true;
    }
    return ienc_unless_empty(CPLGetConfigOption("OGR_S57_OPTIONS", nullptr)) != nullptr;
}

CPLStringList OwnStockOptions(CSLConstList openOptions)
{
    CPLStringList options;
    options.SetNameValue("UPDATES", CSLFetchNameValue(openOptions, "UPDATES"));
    for (const StockSwitch &option : STOCK_SWITCHES)
        options.SetNameValue(option.name, CSLFetchNameValue(openOptions, option.name));
    return options;
}

CPLStringList EffectiveStockOptions(CSLConstList openOptions)
{
    const CPLStringList configured(
        CSLTokenizeStringComplex(CPLGetConfigOption("OGR_S57_OPTIONS", ""), ",", FALSE, FALSE));
    return CPLStringList(
        CSLMerge(CSLDuplicate(configured.List()), OwnStockOptions(openOptions).List()));
}

std::string StockOpenOptions()
{
    std::string elements;
    for (const StockSwitch &option : STOCK_SWITCHES)
        elements +=
            std::string("<Option name='") + option.name + "' type='boolean' description='" +
            option.description +
            (option.onInGisLayout ? ". Always so in the GIS layout; NO selects LAYOUT=S57'/>"
                                  : ". Selects LAYOUT=S57'/>");
    return elements;
}

} // namespace inlandenc
