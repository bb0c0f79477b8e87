#include "exchange/contents.h"

#include <string.h>
#include <zlib.h>

#include "cell/value.h"
#include "chart/coverage.h"

enum { CRC_DIGITS = 8, HEXADECIMAL = 16 };

uint32_t ienc_crc(ienc_bytes content)
{
    return (uint32_t)crc32_z(0, content.data, content.size);
}

bool ienc_crc_matches(const char *text, uint32_t crc)
{
    text += strspn(text, " ");
    const size_t digits = strspn(text, "0123456789ABCDEFabcdef");
    if (digits == 0 || digits > CRC_DIGITS || !ienc_value_is_unknown(text + digits))
        return false;
    const uint32_t stated = (uint32_t)strtoul(text, NULL, HEXADECIMAL);
    return stated == crc || stated == CPL_SWAP32(crc);
}

bool ienc_cell_limits(const ienc_cell *cell, bool of_coverage, ienc_extent *limits)
{
    ienc_box box = of_coverage ? ienc_coverage_of(cell).box : ienc_box_empty();
    if (ienc_box_is_empty(box))
        box = ienc_box_of_cell(cell);
    const double factor = cell->header.coordinate_factor;
    if (ienc_box_is_empty(box) || factor == 0)
        return false;
    *limits =
        (ienc_extent){box.west / factor, box.south / factor, box.east / factor, box.north / factor};
    return true;
}

bool ienc_volume_matches(const char *text, const char *pattern)
{
    for (; *pattern != '\0'; pattern++, text++)
        if (*pattern == '#' ? *text < '0' || *text > '9' : *text != *pattern)
            return false;
    return *text == '\0';
}
