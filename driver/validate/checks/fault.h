/* The faults that C code finds. The code has no check numbers: a profile's checks.tsv says under
 * which numbers a fault is reported, and checks-messages.tsv has its message. */
#ifndef IENC_VALIDATE_CHECKS_FAULT_H
#define IENC_VALIDATE_CHECKS_FAULT_H

#include "validate/run.h"

CPL_C_START

typedef enum ienc_fault {
#define IENC_FAULT(name) IENC_FAULT_##name,
#include "validate/checks/faults.inc"
#undef IENC_FAULT
    IENC_FAULT_COUNT
} ienc_fault;

/* One mention of a fault in checks.tsv: "file_name(CN*)". */
typedef struct ienc_fault_use {
    const ienc_check *check;
    ienc_fault fault;
    const char *argument; /* what the brackets hold, or "" */
} ienc_fault_use;

typedef IENC_ARRAY(ienc_fault_use) ienc_fault_uses;

/* Whether a check that is not skipped reports the fault. Only costly searches need ask. */
bool ienc_fault_wanted(const ienc_run *run, ienc_fault fault);

const ienc_fault_uses *ienc_fault_list_uses(const ienc_run *run, ienc_fault fault);

/* The argument of the fault's first use, or "". */
const char *ienc_fault_argument(const ienc_run *run, ienc_fault fault);

/* The numeric subfield that the argument starts with, or NULL. */
const ienc_header_item *ienc_fault_header_item(const ienc_fault_use *use);

/* Reports the fault under each check that uses it. */
void ienc_fault_found(ienc_run *run, ienc_fault fault, ienc_subject subject);

/* The same for a message with values. `values` has one of %s, %d, %u, %zu and %g for each, and
 * they take the places {1}, {2} and so on. */
void ienc_fault_found_with(ienc_run *run, ienc_fault fault, ienc_subject subject,
                           const char *values, ...) CPL_PRINT_FUNC_FORMAT(4, 5);

/* The same, under one check alone. */
void ienc_fault_use_found(ienc_run *run, const ienc_fault_use *use, ienc_subject subject,
                          const char *values, ...) CPL_PRINT_FUNC_FORMAT(4, 5);

/* Whether `word`, in any letter case, is among the words of `list`. */
bool ienc_words_include(const char *list, const char *word);

CPL_C_END

#endif
