/* Dates as people type them. */
#ifndef IENC_CELL_DATES_H
#define IENC_CELL_DATES_H

#include "base/buffer.h"

CPL_C_START

typedef enum ienc_date_form {
    IENC_DATE_STANDARD,   /* CCYYMMDD, CCYYMM, CCYY, or --MMDD and --MM for each year */
    IENC_DATE_TYPED,      /* in another form, whose meaning is clear */
    IENC_DATE_AMBIGUOUS,  /* its day and month could be swapped, or its year has two digits */
    IENC_DATE_IMPOSSIBLE, /* such as 31.02.2026 */
    IENC_DATE_OTHER_TEXT,
} ienc_date_form;

/* Whether the values of this attribute are dates. */
bool ienc_attribute_is_date(uint16_t code);

/* For IENC_DATE_TYPED, appends the standard form. */
ienc_date_form ienc_date_spell(const char *text, ienc_buffer *out);

CPL_C_END

#endif
