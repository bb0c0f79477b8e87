#include "cell/header.h"

#include <string.h>

#include "cpl_string.h"

#include "cell/value.h"

/* clang-format off */
#define ITEM(tag, label, maximum, member) {tag, label, label, maximum, offsetof(ienc_header, member)}
/* clang-format on */

enum { TEXT = 0 };

const ienc_header_item ienc_header_items[IENC_HEADER_ITEM_COUNT] = {
    ITEM("DSID", "EXPP", UINT8_MAX, purpose),
    ITEM("DSID", "INTU", UINT8_MAX, usage),
    ITEM("DSID", "DSNM", TEXT, name),
    ITEM("DSID", "EDTN", TEXT, edition),
    ITEM("DSID", "UPDN", TEXT, update),
    ITEM("DSID", "UADT", TEXT, application_date),
    ITEM("DSID", "ISDT", TEXT, issue_date),
    ITEM("DSID", "STED", TEXT, standard_edition),
    ITEM("DSID", "PRSP", UINT8_MAX, product),
    ITEM("DSID", "PSDN", TEXT, product_name),
    ITEM("DSID", "PRED", TEXT, product_edition),
    ITEM("DSID", "PROF", UINT8_MAX, application_profile),
    ITEM("DSID", "AGEN", UINT16_MAX, agency),
    ITEM("DSID", "COMT", TEXT, comment),
    ITEM("DSSI", "DSTR", UINT8_MAX, structure),
    ITEM("DSSI", "AALL", UINT8_MAX, attribute_level),
    ITEM("DSSI", "NALL", UINT8_MAX, national_level),
    ITEM("DSSI", "NOMR", UINT32_MAX, meta_count),
    ITEM("DSSI", "NOCR", UINT32_MAX, cartographic_count),
    ITEM("DSSI", "NOGR", UINT32_MAX, geo_count),
    ITEM("DSSI", "NOLR", UINT32_MAX, collection_count),
    ITEM("DSSI", "NOIN", UINT32_MAX, isolated_node_count),
    ITEM("DSSI", "NOCN", UINT32_MAX, connected_node_count),
    ITEM("DSSI", "NOED", UINT32_MAX, edge_count),
    ITEM("DSSI", "NOFA", UINT32_MAX, face_count),
    ITEM("DSPM", "HDAT", UINT8_MAX, horizontal_datum),
    ITEM("DSPM", "VDAT", UINT8_MAX, vertical_datum),
    ITEM("DSPM", "SDAT", UINT8_MAX, sounding_datum),
    ITEM("DSPM", "CSCL", UINT32_MAX, scale),
    ITEM("DSPM", "DUNI", UINT8_MAX, depth_unit),
    ITEM("DSPM", "HUNI", UINT8_MAX, height_unit),
    ITEM("DSPM", "PUNI", UINT8_MAX, accuracy_unit),
    ITEM("DSPM", "COUN", UINT8_MAX, coordinate_unit),
    ITEM("DSPM", "COMF", UINT32_MAX, coordinate_factor),
    ITEM("DSPM", "SOMF", UINT32_MAX, sounding_factor),
    {"DSPM", "COMT", "DSPM_COMT", TEXT, offsetof(ienc_header, parameters_comment)},
};

const ienc_header_item *ienc_header_find(const char *name)
{
    for (size_t i = 0; i < IENC_HEADER_ITEM_COUNT; i++) {
        const ienc_header_item *item = &ienc_header_items[i];
        const size_t length = strlen(item->tag);
        if (EQUAL(name, item->key) || (EQUALN(name, item->tag, length) && name[length] == '_' &&
                                       EQUAL(name + length + 1, item->label)))
            return item;
    }
    return NULL;
}

uint32_t ienc_header_number(const ienc_header *header, const ienc_header_item *item)
{
    return *(const uint32_t *)((const char *)header + item->offset);
}

const char *ienc_header_text(const ienc_header *header, const ienc_header_item *item)
{
    return *(const char *const *)((const char *)header + item->offset);
}

void ienc_header_set_number(ienc_header *header, const ienc_header_item *item, uint32_t number)
{
    *(uint32_t *)((char *)header + item->offset) = number;
}

void ienc_header_set_text(ienc_header *header, const ienc_header_item *item, const char *text)
{
    *(const char **)((char *)header + item->offset) = text;
}

ienc_header ienc_header_blank(void)
{
    ienc_header header = {0};
    for (size_t i = 0; i < IENC_HEADER_ITEM_COUNT; i++)
        if (ienc_header_items[i].maximum == TEXT)
            ienc_header_set_text(&header, &ienc_header_items[i], "");
    return header;
}

static int whole_number(const char *text)
{
    int32_t number;
    return ienc_value_integer(text, &number) && number >= 0 ? number : -1;
}

int ienc_header_edition(const ienc_header *header)
{
    return whole_number(header->edition);
}

int ienc_header_update(const ienc_header *header)
{
    return whole_number(header->update);
}

bool ienc_header_is_update(const ienc_header *header)
{
    /* Some producers mark a re-issue as a revision; its DSPM and PROF show what it is. */
    return header->purpose == IENC_PURPOSE_REVISION &&
           !(header->has_parameters && header->application_profile == IENC_PURPOSE_NEW);
}
