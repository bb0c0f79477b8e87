#include "writer/fields.h"

#include <string.h>

#include "base/utf8.h"
#include "cell/codec.h"
#include "cell/value.h"
#include "profile/names.h"
#include "writer/spelling.h"

enum { INFORM = 102, OBJNAM = 116, TXTDSC = 158, NOBJNM = 301 };

/* What GDAL's S57 driver shows for an unknown number, with PRESERVE_EMPTY_NUMBERS. */
static const char STOCK_EMPTY_NUMBER[] = "2147483641";

static ienc_row_value entry_for(const ienc_job *job, const ienc_source_row *row, const char *field,
                                uint16_t code, const char *value)
{
    const ienc_attribute_def *definition = ienc_profile_attribute(job->profile, code);
    if (definition == NULL)
        return (ienc_row_value){
            row, field, NULL, {value, code, ienc_text_level(value) == IENC_LEVEL_UCS2}};
    return (ienc_row_value){
        row, field, definition, {value, definition->code, definition->national}};
}

static ienc_attribute *find_attribute(ienc_job *job, uint16_t code)
{
    ienc_array_for (ienc_attribute, attribute, &job->attributes)
        if (attribute->code == code)
            return attribute;
    return NULL;
}

static ienc_status insert_attribute(ienc_job *job, ienc_attribute attribute)
{
    if (!ienc_array_push(&job->attributes, attribute))
        return ienc_out_of_memory(job->error);
    ienc_attribute *items = job->attributes.items;
    size_t at = job->attributes.count - 1;
    for (; at > 0 && items[at - 1].code > attribute.code; at--)
        items[at] = items[at - 1];
    items[at] = attribute;
    return IENC_OK;
}

/* Says why no lexical level holds a text. */
static ienc_status fail_text(ienc_job *job, const ienc_row_value *entry)
{
    for (const char *text = entry->attribute.value; *text != '\0';) {
        const char *start = text;
        const int32_t character = ienc_utf8_next(&text);
        if (character == IENC_UTF8_INVALID)
            break;
        char alone[IENC_UTF8_MAX + 1] = {0};
        memcpy(alone, start, (size_t)(text - start));
        if (ienc_text_level(alone) < 0)
            return ienc_job_fail(
                job, entry->row, "field %s has the character U+%04X, %s; remove or replace it",
                entry->field, (unsigned)character,
                character > UINT16_MAX ? "which is beyond UCS-2" : "which a cell cannot hold");
    }
    return ienc_job_fail(job, entry->row, "field %s is not UTF-8; " IENC_ENCODING_ADVICE,
                         entry->field);
}

static const char *way_out_of_latin(const ienc_job *job, const ienc_row_value *entry)
{
    switch (entry->attribute.code) {
    case OBJNAM:
        return job->options->previous != NULL ? "put the national name in NOBJNM"
                                              : "put the national name in NOBJNM, and use -dsco "
                                                "TRANSLITERATE=YES to fill OBJNAM";
    case INFORM:
        return "put the national text in NINFOM";
    case TXTDSC:
        return "name the national file in NTXTDS";
    default:
        return entry->definition != NULL && entry->definition->type == IENC_TYPE_FREE_TEXT
                   ? "spell it in Latin letters, and put the national text in NINFOM"
                   : "it takes a code, in the form that the standard gives for it";
    }
}

static ienc_status raise_level(ienc_job *job, const ienc_row_value *entry)
{
    const bool national = entry->attribute.national;
    ienc_header *header = &job->cell->header;
    uint32_t *level = national ? &header->national_level : &header->attribute_level;
    const int needed = ienc_text_level(entry->attribute.value);
    if (needed < 0)
        return fail_text(job, entry);
    if ((uint32_t)needed <= *level)
        return IENC_OK;
    if (needed == IENC_LEVEL_UCS2 && !national)
        return ienc_job_fail(job, entry->row,
                             "field %s holds only Latin-1 text, not \"%.200s\"; %s", entry->field,
                             entry->attribute.value, way_out_of_latin(job, entry));
    const char *option = national ? "NALL" : "AALL";
    if (ienc_settings_header(job->settings, option) != NULL)
        return ienc_job_fail(job, entry->row,
                             "field %s needs lexical level %d; raise the creation option %s, or "
                             "leave it out",
                             entry->field, needed, option);
    *level = (uint32_t)needed;
    return IENC_OK;
}

