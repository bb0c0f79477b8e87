#include "exchange/contents.h"

#include <string.h>
#include <zlib.h>

#include "cell/box.h"
#include "cell/value.h"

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

static ienc_box box_of_coverage(const ienc_cell *cell)
{
    ienc_box box = ienc_box_empty();
    ienc_array_for (const ienc_feature, feature, &cell->features)
        for (uint32_t i = 0; feature->class_code == IENC_CLASS_M_COVR && i < feature->pointer_count;
             i++) {
            const uint32_t edge = feature->pointers[i].target;
            if (edge != IENC_NONE)
                box = ienc_box_union(box, ienc_box_of_vector(cell, &cell->vectors.items[edge]));
        }
    return box;
}

bool ienc_cell_limits(const ienc_cell *cell, bool of_coverage, ienc_extent *limits)
{
    ienc_box box = of_coverage ? box_of_coverage(cell) : ienc_box_empty();
    if (ienc_box_is_empty(box))
        box = ienc_box_of_cell(cell);
    const double factor = cell->header.coordinate_factor;
    if (ienc_box_is_empty(box) || factor == 0)
        return false;
    *limits =
        (ienc_extent){box.west / factor, box.south / factor, box.east / factor, box.north / factor};
    return true;
}

ienc_status ienc_cell_references(const ienc_cell *cell, const ienc_profile *profile,
                                 ienc_text_set *names, ienc_error *error)
{
    static const char *const acronyms[] = {"TXTDSC", "NTXTDS", "PICREP"};
    for (size_t i = 0; i < IENC_COUNT(acronyms); i++) {
        const ienc_attribute_def *attribute = ienc_profile_find_attribute(profile, acronyms[i]);
        if (attribute == NULL)
            continue;
        ienc_array_for (const ienc_feature, feature, &cell->features) {
            const char *name = ienc_record_value(feature, attribute->code);
            if (name != NULL && !ienc_value_is_unknown(name) &&
                strcmp(name, IENC_DELETED_VALUE) != 0 &&
                ienc_text_set_add(names, name, NULL) == IENC_NONE)
                return ienc_out_of_memory(error);
        }
    }
    return IENC_OK;
}
