/* What layers and fields are called. */
#ifndef IENC_LAYOUT_NAMES_H
#define IENC_LAYOUT_NAMES_H

#include "layout/layout.h"

/* A field of one of the fixed roles, with its name, alias and usual type. */
ienc_field ienc_fixed_field(ienc_locale locale, ienc_field_role role);

/* Whether one of those fields has this name, in any letter case. */
bool ienc_is_fixed_field(const char *name);

/* Each of these is false if memory is short. */

/* Names and titles a layer. `primitives` has a bit for each that its class has in the cell. */
bool ienc_name_layer(ienc_layout *layout, ienc_layer *layer, unsigned primitives);

/* Gives the attribute and label fields of a layer names and aliases that no two of them share. */
bool ienc_name_fields(ienc_layout *layout, ienc_layer *layer);

#endif
