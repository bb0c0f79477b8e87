#include "writer/fields.h"

#include "cpl_string.h"

#include "profile/aliases.h"
#include "profile/fixed_fields.h"
#include "profile/names.h"
#include "writer/spelling.h"

static const char *const SPECIAL_NAMES[IENC_SPECIAL_COUNT + 1] = {
    [IENC_SPECIAL_RCID] = "RCID",           [IENC_SPECIAL_OBJL] = "OBJL",
    [IENC_SPECIAL_LNAM] = "LNAM",           [IENC_SPECIAL_LNAM_REFS] = "LNAM_REFS",
    [IENC_SPECIAL_FFPT_RIND] = "FFPT_RIND", [IENC_SPECIAL_FFPT_COMT] = "FFPT_COMT",
    [IENC_SPECIAL_UNKNOWN] = "UNKNOWN",     [IENC_SPECIAL_DEPTH] = "DEPTH",
    [IENC_SPECIAL_MASK] = "MASK",           [IENC_SPECIAL_OF_RCID] = "OF_RCID",
    [IENC_SPECIAL_OF_LNAM] = "OF_LNAM",     [IENC_SPECIAL_CELL] = IENC_CELL_FIELD,
    [IENC_SPECIAL_PRIM] = "PRIM",           [IENC_SPECIAL_AGEN] = "AGEN",
    [IENC_SPECIAL_FIDN] = "FIDN",           [IENC_SPECIAL_FIDS] = "FIDS",
};

/* Row numbers, a CSV file's geometry, and what GDAL's S57 driver shows of the structure that the
 * writer builds afresh. */
static const char *const IGNORED_NAMES[] = {"fid",  "ogc_fid", "gml_id",    "WKT",
                                            "GRUP", "RVER",    "NAME_RCNM", "NAME_RCID",
                                            "ORNT", "USAG",    NULL};

/* Gives a special field that no field is named for to one that has its alias. */
static void find_special_aliases(const ienc_source_layer *layer, ienc_plan *plan)
{
    for (uint32_t i = 0; i < layer->fields.count; i++) {
        const char *name = ienc_fixed_field_of_alias(layer->fields.items[i]);
        const int special = name != NULL ? CSLFindString((CSLConstList)SPECIAL_NAMES, name) : -1;
        if (special >= 0 && plan->special[special] == IENC_NONE)
            plan->special[special] = i;
    }
}

ienc_status ienc_job_make_plans(ienc_job *job)
{
    job->plans = ienc_arena_new(&job->arena, ienc_plan, job->source->layers.count);
    if (job->plans == NULL)
        return ienc_out_of_memory(job->error);
    for (size_t i = 0; i < job->source->layers.count; i++) {
        const ienc_source_layer *layer = job->source->layers.items[i];
        const ienc_layer_meaning meaning = ienc_layer_meaning_of(job->profile, layer->name);
        ienc_plan *plan = &job->plans[i];
        for (int field = 0; field < IENC_SPECIAL_COUNT; field++)
            plan->special[field] = ienc_source_field(layer, SPECIAL_NAMES[field]);
        find_special_aliases(layer, plan);
        plan->planned_class = IENC_NONE;
        plan->named_class = meaning.class_code;
        plan->primitive =
            meaning.primitive != IENC_PRIMITIVE_NONE ? meaning.primitive : layer->primitive;
        plan->stock = plan->special[IENC_SPECIAL_PRIM] != IENC_NONE;
        plan->attributes = ienc_arena_new(&job->arena, uint16_t, layer->fields.count);
        if (plan->attributes == NULL)
            return ienc_out_of_memory(job->error);
    }
    return IENC_OK;
}

/* Whether a field that is not an attribute is known: the writer uses it or ignores it. */
static bool is_understood(const ienc_job *job, const ienc_source_layer *layer, uint32_t field,
                          uint16_t class_code)
{
    const ienc_plan *plan = &job->plans[layer->index];
    const char *name = layer->fields.items[field];
    int special = CSLFindString((CSLConstList)SPECIAL_NAMES, name);
    for (int i = 0; i < IENC_SPECIAL_COUNT; i++)
        special = plan->special[i] == field ? i : special;
    switch (special) {
    case -1:
        return CSLFindString((CSLConstList)IGNORED_NAMES, name) >= 0 ||
               ienc_field_is_derived(job->profile, name);
    case IENC_SPECIAL_DEPTH:
        return class_code == IENC_CLASS_SOUNDG || plan->special[IENC_SPECIAL_OBJL] != IENC_NONE;
    case IENC_SPECIAL_MASK:
        return layer->role == IENC_SOURCE_EDGES || plan->stock;
    default:
        return true;
    }
}

