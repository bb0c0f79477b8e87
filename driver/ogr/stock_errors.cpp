#include "ogr/stock_errors.h"

#include <cstring>

namespace inlandenc
{

StockErrors::StockErrors()
    : m_before{CPLGetLastErrorType(), CPLGetLastErrorNo(), CPLGetLastErrorMsg()}
{
    CPLPushErrorHandlerEx(Hold, this);
    CPLSetCurrentErrorHandlerCatchDebug(FALSE);
}

StockErrors::~StockErrors()
{
    CPLPopErrorHandler();
    CPLErrorSetState(m_before.level, m_before.number, m_before.text.c_str());
    for (const Message &message : m_held)
        CPLError(message.level, message.number, "%s", message.text.c_str());
}

std::string StockErrors::Take()
{
    std::string line;
    for (const Message &message : m_held)
        if (line.find(message.text) == std::string::npos)
            line += (line.empty() ? "" : " ") + message.text;
    m_held.clear();
    return line;
}

void CPL_STDCALL StockErrors::Hold(CPLErr level, CPLErrorNum number, const char *text)
{
    static const char *const repaired[] = {
        "Illegal feature attribute id", "not in expected schema", "Invalid index : -1",
        "parsed incompletely",          "nteger overflow",        "be converted correctly",
    };
    for (const char *complaint : repaired)
        if (std::strstr(text, complaint) != nullptr)
            return;
    static_cast<StockErrors *>(CPLGetErrorHandlerUserData())
        ->m_held.push_back({level, number, text});
}

} // namespace inlandenc
