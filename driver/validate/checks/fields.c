/* A file at the level of ISO 8211: what its descriptive record declares, and which fields each
 * record has. The decoded cell no longer shows either. */
#include <string.h>

#include "cell/fields.h"
#include "cpl_string.h"
#include "iso8211/view.h"
#include "validate/checks/passes.h"

#define BIT(tag) (1U << (tag))

enum {
    CONTROL_FIELDS = BIT(TAG_VRPC) | BIT(TAG_SGCC) | BIT(TAG_FFPC) | BIT(TAG_FSPC),
    NAMING_FIELDS = BIT(TAG_0001) | BIT(TAG_VRID) | BIT(TAG_FRID),
    ATTRIBUTE_FIELDS = BIT(TAG_ATTV) | BIT(TAG_ATTF) | BIT(TAG_NATF),
};

typedef struct field_pass {
    ienc_run *run;
    const ienc_issued_file *file;
    uint32_t forbidden; /* in this kind of file */
    iso8211_reader reader;
    ienc_repairs repairs; /* the same as the decoder's */
    iso8211_view views[TAG_COUNT];
    uint32_t opened, readable;   /* a bit for each of the views */
    size_t row_sizes[TAG_COUNT]; /* 0 where it varies */

    /* The current record. */
    uint32_t tags;
    ienc_subject subject;
    ienc_feature feature;
    ienc_vector vector;
    int64_t instruction;
} field_pass;

/* TAG_COUNT for a field that no cell has. */
static ienc_tag tag_of(const iso8211_field *field)
{
    ienc_tag tag = 0;
    while (tag < TAG_COUNT && memcmp(field->tag, ienc_field_specs[tag].tag, ISO8211_TAG_SIZE) != 0)
        tag++;
    return tag;
}

/* NULL if the file describes the field in a way that cannot be read. */
static const iso8211_view *view_of(field_pass *pass, ienc_tag tag)
{
    iso8211_view *view = &pass->views[tag];
    if (!(pass->opened & BIT(tag))) {
        const iso8211_spec *spec = &ienc_field_specs[tag];
        ienc_error error;
        pass->opened |= BIT(tag);
        if (iso8211_view_open(view, &pass->reader, spec, &error) == IENC_OK)
            pass->readable |= BIT(tag);
        if (!(pass->readable & BIT(tag)) || !view->as_expected)
            ienc_fault_found_with(pass->run, IENC_FAULT_FIELD_FORMAT, ienc_on_file(), "%s %s",
                                  spec->tag, spec->formats);
        for (size_t i = 0; (pass->readable & BIT(tag)) && i < view->found.subfield_count; i++) {
            const size_t width = view->found.subfields[i].width;
            pass->row_sizes[tag] = width == 0 ? 0 : pass->row_sizes[tag] + width;
            if (width == 0)
                break;
        }
    }
    return pass->readable & BIT(tag) ? view : NULL;
}

static uint8_t expected_kind(ienc_tag tag, int64_t found)
{
    if (tag == TAG_VRID)
        return found == IENC_RECORD_ISOLATED_NODE || found == IENC_RECORD_CONNECTED_NODE ||
                       found == IENC_RECORD_FACE
                   ? (uint8_t)found
                   : IENC_RECORD_EDGE;
    if (tag == TAG_FRID)
        return IENC_RECORD_FEATURE;
    return tag == TAG_DSID ? IENC_RECORD_IDENTIFICATION : IENC_RECORD_PARAMETERS;
}

/* Makes the record that the field names the subject, from the decoded cell if there is one. */
static void identify(field_pass *pass, ienc_tag tag, const iso8211_field *field)
{
    enum { RCNM, RCID, OBJL = 4 };
    const iso8211_view *view = view_of(pass, tag);
    iso8211_value values[ISO8211_MAX_SUBFIELDS];
    ienc_bytes rows = iso8211_field_rows(field);
    ienc_error error;
    if (view == NULL || iso8211_view_read(view, &rows, values, &error) != IENC_OK)
        return;

    const ienc_cell *cell = pass->run->cell;
    const uint8_t kind = expected_kind(tag, values[RCNM].number);
    const uint32_t id = (uint32_t)values[RCID].number;
    const uint32_t index =
        cell == NULL || tag < TAG_VRID ? IENC_NONE : ienc_cell_find(cell, kind, id);
    if (tag == TAG_FRID) {
        pass->feature = (ienc_feature){
            .id = id, .class_code = (uint16_t)values[OBJL].number, .lacks_lnam = true};
        pass->subject.feature = index == IENC_NONE ? &pass->feature : &cell->features.items[index];
    } else if (tag == TAG_VRID) {
        pass->vector = (ienc_vector){.id = id, .kind = (uint8_t)values[RCNM].number};
        pass->subject.vector = index == IENC_NONE ? &pass->vector : &cell->vectors.items[index];
    }
    if (tag >= TAG_VRID)
        pass->instruction = values[view->expected.subfield_count - 1].number;
    if (values[RCNM].number != kind)
        ienc_fault_found_with(pass->run, IENC_FAULT_RECORD_KIND, pass->subject, "%s %d",
                              ienc_field_specs[tag].tag, (int)values[RCNM].number);
}

