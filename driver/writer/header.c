/* The profile and the header: from the options, else the source's DSID layer, else the profile. */
#include <string.h>
#include <time.h>

#include "cpl_conv.h"
#include "cpl_string.h"
#include "cpl_vsi.h"

#include "base/ascii.h"
#include "cell/codec.h"
#include "cell/value.h"
#include "chart/chart.h"
#include "profile/cell_names.h"
#include "profile/choice.h"
#include "profile/datum.h"
#include "profile/detect.h"
#include "writer/job.h"
#include "writer/spelling.h"

enum { CHAIN_NODE = 2 };       /* DSTR */
enum { DEGREES = 1 };          /* COUN */
enum { USAGE_IN_NAME = 2 };    /* the index of the character that tells INTU */
enum { FIRST_YEAR = 1900 };    /* of a struct tm */
enum { FIELD_NAME_SIZE = 16 }; /* "DSID_EDTN" */

/* Items that a cell may leave empty, so that a null in the DSID layer means an empty value. */
static const char *const MAY_BE_EMPTY[] = {"PSDN", "PRED", "COMT", "DSPM_COMT", NULL};

/* Items by which a header claims to follow a standard. */
static const char *const NAME_THE_STANDARD[] = {"STED", "PRSP", "PRED", NULL};

static ienc_status find_header_row(ienc_job *job, const ienc_source_row **found)
{
    *found = NULL;
    ienc_array_for (const ienc_source_row, row, &job->source->rows) {
        if (row->layer->role == IENC_SOURCE_HEADER && *found != NULL)
            return ienc_job_fail(job, row,
                                 "a second header: the source is merged from several cells; write "
                                 "each from a source of its own");
        if (row->layer->role == IENC_SOURCE_HEADER)
            *found = row;
    }
    return IENC_OK;
}

/* NULL if the DSID layer does not say. */
static const char *text_in_row(const ienc_source_row *row, const ienc_header_item *item)
{
    char name[FIELD_NAME_SIZE];
    CPLsnprintf(name, sizeof name, "%s_%s", item->tag, item->label);
    const uint32_t field = ienc_source_field(row->layer, name);
    const char *text = ienc_source_text(row, field);
    return text == NULL && field != IENC_NONE &&
                   CSLFindString((CSLConstList)MAY_BE_EMPTY, item->key) >= 0
               ? ""
               : text;
}

static ienc_status read_header_row(ienc_job *job, const ienc_source_row *row, ienc_header *header)
{
    for (size_t i = 0; i < IENC_HEADER_ITEM_COUNT; i++) {
        const ienc_header_item *item = &ienc_header_items[i];
        const char *text = job->settings->header[i] == NULL ? text_in_row(row, item) : NULL;
        if (text != NULL && ienc_header_parse(header, item, text, job->error) != IENC_OK)
            return ienc_error_locate(job->error, "layer %s", row->layer->name);
    }
    const char *state = ienc_source_text(row, ienc_source_field(row->layer, "STATUS"));
    if (state != NULL && state[0] != '\0' &&
        !EQUAL(state, ienc_chart_state_name(IENC_CHART_CURRENT)))
        ienc_job_warn(
            job, row,
            "the source's STATUS is %s, which a cell cannot record; the new cell will look current",
            state);
    return IENC_OK;
}

/* GDAL's S57 driver shows STED as a number: 3.1 for 03.1. */
static bool spell_edition(ienc_arena *arena, ienc_header *header)
{
    double edition;
    if (strlen(header->standard_edition) < strlen("03.1") &&
        ienc_value_real(header->standard_edition, &edition))
        header->standard_edition = ienc_arena_printf(arena, "%04.1f", edition);
    return header->standard_edition != NULL;
}

/* The S57 layout does not name the profile, so it is detected in the same way as on reading. */
static ienc_status detect_profile(ienc_job *job, const ienc_source_row *header_row,
                                  const char *folder)
{
    ienc_cell probe = {.header = ienc_header_blank()};
    IENC_TRY(read_header_row(job, header_row, &probe.header));
    bool enough_memory = spell_edition(&job->arena, &probe.header);
    ienc_array_for (const ienc_source_row, row, &job->source->rows) {
        const char *text = ienc_source_text(row, ienc_source_field(row->layer, "OBJL"));
        int64_t code;
        if (enough_memory && text != NULL && ienc_parse_whole(text, &code))
            enough_memory =
                ienc_cell_add_feature(&probe, &(ienc_feature){.class_code = (uint16_t)code});
    }
    const ienc_status status = enough_memory
                                   ? ienc_profile_detect(&probe, folder, &job->profile, job->error)
                                   : ienc_out_of_memory(job->error);
    ienc_arena_free(&probe.arena);
    return status;
}

