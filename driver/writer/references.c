/* The fields that name a feature, or point at others. */
#include "writer/fields.h"

#include <string.h>

#include "cpl_string.h"

#include "cell/codec.h"
#include "writer/spelling.h"

/* The bytes of text that a Shapefile's field holds. */
enum { SHAPEFILE_WIDTH = 254 };

static const char *name_of(const ienc_job *job, const ienc_source_row *row,
                           ienc_special_field field)
{
    return row->layer->fields.items[job->plans[row->layer->index].special[field]];
}

/* Null gives 0. OGR's Integer shows the upper half of the 32-bit numbers as negative. */
static ienc_status read_number(ienc_job *job, const ienc_source_row *row, ienc_special_field field,
                               uint32_t *number)
{
    const char *text = ienc_job_special(job, row, field);
    int64_t value = 0;
    if (text != NULL &&
        (!ienc_parse_whole(text, &value) || value < INT32_MIN || value > UINT32_MAX))
        return ienc_job_fail(job, row, "field %s is \"%s\", expected a whole number of 32 bits",
                             name_of(job, row, field), text);
    *number = (uint32_t)value;
    return IENC_OK;
}

/* GDAL's S57 driver shows the parts of an LNAM even where it does not show the whole. */
static ienc_status read_lnam_parts(ienc_job *job, const ienc_source_row *row,
                                   ienc_identity *identity)
{
    uint32_t agency, number, subdivision;
    IENC_TRY(read_number(job, row, IENC_SPECIAL_AGEN, &agency));
    IENC_TRY(read_number(job, row, IENC_SPECIAL_FIDN, &number));
    IENC_TRY(read_number(job, row, IENC_SPECIAL_FIDS, &subdivision));
    identity->has_lnam = number != 0;
    identity->lnam = ienc_lnam_of(agency, number, subdivision);
    return IENC_OK;
}

ienc_status ienc_job_read_identity(ienc_job *job, const ienc_source_row *row,
                                   ienc_identity *identity)
{
    const bool own = row->layer->role == IENC_SOURCE_CLASS;
    const ienc_special_field field = own ? IENC_SPECIAL_LNAM : IENC_SPECIAL_OF_LNAM;
    *identity = (ienc_identity){0};
    IENC_TRY(read_number(job, row, own ? IENC_SPECIAL_RCID : IENC_SPECIAL_OF_RCID, &identity->id));
    const char *text = ienc_job_special(job, row, field);
    if (text == NULL)
        return read_lnam_parts(job, row, identity);
    identity->has_lnam = ienc_lnam_parse(text, strlen(text), &identity->lnam);
    if (!identity->has_lnam)
        return ienc_job_fail(job, row,
                             "field %s is \"%s\", expected 16 hex digits; an empty LNAM is "
                             "generated",
                             name_of(job, row, field), text);
    return IENC_OK;
}

static ienc_status fail_cut_short(ienc_job *job, const ienc_source_row *row)
{
    return ienc_job_fail(job, row,
                         "field LNAM_REFS is cut short, as a Shapefile cuts text at %d bytes; "
                         "convert the cell to GeoPackage instead",
                         SHAPEFILE_WIDTH);
}

/* The items of a list field, in the job's text; NULL if there are none. */
static ienc_status read_list(ienc_job *job, const ienc_source_row *row, ienc_special_field field,
                             const char **list)
{
    const char *text = ienc_job_special(job, row, field);
    job->text.size = 0;
    if (text != NULL && !ienc_spell_list(&job->text, text))
        return fail_cut_short(job, row);
    *list = job->text.size > 0 ? ienc_buffer_text(&job->text) : NULL;
    return ienc_buffer_check(&job->text, job->error);
}

static ienc_status read_targets(ienc_job *job, const ienc_source_row *row, uint8_t indicator)
{
    const char *list;
    IENC_TRY(read_list(job, row, IENC_SPECIAL_LNAM_REFS, &list));
    while (list != NULL) {
        const char *item = list;
        const size_t length = ienc_next_item(&list);
        ienc_relation relation = {.comment = "", .indicator = indicator};
        if (!ienc_lnam_parse(item, length, &relation.lnam))
            return ienc_job_fail(
                job, row,
                "field LNAM_REFS has \"%.*s\", expected 16 hex digits; a Shapefile "
                "may have cut the list short",
                (int)length, item);
        if (!ienc_array_push(&job->relations, relation))
            return ienc_out_of_memory(job->error);
    }
    return IENC_OK;
}