static bool ends_with(ienc_bytes content, const char *end, size_t size)
{
    return content.size >= size && memcmp(content.data + content.size - size, end, size) == 0;
}

/* A value's terminator and then the field's, each as wide as the field's characters. */
static void check_terminators(const field_pass *pass, ienc_tag tag, ienc_bytes content)
{
    const ienc_header *header = pass->file->header;
    const bool wide = tag == TAG_NATF && header->national_level == IENC_LEVEL_UCS2;
    const bool ends_well =
        wide ? ends_with(content, "\x1F\0\x1E\0", 4) || ends_with(content, "\0\x1F\0\x1E", 4)
             : ends_with(content, "\x1F\x1E", 2);
    if (!ends_well)
        ienc_fault_found_with(pass->run, IENC_FAULT_TERMINATOR, pass->subject, "%s %u",
                              ienc_field_specs[tag].tag,
                              tag == TAG_NATF ? header->national_level : header->attribute_level);
}

static void check_content(field_pass *pass, ienc_tag tag, const iso8211_field *field)
{
    const iso8211_view *view = tag == TAG_0001 ? NULL : view_of(pass, tag);
    const size_t size = iso8211_field_rows(field).size;
    const size_t row_size = pass->row_sizes[tag];
    if (BIT(tag) & ATTRIBUTE_FIELDS)
        check_terminators(pass, tag, field->content);
    else if (view != NULL &&
             (size == field->content.size ||
              (row_size > 0 && (view->expected.repeats ? size % row_size != 0 : size != row_size))))
        ienc_fault_found_with(pass->run, IENC_FAULT_FIELD_LENGTH, pass->subject, "%s %zu",
                              ienc_field_specs[tag].tag, field->content.size);
}

static void check_field(field_pass *pass, ienc_tag tag, const iso8211_field *field)
{
    ienc_run *run = pass->run;
    if (tag == TAG_COUNT || (pass->forbidden & BIT(tag))) {
        const char *name = CPLSPrintf("%.4s", field->tag);
        const bool is_curve = ienc_words_include("ARCC AR2D EL2D CT2D", name);
        ienc_fault_found_with(run, is_curve ? IENC_FAULT_CURVE_FIELD : IENC_FAULT_FORBIDDEN_FIELD,
                              pass->subject, "%s", name);
        return;
    }
    /* A field may repeat only if its rows may (S-57 appendix B.1, 6.1.3). */
    if ((pass->tags & BIT(tag)) && ienc_field_specs[tag].labels[0] != '*')
        ienc_fault_found_with(run,
                              BIT(tag) & CONTROL_FIELDS ? IENC_FAULT_REPEATED_CONTROL
                                                        : IENC_FAULT_REPEATED_FIELD,
                              pass->subject, "%s", ienc_field_specs[tag].tag);
    pass->tags |= BIT(tag);
    check_content(pass, tag, field);
}

static void require(const field_pass *pass, ienc_tag tag)
{
    if (!(pass->tags & BIT(tag)))
        ienc_fault_found_with(pass->run, IENC_FAULT_MISSING_FIELD, pass->subject, "%s",
                              ienc_field_specs[tag].tag);
}

static void check_record(field_pass *pass)
{
    ienc_run *run = pass->run;
    pass->tags = 0;
    pass->instruction = 0;
    pass->subject = ienc_on_file();
    ienc_array_for (const iso8211_field, field, &pass->reader.fields) {
        const ienc_tag tag = tag_of(field);
        if (tag == TAG_DSID || tag == TAG_DSPM || tag == TAG_VRID || tag == TAG_FRID)
            identify(pass, tag, field);
        check_field(pass, tag, field);
    }

    const uint32_t tags = pass->tags;
    require(pass, TAG_0001);
    if ((tags & BIT(TAG_FRID)) && pass->instruction == IENC_INSERT)
        require(pass, TAG_FOID);
    if ((tags & BIT(TAG_SG2D)) && (tags & BIT(TAG_SG3D)))
        ienc_fault_found(run, IENC_FAULT_MIXED_COORDINATES, pass->subject);
    if ((tags & BIT(TAG_DSPM)) && pass->reader.record_number != 2)
        ienc_fault_found_with(run, IENC_FAULT_PARAMETERS_ORDER, pass->subject, "%zu",
                              pass->reader.record_number);
    if (!pass->file->is_update || !(tags & (BIT(TAG_VRID) | BIT(TAG_FRID))))
        return;
    const bool has_more = (tags & ~(uint32_t)NAMING_FIELDS) != 0;
    if (has_more == (pass->instruction == IENC_DELETE))
        ienc_fault_found(run, has_more ? IENC_FAULT_DELETION_WITH_FIELDS : IENC_FAULT_EMPTY_CHANGE,
                         pass->subject);
}