static ienc_status read_value(ienc_job *job, const ienc_source_row *row,
                              const ienc_source_value *value, bool inherited,
                              const ienc_feature *original)
{
    const ienc_plan *plan = &job->plans[row->layer->index];
    const uint16_t code = plan->attributes[value->field];
    /* An empty text means "unknown" only in the S57 layout. Elsewhere it means no value. */
    const bool empty = ienc_value_is_unknown(value->text) ||
                       (plan->stock && strcmp(value->text, STOCK_EMPTY_NUMBER) == 0);
    if (code == 0 || (empty && !plan->stock))
        return IENC_OK;

    ienc_row_value entry =
        entry_for(job, row, row->layer->fields.items[value->field], code, empty ? "" : value->text);
    if (entry.definition != NULL && !empty)
        IENC_TRY(ienc_job_spell_value(job, &entry, inherited, original));
    if (!empty && entry.attribute.value[0] == '\0')
        return IENC_OK;
    IENC_TRY(raise_level(job, &entry));

    const ienc_attribute *earlier = find_attribute(job, entry.attribute.code);
    if (earlier == NULL)
        return insert_attribute(job, entry.attribute);
    if (strcmp(earlier->value, entry.attribute.value) != 0)
        return ienc_job_fail(job, row,
                             "field %s and an earlier one both hold attribute %u; keep one",
                             entry.field, entry.attribute.code);
    return IENC_OK;
}

/* The names in UNKNOWN keep their letter case where those of the fields may have lost it. */
static uint16_t attribute_named(const ienc_job *job, const ienc_source_layer *layer,
                                const char *name)
{
    const ienc_plan *plan = &job->plans[layer->index];
    uint32_t field = ienc_source_field(layer, name);
    for (uint32_t i = 0; i < layer->fields.count; i++)
        if (strcmp(layer->fields.items[i], name) == 0)
            field = i;
    if (field != IENC_NONE)
        return plan->attributes[field];
    return ienc_field_attribute(job->profile,
                                ienc_profile_class(job->profile, (uint16_t)plan->planned_class),
                                name, layer->fields.items, layer->fields.count);
}

static ienc_status read_unknowns(ienc_job *job, const ienc_source_row *row)
{
    const char *text = ienc_job_special(job, row, IENC_SPECIAL_UNKNOWN);
    if (text == NULL)
        return IENC_OK;
    job->text.size = 0;
    if (!ienc_spell_list(&job->text, text))
        return ienc_job_fail(job, row, "field UNKNOWN is cut short");
    const char *list = ienc_buffer_text(&job->text);
    IENC_TRY(ienc_buffer_check(&job->text, job->error));

    while (list != NULL) {
        char *name = (char *)list;
        name[ienc_next_item(&list)] = '\0';
        const uint16_t code = attribute_named(job, row->layer, name);
        if (code == 0 && *name != '\0')
            IENC_TRY(ienc_job_warn_once(job, row, "field UNKNOWN names %s, which is no attribute",
                                        name));
        const ienc_attribute unknown = entry_for(job, row, name, code, "").attribute;
        if (code != 0 && find_attribute(job, unknown.code) == NULL)
            IENC_TRY(insert_attribute(job, unknown));
    }
    return IENC_OK;
}

static ienc_status fill_latin_name(ienc_job *job, const ienc_source_row *row)
{
    const ienc_attribute *national = find_attribute(job, NOBJNM);
    ienc_attribute *latin = find_attribute(job, OBJNAM);
    if (national == NULL || *national->value == '\0' || (latin != NULL && *latin->value != '\0'))
        return IENC_OK;
    job->text.size = 0;
    if (!ienc_transliterate(&job->alphabet, national->value, &job->text))
        return ienc_job_warn_once(job, row,
                                  "OBJNAM is not filled where NOBJNM has a character that "
                                  "translit.tsv lacks");
    ienc_row_value entry = entry_for(job, row, "OBJNAM", OBJNAM, "");
    IENC_TRY(ienc_job_take_text(job, &entry.attribute.value));
    IENC_TRY(raise_level(job, &entry));
    if (latin == NULL)
        return insert_attribute(job, entry.attribute);
    *latin = entry.attribute;
    return IENC_OK;
}