static const char *profile_in_row(const ienc_source_row *row)
{
    return row != NULL ? ienc_source_text(row, ienc_source_field(row->layer, "PROFILE")) : NULL;
}

static ienc_status choose_profile(ienc_job *job, const ienc_source_row *row)
{
    if ((job->profile = job->options->profile) != NULL)
        return IENC_OK;
    const char *folder = ienc_chosen_profile_folder(job->settings->profile_dir);
    const char *given = job->settings->profile;
    const char *name = ienc_chosen_profile(given != NULL ? given : profile_in_row(row));
    if (name != NULL)
        return ienc_profile_open(name, folder, &job->profile, job->error);
    if (row != NULL)
        return detect_profile(job, row, folder);
    return ienc_profile_detect_name(CPLGetFilename(job->options->path), folder, &job->profile,
                                    job->error);
}

static ienc_status apply_profile(ienc_job *job, ienc_header *header)
{
    *header = ienc_header_blank();
    header->edition = "1";
    header->update = "0";
    header->application_profile = IENC_PURPOSE_NEW;
    for (const ienc_header_item *item = ienc_header_items;
         item < ienc_header_items + IENC_HEADER_ITEM_COUNT; item++) {
        const char *text = ienc_profile_setting(job->profile, item->key);
        if (text != NULL && ienc_header_parse(header, item, text, job->error) != IENC_OK)
            return ienc_error_locate(job->error, "settings.tsv of profile %s",
                                     ienc_profile_name(job->profile));
    }
    return IENC_OK;
}

/* Sets DSNM to the file's name, in the characters that a header can hold. If that is not the name
 * of a cell, the DSNM of the source stays. */
static bool apply_file_name(ienc_job *job, ienc_header *header)
{
    char *name = ienc_arena_string(&job->arena, CPLGetFilename(job->options->path));
    if (name == NULL)
        return false;
    for (char *c = name; *c != '\0'; c++)
        *c = *c > ' ' && *c <= '~' ? ienc_ascii_upper(*c) : '_';
    ienc_error unused;
    const ienc_status verdict = ienc_profile_check_name(job->profile, name, &unused);
    const bool conforms = verdict == IENC_OK;
    if (conforms || *header->name == '\0')
        header->name = name;
    if (conforms && !job->from_cell && name[USAGE_IN_NAME] >= '1' && name[USAGE_IN_NAME] <= '9')
        header->usage = (uint32_t)(name[USAGE_IN_NAME] - '0');
    return verdict != IENC_NO_MEMORY;
}

static bool fill_in_dates(ienc_job *job, ienc_header *header)
{
    if (*header->issue_date == '\0') {
        struct tm now;
        VSIGMTime(&(time_t){time(NULL)}, &now);
        header->issue_date = ienc_arena_printf(
            &job->arena, "%04d%02d%02d", now.tm_year + FIRST_YEAR, now.tm_mon + 1, now.tm_mday);
    }
    if (*header->application_date == '\0')
        header->application_date = header->issue_date;
    return header->issue_date != NULL;
}

/* A comment can name the datum (CGCS2000), and then overrules HDAT. */
static void settle_datum_comment(const ienc_job *job, ienc_header *header, const ienc_header *usual)
{
    if (ienc_settings_header(job->settings, "DSPM_COMT") != NULL)
        return;
    ienc_header bare = *header;
    bare.parameters_comment = "";
    if (header->horizontal_datum == usual->horizontal_datum && *header->parameters_comment == '\0')
        header->parameters_comment = usual->parameters_comment;
    else if ((ienc_settings_header(job->settings, "HDAT") != NULL ||
              header->parameters_comment == usual->parameters_comment) &&
             ienc_profile_epsg(job->profile, &bare) != ienc_profile_epsg(job->profile, header))
        *header = bare;
}

static void warn_of_other_standard(const ienc_job *job, const ienc_source_row *row)
{
    const char *source = profile_in_row(row), *own = ienc_profile_name(job->profile);
    bool told = false;
    for (const char *const *key = NAME_THE_STANDARD; *key != NULL; key++)
        told |= ienc_settings_header(job->settings, *key) != NULL;
    if (source != NULL && !EQUAL(source, own) && !told)
        ienc_job_warn(job, NULL,
                      "the header is that of the source, a cell of profile %s; for one of profile "
                      "%s, leave out the DSID layer or set STED, PRSP, PRED and AGEN. No value is "
                      "converted either way: check the units of the two standards",
                      source, own);
}

