/* The coded field domains of many cells. Profiles give one code different meanings. */
#ifndef IENC_MERGE_DOMAINS_H
#define IENC_MERGE_DOMAINS_H

#include "gdal.h"
#include "ogr_api.h"

#include "base/text_set.h"

CPL_C_START

/* Zeroed, it is empty. */
typedef struct ienc_domains {
    ienc_text_set names;
    IENC_ARRAY(struct ienc_merged_domain) merged; /* in the order of `names` */
    ienc_arena arena;
} ienc_domains;

/* Adds the codes of `domain` to the domain that has its name. False if memory is short. */
bool ienc_domains_add(ienc_domains *domains, OGRFieldDomainH domain);

/* Gives `dataset` each domain on which the cells agree, and warns once of the others. */
ienc_status ienc_domains_create(ienc_domains *domains, GDALDatasetH dataset, ienc_error *error);

void ienc_domains_free(ienc_domains *domains);

CPL_C_END

#endif
