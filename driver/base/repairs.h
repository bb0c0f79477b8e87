/* The faults that were tolerated in reading a file. The caller reports them to the user. */
#ifndef IENC_BASE_REPAIRS_H
#define IENC_BASE_REPAIRS_H

#include "base/error.h"

CPL_C_START

/* Larger than the number of kinds of tolerated faults. */
enum { IENC_REPAIR_KINDS = 24, IENC_REPAIR_PLACE_SIZE = 48 };

/* One kind of fault, however often it occurs. */
typedef struct ienc_repair {
    const char *what;                   /* a literal: the fault, and what was done about it */
    char place[IENC_REPAIR_PLACE_SIZE]; /* of the first */
    uint32_t count;
} ienc_repair;

/* A zeroed list is empty. It owns no memory. */
typedef struct ienc_repairs {
    ienc_repair items[IENC_REPAIR_KINDS];
    size_t count;
} ienc_repairs;

/* Notes a fault at a place ("edge 7"). `repairs` may be NULL. */
void ienc_repairs_add(ienc_repairs *repairs, const char *what, const char *place_format, ...)
    CPL_PRINT_FUNC_FORMAT(3, 4);

/* Writes "PLACE: WHAT" into `text`, with the number of other places, and returns `text`. */
const char *ienc_repair_describe(const ienc_repair *repair, char text[IENC_MESSAGE_SIZE]);

/* Gives a warning for each kind of fault of the file at `path`. */
void ienc_repairs_warn(const ienc_repairs *repairs, const char *path,
                       const ienc_reporter *reporter);

CPL_C_END

#endif
