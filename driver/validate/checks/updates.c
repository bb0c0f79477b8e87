/* The walker's verdict on an update as findings, and the update's records against the cell. */
#include <string.h>

#include "cpl_conv.h"

#include "chart/coverage.h"
#include "exchange/contents.h"
#include "validate/checks/passes.h"

/* The rows of one field of a record, and what the update does to them. */
typedef struct row_change {
    const char *field;
    ienc_splice splice;
    uint32_t present, given;
} row_change;

static void report_header(ienc_run *run, const ienc_chain_step *step, const ienc_header *base)
{
    const ienc_header *header = &step->update->header;
    const int edition = ienc_header_edition(header), base_edition = ienc_header_edition(base);
    const bool is_wrong_edition = ienc_chain_step_has(step, IENC_UPDATE_WRONG_EDITION);
    if (ienc_chain_step_has(step, IENC_UPDATE_OTHER_AGENCY))
        ienc_fault_found_with(run, IENC_FAULT_UPDATE_AGENCY, ienc_on_file(), "%u %u",
                              header->agency, base->agency);
    if (ienc_chain_step_has(step, IENC_UPDATE_OTHER_LEVEL))
        ienc_fault_found_with(run, IENC_FAULT_UPDATE_LEVEL, ienc_on_file(), "%u %u %u %u",
                              header->attribute_level, header->national_level,
                              base->attribute_level, base->national_level);
    if (step->is_due && ienc_header_update(header) != step->expected && !step->is_notice)
        ienc_fault_found_with(run, IENC_FAULT_UPDATE_SEQUENCE, ienc_on_file(), "%s %d",
                              header->update, step->expected);
    if (is_wrong_edition)
        ienc_fault_found_with(run, IENC_FAULT_UPDATE_EDITION, ienc_on_file(), "%s %s",
                              header->edition, base->edition);
    if (is_wrong_edition && edition > 0 && edition < base_edition)
        ienc_fault_found_with(run, IENC_FAULT_FALLING_EDITION, ienc_on_file(), "%d %d", edition,
                              base_edition);
    if (step->update->vectors.count + step->update->features.count == 0 && !header->has_structure &&
        (!step->is_notice || is_wrong_edition))
        ienc_fault_found_with(run, IENC_FAULT_NOTICE_EDITION, ienc_on_file(), "%s",
                              header->edition);
}

static void check_rows(ienc_update_check *pass, row_change change, bool of_pointers)
{
    const ienc_splice splice = change.splice;
    if (splice.instruction < IENC_INSERT || splice.instruction > IENC_MODIFY)
        return;
    const bool inserts = splice.instruction == IENC_INSERT;
    const bool bad_index = splice.index == 0 || splice.index > change.present + inserts;
    const bool past_end = !inserts && splice.index - 1U + splice.count > change.present;
    const bool bad_count =
        splice.count == 0 || (splice.instruction != IENC_DELETE && splice.count != change.given);
    if (bad_index)
        ienc_fault_found_with(pass->run, IENC_FAULT_SPLICE_INDEX, pass->subject, "%s %u %u",
                              change.field, splice.index, change.present);
    else if (past_end || bad_count)
        ienc_fault_found_with(pass->run, IENC_FAULT_SPLICE_COUNT, pass->subject, "%s %u %u %u %u",
                              change.field, splice.count, splice.index, change.present,
                              change.given);
    if (of_pointers && (bad_index || past_end))
        ienc_fault_found_with(pass->run, IENC_FAULT_MISSING_POINTER, pass->subject, "%s %u %u",
                              change.field, splice.index + (bad_index ? 0 : splice.count - 1U),
                              change.present);
    pass->explained |= bad_index || past_end || bad_count;
}

static void check_deleted_attributes(const ienc_update_check *pass, const ienc_attribute *changes,
                                     uint32_t change_count, const ienc_attribute *present,
                                     uint32_t count)
{
    for (uint32_t i = 0; i < change_count; i++)
        if (strcmp(changes[i].value, IENC_DELETED_VALUE) == 0 &&
            ienc_attributes_find(present, count, changes[i].code) == NULL)
            ienc_fault_found_with(pass->run, IENC_FAULT_MISSING_ATTRIBUTE, pass->subject, "%s",
                                  ienc_run_attribute_name(pass->run, changes[i].code));
}

static void check_targets(const ienc_update_check *pass, const ienc_pointer *pointers,
                          uint32_t count)
{
    for (const ienc_pointer *pointer = pointers; count-- > 0; pointer++)
        if (pointer->target == IENC_NONE &&
            ienc_cell_find(pass->run->cell, pointer->kind, pointer->id) == IENC_NONE)
            ienc_fault_found_with(pass->run, IENC_FAULT_UPDATE_TARGET, pass->subject, "%s",
                                  ienc_run_target_name(pass->run, pointer));
}

