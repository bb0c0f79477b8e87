/* One value of a row, from how it was typed to how a cell spells it. */
#include "base/ascii.h"
#include "base/utf8.h"
#include "cell/codec.h"
#include "cell/dates.h"
#include "cell/value.h"
#include "profile/aliases.h"
#include "writer/fields.h"
#include "writer/spelling.h"

enum { DECIMAL = 10 };

ienc_status ienc_job_take_text(ienc_job *job, const char **value)
{
    const char *text = ienc_buffer_text(&job->text);
    IENC_TRY(ienc_buffer_check(&job->text, job->error));
    if (strcmp(text, *value) != 0 && (*value = ienc_arena_string(&job->arena, text)) == NULL)
        return ienc_out_of_memory(job->error);
    return IENC_OK;
}

/* A value of a feature from a cell is the user's if that cell has another, or could not hold it. */
static bool is_typed(const ienc_job *job, const ienc_row_value *value, const ienc_feature *original)
{
    const char *text = value->attribute.value;
    if (original == NULL)
        return !value->attribute.national && ienc_text_level(text) == IENC_LEVEL_UCS2;
    const char *was = NULL;
    for (uint32_t i = 0; i < original->attribute_count; i++)
        if (ienc_profile_attribute(job->profile, original->attributes[i].code) == value->definition)
            was = original->attributes[i].value;
    double old_number, number;
    return was == NULL ? !value->definition->spatial
                       : strcmp(was, text) != 0 &&
                             !(ienc_value_real(was, &old_number) &&
                               ienc_value_real(text, &number) && number == old_number);
}

static ienc_status spell_date(ienc_job *job, ienc_row_value *value, bool typed)
{
    const char *text = value->attribute.value;
    const ienc_date_form form = ienc_date_spell(text, &job->text);
    if (form == IENC_DATE_STANDARD)
        return IENC_OK;
    if (!typed || form == IENC_DATE_OTHER_TEXT)
        return ienc_job_warn_once(
            job, value->row,
            "field %s is \"%.200s\", which is no date as CCYYMMDD; it is written as it is",
            value->field, text);
    if (form == IENC_DATE_TYPED)
        return ienc_job_take_text(job, &value->attribute.value);
    return ienc_job_fail(
        job, value->row, "field %s is \"%.200s\", %s; write it as 2026-05-12 or 12.05.2026",
        value->field, text,
        form == IENC_DATE_AMBIGUOUS
            ? "in which it is not clear which number is the day, the month or the year"
            : "which is no day of the calendar");
}

static ienc_status warn_of_unknown_codes(ienc_job *job, const ienc_row_value *value)
{
    const char *text = value->attribute.value;
    for (size_t length; (length = ienc_ascii_word(&text, ",/")) > 0; text += length)
        if (ienc_attribute_def_value(value->definition, (int32_t)strtol(text, NULL, DECIMAL)) ==
            NULL)
            IENC_TRY(ienc_job_warn_once(
                job, value->row, "field %s has the value %.*s, which profile %s does not know",
                value->field, (int)length, text, ienc_profile_name(job->profile)));
    return IENC_OK;
}

static ienc_status spell_names(ienc_job *job, const ienc_row_value *value)
{
    const ienc_plan *plan = &job->plans[value->row->layer->index];
    const ienc_class_def *class_def =
        ienc_profile_class(job->profile, (uint16_t)plan->planned_class);
    job->text.size = 0;
    if (ienc_alias_spell_values(value->definition, class_def, value->attribute.value, &job->text,
                                job->error) == IENC_OK)
        return IENC_OK;
    return ienc_error_locate(job->error, "%s: field %s is \"%.200s\"",
                             ienc_source_row_name(value->row).text, value->field,
                             value->attribute.value);
}

ienc_status ienc_job_spell_value(ienc_job *job, ienc_row_value *value, bool inherited,
                                 const ienc_feature *original)
{
    const ienc_attribute_type type = value->definition->type;
    const bool typed = !inherited || is_typed(job, value, original);
    const bool is_coded = (type == IENC_TYPE_ENUMERATION || type == IENC_TYPE_LIST) &&
                          value->definition->value_count > 0;
    job->text.size = 0;
    if (typed) {
        size_t length = strlen(value->attribute.value);
        const char *trimmed = ienc_utf8_trim(value->attribute.value, &length);
        ienc_buffer_append(&job->text, trimmed, length);
        IENC_TRY(ienc_job_take_text(job, &value->attribute.value));
        job->text.size = 0;
    }
    const char *text = value->attribute.value;
    if (ienc_attribute_is_date(value->attribute.code))
        return spell_date(job, value, typed);

    const bool is_spelt = ienc_spell_value(&job->text, text, type);
    if (!is_spelt && typed && is_coded)
        IENC_TRY(spell_names(job, value));
    if (is_spelt || (typed && is_coded)) {
        IENC_TRY(ienc_job_take_text(job, &value->attribute.value));
        return typed && is_coded ? warn_of_unknown_codes(job, value) : IENC_OK;
    }
    const char *expected = type == IENC_TYPE_FLOAT  ? "a number"
                           : type == IENC_TYPE_LIST ? "whole numbers separated by commas"
                                                    : "a whole number";
    if (typed)
        return ienc_job_fail(job, value->row, "field %s is \"%.200s\", expected %s", value->field,
                             text, expected);
    ienc_job_warn(job, value->row, "field %s is \"%.200s\", expected %s; it is written as it is",
                  value->field, text, expected);
    return IENC_OK;
}
