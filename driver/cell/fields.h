/* The fields of a cell's file (S-57 part 3, clause 7), for the decoder and the encoder. */
#ifndef IENC_CELL_FIELDS_H
#define IENC_CELL_FIELDS_H

#include "cell/cell.h"
#include "iso8211/definition.h"

/* In the order in which records have them. */
typedef enum ienc_tag {
    TAG_0001,
    TAG_DSID,
    TAG_DSSI,
    TAG_DSPM,
    TAG_VRID,
    TAG_ATTV,
    TAG_VRPC,
    TAG_VRPT,
    TAG_SGCC,
    TAG_SG2D,
    TAG_SG3D,
    TAG_FRID,
    TAG_FOID,
    TAG_ATTF,
    TAG_NATF,
    TAG_FFPC,
    TAG_FFPT,
    TAG_FSPC,
    TAG_FSPT,
    TAG_COUNT,
} ienc_tag;

extern const iso8211_spec ienc_field_specs[TAG_COUNT];

/* DSID and DSPM start with RCNM and RCID, before the items of cell/header.h. */
enum { RECORD_NAME_SUBFIELDS = 2 };

/* The subfield NAME is RCNM, then RCID. */
static inline int64_t ienc_name_pack(const ienc_pointer *pointer)
{
    return (int64_t)pointer->id << 8 | pointer->kind;
}

static inline ienc_lnam ienc_lnam_make(uint64_t agency, uint64_t number, uint64_t subdivision)
{
    return agency << 48 | number << 16 | subdivision;
}

/* The subfield LNAM has AGEN lowest and FIDS highest; this turns either order into the other. */
static inline uint64_t ienc_lnam_turn(uint64_t lnam)
{
    return ienc_lnam_make(lnam & UINT16_MAX, lnam >> 16 & UINT32_MAX, lnam >> 48);
}

#endif
