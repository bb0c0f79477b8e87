/* The texts and pictures that TXTDSC, NTXTDS and PICREP name. */
#ifndef IENC_EXCHANGE_SUPPORT_H
#define IENC_EXCHANGE_SUPPORT_H

#include "base/text_set.h"
#include "exchange/catalogue.h"

CPL_C_START

/* Set `cell_path`, and zero the rest. It remembers what it has found. */
typedef struct ienc_support_finder {
    const char *cell_path;
    bool is_ready;
    IENC_ARRAY(const char *) neighbours; /* files beside which to look, the likeliest last */
    const char *catalogue_path;
    ienc_catalogue catalogue;
    ienc_text_set names;
    IENC_ARRAY(const char *) paths; /* in the order of `names` */
    ienc_arena arena;
} ienc_support_finder;

/* Whether the values of this attribute are names of files. */
bool ienc_attribute_names_file(uint16_t code);

/* Looks for `name`, in any letter case, beside the cell's updates and the cell, and then in the
 * catalogue of its exchange set. `*path` is absolute, ready for GDAL, and the finder's; it is NULL
 * if there is no such file or the name leads outside the set. Fails only if memory is short. */
ienc_status ienc_support_find(ienc_support_finder *finder, const char *name, const char **path,
                              ienc_error *error);

void ienc_support_finder_free(ienc_support_finder *finder);

CPL_C_END

#endif
