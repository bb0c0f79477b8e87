/* What the catalogue of a cell's exchange set lists: the cell's updates and support files, which
 * may lie anywhere in the set. Open a chart through this, so that no listed update is missed. */
#ifndef IENC_EXCHANGE_LISTING_H
#define IENC_EXCHANGE_LISTING_H

#include "base/text_set.h"
#include "chart/chart.h"
#include "exchange/catalogue.h"

CPL_C_START

/* A zeroed listing is ready. It keeps the last catalogue that it read, for the set's next cell. */
typedef struct ienc_listing {
    /* Catalogues that the caller knows of, or NULL. For a cell under none of them, the nearest in
     * the folders above it is looked for. */
    const ienc_file_paths *known;

    const char *path; /* of the current catalogue, or NULL */
    ienc_catalogue catalogue;
    ienc_error fault;    /* why it could not be read in full, unless the status is IENC_OK */
    ienc_text_set stems; /* from a name without its extension to the first entry that has it */
    uint32_t *next;      /* from each entry to the next that has it */
} ienc_listing;

/* Appends the listed files whose name, without its folder, is `name`, from the catalogue of the
 * set that the file at `member` is in. Paths go into `arena`; the files may be absent. */
ienc_status ienc_listing_find(ienc_listing *listing, const char *member, const char *name,
                              ienc_arena *arena, ienc_file_paths *files, ienc_error *error);

/* As ienc_chart_find_updates(), told what the catalogue lists for this base cell. */
ienc_status ienc_listing_find_updates(ienc_listing *listing, const char *cell, ienc_arena *arena,
                                      ienc_update_files *updates, ienc_error *error);

/* Sets `*cell`, in `arena`, to the listed base cell that the update at `path` belongs to; or NULL.
 */
ienc_status ienc_listing_find_base(ienc_listing *listing, const char *path, ienc_arena *arena,
                                   const char **cell, ienc_error *error);

/* As ienc_chart_open(), told what the catalogue lists. `listing` may be NULL for a single cell. */
ienc_status ienc_listing_open_chart(ienc_listing *listing, const char *path,
                                    const ienc_chart_options *options, ienc_chart **chart,
                                    ienc_error *error);

/* Of `catalogues` (or NULL), the nearest in the folders above `member`; NULL if none is there. */
const char *ienc_catalogue_nearest(const ienc_file_paths *catalogues, const char *member);

void ienc_listing_free(ienc_listing *listing);

CPL_C_END

#endif