/* Whether the record is there to be compared with. One that the update has changed already is
 * left to the updater. */
static bool check_instruction(ienc_update_check *pass, uint8_t kind, uint32_t id,
                              uint8_t instruction, uint32_t attribute_count)
{
    ienc_run *run = pass->run;
    if (ienc_run_first_seen(run, &pass->touched, ienc_record_key(kind, id), 0) != IENC_NONE)
        return false;
    const bool exists = ienc_cell_find(run->cell, kind, id) != IENC_NONE;
    if (exists != (instruction == IENC_INSERT))
        return exists;
    const char *name = ienc_run_record_name(run, kind, id);
    ienc_fault_found_with(run, exists ? IENC_FAULT_INSERTED_TWICE : IENC_FAULT_MISSING_RECORD,
                          pass->subject, "%s", name);
    if (!exists && attribute_count > 0)
        ienc_fault_found_with(run, IENC_FAULT_ATTRIBUTES_OF_NOTHING, pass->subject, "%s", name);
    pass->explained = true;
    return false;
}

static void check_version(ienc_update_check *pass, uint16_t next, uint16_t present)
{
    if (next != present + 1)
        ienc_fault_found_with(pass->run, IENC_FAULT_RECORD_VERSION, pass->subject, "%u %u", next,
                              present + 1U);
    pass->explained |= next != present + 1;
}

static void check_vector(ienc_update_check *pass, const ienc_vector *change)
{
    const ienc_cell *cell = pass->run->cell;
    const uint32_t index = ienc_cell_find(cell, change->kind, change->id);
    ienc_vector unlinked = *change; /* the update's targets mean nothing in the cell */
    unlinked.pointer_count = 0;
    const ienc_vector *vector = index == IENC_NONE ? &unlinked : &cell->vectors.items[index];
    pass->subject = ienc_on_vector(vector);
    check_targets(pass, change->pointers, change->pointer_count);
    if (check_instruction(pass, change->kind, change->id, change->instruction,
                          change->attribute_count)) {
        check_version(pass, change->version, vector->version);
        check_deleted_attributes(pass, change->attributes, change->attribute_count,
                                 vector->attributes, vector->attribute_count);
        check_rows(pass,
                   (row_change){"VRPC", change->pointer_splice, vector->pointer_count,
                                change->pointer_count},
                   true);
        check_rows(
            pass,
            (row_change){"SGCC", change->point_splice, vector->point_count, change->point_count},
            false);
    }
    pass->subject = ienc_on_file();
}

static bool changes_no_pointer(const ienc_feature *change, const ienc_feature *feature)
{
    const ienc_splice splice = change->pointer_splice;
    if (splice.instruction != IENC_MODIFY || splice.index == 0 || change->pointer_count == 0 ||
        splice.index - 1U + change->pointer_count > feature->pointer_count)
        return false;
    for (uint32_t i = 0; i < change->pointer_count; i++) {
        const ienc_pointer *a = &change->pointers[i];
        const ienc_pointer *b = &feature->pointers[splice.index - 1 + i];
        if (a->kind != b->kind || a->id != b->id || a->orientation != b->orientation ||
            a->usage != b->usage || a->mask != b->mask)
            return false;
    }
    return true;
}

static void compare_features(ienc_update_check *pass, const ienc_feature *change,
                             const ienc_feature *feature)
{
    check_version(pass, change->version, feature->version);
    if (!change->lacks_lnam && change->lnam != feature->lnam) {
        ienc_fault_found_with(pass->run, IENC_FAULT_UPDATE_IDENTIFIER, pass->subject, "%s",
                              ienc_run_describe(pass->run, change));
        pass->explained = true;
    }
    check_deleted_attributes(pass, change->attributes, change->attribute_count, feature->attributes,
                             feature->attribute_count);
    check_rows(pass,
               (row_change){"FFPC", change->relation_splice, feature->relation_count,
                            change->relation_count},
               true);
    check_rows(
        pass,
        (row_change){"FSPC", change->pointer_splice, feature->pointer_count, change->pointer_count},
        true);
    if (changes_no_pointer(change, feature))
        ienc_fault_found_with(pass->run, IENC_FAULT_IDLE_CHANGE, pass->subject, "%u",
                              change->pointer_splice.index);
}

static void check_feature(ienc_update_check *pass, const ienc_feature *change)
{
    const ienc_cell *cell = pass->run->cell;
    const uint32_t index = ienc_cell_find(cell, IENC_RECORD_FEATURE, change->id);
    ienc_feature unlinked = *change;
    unlinked.pointer_count = 0;
    const ienc_feature *feature = index == IENC_NONE ? &unlinked : &cell->features.items[index];
    pass->subject = ienc_on_feature(feature);
    check_targets(pass, change->pointers, change->pointer_count);
    if (check_instruction(pass, IENC_RECORD_FEATURE, change->id, change->instruction,
                          change->attribute_count))
        compare_features(pass, change, feature);
    pass->subject = ienc_on_file();
}

