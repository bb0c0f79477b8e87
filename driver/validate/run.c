#include "validate/run.h"

#include "cpl_conv.h"

#include "base/utf8.h"
#include "profile/names.h"
#include "validate/checklist.h"
#include "validate/spatial_index.h"

enum { ATTRIBUTE_OBJNAM = 116, ATTRIBUTE_NOBJNM = 301 };

void ienc_run_note_allocation(ienc_run *run, bool succeeded)
{
    if (!succeeded && !ienc_run_failed(run))
        (void)ienc_out_of_memory(&run->error);
}

static const char *or_empty(ienc_run *run, const char *text)
{
    return ienc_run_allocated(run, text != NULL) ? text : "";
}

const ienc_check *ienc_run_check(const ienc_run *run, const char *number)
{
    const ienc_check *check = ienc_checklist_find(run->checklist, number);
    return check == NULL || check->skipped ? NULL : check;
}

const char *ienc_run_record_name(ienc_run *run, uint8_t kind, uint32_t id)
{
    static const struct {
        uint8_t kind;
        const char *letters;
    } names[] = {
        {IENC_RECORD_IDENTIFICATION, "DS"}, {IENC_RECORD_PARAMETERS, "DP"},
        {IENC_RECORD_FEATURE, "FE"},        {IENC_RECORD_ISOLATED_NODE, "VI"},
        {IENC_RECORD_CONNECTED_NODE, "VC"}, {IENC_RECORD_EDGE, "VE"},
        {IENC_RECORD_FACE, "VF"},
    };
    for (size_t i = 0; i < IENC_COUNT(names); i++)
        if (names[i].kind == kind)
            return or_empty(run, ienc_arena_printf(&run->arena, "%s%u", names[i].letters, id));
    return or_empty(run, ienc_arena_printf(&run->arena, "%u:%u", kind, id));
}

const char *ienc_run_attribute_name(ienc_run *run, uint16_t code)
{
    return or_empty(
        run, ienc_arena_string(&run->arena, ienc_name_of_attribute(run->profile, code).text));
}

const char *ienc_run_describe(ienc_run *run, const ienc_feature *feature)
{
    char lnam[IENC_LNAM_DIGITS + 1];
    ienc_lnam_format(feature->lnam, lnam);
    return or_empty(
        run, ienc_arena_printf(&run->arena, "%s %s",
                               ienc_name_of_class(run->profile, feature->class_code).text, lnam));
}

/* A copy that lasts as long as the findings. Names of files may be in any encoding. */
static const char *keep(ienc_run *run, const char *text)
{
    char *copy = ienc_arena_string(&run->findings->arena, text);
    if (copy != NULL)
        ienc_utf8_repair(copy);
    return or_empty(run, copy);
}

static const char *feature_name(const ienc_run *run, const ienc_feature *feature)
{
    const bool english = run->locale == IENC_LOCALE_ENGLISH;
    const char *name = ienc_record_value(feature, english ? ATTRIBUTE_OBJNAM : ATTRIBUTE_NOBJNM);
    if (name == NULL || name[0] == '\0')
        name = ienc_record_value(feature, english ? ATTRIBUTE_NOBJNM : ATTRIBUTE_OBJNAM);
    return name != NULL ? name : "";
}

/* The vector's middle vertex, or else a node of it. */
static bool locate_vector(const ienc_cell *cell, const ienc_vector *vector, ienc_point *point)
{
    for (uint32_t i = 0; vector->point_count == 0 && i < vector->pointer_count; i++) {
        const uint32_t node = vector->pointers[i].target;
        if (node != IENC_NONE && cell->vectors.items[node].point_count > 0)
            vector = &cell->vectors.items[node];
    }
    if (vector->point_count > 0)
        *point = vector->points[vector->point_count / 2];
    return vector->point_count > 0;
}