/* A feature that was deleted and added again has a new RCID and its old LNAM. */
static ienc_status find_original(ienc_job *job, ienc_identity identity,
                                 const ienc_feature **original)
{
    const ienc_cell *cell = job->options->previous;
    uint32_t index = ienc_cell_find(cell, IENC_RECORD_FEATURE, identity.id);
    if (index == IENC_NONE && !ienc_job_index_previous(job))
        return ienc_out_of_memory(job->error);
    if (index == IENC_NONE)
        index = ienc_map_get(&job->previous_lnams, identity.lnam);
    *original = index != IENC_NONE ? &cell->features.items[index] : NULL;
    return IENC_OK;
}

ienc_status ienc_job_read_attributes(ienc_job *job, const ienc_source_row *row,
                                     const ienc_identity *identity)
{
    bool inherited = identity != NULL ? ienc_job_inherits(job, *identity) : job->from_cell;
    const ienc_feature *original = NULL;
    if (inherited && identity != NULL && job->options->previous != NULL) {
        IENC_TRY(find_original(job, *identity, &original));
        inherited = original != NULL;
    }
    job->attributes.count = 0;
    for (uint32_t i = 0; i < row->value_count; i++)
        IENC_TRY(read_value(job, row, &row->values[i], inherited, original));
    IENC_TRY(read_unknowns(job, row));
    return job->settings->transliterate ? fill_latin_name(job, row) : IENC_OK;
}

void ienc_attributes_key(ienc_buffer *key, const ienc_attribute *attributes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        ienc_buffer_append(key, &attributes[i].code, sizeof attributes[i].code);
        ienc_buffer_append(key, attributes[i].value, strlen(attributes[i].value) + 1);
    }
}

ienc_attribute *ienc_job_keep_attributes(ienc_job *job, const ienc_attribute *attributes,
                                         size_t count)
{
    ienc_attribute *kept = ienc_arena_copy(&job->cell->arena, attributes, count * sizeof *kept);
    for (size_t i = 0; kept != NULL && i < count; i++)
        if ((kept[i].value = ienc_arena_string(&job->cell->arena, kept[i].value)) == NULL)
            return NULL;
    return kept;
}

static bool is_spatial(const ienc_job *job, const ienc_class_def *class_def, uint16_t code)
{
    const ienc_attribute_def *definition = ienc_profile_attribute(job->profile, code);
    return definition != NULL && definition->spatial &&
           (class_def == NULL || ienc_class_def_binding(class_def, code) == NULL);
}

static bool find_label(ienc_job *job, uint32_t *label)
{
    job->text.size = 0;
    ienc_attributes_key(&job->text, job->spatial.items, job->spatial.count);
    uint32_t *index = job->text.failed
                          ? NULL
                          : ienc_text_set_at(&job->label_index, ienc_buffer_bytes(&job->text));
    if (index == NULL)
        return false;
    if (*index == IENC_NONE) {
        const ienc_attribute_set set = {
            ienc_job_keep_attributes(job, job->spatial.items, job->spatial.count),
            (uint32_t)job->spatial.count};
        if (set.items == NULL || !ienc_array_push(&job->labels, set))
            return false;
        *index = (uint32_t)job->labels.count - 1;
    }
    *label = *index;
    return true;
}

ienc_status ienc_job_take_label(ienc_job *job, const ienc_class_def *class_def, bool all,
                                uint32_t *label)
{
    size_t kept = 0;
    job->spatial.count = 0;
    ienc_array_for (const ienc_attribute, attribute, &job->attributes) {
        if (!all && !is_spatial(job, class_def, attribute->code))
            job->attributes.items[kept++] = *attribute;
        else if (!ienc_array_push(&job->spatial, *attribute))
            return ienc_out_of_memory(job->error);
    }
    job->attributes.count = kept;
    *label = IENC_NONE;
    return job->spatial.count == 0 || find_label(job, label) ? IENC_OK
                                                             : ienc_out_of_memory(job->error);
}
