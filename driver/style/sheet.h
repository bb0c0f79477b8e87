/* The style tables that hold for a profile: the user's, its own, and those of data/styles/. */
#ifndef IENC_STYLE_SHEET_H
#define IENC_STYLE_SHEET_H

#include "base/array.h"
#include "profile/names.h"
#include "profile/profile.h"
#include "style/palette.h"

CPL_C_START

/* The class of the rows that apply when no other row matches. */
#define IENC_STYLE_ANY_CLASS "*"

/* Every version of one table, highest priority first. */
typedef struct ienc_style_tables {
    ienc_table *items;
    size_t count;
} ienc_style_tables;

typedef struct ienc_sheet {
    const ienc_profile *profile;
    ienc_palette palette;
    ienc_map first_entries; /* by class and primitive */
    IENC_ARRAY(struct ienc_sheet_entry) entries;
    ienc_error misspelling; /* the first attribute of a table that does not exist, or IENC_OK */
    ienc_arena arena;
} ienc_sheet;

/* How one layer is drawn. */
typedef struct ienc_portrayal {
    const ienc_style_rule *rules; /* the first that holds is used; the last always does */
    size_t rule_count;            /* 0 for a layer with no geometry */
    int rank;                     /* lower is drawn on top */
    const char *label;            /* the name of a row of labels.tsv, or "" */
    const char *depth;            /* the attribute to compare with the safety depth, or "" */
    bool general;                 /* no row names the class */
} ienc_portrayal;

typedef enum ienc_style_detail {
    IENC_STYLE_PLAIN, /* for OGR, which passes over the rows that have nothing but a symbol */
    IENC_STYLE_FULL,
} ienc_style_detail;

/* Close the sheet even if this fails. */
ienc_status ienc_sheet_open(ienc_sheet *sheet, const ienc_profile *profile, ienc_error *error);
void ienc_sheet_close(ienc_sheet *sheet);

/* Gathers the rows for a class, named in any letter case. The result belongs to the sheet. */
ienc_status ienc_sheet_portray(ienc_sheet *sheet, const char *acronym, uint8_t primitive,
                               ienc_style_detail detail, ienc_portrayal *portrayal,
                               ienc_error *error);

/* Parses the profile's versions of styles_NAME.tsv, and then data/styles/NAME.tsv. */
ienc_status ienc_sheet_tables(ienc_sheet *sheet, const char *name, const char *const *columns,
                              ienc_style_tables *tables, ienc_error *error);

/* The rank that the cells `geometry` and `order` stand for; -1 if either is wrong. */
int ienc_style_rank(const char *geometry, const char *order);

CPL_C_END

#endif
