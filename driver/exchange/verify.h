/* Checking an exchange set: its catalogue, its files and their CRCs, and its cells' updates. */
#ifndef IENC_EXCHANGE_VERIFY_H
#define IENC_EXCHANGE_VERIFY_H

#include "chart/chart.h"

CPL_C_START

typedef enum ienc_set_fault {
    IENC_SET_NO_CATALOGUE,
    IENC_SET_BAD_CATALOGUE,      /* it cannot be read */
    IENC_SET_CATALOGUE_NAME,     /* not the name that the cells' profile gives it */
    IENC_SET_NOT_IN_ROOT,        /* its folder is not ENC_ROOT */
    IENC_SET_BAD_VOLUME,         /* VOLM is not VnnXnn */
    IENC_SET_BAD_IMPLEMENTATION, /* IMPL of a cell or an update is not BIN */
    IENC_SET_BAD_PATH,           /* FILE leads outside the set */
    IENC_SET_LISTED_TWICE,
    IENC_SET_MISSING_FILE,  /* listed, but absent or unreadable */
    IENC_SET_UNLISTED_FILE, /* present, but not listed */
    IENC_SET_NO_CRC,
    IENC_SET_WRONG_CRC,
    IENC_SET_NO_CELL,           /* the catalogue lists no cell and no update */
    IENC_SET_BAD_CELL,          /* a cell or an update cannot be decoded */
    IENC_SET_WRONG_EXTENT,      /* the catalogue's limits of a base cell */
    IENC_SET_UPDATE_EXTENT,     /* an update's limits are not those of its base cell */
    IENC_SET_MISSING_REFERENCE, /* TXTDSC, NTXTDS or PICREP names a file that is not listed */
    IENC_SET_UPDATE_GAP,
    IENC_SET_UPDATE_NUMBER,       /* UPDN is not the file's extension */
    IENC_SET_UPDATE_EDITION,      /* EDTN is not the base cell's, the next one or 0 */
    IENC_SET_UPDATE_AGENCY,       /* AGEN is not the base cell's */
    IENC_SET_UPDATE_LEVEL,        /* AALL or NALL is not the base cell's */
    IENC_SET_UPDATE_MISFIT,       /* a record's number, RVER, OBJL or FOID does not fit */
    IENC_SET_UPDATE_AFTER_NOTICE, /* it follows a cancellation, or the notice of a new edition */
    IENC_SET_UPDATE_COVERAGE,     /* it moves the limits of the data */
    IENC_SET_FAULT_COUNT
} ienc_set_fault;

/* Valid during the call that receives it. */
typedef struct ienc_set_finding {
    ienc_set_fault fault;
    const char *path;    /* of the file that it is about */
    const char *message; /* does not repeat the path */
} ienc_set_finding;

typedef struct ienc_verify_options {
    ienc_chart_options chart; /* the profile and the encoding of the cells */
    void (*found)(void *context, const ienc_set_finding *finding);
    void *context;
} ienc_verify_options;

typedef struct ienc_verify_summary {
    size_t catalogues, files, cells, updates;
    size_t errors, warnings;
} ienc_verify_summary;

/* Checks each exchange set at `path`: a catalogue file, or a folder or a zip that holds some.
 * Whatever is wrong with a set is a finding; the call fails only if there is no such path or
 * memory is short. `summary` is added to. */
ienc_status ienc_verify(const char *path, const ienc_verify_options *options,
                        ienc_verify_summary *summary, ienc_error *error);

/* "wrong-crc" */
const char *ienc_set_fault_name(ienc_set_fault fault);

/* Whether the fault means that data is damaged or missing. The others are faults of form. */
bool ienc_set_fault_is_error(ienc_set_fault fault);

CPL_C_END

#endif