/* Fifteen LNAMs fill a Shapefile's field exactly, so only the number of indicators shows that the
 * list was truncated. A single indicator applies to all relations. */
static ienc_status read_indicators(ienc_job *job, const ienc_source_row *row)
{
    const char *list;
    IENC_TRY(read_list(job, row, IENC_SPECIAL_FFPT_RIND, &list));
    size_t count = 0;
    for (; list != NULL; count++) {
        char *end;
        const char *item = list;
        const size_t length = ienc_next_item(&list);
        const long indicator = strtol(item, &end, 10);
        if (length == 0 || end != item + length || indicator < 0 || indicator > IENC_NULL)
            return ienc_job_fail(job, row, "field FFPT_RIND has \"%.*s\", expected 1, 2 or 3",
                                 (int)length, item);
        const size_t last = count == 0 ? job->relations.count : count + 1;
        for (size_t i = count; i < MIN(last, job->relations.count); i++)
            job->relations.items[i].indicator = (uint8_t)indicator;
    }
    if (count <= 1 || count == job->relations.count)
        return IENC_OK;
    if (count > job->relations.count &&
        strlen(ienc_job_special(job, row, IENC_SPECIAL_LNAM_REFS)) == SHAPEFILE_WIDTH)
        return fail_cut_short(job, row);
    return ienc_job_fail(job, row,
                         "field LNAM_REFS has %zu items and FFPT_RIND %zu, expected as many; a "
                         "Shapefile may have cut a list short",
                         job->relations.count, count);
}

static ienc_status keep_comments(ienc_job *job, const ienc_source_row *row, CSLConstList comments)
{
    if ((size_t)CSLCount(comments) != job->relations.count)
        return ienc_job_fail(job, row, "field FFPT_COMT: expected a JSON array of %zu texts",
                             job->relations.count);
    ienc_array_for (ienc_relation, relation, &job->relations) {
        const int level = ienc_text_level(*comments);
        if (level != IENC_LEVEL_ASCII && level != IENC_LEVEL_LATIN1)
            return ienc_job_fail(job, row, "field FFPT_COMT holds only Latin text");
        if ((relation->comment = ienc_arena_string(&job->cell->arena, *comments++)) == NULL)
            return ienc_out_of_memory(job->error);
    }
    return IENC_OK;
}

/* GDAL's C API parses a JSON array only when it is assigned to a list field. */
static ienc_status read_comments(ienc_job *job, const ienc_source_row *row)
{
    const char *text = ienc_job_special(job, row, IENC_SPECIAL_FFPT_COMT);
    if (text == NULL)
        return IENC_OK;
    OGRFeatureDefnH definition = OGR_FD_Create("");
    OGRFieldDefnH field = OGR_Fld_Create("", OFTStringList);
    OGR_FD_Reference(definition);
    OGR_FD_AddFieldDefn(definition, field);
    OGRFeatureH parser = OGR_F_Create(definition);
    OGR_F_SetFieldString(parser, 0, text);
    const ienc_status status = keep_comments(job, row, OGR_F_GetFieldAsStringList(parser, 0));
    OGR_F_Destroy(parser);
    OGR_Fld_Destroy(field);
    OGR_FD_Release(definition);
    return status;
}

ienc_status ienc_job_read_relations(ienc_job *job, const ienc_source_row *row,
                                    const ienc_class_def *class_def)
{
    const bool collects = class_def != NULL && class_def->kind == IENC_KIND_COLLECTION;
    job->relations.count = 0;
    IENC_TRY(read_targets(job, row, collects ? IENC_PEER : IENC_SLAVE));
    if (job->relations.count == 0)
        return IENC_OK;
    IENC_TRY(read_indicators(job, row));
    return read_comments(job, row);
}