static void check_descriptions(const field_pass *pass)
{
    ienc_buffer foreign = {0};
    ienc_array_for (const iso8211_field, field, &pass->reader.descriptions) {
        const ienc_tag tag = tag_of(field);
        if (tag == TAG_COUNT ? memcmp(field->tag, "0000", ISO8211_TAG_SIZE) != 0
                             : (pass->forbidden & BIT(tag)) != 0)
            ienc_buffer_printf(&foreign, "%s%.4s", foreign.size > 0 ? ", " : "", field->tag);
    }
    if (foreign.size > 0)
        ienc_fault_found_with(pass->run,
                              pass->file->is_update ? IENC_FAULT_UPDATE_DESCRIPTION
                                                    : IENC_FAULT_BASE_DESCRIPTION,
                              ienc_on_file(), "%s", ienc_buffer_text(&foreign));
    ienc_run_allocated(pass->run, !foreign.failed);
    ienc_buffer_free(&foreign);
}

static ienc_status check_all(field_pass *pass, ienc_error *error)
{
    IENC_TRY(iso8211_reader_open(&pass->reader, pass->file->bytes, &pass->repairs, error));
    check_descriptions(pass);
    uint32_t all_tags = 0;
    while (!iso8211_reader_at_end(&pass->reader)) {
        IENC_TRY(iso8211_reader_next(&pass->reader, error));
        check_record(pass);
        all_tags |= pass->tags;
    }
    pass->tags = all_tags;
    pass->subject = ienc_on_file();
    if (!pass->file->is_update)
        require(pass, TAG_DSPM);
    /* A notice of a cancellation or of a new edition has DSID alone. */
    if (!pass->file->is_update || pass->reader.record_number > 1)
        require(pass, TAG_DSSI);
    return IENC_OK;
}

void ienc_report_repairs(ienc_run *run, ienc_fault fault, const ienc_repairs *repairs)
{
    char text[IENC_MESSAGE_SIZE];
    for (size_t i = 0; i < repairs->count; i++)
        ienc_fault_found_with(run, fault, ienc_on_file(), "%s",
                              ienc_repair_describe(&repairs->items[i], text));
}

void ienc_check_fields(ienc_run *run, const ienc_issued_file *file)
{
    ienc_report_repairs(run, IENC_FAULT_UNREADABLE, &file->text.repairs);
    field_pass *pass = calloc(1, sizeof *pass);
    if (!ienc_run_allocated(run, pass != NULL))
        return;
    pass->run = run;
    pass->file = file;
    pass->forbidden = file->is_update ? BIT(TAG_DSPM) : CONTROL_FIELDS;
    ienc_error error; /* the decoder has found and reported the same fault */
    ienc_run_allocated(run, check_all(pass, &error) != IENC_NO_MEMORY);
    iso8211_reader_close(&pass->reader);
    free(pass);
}

void ienc_check_catalogue_fields(ienc_run *run, ienc_bytes catalogue)
{
    static const char *const labels[] = {"RCNM", "RCID", "FILE", "LFIL", "VOLM", "IMPL",
                                         "SLAT", "WLON", "NLAT", "ELON", "CRCS", "COMT"};
    iso8211_reader reader;
    iso8211_definition found = {0};
    ienc_error error;
    const ienc_status status = iso8211_reader_open(&reader, catalogue, NULL, &error);
    if (ienc_run_allocated(run, status != IENC_NO_MEMORY) && status == IENC_OK) {
        ienc_array_for (const iso8211_field, field, &reader.descriptions)
            if (!ienc_words_include("0000 0001 CATD", CPLSPrintf("%.4s", field->tag)))
                ienc_fault_found_with(run, IENC_FAULT_CATALOGUE_DESCRIPTION, ienc_on_file(), "%s",
                                      CPLSPrintf("%.4s", field->tag));
        bool usual = iso8211_reader_definition(&reader, "CATD", &found, &error) == IENC_OK &&
                     found.subfield_count == IENC_COUNT(labels);
        for (size_t i = 0; usual && i < IENC_COUNT(labels); i++)
            usual = strcmp(found.subfields[i].label, labels[i]) == 0;
        if (!usual)
            ienc_fault_found(run, IENC_FAULT_CATALOGUE_SUBFIELDS, ienc_on_file());
    }
    iso8211_reader_close(&reader);
}
