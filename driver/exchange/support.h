/* Finds the texts and pictures that TXTDSC, NTXTDS and PICREP name, for the driver and every
 * command. */
#ifndef IENC_EXCHANGE_SUPPORT_H
#define IENC_EXCHANGE_SUPPORT_H

#include "exchange/listing.h"

CPL_C_START

enum { IENC_ATTRIBUTE_PICREP = 120, IENC_ATTRIBUTE_TXTDSC = 158, IENC_ATTRIBUTE_NTXTDS = 304 };

/* Set `cell_path`, and zero the rest. It remembers what it has found. */
typedef struct ienc_support_finder {
    const char *cell_path; /* of a base cell, or of an update that comes alone */
    ienc_listing *listing; /* one to share with the set's other cells, or NULL */

    ienc_listing own_listing;
    ienc_file_paths neighbours; /* files beside which to look, the likeliest last */
    ienc_text_set names;
    ienc_file_paths paths; /* in the order of `names` */
    ienc_arena arena;
} ienc_support_finder;

/* Whether the values of this attribute are names of files. */
bool ienc_attribute_names_file(uint16_t code);

/* Adds the names of files that the features of a cell or an update have. */
ienc_status ienc_support_references(const ienc_cell *cell, ienc_text_set *names, ienc_error *error);

/* Looks for `name`, in any letter case, beside the cell's updates and the cell, and then in the
 * catalogue of its exchange set. `*path` is absolute, ready for GDAL, and the finder's; it is NULL
 * if there is no such file or the name leads outside the set. Fails only if memory is short. */
ienc_status ienc_support_find(ienc_support_finder *finder, const char *name, const char **path,
                              ienc_error *error);

void ienc_support_finder_free(ienc_support_finder *finder);

CPL_C_END

#endif
