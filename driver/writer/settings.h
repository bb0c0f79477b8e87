/* Creation options. */
#ifndef IENC_WRITER_SETTINGS_H
#define IENC_WRITER_SETTINGS_H

#include "base/arena.h"
#include "cell/header.h"
#include "transform/options.h"

CPL_C_START

typedef struct ienc_creation_option {
    const char *name;
    const char *type; /* as GDAL's option lists name it */
    bool has_synonym; /* GDAL's S57 driver has it too, as S57_<name> */
    const char *description;
} ienc_creation_option;

/* An entry with a NULL name ends it. */
extern const ienc_creation_option ienc_creation_options[];

/* Texts are NULL where no option was given. */
typedef struct ienc_settings {
    const char *profile, *profile_dir;
    double snap; /* metres; negative if not given */
    bool transliterate, check_geometry, rounds_to_nearest;
    ienc_transform_options transform;
    const char *header[IENC_HEADER_ITEM_COUNT]; /* as in ienc_header_items */
} ienc_settings;

/* Copies KEY=VALUE options into `arena`. A bad value is an error; an unknown key is for the caller,
 * or GDAL, to report. */
ienc_status ienc_settings_parse(CSLConstList options, ienc_arena *arena, ienc_settings *settings,
                                ienc_error *error);

/* The option for the header's item with this key, or NULL. */
const char *ienc_settings_header(const ienc_settings *settings, const char *key);

/* Sets an item of the header from text, which must outlive it. An error names the item. */
ienc_status ienc_header_parse(ienc_header *header, const ienc_header_item *item, const char *text,
                              ienc_error *error);

CPL_C_END

#endif