static void check_continuity(const ienc_update_check *pass, const ienc_feature *feature)
{
    bool affected = ienc_map_get(&pass->touched,
                                 ienc_record_key(IENC_RECORD_FEATURE, feature->id)) != IENC_NONE;
    for (uint32_t i = 0; i < feature->pointer_count && !affected; i++) {
        const ienc_pointer *pointer = &feature->pointers[i];
        affected =
            ienc_map_get(&pass->touched, ienc_record_key(pointer->kind, pointer->id)) != IENC_NONE;
    }
    const uint32_t broken = affected ? ienc_chain_break(pass->run->cell, feature) : 0;
    if (broken > 0)
        ienc_fault_found_with(pass->run, IENC_FAULT_UPDATE_BREAKS_CHAIN, ienc_on_feature(feature),
                              "%s",
                              ienc_run_target_name(pass->run, &feature->pointers[broken - 2]));
}

void ienc_check_update_records(ienc_update_check *pass, const ienc_cell *update)
{
    pass->limits = ienc_coverage_of(pass->run->cell).box;
    ienc_array_for (const ienc_vector, change, &update->vectors)
        check_vector(pass, change);
    ienc_array_for (const ienc_feature, change, &update->features)
        check_feature(pass, change);
}

static void report_applied(const ienc_update_check *pass, const ienc_chain_step *step)
{
    ienc_run *run = pass->run;
    ienc_extent limits = {0};
    if (!pass->explained)
        ienc_report_repairs(run, IENC_FAULT_UPDATE_REFUSED, &step->repairs);
    /* The numbered checks speak only of the box that a catalogue gives. */
    const ienc_box box = ienc_coverage_of(run->cell).box;
    if (ienc_chain_step_has(step, IENC_UPDATE_MOVES_COVERAGE) &&
        memcmp(&box, &pass->limits, sizeof box) != 0) {
        ienc_cell_limits(run->cell, true, &limits);
        ienc_fault_found_with(run, IENC_FAULT_UPDATE_MOVES_LIMITS, ienc_on_file(), "%g %g %g %g",
                              limits.west, limits.south, limits.east, limits.north);
    }
    if (ienc_fault_wanted(run, IENC_FAULT_UPDATE_BREAKS_CHAIN))
        ienc_array_for (const ienc_feature, feature, &run->cell->features)
            check_continuity(pass, feature);
}

void ienc_check_update_verdict(ienc_update_check *pass, const ienc_chain_step *step)
{
    static const ienc_fault in_its_words[] = {[IENC_UPDATE_UNREACHABLE] = IENC_FAULT_UNREADABLE,
                                              [IENC_UPDATE_DAMAGED] = IENC_FAULT_UNREADABLE,
                                              [IENC_UPDATE_AFTER_NOTICE] =
                                                  IENC_FAULT_UPDATE_REFUSED};
    ienc_run *run = pass->run;
    const int number = step->file->number;
    if (ienc_chain_step_has(step, IENC_UPDATE_ABSENT))
        ienc_fault_found_with(run, IENC_FAULT_LISTED_BUT_ABSENT, ienc_on_file(), "%s %s",
                              CPLGetFilename(step->file->path), step->causes[IENC_UPDATE_ABSENT]);
    for (ienc_update_fault fault = IENC_UPDATE_UNREACHABLE; fault < IENC_COUNT(in_its_words);
         fault++)
        if (ienc_chain_step_has(step, fault))
            ienc_fault_found_with(run, in_its_words[fault], ienc_on_file(), "%s",
                                  step->causes[fault]);
    if (ienc_chain_step_has(step, IENC_UPDATE_MISFIT) && !pass->explained)
        ienc_fault_found_with(run, IENC_FAULT_UPDATE_REFUSED, ienc_on_file(), "%s",
                              step->causes[IENC_UPDATE_MISFIT]);
    if (ienc_chain_step_has(step, IENC_UPDATE_AFTER_GAP))
        ienc_fault_found_with(run, IENC_FAULT_UPDATE_GAP, ienc_on_file(), "%d %d", number,
                              step->expected);
    if (ienc_chain_step_has(step, IENC_UPDATE_AFTER_GAP) && pass->held > 0 &&
        step->expected == pass->held + 1)
        ienc_fault_found_with(run, IENC_FAULT_REISSUE_GAP, ienc_on_file(), "%d %d", pass->held,
                              number);
    if (run->cell != NULL && step->update != NULL)
        report_header(run, step, &run->cell->header);
    if (run->cell != NULL && step->file->verdict == IENC_UPDATE_APPLIED)
        report_applied(pass, step);
    ienc_map_free(&pass->touched);
    *pass = (ienc_update_check){run, .held = pass->held};
}
