/* What there is to validate at the paths that a user gives. */
#ifndef IENC_VALIDATE_INPUTS_H
#define IENC_VALIDATE_INPUTS_H

#include "exchange/inventory.h"
#include "validate/validator.h"

CPL_C_START

typedef struct ienc_validation_input {
    const char *path;
    bool is_set;
    const char *member; /* a cell or an update of the set, or NULL */
} ienc_validation_input;

/* A zeroed list is empty. */
typedef struct ienc_validation_inputs {
    IENC_ARRAY(ienc_validation_input) list;
    ienc_inventory inventory;
} ienc_validation_inputs;

/* Adds the exchange sets, cells and updates without a cell that `path` holds: a cell, a folder,
 * a catalogue file or a zip. A path that holds none is an error. */
ienc_status ienc_validation_inputs_add(ienc_validation_inputs *inputs, const char *path,
                                       ienc_error *error);
void ienc_validation_inputs_free(ienc_validation_inputs *inputs);

void ienc_validation_input_run(const ienc_validation_input *item, ienc_validator *validator,
                               ienc_validation_result *outcome);

CPL_C_END

#endif
