/* Converts many cells at once, each to a dataset of its own or all to one. */
#ifndef IENC_CONVERT_CONVERT_H
#define IENC_CONVERT_CONVERT_H

#include "base/journal.h"
#include "exchange/inventory.h"
#include "transform/options.h"

CPL_C_START

/* Which existing outputs are written again. */
typedef enum ienc_replacing {
    IENC_REPLACE_NONE,
    IENC_REPLACE_STALE, /* those converted from other cells, updates or options */
    IENC_REPLACE_ALL,
} ienc_replacing;

typedef struct ienc_convert_options {
    const char *output;     /* a folder; or one dataset, for `merge` or for a single cell */
    const char *format;     /* a driver's name; NULL: by the output's extension, else GPKG */
    const char *target_crs; /* a CRS or a family of zones; NULL: the cells' own */
    ienc_transform_options transform;
    bool merge;
    bool without_styles;
    ienc_replacing replacing;
    size_t thread_count; /* at least 1 */
    CSLConstList open_options, dataset_options, layer_options;
    ienc_listener listener;
} ienc_convert_options;

/* Counts of cells. */
typedef struct ienc_convert_totals {
    size_t converted, up_to_date, failed;
} ienc_convert_totals;

/* Says whether the options make sense for so many cells, without touching a file. */
ienc_status ienc_convert_check(const ienc_convert_options *options, size_t cell_count,
                               ienc_error *error);

/* A cell that fails is told to the listener and counted, and the rest go on; an error is what
 * stops them all. Each output appears whole or not at all. Needs the drivers registered. */
ienc_status ienc_convert(const ienc_inventory *inventory, const ienc_convert_options *options,
                         ienc_convert_totals *totals, ienc_error *error);

CPL_C_END

#endif
