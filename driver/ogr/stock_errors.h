// What GDAL's S57 reader reports while we call it.
#ifndef IENC_OGR_STOCK_ERRORS_H
#define IENC_OGR_STOCK_ERRORS_H

#include <string>
#include <vector>

#include "cpl_error.h"

namespace inlandenc
{

// Holds back GDAL's messages for as long as it lives, and then passes on all but the complaints
// about values that the reader drops, since we supply those.
class StockErrors
{
  public:
    StockErrors();
    ~StockErrors();
    StockErrors(const StockErrors &) = delete;
    StockErrors &operator=(const StockErrors &) = delete;

    // Takes the messages so far, as one line, so that they are not passed on.
    std::string Take();

  private:
    struct Message {
        CPLErr level;
        CPLErrorNum number;
        std::string text;
    };

    static void CPL_STDCALL Hold(CPLErr level, CPLErrorNum number, const char *text);

    Message m_before; // the thread's last error, which a held message must not replace
    std::vector<Message> m_held;
};

} // namespace inlandenc

#endif
