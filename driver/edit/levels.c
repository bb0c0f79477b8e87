#include "edit/levels.h"

#include "cell/codec.h"

/* The attributes may be borrowed, so they are copied before one is changed. */
static bool fit_feature(ienc_cell *cell, ienc_feature *feature)
{
    for (uint32_t i = 0; i < feature->attribute_count; i++) {
        const int needed = ienc_text_level(feature->attributes[i].value);
        if (needed == IENC_LEVEL_UCS2 && !feature->attributes[i].national) {
            ienc_attribute *copy = ienc_arena_copy(&cell->arena, feature->attributes,
                                                   feature->attribute_count * sizeof *copy);
            if (copy == NULL)
                return false;
            copy[i].national = true;
            feature->attributes = copy;
        }
        uint32_t *level = feature->attributes[i].national ? &cell->header.national_level
                                                          : &cell->header.attribute_level;
        if (needed > (int)*level)
            *level = (uint32_t)needed;
    }
    return true;
}

ienc_status ienc_cell_fit_levels(ienc_cell *cell, ienc_error *error)
{
    ienc_array_for (ienc_feature, feature, &cell->features)
        if (!fit_feature(cell, feature))
            return ienc_out_of_memory(error);
    return IENC_OK;
}