/* GDAL's tables have inland attributes of the first edition (catbrg) where later editions use
 * S-57's (CATBRG). Its reader puts both into that field, so the cell's edition decides. */
static uint16_t mend_stock_attribute(const ienc_job *job, const ienc_class_def *class_def,
                                     const char *name, uint16_t code)
{
    const ienc_attribute_def *attribute = ienc_profile_attribute(job->profile, code);
    const char *edition = ienc_profile_setting(job->profile, "PRED");
    if (attribute == NULL || !attribute->inherited || edition == NULL ||
        *job->cell->header.product_edition != *edition)
        return code;
    return ienc_field_attribute(job->profile, class_def, name, NULL, 0);
}

static ienc_status plan_alias(ienc_job *job, const ienc_source_row *row,
                              const ienc_class_def *class_def, uint32_t field)
{
    const char *name = row->layer->fields.items[field];
    uint16_t *code = &job->plans[row->layer->index].attributes[field];
    if (!CPLIsUTF8(name, -1))
        return ienc_job_warn_once(
            job, row, "field %s is left out, since its name is not UTF-8; " IENC_ENCODING_ADVICE,
            name);
    if (ienc_alias_find_attribute(job->profile, class_def, name, code, job->error) != IENC_OK)
        return ienc_error_locate(job->error, "layer %s", row->layer->name);
    return *code != 0
               ? IENC_OK
               : ienc_job_warn_once(job, row,
                                    "field %s is no attribute of profile %s, and is left out", name,
                                    ienc_profile_name(job->profile));
}

/* GDAL's tables give a class fields that no standard has; while they stay null, nothing is lost. */
static ienc_status plan_attributes(ienc_job *job, const ienc_source_row *row, uint16_t class_code)
{
    const ienc_source_layer *layer = row->layer;
    const ienc_class_def *class_def = ienc_profile_class(job->profile, class_code);
    ienc_plan *plan = &job->plans[layer->index];
    for (size_t i = 0; i < layer->fields.count; i++) {
        const char *name = layer->fields.items[i];
        plan->attributes[i] = ienc_field_attribute(job->profile, class_def, name,
                                                   layer->fields.items, layer->fields.count);
        if (plan->stock)
            plan->attributes[i] = mend_stock_attribute(job, class_def, name, plan->attributes[i]);
        if (plan->attributes[i] == 0 && !is_understood(job, layer, (uint32_t)i, class_code) &&
            (!plan->stock || layer->is_filled.items[i]))
            IENC_TRY(plan_alias(job, row, class_def, (uint32_t)i));
    }
    plan->planned_class = class_code;
    return IENC_OK;
}

static ienc_status find_class(ienc_job *job, const ienc_source_row *row, uint16_t *class_code)
{
    const char *text = ienc_job_special(job, row, IENC_SPECIAL_OBJL);
    int64_t code = job->plans[row->layer->index].named_class;
    if (text != NULL && (!ienc_parse_whole(text, &code) || code < 0 || code > UINT16_MAX))
        return ienc_job_fail(job, row, "field OBJL is \"%s\", expected a class code up to %d", text,
                             UINT16_MAX);
    if (text == NULL && code == 0)
        return ienc_job_fail(job, row,
                             "the layer's name is that of no class in profile %s, and there is no "
                             "OBJL; name it after a class (ogr2ogr -nln DEPARE) or leave it out",
                             ienc_profile_name(job->profile));
    const ienc_class_def *class_def = ienc_profile_class(job->profile, (uint16_t)code);
    *class_code = class_def != NULL ? class_def->code : (uint16_t)code;
    return IENC_OK;
}

ienc_status ienc_job_read_class(ienc_job *job, const ienc_source_row *row, uint16_t *class_code)
{
    *class_code = 0;
    if (row->layer->role == IENC_SOURCE_CLASS)
        IENC_TRY(find_class(job, row, class_code));
    if (job->plans[row->layer->index].planned_class == *class_code)
        return IENC_OK;
    return plan_attributes(job, row, *class_code);
}
