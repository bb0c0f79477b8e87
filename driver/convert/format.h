/* An output format, and what it needs so as to keep all that a cell holds. */
#ifndef IENC_CONVERT_FORMAT_H
#define IENC_CONVERT_FORMAT_H

#include "gdal.h"

#include "base/error.h"

CPL_C_START

enum { IENC_EXTENSION_SIZE = 16 };

typedef struct ienc_output_format {
    GDALDriverH driver;
    const char *name;
    char extension[IENC_EXTENSION_SIZE]; /* without the dot */
    bool is_geopackage, is_cell;
    bool has_file_per_layer;  /* so that a dataset is a folder */
    bool needs_geometry;      /* of every feature */
    bool hides_tables;        /* readers list only the layers that have a geometry field */
    bool breaks_on_domains;   /* it makes an Arrow dictionary with gaps from a domain, and fails */
    bool needs_checked_files; /* it may ignore a failed write; see checked_files.h */
    size_t longest_text;      /* in bytes; 0 if there is no limit */
    char **dataset_options, **layer_options;
} ienc_output_format;

/* Finds a driver by its name or by its extension ("shp"). One that cannot write vector files is
 * IENC_INVALID. The options given override the format's own. Free it even after a failure. */
ienc_status ienc_output_format_open(ienc_output_format *format, const char *name,
                                    CSLConstList dataset_options, CSLConstList layer_options,
                                    ienc_error *error);
void ienc_output_format_free(ienc_output_format *format);

/* The name of the driver that writes files with the extension of `path`, or NULL. */
const char *ienc_output_format_of_path(const char *path);

CPL_C_END

#endif
