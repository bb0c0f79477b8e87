/* One exchange set while it is checked: first its files, then its cells. */
#ifndef IENC_EXCHANGE_VERIFY_SET_H
#define IENC_EXCHANGE_VERIFY_SET_H

#include "base/text_set.h"
#include "exchange/contents.h"
#include "exchange/verify.h"

/* A base cell or an update that is listed and present. */
typedef struct ienc_set_member {
    const char *path;
    const ienc_catalogue_entry *entry;
    int number;     /* its extension */
    bool is_walked; /* an update that has been judged with a base cell */
} ienc_set_member;

typedef struct ienc_set_check {
    const ienc_verify_options *options;
    ienc_verify_summary *summary;
    const char *path; /* of the catalogue */
    ienc_catalogue catalogue;
    ienc_text_set paths, names; /* of the listed files: whole, and without their folders */
    IENC_ARRAY(ienc_set_member) members;
    bool misnamed; /* that has been reported */
    ienc_arena arena;
    ienc_error *error;
} ienc_set_check;

void ienc_set_report(const ienc_set_check *check, ienc_set_fault fault, const char *path,
                     const char *format, ...) CPL_PRINT_FUNC_FORMAT(4, 5);

/* Reports the error in `check` as a finding, unless it is a lack of memory, which it returns. */
ienc_status ienc_set_report_error(const ienc_set_check *check, ienc_set_fault fault,
                                  const char *path);

/* Checks each base cell among the members, and the updates of each cell. */
ienc_status ienc_set_check_cells(ienc_set_check *check);

#endif
