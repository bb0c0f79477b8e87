/* The header of a cell: its fields DSID, DSSI and DSPM. */
#ifndef IENC_CELL_HEADER_H
#define IENC_CELL_HEADER_H

#include "base/error.h"

CPL_C_START

/* EXPP, and PROF likewise. */
enum { IENC_PURPOSE_NEW = 1, IENC_PURPOSE_REVISION = 2 };

/* AALL and NALL. */
enum { IENC_LEVEL_ASCII = 0, IENC_LEVEL_LATIN1 = 1, IENC_LEVEL_UCS2 = 2 };

/* Texts are never NULL, and belong to the cell's arena or are literals. */
typedef struct ienc_header {
    /* DSID */
    uint32_t record_id;           /* RCID */
    uint32_t purpose;             /* EXPP */
    uint32_t usage;               /* INTU */
    const char *name;             /* DSNM */
    const char *edition;          /* EDTN */
    const char *update;           /* UPDN */
    const char *application_date; /* UADT */
    const char *issue_date;       /* ISDT */
    const char *standard_edition; /* STED */
    uint32_t product;             /* PRSP */
    const char *product_name;     /* PSDN */
    const char *product_edition;  /* PRED */
    uint32_t application_profile; /* PROF */
    uint32_t agency;              /* AGEN */
    const char *comment;          /* COMT */

    /* DSSI */
    bool has_structure;
    uint32_t structure;            /* DSTR */
    uint32_t attribute_level;      /* AALL */
    uint32_t national_level;       /* NALL */
    uint32_t meta_count;           /* NOMR */
    uint32_t cartographic_count;   /* NOCR */
    uint32_t geo_count;            /* NOGR */
    uint32_t collection_count;     /* NOLR */
    uint32_t isolated_node_count;  /* NOIN */
    uint32_t connected_node_count; /* NOCN */
    uint32_t edge_count;           /* NOED */
    uint32_t face_count;           /* NOFA */

    /* DSPM, which an update lacks */
    bool has_parameters;
    uint32_t parameters_record_id;  /* RCID */
    uint32_t horizontal_datum;      /* HDAT */
    uint32_t vertical_datum;        /* VDAT */
    uint32_t sounding_datum;        /* SDAT */
    uint32_t scale;                 /* CSCL */
    uint32_t depth_unit;            /* DUNI */
    uint32_t height_unit;           /* HUNI */
    uint32_t accuracy_unit;         /* PUNI */
    uint32_t coordinate_unit;       /* COUN */
    uint32_t coordinate_factor;     /* COMF */
    uint32_t sounding_factor;       /* SOMF */
    const char *parameters_comment; /* COMT */
} ienc_header;

/* One subfield of the header, for code that treats them all alike. The record names and
 * numbers (RCNM, RCID) are not among them. */
typedef struct ienc_header_item {
    const char *tag;   /* "DSID" */
    const char *label; /* "EDTN" */
    const char *key;   /* as metadata and options name it: the label, but DSPM_COMT for DSPM's */
    uint32_t maximum;  /* of a number; 0 for a text */
    size_t offset;
} ienc_header_item;

enum { IENC_HEADER_ITEM_COUNT = 36 };

/* In the order of the file. */
extern const ienc_header_item ienc_header_items[IENC_HEADER_ITEM_COUNT];

/* Finds an item by key ("EDTN") or by tag and label ("DSID_EDTN"), in any letter case. */
const ienc_header_item *ienc_header_find(const char *name);

uint32_t ienc_header_number(const ienc_header *header, const ienc_header_item *item);
const char *ienc_header_text(const ienc_header *header, const ienc_header_item *item);
void ienc_header_set_number(ienc_header *header, const ienc_header_item *item, uint32_t number);
void ienc_header_set_text(ienc_header *header, const ienc_header_item *item, const char *text);

/* A header with empty texts and zero numbers. */
ienc_header ienc_header_blank(void);

/* EDTN and UPDN as numbers; -1 for what is not one. */
int ienc_header_edition(const ienc_header *header);
int ienc_header_update(const ienc_header *header);

/* Whether the header is that of an update rather than of a base cell. */
bool ienc_header_is_update(const ienc_header *header);

CPL_C_END

#endif
