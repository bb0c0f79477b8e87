#include "validate/finding.h"

#include <string.h>

/* By the digits, so that 9 comes before 10; numbers such as i1550 and C.6 come last. */
static int compare_numbers(const char *a, const char *b)
{
    const unsigned long first = strtoul(a, NULL, 10) - 1;
    const unsigned long second = strtoul(b, NULL, 10) - 1;
    if (first != second)
        return first < second ? -1 : 1;
    return strcmp(a, b);
}

static int compare_findings(const void *left, const void *right)
{
    const ienc_finding *a = left;
    const ienc_finding *b = right;
    int order = strcmp(a->cell, b->cell);
    if (order == 0)
        order = (int)a->severity - (int)b->severity;
    if (order == 0)
        order = compare_numbers(a->check, b->check);
    if (order == 0)
        order = (a->sequence > b->sequence) - (a->sequence < b->sequence);
    return order;
}

void ienc_findings_sort(ienc_findings *findings)
{
    if (findings->list.count > 1)
        qsort(findings->list.items, findings->list.count, sizeof(ienc_finding), compare_findings);
}

void ienc_findings_free(ienc_findings *findings)
{
    ienc_array_free(&findings->list);
    ienc_arena_free(&findings->arena);
}

const char *ienc_severity_name(ienc_severity severity)
{
    static const char *const names[IENC_SEVERITY_COUNT] = {"critical", "error", "warning"};
    return names[severity];
}
