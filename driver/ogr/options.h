// The open options of the driver.
#ifndef IENC_OGR_OPTIONS_H
#define IENC_OGR_OPTIONS_H

#include <string>

#include "layout/layout.h"

namespace inlandenc
{

// The <Option> elements that declare them.
std::string CellOpenOptions();

// An option's value. A blank one counts as absent, since QGIS passes those that the user left
// blank.
const char *Fetch(CSLConstList options, const char *key, const char *otherwise = nullptr);

// Its texts point into the list that it was read from.
struct OpenOptions {
    ienc_chart_options chart{};
    ienc_layout_options layout{};
    const char *crs = nullptr;

    // False, after a CPLError that names `path`, if a value makes no sense.
    bool Read(const char *path, CSLConstList options);
};

} // namespace inlandenc

#endif