static bool locate_parts(const ienc_cell *cell, const ienc_feature *feature, ienc_point *point)
{
    for (uint32_t i = 0; i < feature->pointer_count; i++) {
        const uint32_t target =
            feature->pointers[(i + feature->pointer_count / 2) % feature->pointer_count].target;
        if (target != IENC_NONE && locate_vector(cell, &cell->vectors.items[target], point))
            return true;
    }
    return false;
}

/* Inside an area, on a line, or for a collection at one of its members. */
static bool locate_feature(ienc_run *run, const ienc_feature *feature, ienc_point *point)
{
    const ienc_cell *cell = run->cell;
    if (run->spatial_index == NULL)
        return locate_parts(cell, feature, point);
    const uint32_t index = (uint32_t)(feature - cell->features.items);
    if (feature->primitive == IENC_PRIMITIVE_AREA &&
        ienc_geos_point_on(run, ienc_spatial_index_geometry(run->spatial_index, index), point))
        return true;
    if (locate_parts(cell, feature, point))
        return true;
    for (uint32_t i = 0; i < feature->relation_count; i++) {
        const uint32_t member =
            ienc_spatial_index_find(run->spatial_index, feature->relations[i].lnam);
        if (member != IENC_NONE && locate_parts(cell, &cell->features.items[member], point))
            return true;
    }
    return false;
}

static void place(ienc_run *run, ienc_subject subject, ienc_finding *finding)
{
    if (run->coordinate_factor == 0)
        return;
    ienc_point point = subject.point;
    finding->has_position =
        subject.has_point ||
        (subject.vector != NULL && locate_vector(run->cell, subject.vector, &point)) ||
        (subject.feature != NULL && locate_feature(run, subject.feature, &point));
    if (finding->has_position) {
        finding->longitude = (double)point.x / run->coordinate_factor;
        finding->latitude = (double)point.y / run->coordinate_factor;
    }
}

static void identify(ienc_run *run, ienc_subject subject, ienc_finding *finding)
{
    finding->record = finding->acronym = finding->lnam = finding->name = "";
    const ienc_feature *feature = subject.feature;
    if (feature == NULL && subject.vector != NULL)
        finding->record =
            keep(run, ienc_run_record_name(run, subject.vector->kind, subject.vector->id));
    if (feature == NULL)
        return;
    finding->record = keep(run, ienc_run_record_name(run, IENC_RECORD_FEATURE, feature->id));
    finding->acronym = keep(run, ienc_name_of_class(run->profile, feature->class_code).text);
    finding->name = keep(run, feature_name(run, feature));
    if (!feature->lacks_lnam) {
        char lnam[IENC_LNAM_DIGITS + 1];
        ienc_lnam_format(feature->lnam, lnam);
        finding->lnam = keep(run, lnam);
    }
}

void ienc_run_report(ienc_run *run, const ienc_check *check, ienc_subject subject,
                     const char *message)
{
    ienc_findings *findings = run->findings;
    if (findings->list.count >= IENC_MOST_FINDINGS && !ienc_run_failed(run))
        (void)ienc_fail(&run->error, IENC_TOO_LARGE,
                        "more than %d findings; skip check %s to see the others",
                        IENC_MOST_FINDINGS, check->number);
    if (ienc_run_failed(run))
        return;
    ienc_finding finding = run->origin;
    finding.check = keep(run, check->number);
    finding.severity = check->severity;
    finding.message = keep(run, message);
    finding.sequence = findings->list.count;
    identify(run, subject, &finding);
    place(run, subject, &finding);
    ienc_run_allocated(run, ienc_array_push(&findings->list, finding));
}

void ienc_run_enter_file(ienc_run *run, const char *path)
{
    run->origin.file = keep(run, path);
}

void ienc_run_enter_cell(ienc_run *run, const char *path)
{
    ienc_run_enter_file(run, path);
    run->origin.cell = CPLGetFilename(run->origin.file);
    run->origin.profile = keep(run, ienc_profile_name(run->profile));
}
