/* The text of one file: its lexical levels, control characters, and which field holds what. */
#include <string.h>

#include "base/utf8.h"
#include "validate/checks/passes.h"

enum { DELETE_CHARACTER = 0x7F, LAST_LATIN1 = 0xFF };

static int text_level(const char *text)
{
    int32_t highest = 0;
    while (*text != '\0') {
        const int32_t character = ienc_utf8_next(&text);
        highest = MAX(highest, character);
    }
    return highest > LAST_LATIN1        ? IENC_LEVEL_UCS2
           : highest > DELETE_CHARACTER ? IENC_LEVEL_LATIN1
                                        : IENC_LEVEL_ASCII;
}

/* The argument lists the codes of the control characters that the standard allows. */
static void check_controls(ienc_run *run, ienc_subject subject, const ienc_attribute *attribute)
{
    const char *allowed = ienc_fault_argument(run, IENC_FAULT_CONTROL_CHARACTER);
    for (const unsigned char *at = (const unsigned char *)attribute->value; *at != '\0'; at++) {
        if (*at >= ' ')
            continue;
        char code[sizeof "255"];
        snprintf(code, sizeof code, "%u", *at);
        if (!ienc_words_include(allowed, code)) {
            ienc_fault_found_with(run, IENC_FAULT_CONTROL_CHARACTER, subject, "%s %s",
                                  ienc_run_attribute_name(run, attribute->code), code);
            return;
        }
    }
}

static void check_level(ienc_run *run, const ienc_issued_file *file, ienc_subject subject,
                        const ienc_attribute *attribute)
{
    const ienc_header *header = file->header;
    const bool is_told = attribute->national && file->text.encoding[0] != '\0'; /* of the file */
    const uint32_t needed = (uint32_t)text_level(attribute->value);
    const uint32_t declared =
        attribute->national ? header->national_level : header->attribute_level;
    if (needed == IENC_LEVEL_UCS2 && !attribute->national)
        ienc_fault_found_with(run, IENC_FAULT_NATIONAL_TEXT, subject, "%s %s",
                              ienc_run_attribute_name(run, attribute->code), attribute->value);
    else if (needed > declared && header->has_structure && !is_told)
        ienc_fault_found_with(run, IENC_FAULT_TEXT_LEVEL, subject, "%s %u %s %u",
                              ienc_run_attribute_name(run, attribute->code), needed,
                              attribute->national ? "NALL" : "AALL", declared);
}

static void check_attributes(ienc_run *run, const ienc_issued_file *file, ienc_subject subject,
                             const ienc_attribute *attributes, uint32_t count, bool modifies)
{
    for (const ienc_attribute *attribute = attributes; count-- > 0; attribute++) {
        check_controls(run, subject, attribute);
        check_level(run, file, subject, attribute);
        if (strchr(attribute->value, DELETE_CHARACTER) != NULL &&
            !(modifies && strcmp(attribute->value, IENC_DELETED_VALUE) == 0))
            ienc_fault_found_with(run, IENC_FAULT_DELETE_CHARACTER, subject, "%s",
                                  ienc_run_attribute_name(run, attribute->code));

        const ienc_attribute_def *known = ienc_profile_attribute(run->profile, attribute->code);
        if (known != NULL && known->national != attribute->national && subject.feature != NULL)
            ienc_fault_found_with(run, IENC_FAULT_ATTRIBUTE_FIELD, subject, "%s %s %s",
                                  known->acronym, attribute->national ? "NATF" : "ATTF",
                                  known->national ? "NATF" : "ATTF");
    }
}

static void check_comment(ienc_run *run, ienc_subject subject, const char *field, const char *text)
{
    if (text_level(text) > IENC_LEVEL_ASCII)
        ienc_fault_found_with(run, IENC_FAULT_COMMENT_LEVEL, subject, "%s %s", field, text);
}

void ienc_check_text(ienc_run *run, const ienc_issued_file *file)
{
    if (file->text.encoding[0] != '\0')
        ienc_fault_found_with(run, IENC_FAULT_TEXT_ENCODING, ienc_on_file(), "%s",
                              file->text.encoding);
    if (file->text.damaged_texts > 0)
        ienc_fault_found_with(run, IENC_FAULT_DAMAGED_TEXT, ienc_on_file(), "%u",
                              file->text.damaged_texts);
    check_comment(run, ienc_on_file(), "DSID", file->header->comment);
    check_comment(run, ienc_on_file(), "DSPM", file->header->parameters_comment);

    ienc_array_for (const ienc_vector, vector, &run->cell->vectors)
        check_attributes(run, file, ienc_on_vector(vector), vector->attributes,
                         vector->attribute_count,
                         file->is_update && vector->instruction == IENC_MODIFY);
    ienc_array_for (const ienc_feature, feature, &run->cell->features) {
        check_attributes(run, file, ienc_on_feature(feature), feature->attributes,
                         feature->attribute_count,
                         file->is_update && feature->instruction == IENC_MODIFY);
        for (uint32_t i = 0; i < feature->relation_count; i++)
            check_comment(run, ienc_on_feature(feature), "FFPT", feature->relations[i].comment);
    }
}