/* Warns if a cell's features come without its DSID layer, which a database may hide or a list of
 * layers omit. A user who gives the profile or the scale knows that the header is new. */
static void warn_of_missing_header(const ienc_job *job)
{
    if (job->from_cell || job->settings->profile != NULL ||
        ienc_settings_header(job->settings, "CSCL") != NULL)
        return;
    for (size_t i = 0; i < job->source->layers.count; i++) {
        const ienc_source_layer *layer = job->source->layers.items[i];
        const uint32_t number = ienc_source_field(layer, "RCID");
        if (number != IENC_NONE && layer->is_filled.items[number]) {
            ienc_job_warn(job, NULL,
                          "layer %s comes from a cell, but there is no DSID layer, so the edition, "
                          "scale and datums are the defaults of profile %s",
                          layer->name, ienc_profile_name(job->profile));
            return;
        }
    }
}

static ienc_status gather_header(ienc_job *job, const ienc_source_row *row, ienc_header *header)
{
    ienc_header usual;
    IENC_TRY(apply_profile(job, &usual));
    const ienc_cell *previous = job->options->previous;
    *header = previous != NULL ? previous->header : usual;
    if (row != NULL)
        IENC_TRY(read_header_row(job, row, header));
    if (previous == NULL && !apply_file_name(job, header))
        return ienc_out_of_memory(job->error);
    for (size_t i = 0; i < IENC_HEADER_ITEM_COUNT; i++)
        if (job->settings->header[i] != NULL)
            IENC_TRY(ienc_header_parse(header, &ienc_header_items[i], job->settings->header[i],
                                       job->error));
    if (previous == NULL)
        settle_datum_comment(job, header, &usual);
    warn_of_other_standard(job, row);
    warn_of_missing_header(job);
    return spell_edition(&job->arena, header) && fill_in_dates(job, header)
               ? IENC_OK
               : ienc_out_of_memory(job->error);
}

static ienc_status check_header(ienc_job *job, const ienc_header *header)
{
    if (header->coordinate_unit != DEGREES)
        return ienc_fail(job->error, IENC_INVALID,
                         "COUN is %u, expected %d: longitude and latitude", header->coordinate_unit,
                         DEGREES);
    if (header->coordinate_factor == 0 || header->sounding_factor == 0)
        return ienc_fail(job->error, IENC_INVALID,
                         "COMF is %u and SOMF %u, expected neither to be 0",
                         header->coordinate_factor, header->sounding_factor);
    if (header->agency == 0 && !job->from_cell &&
        ienc_settings_header(job->settings, "AGEN") == NULL)
        ienc_job_warn(
            job, NULL,
            "profile %s has no usual producer, so AGEN is 0; set the creation option AGEN",
            ienc_profile_name(job->profile));
    return IENC_OK;
}

static bool keep_texts(ienc_cell *cell)
{
    for (const ienc_header_item *item = ienc_header_items;
         item < ienc_header_items + IENC_HEADER_ITEM_COUNT; item++) {
        if (item->maximum != 0)
            continue;
        const char *text = ienc_arena_string(&cell->arena, ienc_header_text(&cell->header, item));
        if (text == NULL)
            return false;
        ienc_header_set_text(&cell->header, item, text);
    }
    return true;
}

ienc_status ienc_job_make_header(ienc_job *job)
{
    const ienc_source_row *row;
    ienc_header *header = &job->cell->header;
    IENC_TRY(find_header_row(job, &row));
    job->from_cell = row != NULL || job->options->previous != NULL;
    IENC_TRY(choose_profile(job, row));
    IENC_TRY(gather_header(job, row, header));
    IENC_TRY(check_header(job, header));

    header->record_id = header->parameters_record_id = 1;
    header->has_structure = header->has_parameters = true;
    header->purpose = IENC_PURPOSE_NEW;
    header->structure = CHAIN_NODE;
    header->attribute_level = MIN(header->attribute_level, IENC_LEVEL_LATIN1);
    header->national_level = MIN(header->national_level, IENC_LEVEL_UCS2);
    return keep_texts(job->cell) ? IENC_OK : ienc_out_of_memory(job->error);
}
