#include "merge/domains.h"

#include <string.h>

#include "base/buffer.h"

typedef struct ienc_merged_domain {
    const char *description;
    OGRFieldType type;
    IENC_ARRAY(OGRCodedValue) values;
    bool is_disputed;
} merged_domain;

/* Cells of one profile list the same codes in the same order, so `guess` is nearly always right. */
static const OGRCodedValue *find_code(const merged_domain *domain, const char *code, size_t guess)
{
    for (size_t i = 0; i < domain->values.count; i++) {
        const OGRCodedValue *value = &domain->values.items[(guess + i) % domain->values.count];
        if (strcmp(value->pszCode, code) == 0)
            return value;
    }
    return NULL;
}

static bool add_codes(merged_domain *domain, const OGRCodedValue *values, ienc_arena *arena)
{
    for (size_t i = 0; values[i].pszCode != NULL; i++) {
        const char *meaning = values[i].pszValue != NULL ? values[i].pszValue : "";
        const OGRCodedValue *known = find_code(domain, values[i].pszCode, i);
        if (known != NULL) {
            domain->is_disputed |= strcmp(known->pszValue, meaning) != 0;
            continue;
        }
        const OGRCodedValue copy = {ienc_arena_string(arena, values[i].pszCode),
                                    ienc_arena_string(arena, meaning)};
        if (copy.pszCode == NULL || copy.pszValue == NULL ||
            !ienc_array_push(&domain->values, copy))
            return false;
    }
    return true;
}

bool ienc_domains_add(ienc_domains *domains, OGRFieldDomainH domain)
{
    if (OGR_FldDomain_GetDomainType(domain) != OFDT_CODED)
        return true;
    if (!ienc_array_reserve(&domains->merged, domains->merged.count + 1))
        return false;
    bool is_new = false;
    const uint32_t number =
        ienc_text_set_add(&domains->names, OGR_FldDomain_GetName(domain), &is_new);
    if (number == IENC_NONE)
        return false;
    if (is_new)
        domains->merged.items[domains->merged.count++] = (merged_domain){
            .description = ienc_arena_string(&domains->arena, OGR_FldDomain_GetDescription(domain)),
            .type = OGR_FldDomain_GetFieldType(domain)};
    merged_domain *merged = &domains->merged.items[number];
    return merged->description != NULL &&
           add_codes(merged, OGR_CodedFldDomain_GetEnumeration(domain), &domains->arena);
}

static bool create_domain(const char *name, merged_domain *merged, GDALDatasetH dataset)
{
    if (!ienc_array_reserve(&merged->values, merged->values.count + 1))
        return false;
    merged->values.items[merged->values.count] = (OGRCodedValue){NULL, NULL};
    OGRFieldDomainH domain = OGR_CodedFldDomain_Create(name, merged->description, merged->type,
                                                       OFSTNone, merged->values.items);
    const bool added = domain != NULL && GDALDatasetAddFieldDomain(dataset, domain, NULL);
    OGR_FldDomain_Destroy(domain);
    return added;
}

ienc_status ienc_domains_create(ienc_domains *domains, GDALDatasetH dataset, ienc_error *error)
{
    ienc_buffer disputed = {0};
    bool enough = true;
    for (size_t i = 0; i < domains->merged.count && enough; i++) {
        const char *name = domains->names.texts.items[i];
        if (domains->merged.items[i].is_disputed)
            ienc_buffer_printf(&disputed, "%s%s", disputed.size > 0 ? ", " : "", name);
        else
            enough = create_domain(name, &domains->merged.items[i], dataset);
    }
    if (disputed.size > 0)
        ienc_warn(NULL,
                  "the cells' profiles word some codes differently, so these fields keep their "
                  "codes but get no field domain (the open option LABELS=YES gives each code's "
                  "meaning as text): %s",
                  ienc_buffer_text(&disputed));
    enough = enough && !disputed.failed;
    ienc_buffer_free(&disputed);
    return enough ? IENC_OK : ienc_out_of_memory(error);
}

void ienc_domains_free(ienc_domains *domains)
{
    ienc_array_for (merged_domain, merged, &domains->merged)
        ienc_array_free(&merged->values);
    ienc_array_free(&domains->merged);
    ienc_text_set_free(&domains->names);
    ienc_arena_free(&domains->arena);
}
