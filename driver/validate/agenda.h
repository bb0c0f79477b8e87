/* What there is to validate at the paths that a user gives. */
#ifndef IENC_VALIDATE_AGENDA_H
#define IENC_VALIDATE_AGENDA_H

#include "exchange/inventory.h"
#include "validate/validator.h"

CPL_C_START

typedef struct ienc_agenda_item {
    const char *path;
    bool is_set;
    const char *member; /* a cell or an update of the set, or NULL */
} ienc_agenda_item;

/* A zeroed list is empty. */
typedef struct ienc_agenda {
    IENC_ARRAY(ienc_agenda_item) list;
    ienc_inventory inventory;
} ienc_agenda;

/* Adds the exchange sets, cells and updates without a cell that `path` holds: a cell, a folder,
 * a catalogue file or a zip. A path that holds none is an error. */
ienc_status ienc_agenda_add(ienc_agenda *agenda, const char *path, ienc_error *error);
void ienc_agenda_free(ienc_agenda *agenda);

void ienc_agenda_item_run(const ienc_agenda_item *item, ienc_validator *validator,
                          ienc_outcome *outcome);

CPL_C_END

#endif
