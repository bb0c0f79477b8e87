/* What the name of a layer or a field has in common with that of its like in another cell.
 * A cell adds `_i`, and `_P`, `_L` or `_A`, only where it needs them to tell two apart. */
#ifndef IENC_MERGE_STEM_H
#define IENC_MERGE_STEM_H

#include "ogr_core.h"

#include "base/error.h"

CPL_C_START

enum { IENC_STEM_SIZE = 64 };

typedef struct ienc_stem {
    char acronym[IENC_STEM_SIZE];
    const char *suffix; /* a field's "_T", a layer's "_P", "_L" or "_A"; or "" */
    bool is_marked;     /* the name has `_i` */
    bool shows_suffix;  /* the name has the suffix */

    /* The same for all names of one thing, and for no other. */
    char key[IENC_STEM_SIZE + sizeof " _P"];
} ienc_stem;

ienc_stem ienc_stem_of_field(const char *name);
ienc_stem ienc_stem_of_layer(const char *name, OGRwkbGeometryType type);

/* Makes `stem` show what it must to be told from `other`. */
void ienc_stem_distinguish(ienc_stem *stem, const ienc_stem *other);

enum { IENC_STEM_NAME_SIZE = IENC_STEM_SIZE + sizeof "_i_P" };

void ienc_stem_name(const ienc_stem *stem, char name[IENC_STEM_NAME_SIZE]);

CPL_C_END

#endif
